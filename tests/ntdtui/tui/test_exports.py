"""Each export and command says which design it holds. Metro's knee costs 16, which is over a budget of 12."""

import json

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
