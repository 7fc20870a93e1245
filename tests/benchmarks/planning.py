"""The planner's questions on several random backbones of each size, at the default time limit.

python -m tests.benchmarks.planning [--quick] [QUESTION ...]
"""

import math
import random
import sys
from dataclasses import replace
from itertools import combinations

import networkx as nx

from core import Demand, Link, Network, Node, Problem, downtimes, evaluate, solve
from tests.benchmarks.markdown import heading, row
from tests.core.engines.ducts import with_ducts

SEEDS = (1, 2, 3)
DOWN_A_KM = 3.7e-6


def backbone(count, seed, rings=0.3):
    """Sites in a square of 1,000 km, with links on offer to their five nearest.

    Built are a shortest tree and this share as many of the other links.
    """
    rng = random.Random(seed)
    sites = [(rng.uniform(0, 1000), rng.uniform(0, 1000)) for _ in range(count)]
    km = {(u, v): round(math.dist(sites[u], sites[v])) + 1 for u, v in combinations(range(count), 2)}
    near = {pair for site in range(count) for pair in sorted((p for p in km if site in p), key=km.get)[:5]}
    graph = nx.Graph((u, v, {"weight": length}) for (u, v), length in km.items())
    built = {tuple(sorted(pair)) for pair in nx.minimum_spanning_tree(graph).edges}
    built |= set(rng.sample(sorted(near - built), round(rings * count)))
    links = (
        Link(*pair, km[pair], round(1 - DOWN_A_KM * km[pair], 7), existing=pair in built, length=km[pair])
        for pair in sorted(near | built)
    )
    return Network(links, (Node(site, weight=rng.randint(1, 30)) for site in range(count)))


def unbuilt(network):
    return Network((replace(link, existing=False) for link in network.links), network.nodes, risks=network.risks)


def built_cost(network):
    return sum(link.cost for link in network.links if link.existing)


def demands_of(network, count, seed):
    weights, rng = {node.name: node.weight for node in network.nodes}, random.Random(seed)
    pairs = list(combinations(weights, 2))
    return [Demand(u, v, weights[u] * weights[v]) for u, v in rng.sample(pairs, min(count, len(pairs)))]


def with_sizes(network, demands, fill=1.0):
    """Links are as wide as lets the traffic just fit today, divided by `fill`. Four times that costs 1.8 times."""
    today = Network((replace(link, bandwidth=1) for link in network.links if link.existing), network.nodes)
    width = math.ceil(1 / evaluate(today, problem=Problem(demands=demands, min_throughput=1)).throughput / fill)
    small = [replace(link, bandwidth=width, choice=link.id, id="") for link in network.links]
    large = [replace(link, bandwidth=4 * width, cost=round(1.8 * link.cost), existing=False) for link in small]
    return Network([*small, *large], network.nodes)


TO_HUBS = Problem(hubs=["0", "1"], terminal_failures="excuse")


def sla(count, seed):
    """Sites get 26 minutes or 3.5 hours a year, or else twice what all links would give them."""
    network, rng = with_ducts(backbone(count, seed), seed), random.Random(seed)
    best = {each.source: each.unreliability for each in downtimes(with_sound_links(network), problem=TO_HUBS)}
    floors = {site: 1 - max(rng.choice((5e-5, 4e-4, 4e-4)), 2 * least) for site, least in best.items()}
    nodes = (replace(node, min_reliability=floors.get(node.name)) for node in network.nodes)
    return Network(network.links, nodes, risks=network.risks), replace(TO_HUBS, objective="min-cost")


def with_sound_links(network):
    """Its links never fail, which keeps it quick to evaluate with all of them built."""
    return Network((replace(link, reliability=1) for link in network.links), network.nodes, risks=network.risks)


def worst(count, seed):
    network = with_ducts(backbone(count, seed), seed)
    return network, replace(TO_HUBS, measure="worst", max_cost=built_cost(network) // 10)


def capacity(count, seed):
    network = backbone(count, seed)
    demands = demands_of(network, 600, seed)
    return with_sizes(network, demands), Problem(demands=demands, min_throughput=3, survive=1)


def delay(count, seed):
    """The limit is 10% above the least that all links can keep after a cut."""
    network = unbuilt(backbone(count, seed))
    graph = nx.Graph((link.source, link.target, {"weight": link.latency}) for link in network.links)
    least = max(nx.diameter(nx.restricted_view(graph, [], [pair]), weight="weight") for pair in graph.edges)
    return network, Problem(survive=1, max_delay=1.1 * least)


def carried(count, seed):
    network = backbone(count, seed, rings=0.6)
    demands = demands_of(network, 600, seed)
    return with_sizes(network, demands, 0.8), Problem(
        demands=demands, measure="carried", max_cost=built_cost(network) // 8
    )


def steiner(count, seed):
    return unbuilt(backbone(count, seed)), Problem("min-cost", terminals=range(count // 10))


def new_with_sites(count, seed):
    network = backbone(count, seed)
    nodes = (replace(node, reliability=0.9999) for node in network.nodes)
    return unbuilt(Network(network.links, nodes)), Problem(max_cost=built_cost(network), terminal_failures="excuse")


def new_by_traffic(count, seed):
    network = backbone(count, seed)
    return unbuilt(network), Problem(max_cost=built_cost(network), measure="traffic")


QUESTIONS = {
    "sla": ("The cheapest that meets each site's SLA", sla, (50, 150)),
    "worst": ("The best for the worst site", worst, (50, 150)),
    "capacity": ("The cheapest capacity that survives a cut", capacity, (25, 50)),
    "delay": ("The cheapest new network that keeps a delay after a cut", delay, (25, 50)),
    "carried": ("The least lost traffic", carried, (15, 30)),
    "steiner": ("The cheapest connection of a tenth of the sites", steiner, (300,)),
    "sites": ("The best new network with failing sites", new_with_sites, (30,)),
    "traffic": ("The best new network by traffic", new_by_traffic, (30,)),
}


def outcome(result):
    if result.status in ("optimal", "infeasible"):
        return f"{'proven' if result.design else 'proven infeasible'} in {result.seconds:.1f} s"
    return "no design" if result.gap is None else f"{result.gap:.1%}"


if __name__ == "__main__":
    heading("Question", "Sites", *(f"Gap, network {seed}" for seed in SEEDS))
    for name in [word for word in sys.argv[1:] if word != "--quick"] or QUESTIONS:
        title, make, sizes = QUESTIONS[name]
        for count in sizes[:1] if "--quick" in sys.argv else sizes:
            row(title, count, *(outcome(solve(*make(count, seed))) for seed in SEEDS))
