import math

import pytest

from core.io.build.geography import great_circle_km
from tests.core.io.helpers import column, noted

LENGTHS = "from,to,km\nA,B,1000\nB,C,200\nC,D,\nD,A,50\n"


def test_great_circles_match_closed_forms():
    assert great_circle_km((0, 0), (0, 90)) == pytest.approx(math.pi / 2 * 6371.0088)
    assert great_circle_km((179.5, 0), (-179.5, 0)) == pytest.approx(111.195, abs=1e-3)
    assert great_circle_km((10, 20), (-170, -20)) == pytest.approx(math.pi * 6371.0088)


def test_length_gives_cost_and_reliability_and_a_gap_gets_the_median(files):
    scenario = files.load("a.csv", LENGTHS)
    assert column(scenario, "cost") == [1000, 200, 200, 50]
    assert column(scenario, "length") == [1000, 200, None, 50]
    assert round(scenario.network.links[0].reliability, 5) == 0.99628
    assert noted(scenario, "1 per km") and noted(scenario, "2.73 cuts") and noted(scenario, "(C - D): assumed 200 km")


def test_the_rates_are_keys(files):
    rates = {"fixed_cost": 10, "cost_per_km": 0.1, "cuts_per_1000km": 1, "repair_hours": 8766, "default_length": 3}
    scenario = files.load("a.csv", LENGTHS, **rates)
    assert column(scenario, "cost") == [110, 30, 10.3, 15]
    assert scenario.network.links[0].reliability == 0.5  # Up for a year, then down for one.


def test_what_the_user_sets_wins_over_what_is_assumed(files):
    assert column(files.load("a.csv", LENGTHS, default_cost=7), "cost") == [7] * 4
    assert column(files.load("a.csv", LENGTHS, default_cost=7, cost_per_km=2), "cost") == [2000, 400, 7, 100]
    assert column(files.load("a.csv", LENGTHS, default_reliability=0.9), "reliability") == [0.9] * 4


def test_mtbf_wins_over_length(files):
    scenario = files.load("a.csv", "from,to,km,MTBF (days),MTTR (min)\nA,B,5,10,600\nB,C,5,49.5,\n")
    assert column(scenario, "reliability") == pytest.approx([0.96, 0.99], rel=1e-15)
    assert noted(scenario, "MTTR of 1 link: 12 h")


def test_a_bare_file_gets_stated_values(files):
    scenario = files.load("a.csv", "from,to\nA,B\n")
    assert (column(scenario, "cost"), column(scenario, "reliability")) == ([1], [0.99])
    assert noted(scenario, "assumed 1,") and noted(scenario, "assumed 0.99")


def test_a_gap_among_real_figures_is_not_filled_unasked(files):
    text = "from,to,cost,reliability,capacity\nA,B,1200,0.9,5\nB,C,n/a,,\n"
    faults = files.faults("a.csv", text)
    assert "line 3 (B - C): it has no cost" in faults and "--default-reliability" in faults
    scenario = files.load("a.csv", text, default_cost=3, default_reliability=0.5, default_bandwidth=2)
    assert [column(scenario, name)[1] for name in ("cost", "reliability", "bandwidth")] == [3, 0.5, 2]
    assert len(scenario.notes) == 3


def test_an_idle_rate_is_pointed_out(files):
    assert noted(files.load("a.csv", "from,to,cost\nA,B,5\n", cost_per_km=3), "the price per km is not used")


def test_only_a_map_gives_lengths(files):
    text = "[network]\nnodes = [{name='A', x=0, y=0}, {name='B', x=3, y=4}]\nlinks = [{from='A', to='B'}]"
    assert column(files.load("s.toml", text), "length") == [None]
    assert column(files.load("s.toml", text, coordinates="km"), "length") == [5]
    assert column(files.load("s.toml", text, coordinates="degrees"), "length") == [555.8]
    assert "not on the globe" in files.faults("s.toml", text.replace("y=4", "y=400"), coordinates="degrees")
