import math
import random
from itertools import combinations
from statistics import correlation

import pytest

from core import Link, Network, Node
from core.io.build.geography import great_circle_km
from core.io.layout import places


def network(pairs, nodes=(), geographic=False):
    return Network([Link(a, b, 1, 0.9) for a, b in pairs], nodes, geographic)


def test_a_map_is_to_scale_and_in_one_piece_across_the_date_line():
    points = {"A": (178.0, 60.0), "B": (-178.0, 60.0), "C": (178.0, 61.0)}
    at = places(network(["AB", "AC"], [Node(name, *point) for name, point in points.items()], True))
    ratio = great_circle_km(points["A"], points["B"]) / great_circle_km(points["A"], points["C"])
    assert math.dist(at["A"], at["B"]) / math.dist(at["A"], at["C"]) == pytest.approx(ratio, rel=0.03)
    assert at["B"][0] > at["A"][0] and at["C"][1] > at["A"][1]


def test_a_site_without_coordinates_goes_near_its_neighbour():
    at = places(network(["AB", "BX", "YZ"], [Node("A", 0, 0), Node("B", 100, 0), Node("alone")]))
    assert 0 < math.dist(at["X"], at["B"]) <= 10.001
    assert len(set(at.values())) == 6


@pytest.mark.parametrize("size", [12, 600])
def test_a_ring_is_drawn_round(size):
    at = places(network((i, (i + 1) % size) for i in range(size)))
    radii = [math.hypot(*point) for point in at.values()]
    assert min(radii) > 0.8 * max(radii)


@pytest.mark.parametrize(
    "pairs", [["AB"], list(combinations("ABCDE", 2)), ["AB", "CD", "EF"], [(0, i) for i in range(1, 500)]]
)
def test_every_site_gets_a_place_of_its_own(pairs):
    at = places(graph := network(pairs))
    assert len(set(at.values())) == len(graph.nodes)
    assert all(math.isfinite(x + y) for x, y in at.values())


def test_a_complete_graph_is_drawn_by_its_costs():
    rng = random.Random(0)
    points = [(rng.random(), rng.random()) for _ in range(50)]
    links = [Link(a, b, math.dist(points[a], points[b]), 0.9) for a, b in combinations(range(50), 2)]
    at = places(Network(links))
    drawn = [math.dist(at[link.source], at[link.target]) for link in links]
    assert correlation(drawn, [link.cost for link in links]) > 0.6
