import json

import pytest

from core import InputError, evaluate, load
from core.io import limits
from tests.core.io.helpers import N2P, SNDLIB, SNDLIB_XML, column, noted, workbook

LINKS = "From,To,Cost,Availability,Capacity (Gbps),km\nA,B,1,0.9,10,100\nB,C,1,0.8,10,200\n"
SHEET = [["From", "To", "Cost", "Availability"], ["A", "B", 1, 0.9], ["B", "C", 1, 0.8]]


def demands(scenario):
    return [(demand.source, demand.target, demand.traffic) for demand in scenario.problem.demands]


def with_table(files, table, name="d.csv", **keys):
    return files.load("a.csv", LINKS, demands_file=files.write(name, table), **keys)


def refusal(files, table, **keys):
    with pytest.raises(InputError) as caught:
        with_table(files, table, **keys)
    assert "d.csv" in str(caught.value)
    return str(caught.value)


def test_a_list_gives_the_mean_by_traffic(files):
    scenario = with_table(files, "From,To,Traffic\nA,B,3\nA,C,1\n", measure="traffic")
    assert evaluate(scenario.network, problem=scenario.problem).reliability == pytest.approx((3 * 0.9 + 0.72) / 4)


def test_a_list_has_units_and_limits_of_its_own(files):
    table = (
        "Forecast\nSource;Destination;Demand (Mbps);Min availability;Max downtime (h/yr);max_rtt_us\n"
        "A;B;500;99,5%;;\nB;C;1500;;87,66;3000\nTotal;;2000\n"
    )
    scenario = with_table(files, table)
    assert demands(scenario) == [("A", "B", 0.5), ("B", "C", 1.5)] and noted(scenario, "to the links' Gbit/s")
    assert [demand.min_reliability for demand in scenario.problem.demands] == [0.995, pytest.approx(0.99)]
    assert [demand.max_delay for demand in scenario.problem.demands] == [None, 1.5] and noted(scenario, "halved")


def test_directions_add_up_and_idle_demands_go(files):
    scenario = with_table(files, "from,to,traffic,max_delay\nA,B,0.1,5\nB,A,0.2,4\nC,C,9,\nA,C,0,\nB,C,0,7\n")
    assert demands(scenario) == [("A", "B", 0.3), ("B", "C", 0)] and scenario.problem.demands[0].max_delay == 4
    assert all(noted(scenario, words) for words in ("added up", "to itself", "1 demand with no traffic"))


def test_a_unit_that_only_the_links_name_is_assumed(files):
    assert noted(with_table(files, "from,to,traffic\nA,B,2\n", min_throughput=1), "for Gbit/s like the links'")
    assert demands(with_table(files, "from,to,traffic,unit\nA,B,2,Tbps\nB,C,500,Mbps\n"))[1] == ("B", "C", 0.5)


@pytest.mark.parametrize(
    ("table", "keys", "expected"),
    [
        (",A,B,C\nA,0,1,2\nB,1,0,\nC,2,-,0\n", {}, [2, 4]),
        (",A,B,C\nA,0,1,2\nB,1,0,\nC,2,-,0\n", {"traffic_matrix": "total"}, [1, 2]),
        (",A,B,C\nA,,1,2\nB\nC\n", {}, [1, 2]),
        ("  A B C\nA 0 1 2\nB 5 0 0\nC 0 0 0\n", {}, [6, 2]),
        ("Traffic (Mbps);B;C;Total\nA;500;2000;2500\nTotal;500;2000;2500\n", {}, [0.5, 2]),
    ],
)
def test_matrices(files, table, keys, expected):
    scenario = with_table(files, table, **keys)
    assert demands(scenario) == [("A", "B", expected[0]), ("A", "C", expected[1])]
    assert noted(scenario, "--traffic-matrix total") == (expected == [2, 4])


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("from,to,traffic\nA,B,1\nA,c,2\n", "line 3 (A - c): no site is named 'c'; did you mean 'C'"),
        ("from,to,traffic\nA,B,lots\n", "line 2: traffic is 'lots'"),
        ("from,to,traffic\nA,B,1\nB,C,\n", "line 3 (B - C): it has no traffic"),
        ("from,to,traffic\nA,B,0\n", "no demand with traffic"),
        ("from,to,traffic,demand\nA,B,1,2\n", "both 'traffic' and 'demand'"),
        ("from,to,traffic\n", "no demand with traffic"),
        ("A,B,1\nB,C,2\n", "no header"),
        ("0,1,2\n1,0,3\n2,3,0\n", "no header"),
        (LINKS, "looks like a list of links"),
        ("Cost,A,B,C\nA,0,1,2\nB,1,0,3\nC,2,3,0\n", "describes links"),
        (",A,B,B\nA,0,1,2\n", "two columns 'B'"),
        (",A,B,C\nA,0,1,2\nB,1,0,-3\n", "line 3 (B - C): traffic is '-3'"),
    ],
)
def test_bad_tables_are_refused(files, table, words):
    assert words in refusal(files, table)


