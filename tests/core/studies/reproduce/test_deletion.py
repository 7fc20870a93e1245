import math
from itertools import combinations, product

import networkx as nx
import pytest

from core import load
from core.studies.reproduce.deletion import best_without
from core.studies.reproduce.questions import QUESTIONS


def graph_of(links, sites):
    graph = nx.Graph()
    graph.add_nodes_from(sites)
    graph.add_edges_from((link.source, link.target, {"capacity": link.bandwidth}) for link in links)
    return graph


def brute_value(links, sites, figure, terminals):
    cost = sum(link.cost for link in links)
    if figure == "bandwidth / cost":
        return nx.maximum_flow_value(graph_of(links, sites), *terminals) / cost
    reliability = 0.0
    for states in product((True, False), repeat=len(links)):
        working = graph_of([link for link, up in zip(links, states, strict=True) if up], sites)
        if nx.has_path(working, *terminals) if terminals else nx.is_connected(working):
            chances = (link.reliability if up else 1 - link.reliability for link, up in zip(links, states, strict=True))
            reliability += math.prod(chances)
    return reliability / cost if figure == "reliability / cost" else reliability


@pytest.mark.parametrize("deleted", [1, 3, 4])
@pytest.mark.parametrize("name", ["rc", "cr2", "crb", "cbr"])
def test_pruning_finds_the_best_of_all_subsets(name, deleted):
    network, question = load("cn5-8").network, QUESTIONS[name]
    sites, terminals = [node.name for node in network.nodes], question.terminals(network)
    figure = "reliability" if name == "cr2" else question.figure
    subsets = combinations(network.links, 8 - deleted)
    best = max(brute_value(links, sites, figure, terminals) for links in subsets)
    design = best_without(network, question, deleted)
    assert len(design.links) == 8 - deleted
    assert brute_value(design.links, sites, figure, terminals) == pytest.approx(best, rel=1e-12)


@pytest.mark.parametrize(("name", "deleted"), [("rc", 3), ("rc2", 4), ("crb", 5), ("cbr", 5), ("rc", 6)])
def test_no_benchmark_where_too_few_links_are_left(name, deleted):
    assert best_without(load("cn4-5").network, QUESTIONS[name], deleted) is None


def test_the_seed_breaks_ties_and_repeats():
    network = load("k6-m1").network  # All its links are equally reliable.
    designs = [best_without(network, QUESTIONS["rc"], 2, seed) for seed in (0, 1, 2, 3, 0)]
    assert designs[0] == designs[-1]
    assert len({design.link_ids for design in designs}) > 1
    assert [design.reliability for design in designs] == pytest.approx([designs[0].reliability] * 5, rel=1e-12)
