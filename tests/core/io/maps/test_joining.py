import json
import math
import random
import re
from itertools import combinations, pairwise
from pathlib import Path

import networkx as nx
import pytest
import shapely

from core import evaluate, load
from tests.core.io.helpers import column, noted
from tests.core.io.maps.drawing import HOURS_A_KM, at, ends, geojson, line, multi, named, site

SAMPLES = Path(__file__).parent / "samples"
READINGS = json.loads((SAMPLES / "readings.json").read_text())
SQUARE = [(0, 0), (10, 0), (10, 10), (0, 10), (0, 0)]


def shape(scenario):
    return len(scenario.network.nodes), len(scenario.network.links)


@pytest.mark.parametrize("name", READINGS)
def test_a_sample_reads_as_it_was_drawn(name, monkeypatch):
    monkeypatch.chdir(SAMPLES)
    reading = READINGS[name]
    scenario = load(name.partition("#")[0], reading.get("keys", {}))
    design = evaluate(scenario)
    found = dict(zip(("nodes", "links"), shape(scenario), strict=True), cost=design.cost, hours=design.downtime / 3600)
    for key in found.keys() & reading.keys():
        assert found[key] == pytest.approx(reading[key], rel=0.02), key


@pytest.mark.parametrize(("gap", "expected"), [(0.099, (4, 3)), (0.101, (4, 2))])
def test_an_end_near_a_line_splits_it(drawn, gap, expected):
    assert shape(drawn(line((0, 0), (10, 0)), line((4, gap), (4, 5)))) == expected


def test_lines_that_only_cross_stay_apart_and_that_is_said(drawn):
    scenario = drawn(line((0, 0), (10, 0)), line((4, -5), (4, 5)))
    assert shape(scenario) == (4, 2) and "2 parts" in scenario.assumptions[0] and not scenario.network.risks


def test_a_site_on_a_crossing_joins_both_lines(drawn):
    assert shape(drawn(line((0, 0), (10, 0)), line((4, -5), (4, 5)), site("X", 4.02, 0.03))) == (5, 4)


def test_pieces_share_the_figures_of_their_line(drawn):
    cable = line((0, 0), (10, 0), id="C7", cost=50, reliability=0.9, length=12, bandwidth=40, delay=2, owner="Acme")
    scenario = drawn(site("A", 0, 0), site("B", 2, 0.05), site("C", 10, 0), cable)
    assert column(scenario, "id") == ["C7a", "C7b"] and ends(scenario) == [("A", "B"), ("B", "C")]
    expected = {"cost": [10, 40], "reliability": [0.9**0.2, 0.9**0.8], "length": [2.4, 9.6], "delay": [0.4, 1.6]}
    for name, values in (expected | {"bandwidth": [40, 40]}).items():
        assert column(scenario, name) == pytest.approx(values)
    assert scenario.details["C7b"] == {"owner": "Acme"}


def test_the_sites_are_the_terminals_and_junctions_take_no_defaults(drawn):
    sites = site("A", 0, 0), site("B", 10, 0)
    scenario = drawn(*sites, line((0, 0), (10, 0)), line((4, 0), (4, 5)), site_reliability=0.99, site_cost=3)
    assert scenario.problem.terminals == ("A", "B")
    found = {node.name: node.reliability for node in scenario.network.nodes}
    assert found == {"A": 0.99, "B": 0.99, "4.0 km E of A": None, "6.4 km NE of A": None}


def test_without_sites_a_junction_is_named_by_its_line(drawn):
    scenario = drawn(line((0, 0), (10, 0), name="Alder - Birch"), line((4, 0), (4, 5), name="Untitled Path"))
    names = {node.name for node in scenario.network.nodes}
    assert names == {"Alder-Birch km 0", "Alder-Birch km 4", "Alder-Birch km 10", "0.045N 0.036E"}
    assert not scenario.problem.terminals


@pytest.mark.parametrize("slip", [0, 0.02])
def test_a_shuffled_multi_line_is_one_link(drawn, slip):
    parts = [(6, 1), (4, 0)], [(0, 0), (2, 1)], [(6 + slip, 1), (9, 0)], [(4 + slip, 0), (2 + slip, 1)]
    scenario = drawn(multi(*parts))
    assert shape(scenario) == (2, 1) and column(scenario, "length") == pytest.approx([3 * 5**0.5 + 10**0.5], rel=0.01)


@pytest.mark.parametrize(
    ("others", "expected"),
    [([], (2, 2)), ([line((10, 5), (15, 5))], (3, 3)), ([site("A", 10, 5), site("B", 0, 5)], (2, 2))],
)
def test_a_closed_ring_keeps_its_whole_length(drawn, others, expected):
    scenario = drawn(line(*SQUARE), *others)
    assert shape(scenario) == expected and sum(column(scenario, "length")) == pytest.approx(
        45 if expected[0] == 3 else 40
    )


