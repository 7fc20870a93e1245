"""Exports of networks with failing sites, risks and choices."""

import pytest

from core import evaluate, load, solve
from core.io.output import export
from core.io.scenario.saving import save

SCENARIO = """[problem]
terminal_failures = "excuse"
max_cost = 12
[network]
nodes = [
  { name = "A", lat = 1, lon = 1, failure = 1e-20, risks = ["High"], weight = 3 },
  { name = "B", lat = 2, lon = 1, reliability = 0.9, cost = 4 },
  { name = "C", lat = 1, lon = 2, cost = 2, existing = true },
]
links = [
  { from = "A", to = "B", reliability = 0.5, existing = true, choice = "1", delay = 1.125 },
  { from = "B", to = "C", cost = 5, reliability = 0.9, choice = "1", risks = ['a, "b"; <c>'] },
  { from = "A", to = "C", cost = 6, reliability = 0.8, risks = ["High", "7 8"], details = { Risk = "low" } },
]
risks = [
  { name = "High", reliability = 0.99 }, { name = 'a, "b"; <c>', failure = 1e-19 }, { name = "7 8", reliability = 1 },
]
"""
SUFFIXES = [".toml", ".json", ".graphml", ".geojson"]


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_network_reads_back(files, suffix):
    scenario = files.load("a.toml", SCENARIO)
    notes = export(path := files.folder / f"b{suffix}", scenario)
    again = load(path)
    assert again.network == scenario.network and again.details == scenario.details
    assert (again.problem == scenario.problem) if suffix == ".toml" else "--terminal-failures excuse" in notes[0]


def test_sites_that_are_mostly_down_read_back(files):
    scenario = files.load("a.csv", "from,to\nA,B\n", site_reliability=0.25)
    export(path := files.folder / "b.json", scenario)
    assert load(path).network == scenario.network


def test_csv_says_what_it_cannot_hold(files):
    notes = export(path := files.folder / "b.csv", files.load("a.toml", SCENARIO))
    assert "the sites' reliability, the risks' reliability" in notes[0]
    assert [link.choice for link in load(path).network.links] == ["1", "1", None]


def test_a_design_that_replaces_a_link_keeps_its_figures(files):
    scenario = files.load("a.toml", SCENARIO)
    result = solve(scenario.network, scenario.problem)
    export(path := files.folder / "b.toml", scenario, result)
    again = load(path)
    design = evaluate(again.network, problem=again.problem)
    # With the risk down A is excused, and B - C must work unless B is down too.
    expected = 0.99 * 0.8 * (0.1 + 0.9 * 0.9) + 0.01 * (0.1 + 0.9 * 0.9)
    assert (design.cost, design.reliability) == (11, pytest.approx(expected))


def test_columns_that_are_not_used_keep_their_headings(files):
    scenario = files.load("a.csv", "from,to,Risk,Option,Delay\nA,B,High,yes,long\nB,C,Low,yes,short\n")
    assert export(path := files.folder / "b.csv", scenario) == []
    assert path.read_text().splitlines()[0].endswith("existing,Risk,Option,Delay")


def test_saving_keeps_the_table_of_risks_in_reach(files):
    links, listed = files.write("a.csv", "from,to\nA,B\n"), files.write("r.csv", "Risk,Links\nx,1\n")
    changes = {"risks_file": listed, "risk_reliability": 0.9, "site_cost": 2, "terminal_failures": "excuse"}
    (files.folder / "other").mkdir()
    save(links, changes, path := files.folder / "other" / "a.toml")
    assert 'risks_file = "../r.csv"' in path.read_text() and load(path).network == load(links, changes).network
    assert load(path).problem.terminal_failures == "excuse"
