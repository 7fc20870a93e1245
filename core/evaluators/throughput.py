"""Throughput: the largest multiple of all the traffic that the links carry at once.

It is a linear program with one flow for each group of demands. The solver's word is not taken for it. Its duals give
each link a length, and with any lengths the throughput is at most the bandwidth times length of all links, over the
traffic times distance of all demands. That *metric inequality* is tight at the optimum, and holds for every design.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.compiled.jit import Floats, Ints
from core.compiled.records import i4
from core.compiled.stop import StopFlag
from core.data.errors import NtdError
from core.evaluators.paths import distances_from, path_lengths
from core.model.model import Model

_OPTIONS: dict[str, bool | float | int | str] = {
    "output_flag": False,
    "presolve": "off",  # It would discard the basis.
    "simplex_iteration_limit": 1000,
    "primal_feasibility_tolerance": 1e-10,
    "dual_feasibility_tolerance": 1e-10,
}
_WELL_ABOVE = 1.0001  # Far more than the solver can be wrong by.
_AGREEMENT = 1e-7  # Between the solver's flow and the inequality, as a share.


class Metric(NamedTuple):
    """No design has more throughput than the sum of its links' `worths`. That of the design in hand is `value`.

    A link that is down has the worth that it could have without making any path shorter.
    """

    value: float
    worths: Floats


class Throughput:
    """Columns are the multiple, each group's flow each way on each link, and a supply at each of its sites.

    A supply is allowed only for a demand with an end down. Rows are each link's capacity, then each group's sites.
    """

    def __init__(self, model: Model, stop: StopFlag) -> None:
        import highspy  # Most problems are solved without it.

        self._model, self._stop, self._status = model, stop, highspy.HighsModelStatus
        self._highs: Any = highspy.Highs()  # Its stubs lack some methods.
        highs = self._highs
        for name, value in _OPTIONS.items():
            highs.setOptionValue(name, value)
        self._bandwidths = np.array([link.bandwidth or 0 for link in model.links], float)
        self._unit = float(np.median(self._bandwidths[self._bandwidths > 0])) if self._bandwidths.any() else 1.0
        table, links, sites = model.demands.table, len(model.links), model.node_count
        groups = len(table.roots)
        rows = links + np.repeat(np.arange(groups), np.diff(table.first)) * sites + table.others
        self._rows, self._row_of = np.unique(rows, return_inverse=True)
        lower = np.concatenate([np.full(links, -math.inf), np.zeros(groups * sites)])
        lower[links + np.arange(groups) * sites + table.roots] = -math.inf
        highs.addRows(len(lower), lower, np.full(len(lower), math.inf), 0, *_NO_ENTRIES)
        self._add_columns(self._rows[None], -np.bincount(self._row_of, table.shares)[None], cost=-1.0)
        self._add_columns(self._rows[:, None], np.ones((len(self._rows), 1)))
        group, link = np.divmod(np.arange(groups * links), links)
        u, v = (links + group * sites + model.table[end][link] for end in ("u", "v"))
        for tails, heads in ((u, v), (v, u)):
            self._add_columns(np.column_stack([link, tails, heads]), np.tile([1.0, 1.0, -1.0], (len(link), 1)))
        self._scale, self.work = self._unit / float(model.demands.traffic.sum()), 0

    def _add_columns(self, rows: Ints, values: Floats, cost: float = 0.0) -> None:
        count, starts = len(rows), np.arange(len(rows), dtype=i4) * rows.shape[1]
        limits = np.zeros(count), np.full(count, math.inf)
        self._highs.addCols(
            count, np.full(count, cost), *limits, rows.size, starts, rows.ravel().astype(i4), values.ravel()
        )

    def metric(
        self, amounts: Floats, available: Ints, is_up: NDArray[np.bool_], enough: float = math.inf
    ) -> Metric | None:
        """With this share of each link's bandwidth. The inequality is for designs of the `available` links.

        Only demands between sites that are up count. None if there are none, or the throughput is well above `enough`.
        """
        model, demands, count = self._model, self._model.demands, len(self._model.links)
        traffic = demands.traffic * (is_up[demands.sources] & is_up[demands.targets])
        if not traffic.any():
            return None
        shares = np.zeros(count)
        shares[available] = amounts[available]
        capacities = shares * self._bandwidths / self._unit
        capacities[available[available >= model.real_count]] = math.inf
        self._highs.changeRowsBounds(count, np.arange(count, dtype=i4), np.full(count, -math.inf), capacities)
        supplies = np.where(np.bincount(self._row_of, traffic) > 0, 0.0, math.inf)
        self._highs.changeColsBounds(
            len(supplies), np.arange(1, len(supplies) + 1, dtype=i4), np.zeros(len(supplies)), supplies
        )
        most = enough * _WELL_ABOVE / self._scale
        self._highs.changeColBounds(0, 0.0, most)
        for _ in range(2):
            carried = self._solve()
            if carried is not None and carried >= most * (1 - _AGREEMENT):
                return None
            if carried is not None and (found := self._checked(carried * self._scale, shares, available, traffic)):
                return found
            self._highs.clearSolver()
        raise NtdError("the throughput cannot be computed, as bandwidths or traffic differ by too many orders of size")

    def _solve(self) -> float | None:
        highs = self._highs
        while True:
            self._stop.check()
            highs.run()
            self.work += 15_000 + highs.getNumCol() * (20 + int(highs.getInfoValue("simplex_iteration_count")[1]) // 2)
            if highs.getModelStatus() != self._status.kIterationLimit:
                break
        return -highs.getObjectiveValue() if highs.getModelStatus() == self._status.kOptimal else None

    def _checked(self, carried: float, shares: Floats, available: Ints, traffic: Floats) -> Metric | None:
        """The inequality of the solver's duals, if it agrees with the solver's flow."""
        model = self._model
        lengths = np.maximum(0.0, -np.array(self._highs.getSolution().row_dual[: len(shares)]))
        lengths[model.real_count :] = 0.0
        needed = float(traffic[traffic > 0] @ path_lengths(model, available, lengths)[traffic > 0])
        if needed == math.inf:
            return Metric(0.0, np.zeros(len(shares)))
        for link in np.setdiff1d(np.arange(len(shares)), available).tolist():
            u, v, *_ = model.table[link].item()
            lengths[link] = min(distances_from(model, available, lengths, u)[v], lengths[available].sum())
        if needed == 0:
            return None
        worths = lengths * self._bandwidths / needed
        value = float(worths @ shares)
        return Metric(value, worths) if abs(value - carried) <= _AGREEMENT * value + 1e-12 * self._scale else None


_NO_ENTRIES = np.empty(0, i4), np.empty(0, i4), np.empty(0)
