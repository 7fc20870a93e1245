import pytest

import core
from tests.core.io.helpers import noted, workbook

RING = "From,To,Cost,Availability\nHub,A,1,99.9%\nA,B,1,99.9%\nB,Hub,1,99.9%\n"
HOUR = 1 - 1 / 8766


def site(files, table, **overrides):
    scenario = files.load("ring.csv", RING, nodes_file=files.write("towns.csv", table), **overrides)
    return scenario, next(node for node in scenario.network.nodes if node.name == "A")


@pytest.mark.parametrize(
    ("heading", "cell", "floor"),
    [
        ("SLA", "99.99%", 0.9999),
        ("SLA", "99.95", 0.9995),
        ("SLA (%)", "99.9", 0.999),
        ("SLA target", "0.999", 0.999),
        ("Target availability", "99.9%", 0.999),
        ("Availability SLA", "99.9%", 0.999),
        ("Min. uptime", "99.9%", 0.999),
        ("Max downtime (h/yr)", "1", HOUR),
        ("Max downtime", "60 min", HOUR),
        ("Allowed downtime (min/month)", "5", HOUR),
        ("SLA downtime (h per year)", "1", HOUR),
    ],
)
def test_a_promise_is_a_floor_and_no_failure(files, heading, cell, floor):
    _, node = site(files, f"Town,{heading}\nHub,\nA,{cell}\nB,\n")
    assert (node.min_reliability, node.reliability) == (pytest.approx(floor, abs=1e-15), None)


@pytest.mark.parametrize(("heading", "cell"), [("Availability", "99.9%"), ("Downtime min/yr", "525.96")])
def test_a_sites_own_figure_is_no_floor(files, heading, cell):
    _, node = site(files, f"Town,{heading}\nHub,\nA,{cell}\nB,\n")
    assert (node.min_reliability, node.reliability) == (None, pytest.approx(0.999))


@pytest.mark.parametrize(("heading", "cell"), [("SLA", "Gold"), ("SLA (h)", "1"), ("SLA", "4")])
def test_an_sla_of_another_kind_is_left_out_aloud(files, heading, cell):
    scenario, node = site(files, f"Town,{heading}\nHub,\nA,{cell}\nB,\n", hubs="Hub")
    assert node.min_reliability is None
    assert any("does not read as their SLA" in note for note in scenario.assumptions)


def test_the_stricter_of_two_columns_counts_under_a_row_of_units(files):
    _, node = site(files, "Town,SLA,Max downtime\n,%,min/yr\nHub,,\nA,99.9,60\nB,,\n")
    assert node.min_reliability == pytest.approx(HOUR, abs=1e-15)


def test_a_sheet_of_towns_needs_no_coordinates(files):
    book = workbook(Links=[line.split(",") for line in RING.split()], Towns=[["Town", "SLA"], ["A", (0.999, "0.0%")]])
    assert files.load("a.xlsx", book).network.nodes[0].min_reliability == 0.999


def test_without_hubs_it_is_said_to_be_unused(files):
    scenario, _ = site(files, "Town,SLA\nHub,\nA,99.99%\nB,\n")
    assert any("SLAs are not used" in note for note in scenario.assumptions)
    assert scenario.goal == "cost-reliability"
    assert noted(core.solve(scenario.network), "SLAs are not used")


@pytest.mark.parametrize("suffix", ["toml", "json", "graphml"])
def test_it_survives_export(files, suffix):
    scenario, node = site(files, "Town,Max downtime (h/yr)\nHub,\nA,1\nB,\n")
    core.save(path := files.folder / f"out.{suffix}", scenario)
    assert node in core.load(path).network.nodes


def test_in_a_scenario(files):
    text = '[network]\nnodes = [{{ name = "A", {} }}]\nlinks = [{{ from = "A", to = "B" }}]\n'
    node = files.load("a.toml", text.format('max_downtime = "1h"')).network.nodes[0]
    assert node.min_reliability == pytest.approx(HOUR, abs=1e-15)
    assert "keep one" in files.faults("a.toml", text.format('max_downtime = "1h", min_reliability = 0.9'))
