"""The line of progress while a report's further tables are computed."""

from ntdtui.cli.status import StatusLine


class ReportProgress(StatusLine):
    def __init__(self, quiet: bool) -> None:
        super().__init__(quiet)
        self._step = ""

    def begin(self, step: str) -> None:
        self._step = step

    def line(self) -> str:
        return f"report: {self._step}, {self.seconds:.1f} s"

    def hint(self) -> str:
        return "Ctrl+C writes it without the rest"
