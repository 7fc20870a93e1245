"""Each export and command says which design it holds. Metro's knee costs 16, which is over a budget of 12."""

import json

import pytest

import core
from core import Link, Network, Problem, Scenario
from ntdtui.tui.exports import beyond_limits
from tests.ntdtui.tui.driving import in_loop, opened


@in_loop
async def test_the_pareto_view_exports_the_plan_unless_another_is_chosen(folder):
    async with opened(max_cost=12) as user:
        await user.press("p", "end")
        await user.sees("Design 6, over the budget: build")
        await user.press("x")
        await user.sees("The plan", "12, down 99 days a year; proven best", "Under the cursor: 29, over the budget")
        await user.press("enter")
        await user.sees("Export the plan", "metro-plan.html")
        await user.enter("plan.json")
        await user.sees("Wrote plan.json: the plan")
        await user.press("x", "down", "enter")
        await user.sees("metro-trade-off.html", "All 6 designs; its report leads with design", "over the budget")
        await user.press("escape", "x", "end", "enter")
        await user.sees("metro-design-6.html")
        await user.press("enter")
        await user.sees("Wrote metro-design-6.html: design 6")
    record = json.loads((folder / "plan.json").read_text())
    assert (record["design"]["cost"], record.get("front")) in ((12, None), (12, []))
    assert "Outside the limits" in (folder / "metro-design-6.html").read_text("utf-8")


@in_loop
async def test_a_design_of_ones_own_is_exported_as_that_with_the_limits_that_it_breaks():
    async with opened() as user:
        await user.press("l", "j", "space", "x")
        await user.sees("Export your own design", "Not the solver's: 23, over the budget", "metro-own-design.html")


@in_loop
async def test_exporting_another_design_does_not_count_as_keeping_ones_own():
    async with opened() as user:
        await user.press("l", "j", "space", "p", "x", "end", "enter")
        await user.enter("other.csv")
        await user.sees("Wrote other.csv")
        assert user.session.entry.has_unsaved_work


@in_loop
async def test_the_copied_commands_say_what_they_give():
    async with opened(max_cost=12, method="search", max_evaluations=200, time_limit=600) as user:
        await user.press("p", "end", "y")
        await user.sees("The trade-off, which is not held to your budget", "under the cursor (29, over the budget")
        assert "under the cursor (29, over the budget" in user.app.parting_lines()[-2]


def test_a_trade_off_is_held_against_the_exact_sum_of_the_yearly_budgets():
    network = Network([Link("A", "B", 0, 0.9, existing=True), Link("A", "B", 0.8, 0.9), Link("A", "B", 5, 0.99)])
    scenario = Scenario(name="", network=network, problem=Problem(budgets=(0.1, 0.7)))
    plan, front = core.solve(network, scenario.problem).design, core.solve(network, scenario.problem.trade_off()).front
    assert (plan.cost, beyond_limits(plan, scenario)) == (0.8, [])
    over = ["over the yearly budgets"]
    assert {design.cost: beyond_limits(design, scenario) for design in front} == {0: [], 0.8: [], 5: over, 5.8: over}


@pytest.mark.parametrize(
    ("reliability", "floor", "is_met"),
    [
        (0.6066463769301604, 0.6066463769301604, True),  # Its reliability is reported to 15 digits.
        (0.14005347120471012, 0.14005347120471012, True),
        (0.9, 0.9000000001, False),
        (0.9999999999995, 0.9999999999999, False),
        (1e-30, 1e-20, False),
    ],
)
def test_a_design_is_below_the_floor_only_if_the_solver_refuses_it(reliability, floor, is_met):
    network, problem = Network([Link("A", "B", 1, reliability)]), Problem(min_reliability=floor)
    missed = beyond_limits(core.evaluate(network), Scenario(name="", network=network, problem=problem))
    assert missed == ([] if is_met else ["below the reliability floor"])
    assert (core.solve(network, problem).design is not None) == is_met
