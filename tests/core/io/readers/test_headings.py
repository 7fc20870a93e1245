"""Headings, words and units as other programs and people write them."""

import json

import pytest

from tests.core.io.helpers import column, noted, rows


def link(files, headings, cells, **keys):
    return files.load("a.csv", f"from,to,{headings}\nA,B,{cells}\n", **keys).network.links[0]


@pytest.mark.parametrize(
    "header",
    ["bus0,bus1", "node1,node2", "from_bus,to_bus", "F_BUS,T_BUS", "Side A,Side Z", "side_a_device,side_b_device"],
)
def test_the_ends_of_a_link(files, header):
    assert rows(files.load("a.csv", f"name,{header},length\nL,X,Y,5\n"))[0][:3] == ("X", "Y", 5)


@pytest.mark.parametrize(
    ("headings", "cells", "failure"),
    [
        ("Probability of link failure", "0.004", 0.004),
        ("Forced outage rate (%)", "2", 0.02),
        ("Downtime (min/month)", "43.83", 0.001),
        ("Annual downtime", "525.96 min", 0.001),
        ("Downtime hours per year", "8.7660", 0.001),
        ("Unavailability (min/yr)", "525.96", 0.001),
        ("Downtime %", "0.1", 0.001),
        ("Perm OutRate,Duration,Tran OutRate", "0.5,10,2.9", 5 / 8771),
        ("Outages per year,MTTR (days)", "2,1", 48 / 8814),
        ("Failure rate (FIT),MTTR", "1000,10", 10 / 1000010),
        ("r,x", "0.9,0.2", 0.01),
    ],
)
def test_figures_of_failure(files, headings, cells, failure):
    assert link(files, headings, cells).unreliability == pytest.approx(failure)


@pytest.mark.parametrize(
    ("headings", "cells", "cost"),
    [
        ("km,Rate (€/km)", "10,90", 900),
        ("km,Price per metre", "2,9", 18000),
        ("km,Setup cost,cost_per_km", "10,50,90", 950),
        ("Fixed cost", "50", 50),
        ("Cost,Unit", "5,kEUR", 5000),
        ("Cost (k€)", "1.5M€", 1500),
        ("Cost,Availability", '450.000,"99,9%"', 450000),
        ("length,length_unit", "250,Centimeters", 0.0025),
    ],
)
def test_money(files, headings, cells, cost):
    assert link(files, headings, cells).cost == pytest.approx(cost)


@pytest.mark.parametrize(
    ("headings", "cells", "words"),
    [
        ("Failure rate", "0.01", '"outage_rate=Failure rate" or "failure=Failure rate"'),
        ("MTBF,Downtime", "1000,4", "of a year or of each outage"),
        ("p", "0.01", "down more often than up"),
        ("Cost,Availability", "450.000,0.999", "--decimal"),
        ("Cost", "452.317 €", "--decimal"),
        ("Unavailability (ppm)", "0.5", "no share"),
        ("Cost (k€)", "400 €", "usual one for cost"),
        ("Cost (USD),Currency", "5,EUR", "one currency"),
        ("Price per km", "5", "no length"),
    ],
)
def test_what_has_two_meanings_is_refused(files, headings, cells, words):
    assert words in files.faults("a.csv", f"from,to,{headings}\nA,B,{cells}\n")


def test_a_stated_column_settles_it(files):
    assert link(files, "Failure rate", "0.01", columns="failure=Failure rate").reliability == 0.99
    assert link(files, "Failure rate", "1", columns="outage_rate=3").unreliability == pytest.approx(12 / 8778)


def test_pypsas_cost_for_each_mw_is_not_the_cost(files):
    scenario = files.load("a.csv", "name,bus0,bus1,length,capital_cost\n1,A,B,20,0.3\n")
    assert column(scenario, "cost") == [20] and "'capital_cost'" in scenario.assumptions[0]


def test_an_unknown_status_is_one_fault_and_can_be_explained(files):
    text = "from,to,status,cost\nA,B,Dark,1\nB,C,dark,1\nC,D,On hold,1\nD,A,Leased,1\nA,C,Retired,1\n"
    faults = files.faults("a.csv", text).splitlines()
    assert len(faults) == 2 and "line 2 and 1 more row" in faults[0] and '--statuses "Dark=built"' in faults[0]
    scenario = files.load("a.csv", text, statuses="dark=built,On hold=planned")
    assert column(scenario, "existing") == [True, True, False, True]
    assert "WORD=MEANING" in files.faults("a.csv", text, statuses="dark=maybe")


