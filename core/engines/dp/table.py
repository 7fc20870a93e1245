"""The table: a row for each tree or path, and in each column the best union of them that fits it."""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterator
from typing import NamedTuple

from core.engines.dp.columns import bandwidth_floors, reliability_floors
from core.engines.dp.ground import Ground
from core.engines.dp.guide import Guide
from core.engines.dp.rules import Rule
from core.evaluators.bandwidth import max_flow
from core.evaluators.evaluator import Point
from core.model.model import ANY_LOSS, LinkSet

_MEMORY_BITS = 2**28


class Entry(NamedTuple):
    """What a cell holds: the rows that it has chosen, from 1, and their union with the fixed links."""

    rows: tuple[int, ...]
    point: Point
    rank: tuple[float, ...]


class Table:
    """Only the last row is kept, as a staircase: `entries[i]` fills the columns from `starts[i]` to the next start.

    `found` gets every union that is valued, whether or not it wins a cell; the Pareto versions need them all.
    """

    def __init__(self, ground: Ground, rule: Rule, guide: Guide, found: Callable[[Point], None]) -> None:
        self._instance = instance = ground.instance
        self._check, self._rule, self._guide, self._found = ground.check, rule, guide, found
        self.starts: list[int] = []
        self.entries: list[Entry] = []
        self.items: list[LinkSet] = []
        self._tried: set[LinkSet] = set()
        self._uses_bandwidth = instance.problem.uses_bandwidth
        # The union of all rows, while it may be the only way to a floor. Coarse columns would lose it.
        self._all: Entry | None = None
        axis = rule.columns.axis
        self._other_reliability = (
            axis != "reliability" and instance.max_loss < ANY_LOSS and reliability_floors(instance)
        )
        self._other_bandwidth = axis != "bandwidth" and instance.min_bandwidth > 0 and bandwidth_floors(instance)
        self._has_floor = instance.max_loss < ANY_LOSS or instance.min_bandwidth > 0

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
            self._unite(base, item, skip=not self._guide.by_items)
        if len(self._tried) * (len(self._instance.links) + 600) > _MEMORY_BITS:
            self._tried.clear()

    def cells(self) -> Iterator[tuple[Entry | None, int]]:
        """The row, tightest column first: each entry with the number of columns that it fills."""
        edges = [0, *self.starts, len(self._rule.columns.limits)]
        return zip([None, *self.entries], map(int.__sub__, edges[1:], edges), strict=True)

    def _unite(self, base: Entry | None, item: LinkSet, skip: bool) -> Entry | None:
        """Value the union and let it compete. Cells only get better, so links that have competed once can `skip` it."""
        instance = self._instance
        links = (base.point.links if base else instance.fixed) | item
        if skip and links in self._tried:
            return None
        if base and links == base.point.links and not self._guide.by_items:
            return base
        self._check()
        self._tried.add(links)
        if (cost := instance.cost(links)) > self._dearest():
            return None
        rows = (*base.rows, len(self.items)) if base else (len(self.items),)
        chosen = [self.items[row - 1] for row in rows] if self._guide.by_items else []
        bandwidth = max_flow(instance, instance.indices(links)) if self._uses_bandwidth else 0.0
        point = Point(links, cost, self._guide.reliability(links, chosen), bandwidth)
        self._found(point)
        start, rank = self._standing(cost, point.reliability.safe_loss, bandwidth)
        entry = Entry(rows, point, rank)
        self._enter(start, entry)
        return entry

    def _dearest(self) -> float:
        """Where cells rank by cost, nothing dearer than the answer can win one."""
        answer = self._rule.value == "cost" and self.answer
        return answer.point.cost if answer else self._instance.max_cost

    def _standing(self, cost: float, loss: float, bandwidth: float) -> tuple[int, tuple[float, ...]]:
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

    def _enter(self, start: int, entry: Entry) -> None:
        starts, entries = self.starts, self.entries
        first = last = bisect_right(starts, start)
        if start >= len(self._rule.columns.limits) or (first and entries[first - 1].rank <= entry.rank):
            return
        first -= first > 0 and starts[first - 1] == start
        while last < len(entries) and entries[last].rank >= entry.rank:
            last += 1
        starts[first:last], entries[first:last] = [start], [entry]
