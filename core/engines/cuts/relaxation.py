"""The linear relaxation of a box: a variable x for each link to choose, y for each site that has a price, and
z for each event's chance.
"""

import math
from collections.abc import Generator
from random import Random

import numpy as np

from core.compiled.jit import Floats, Ints
from core.compiled.records import i4
from core.engines.cuts.envelope import envelope_values, make_envelope, write_row
from core.engines.cuts.finder import CutFinder
from core.engines.cuts.parameters import PARAMETERS
from core.engines.cuts.pool import CutPool
from core.engines.cuts.program import LEAST_COEFFICIENT, Answer, Program, Row
from core.model.tolerances import COST_MARGIN

_WEIGHT_STEP = 0.0005  # The program's weights lie a little below the pool's, so that they need seldom change.


class Relaxation:
    """It minimises cost within a limit on loss, or loss within a limit on cost. Bounds are in the model's units.

    `costs` are those of the columns, and every design also pays `given_cost`. Where it minimises cost, each unit of
    loss adds `loss_price` to that.
    """

    def __init__(
        self,
        pool: CutPool,
        costs: Floats,
        given_cost: float,
        minimises_cost: bool,
        random: Random,
        loss_price: float = 0.0,
    ) -> None:
        self.pool, self._given_cost, self._minimises_cost = pool, given_cost, minimises_cost
        self._finder = CutFinder(pool, random)
        self._width = self._first_z = len(costs)
        # A power of two, so that scaling is exact.
        self._cost_unit = 2.0 ** math.frexp(float(np.median(costs)) or 1.0)[1]
        self._scale, self._offset = (self._cost_unit, given_cost) if minimises_cost else (pool.unit, pool.scale.offset)
        self._offset += loss_price * pool.scale.offset
        self._z_price = loss_price * pool.unit / self._cost_unit
        self._weights = np.empty(0)
        self._envelope = make_envelope()
        self._scratch = np.empty(len(self._envelope.sums), i4), np.empty(self._width, i4), np.empty(self._width)
        self.program = Program()
        self.program.add_columns(*self._entries(costs / self._cost_unit, minimises_cost))

    def add_variables(self, count: int) -> Ints:
        """Further columns that cost nothing. They must come before the first cut."""
        self.program.add_columns(np.zeros(count), np.zeros(count))
        self._first_z += count
        return np.arange(self._first_z - count, self._first_z, dtype=i4)

    def add_loss(self) -> int:
        """A column for a part of the loss, in the pool's unit. It is for programs that get no cut."""
        self.program.add_columns(*self._entries_of_z(np.ones(1)))
        self._first_z += 1
        return self._first_z - 1

    def add_site(self, cost: float, columns: Ints) -> int:
        """A cost that any of these columns brings with it. It must come before the first cut. Returns its column."""
        self.program.add_columns(*self._entries(np.array([cost / self._cost_unit]), self._minimises_cost))
        rows = [Row(np.array([column, self._first_z], i4), np.array([-1.0, 1.0]), 0.0) for column in columns.tolist()]
        self.program.add_rows(rows, is_permanent=True)
        self._first_z += 1
        return self._first_z - 1

    def add_choice(self, columns: Ints, needs_one: bool) -> None:
        """A design has at most one of these columns, and exactly one if it `needs_one`."""
        ones = np.ones(len(columns))
        rows = [Row(columns, -ones, -1.0)]
        if needs_one:
            rows.append(Row(columns, ones, 1.0))
        self.program.add_rows(rows, is_permanent=True)

    def add_limit(self, columns: Ints, amounts: Floats, most: float) -> None:
        """A further limit on what a design's columns add up to."""
        unit, is_used = 2.0 ** math.frexp(amounts.max(initial=0) or 1.0)[1], amounts > 0
        if most < 2 * amounts.sum():
            row = Row(columns[is_used], -amounts[is_used] / unit, -max(most / unit, -1.0))
            self.program.add_rows([row], is_permanent=True)

    def _entries_of_z(self, weights: Floats) -> tuple[Floats, Floats]:
        in_objective, in_first_row = self._entries(weights, not self._minimises_cost)
        return in_objective + self._z_price * weights, in_first_row

    @staticmethod
    def _entries(amounts: Floats, is_objective: bool) -> tuple[Floats, Floats]:
        """What amounts of one kind put into the objective, and into the first row, which is the limit."""
        return (amounts, 0 * amounts) if is_objective else (0 * amounts, -amounts)

    def set_limit(self, cost: float, loss: float) -> None:
        cost, loss = cost * (1 + COST_MARGIN), loss * (1 + COST_MARGIN)
        most = (cost - self._given_cost) / self._cost_unit
        if self._minimises_cost:
            most = max(-1.0, (loss - self.pool.scale.offset) / self.pool.unit)
        self.program.change_first_row(-most if most < 1e15 else -math.inf)

    def solve(self) -> Generator[int, None, Answer]:
        """The answer's `values` are x, y and z, and its reduced costs are those of x."""
        bound, values, reduced_costs = yield from self.program.solve()
        if reduced_costs is not None:
            reduced_costs = reduced_costs[: self._width] * self._scale * (1 - COST_MARGIN)
        return Answer((max(bound, 0.0) * self._scale + self._offset) * (1 - COST_MARGIN), values, reduced_costs)

    def tighten(self, values: Floats, trees: int) -> Generator[int, None, int]:
        """Look for new cuts in so many trees, and add the rows that these values break most. Returns their number."""
        pool, x = self.pool, np.clip(values[: self._width], 0, 1)
        if trees:
            yield self._finder.add_likely_cuts(x, trees)
            self._follow_pool()
        family, heights = pool.family, np.empty(pool.count)
        envelope_values(family, x, self._envelope, heights)
        z = np.append(values[self._first_z :], np.zeros(self._first_z + len(self._weights) - len(values)))
        events = family.cuts["event"]
        violations = (heights * (1 - 1e-5) - z[events]) * np.where(heights > 1, 1, self._weights[events])
        worst = np.argsort(-violations, kind="stable")[: PARAMETERS.rows_a_round]
        rows = [self._row(cut, x) for cut in worst[violations[worst] > PARAMETERS.least_chance].tolist()]
        self.program.drop_idle_rows()
        if rows:
            self.program.add_rows(rows)
        yield 4000 + 60 * pool.count + int(family.cuts["last"].max(initial=0)) // 10 + 900 * len(rows)
        return len(rows)

    def _row(self, cut: int, x: Floats) -> Row:
        """The cut's touching row, divided by its height. Raising a coefficient keeps it valid."""
        _, columns, coefficients = self._scratch
        family = self.pool.family
        count, height = write_row(family, cut, x, self._envelope, *self._scratch)
        is_used = coefficients[:count] > 0
        values = np.append(coefficients[:count][is_used], 1.0) / height
        columns = np.append(columns[:count][is_used], i4(self._first_z + family.cuts["event"][cut]))
        return Row(columns, np.maximum(values, LEAST_COEFFICIENT), 1.0)

    def _follow_pool(self) -> None:
        """Give the program the pool's new events, and any weights that have fallen below its own."""
        weights, known = self.pool.weights, len(self._weights)
        lowered = np.where(weights > 0.01, weights - _WEIGHT_STEP * (weights < 0.9999), 0.0)
        fallen = np.flatnonzero(weights[:known] < self._weights).astype(i4)
        self._weights[fallen] = lowered[fallen]
        self._weights = np.append(self._weights, lowered[known:])
        self.program.change_columns(self._first_z + fallen, *self._entries_of_z(lowered[fallen]))
        self.program.add_columns(*self._entries_of_z(lowered[known:]))
