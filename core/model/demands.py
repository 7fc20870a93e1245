"""The demands of a problem, grouped so that those which share an end are evaluated together."""

import heapq
import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from core.compiled.jit import Floats, Ints
from core.compiled.records import i4
from core.data.parts import Node
from core.data.problem import Problem, measure_of
from core.measures.measure import Formula
from core.model.loss import loss_limit


class DemandTable(NamedTuple):
    """Group g has the demands from first[g] to first[g + 1]. Each joins `roots[g]` to its site in `others`.

    `shares` is each demand's share of the traffic. `excuses` says whether one with an end down counts as served.
    The kernels give the worst of the demands' chances if `takes_worst`, and else their mean by traffic.
    """

    roots: Ints
    first: Ints
    others: Ints
    shares: Floats
    takes_worst: bool
    excuses: bool


NO_DEMANDS = DemandTable(np.empty(0, i4), np.zeros(1, i4), np.empty(0, i4), np.empty(0), False, False)


class Demands:
    """Each array is in the order of `table`, and `listed` is each demand's place as the problem gave them.

    `root` is the site that stands for any hub, if there are hubs. `floors` are as the user gave them, and `most_losses`
    has a limit for every demand.
    """

    def __init__(self, problem: Problem, sites: Sequence[Node], served: Sequence[int], root: int | None) -> None:
        number = {site.name: i for i, site in enumerate(sites)}
        sources, targets, traffic = _ends_and_traffic(problem, sites, number, np.array(served, i4), root)
        traffic = traffic * problem.traffic_factor
        roots = _roots(sources, targets) if problem.demands else targets
        self.listed = listed = np.argsort(roots, kind="stable")
        self.sources, self.targets, self.traffic = sources[listed], targets[listed], traffic[listed]
        self.roots = roots[listed]
        self.others = self.sources + self.targets - self.roots
        given = [problem.demands[i] for i in listed.tolist()] if problem.demands else []
        self.floors = {i: demand.min_reliability for i, demand in enumerate(given) if demand.min_reliability}
        if root is not None:
            own = (sites[site].min_reliability for site in self.sources.tolist())
            self.floors = {i: floor for i, floor in enumerate(own) if floor}
        self.most_losses = np.full(len(listed), math.inf)
        self.most_losses[list(self.floors)] = list(map(loss_limit, self.floors.values()))
        self.most_delays = np.full(len(listed), math.inf if problem.max_delay is None else float(problem.max_delay))
        for i, demand in enumerate(given):
            if demand.max_delay is not None:
                self.most_delays[i] = demand.max_delay
        distinct, first = np.unique(self.roots, return_index=True)
        shares = self.traffic / (math.fsum(self.traffic.tolist()) or 1.0)
        self._measure = measure_of(problem)
        takes_worst, excuses = self._measure.formula is Formula.WORST, problem.terminal_failures == "excuse"
        self.table = DemandTable(
            distinct, np.append(first, len(listed)).astype(i4), self.others, shares, takes_worst, excuses
        )

    def __len__(self) -> int:
        return len(self.listed)

    def least_share_cut(self, served: Sequence[int], root: int | None) -> float:
        """A share s such that the measure's unreliability is at least s times the chance that terminals are split.

        Take a tree of demands over the terminals. A split cuts one of them, so their chances add up to no less.
        """
        shares, tree = self.table.shares, []
        pieces = {site: {site} for site in (*served, *([] if root is None else [root]))}
        for demand in np.argsort(-shares, kind="stable").tolist():
            small, large = sorted((pieces[self.sources[demand]], pieces[self.targets[demand]]), key=len)
            if small is not large:
                large |= small
                pieces.update(dict.fromkeys(small, large))
                tree.append(float(shares[demand]))
                if len(large) == len(pieces):
                    return min(self._measure.weights(tree))
        return 0.0


def _ends_and_traffic(
    problem: Problem, sites: Sequence[Node], number: Mapping[str, int], served: Ints, root: int | None
) -> tuple[Ints, Ints, Floats]:
    if problem.demands:
        ends = np.array([(number[demand.source], number[demand.target]) for demand in problem.demands], i4)
        return ends[:, 0], ends[:, 1], np.array([demand.traffic for demand in problem.demands], float)
    weights = np.array([1 if site.weight is None else site.weight for site in sites], float)
    if root is not None:
        return served, np.full(len(served), root, i4), weights[served]
    one, other = (served[places] for places in np.triu_indices(len(served), 1))
    return one, other, weights[one] * weights[other]


def _roots(sources: Ints, targets: Ints) -> Ints:
    """An end of each demand, such that few sites are chosen: the one with the most demands left, again and again."""
    at: dict[int, set[int]] = {}
    for demand, ends in enumerate(zip(sources.tolist(), targets.tolist(), strict=True)):
        for end in ends:
            at.setdefault(end, set()).add(demand)
    roots, heap = np.empty(len(sources), i4), sorted((-len(demands), site) for site, demands in at.items())
    while heap:
        count, site = heapq.heappop(heap)
        if -count > len(at[site]):
            heapq.heappush(heap, (-len(at[site]), site))
            continue
        for demand in at[site]:
            roots[demand] = site
            at[int(sources[demand] + targets[demand]) - site].remove(demand)
    return roots
