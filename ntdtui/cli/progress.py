"""The observer of one scenario: a line of progress on standard error and the DP's tables."""

import math
import time

from core import Bounded, Event, Improved, Scenario, Stage, TableRow, TableStarted
from core.io import figures
from core.io.draft import counted
from core.io.key_names import in_words
from core.report.method import bound_figure
from ntdtui.cli.status import COMPILING, StatusLine
from ntdtui.render.text import safe
from ntdtui.render.trace import Trace

_STAGES = {
    "compile": "compiling",
    "dp": "searching",
    "search": "searching",
    "proof": "proving",
    "evaluate": "evaluating",
}
_TIMED_STAGES = ("searching", "proving")


class Progress(StatusLine):
    """Watches the work on one scenario. `label` says which of many it is."""

    def __init__(self, scenario: Scenario, label: str = "", quiet: bool = False, trace: bool = False) -> None:
        super().__init__(quiet)
        self.label, self.wants_table = label, trace
        self._objective, self._time_limit = scenario.goal, scenario.settings.seconds
        self._is_sampled = scenario.settings.evaluator == "mc"
        self.traces: list[Trace] = []
        self._stage = "starting"
        self._best: Improved | None = None
        self._bound: float | None = None
        self._stage_began = self._started
        self._has_compiled = False

    def notify(self, event: Event) -> None:
        match event:
            case Stage(name):
                self._begin(_STAGES.get(name, name))
            case Improved():
                self._best = event
            case Bounded():
                self._bound = event.bound
            case TableStarted():
                self.traces.append(Trace(event, self._objective.axes, is_sampled=self._is_sampled))
            case TableRow():
                self.traces[-1].add(event)

    def begin_aside(self, stage: str) -> None:
        """Show work that follows the search, without that search's figures."""
        self._best = self._bound = None
        self._begin(stage)

    def _begin(self, stage: str) -> None:
        now = time.perf_counter()
        if self._stage == "starting":
            self._started = now
        elif self._stage == "compiling":
            self._started += now - self._stage_began
        if stage == "compiling" and not self._has_compiled:
            self._has_compiled = True
            self.note(COMPILING)
        self._stage, self._stage_began = stage, now

    def line(self) -> str:
        timed = self._stage in _TIMED_STAGES and math.isfinite(self._time_limit)
        seconds = time.perf_counter() - self._stage_began if self._stage == "compiling" else self.seconds
        parts = [f"{self._stage} {seconds:.1f}{f' of {self._time_limit:g}' if timed else ''} s"]
        if self._best and self._best.front:
            parts.append(f"{counted(len(self._best.front), 'design')} on the front")
        elif self._best:
            axis = self._objective.axes[0]
            if axis == "reliability":
                parts.append(f"best availability {figures.availability_of(self._best.design)}")
            else:
                parts.append(f"best {in_words(axis)} {figures.on_axis(axis, self._best.design)}")
        if self._bound is not None:
            parts.append(self._best_possible(self._bound))
        return (f"{safe(self.label)}: " if self.label else "") + ", ".join(parts)

    def _best_possible(self, bound: float) -> str:
        if self._objective.axes[0] == "reliability":
            return f"at best {figures.percent_up(max(1 - bound, 1e-15), figures.UP)}"
        return f"at best {bound_figure(self._objective, bound)}"

    def hint(self) -> str:
        return "Ctrl+C keeps the best" if self._best else ""