def test_the_number_of_demands_is_limited(files, monkeypatch):
    monkeypatch.setattr(limits, "DEMANDS", limits.Limit(1, "demands"))
    assert "more than 1 demands" in refusal(files, "from,to\nA,B\nB,C\n")


def test_columns_can_be_named(files):
    scenario = with_table(files, "P,Q,Erl,Price\nA,B,7,1\n", columns="demand_from=P,demand_to=Q,demand_traffic=Erl")
    assert demands(scenario) == [("A", "B", 7)]


@pytest.mark.parametrize(
    ("table", "file_format"),
    [
        ("From,To,Traffic (Gbps),Min availability\nA,B,3,0.99\n", "list"),
        ("Traffic,A,B,C\nA,0,2,3\nB,2,0,4\nC,3,4,0\n", "matrix"),
    ],
)
def test_demands_are_not_read_as_links(files, table, file_format):
    assert "--demands-file" in files.faults("d.csv", table)
    assert files.load("d.csv", table, file_format=file_format).network.links


def test_links_may_have_a_column_of_traffic(files):
    assert column(files.load("a.csv", "From,To,Cost,Traffic\nA,B,5,3\n"), "cost") == [5]


def test_sites_may_be_named_by_their_codes(files):
    sites = files.write("s.csv", "Name,Code,Lat,Lon\nA,AAA,50,10\nB,BBB,50,11\nC,CCC,50,13\n")
    assert demands(with_table(files, "from,to,traffic\nAAA,C,2\n", nodes_file=sites)) == [("A", "C", 2)]


TOPOHUB = {
    "graph": {"demands": {"0": {"1": 3.0}, "1": {"0": 4.0}}},
    "nodes": [{"id": 0, "name": "A"}, {"id": 1, "name": "B"}],
    "edges": [{"source": 0, "target": 1}],
}
DEMAND_XML = "<demands><demand><source>A</source><target>B</target><demandValue>8</demandValue></demand></demands>"
OWN = [
    ("a.txt", SNDLIB, ("A", "B", 195)),
    ("a.xml", SNDLIB_XML.replace("</networkStructure>", "</networkStructure>" + DEMAND_XML), ("A", "B", 8)),
    ("a.n2p", N2P, ("A", "C", 3.5)),
    ("a.json", json.dumps(TOPOHUB), ("A", "B", 7)),
    ("a.xlsx", workbook(Links=SHEET, Demands=[["From", "To", "Traffic"], ["A", "C", 2]]), ("A", "C", 2)),
    ("b.xlsx", workbook(Links=SHEET, Traffic=[[None, "B", "C"], ["A", None, 6]]), ("A", "C", 6)),
]


@pytest.mark.parametrize(("name", "content", "demand"), OWN, ids=[case[0] for case in OWN])
def test_a_files_own_demands_count_only_where_some_are_needed(files, name, content, demand):
    scenario = files.load(name, content, measure="traffic")
    assert demands(scenario) == [demand] and noted(scenario, "used the file's traffic")
    for keys in ({}, {"measure": "worst", "hubs": "A"}, {"max_hops": 2, "terminals": "all"}):
        scenario = load(files.folder / name, keys)
        assert not scenario.problem.demands and noted(scenario, "is not used in the figures")
    assert [each[:2] for each in demands(with_table(files, content, name))] == [demand[:2]]


def test_faults_of_unused_demands_do_not_count(files):
    data = workbook(Links=SHEET, Demands=[["From", "To", "Traffic"], ["A", "C", "lots"]])
    assert files.load("a.xlsx", data).network.links
    assert "Demands" in files.faults("a.xlsx", data, measure="traffic")


def test_a_sheet_of_demands_is_not_taken_for_the_links(files):
    traffic = [["From", "To", "Traffic"], ["A", "C", 2]]
    costs = [["Cost", "A", "B", "C"], ["A", 0, 5, 0], ["B", 5, 0, 7], ["C", 0, 7, 0]]
    assert column(files.load("a.xlsx", workbook(Costs=costs, Demands=traffic)), "cost") == [5, 7]
    sites = [["Name", "Lat", "Lon"], ["A", 50, 10], ["B", 50, 11], ["C", 50, 13]]
    scenario = files.load("a.xlsx", workbook(Sites=sites, Demands=traffic), candidates="all", measure="worst")
    assert len(scenario.network.links) == 3 and demands(scenario) == [("A", "C", 2)]


def test_a_row_of_units_under_the_header_of_demands_or_risks(files):
    demands = files.write("d.csv", "From,To,Traffic,Max latency\n,,Mbps,(us)\nA,B,500,800\n")
    risks = files.write("r.csv", "Risk,Downtime\n,min/yr\nduct,525.96\n")
    links = "From,To,km,Capacity (Gbps),Risk\nA,B,5,10,duct\n"
    scenario = files.load("a.csv", links, demands_file=demands, risks_file=risks)
    assert (scenario.problem.demands[0].traffic, scenario.problem.demands[0].max_delay) == (0.5, 0.8)
    assert scenario.network.risks[0].reliability == pytest.approx(0.999)
