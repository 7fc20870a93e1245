"""Covers for delay and hops: sets of links that every short enough path must use.

To keep a short path after k failures, a design needs k + 1 links of such a set, or one that never fails. A set is found
by taking the links one by one, and leaving out each that would complete a short path among those taken before. The
links that a design has most of come first, so it has little of those that are left out.
"""

import math
from typing import NamedTuple

import numpy as np

from core.compiled.jit import Flags, Floats, Ints, Matrix, inline, kernel
from core.compiled.records import Links, i4
from core.criteria.separation.separator import MET, MOST_COVERS, Context, Separator
from core.evaluators.paths import PathLimit
from core.model.tolerances import DELAY_TOLERANCE

_MOST_DEMANDS = 250  # In one round.


class Graph(NamedTuple):
    """Node v's links are incident[first[v] : first[v + 1]]. The rest is scratch."""

    links: Links
    lengths: Floats
    first: Ints
    incident: Ints
    is_taken: Flags
    from_source: Floats
    from_target: Floats
    stack: Ints
    is_waiting: Flags


class Requests(NamedTuple):
    sources: Ints
    targets: Ints
    most: Floats


@inline
def _shorten(graph: Graph, distances: Floats, link: int) -> None:
    """Bring the distances up to date with a link that has just been taken."""
    links, stack, is_waiting = graph.links, graph.stack, graph.is_waiting
    near, far = links[link].u, links[link].v
    if distances[near] > distances[far]:
        near, far = far, near
    if distances[near] + graph.lengths[link] >= distances[far]:
        return
    distances[far], stack[0], count = distances[near] + graph.lengths[link], far, 1
    while count > 0:
        count -= 1
        site = stack[count]
        is_waiting[site] = False
        for onward in graph.incident[graph.first[site] : graph.first[site + 1]]:
            other = links[onward].u + links[onward].v - site
            if graph.is_taken[onward] and distances[site] + graph.lengths[onward] < distances[other]:
                distances[other] = distances[site] + graph.lengths[onward]
                if not is_waiting[other]:
                    stack[count], is_waiting[other] = other, True
                    count += 1


@kernel
def _write_covers(
    graph: Graph, order: Ints, amounts: Floats, shares: Floats, requests: Requests, covers: Matrix
) -> tuple[int, int]:
    """Returns the number of covers that are missed, and of the requests that were looked at."""
    from_source, from_target, count = graph.from_source, graph.from_target, 0
    for request in range(len(requests.most)):
        for site in range(len(from_source)):
            from_source[site] = from_target[site] = math.inf
        for link in range(len(amounts)):
            graph.is_taken[link], covers[count, link] = False, 0.0
        from_source[requests.sources[request]] = from_target[requests.targets[request]] = total = 0.0
        for link in order:
            u, v = graph.links[link].u, graph.links[link].v
            around = min(from_source[u] + from_target[v], from_source[v] + from_target[u])
            if around + graph.lengths[link] <= requests.most[request]:
                covers[count, link] = shares[link]
                total += shares[link] * amounts[link]
                if total >= MET:
                    break
            else:
                graph.is_taken[link] = True
                _shorten(graph, from_source, link)
                _shorten(graph, from_target, link)
        count += total < MET
        if count == len(covers):
            return count, request + 1
    return count, len(requests.most)


class ShortPaths(Separator):
    def __init__(self, evaluator: Context, limit: PathLimit) -> None:
        super().__init__(evaluator)
        model, sites = self.model, self.model.node_count
        # Here a path is added up in another order than in the check, so a few more count as short.
        self._most = limit.most * (1 + DELAY_TOLERANCE)
        self._limited = np.flatnonzero(np.isfinite(limit.most))
        scratch = np.empty(len(model.links), np.uint8), np.empty(sites), np.empty(sites), np.empty(sites, i4)
        self._graph = Graph(model.table, limit.lengths, *model.adjacency, *scratch, np.zeros(sites, np.uint8))
        self._dearness = model.spread_costs / (model.spread_costs.max(initial=0) or 1)

    def covers(self, amounts: Floats, random: np.random.Generator) -> Matrix:
        # Among the links that the design lacks the cheap ones come first, so that those left out are dear.
        noise = random.random(len(amounts))
        keys = np.where(amounts > 1e-6, -amounts - 0.2 * noise, self._dearness * (1 + noise))
        usable = np.flatnonzero(self.model.can_work)
        demands = random.permutation(self._limited)[:_MOST_DEMANDS]
        return self._covers(usable[np.argsort(keys[usable])], amounts, self.model.problem.survive, demands)

    def after_failures(self, left: Ints, spared: Ints, down: list[int], failures: int, demands: Ints) -> Matrix:
        """Covers for demands that have no short path among the links that are `left`.

        Hazards are down that spare only some links, and so many more `failures` are allowed. The links that are `down`
        use some of those.
        """
        keys, amounts = self._dearness.copy(), np.zeros(len(self._dearness))
        keys[left], keys[down] = -1, 2
        return self._covers(spared[np.argsort(keys[spared], kind="stable")], amounts, failures, demands)

    def _covers(self, order: Ints, amounts: Floats, failures: int, demands: Ints) -> Matrix:
        model, covers = self.model, np.empty((MOST_COVERS, len(amounts)))
        shares = np.where(model.table["down"] > 0, 1 / (max(0, failures) + 1), 1.0)
        requests = Requests(model.demands.sources[demands], model.demands.targets[demands], self._most[demands])
        count, seen = _write_covers(self._graph, order.astype(i4), amounts, shares, requests, covers)
        self.evaluator.spend(3000 + seen * len(order))
        return covers[:count]