def test_a_line_that_ends_on_itself_closes_a_loop(drawn):
    graph = drawn(line((-5, 0), *SQUARE[1:4], (0, 0.05))).network.to_networkx()
    assert graph.number_of_edges() == graph.number_of_nodes() == 3


@pytest.mark.parametrize("slip", [0, 0.003])
def test_a_cable_in_short_features_neither_shrinks_nor_gains_rings(drawn, slip):
    steps = [line((0.03 * i + slip, 0), (0.03 * (i + 1), 0)) for i in range(40)]
    scenario = drawn(site("A", 0, 0.01), site("B", 0.6, 0.02), site("C", 1.2, 0), *steps)
    graph = scenario.network.to_networkx()
    assert nx.is_tree(graph) and len(graph) == 41 and not scenario.network.risks
    assert sum(column(scenario, "length")) == pytest.approx(1.2, rel=0.11)


def test_an_overshoot_leaves_no_dead_end(drawn):
    assert shape(drawn(line((0, 0), (10.07, 0)), line((10, 0.09), (10, 5)))) == (3, 2)


def test_two_sites_side_by_side_stay_two_and_a_point_drawn_twice_is_one(drawn):
    scenario = drawn(site("A", 0, 0), site("A", 0, 0.01), site("B", -0.05, 0), site("C", 5, 0), line((0, 0), (5, 0)))
    assert ends(scenario) == [("A", "B"), ("B", "C")] and min(column(scenario, "cost")) == pytest.approx(0.05)


def test_the_advised_distance_closes_the_gaps(drawn):
    features = line((0, 0), (10, 0)), line((4, 0.35), (4, 5)), line((11.234, 0), (20, 0))
    note = next(note for note in drawn(*features).assumptions if "3 parts" in note)
    assert "350 m at 0.003N 0.036E, 1.2 km at" in note
    joined = drawn(*features, join_within=re.search(r"--join-within (\S+)", note)[1])
    assert nx.is_connected(joined.network.to_networkx()) and not any("parts" in note for note in joined.notes)


def test_a_ring_that_nearly_closes_is_pointed_out_and_a_short_spur_is_not(drawn):
    scenario = drawn(line(*SQUARE[:4], (0, 0.15)), line((5, 0), (5, -0.4)))
    assert noted(scenario, "1 line ends just short of another, unjoined: 150 m")


@pytest.mark.parametrize("seed", range(25))
def test_random_maps_keep_their_length_and_have_the_parts_that_the_rules_give(drawn, seed):
    rng = random.Random(seed)

    def anywhere():
        return rng.uniform(0, 1.6), rng.uniform(0, 1.6)

    routes = [[anywhere() for _ in range(rng.randint(2, 3))] for _ in range(6)]
    routes = [route for route in routes if math.dist(route[0], route[-1]) > 0.11]
    towns = [anywhere() for _ in range(4)]
    things = [shapely.LineString(route) for route in routes] + [shapely.Point(town) for town in towns]
    tips = [shapely.MultiPoint([route[0], route[-1]]) for route in routes] + things[len(routes) :]
    touching = nx.empty_graph(len(things))
    for a, b in combinations(range(len(things)), 2):
        if a < len(routes) and min(tips[a].distance(things[b]), tips[b].distance(things[a])) <= 0.1:
            touching.add_edge(a, b)
    scenario = drawn(*(line(*route) for route in routes), *(site(f"T{i}", *town) for i, town in enumerate(towns)))
    assert nx.number_connected_components(scenario.network.to_networkx()) == nx.number_connected_components(touching)
    drawn_km = sum(math.dist(a, b) for route in routes for a, b in pairwise(route))
    kept_km = sum(shapely.LineString(link.route).length for link in scenario.network.links) / at(1, 0)[0]
    assert kept_km == pytest.approx(drawn_km, rel=0.001)


def test_lines_join_across_the_antimeridian(files):
    routes = [[179.9, -17], [-179.9, -17]], [[-180, -17.0005], [-180, -17.2]]
    scenario = files.load("a.geojson", geojson(({}, {"type": "LineString", "coordinates": each}) for each in routes))
    assert column(scenario, "length") == pytest.approx([10.63, 10.63, 22.18], abs=0.01)


def test_sites_may_come_from_a_table(files, drawn):
    rows = "".join(f"{name},{x},{y}\n" for name, (x, y) in (("A", at(0, 0)), ("B", at(3, 0)), ("C", at(9, 0))))
    for header in ("name,lon,lat\n", "name,X,Y\n"):
        scenario = drawn(line((0, 0), (9, 0)), nodes_file=files.write("sites.csv", header + rows))
        assert ends(scenario) == [("A", "B"), ("B", "C")]


def test_planned_lines_in_another_file_join_the_built_ones(files, drawn):
    offers = files.write("offers.geojson", geojson([line((4, 0), (4, 5)), site("New", 4, 5)]))
    scenario = drawn(site("A", 0, 0), site("B", 10, 0), line((0, 0), (10, 0)), existing=True, offers=offers)
    assert column(scenario, "existing") == [True, True, False] and scenario.problem.terminals == ("A", "B", "New")


