"""The table: a row for each tree or path, and in each column the best union of them that fits it."""

import math
from collections.abc import Callable

from core.criteria.registry import Solution
from core.engines.dp.cell_evaluator import CellEvaluator
from core.engines.dp.columns import bandwidth_floors, reliability_floors
from core.engines.dp.dp_model import DpModel
from core.engines.dp.rules import Rule
from core.engines.dp.staircase import Entry, Staircase
from core.model.loss import ANY_LOSS
from core.model.model import LinkSet

_MEMORY_BITS = 2**28


class Table(Staircase):
    """`found` gets every union that is valued, whether or not it wins a cell; the Pareto versions need them all."""

    def __init__(
        self, dp_model: DpModel, rule: Rule, cell_evaluator: CellEvaluator, found: Callable[[Solution], None]
    ) -> None:
        super().__init__(rule.columns)
        self._model, self._criteria = dp_model.model, dp_model.criteria
        self._check, self._rule, self._cell_evaluator, self._found = dp_model.check, rule, cell_evaluator, found
        self._tried: set[LinkSet] = set()
        # The union of all rows, while it may be the only way to a floor. Coarse columns would lose it.
        self._all: Entry | None = None
        axis = rule.columns.axis
        self._other_reliability = (
            axis != "reliability" and dp_model.max_loss < ANY_LOSS and reliability_floors(dp_model)
        )
        self._other_bandwidth = axis != "bandwidth" and dp_model.min_bandwidth > 0 and bandwidth_floors(dp_model)
        self._has_floor = dp_model.max_loss < ANY_LOSS or dp_model.min_bandwidth > 0 or bool(self._criteria.service)

    @property
    def answer(self) -> Entry | None:
        """The cell of the true limit: the whole budget, or the floor itself."""
        if self._rule.columns.axis == "cost":
            return self.entries[-1] if self.entries else None
        return self.entries[0] if self.starts[:1] == [0] else None

    def add(self, item: LinkSet, feasible: bool) -> None:
        """Fill the next row. `feasible` says whether some design has met all the limits yet."""
        self.items.append(item)
        bases: list[Entry | None] = [*self.entries, None]
        if self._has_floor and not feasible and (self._all or len(self.items) == 1):
            self._all = self._unite(self._all, item, skip=False)
        for base in bases:
            self._unite(base, item, skip=not self._cell_evaluator.by_items)
        if len(self._tried) * (len(self._model.links) + 600) > _MEMORY_BITS:
            self._tried.clear()

    def _unite(self, base: Entry | None, item: LinkSet, skip: bool) -> Entry | None:
        """Value the union and let it compete. Cells only get better, so links that have competed once can `skip` it."""
        model = self._model
        links = model.choices.joined(base.solution.links if base else model.least, item)
        if skip and links in self._tried:
            return None
        if base and links == base.solution.links and not self._cell_evaluator.by_items:
            return base
        self._check()
        self._tried.add(links)
        if (cost := model.cost(links)) > self._dearest() or self._criteria.is_over_upfront(links):
            return None
        rows = (*base.rows, len(self.items)) if base else (len(self.items),)
        chosen = [self.items[row - 1] for row in rows] if self._cell_evaluator.by_items else []
        solution = self._criteria.evaluate(links, self._cell_evaluator.reliability(links, chosen))
        self._found(solution)
        start, rank = self._column_and_rank(
            cost, solution.reliability.safe_loss, self._criteria.bandwidth(solution.figures)
        )
        entry = Entry(rows, solution, (rank[0] + self._criteria.breaks_service(solution), *rank[1:]))
        self.enter(start, entry)
        return entry

    def _dearest(self) -> float:
        """Where cells rank by cost, nothing dearer than the answer can win one."""
        answer = self._rule.value == "cost" and self.answer
        return (
            answer.solution.cost
            if answer and not self._criteria.breaks_service(answer.solution)
            else self._criteria.cost.limit
        )

    def _column_and_rank(self, cost: float, loss: float, bandwidth: float) -> tuple[int, tuple[float, ...]]:
        """The first column that a design fits, and its rank.

        A floor that the columns do not show comes first in the rank under a budget. Beside another floor,
        a column asks for the same share of both.
        """
        columns, rank, short = self._rule.columns, self._rule.rank(cost, loss, bandwidth), 0.0
        for floors, figure in ((self._other_reliability, loss), (self._other_bandwidth, -bandwidth)):
            if floors:
                short = max(short, floors.place(figure) / (len(floors.limits) - 1))
        if columns.axis == "cost":
            return columns.place(cost), (short, *rank)
        place = columns.place(loss if columns.axis == "reliability" else -bandwidth)
        return max(place, math.ceil(short * (len(columns.limits) - 1))), (0.0, *rank)
