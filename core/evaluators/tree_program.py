"""The linear program of throughput. For each group of demands, it mixes trees that carry all of the group's traffic."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.compiled.jit import Floats, Ints, Matrix
from core.compiled.records import i4
from core.compiled.stop import StopFlag
from core.evaluators.highs import Highs

_OPTIONS: dict[str, bool | float | int | str] = {
    "simplex_strategy": 0,  # Primal after new trees, and dual after new capacities.
    "simplex_iteration_limit": 500,
    "primal_feasibility_tolerance": 1e-10,
    "dual_feasibility_tolerance": 1e-10,
    "small_matrix_value": 1e-12,
}
_TREES_A_ROW = 3  # With more, those that are unused are dropped.
_MOST_RUNS = 1000


class Mixture(NamedTuple):
    """`carried` is a multiple that the links do carry, checked from the trees themselves. `fills` is the share
    of each link that those take for a multiple of 1.

    The rest is the solver's word: each link's price, and the most that a tree of each group may cost and still help.
    """

    carried: float
    fills: Floats
    link_prices: Floats
    group_prices: Floats
    iterations: int


class TreeProgram:
    """Column 0 is the multiple, and the others are trees. Rows are each link's capacity, and then each group.

    The solver's tolerances are absolute, so a link's row counts in shares of its own bandwidth, and a tree that would
    overfill a link is scaled down until it fits. No entry is then above 1.
    """

    def __init__(self, link_count: int, has_traffic: NDArray[np.bool_], stop: StopFlag) -> None:
        self._highs, self._stop, self._has_traffic, self.work = Highs(_OPTIONS), stop, has_traffic, 0
        self._amounts, self._iterations = np.ones(link_count), 0
        # Our own copy: for each tree its group and scale, and for each entry its tree, its link and its value.
        self._groups, self._scales = np.empty(0, i4), np.empty(0)
        self._trees, self._links, self._values = np.empty(0, i4), np.empty(0, i4), np.empty(0)
        lower = np.append(np.full(link_count, -math.inf), np.zeros(len(has_traffic)))
        self._highs.change("addRows", len(lower), lower, np.full(len(lower), math.inf), 0, [], [], [])
        rows = link_count + np.flatnonzero(has_traffic).astype(i4)
        self._highs.change("addCol", -1.0, 0.0, math.inf, len(rows), rows, -np.ones(len(rows)))

    def restrict(self, amounts: Floats, most: float) -> None:
        """Allow this share of each link, and at most this multiple."""
        self._amounts, count, trees = amounts, len(amounts), len(self._groups)
        self._highs.change("changeRowsBounds", count, np.arange(count, dtype=i4), np.full(count, -math.inf), amounts)
        # A row would let a tree use a missing link by as much as the tolerance, which may be all of a small demand.
        upper = np.append(most, np.where(self._is_blocked(), 0.0, math.inf))
        self._highs.change("changeColsBounds", trees + 1, np.arange(trees + 1, dtype=i4), np.zeros(trees + 1), upper)

    def _is_blocked(self) -> NDArray[np.bool_]:
        return np.bincount(self._trees[self._amounts[self._links] == 0], minlength=len(self._groups)) > 0

    def add_trees(self, groups: Ints, fills: Matrix) -> None:
        """Add the trees of these groups. `fills` has a row for every group: the share of each link that it takes."""
        scales = 1 / np.maximum(1.0, fills[groups].max(axis=1))
        entries = np.hstack([fills, np.eye(len(fills))])[groups] * scales[:, None]
        trees, rows = np.nonzero(entries)
        starts, zeros = np.searchsorted(trees, np.arange(len(groups))).astype(i4), np.zeros(len(groups))
        values, is_link = entries[trees, rows], rows < len(self._amounts)
        self._highs.change(
            "addCols", len(groups), zeros, zeros, zeros + math.inf, len(rows), starts, rows.astype(i4), values
        )
        self._trees = np.append(self._trees, trees[is_link] + len(self._groups))
        self._links, self._values = np.append(self._links, rows[is_link]), np.append(self._values, values[is_link])
        self._groups, self._scales = np.append(self._groups, groups), np.append(self._scales, scales)

    def solve(self) -> Mixture | None:
        """None if the solver fails, also from a fresh start."""
        before = self._iterations
        if not (self._run() or self._run()):
            return None
        solution = self._highs.solver.getSolution()
        duals, link_count = np.array(solution.row_dual), len(self._amounts)
        carried, fills = self._carried(np.array(solution.col_value)[1:])
        if len(self._groups) > _TREES_A_ROW * len(duals):
            self._drop_unused(np.array(solution.col_dual)[1:])
        return Mixture(
            carried, fills, np.maximum(0.0, -duals[:link_count]), duals[link_count:], self._iterations - before
        )

    def _run(self) -> bool:
        highs = self._highs
        for _ in range(_MOST_RUNS):
            self._stop.check()
            status, iterations = highs.run()
            self._iterations += iterations
            self.work += 12_000 + len(self._values) * (4 + iterations // 8)
            if status != highs.statuses.kIterationLimit:
                break
        if status != highs.statuses.kOptimal:
            highs.change("clearSolver")
        return bool(status == highs.statuses.kOptimal)

    def _carried(self, uses: Floats) -> tuple[float, Floats]:
        """Give every group the same multiple by these uses of its trees, and see how full that makes the links."""
        uses = np.where(self._is_blocked(), 0.0, np.maximum(uses, 0.0))
        multiples = np.bincount(self._groups, uses * self._scales, len(self._has_traffic))
        if not multiples[self._has_traffic].all():
            return 0.0, np.zeros(len(self._amounts))
        fills = np.bincount(
            self._links, self._values * (uses / multiples[self._groups])[self._trees], len(self._amounts)
        )
        return float((self._amounts[fills > 0] / fills[fills > 0]).min(initial=math.inf)), fills

    def _drop_unused(self, reduced_costs: Floats) -> None:
        is_unused = self._is_blocked() | (reduced_costs > max(1e-9, np.median(reduced_costs)))
        self._highs.change("deleteCols", int(is_unused.sum()), 1 + np.flatnonzero(is_unused).astype(i4))
        is_kept = ~is_unused[self._trees]
        self._trees = (np.cumsum(~is_unused) - 1)[self._trees[is_kept]]
        self._links, self._values = self._links[is_kept], self._values[is_kept]
        self._groups, self._scales = self._groups[~is_unused], self._scales[~is_unused]
