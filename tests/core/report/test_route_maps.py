"""What is shown of a network that came from a route map."""

import re
from pathlib import Path

import pytest

from core import InputError, Link, evaluate, load
from core.io.layout import places, routes
from core.io.scenario.saving import save
from core.report.contents import contents
from core.report.drawing.map import WIDTH, draw_map
from core.report.findings import Findings
from ntdtui.render.map import NetworkMap
from tests.core.io.helpers import Files
from tests.core.io.maps.drawing import geojson, line, site

FIBRE = Path(__file__).parents[3] / "docs/fibre.kmz"
DETOUR = site("A", 0, 0), site("B", 10, 0), line((0, 0), (-20, 10), (10, 10), (10, 0))


def findings(scenario):
    return Findings.of(scenario, evaluate(scenario))


def test_the_map_follows_a_route_and_has_room_for_it(tmp_path):
    drawn = draw_map(findings(Files(tmp_path).load("a.geojson", geojson(DETOUR))))
    points = [(float(x), float(y)) for x, y in re.findall(r"[ML](\S+) ([\d.]+)", drawn.links[0].path)]
    assert all(0 < x < WIDTH and 0 < y < drawn.height for x, y in points)
    (x, y), unit = points[0], (points[-1][0] - points[0][0]) / 10
    assert [(round((a - x) / unit), round((y - b) / unit)) for a, b in points] == [(0, 0), (-20, 10), (10, 10), (10, 0)]


def test_a_trench_is_drawn_and_listed_and_a_junction_is_not_marked():
    found = findings(load(FIBRE, {"join_within": 200, "existing": True}))
    drawn = draw_map(found)
    assert [trench.title for trench in drawn.trenches] == ["Trench by Alder"] and "trench" in drawn.legend
    assert len(drawn.sites) == 8 and len(found.scenario.network.nodes) == 9 and "terminal" not in drawn.legend
    (table,) = next(chapter.tables for chapter in contents(found).chapters if chapter.id == "trenches")
    assert [cell.text for cell in table.brief().rows[0].cells] == ["Trench by Alder", "21.4", "42.2 min", "1a, 2a"]


def test_a_document_says_beside_its_verdict_that_the_map_is_in_parts(tmp_path):
    scenario = Files(tmp_path).load("a.geojson", geojson([*DETOUR, site("C", 10, -0.3)]))
    assert any("2 parts" in claim.text and "300 m at C" in claim.text for claim in contents(findings(scenario)).claims)


def test_the_terminal_s_map_follows_a_route_and_a_click_finds_it_there(tmp_path):
    network = Files(tmp_path).load("a.geojson", geojson(DETOUR), existing=True).network
    drawing = NetworkMap(network, places(network), routes=routes(network))
    rows = [row.plain for row in drawing.rows(66, 12, ascii_only=True)]
    top = next(number for number, row in enumerate(rows) if "-" * 40 in row)
    assert top < 2 and drawing.at((30, top), 66, 12) == network.links[0]


def test_a_saved_scenario_keeps_its_map(tmp_path):
    keys = {"join_within": "0.2 km", "trenches": False, "statuses": "In service=built"}
    save(FIBRE, keys, tmp_path / "plan.toml")
    assert load(tmp_path / "plan.toml").network == load(FIBRE, keys).network


@pytest.mark.parametrize("route", [[(0, 0)], [(0, 0), (0, 91)], "far", 5])
def test_a_route_is_checked(route):
    with pytest.raises(InputError, match="longitude and latitude"):
        Link("A", "B", 1, 0.9, route=route)
