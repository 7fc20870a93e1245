"""The most traffic that some links carry: a linear program over paths, which are added as they are needed.

All amounts are shares of the whole traffic. The solver's word is not taken. Its paths are cut back until they fit,
which bounds the loss from above. And with any lengths on the links, the loss is at least the sum of each demand's
traffic times its distance, capped at 1, less the sum of capacity times length.
"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.compiled.jit import Floats, Ints, kernel
from core.compiled.records import Links, i4
from core.compiled.stop import StopFlag
from core.evaluators.bandwidth import bandwidths_of
from core.evaluators.carried.rerouting import Flows, make_flows, make_router, reroute
from core.evaluators.highs import Highs
from core.evaluators.routing import Tree, grow_tree
from core.model.demands import DemandTable
from core.model.model import Model

NO_LOSS = 1e-12  # Less than this share is rounding.
_OPTIONS: dict[str, bool | float | int | str] = {
    "simplex_strategy": 0,
    "simplex_dual_edge_weight_strategy": 1,
    "simplex_scale_strategy": 0,
    "simplex_iteration_limit": 2000,
    "primal_feasibility_tolerance": 1e-10,
    "dual_feasibility_tolerance": 1e-10,
}
_MOST_ROUNDS, _PATHS_A_DEMAND = 200, 6
_MOST_ENTRIES = 2**22  # Of the paths that one round adds.


class Routed(NamedTuple):
    """Between `low` and `high` of the traffic is lost. `flows` and `loads` lose `high`, and `lengths` give `low`."""

    low: float
    high: float
    flows: Flows
    loads: Floats
    lengths: Floats


class Paths(NamedTuple):
    """Path i is of demands[i], and has links[first[i] : first[i + 1]]."""

    demands: Ints
    first: Ints
    links: Ints


@kernel
def _shortest_paths(
    links: Links,
    alive: Ints,
    lengths: Floats,
    demands: DemandTable,
    most: Floats,
    tree: Tree,
    distances: Floats,
    found: Paths,
) -> int:
    """Write each demand's distance, and its shortest path if that is below `most`. Returns the number of paths."""
    count = found.first[0] = 0
    for group in range(len(demands.roots)):
        grow_tree(links, alive, lengths, demands.roots[group], tree)
        for demand in range(demands.first[group], demands.first[group + 1]):
            site, end = demands.others[demand], found.first[count]
            distances[demand] = tree.distances[site]
            if distances[demand] < most[demand] and end + tree.hops[site] <= len(found.links):
                while site != demands.roots[group]:
                    found.links[end] = link = tree.onward[site]
                    site, end = links[link].u + links[link].v - site, end + 1
                found.demands[count], found.first[count + 1] = demand, end
                count += 1
    return count


def capacities_of(model: Model) -> Floats:
    """Each link's bandwidth as a share of the traffic. No link need carry more than all of it."""
    widths = bandwidths_of(model) / math.fsum(model.demands.traffic.tolist())
    widths[model.real_count :] = 1
    return np.minimum(widths, 1.0)


