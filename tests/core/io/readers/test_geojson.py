import json

import pytest

from tests.core.io.helpers import GEOJSON, OFDS, column, noted, rows


def lines(*routes):
    geometries = [{"type": "LineString", "coordinates": route} for route in routes]
    return json.dumps({"type": "FeatureCollection", "features": [{"geometry": each} for each in geometries]})


def test_a_line_joins_the_sites_that_it_names_or_ends_at(files):
    scenario = files.load("a.geojson", GEOJSON)
    assert [row[:3] for row in rows(scenario)] == [("A", "C", 5), ("A", "B", 7)]
    assert column(scenario, "length") == [222.4, 150] and scenario.details == {"1": {"source": "a survey"}}


def test_an_end_near_a_site_is_an_assumption_and_one_far_from_any_is_named_by_the_nearest(files):
    near = files.load("a.geojson", GEOJSON.replace("[0, 1], [1, 1]]", "[0, 1], [1.0005, 1]]"))
    assert rows(near)[0][:2] == ("A", "C") and "within 100 m" in near.assumptions[0]
    far = files.load("a.geojson", GEOJSON.replace("[0, 1], [1, 1]]", "[0, 1], [1, 1.01]]"))
    assert rows(far)[0][:2] == ("A", "1.1 km N of C") and "2 parts" in far.assumptions[0]


def test_points_serve_as_a_list_of_sites(files):
    sites = files.write("sites.geojson", GEOJSON)
    assert column(files.load("a.csv", "from,to\nA,B\n", nodes_file=sites), "length") == [111.2]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (lines([[500000, 5200000], [0, 0]]), "feature 1: (500000, 5200000) is not a longitude"),
        (GEOJSON.replace('"features"', '"crs": {"properties": {"name": "EPSG:1"}}, "features"'), "EPSG:1"),
        (GEOJSON.replace('"features"', '"crs": {"properties": {"href": "a.prj"}}, "features"'), "fetches nothing"),
        (GEOJSON.replace('"to": "B"', '"to": "Z"'), "feature 5: its end 'Z'"),
        (GEOJSON.replace('"name": "C"', '"name": "B"').replace("[1, 0]}", "[3, 0]}"), "several sites"),
        (OFDS.replace('"end": "2"', '"end": "8"'), "span 1: its end '8'"),
        ('{"networks": [{"id": "a", "links": [{"href": "nodes.json"}]}]}', "fetches nothing"),
    ],
)
def test_a_fault_names_its_feature(files, text, words):
    assert words in files.faults("a.json", text)


def test_ofds_statuses_lengths_and_suppliers(files):
    scenario = files.load("a.json", OFDS)
    assert (column(scenario, "id"), column(scenario, "existing")) == (["s1", "s2"], [True, False])
    assert column(scenario, "length") == [268.4, 80] and scenario.details == {"s1": {"supplier": "Acme"}}
    assert noted(scenario, "left out 1 link")


def test_ofds_networks_are_never_mixed(files):
    package = json.loads(OFDS)
    package["networks"].append(package["networks"][0] | {"id": "n2", "name": "South"})
    assert "n1 (North), n2 (South)" in files.faults("a.json", json.dumps(package))
    assert len(rows(files.load("a.json", json.dumps(package), sheet="south"))) == 2


def test_the_first_draft_of_ofds_calls_its_spans_links(files):
    assert rows(files.load("a.json", OFDS.replace('"spans"', '"links"'))) == rows(files.load("b.json", OFDS))


def test_ofds_spans_in_geojson_carry_their_nodes(files):
    network = json.loads(OFDS)["networks"][0]
    span = network["spans"][0] | {"start": network["nodes"][0], "end": network["nodes"][1], "network": {"id": "n1"}}
    feature = {"type": "Feature", "geometry": span.pop("route"), "properties": span}
    scenario = files.load("spans.geojson", json.dumps({"type": "FeatureCollection", "features": [feature]}))
    assert rows(scenario)[0][:2] == ("A", "B") and column(scenario, "bandwidth") == [10]
