"""Sites, risks and choices in a scenario file."""

import pytest

from core import evaluate, load
from core.io import limits
from tests.core.io.helpers import column, noted

BRIDGE = """[problem]
terminals = ["S", "T"]
[network]
default_cost = 1
default_reliability = 0.9
links = [{ from = "S", to = "A" }, { from = "S", to = "B" }, { from = "A", to = "B" }, { from = "A", to = "T" },
  { from = "B", to = "T" }]
"""


def members(scenario):
    return {risk.name: (*risk.links, *risk.sites) for risk in scenario.network.risks}


@pytest.mark.parametrize(
    "text",
    [
        BRIDGE + 'risks = [{ name = "x", reliability = 0.99, links = [1, "2"] }]',
        BRIDGE + 'risks = [{ name = "x", failure = 0.01, links = ["A-S", ["S", "B"]] }]',
        BRIDGE + 'risks = [{ name = "x", mtbf = 99, mttr = "60 min", sites = ["S"] }]',
        BRIDGE.replace('"S", to', '"S", risks = ["x"], to') + 'risks = [{ name = "x", reliability = "99%" }]',
        BRIDGE + 'nodes = [{ name = "S", mtbf = 396, mttr = 4 }]',
    ],
)
def test_the_bridge_with_one_risk_at_its_source(files, text):
    network = files.load("a.toml", text).network
    assert evaluate(network, terminals=["S", "T"]).reliability == pytest.approx(0.9686952, abs=1e-12)


def test_site_defaults_fill_only_the_gaps(files):
    text = BRIDGE + 'nodes = [{ name = "S", downtime = "8.766 h", cost = "2k" }, { name = "A", reliability = 1 }]'
    scenario = files.load("a.toml", text, site_reliability="99%", site_cost=5)
    sites = [(node.reliability, node.cost) for node in scenario.network.nodes]
    assert sites == [(0.999, 2000), (1, 5), (0.99, 5), (0.99, 5)] and noted(scenario, "reliability of 2 sites")


@pytest.mark.parametrize(
    ("line", "fault"),
    [
        ('risks = [{ name = "x", reliability = 0.9, links = [9] }]', "risk 1 (x): no link has the id or the ends '9'"),
        ('risks = [{ name = "x", reliability = 0.9, sites = ["Q"] }]', "risk 1 (x): no site is named 'Q'"),
        ('risks = [{ name = "x", links = [1] }]', "risk 1 (x): the risk has no reliability"),
        ('risks = [{ name = "x", reliability = 2 }]', "risk 1 (x): reliability is 2"),
        ('risks = [{ name = "x", mtbf = 0, mttr = 1 }]', "risk 1 (x): mtbf is 0"),
        ('risks = [{ name = "x", reliability = 0.9, nodes = ["S"] }]', "did you mean 'sites'"),
        ('risks = [{ name = "x", failure = 0 }, { name = "x", failure = 0 }]', "risk 2 (x): the name is listed twice"),
        ("risks = [{ reliability = 0.9 }]", "risk 1 (?): it has no name"),
        ('risks = ["x"]', "risk 1: it must be a table"),
        ('risks = "risks.csv"', "goes in risks_file"),
        ('nodes = [{ name = "S", cost = -1 }]', "node 1 (S): cost is -1"),
        ('risk_reliability = 0.9\nnodes = [{ name = "S", risks = ["x"] }]', "node 1 (S): the risk 'x' is not listed"),
    ],
)
def test_a_fault_names_its_place(files, line, fault):
    faults = files.faults("a.toml", BRIDGE + line)
    assert fault in faults and "\n" not in faults


def test_two_of_a_choice_can_neither_exist_nor_be_required(files):
    text = BRIDGE.replace('"S", to', '"S", choice = "c", to')
    assert "require: links '1' and '2' are alternatives" in files.faults("a.toml", text, require="1,2")
    built = text.replace("choice", "existing = true, choice")
    assert "link 2 (S - B): it and link 1 (S - A) both exist, in choice 'c'" in files.faults("a.toml", built)
    one = text.replace("choice", "existing = true, choice", 1)
    assert column(files.load("a.toml", one, existing=True), "existing") == [True, False, True, True, True]


def test_members_survive_merging_dropping_and_renumbering(files):
    files.write("links.csv", "id,from,to,status\n1,A,B,built\n2,B,A,built\n3,B,C,built\n4,C,B,built\n5,A,C,retired\n")
    files.write("offers.csv", "id,from,to,cost,Duct\n1,B,D,5,y\n")
    text = """[network]
    file = "links.csv"
    offers = "offers.csv"
    nodes = ["A", "B", "C", "D"]
    candidates = "all"
    risks = [{ name = "x", failure = 0.1, links = [2, 5, "C-D"] }, { name = "y", failure = 0.1, links = [4] }]"""
    scenario = files.load("a.toml", text, default_cost=1)
    ends = {link.id: link.source + link.target for link in scenario.network.links}
    found = {name: {"".join(sorted(ends[id])) for id in ids} for name, ids in members(scenario).items()}
    assert found == {"x": {"AB", "CD"}, "y": {"BC", "BD"}}


def test_there_is_a_limit_to_members(files, monkeypatch):
    monkeypatch.setattr(limits, "MEMBERS", limits.Limit(2, "members of risks"))
    text = BRIDGE + 'risks = [{ name = "x", failure = 0.1, links = [1, 2, 3] }]'
    assert "more than 2 members of risks" in files.faults("a.toml", text)


def test_the_bundled_backbone_has_the_links_of_the_plain_one_and_two_in_each_duct():
    plain, ducts = load("geant"), load("geant-ducts")
    assert column(plain, "cost") == column(ducts, "cost") and plain.problem.max_cost == ducts.problem.max_cost
    assert [len(ids) for ids in members(ducts).values()] == [2] * 24
