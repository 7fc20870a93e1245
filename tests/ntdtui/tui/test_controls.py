from unittest.mock import Mock

import core
from tests.ntdtui.tui.driving import LARGE, HeldSolver, in_loop, opened


@in_loop
async def test_a_step_of_the_budget_shows_the_new_optimum_and_what_changed():
    async with opened() as user:
        await user.sees("Optimal", "Cost 20", "Availability 83.3202%", "Downtime 61 days a year", "Bandwidth 8")
        await user.press("left")
        await user.sees(" 19 ", "Optimal", "Cost 16", "Availability 81.279%", "▼ -4", "▼ -2.05%", "▲ +7.46 days")
        await user.press("end")
        await user.sees("Cost 29", "Availability 90.2431%", "▲ +13", "Bandwidth 11", "▲ +3")
        await user.press("[", "[")
        await user.sees(" 24 ", "Optimal", "Cost 20")


@in_loop
async def test_the_infeasible_stretch_is_shaded_and_the_result_says_why():
    async with opened() as user:
        await user.sees("Budget ░", "Designs cost 9 to 29")
        await user.enter("8")
        await user.sees("Infeasible", "costs 9", "No design")
        assert "Cost 20" not in user.screen
        await user.press("right")
        await user.sees("Optimal", "Cost 9", "Availability 44.1%")


@in_loop
async def test_limits_are_typed_and_switched_off():
    async with opened(objective="min-cost") as user:
        await user.enter(["space", *"r88%"])  # In one burst: the digits must follow the focus.
        await user.sees("Cost 25", "88% ", "All links together reach 90.2431%")
        assert user.session.scenario.problem.max_cost is None
        await user.press("space", "j")
        await user.enter("8")
        await user.sees("Cost 16", "Bandwidth 8", "All links together carry 11")
        await user.press("k", "space")
        await user.sees("Cost 25")


@in_loop
async def test_a_coarse_step_of_reliability_is_a_whole_nine():
    async with opened("chain.toml", min_reliability=0.975, max_cost=None) as user:
        await user.sees("Cost 10")
        await user.press("]")
        await user.sees(" 99% ", "Optimal")
        await user.press("end")
        await user.sees("Infeasible")


@in_loop
async def test_the_mouse_drags_the_handle():
    async with opened() as user:
        await user.until_still()
        slider = user.bench.controls.budget
        await user.pilot.mouse_down(slider, offset=(slider.LABEL_WIDTH, 0))
        await user.sees("Infeasible")
        await user.pilot.hover(slider, offset=(slider.size.width - 1, 0))
        await user.pilot.mouse_up(slider, offset=(slider.size.width - 1, 0))
        await user.sees("Cost 29")


@in_loop
async def test_a_bad_typed_value_is_a_message_and_changes_nothing():
    async with opened(size=LARGE, toasts=True) as user:
        for key, typed, message in (
            ("b", "1[/x]", "'1[/x]'"),
            ("b", "-3", "0 or more"),
            ("r", "7", "availability floor is '7'"),
        ):
            await user.press(key)
            await user.enter(typed)
            await user.sees(message, "Cost 20")
        await user.press("b", "5", "escape")
        assert user.session.changes == {}


@in_loop
async def test_the_choices():
    async with opened() as user:
        await user.pick("o", "max-band")
        await user.sees("Objective max-bandwidth", "has more bandwidth", "Cost 16", "Bandwidth 8")
        await user.pick("M", "thesis")
        await user.sees("Method dp", "Feasible", "not proven")
        await user.pick("O", "oc3")
        await user.press("right", "T", "left")
        await user.sees("Order oc4", "Time 5 s")
        assert user.session.changes == {"objective": "max-bandwidth", "method": "dp", "order": "oc4", "time_limit": 5}


@in_loop
async def test_the_terminals_are_picked_from_a_list():
    async with opened() as user:
        await user.press("t")
        await user.sees("two or more")
        await user.press("space", "enter")
        await user.sees("names only 'F'")
        await user.press("t")
        await user.sees("two or more")
        await user.press("c", "j", "space", "j", "j", "space", "enter")
        await user.sees("Terminals B, D")
        await user.press("t")
        await user.sees("two or more")
        await user.press("c", "enter")
        await user.sees("Terminals all sites")
        await user.sees_no("Bandwidth")
        await user.press("w")
        await user.sees("needs exactly two terminals")
        await user.pick("o", "max-band")
        await user.sees("Cannot solve", "press t")


@in_loop
async def test_a_change_cancels_the_running_solve_and_its_answer_is_never_shown(monkeypatch):
    async with opened() as user:
        solver = HeldSolver(monkeypatch)
        await user.enter("12")
        await user.sees("Solving", "the previous result's", "Previous design")
        assert "Optimal" not in user.screen
        await user.until(lambda: solver.observer)
        overtaken = user.session.solve
        await user.enter("25")
        await user.until(lambda: overtaken.done)
        user.bench.update()
        await user.drain()
        assert [problem.max_cost for problem in solver.stopped] == [12]
        assert overtaken.answer.design.cost == 12
        assert "Solving" in user.screen and "Cost 12" not in user.screen
        solver.release.set()
        await user.sees("Optimal", "Cost 25", "▲ +5")


@in_loop
async def test_halting_ends_the_solve(monkeypatch):
    solver = HeldSolver(monkeypatch, core.Stage("compile"))
    async with opened() as user:
        await user.sees("compiling the solver", "h halt")
        await user.until(lambda: solver.observer)
        await user.press("h")
        await user.sees("Cost 20")
        assert len(solver.stopped) == 1


@in_loop
async def test_a_solver_error_is_a_message(monkeypatch):
    async with opened(max_evaluations=200) as user:
        with monkeypatch.context() as patch:
            patch.setattr(core, "solve", Mock(side_effect=ZeroDivisionError("oops")))
            await user.press("left")
            await user.sees("Cannot solve", "ZeroDivisionError: oops")
            patch.setattr(core, "solve", Mock(side_effect=core.InputError("too many [trees]")))
            for key in "Rlpdgacm":
                await user.press(key)
                await user.sees("Cannot solve", "too many [trees]")
        await user.press("R")
        await user.sees("Cost 16")


@in_loop
async def test_a_solve_begins_from_the_last_answer_unless_the_solver_has_changed():
    async with opened() as user:
        await user.sees("Optimal", "Cost 20")
        last = user.session.solve.design
        await user.press("right")
        await user.sees(" 21 ", "Optimal")
        assert user.session.solve.start == (last,)
        user.bench.change({"seed": 1})
        assert user.session.solve.start == ()
