"""Sites, risks and choices in tables and graph files, and the columns that only look like them."""

import json

import networkx
import pytest

from core import InputError
from tests.core.io.helpers import GEOJSON, column, noted, workbook

LINKS = "id,from,to,cost,reliability\nL1,A,B,1,0.9\nL2,B,C,1,0.9\nL3,C,A,1,0.9\n"


def table(heading, *cells, ends=("A,B", "B,C", "C,A")):
    rows = (f"{pair},1,0.9,{cell}\n" for pair, cell in zip(ends, cells, strict=True))
    return f"from,to,cost,reliability,{heading}\n" + "".join(rows)


def risks(scenario):
    return {risk.name: (risk.reliability, *risk.links, *risk.sites) for risk in scenario.network.risks}


def sites(scenario, name):
    return [getattr(node, name) for node in scenario.network.nodes]


def warns(scenario, words):
    return any(words in note for note in scenario.assumptions)


@pytest.mark.parametrize(("heading", "both"), [("SRLG", "7 8"), ("Duct", "7; 8"), ("Risk group", '"7,8"')])
def test_a_column_names_risks(files, heading, both):
    scenario = files.load("a.csv", table(heading, "7", both, "-"), risk_reliability=0.99)
    assert risks(scenario) == {"7": (0.99, "1", "2"), "8": (0.99, "2")} and not scenario.details


def test_several_columns_and_both_directions_add_up(files):
    text = table("Duct 1,Duct 2", "p,q", "r,", ends=("A,B", "B,A"))
    assert risks(files.load("a.csv", text, risk_reliability=0.9)) == dict.fromkeys("pqr", (0.9, "1"))


def test_risks_without_any_figure_are_said_to_be_unused(files):
    scenario = files.load("a.csv", table("Duct", "north", "north", ""))
    assert not risks(scenario) and warns(scenario, "--risk-reliability") and scenario.details["1"] == {"Duct": "north"}


def test_a_risk_that_is_meant_and_has_no_figure_is_refused(files):
    text, listed = table("Duct", "north", "nort", ""), files.write("r.csv", "Duct,Availability\nnorth,0.9\n")
    assert "line 3 (B - C): the risk 'nort' is not listed" in files.faults("a.csv", text, risks_file=listed)
    assert "--risk-reliability" in files.faults("a.csv", text, columns="risks=Duct")


@pytest.mark.parametrize(
    "cells", [("High", "low", "High"), ("0.01", "0.2", "0.01"), ("1", "5", "1"), ("yes", "no", "")]
)
def test_ratings_are_no_risks(files, cells):
    scenario = files.load("a.csv", table("Risk", *cells), risk_reliability=0.9)
    assert not risks(scenario) and warns(scenario, '--columns "risks=Risk"')


@pytest.mark.parametrize(
    "text",
    [
        'Risk,Availability,Links,Sites\nx,99%,"L1,L2",C\n',
        "Our ducts\n\nDuct;MTBF (h);MTTR (h);Members;Site\nx;99;1;L1, B-C;C\n",
        "SRLG\tFailure probability\tLink\tSite\nx\t0.01\tL1\t\nx\t0.01\tL2\t\nx\t\t\tC\n",
        "name,Downtime (h/yr),links,nodes\nx,87.66,L1 L2,C\nTotal,87.66\n",
    ],
)
def test_a_table_of_risks_lists_members(files, text):
    assert risks(files.load("a.csv", LINKS, risks_file=files.write("r.csv", text))) == {"x": (0.99, "L1", "L2", "C")}


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("Risk,Availability,Links\nx,0.9,L1\nx,0.9,L9\n", "r.csv: line 3 (x): no link has the id or the ends 'L9'"),
        ("Risk,Availability\nx,often\n", "r.csv: line 2: Availability is 'often'"),
        ("Risk,Availability\nx,0.9\nx,0.8\n", "r.csv: line 3 (x): line 2 gives the risk other figures"),
        ("Risk,Probability,Links\nx,0.1,L1\n", "r.csv: line 2 (x): the risk has no reliability"),
        ("Risk,Availability\n,0.9\n", "r.csv: line 2: the risk has no name"),
        ("x,0.9\n", "r.csv: no header"),
        ("", "r.csv: "),
    ],
)
def test_a_fault_in_a_table_of_risks_names_its_line(files, text, fault):
    assert fault in files.faults("a.csv", LINKS, risks_file=files.write("r.csv", text))


def test_columns_settles_a_table_of_risks(files):
    listed = files.write("r.csv", "What,Probability,Links\nx,0.25,L1\n")
    scenario = files.load("a.csv", LINKS, risks_file=listed, columns="risk_name=What,risk_failure=Probability")
    assert risks(scenario) == {"x": (0.75, "L1")}


def test_a_workbook_holds_it_all(files):
    book = workbook(
        Built=[["From", "To", "Availability", "Duct", "Option"], ["A", "B", 0.9, "x", "river"], ["B", "C", 0.9]],
        Quotes=[["From", "To", "Cost", "Availability", "Option"], ["A", "B", 5, 0.99, "river"]],
        PoPs=[
            ["Site", "Site availability", "Setup cost", "Status", "Risk"],
            ["A", 0.5, 7, "live"],
            ["C", 1, 8, "new", "x"],
        ],
        Risks=[["Risk", "Availability"], ["x", (0.999, "0.0%")]],
    )
    scenario = files.load("a.xlsx", book)
    assert risks(scenario) == {"x": (0.999, "1", "C")} and column(scenario, "choice") == ["river", None, "river"]
    assert sites(scenario, "reliability") == [0.5, 1, None] and scenario.network.site_prices == {}
    assert sites(scenario, "cost") == [7, 8, None] and sites(scenario, "existing") == [True, False, False]


