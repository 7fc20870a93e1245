"""A line on standard error that says how work is going, and Ctrl+C."""

import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from rich.control import Control
from rich.segment import ControlType
from rich.text import Text

from core import Observer
from ntdtui.cli import streams

COMPILING = "compiling the solver; this happens only once after an install"
# Seconds before the first line and between lines: on a terminal, where each replaces the last, and in a log.
_TERMINAL_PACE, _LOG_PACE = (0.3, 0.1), (15.0, 15.0)
_ERASE = Control(ControlType.CARRIAGE_RETURN, (ControlType.ERASE_IN_LINE, 2))


class StatusLine(Observer):
    def __init__(self, quiet: bool) -> None:
        self.quiet = quiet
        self.interrupted = False
        self._console = streams.console(sys.stderr)
        self._live = sys.stderr.isatty() and self._console.is_interactive
        self._drawn = False
        wait, self._pace = _TERMINAL_PACE if self._live else _LOG_PACE
        self._due = time.perf_counter() + wait

    def line(self) -> str:
        raise NotImplementedError

    def hint(self) -> str:
        """What follows the line on a terminal, if there is room."""
        return ""

    def note(self, message: str) -> None:
        if not self.quiet:
            self.erase()
            streams.say("note", message)

    def should_stop(self) -> bool:
        """The solver asks this many times a second, which makes it the clock of the line too."""
        if not self.quiet and time.perf_counter() >= self._due:
            self._due = time.perf_counter() + self._pace
            self._draw()
        return self.interrupted

    def _draw(self) -> None:
        if not self._live:
            streams.say("note", self.line())
            return
        line, hint = Text(self.line(), "cyan"), self.hint()
        if hint and line.cell_len + len(hint) + 2 < self._console.width:
            line.append(f"  {hint}", "dim")
        line.truncate(self._console.width - 1, overflow="crop")
        with suppress(OSError), self._console:  # The terminal may have gone; the result is still wanted.
            self._console.control(_ERASE)
            self._console.print(line, end="")
        self._drawn = True

    def erase(self) -> None:
        if self._drawn:
            with suppress(OSError):
                self._console.control(_ERASE)
        self._drawn = False

    @contextmanager
    def catching_interrupts(self) -> Iterator[None]:
        """Within this, the first Ctrl+C asks the work to stop, and a second one raises KeyboardInterrupt."""

        def stop(*_: object) -> None:
            if self.interrupted:
                raise KeyboardInterrupt
            self.interrupted = True

        own_signals = threading.current_thread() is threading.main_thread()
        previous = signal.signal(signal.SIGINT, stop) if own_signals else None
        try:
            yield
        finally:
            if previous is not None:
                signal.signal(signal.SIGINT, previous)
            self.erase()
