"""Throughput: the largest multiple of all the traffic that the links carry at once.

It is a linear program that mixes, for each group of demands, trees that carry all of its traffic. Its duals give each
link a length, and the shortest paths under those are the next trees to try.

The solver's word is not taken for the best. With any lengths, the throughput is at most bandwidth times length over all
links, divided by traffic times distance over all demands. That *metric inequality* is tight at the optimum, and holds
for every design.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.compiled.jit import Floats, Ints, Matrix
from core.compiled.records import i4
from core.compiled.stop import StopFlag
from core.data.errors import NtdError
from core.evaluators.paths import distances_from
from core.evaluators.routing import Tree, route
from core.model.model import Model

_OPTIONS: dict[str, bool | float | int | str] = {
    "output_flag": False,
    "presolve": "off",  # It would discard the basis.
    "simplex_strategy": 0,  # Primal after new trees, and dual after new capacities.
    "simplex_iteration_limit": 500,
    "primal_feasibility_tolerance": 1e-10,
    "dual_feasibility_tolerance": 1e-10,
}
_WELL_ABOVE = 1.0001  # Far more than the solver can be wrong by.
_CLOSE, _CLOSE_ENOUGH = 1e-11, 1e-7  # Between the flow and the inequality: to stop at once, and once no tree helps.
_PATIENT_ROUNDS = 25  # After these, an inequality that is below the floor need not be tight.
_MOST_ROUNDS = 5000
_TREES_A_ROW = 3  # With more, those that are unused are dropped.
_MOST_PROGRAMS = 64  # There is one for each set of sites that are down.
_TOO_HARD = "the throughput cannot be computed, as bandwidths or traffic differ by too many orders of size"


class Metric(NamedTuple):
    """No design has more throughput than the sum of its links' `worths`. For the design in hand that is `value`.

    A link that the design lacks has the worth that it could have without making any path shorter.
    """

    value: float
    worths: Floats
    is_tight: bool = True


class _Program:
    """Column 0 is the multiple, and the others are trees. Rows are each link's capacity, and then each group."""

    def __init__(self, link_count: int, has_traffic: NDArray[np.bool_], stop: StopFlag) -> None:
        import highspy  # Most problems are solved without it.

        self._highs: Any = highspy.Highs()  # Its stubs lack some methods.
        self._status, self._stop, self._link_count, self.work = highspy.HighsModelStatus, stop, link_count, 0
        for name, value in _OPTIONS.items():
            self._highs.setOptionValue(name, value)
        lower = np.append(np.full(link_count, -math.inf), np.zeros(len(has_traffic)))
        self._highs.addRows(len(lower), lower, np.full(len(lower), math.inf), 0, [], [], [])
        rows = link_count + np.flatnonzero(has_traffic).astype(i4)
        self._highs.addCol(-1.0, 0.0, math.inf, len(rows), rows, -np.ones(len(rows)))

    def restrict(self, capacities: Floats, most: float) -> None:
        count = self._link_count
        self._highs.changeRowsBounds(count, np.arange(count, dtype=i4), np.full(count, -math.inf), capacities)
        self._highs.changeColBounds(0, 0.0, most)

    def add_trees(self, groups: Ints, loads: Matrix) -> None:
        entries = np.hstack([loads, np.eye(len(loads))])[groups]
        trees, rows = np.nonzero(entries)
        starts, zeros = np.searchsorted(trees, np.arange(len(groups))).astype(i4), np.zeros(len(groups))
        self._highs.addCols(
            len(groups), zeros, zeros, zeros + math.inf, len(rows), starts, rows.astype(i4), entries[trees, rows]
        )

    def solve(self) -> tuple[float, Floats, Floats]:
        """The multiple, the length of each link, and the most that a tree of each group may cost and still help."""
        highs, has_restarted = self._highs, False
        while True:
            self._stop.check()
            highs.run()
            iterations = int(highs.getInfoValue("simplex_iteration_count")[1])
            self.work += 12_000 + highs.getNumNz() * (4 + iterations // 8)
            if (status := highs.getModelStatus()) == self._status.kOptimal:
                break
            if status != self._status.kIterationLimit:
                if has_restarted:
                    raise NtdError(_TOO_HARD)
                highs.clearSolver()
                has_restarted = True
        solution, multiple = highs.getSolution(), -highs.getObjectiveValue()
        duals = np.array(solution.row_dual)
        if highs.getNumCol() > _TREES_A_ROW * len(duals):
            reduced_costs = np.array(solution.col_dual)[1:]
            unused = 1 + np.flatnonzero(reduced_costs > max(1e-9, np.median(reduced_costs))).astype(i4)
            highs.deleteCols(len(unused), unused)
        return multiple, np.maximum(0.0, -duals[: self._link_count]), duals[self._link_count :]


class Throughput:
    def __init__(self, model: Model, stop: StopFlag) -> None:
        self._model, self._stop, self.work = model, stop, 0
        self._bandwidths = np.array([link.bandwidth or 0 for link in model.links], float)
        self._unit = float(np.median(self._bandwidths[self._bandwidths > 0])) if self._bandwidths.any() else 1.0
        self._tree = Tree(np.empty(model.node_count), np.empty(model.node_count, i4), np.empty(model.node_count, i4))
        self._program_for: Callable[[bytes], _Program] = lru_cache(_MOST_PROGRAMS)(self._new_program)

    def _new_program(self, counted: bytes) -> _Program:
        has_traffic = np.logical_or.reduceat(np.frombuffer(counted, bool), self._model.demands.table.first[:-1])
        return _Program(len(self._model.links), has_traffic, self._stop)

    def metric(
        self, amounts: Floats, available: Ints, is_up: NDArray[np.bool_], floor: float = math.inf
    ) -> Metric | None:
        """The inequality of a design with this share of the bandwidth of each `available` link.

        Only demands between sites that are up count. None if there are none, or the throughput is well above the
        `floor`.
        """
        model, demands = self._model, self._model.demands
        shares = demands.table.shares * (is_up[demands.sources] & is_up[demands.targets])
        if not shares.any():
            return None
        capacities = np.zeros(len(model.links))
        capacities[available] = np.where(
            available < model.real_count, (amounts * self._bandwidths)[available], math.inf
        )
        total = float(demands.traffic.sum())
        lengths, is_tight = self._best_lengths(capacities / self._unit, shares, floor * total / self._unit)
        if lengths is None:
            return None
        needed = total * self._route(model.indices(model.everything), lengths, shares)[1].sum()
        worths = lengths * self._bandwidths / needed
        return Metric(float(worths[available] @ amounts[available]), worths, is_tight)

    def _route(self, picked: Ints, lengths: Floats, shares: Floats) -> tuple[Matrix, Floats]:
        table = self._model.demands.table._replace(shares=shares)
        loads, costs = np.zeros((len(table.roots), len(lengths))), np.empty(len(table.roots))
        route(self._model.table, picked, lengths, table, self._tree, loads, costs)
        self.work += 3000 + 3 * loads.size + len(shares)
        return loads, costs

    def _best_lengths(self, capacities: Floats, shares: Floats, floor: float) -> tuple[Floats | None, bool]:
        """The lengths of the least inequality, and whether it is tight. None if the flow is well above the floor."""
        model, used = self._model, np.flatnonzero(capacities > 0).astype(i4)
        if self._route(used, np.zeros(len(capacities)), shares)[1].sum() == math.inf:  # Some demand has no path.
            return (capacities == 0).astype(float), True
        program, real = self._program_for((shares > 0).tobytes()), used[used < model.real_count]
        program.restrict(capacities, floor * _WELL_ABOVE)
        best, least, before = np.zeros(len(capacities)), math.inf, program.work
        try:
            for rounds in range(_MOST_ROUNDS):
                carried, lengths, prices = program.solve()
                if carried >= floor * _WELL_ABOVE * (1 - _CLOSE_ENOUGH):
                    return None, True
                # Duals jump about. Lengths between these and the best so far give better trees, if they give any.
                for trial in (0.3 * lengths + 0.7 * best, lengths) if least < math.inf else (lengths,):
                    loads, costs = self._route(used, trial, shares)
                    if costs.sum() > 0 and (bound := float(trial[real] @ capacities[real] / costs.sum())) < least:
                        best, least = trial / costs.sum(), bound
                    if len(helpful := np.flatnonzero(loads @ lengths < prices - _CLOSE / len(prices))):
                        break
                is_tight = least <= carried * (1 + (_CLOSE if len(helpful) else _CLOSE_ENOUGH))
                if is_tight or (rounds > _PATIENT_ROUNDS and least * _WELL_ABOVE < floor < math.inf):
                    return self._with_detours(best, used), is_tight
                if not len(helpful):
                    break
                program.add_trees(helpful, loads)
        finally:
            self.work += program.work - before
        raise NtdError(_TOO_HARD)

    def _with_detours(self, lengths: Floats, used: Ints) -> Floats:
        """Every other link gets the length of the shortest way round it, or more than any way has."""
        model, others = self._model, np.setdiff1d(np.arange(len(lengths)), used)
        tails, heads, longest = model.table["u"][others], model.table["v"][others], lengths[used].sum()
        for tail in np.unique(tails).tolist():
            distances = distances_from(model, used, lengths, tail)
            lengths[others[tails == tail]] = np.minimum(distances[heads[tails == tail]], longest)
        return lengths
