"""A link that never works counts for no limit on service."""

from pathlib import Path

import pytest

from core import Demand, Link, Network, Node, Problem, Risk, Settings, evaluate, load, solve

WAYS = ("own", "risk", "site")
LIMITS = [
    {"survive": 1},
    {"max_delay": 2},
    {"max_hops": 2},
    {"min_throughput": 1},
    {"survive": 1, "min_bandwidth": 1, "demands": ()},
]


def three_routes(way):
    """From A to B: a slow and narrow route, a cheap one that never works, and a dear one."""
    slow = [Link(u, v, 0, 0.9, 5, existing=True, delay=5) for u, v in ("AP", "PQ", "QB")]
    dead = [Link("A", "X", 1, 0 if way == "own" else 0.9, 20, delay=1), Link("X", "B", 1, 0.9, 20, delay=1)]
    nodes = [Node("X", reliability=0 if way == "site" else None), *map(Node, "ABPQ")]
    risks = [Risk("flood", 0 if way == "risk" else 0.9, ["4"])]
    return Network([*slow, *dead, Link("A", "B", 50, 0.9, 20, delay=1)], nodes, risks=risks)


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("limits", LIMITS, ids=str)
@pytest.mark.parametrize("method", ["exact", "search"])
def test_the_dear_route_is_built(way, limits, method):
    problem = Problem(**{"objective": "min-cost", "terminals": ["A", "B"], "demands": [Demand("A", "B", 10)], **limits})
    assert solve(three_routes(way), problem, Settings(method=method, max_evaluations=2000)).design.cost == 50


@pytest.mark.parametrize("way", WAYS)
def test_its_figures_leave_it_out(way):
    problem = Problem(demands=[Demand("A", "B", 10)], max_delay=99, max_hops=9, min_throughput=0.1)
    design = evaluate(three_routes(way), ["4", "5"], problem=problem)
    assert (design.delay, design.hops, design.throughput) == (15, 3, 0.5)


def test_a_ring_is_not_closed_by_it():
    design = solve(load(Path(__file__).parents[2] / "edges" / "dead-link-survives.toml")).design
    assert ([link.id for link in design.links], design.cost) == (["1", "2", "3"], 7)


def test_a_hub_that_is_never_up_does_not_make_the_limits_on_service_impossible():
    network = Network([Link("A", "H", 1, 0.9)], [Node("A"), Node("H"), Node("dead", reliability=0)])
    assert solve(network, Problem(hubs=["H", "dead"], max_hops=1)).design.link_ids == ("1",)
