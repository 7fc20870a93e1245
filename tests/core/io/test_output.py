import csv
import json
import math
from xml.etree import ElementTree

import networkx as nx
import pytest

from core import InputError, evaluate, load, save, solve
from core.io.output import DATA_SUFFIXES, export, write_file
from tests.core.io.helpers import TEXTS

NAMES = ["=A1+1", '<b>&"x"', "back\\", "bell\x07\x1b[31m", "-1", "'@quoted"]


@pytest.fixture
def awkward(files):
    links = [{"source": a, "target": b} for a, b in zip(NAMES, NAMES[1:], strict=False)]
    nodes = [{"id": name, "lat": i, "lon": 0} for i, name in enumerate(NAMES)]
    return files.load("a.json", json.dumps({"nodes": nodes, "links": links}))


def solved(name, **overrides):
    scenario = load(name, overrides)
    return scenario, solve(scenario.network, scenario.problem, scenario.settings)


@pytest.mark.parametrize("suffix", [".toml", ".csv", ".graphml", ".geojson"])
def test_an_exported_design_evaluates_to_its_own_figures(tmp_path, suffix):
    scenario, result = solved("abilene", max_cost=2000, forbid="15")
    export(path := tmp_path / f"design{suffix}", scenario, result)
    design = evaluate(load(path).network)
    assert (design.link_ids, design.cost) == (result.design.link_ids, result.design.cost)
    assert design.unreliability == pytest.approx(result.design.unreliability, rel=1e-12)


def test_networkx_reads_our_graphml_and_json(tmp_path):
    scenario = load("aconet")
    for suffix in (".graphml", ".json"):
        export(path := tmp_path / f"a{suffix}", scenario)
        is_json = suffix == ".json"
        graph = nx.node_link_graph(json.loads(path.read_text()), edges="edges") if is_json else nx.read_graphml(path)
        assert graph.number_of_edges() == len(scenario.network.links)
        assert graph.size("cost") == pytest.approx(sum(link.cost for link in scenario.network.links))
        assert graph.nodes["Graz"]["lat"] == 47.07


@pytest.mark.parametrize("suffix", [suffix for suffix in DATA_SUFFIXES if suffix != ".kmz"])
def test_no_export_holds_a_control_code(awkward, tmp_path, suffix):
    export(path := tmp_path / f"out{suffix}", awkward)
    assert path.read_text("utf-8").replace("\n", "").isprintable()


def test_a_name_is_never_a_formula(awkward, tmp_path):
    export(path := tmp_path / "out.csv", awkward)
    assert not any(cell[0] in "=+-@" for row in csv.reader(path.read_text().splitlines()) for cell in row)
    assert [node.name for node in load(path).network.nodes] == [*NAMES[:3], r"bell\x07\x1b[31m", *NAMES[4:]]


def test_a_name_is_text_in_svg_and_dot(awkward, tmp_path):
    save(tmp_path / "out.svg", awkward)
    assert set(NAMES[:3]) <= {element.text for element in ElementTree.parse(tmp_path / "out.svg").iter()}
    export(tmp_path / "out.dot", awkward)
    assert r'"<b>&\"x\"" -- "back\\"' in (tmp_path / "out.dot").read_text()


@pytest.mark.parametrize(
    ("name", "overrides"),
    [("thesis-crb", {}), ("thesis-cbr", {}), ("thesis-brc", {}), ("thesis-crb", {"link_reliability": 1})],
)
def test_a_front_is_a_plot_and_a_row_for_each_design(tmp_path, name, overrides):
    scenario, result = solved(name, **overrides)
    save(tmp_path / "front.svg", scenario, result)
    circles = ElementTree.parse(tmp_path / "front.svg").findall(".//{*}circle[@cx]")
    dots = {(float(dot.get("cx")), float(dot.get("cy"))) for dot in circles}
    assert len(dots) == (len(result.front) if len(result.front) > 1 else 0)
    assert all(math.isfinite(x + y) and 0 < x < 960 for x, y in dots)
    export(tmp_path / "front.csv", scenario, result)
    table = list(csv.DictReader((tmp_path / "front.csv").read_text().splitlines()))
    assert [float(row["cost"]) for row in table] == [design.cost for design in result.front]
    assert [row["links"] for row in table if row["pick"] == "true"] == [",".join(result.design.link_ids)]


def test_only_json_records_that_there_is_no_design(tmp_path):
    scenario, result = solved("thesis-rc", max_cost=1)
    export(tmp_path / "a.json", scenario, result)
    with pytest.raises(InputError, match="no design"):
        save(tmp_path / "a.svg", scenario, result)
    assert [path.name for path in tmp_path.iterdir()] == ["a.json"]


def test_an_input_is_never_overwritten_under_any_name(files):
    scenario = files.load("a.csv", TEXTS["a.csv"])
    (files.folder / "soft.csv").symlink_to("a.csv")
    (files.folder / "hard.csv").hardlink_to(files.folder / "a.csv")
    for name in ("a.csv", "soft.csv", "hard.csv"):
        with pytest.raises(InputError, match="never overwritten"):
            export(files.folder / name, scenario)


@pytest.mark.parametrize(("name", "words"), [("a.pdf", "use one of"), ("gone/a.csv", "does not exist")])
def test_a_bad_target_is_refused(tmp_path, name, words):
    with pytest.raises(InputError, match=words):
        export(tmp_path / name, load("thesis-rc"))


def test_a_failed_write_leaves_the_old_file_and_nothing_else(files, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    path = files.write("a.txt", "old")
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(InputError, match="No space left"):
        write_file(path, "new")
    assert (path.read_text(), list(files.folder.iterdir())) == ("old", [path])


QUOTES = '''Ref,From,To,km,Price (EUR),Supplier,Net price,"a <b> & ""c""",image
Q1,A,B,10,"12,345",=Acme,1,x,photo.png
Q2,B,C,20.5,,,,,
'''


@pytest.mark.parametrize("suffix", [".toml", ".csv", ".graphml", ".json", ".geojson"])
def test_ids_columns_currency_and_estimates_go_through_an_export(files, tmp_path, suffix):
    sites = files.write("sites.csv", "name,lat,lon\nA,0,0\nB,0,0.05\nC,0,0.2\n")
    scenario = files.load("a.csv", QUOTES, decimal="point", nodes_file=sites)
    export(path := tmp_path / f"out{suffix}", scenario)
    back = load(path)
    assert (back.network.links, back.details, back.currency) == (scenario.network.links, scenario.details, "€")
    assert back.details["Q1"]["Supplier"] == "=Acme" and back.network.links[1].cost_estimated


def test_a_users_column_is_nothing_that_graphviz_acts_on(files, tmp_path):
    export(path := tmp_path / "out.dot", files.load("a.csv", QUOTES))
    assert '"note: image"=' in path.read_text()


def test_geojson_needs_a_map_and_cuts_a_line_at_the_antimeridian(files, tmp_path):
    with pytest.raises(InputError, match="latitude and longitude"):
        export(tmp_path / "a.geojson", load("thesis-rc"))
    sites = files.write("sites.csv", "name,lat,lon\nA,0,170\nB,10,-170\n")
    export(path := tmp_path / "a.geojson", files.load("a.csv", "from,to\nA,B\nB,C", nodes_file=sites))
    lines = [feature["geometry"] for feature in json.loads(path.read_text())["features"][3:]]
    assert lines == [{"type": "MultiLineString", "coordinates": [[[170, 0], [180, 5]], [[-180, 5], [-170, 10]]]}, None]
    assert [(link.source, link.target) for link in load(path).network.links] == [("A", "B"), ("B", "C")]