def test_a_line_out_of_use_makes_no_junction(drawn):
    assert shape(drawn(line((0, 0), (10, 0)), line((4, 0), (4, 5), status="decommissioned"))) == (2, 1)


def test_a_split_line_cannot_be_one_of_a_choice(files):
    features = [line((0, 0), (10, 0), choice="x"), line((0, 0), (5, 3), (10, 0), choice="x"), site("A", 5, 0)]
    assert "cannot be one option" in files.faults("a.geojson", geojson(features), columns="choice=choice")


def test_only_the_same_route_is_a_link_s_other_direction(drawn):
    there, back, other = [(0, 0), (5, 2), (9, 0)], [(9, 0), (5, 2.05), (0, 0)], [(9, 0), (5, -2), (0, 0)]
    for keys in ({}, {"directions": "merge"}):
        assert shape(drawn(named("A", "B", *there), named("B", "A", *back), **keys)) == (2, 1)
        assert shape(drawn(named("A", "B", *there), named("B", "A", *other), **keys)) == (2, 2)
        assert shape(drawn(line(*there), line(*other), **keys)) == (2, 2)


@pytest.mark.parametrize("seed", range(8))
def test_named_lines_place_their_sites_whichever_way_they_were_drawn(drawn, seed):
    rng = random.Random(seed)
    towns = {name: (rng.uniform(0, 300), rng.uniform(0, 300)) for name in "ABCDEF"}
    pairs = ["AB", "BA", "BC", "CD", "DB", "DE", "EF"]
    rng.shuffle(pairs)
    scenario = drawn(*(named(a, b, *rng.sample([towns[a], towns[b]], 2)) for a, b in pairs))
    places = {node.name: [node.x, node.y] for node in scenario.network.nodes}
    assert places == {name: at(*point) for name, point in towns.items()}


@pytest.mark.parametrize("name", ["Undefined", "-", "n/a", "<Null>", "", "Springfield"])
def test_one_name_in_two_places_closes_no_ring(drawn, name):
    trunk = named("A", "B", (0, 0), (50, 0))
    scenario = drawn(trunk, named("A", name, (0, 0), (0, 40)), named(name, "B", (50, 40), (50, 0)))
    assert shape(scenario) == (4, 3) and not scenario.problem.terminals
    assert evaluate(scenario).downtime / 3600 == pytest.approx(130 * HOURS_A_KM, rel=0.001)


def test_of_two_points_with_one_name_a_line_means_the_one_that_it_ends_at(drawn):
    scenario = drawn(site("A", 0, 0), site("B", 30, 0), site("B", 0, 60), named("A", "B", (0, 60), (0, 0)))
    assert ends(scenario) == [("A", "B (2)")]


def test_a_named_line_passes_sites_by_unless_its_names_are_set_aside(drawn):
    features = site("A", 0, 0), site("B", 5, 1), site("C", 9, 0), named("A", "C", (0, 0), (5, 1), (9, 0))
    assert ends(drawn(*features)) == [("A", "C")]
    assert ends(drawn(*features, columns="from=,to=")) == [("A", "B"), ("B", "C")]


@pytest.mark.parametrize("fields", [{"Shape_Leng": 0.5}, {"SHAPE__Length": 1}, {"length": 0.5}, {"length": 55660}])
def test_a_length_in_a_projection_is_no_length(files, fields):
    feature = fields, {"type": "LineString", "coordinates": [[10, 60], [10.5, 60]]}
    assert column(files.load("a.geojson", geojson([feature])), "length") == [27.8]


def test_an_end_far_from_the_point_of_its_name_is_another_place(drawn):
    sites = site("A", 0, 0), site("B", 50, 0)
    scenario = drawn(*sites, named("A", "B", (0, 0), (50, 0)), named("A", "B", (0, 0), (0, 40)))
    assert ends(scenario) == [("40 km N of A", "A"), ("A", "B")] and noted(scenario, "64 km from B")


def test_a_map_of_offers_adds_no_terminal_to_another_network(files):
    offers = files.write("offers.geojson", geojson([line((0, 0), (0, 5))]))
    text = '[network]\nnodes = [{name = "A", lat = 0, lon = 0}, "B"]\nlinks = [{from = "A", to = "B"}]'
    assert files.load("a.toml", text, offers=offers).problem.terminals == ("A", "B")


@pytest.mark.parametrize(("heading", "rent"), [("monthly_cost", 100), ("yearly_cost", 1200), ("Annual rent", 1200)])
def test_pieces_share_the_rent_of_their_line(drawn, heading, rent):
    cable = line((0, 0), (10, 0), **{heading: rent})
    scenario = drawn(site("A", 0, 0), site("B", 2, 0), site("C", 10, 0), cable, years=5)
    assert column(scenario, "monthly_cost") == pytest.approx([20, 80])
