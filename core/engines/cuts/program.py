"""A linear program on HiGHS that grows by rows and columns, and is solved again from its last basis."""

import math
from collections.abc import Generator, Sequence
from typing import NamedTuple

import numpy as np

from core.compiled.jit import Floats, Ints
from core.compiled.records import i4
from core.engines.cuts.duals import Rows, safe_bound
from core.engines.cuts.parameters import PARAMETERS
from core.evaluators.highs import Highs

# HiGHS would drop a far smaller one, and solve another program than ours. Raising a coefficient keeps a row valid.
LEAST_COEFFICIENT = 1e-7
_OPTIONS: dict[str, bool | int | str] = {
    "simplex_dual_edge_weight_strategy": 1,  # Devex: steepest edge starts anew with every row that is added.
    "simplex_iteration_limit": PARAMETERS.iterations_a_step,
    "simplex_scale_strategy": 0,  # The rows come scaled.
}
_MOST_STEPS = 200


class Row(NamedTuple):
    """The sum of values * x[columns] is at least `lowest`."""

    columns: Ints
    values: Floats
    lowest: float


class Answer(NamedTuple):
    """`bound` is proven, and infinite if there is no solution. `values` is None then, or if the solver has failed."""

    bound: float
    values: Floats | None = None
    reduced_costs: Floats | None = None


class Program:
    """Minimises costs.x over rows and 0 <= lower <= x <= upper <= 1. It keeps its own copy, to check the solver by."""

    def __init__(self) -> None:
        self._highs = Highs(_OPTIONS)
        self.costs, self.lower, self.upper = np.empty(0), np.empty(0), np.empty(0)
        self._rows = Rows(np.zeros(1, i4), np.empty(0, i4), np.empty(0), np.empty(0))
        self._idle = np.empty(0)  # For how many solutions each row has been slack.

    def expect_many_ties(self) -> None:
        """Where most columns cost nothing, perturbing the costs anew for each step would undo the last one's work."""
        self._highs.change("setOptionValue", "dual_simplex_cost_perturbation_multiplier", 0.0)
        self._highs.change("setOptionValue", "simplex_dual_edge_weight_strategy", 2)  # Steepest edge.

    def add_columns(self, costs: Floats, in_first_row: Floats) -> None:
        count, (first, columns, values, lowest) = len(costs), self._rows
        zeros, ones, starts = np.zeros(count), np.ones(count), np.arange(count, dtype=i4)
        if not len(lowest):
            self.add_rows([Row(columns, values, 0.0)], is_permanent=True)
            first, columns, values, lowest = self._rows
        self._highs.change("addCols", count, costs, zeros, ones, count, starts, np.zeros(count, i4), in_first_row)
        columns = np.insert(columns, first[1], starts + len(self.costs))
        values = np.insert(values, first[1], in_first_row)
        first[1:] += count
        self._rows = Rows(first, columns, values, lowest)
        self.costs = np.append(self.costs, costs)
        self.lower, self.upper = np.append(self.lower, zeros), np.append(self.upper, ones)

    def change_columns(self, columns: Ints, costs: Floats, in_first_row: Floats) -> None:
        self._highs.change("changeColsCost", len(columns), columns, costs)
        for column in columns[self._rows.values[columns] != in_first_row].tolist():
            self._highs.change("changeCoeff", 0, column, float(in_first_row[np.searchsorted(columns, column)]))
        self.costs[columns], self._rows.values[columns] = costs, in_first_row

    def change_first_row(self, lowest: float) -> None:
        self._rows.lowest[0] = lowest
        self._highs.change("changeRowBounds", 0, lowest, math.inf)

    def restrict(self, lower: Floats, upper: Floats) -> None:
        """Set the limits of the first columns."""
        count = len(lower)
        changed = np.flatnonzero((self.lower[:count] != lower) | (self.upper[:count] != upper)).astype(i4)
        self._highs.change("changeColsBounds", len(changed), changed, lower[changed], upper[changed])
        self.lower[:count], self.upper[:count] = lower, upper

    def add_rows(self, rows: Sequence[Row], is_permanent: bool = False) -> None:
        ends = np.cumsum([len(row.columns) for row in rows], dtype=i4)
        columns, values = np.concatenate([r.columns for r in rows]), np.concatenate([r.values for r in rows])
        lowest, starts = np.array([row.lowest for row in rows]), np.append(i4(0), ends[:-1])
        self._highs.change(
            "addRows", len(rows), lowest, np.full(len(rows), math.inf), len(columns), starts, columns, values
        )
        added = (ends + self._rows.first[-1], columns.astype(i4), values, lowest)
        self._rows = Rows(*(np.append(old, new) for old, new in zip(self._rows, added, strict=True)))
        self._idle = np.append(self._idle, np.full(len(rows), -math.inf if is_permanent else 0.0))

    def drop_idle_rows(self) -> None:
        """Drop the rows that have long been slack, once there are enough of them to be worth the copying."""
        is_idle = self._idle >= PARAMETERS.idle_rounds
        if is_idle.sum() > len(is_idle) / 8:
            self._highs.change("deleteRows", int(is_idle.sum()), np.flatnonzero(is_idle).astype(i4))
            first, columns, values, lowest = self._rows
            lengths = np.diff(first)
            is_kept = np.repeat(~is_idle, lengths)
            first = np.append(i4(0), np.cumsum(lengths[~is_idle], dtype=i4))
            self._rows, self._idle = (
                Rows(first, columns[is_kept], values[is_kept], lowest[~is_idle]),
                self._idle[~is_idle],
            )

    def solve(self) -> Generator[int, None, Answer]:
        """Yields its work every few milliseconds, so that the caller can pause or stop."""
        highs, rows = self._highs, self._rows
        if ((np.diff(rows.first) == 0) & (rows.lowest > 0)).any():  # The solver gives no ray for an empty row.
            return Answer(math.inf)
        for _ in range(_MOST_STEPS):
            status, iterations = highs.run()
            size = len(rows.lowest) + len(self.costs) // 4
            yield 10_000 + 30 * size + len(rows.columns) + iterations * (200 + size + len(rows.columns) // 60)
            if status != highs.statuses.kIterationLimit:
                break
        if status == highs.statuses.kInfeasible:
            _, has_ray, ray = highs.solver.getDualRay()
            # With no costs every solution is worth 0, so a bound above 0 shows that there is none.
            is_proven = has_ray and safe_bound(rows, np.array(ray), self.lower, self.upper, 0 * self.costs) > 0
            return Answer(math.inf if is_proven else -math.inf)
        if status != highs.statuses.kOptimal:
            highs.change("clearSolver")
            return Answer(-math.inf)
        solution, reduced_costs = highs.solver.getSolution(), self.costs.copy()
        bound = safe_bound(rows, np.array(solution.row_dual), self.lower, self.upper, reduced_costs)
        is_slack = np.array(solution.row_value) > rows.lowest + 1e-6
        self._idle = np.where(is_slack, self._idle + 1, np.minimum(self._idle, 0))
        return Answer(bound, np.array(solution.col_value), reduced_costs)
