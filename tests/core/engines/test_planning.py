"""Whole solves of the planner's questions: sites' floors, sizes, few terminals, and stopping at a proven objective."""

import math
import random
from dataclasses import replace
from itertools import combinations

import networkx as nx
import pytest

from core import Demand, Link, Network, Node, Problem, Settings, Status, solve
from core.criteria import service
from core.engines import methods
from core.engines.construct.engine import Construction
from core.engines.cuts import engine as cuts
from core.engines.cuts.engine import BranchAndCut
from core.engines.steiner.engine import SteinerProgram
from core.evaluators import throughput
from core.runtime import scheduler
from tests.core.criteria.test_separation import floors_case, sizes_case
from tests.core.engines.test_against_enumeration import check_is_best
from tests.core.engines.test_services import as_checked, service_case
from tests.support import complete

PATIENT = Settings(threads=1, time_limit=600)


@pytest.fixture
def as_if_large(monkeypatch):
    """What only large networks use is on, and the cut engine has to do without the branch and bound."""
    monkeypatch.setattr(service, "_FEW_LINKS", 0)
    monkeypatch.setattr(throughput, "_FEW_LINKS", 0)
    monkeypatch.setattr(cuts, "PARAMETERS", replace(cuts.PARAMETERS, work_before_start=0, fewest_links=1))
    monkeypatch.setitem(methods.METHODS, "auto", [[Construction], [methods.CoverSearch, BranchAndCut]])


@pytest.mark.parametrize("make", [floors_case, sizes_case])
def test_the_best_is_proven(make):
    for case, designs in map(make, range(40)):
        check_is_best(solve(*case, PATIENT), as_checked(case), designs)


@pytest.mark.parametrize("make", [floors_case, sizes_case, service_case])
def test_the_best_is_proven_by_the_means_for_large_networks(make, as_if_large):
    for case, designs in map(make, range(40 if make is sizes_case else 80)):
        if "bandwidth" not in case.problem.goal.axes and len({design.cost for design in designs.values()}) > 1:
            check_is_best(solve(*case, PATIENT), as_checked(case), designs)


def test_without_hubs_a_sites_floor_is_not_used():
    network = Network([Link("A", "B", 1, 0.9), Link("A", "B", 1, 0.9)], [Node("A", min_reliability=0.95), Node("B")])
    assert solve(network, Problem("min-cost")).design.cost == 1
    assert solve(network, Problem("min-cost", hubs=["B"])).design.cost == 2


def test_if_the_widest_options_fit_there_is_a_design_at_once():
    links = [Link(site, (site + 1) % 30, 9, 0.99, size, choice=site) for site in range(30) for size in (1, 100)]
    problem = Problem(demands=[Demand(0, 15, 100)], min_throughput=1, survive=1)
    assert solve(Network(links), problem, Settings(max_evaluations=5)).design.cost == 270


def hanging_from_one_site():
    """Far too wide to evaluate, and site X is reached only through site 1."""
    dense = complete(30, 0.99, 0)
    nodes = [replace(node, reliability=0.999) for node in dense.nodes]
    return Network([*dense.links, Link("X", nodes[1].name, 1, 1)], [*nodes, Node("X")]), nodes[0].name, nodes[1].name


def test_a_floor_for_the_worst_site_that_is_out_of_reach_is_proven_so():
    network, hub, weak = hanging_from_one_site()
    problem = Problem(hubs=[hub], measure="worst", min_reliability=0.9985, terminal_failures="excuse")
    result = solve(network, problem, PATIENT)
    assert result.status is Status.INFEASIBLE
    assert result.reason.startswith("even if all links are built, 'X' to a hub has a reliability of at most 0.998")
    assert "below its floor of 0.9985; its likeliest outage is that of site" in result.reason


def test_the_site_that_no_money_helps_is_named():
    links = [Link("H", "A", 1, 0.9999), Link("H", "A", 5, 0.9999), Link("A", "B", 1, 0.9)]
    result = solve(Network(links), Problem(hubs=["H"], measure="worst", max_cost=2))
    assert any("'B' to a hub" in note and "that of link '3'" in note for note in result.notes)
    assert not solve(Network([*links, Link("A", "B", 5, 0.9)]), Problem(hubs=["H"], measure="worst", max_cost=2)).notes


def steiner_case(seed):
    rng = random.Random(seed)
    pairs = [(site, rng.randrange(site)) for site in range(1, 12)] + [rng.sample(range(12), 2) for _ in range(12)]
    links = [Link(u, v, rng.choice((0, *range(1, 30))), 0.999, existing=rng.random() < 0.1) for u, v in pairs]
    nodes = [Node(site, cost=rng.randint(0, 20) if seed % 2 else None) for site in range(12)]
    return Network(links, nodes), [str(site) for site in rng.sample(range(12), rng.randint(3, 6))]


def cheapest_tree(network, terminals):
    """The least spanning tree over every set of further sites."""
    graph = nx.MultiGraph((link.source, link.target, {"weight": link.price}) for link in network.links)
    built = {end for link in network.links if link.existing for end in (link.source, link.target)}
    prices = {node.name: 0 if node.name in built else node.cost or 0 for node in network.nodes}
    others, least = sorted(set(graph) - set(terminals)), math.inf
    for further in (some for size in range(len(others) + 1) for some in combinations(others, size)):
        if nx.is_connected(part := graph.subgraph([*terminals, *further])):
            least = min(least, nx.minimum_spanning_tree(part).size("weight") + sum(map(prices.get, part)))
    return least


@pytest.mark.parametrize("engine", [SteinerProgram, BranchAndCut])
def test_the_cheapest_tree_between_a_few_terminals_is_proven(engine, as_if_large, monkeypatch):
    monkeypatch.setitem(methods.METHODS, "auto", [[engine]])
    for seed in range(16):
        network, terminals = steiner_case(seed)
        result = solve(network, Problem("min-cost", terminals), replace(PATIENT, max_evaluations=2000))
        assert (result.status, result.design.cost) == (Status.OPTIMAL, cheapest_tree(network, terminals))


def test_a_proven_objective_is_optimal_and_an_open_tie_is_said(monkeypatch):
    rng = random.Random(0)
    network = Network(Link(u, v, 1, rng.uniform(0.9, 0.99)) for u, v in combinations(range(14), 2))
    monkeypatch.setattr(scheduler, "_TIE_SHARE", 0)
    result = solve(network, Problem(survive=1), replace(PATIENT, time_limit=100))
    assert (result.status, result.design.cost, result.bound, result.gap) == (Status.OPTIMAL, 14, 14, 0)
    assert result.notes == ("no design is cheaper; it is not proven that none of the same cost is more reliable",)
    assert not solve(Network(network.links[:3]), Problem("min-cost")).notes