class PathProgram:
    """For one thread. Rows are the links and then the demands."""

    def __init__(self, model: Model, stop: StopFlag) -> None:
        self._model, self._stop, self.work = model, stop, 0
        self.capacities, count, sites = capacities_of(model), len(model.demands), model.node_count
        self._router, self.no_flows = make_router(model), make_flows(model, 0)
        room = max(sites, min(count * sites, _MOST_ENTRIES))
        self._found = Paths(np.empty(count, i4), np.empty(count + 1, i4), np.empty(room, i4))
        self._paths = Paths(np.empty(0, i4), np.zeros(1, i4), np.empty(0, i4))
        self._limits = np.zeros(len(model.links) + count)

    @cached_property
    def _highs(self) -> Highs:
        highs, rows = Highs(_OPTIONS), len(self._limits)
        highs.change("addRows", rows, np.full(rows, -math.inf), np.zeros(rows), 0, [], [], [])
        return highs

    def distances(self, alive: Ints, lengths: Floats) -> Floats:
        return self._shortest(alive, lengths, np.zeros(len(self._model.demands)))[0]

    def rerouted(self, alive: Ints, traffic: Floats, start: Flows) -> Routed:
        """Quick bounds, from a routing of these links or more."""
        router = self._router
        low, high, trees = reroute(router, start, alive, self.capacities, traffic)
        self.work += 1500 + trees * len(alive) + 2 * len(traffic)
        flows = Flows(*(array[: router.size[0]].copy() for array in router.flows))
        return _without_dust(Routed(low, high, flows, router.loads.copy(), router.lengths.copy()))

    def improved(self, best: Routed, alive: Ints, traffic: Floats, tolerance: float = 0.0) -> Routed:
        """Narrow the bounds by the linear program, until they differ by no more than this share."""
        capacities, link_count = np.zeros(len(self.capacities)), len(self.capacities)
        capacities[alive] = self.capacities[alive]
        limits = np.append(capacities, traffic)
        changed = np.flatnonzero(limits != self._limits).astype(i4)
        self._highs.change("changeRowsBounds", len(changed), changed, np.full(len(changed), -math.inf), limits[changed])
        self._limits = limits
        if not len(self._paths.demands) and len(best.flows.demands):
            self._add(_paths_of(best.flows), np.empty(0))
        for _ in range(_MOST_ROUNDS):
            if best.high - best.low <= tolerance * best.high + NO_LOSS / 100 or (solution := self._solution()) is None:
                break
            amounts, prices = solution
            high, amounts = _fitted(self._paths, amounts, capacities, traffic)
            if high < best.high:
                best = _without_dust(self._with_flows(best._replace(high=high), amounts))
            lengths = np.zeros(link_count)
            lengths[alive] = prices[alive]
            distances, paths = self._shortest(alive, lengths, np.where(traffic > 0, 1 - prices[link_count:] - 2e-10, 0))
            if (low := float(traffic @ np.minimum(1.0, distances) - lengths @ capacities)) > best.low:
                best = best._replace(low=min(low, best.high), lengths=lengths)
            if not len(paths.demands):
                break
            if best.high - best.low > tolerance * best.high + NO_LOSS / 100:
                self._add(paths, amounts)
        return best

    def _with_flows(self, routed: Routed, amounts: Floats) -> Routed:
        paths, is_used = self._paths, amounts > 0
        hops, flows = np.diff(paths.first), make_flows(self._model, int(is_used.sum()))
        links = paths.links[is_used.repeat(hops)].astype(np.int64)
        flows.demands[:], flows.amounts[:] = paths.demands[is_used], amounts[is_used]
        np.bitwise_or.at(
            flows.bits, (np.arange(len(flows.amounts)).repeat(hops[is_used]), links >> 6), 1 << (links & 63)
        )
        return routed._replace(flows=flows, loads=np.bincount(paths.links, amounts.repeat(hops), len(self.capacities)))

    def _shortest(self, alive: Ints, lengths: Floats, most: Floats) -> tuple[Floats, Paths]:
        table, found, distances = self._model.demands.table, self._found, np.empty(len(most))
        count = _shortest_paths(self._model.table, alive, lengths, table, most, self._router.tree, distances, found)
        self.work += 1500 + len(alive) * len(table.roots) + len(most)
        return distances, Paths(found.demands[:count], found.first[: count + 1], found.links[: found.first[count]])

    def _solution(self) -> tuple[Floats, Floats] | None:
        """Each path's flow and each row's price, or None if the solver fails."""
        highs = self._highs
        if not len(self._paths.demands):
            return np.empty(0), np.zeros(len(self._limits))
        for _ in range(_MOST_ROUNDS):
            self._stop.check()
            status, iterations = highs.run()
            self.work += 20_000 + len(self._paths.links) * 6 + iterations * 5 * len(self._limits)
            if status == highs.statuses.kOptimal:
                solution = highs.solver.getSolution()
                return np.array(solution.col_value), np.maximum(0.0, -np.array(solution.row_dual))
            if status != highs.statuses.kIterationLimit:
                break
        highs.change("clearSolver")
        return None

    def _add(self, new: Paths, flows: Floats) -> None:
        """Add paths, after dropping the older of those without flow if there are too many."""
        old = self._paths
        if len(flows) > _PATHS_A_DEMAND * len(self._model.demands) + len(self.capacities):
            is_kept = (flows > 0) | (np.arange(len(flows)) > len(flows) / 2)
            self._highs.change("deleteCols", int((~is_kept).sum()), np.flatnonzero(~is_kept).astype(i4))
            hops = np.diff(old.first)
            old = Paths(old.demands[is_kept], np.append(0, hops[is_kept].cumsum()), old.links[is_kept.repeat(hops)])
        count = len(new.demands)
        rows = np.insert(new.links, new.first[1:], len(self.capacities) + new.demands)
        starts, costs = (new.first[:-1] + np.arange(count)).astype(i4), -np.ones(count)
        bounds = np.zeros(count), np.full(count, math.inf)
        self._highs.change("addCols", count, costs, *bounds, len(rows), starts, rows, np.ones(len(rows)))
        first = np.append(old.first, old.first[-1] + new.first[1:])
        self._paths = Paths(np.append(old.demands, new.demands), first, np.append(old.links, new.links))


def _without_dust(routed: Routed) -> Routed:
    return routed._replace(low=0.0, high=0.0) if routed.high <= NO_LOSS else routed


def _paths_of(flows: Flows) -> Paths:
    table = np.unpackbits(flows.bits.view(np.uint8), axis=1, bitorder="little")
    return Paths(flows.demands, np.append(0, table.sum(axis=1).cumsum()).astype(i4), table.nonzero()[1].astype(i4))


def _fitted(paths: Paths, amounts: Floats, capacities: Floats, traffic: Floats) -> tuple[float, Floats]:
    """Cut each path's amount back by the most that any of its links is overfull. Returns what is lost, and those."""
    if not len(amounts):
        return float(traffic.sum()), amounts
    amounts = np.maximum(amounts, 0.0)
    loads = np.bincount(paths.links, amounts.repeat(np.diff(paths.first)), len(capacities))
    fits = np.divide(capacities, loads, out=np.ones(len(loads)), where=loads > capacities)
    amounts = amounts * np.minimum.reduceat(fits[paths.links], paths.first[:-1])
    return float(np.maximum(0.0, traffic - np.bincount(paths.demands, amounts, len(traffic))).sum()), amounts
