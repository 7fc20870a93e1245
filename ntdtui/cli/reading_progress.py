"""The line of progress while a file is read."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from ntdtui.cli.status import StatusLine
from ntdtui.render.text import safe

_TICK = 0.05


class _ReadingProgress(StatusLine):
    def __init__(self, source: str, quiet: bool) -> None:
        super().__init__(quiet)
        self._name = "standard input" if source == "-" else safe(source)

    def line(self) -> str:
        return f"reading {self._name}, {self.seconds:.1f} s"

    def draw_until(self, done: threading.Event) -> None:
        while not done.wait(_TICK):
            self.draw_if_due()
        self.erase()


@contextmanager
def reading(source: str, quiet: bool = False) -> Iterator[None]:
    """Within this, a terminal shows that `source` is being read, if that lasts. Nothing else may be printed."""
    progress = _ReadingProgress(source, quiet)
    is_typed = source == "-" and sys.stdin is not None and sys.stdin.isatty()
    if quiet or is_typed or not progress.is_live:
        yield
        return
    # Readers report to no observer, so a thread keeps the time.
    done = threading.Event()
    clock = threading.Thread(target=progress.draw_until, args=(done,), daemon=True, name="ntd-reading")
    clock.start()
    try:
        yield
    finally:
        done.set()
        clock.join()
