"""A line on standard error that says how work is going, and Ctrl+C."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from rich.control import Control
from rich.segment import ControlType
from rich.text import Text

from core import Observer
from ntdtui.cli import signals, streams

COMPILING = "compiling the solver; each part is compiled once, when it is first needed"
# Seconds before the first line and between lines: on a terminal, where each replaces the last, and in a log.
_TERMINAL_PACE, _LOG_PACE = (0.3, 0.1), (15.0, 15.0)
_ERASE = Control(ControlType.CARRIAGE_RETURN, (ControlType.ERASE_IN_LINE, 2))


class StatusLine(Observer):
    def __init__(self, quiet: bool) -> None:
        self.quiet = quiet
        self.interrupted = False
        self._console = streams.console(sys.stderr)
        self.is_live = sys.stderr.isatty() and self._console.is_interactive
        self._drawn = False
        wait, self._pace = _TERMINAL_PACE if self.is_live else _LOG_PACE
        self._started = time.perf_counter()
        self._due = self._started + wait

    @property
    def seconds(self) -> float:
        """Since the work began. A subclass moves `_started` to leave out start-up and compilation."""
        return time.perf_counter() - self._started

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
        self.draw_if_due()
        return self.interrupted

    def draw_if_due(self) -> None:
        if not self.quiet and time.perf_counter() >= self._due:
            self._due = time.perf_counter() + self._pace
            self._draw()

    def _draw(self) -> None:
        if not self.is_live:
            streams.say("note", self.line())
            return
        line, hint = Text(self.line(), "cyan"), self.hint()
        if hint and line.cell_len + len(hint) + 2 < self._console.width:
            line.append(f"  {hint}", "dim")
        line.truncate(self._console.width - 1, overflow="crop")
        with streams.writing(sys.stderr), self._console:  # The terminal may have gone; the result is still wanted.
            self._console.control(_ERASE)
            self._console.print(line, end="")
        self._drawn = True

    def erase(self) -> None:
        if self._drawn:
            with streams.writing(sys.stderr):
                self._console.control(_ERASE)
        self._drawn = False

    @contextmanager
    def catching_interrupts(self) -> Iterator[None]:
        """Within this, Ctrl+C or SIGTERM asks the work to stop. Ctrl+C after that raises KeyboardInterrupt."""

        def stop() -> None:
            self.interrupted = True

        def stop_or_leave() -> None:
            if self.interrupted:
                raise KeyboardInterrupt
            stop()

        try:
            with signals.stopping_work(stop_or_leave, stop):
                yield
        finally:
            self.erase()
