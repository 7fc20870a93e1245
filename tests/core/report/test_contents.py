"""What a report says of each kind of answer."""

import csv
from dataclasses import replace

import pytest

import core
from core import Link, Network, Observer, Problem, Scenario, Service, Settings, Status
from core.analysis.knee import featured
from core.io.names import split_names
from core.report import cells
from core.report.contents import contents
from core.report.gather import BUDGETS, SITES, WEAK_POINTS, gather
from core.report.judging import verdicts_on_alternative
from core.report.page import page
from core.report.reproduction import evaluate_command
from core.report.sections.schedule import Order
from core.report.words import ends, sentence
from tests.support import grid


def claims(findings):
    return {claim.label: sentence(claim.text) for claim in contents(findings).claims}


def remarks(findings):
    [table] = next(chapter.tables for chapter in contents(findings).chapters if chapter.id == "budgets")
    return [row.cells[-1].text for row in table.document().rows]


def asked(scenario, **limits):
    return replace(scenario, problem=Problem(**limits))


def test_a_proven_plan(plan):
    report = contents(plan)
    assert report.headline == "Build 5 links for 2,485,000 €. Downtime falls 92.4%, from 5.45 days to 9.83 h a year."
    assert list(claims(plan)) == ["Optimal", "Goal"]
    assert [chapter.id for chapter in report.chapters] == [
        "build",
        "effect",
        "worth",
        "order",
        "sites",
        "budgets",
        "weak",
    ]
    assert {link.id for link in plan.analysis.critical_links} == {"L-002", "L-003"}
    assert "different answer" not in str(report.reproduction)


def test_an_unproven_plan_gives_its_gap_and_its_links(plan):
    unproven = replace(plan, answer=replace(plan.answer, status=Status.FEASIBLE, gap=0.1231, bound=0.999))
    assert list(claims(unproven)) == ["Feasible", "Goal"]
    assert "up to 12.4% less downtime" in claims(unproven)["Feasible"]
    last = contents(unproven).reproduction[-1]
    assert "may give a different answer" in last.text
    assert last.command == "ntd evaluate three-sheets.xlsx --max-cost 2500000 --links Q-01,Q-02,Q-05,Q-06,Q-07"


def test_a_front_leads_with_its_knee_and_describes_that(styria):
    scenario = asked(styria)
    result = core.solve(scenario.network, scenario.problem)
    found = gather(scenario, result)
    assert found.design == featured(result) != result.design
    assert found.analysis.design.link_ids == found.design.link_ids
    assert max(row.after.unreliability for row in found.downtimes.rows) <= found.design.unreliability
    assert list(claims(found)) == ["Optimal", "Goal", f"Knee (#{result.front.index(found.design) + 1})"]


def test_an_impossible_request_shows_what_money_would_buy(styria):
    scenario = asked(styria, max_cost=1_000_000, min_reliability=0.9999)
    found = gather(scenario, core.solve(scenario.network, scenario.problem))
    report = contents(found)
    assert report.headline == "No plan can meet these requirements."
    assert list(claims(found)) == ["Infeasible", "Goal", "What to do", "What it takes", "Within reach"]
    assert claims(found)["What it takes"] == "A plan for 3,045,000 € would meet all requirements but the budget."
    assert all(remarks(found)) and {"over budget", "below target"} <= set(remarks(found))
    assert "Recommended" not in page(found)


def test_given_links_are_held_against_the_limits(styria):
    scenario = asked(styria, max_cost=1, survive=1)
    said = claims(gather(scenario, core.evaluate(scenario.network, ["Q-01"])))
    assert said["Outside the limits"].startswith("Budget 1 €: 889,999 € over; with link")
    assert "Optimal" not in said


def test_an_analysis_never_suggests_a_forbidden_link(styria):
    analysis = core.analyze(styria.network)
    best, second = (ends(each.link) for each in analysis.additions[:2])
    assert f"Building {best} for" in contents(gather(asked(styria), analysis)).headline
    forbidding = asked(styria, forbid=[analysis.additions[0].link.id])
    assert f"Building {second} for" in contents(gather(forbidding, analysis)).headline


def test_an_estimate_is_never_called_exact_or_perfect():
    scenario = Scenario(name="grid", network=grid(2, 2))
    design = core.evaluate(scenario.network, settings=Settings(evaluator="mc"))
    found = gather(scenario, replace(design, reliability=1.0, unreliability=0.0, interval=(0.0, 1e-4)))
    assert list(claims(found)) == ["Estimate", "Range"]
    assert contents(found).headline == "Downtime is ~ up to 52.6 min a year."
    assert cells.availability(found.design).text == "~ at least 99.99%"