def test_existing_overrides_a_plain_no_and_never_a_plan(files):
    text = "from,to,existing,cost\nA,B,no,1\nB,C,quoted,1\n"
    assert column(files.load("a.csv", text, existing=True), "existing") == [True, False]


def test_an_inventory_is_built_once_there_is_something_to_add(files):
    text = "from,to,status,km\nA,B,Connected,5\nB,C,Connected,5\n"
    assert column(files.load("a.csv", text), "existing") == [False, False]
    assert column(files.load("a.csv", text, candidates="all"), "existing") == [True, True, False]


def test_words_of_status_count_under_any_heading(files):
    assert column(files.load("a.csv", "from,to,Type\nA,B,existing\nB,C,new\n"), "existing") == [True, False]


def test_three_decimals_beside_whole_numbers_are_doubted(files):
    text = "from,to,{},Availability\nA,B,1.200,99.9%\nB,C,400,99.9%\n"
    assert "--decimal" in files.faults("a.csv", text.format("Cost (k€)"))
    assert "--decimal" in files.load("a.csv", text.format("km")).assumptions[0]


def test_a_price_of_nothing_is_pointed_out(files):
    assert "0, so free (A - B)" in files.load("a.csv", "from,to,cost\nA,B,0\nB,C,5\n").assumptions[0]


def test_nested_attributes(files):
    edge = {"source": "A", "target": "B", "cost": {"value": 5, "currency": "EUR"}, "sla": {"availability": 0.9}}
    scenario = files.load("a.json", json.dumps([edge]))
    assert (rows(scenario), scenario.currency) == ([("A", "B", 5, 0.9)], "€")


def test_two_files_with_two_units_of_bandwidth(files):
    offers = files.write("offers.csv", "from,to,Capacity (Gbps)\nA,B,10\n")
    scenario = files.load("a.csv", "from,to,Capacity (Mbps)\nA,B,100\n", offers=offers)
    assert column(scenario, "bandwidth") == [0.1, 10]


@pytest.mark.parametrize(
    "site",
    [
        "lat;lon\nA;33°52′30″S;151°12′E",
        "lat;lon\nA;S 33° 52,5';E 151° 12'",
        "lat;lon\nA;-33:52:30;151:12:00",
        "Coordinates\nA;-33.875, 151.2",
        "Lon/Lat\nA;151.2 -33.875",
        "GPS\nA;33°52'30\"S 151°12'E",
        "geometry\nA;POINT (151.2 -33.875)",
    ],
)
def test_coordinates_as_people_write_them(files, site):
    scenario = files.load("a.csv", "from,to\nA,B\n", nodes_file=files.write("sites.csv", f"name;{site}\n"))
    assert (scenario.network.nodes[0].x, scenario.network.nodes[0].y) == (151.2, -33.875)


def test_a_no_break_space_is_a_space(files):
    scenario = files.load("a.csv", "from,to\nSt. Veit,B\nSt.\u00a0Veit,C\n", terminals="St.\u00a0Veit,C")
    assert len(scenario.network.nodes) == 3


def test_lengths_are_held_against_the_map(files):
    sites = files.write("sites.csv", "name,lat,lon\nA,0,0\nB,0,1\n")
    assert link(files, "length", "120000", nodes_file=sites).length == 120
    assert link(files, "length", "120000", nodes_file=sites, length_unit="km").length == 120000
    assert noted(files.load("a.csv", "from,to,length\nA,B,70\n", nodes_file=sites), "70 km for 111.2")


def test_a_tiny_repair_time_still_lets_a_link_fail(files):
    assert link(files, "mtbf,mttr", "1000,1e-400").unreliability > 0
    assert link(files, "km,mttr", "1,1e-400").unreliability > 0
    text = '[network]\nlinks = [{ from = "A", to = "B", mtbf = 1000, mttr = 1e-400 }]'
    assert files.load("a.toml", text).network.links[0].unreliability > 0
