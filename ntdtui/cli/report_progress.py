"""The line of progress while a report's further tables are computed."""

import time

from ntdtui.cli.status import StatusLine


class ReportProgress(StatusLine):
    def __init__(self, quiet: bool) -> None:
        super().__init__(quiet)
        self._step = ""
        self._started = time.perf_counter()

    def begin(self, step: str) -> None:
        self._step = step

    def line(self) -> str:
        return f"report: {self._step}, {time.perf_counter() - self._started:.1f} s"

    def hint(self) -> str:
        return "Ctrl+C writes it without the rest"