@pytest.mark.parametrize("failure", [1e-30, 1.23456e-11, 1.00001e-4, 0.123456789, 0.9987654321])
def test_no_cell_looks_better_than_it_is(failure):
    service = Service("A", "B", 1, failure)
    assert cells.availability(service).value <= min(1 - failure, 1 - 1e-12)
    assert cells.downtime(service).value >= service.downtime / 60


def test_stopping_keeps_what_was_computed_and_names_the_rest(plan):
    steps = []

    class Stopper(Observer):
        def should_stop(self):
            return WEAK_POINTS in steps

    found = gather(plan.scenario, plan.answer, observer=Stopper(), announce=steps.append)
    assert (steps, found.downtimes) == ([SITES, WEAK_POINTS, BUDGETS, Order.computes], plan.downtimes)
    assert found.missing == [
        (WEAK_POINTS, "it was interrupted"),
        (BUDGETS, "it was interrupted"),
        (Order.computes, "it was interrupted"),
    ]
    assert "leaves out the weak points (it was interrupted)" in page(found)


@pytest.mark.parametrize(
    ("command", "ids", "expected"),
    [
        ("ntd pareto 'a b.csv' --existing --method dp -o x.html", [], "ntd evaluate 'a b.csv' --existing --links ''"),
        ("ntd solve a --forbid=-1", ["-2", "x,y"], "ntd evaluate a '--links=-2,\"x,y\"'"),
        ("python plan.py now", ["1"], ""),
    ],
)
def test_the_command_for_exactly_these_links(command, ids, expected):
    assert evaluate_command(command, ids) == expected


KITE = Scenario(
    name="Kite",
    network=Network(
        Link(*ends, cost, reliability, 10)
        for ends, cost, reliability in (("AB", 1, 0.9), ("BC", 2, 0.9), ("AC", 4, 0.99), ("CD", 4, 0.99))
    ),
)


def test_links_that_serve_only_some_traffic_are_not_called_free_of_weak_points():
    scenario = asked(KITE, measure="traffic")
    report = contents(gather(scenario, core.evaluate(scenario, [1, 4])))
    assert "Not connected" in [claim.label for claim in report.claims]
    assert "Single points of failure" not in [figure.label for figure in report.figures]


def test_a_front_that_is_out_of_reach_names_the_least_money_that_it_takes():
    scenario = asked(KITE, objective="bandwidth-reliability", terminals=["A", "D"], max_cost=3)
    found = gather(scenario, core.solve(scenario))
    assert claims(found)["What it takes"] == "A plan for 7 would meet all requirements but the budget."
    assert "Downtime a year against Cost" in page(found)


@pytest.mark.parametrize(("interval", "remark"), [((0.05, 0.2), "may be below target"), ((0.15, 0.2), "below target")])
def test_an_estimate_that_surely_misses_the_target_is_said_to(interval, remark):
    scenario = asked(KITE, min_reliability=0.9)
    found = gather(scenario, core.solve(scenario))
    rough = replace(core.evaluate(scenario, [1, 2, 4]), interval=interval)
    others = rough, found.design
    met = tuple(verdicts_on_alternative(scenario, design) for design in others)
    assert remarks(replace(found, others=others, others_met=met)) == [remark, "recommended"]


@pytest.mark.parametrize(
    ("links", "limits"),
    [
        # The cheap link misses the floor by a share of 1e-13.
        ([Link("A", "B", 1, 0.89999999999999), Link("A", "B", 2, 0.95)], {"min_reliability": 0.9}),
        # The cheap links are wide enough together, but not once one of them has failed.
        (
            [Link("A", "B", cost, 0.9, width) for cost, width in ((1, 5), (1, 5), (2, 10), (2, 10))],
            {"min_bandwidth": 10, "survive": 1},
        ),
    ],
)
def test_the_report_passes_no_design_that_the_solver_refuses(links, limits):
    scenario = Scenario(name="pair", network=Network(links), problem=Problem(**limits))
    found = gather(scenario, core.solve(scenario))
    assert found.result.status is Status.OPTIMAL and found.others[0].cost < found.design.cost
    for design, remark in zip(found.others, remarks(found), strict=True):
        alone = core.solve(scenario.network.with_only(design.links), Problem(require=design.link_ids, **limits))
        assert (remark == "below target") == (alone.status is Status.INFEASIBLE)
    assert "not the best design" not in " ".join(found.advice)


def test_names_with_commas_stay_apart_in_the_csv_of_a_cut(tmp_path):
    scenario = replace(KITE, network=Network([Link("A", "B", 1, 1), Link("B", "Salem, OR", 1, 0.9, id="x,y")]))
    core.save(tmp_path / "weak.csv", scenario, core.analyze(scenario))
    (cut,) = (
        row for row in csv.DictReader((tmp_path / "weak.csv").read_text().splitlines()) if row["finding"] == "cut"
    )
    assert (split_names(cut["links"]), split_names(cut["sites"])) == (["x,y"], ["Salem, OR"])
