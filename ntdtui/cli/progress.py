"""The commands' observer: a line of progress on standard error, the DP's tables, and Ctrl+C."""

import math
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from rich.control import Control
from rich.segment import ControlType
from rich.text import Text

from core import Bounded, Event, Improved, Observer, Scenario, Stage, TableRow, TableStarted
from ntdtui.cli import streams
from ntdtui.render import figures
from ntdtui.render.text import count, safe
from ntdtui.render.trace import Trace
from ntdtui.render.verdict import bound_figure

COMPILING = "compiling the solver; this happens only once after an install"
_STAGES = {"compile": "compiling", "dp": "DP", "search": "searching", "proof": "proving", "evaluate": "evaluating"}
_TIMED_STAGES = ("DP", "searching", "proving")
# Seconds before the first line and between lines: on a terminal, where each replaces the last, and in a log.
_TERMINAL_PACE, _LOG_PACE = (0.3, 0.1), (15.0, 15.0)
_ERASE = Control(ControlType.CARRIAGE_RETURN, (ControlType.ERASE_IN_LINE, 2))


class Progress(Observer):
    """Watches the work on one scenario. `label` says which of many it is."""

    def __init__(self, scenario: Scenario, label: str = "", quiet: bool = False, trace: bool = False) -> None:
        self.label, self.quiet, self.wants_table = label, quiet, trace
        self._objective, self._time_limit = scenario.problem.goal, scenario.settings.seconds
        self.interrupted = False
        self.traces: list[Trace] = []
        self._stage = "starting"
        self._best: Improved | None = None
        self._bound: float | None = None
        self._console = streams.console(sys.stderr)
        self._live = sys.stderr.isatty() and self._console.is_interactive
        self._drawn = False
        self._wait, self._pace = _TERMINAL_PACE if self._live else _LOG_PACE
        self._started = time.perf_counter()
        self._due = self._started + self._wait

    @property
    def seconds(self) -> float:
        """Since the work began, without start-up and compilation."""
        return time.perf_counter() - self._started

    def notify(self, event: Event) -> None:
        match event:
            case Stage(name):
                if self._stage in ("starting", "compiling"):
                    self._started = time.perf_counter()
                self._stage = _STAGES.get(name, name)
                if name == "compile" and not self.quiet:
                    self.erase()
                    streams.say("note", COMPILING)
            case Improved():
                self._best = event
            case Bounded():
                self._bound = event.bound
            case TableStarted():
                self.traces.append(Trace(event, self._objective.axes))
            case TableRow():
                self.traces[-1].add(event)

    def should_stop(self) -> bool:
        """The solver asks this many times a second, which makes it the clock of the progress line too."""
        if not self.quiet and time.perf_counter() >= self._due:
            self._due = time.perf_counter() + self._pace
            self._draw()
        return self.interrupted

    def line(self) -> str:
        timed = self._stage in _TIMED_STAGES and math.isfinite(self._time_limit)
        parts = [f"{self._stage} {self.seconds:.1f}{f' of {self._time_limit:g}' if timed else ''} s"]
        if self._best and self._best.front:
            parts.append(f"{count(len(self._best.front), 'design')} on the front")
        elif self._best:
            axis = self._objective.axes[0]
            parts.append(f"best {axis} {figures.on_axis(axis, self._best.design)}")
        if self._bound is not None:
            parts.append(f"bound {bound_figure(self._objective, self._bound)}")
        return (f"{safe(self.label)}: " if self.label else "") + ", ".join(parts)

    def _draw(self) -> None:
        if not self._live:
            streams.say("note", self.line())
            return
        line = Text(self.line(), "cyan")
        if self._best and line.cell_len + 22 < self._console.width:
            line.append("  Ctrl+C keeps the best", "dim")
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
