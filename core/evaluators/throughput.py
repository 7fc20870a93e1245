"""Throughput: the largest multiple of all the traffic that the links carry at once.

It is a linear program over trees, in `tree_program.py`. Its duals give each link a length, and the shortest paths under
those are the next trees to try.

The solver's word is not taken. From below, the trees are added up again to see what they carry. From above, with any
lengths the throughput is at most bandwidth times length over all links, divided by traffic times distance over all
demands. That *metric inequality* is tight at the optimum, and holds for every design.
"""

import math
from collections.abc import Iterator
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.compiled.jit import Floats, Ints, Matrix
from core.compiled.records import i4
from core.compiled.stop import StopFlag
from core.evaluators.balancing import FITS, OPEN, TOO_NARROW, balance, make_routing
from core.evaluators.bandwidth import bandwidths_of
from core.evaluators.paths import with_detours
from core.evaluators.routing import make_tree, route
from core.evaluators.tree_program import TreeProgram
from core.model.model import Model

_WELL_ABOVE = 1.0001  # Far more than the solver can be wrong by.
_CLOSE, _CLOSE_ENOUGH = 1e-11, 1e-6  # Between the flow and the inequality: to stop at once, and once no tree helps.
_LEAST_GAIN = 2e-10  # Of a tree. The solver would not take up one that gains less than its tolerance.
# Tried in turn for links whose price is too small for the solver to see.
_LEAST_PRICES = (1e-13, 1e-11, 1e-10, 1e-9, 1e-8, 1e-7)
_PATIENT_ROUNDS = 25  # After these, an inequality that is below the floor need not be tight.
_MOST_ROUNDS, _MOST_IDLE_ROUNDS = 5000, 3
_MOST_PROGRAMS = 64  # There is one for each set of sites that are down, and each scale.
_SCALE_STEP = 64.0
_FEW_LINKS = 24  # With no more, the linear program is as quick as balancing.


class Effort(Enum):
    QUICK = auto()  # A close case may pass.
    SURE = auto()  # The floor is settled, but an inequality that shows it missed need not be the least.
    TIGHT = auto()


class Metric(NamedTuple):
    """No design has more throughput than the sum of its links' `worths`. For the design in hand that is `value`.

    That design does carry the multiple `carried`. A link that it lacks has the worth that it could have without making
    any path shorter.
    """

    value: float
    worths: Floats
    carried: float

    @property
    def is_tight(self) -> bool:
        return self.value <= self.carried * (1 + _CLOSE_ENOUGH)


class _Search:
    """The best flow and the best lengths so far, for one design with so much `traffic` in each demand."""

    def __init__(self, capacities: Floats, traffic: Floats) -> None:
        self.capacities, self.traffic, self.used = capacities, traffic, np.flatnonzero(capacities > 0).astype(i4)
        self.carried, self.bound, self.lengths = 0.0, math.inf, np.zeros(len(capacities))
        self.loads = np.zeros(len(capacities))  # Of the best flow, for a multiple of 1.


