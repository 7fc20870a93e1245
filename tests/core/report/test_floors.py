import json
from dataclasses import replace

import pytest

import core
from core import Demand, Link, Network, Node, Problem, Scenario, Status
from core.report import notebook
from core.report.contents import contents
from core.report.gather import gather
from core.report.verdict import status

# A is down 0.01 today, and 0.01 x 0.0199 in the ring. B is down 0.0199 today.
LINKS = [
    Link("H", "A", 0, 0.99, existing=True),
    Link("A", "B", 0, 0.99, existing=True),
    Link("B", "H", 5, 0.99),
    Link("B", "H", 9, 0.999),
]
TOWNS = Scenario(
    name="towns",
    network=Network(LINKS, [Node("B", min_reliability=0.999), Node("A", min_reliability=0.99)]),
    problem=Problem(hubs=["H"]),
)


def test_floors_alone_ask_for_the_cheapest_design():
    result = core.solve(TOWNS.network, TOWNS.problem)
    assert (TOWNS.goal, result.objective, result.status, result.design.cost) == ("min-cost", "min-cost", "optimal", 5)
    assert replace(TOWNS, problem=Problem(hubs=["H"], max_cost=9)).goal == "max-reliability"
    assert [design.cost for design in core.solve(TOWNS, TOWNS.problem.trade_off()).front] == [5, 9, 14]


def test_each_site_is_judged_and_a_floor_that_is_just_reached_is_met():
    verdicts = {each.source: (each.min_reliability, each.meets_floor) for each in core.downtimes(TOWNS, [])}
    assert verdicts == {"A": (0.99, True), "B": (0.999, False)}


def test_a_demand_keeps_its_own_floor():
    demands = [Demand("B", "H", min_reliability=0.999), Demand("A", "B"), Demand("H", "A", min_reliability=0.9)]
    design = core.evaluate(Network(LINKS), [], problem=Problem(demands=demands))
    assert [each.meets_floor for each in design.demands] == [False, None, True]
    assert core.downtimes(Network(LINKS), [], Problem(demands=demands))[0].meets_floor is False


def test_the_target_stands_beside_both_downtimes():
    result = core.solve(TOWNS)
    (table,) = next(chapter.tables for chapter in contents(gather(TOWNS, result)).chapters if chapter.id == "sites")
    grid = table.brief()
    assert [cell.text for cell in grid.rows[0].cells] == ["B", "8.77 h", "7.27 days", "105 min", "now met"]
    assert [note.text for note in grid.notes] == ["Today, 1 of 2 targets is missed: B."]
    assert "now met" in notebook.html(result)


def test_json_says_who_misses(tmp_path):
    core.save(path := tmp_path / "today.json", TOWNS, core.evaluate(TOWNS, []))
    record = json.loads(path.read_text())
    assert [(row["from"], row["meets_floor"]) for row in record["downtimes"]["rows"]] == [("B", False), ("A", True)]
    assert [breach["limit"] for breach in record["breaches"] if breach["violation"]] == ["demands"]


@pytest.mark.parametrize("gap", [0.0, -1e-16])
def test_no_gap_is_never_offered_as_a_saving(gap):
    result = replace(core.solve(TOWNS), status=Status.FEASIBLE, gap=gap)
    assert status(result).text == "the best design found, not proven optimal"
