import json

import pytest

from core import load
from core.io.output import export
from tests.core.io.helpers import column, rows, workbook

MARKS = ["-", "–", "—", "−", "--", "---", "?", "??", "...", "(-)"]
WORDS = ["n/a", "N/A", "NA", "N.A.", "none", "None", "(none)", "NULL", "NaN", "<NA>", "TBD", "tbc", "Unknown", "\\N"]
WORDS += ["tbd.", "N / A", "- none -"]
PATH = [("Alder", "Birch"), ("Birch", "Cedar")]
LINKS = "from,to\nAlder,Birch\nBirch,Cedar\n"


def ends(scenario):
    return [row[:2] for row in rows(scenario)]


def sites(scenario):
    return {node.name for node in scenario.network.nodes}


def said(scenario, words):
    return any(words in note for note in scenario.assumptions)


@pytest.mark.parametrize("word", MARKS + WORDS)
def test_a_missing_end_closes_no_ring(files, word):
    scenario = files.load("a.csv", f"from,to\nAlder,{word}\nCedar,{word}\nAlder,Birch\nBirch,Cedar\n")
    assert ends(scenario) == PATH and sites(scenario) == {"Alder", "Birch", "Cedar"}
    assert said(scenario, "left out 2 links with a missing end: line 2")


@pytest.mark.parametrize("word", ["—", "TBD"])
def test_so_it_is_in_workbooks_offers_and_bare_json(files, word):
    table = [("from", "to"), *PATH, ("Alder", word), ("Cedar", word)]
    offers = files.write("offers.csv", f"from,to\nAlder,{word}\nCedar,{word}\n")
    for scenario in (
        files.load("a.xlsx", workbook(Built=table[:4], Quotes=[table[0], table[4]])),
        files.load("a.json", json.dumps([dict(zip(table[0], row, strict=True)) for row in table[1:]])),
        files.load("a.csv", LINKS, offers=str(offers)),
    ):
        assert ends(scenario) == PATH and len(sites(scenario)) == 3 and said(scenario, "2 links with a missing end")


def test_links_that_lack_an_end_do_not_hide_that_both_directions_are_listed(files):
    text = f"{LINKS}Birch,Alder\nCedar,Birch\nAlder,-\nBirch,-\nCedar,-\nCedar,TBD\n"
    assert ends(files.load("a.csv", text)) == PATH


def test_the_named_end_stays_a_site_and_other_links_keep_their_numbers(files):
    scenario = files.load("a.csv", "from,to,cost\nDale,-,1\nAlder,Birch,2\nTotal,-,3\n")
    assert sites(scenario) == {"Dale", "Alder", "Birch"} and column(scenario, "id") == ["2"]


@pytest.mark.parametrize("name", ["NA", "None", "TBD"])
def test_a_listed_site_is_a_site_whatever_its_name(files, name):
    text = f"{LINKS}Cedar,{name}\nAlder,—\nAlder,unknown\n"
    towns = [("name", "lat", "lon"), *((town, 50, i) for i, town in enumerate(["Alder", "Birch", "Cedar", name, "—"]))]
    listed = files.write("sites.csv", "".join("{},{},{}\n".format(*row) for row in towns))
    book = workbook(Links=[line.split(",") for line in text.split()], Sites=towns)
    for scenario in (files.load("a.csv", text, nodes_file=str(listed)), files.load("a.xlsx", book)):
        assert ends(scenario) == [*PATH, ("Cedar", name)] and len(sites(scenario)) == 4
        assert not said(scenario, "not in the list")
    export(path := files.folder / "out.csv", scenario)
    assert ends(load(path)) == ends(scenario)


@pytest.mark.parametrize("text", ["from,to\nEU,NA\nAS,NA\n", "from,to\nEurope,NA\nNA,Asia\n"])
def test_na_may_be_a_code_which_is_said(files, text):
    scenario = files.load("a.csv", text)
    assert len(rows(scenario)) == 2 and said(scenario, "took 'NA' for a site")


def test_names_that_only_resemble_placeholders_stay(files):
    assert len(sites(files.load("a.csv", "from,to\nNan,POA\nNone Bay,X\nNC,0\n"))) == 6
    assert ends(files.load("a.toml", '[network]\nlinks = [{from = "None", to = "-"}]')) == [("None", "-")]


@pytest.mark.parametrize("mark", ['""""', "〃", "ditto"])
def test_a_ditto_mark_is_refused(files, mark):
    assert "line 3: an end is" in files.faults("a.csv", f"from,to\nAlder,Birch\n{mark},Cedar\n{mark},Dale\n")


def test_a_demand_with_a_missing_end_is_left_out(files):
    demands = files.write("d.csv", "from,to,traffic\nAlder,Cedar,5\nAlder,TBD,7\n—,Birch,9\n")
    scenario = files.load("a.csv", LINKS, demands_file=str(demands))
    assert [demand.traffic for demand in scenario.problem.demands] == [5]
    assert said(scenario, "2 demands with a missing end")


def test_tickets_without_a_number_are_not_one_outage(files):
    log = "Ticket,From,To,Duration (h)\nn/a,Alder,Birch,1\nn/a,Alder,Birch,2\n—,Alder,Birch,3\n—,Alder,—,3\n"
    scenario = files.load("a.csv", LINKS, tickets_file=str(files.write("t.csv", log)), ticket_years=1)
    assert said(scenario, "from 3 tickets") and said(scenario, "left out 1 ticket on no link")


def test_placeholders_are_no_risks_and_no_members(files):
    risks = files.write("r.csv", "Risk,Availability,Links,Sites\nDuct,0.999,1,—\nFlood,0.99,TBD,Cedar\n")
    text = "from,to,Duct\nAlder,Birch,―\nBirch,Cedar,―\n"
    scenario = files.load("a.csv", text, risks_file=str(risks), risk_reliability=0.5)
    assert [(risk.name, risk.links, risk.sites) for risk in scenario.network.risks] == [
        ("Duct", ("1",), ()),
        ("Flood", (), ("Cedar",)),
    ]
    assert said(scenario, "took 'TBD' to name no link")
