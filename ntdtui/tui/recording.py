"""A solve, with everything it reported on the way."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from core import Bounded, Design, Event, Improved, Result, Scenario, Status, TableRow, TableStarted
from core.analysis.knee import featured
from ntdtui.tui import tasks
from ntdtui.tui.jobs import Job
from ntdtui.tui.solver import SolverDied

_MOST_CELLS = 20_000_000  # About 160 MB of references: 20,000 rows of the widest table.
_DIED = "the solver's process ended, perhaps for lack of memory, so this is only the best design until then"


class Improvement(NamedTuple):
    seconds: float
    design: Design
    front_size: int


@dataclass(eq=False)
class DpTable:
    """A recorded DP table.

    `count` is the number of rows that the solver made; `rows` has fewer only if they were too many to keep.
    """

    head: TableStarted
    rows: list[TableRow] = field(default_factory=list)
    count: int = 0


class Recording(Job[Result]):
    """If the solver's process `has_died`, the answer is the best so far, as after a halt."""

    def __init__(self, scenario: Scenario, wants_table: bool = False, start: Sequence[Design] = ()) -> None:
        self.start = tuple(start) if scenario.settings.builds_on_answers else ()
        super().__init__(self._solve)
        self.scenario, self.wants_table = scenario, wants_table
        self.tables: list[DpTable] = []
        self.improvements: list[Improvement] = []
        self.bounds: list[Bounded] = []
        self._so_far: Result | None = None
        self._featured: tuple[Result | None, Design | None] = None, None
        self._cells = 0
        self.has_died = False

    def _solve(self, job: Job[Result]) -> Result:
        try:
            return self.compute(tasks.solve, self.scenario, self.start)
        except SolverDied:
            if self._so_far is None:
                raise
            self.has_died = True
            problem = self.scenario.problem.on(self.scenario.network)
            return replace(self._so_far, interrupted=True, seconds=self.seconds, notes=(_DIED,), problem=problem)

    @property
    def result(self) -> Result | None:
        """The answer or, until there is one, the best so far."""
        return self.answer if self.done else self._so_far

    @property
    def design(self) -> Design | None:
        """The one to show: of a front, its knee."""
        if (result := self.result) is not self._featured[0]:
            self._featured = result, featured(result) if result else None
        return self._featured[1]

    @property
    def designs(self) -> Sequence[Design]:
        """What the next solve can begin from: the best so far or, until there is one, what this one began from."""
        result = self.result
        return result.front or (result.design,) if result and result.design else self.start

    def notify(self, event: Event) -> None:
        super().notify(event)
        if isinstance(event, Improved):
            goal, method = self.scenario.goal, self.scenario.settings.method
            self._so_far = Result(
                status=Status.FEASIBLE, objective=goal, method=method, design=event.design, front=event.front
            )
            self.improvements.append(Improvement(event.seconds, event.design, len(event.front)))
        elif isinstance(event, Bounded):
            self.bounds.append(event)
        elif isinstance(event, TableStarted):
            self.tables.append(DpTable(event))
        elif isinstance(event, TableRow):
            self.tables[-1].count += 1
            self._cells += len(event.cells)
            if self._cells <= _MOST_CELLS:
                self.tables[-1].rows.append(event)
