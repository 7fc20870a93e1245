"""Every design of a long, narrow network with few candidates, sharing no code with the product.

The brute force of the other models tries each state of each link, which ends at a dozen links. This goes along the
sites in their order and remembers only those that have links further on. Each number is an array over all designs.
"""

import math
from collections import defaultdict
from functools import cached_property
from itertools import combinations, compress, product

import numpy as np

from core import Link
from tests.full_model import cost_of, hazards_of, struck_by
from tests.service_model import HUB, Case
from tests.support import Figures, exactly, names, subset

TERMINAL = "(terminal)"  # Marks a group of joined sites that has one.
FINISHED = frozenset([TERMINAL])  # Such a group, once none of its sites has a link further on.


class Enumeration:
    """Delays and bandwidths must be whole numbers. The problem's objective, budget and floor are left to the caller."""

    def __init__(self, network, problem):
        self.network, self.problem, self.case = network, problem, Case(network, problem)
        ties = self.case.ties
        fixed = [link for link in network.links if link.existing and not link.choice]
        candidates = [link for link in network.links if link not in fixed]
        chosen = (fixed + subset(candidates, mask) for mask in range(1 << len(candidates)))
        self.designs = [links for links in chosen if self._is_allowed(links)]
        self.ids = [frozenset(link.id for link in links) for links in self.designs]
        self.links = [*network.links, *ties]
        self.built = {link.id: np.array([link.id in ids or link in ties for ids in self.ids]) for link in self.links}
        self.sites = [HUB, *names(network)] if ties else list(names(network))
        self.terminals = [HUB, *self.case.terminals] if ties else self.case.terminals

    def _is_allowed(self, links):
        ids = {link.id for link in links}
        taken = [link.choice for link in links if link.choice]
        stays = all(link.choice in taken for link in self.network.links if link.existing and link.choice)
        obeys = ids.issuperset(self.problem.require) and ids.isdisjoint(self.problem.forbid)
        return obeys and stays and len(taken) == len(set(taken))

    @cached_property
    def steps(self):
        """Each site, with its links to earlier sites, and the sites that have no link beyond it."""
        place = {site: i for i, site in enumerate(self.sites)}
        links, last = defaultdict(list), dict(place)
        for link in self.links:
            later = max(place[link.source], place[link.target])
            links[later].append(link)
            for end in (link.source, link.target):
                last[end] = max(last[end], later)
        return [(site, links[i], {other for other in last if last[other] == i}) for site, i in place.items()]

    def feasible(self):
        """The figures of each design that connects the terminals and meets the limits on service, by its link ids."""
        fails, meets = self.measure(), self.meets_limits()
        widths = np.zeros(len(self.designs))
        if len(self.terminals) == 2 and not self.problem.hubs:
            widths = self.bandwidth(self.working([()]))[0]
        return {
            ids: Figures(cost_of(self.network, links), exactly(float(failure)), exactly(float(width)))
            for ids, links, failure, width in compress(zip(self.ids, self.designs, fails, widths, strict=True), meets)
        }

    # Reliability

    def measure(self):
        if self.problem.measure == "connected":
            return self.failure(self.terminals)
        each = np.array([self.failure((demand.source, demand.target)) for demand in self.case.demands])
        if self.problem.measure == "worst":
            return each.max(axis=0)
        return np.average(each, axis=0, weights=[demand.traffic for demand in self.case.demands])

    def failure(self, terminals):
        """The chance that they are split. A state is the groups of joined sites; a site that is down is in none."""
        risks, nodes = self.network.risks, {node.name: node for node in self.network.nodes}
        outcomes = [subset(risks, mask) for mask in range(1 << len(risks))]
        chances = [math.prod(r.unreliability if r in down else r.reliability for r in risks) for down in outcomes]
        struck = [struck_by(down) for down in outcomes]
        states, failed = {frozenset(): np.outer(chances, np.ones(len(self.designs)))}, 0.0
        for site, links, finished in self.steps:
            own = nodes[site].unreliability if site in nodes else 0.0
            down = np.array([[1.0 if site in sites else own] for sites, _ in struck])
            group, following = frozenset([site, TERMINAL] if site in terminals else [site]), defaultdict(float)
            for state, chance in states.items():
                following[state | {group}] += chance * (1 - down)
                if site in terminals and self.problem.terminal_failures == "count":
                    failed += chance * down
                elif down.any():
                    following[state] += chance * down
            states = following
            for link in links:
                is_spared = np.array([[link.id not in ids] for _, ids in struck])
                states = _after_link(states, link, np.where(self.built[link.id] & is_spared, link.unreliability, 1.0))
            states, split = _without(states, finished)
            failed += split
        return (failed + np.zeros((len(outcomes), len(self.designs)))).sum(axis=0)

    # Service

    @cached_property
    def outages(self):
        parts = [part for part in (*self.network.links, *hazards_of(self.network)) if part.unreliability]
        return [outage for size in range(self.problem.survive + 1) for outage in combinations(parts, size)]

    def working(self, outages):
        """By link id, a table of outages and designs; and by site, whether it is up in each outage."""
        struck = defaultdict(list)
        for row, outage in enumerate(outages):
            sites, ids = struck_by([part for part in outage if not isinstance(part, Link)])
            for site in sites:
                struck["site", site].append(row)
            for id in (*ids, *(part.id for part in outage if isinstance(part, Link))):
                struck["link", id].append(row)
        rows = np.arange(len(outages))[:, None]
        up = {site: ~np.isin(rows, struck["site", site]) for site in self.sites}
        works = {}
        for link in self.links:
            is_spared = ~np.isin(rows, struck["link", link.id]) & up[link.source] & up[link.target]
            works[link.id] = is_spared & self.built[link.id] & (link.reliability > 0)
        return works, up

    def meets_limits(self):
        problem, working = self.problem, self.working(self.outages)
        holds = self.stays_connected(working)
        for demand in self.case.demands if problem.max_hops or problem.uses_delay else ():
            if problem.max_hops:
                holds &= self.has_path(working, demand, problem.max_hops, lambda link: int(link.target != HUB))
            if (most := problem.max_delay if demand.max_delay is None else demand.max_delay) is not None:
                holds &= self.has_path(working, demand, most, lambda link: link.delay)
        if problem.min_bandwidth:
            are_up = working[1][self.terminals[0]] & working[1][self.terminals[1]]
            holds &= (self.bandwidth(working) >= problem.min_bandwidth) | ~are_up
        if problem.min_throughput:
            holds &= self.traffic_fits(working)
        meets = holds.all(axis=0)
        for demand in self.case.demands:
            if demand.min_reliability:
                meets &= 1 - self.failure((demand.source, demand.target)) >= demand.min_reliability
        return meets

    def stays_connected(self, working):
        """Whether every terminal that is up is reached from the first of them."""
        works, up = working
        reached, is_first = {site: np.zeros_like(works[self.links[0].id]) for site in self.sites}, True
        for site in self.terminals:
            reached[site] |= up[site] & is_first
            is_first = is_first & ~up[site]
        links, count = [link for _, links, _ in self.steps for link in links], -1
        while count < (count := sum(map(np.count_nonzero, reached.values()))):
            for link in links + links[::-1]:
                reached[link.source] |= reached[link.target] & works[link.id]
                reached[link.target] |= reached[link.source] & works[link.id]
        return np.all([reached[site] | ~up[site] for site in self.terminals], axis=0)

    def has_path(self, working, demand, most, length_of):
        """Whether it has a path so short, or an end that is down. By Bellman and Ford."""
        works, up = working
        far = np.int16(most + 1)
        distance = {site: np.full(works[self.links[0].id].shape, far) for site in self.sites}
        distance[demand.source][:] = 0
        lengths = {link.id: np.where(works[link.id], np.int16(length_of(link)), far) for link in self.links}
        links, total = [link for _, links, _ in self.steps for link in links], math.inf
        while total > (total := sum(each.sum() for each in distance.values())):
            for link in links + links[::-1]:
                for near, other in ((link.source, link.target), (link.target, link.source)):
                    distance[other] = np.minimum(distance[other], distance[near] + lengths[link.id])
        return (distance[demand.target] <= most) | ~(up[demand.source] & up[demand.target])

    def bandwidth(self, working):
        source, target = self.terminals
        return self.least_cut(working, {source: (0, math.inf), target: (math.inf, 0)})

    def traffic_fits(self, working):
        """Whether each cut carries its traffic, which is enough for hubs, or among four sites (Papernov 1976)."""
        up = working[1]
        loads = [
            (d, d.traffic * self.problem.min_throughput * (up[d.source] & up[d.target])) for d in self.case.demands
        ]
        if self.problem.hubs:
            prices = {demand.source: (0, -load) for demand, load in loads}
            return self.least_cut(working, prices | {HUB: (0, math.inf)}) >= 0
        fits, (first, *others) = True, self.terminals
        assert len(others) <= 3
        for sides in product((0, 1), repeat=len(others)):
            side = {first: 0} | dict(zip(others, sides, strict=True))
            prices = {site: (math.inf, 0) if side[site] else (0, math.inf) for site in side}
            across = sum(load for demand, load in loads if side[demand.source] != side[demand.target])
            fits = fits & (self.least_cut(working, prices) >= across)
        return fits

    def least_cut(self, working, prices):
        """The least sum of the bandwidth across a cut, and of the sites' prices for being on side 0 or on side 1."""
        works, states = working[0], {frozenset(): 0.0}  # By the remembered sites on side 1.
        for site, links, finished in self.steps:
            following = {}
            for (state, total), side in product(states.items(), (0, 1)):
                ones = state | {site} if side else state
                across = [link for link in links if (link.source in ones) != (link.target in ones)]
                total = total + prices.get(site, (0, 0))[side] + sum(e.bandwidth * works[e.id] for e in across)
                following[ones - finished] = np.minimum(total, following.get(ones - finished, math.inf))
            states = following
        return states[frozenset()]


def _after_link(states, link, down):
    following, up = defaultdict(float), 1 - down
    for state, chance in states.items():
        ends = {group for group in state if link.source in group or link.target in group}
        if len(ends) == 2:
            following[state - ends | {frozenset.union(*ends)}] += chance * up
            following[state] += chance * down
        else:
            following[state] += chance
    return following


def _without(states, finished):
    """The states without these sites, and the chance that a group of terminals is thereby cut off from another."""
    following, split = defaultdict(float), 0.0
    for state, chance in states.items():
        groups = [group - finished for group in state if group - finished]
        if FINISHED in groups and sum(TERMINAL in group for group in groups) > 1:
            split += chance
        else:
            following[frozenset(groups)] += chance
    return following, split