def test_a_register_of_project_risks_is_not_read(files):
    links = [["From", "To"], ["A", "B"]]
    scenario = files.load(
        "a.xlsx", workbook(Links=links, Risks=[["Risk", "Probability", "Owner"], ["Late", 0.3, "Al"]])
    )
    assert not risks(scenario) and warns(scenario, "not 'Risks'")


def test_a_table_of_sites_says_what_it_took_and_columns_tells_sites_from_links(files):
    listed = files.write("s.csv", "Site;MTBF;MTTR;Cost\nA;99;1;1.200,50\nB;;;\nC;;;3\n")
    scenario = files.load("a.csv", LINKS, nodes_file=listed, columns="cost=cost")
    assert sites(scenario, "reliability") == [0.99, None, None] and sites(scenario, "cost") == [1200.5, None, 3]
    assert warns(scenario, "--columns site_cost=")
    scenario = files.load("a.csv", LINKS, nodes_file=listed, columns="site_cost=")
    assert sites(scenario, "cost") == [None] * 3 and column(scenario, "cost") == [1, 1, 1]


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Cost", "low high low"),
        ("Cost (EUR/month)", "5 6 7"),
        ("Cost centre", "4711 4712 4713"),
        ("Availability", "24/7 office 24/7"),
        ("Availability", "1 0 1"),
        ("Status", "live planned live"),
        ("weight", "heavy 2 3"),
    ],
)
def test_other_columns_of_sites_change_nothing(files, heading, cells):
    text = f"name,{heading}\n" + "".join(f"{name},{cell}\n" for name, cell in zip("ABC", cells.split(), strict=True))
    assert (
        files.load("a.csv", LINKS, nodes_file=files.write("s.csv", text)).network == files.load("a.csv", LINKS).network
    )


def test_one_slip_among_the_sites_is_a_fault(files):
    listed = files.write("s.csv", "name,availability\nA,0.9\nB,0.9x\nC,0.9\n")
    with pytest.raises(InputError, match="s.csv: line 3: availability is '0.9x'"):
        files.load("a.csv", LINKS, nodes_file=listed)


@pytest.mark.parametrize(
    "cells", [("A", "B", "A", "B"), ("yes", "yes", "no", "no"), ("Fibre", "Radio", "Fibre", "Radio")]
)
def test_labels_are_no_choices(files, cells):
    scenario = files.load("a.csv", table("Option", *cells, ends=("H,X", "H,X", "H,Y", "H,Y")))
    assert not scenario.network.choices and warns(scenario, '--columns "choice=Option"')


def test_choices_over_far_links_must_be_stated(files):
    text = table("Choice", "river", "", "river", ends=("A,B", "B,C", "C,D"))
    assert not files.load("a.csv", text).network.choices
    assert column(files.load("a.csv", text, columns="choice=Choice"), "choice") == ["river", None, "river"]


def test_two_built_links_of_a_choice_name_their_lines(files):
    text = table("Choice,Status", "river,built", "river,built", ends=("A,B", "A,B"))
    assert "line 3 (A - B): it and line 2 (A - B) both exist" in files.faults("a.csv", text)


def test_a_delay_has_units_and_text_is_only_kept(files):
    assert column(files.load("a.csv", table("Latency (µs)", 1500, "2 ms", "")), "delay") == [1.5, 2, None]
    scenario = files.load("a.csv", table("Delay", "3 weeks", "permit", 4))
    assert column(scenario, "delay") == [None] * 3 and noted(scenario, "outside the figures: 'Delay'")


@pytest.mark.parametrize("name", ["a.gml", "a.json"])
def test_the_attributes_that_networkx_writes(files, name):
    graph = networkx.Graph(risks=[{"name": "x, y", "reliability": 0.99, "sites": ["B"]}, {"name": "z", "failure": 0.5}])
    graph.add_node("A", reliability=0.9, cost=3, weight=7, risks=["z"])
    graph.add_edge("A", "B", risks=["x, y", "z"], delay=2)
    graph.add_edge("B", "C", risks=[])
    is_gml = name == "a.gml"
    text = "\n".join(networkx.generate_gml(graph)) if is_gml else json.dumps(networkx.node_link_data(graph))
    scenario = files.load(name, text)
    assert risks(scenario) == {"x, y": (0.99, "1", "B"), "z": (0.5, "1", "A")}
    first = scenario.network.nodes[0]
    assert (first.reliability, first.cost, first.weight, *column(scenario, "delay")) == (0.9, 3, 7, 2, None)


def test_a_map_has_values_on_its_points(files):
    text = GEOJSON.replace('"name": "A"', '"name": "A", "availability": "99%", "lat": 50, "srlg": "x"')
    scenario = files.load("a.geojson", text.replace('"features"', '"risks": {"x": {"failure": 0.5}}, "features"'))
    assert sites(scenario, "reliability") == [0.99, None, None] and sites(scenario, "y") == [0, 0, 1]
    assert risks(scenario) == {"x": (0.5, "A")}