class Throughput:
    """After `metric` has seen a floor carried, `loads` has the load on each link that does so."""

    def __init__(self, model: Model, stop: StopFlag) -> None:
        self._model, self._stop, self.work = model, stop, 0
        self._bandwidths = bandwidths_of(model)
        # One over each bandwidth. The links to the hubs' root have no limit.
        self._inverses = np.divide(1, self._bandwidths, out=np.zeros(len(model.links)), where=self._bandwidths > 0)
        self.loads: Floats | None = None
        self._routing = make_routing(model) if len(model.links) > _FEW_LINKS else None
        self._tree = make_tree(model.node_count)
        self._program_for = lru_cache(_MOST_PROGRAMS)(self._new_program)

    def _new_program(self, counted: bytes, scale: float) -> TreeProgram:
        has_traffic = np.logical_or.reduceat(np.frombuffer(counted, bool), self._model.demands.table.first[:-1])
        return TreeProgram(len(self._model.links), has_traffic, self._stop)

    def metric(
        self,
        amounts: Floats,
        available: Ints,
        is_up: NDArray[np.bool_],
        floor: float = math.inf,
        effort: Effort = Effort.TIGHT,
    ) -> Metric | None:
        """The inequality of a design with this share of the bandwidth of each `available` link.

        Only demands between sites that are up count. None if there are none, or the `floor` is seen to be carried.
        """
        model, demands = self._model, self._model.demands
        traffic = demands.traffic * (is_up[demands.sources] & is_up[demands.targets])
        self.loads = None
        if not traffic.any():
            return None
        shares = np.zeros(len(model.links))
        shares[available] = amounts[available]
        search = _Search(
            np.where(np.arange(len(shares)) < model.real_count, shares * self._bandwidths, shares), traffic
        )
        if self._route(search.used, search.lengths, traffic)[1].sum() == math.inf:  # Some demand has no path.
            lengths = (search.capacities == 0).astype(float)
        else:
            verdict = self._balance(search, floor)
            if effort is Effort.QUICK and verdict == OPEN and self._routing:
                return None
            if verdict == OPEN or (verdict == TOO_NARROW and effort is Effort.TIGHT):
                self._close_in(search, shares, floor)
            if search.carried >= floor:
                self.loads = search.loads * floor
                return None
            longest = search.lengths[search.used].sum()  # No way is longer.
            lengths = with_detours(model, search.used, search.lengths, longest)
        needed = self._route(model.indices(model.everything), lengths, traffic)[1].sum()
        worths = lengths * self._bandwidths / needed
        return Metric(float(worths @ shares), worths, search.carried)

    def _route(self, picked: Ints, lengths: Floats, traffic: Floats) -> tuple[Matrix, Floats]:
        table = self._model.demands.table._replace(shares=traffic)
        loads, costs = np.zeros((len(table.roots), len(lengths))), np.empty(len(table.roots))
        route(self._model.table, picked, lengths, table, self._tree, loads, costs)
        self.work += 3000 + 3 * loads.size + len(traffic)
        return loads, costs

    def _try(self, search: _Search, lengths: Floats) -> Matrix:
        """Keep these lengths if their inequality is the least so far. Returns each group's loads on shortest paths."""
        loads, costs = self._route(search.used, lengths, search.traffic)
        if costs.sum() > 0 and (bound := float(lengths @ search.capacities / costs.sum())) < search.bound:
            search.bound, search.lengths = bound, lengths / costs.sum()
        return loads

    def _balance(self, search: _Search, floor: float) -> int:
        """Try to settle the floor without a linear program."""
        if floor == math.inf or (routing := self._routing) is None:
            return OPEN
        capacities = search.capacities.copy()
        capacities[self._model.real_count :] = math.inf
        verdict, sweeps = balance(routing, search.used, capacities, search.traffic * floor)
        self.work += 1000 + sweeps * (len(search.used) * len(routing.demands.roots) + 4 * len(search.traffic))
        if verdict == FITS:
            search.carried, search.loads = floor, routing.loads / floor
        elif verdict == TOO_NARROW:
            lengths = np.zeros(len(capacities))
            lengths[search.used] = routing.steps[search.used]
            self._try(search, lengths)
        return verdict

    def _close_in(self, search: _Search, shares: Floats, floor: float) -> None:
        """Raise the flow and lower the inequality until they meet, or one of them settles the floor."""
        # With each link as long as it is narrow, the two already differ by at most the number of links.
        is_limited = (search.capacities > 0) & (self._inverses > 0)
        narrowness = np.divide(1, search.capacities, out=np.zeros(len(shares)), where=is_limited)
        loads = self._try(search, narrowness)
        search.loads = loads.sum(axis=0)
        search.carried = 1 / float((search.loads * narrowness).max())
        if search.carried >= floor or search.bound <= search.carried * (1 + _CLOSE):
            return
        scale = _SCALE_STEP ** round(math.log(min(search.bound, floor), _SCALE_STEP))
        for _ in range(2):
            program = self._program_for((search.traffic > 0).tobytes(), scale)
            program.restrict(shares, floor * _WELL_ABOVE / scale)
            before = program.work
            try:
                # Its earlier trees may all use links that this design lacks.
                program.add_trees(np.flatnonzero(loads.any(axis=1)).astype(i4), loads * (scale * self._inverses))
                self._generate_trees(search, program, scale, floor)
            finally:
                self.work += program.work - before
            if search.carried >= min(floor, search.bound / (1 + _CLOSE_ENOUGH)) or search.bound < floor < math.inf:
                return
            self._program_for.cache_clear()  # A fresh start may get further.

    def _generate_trees(self, search: _Search, program: TreeProgram, scale: float, floor: float) -> None:
        """The program's multiple of 1 is `scale` times the traffic."""
        idle_rounds = 0
        for rounds in range(_MOST_ROUNDS):
            if (mixture := program.solve()) is None:
                return
            idle_rounds = 0 if mixture.iterations else idle_rounds + 1
            is_stalled = idle_rounds > _MOST_IDLE_ROUNDS  # Then only the bound can still improve.
            if mixture.carried * scale > search.carried:
                search.carried, search.loads = mixture.carried * scale, mixture.fills * self._bandwidths / scale
            if search.carried >= floor:
                return
            for trial in self._trials(search, mixture.link_prices, scale):
                fills = self._try(search, trial) * (scale * self._inverses)
                gains = mixture.group_prices - fills @ mixture.link_prices
                # A tree that overfills a link can be used only in part, and gains only so much.
                helpful = np.flatnonzero(gains / np.maximum(1.0, fills.max(axis=1)) > _LEAST_GAIN)
                if (len(helpful) and not is_stalled) or search.bound <= search.carried * (1 + _CLOSE):
                    break
            is_settled = rounds > _PATIENT_ROUNDS and search.bound * _WELL_ABOVE < floor < math.inf
            if is_settled or is_stalled or not len(helpful) or search.bound <= search.carried * (1 + _CLOSE):
                return
            program.add_trees(helpful.astype(i4), fills)

    def _trials(self, search: _Search, prices: Floats, scale: float) -> Iterator[Floats]:
        """Duals jump about. Lengths between them and the best so far give better trees, if they give any."""
        lengths = prices * self._inverses * scale
        yield 0.3 * lengths + 0.7 * search.lengths
        yield lengths
        for least in _LEAST_PRICES:
            yield np.maximum(prices, least) * self._inverses * scale
