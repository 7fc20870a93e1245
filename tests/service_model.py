"""Brute force in fractions for demands, hubs and the limits on service, sharing no code with the product."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

import networkx as nx

from core import Demand, Link, Network, Problem
from tests.full_model import cost_of, failures, hazards_of, is_design, struck_by
from tests.support import Figures, connected, exactly, min_cut, names, subset

HUB = "(hub)"


class Case(NamedTuple):
    """`ties` are perfect links from the hubs to a further site."""

    network: Network
    problem: Problem

    @property
    def ties(self):
        return [Link(hub, HUB, 0, 1, 10**9, id=f"to {hub}", delay=0) for hub in self.problem.hubs]

    @property
    def terminals(self):
        problem = self.problem
        ends = [end for demand in problem.demands for end in (demand.source, demand.target)]
        return list(
            problem.terminals or dict.fromkeys(ends) or (n for n in names(self.network) if n not in problem.hubs)
        )

    @property
    def demands(self):
        weight = {node.name: 1 if node.weight is None else node.weight for node in self.network.nodes}
        if self.problem.hubs:
            floor = {node.name: node.min_reliability for node in self.network.nodes}
            return [Demand(site, HUB, weight[site], floor[site]) for site in self.terminals]
        return list(self.problem.demands) or [
            Demand(a, b, weight[a] * weight[b]) for a, b in combinations(self.terminals, 2)
        ]

    def failures(self, links, terminals):
        """By bit mask over the links."""
        table = failures(self.network, [*links, *self.ties], terminals, self.problem.terminal_failures == "excuse")
        return table[-(1 << len(links)) :]

    def each_demand(self, links):
        return [self.failures(links, (demand.source, demand.target)) for demand in self.demands]

    def measure(self, links):
        if self.problem.measure == "connected":
            return self.failures(links, self.terminals + [HUB] * bool(self.ties))
        each = list(zip(*self.each_demand(links), strict=True))
        if self.problem.measure == "worst":
            return list(map(max, each))
        traffic = [exactly(demand.traffic) for demand in self.demands]
        return [sum(map(Fraction.__mul__, traffic, fails)) / sum(traffic) for fails in each]

    def paths(self, links, demands, key):
        graph = nx.MultiGraph()
        graph.add_nodes_from([*names(self.network), HUB])
        for link in links:
            graph.add_edge(link.source, link.target, delay=exactly(link.delay), hops=int(link.target != HUB))
        reached = (nx.single_source_dijkstra_path_length(graph, demand.source, weight=key) for demand in demands)
        return [each.get(demand.target, math.inf) for each, demand in zip(reached, demands, strict=True)]

    def throughput(self, links, demands):
        """The tightest cut. That is exact for demands among four sites, or to one (Papernov 1976)."""
        sites, least = [*names(self.network), *[HUB] * bool(self.ties)], math.inf
        for side in (set(side) for size in range(1, len(sites)) for side in combinations(sites[1:], size)):
            if traffic := sum(exactly(d.traffic) for d in demands if (d.source in side) != (d.target in side)):
                least = min(
                    least,
                    sum(exactly(e.bandwidth) for e in links if (e.source in side) != (e.target in side)) / traffic,
                )
        return least

    def working(self, links):
        """Without those that never work, by themselves or through a hazard that spares the terminals."""
        never = (struck_by([part]) for part in hazards_of(self.network) if part.unreliability == 1)
        for sites, ids in never:
            if sites.isdisjoint(self.terminals):
                links = [e for e in links if e.id not in ids and sites.isdisjoint((e.source, e.target))]
        return [link for link in links if link.reliability]

    def broken_limits(self, links, parts):
        """The keys of those that these links break while these parts are down."""
        problem, (sites, ids) = self.problem, struck_by([part for part in parts if not isinstance(part, Link)])
        left = [
            e
            for e in (*self.working(links), *self.ties)
            if e not in parts and e.id not in ids and sites.isdisjoint((e.source, e.target))
        ]
        up = [site for site in self.terminals + [HUB] * bool(self.ties) if site not in sites]
        demands = [demand for demand in self.demands if sites.isdisjoint((demand.source, demand.target))]
        if len(up) > 1 and not connected(left, up):
            yield "survive"
        elif problem.max_hops and max(self.paths(left, demands, "hops"), default=0) > problem.max_hops:
            yield "max_hops"
        if problem.uses_delay and (len(up) < 2 or connected(left, up)):
            limits = (problem.max_delay if demand.max_delay is None else demand.max_delay for demand in demands)
            if any(
                most is not None and delay > exactly(most)
                for delay, most in zip(self.paths(left, demands, "delay"), limits, strict=True)
            ):
                yield "max_delay"
        if problem.min_bandwidth and len(up) == 2 and min_cut(left, *up) < exactly(problem.min_bandwidth):
            yield "min_bandwidth"
        if problem.min_throughput and self.throughput(left, demands) < problem.min_throughput * (1 - 1e-12):
            yield "min_throughput"

    def outages(self, links, most):
        parts = [part for part in (*links, *hazards_of(self.network)) if part.unreliability]
        return (outage for size in range(most + 1) for outage in combinations(parts, size))

    def all_designs(self):
        """The figures of every design that connects the terminals and meets the limits on service."""
        links, problem, designs = self.network.links, self.problem, {}
        floors = [
            (self.failures(links, (demand.source, demand.target)), demand.min_reliability)
            for demand in self.demands
            if demand.min_reliability
        ]
        limits_service = problem.limits_service or bool(floors)
        for mask, fails in enumerate(self.measure(links)):
            chosen, terminals = subset(links, mask), self.terminals
            working = [link for link in (*chosen, *self.ties) if link.reliability]
            if (
                fails == 1
                or not is_design(self.network, chosen)
                or not connected(working, terminals + [HUB] * bool(self.ties))
            ):
                continue
            if (
                not limits_service
                and len(terminals) == 2
                and min_cut(chosen, *terminals) < exactly(problem.min_bandwidth or 0)
            ):
                continue
            if any(float(1 - table[mask]) < floor or (floor == 1 and table[mask]) for table, floor in floors):
                continue
            outages = self.outages(chosen, problem.survive) if limits_service else ()
            if not any(any(self.broken_limits(chosen, outage)) for outage in outages):
                bandwidth = min_cut(chosen, *terminals) if len(terminals) == 2 and not self.ties else Fraction(0)
                designs[frozenset(link.id for link in chosen)] = Figures(
                    cost_of(self.network, chosen), fails, bandwidth
                )
        return designs


def random_demands(rng, network):
    """A network with weights and delays, and hubs, demands or terminals in it, with a measure."""
    nodes = [replace(node, weight=rng.choice((None, 1, 3, 40, 0.5))) for node in network.nodes]
    links = [replace(link, delay=rng.choice((0.1, 0.2, 0.7, 3))) for link in network.links]
    sites = rng.sample(names(network), len(nodes))
    asked = {"terminals": sites[: rng.randint(2, 4)]}
    if (kind := rng.randrange(3)) == 0:
        hubs = sites[: rng.randint(1, min(2, len(sites) - 1))]
        asked = {"hubs": hubs, "terminals": rng.choice(((), sites[len(hubs) :][:2]))}
    elif kind == 1:
        asked = {
            "demands": [
                Demand(*rng.sample(sites[:4], 2), rng.choice((1, 2, 0.3, 25))) for _ in range(rng.randint(1, 4))
            ]
        }
    problem = Problem(
        measure=rng.choice(("connected", "traffic", "traffic", "worst")),
        terminal_failures=rng.choice(("count", "excuse")),
        **asked,
    )
    return Case(Network(links, nodes, risks=network.risks), problem)


def with_service_limits(rng, case):
    """Limits that sit exactly on the figures of some set of links."""
    links = [link for link in case.network.fullest if rng.random() < 0.8]
    problem, demands, left = case.problem, case.demands, [*links, *case.ties]
    figures = {
        "max_delay": float(max(case.paths(left, demands, "delay"))),
        "max_hops": max(case.paths(left, demands, "hops")),
        "min_throughput": float(case.throughput(left, demands)) * rng.choice((1, 0.5)),
    }
    limits = {key: value for key, value in figures.items() if 0 < value < 1e6 and rng.random() < 0.35}
    if problem.demands and rng.random() < 0.6:
        own = {"min_reliability": float(1 - case.each_demand(links)[0][-1]), "max_delay": rng.choice((None, None, 0.9))}
        limits["demands"] = [replace(demands[0], **own), *demands[1:]]
    return case._replace(problem=replace(problem, survive=rng.choice((0, 0, 0, 1, 1, 2)), **limits))


def with_site_floors(rng, case):
    """Floors that sit exactly on the figures of some set of links, for some of the sites that need a hub."""
    links = [link for link in case.network.fullest if rng.random() < 0.8]
    floors = {
        demand.source: float(1 - table[-1]) for demand, table in zip(case.demands, case.each_demand(links), strict=True)
    }
    nodes = [replace(node, min_reliability=rng.choice((None, floors.get(node.name)))) for node in case.network.nodes]
    return case._replace(network=Network(case.network.links, nodes, risks=case.network.risks))
