"""The verdict stays whole and true at 80 columns, and when the solver dies."""

from dataclasses import replace

import pytest

import core
from core import Improved, Status
from ntdtui.tui import tasks
from ntdtui.tui.solver import SolverDied
from tests.ntdtui.tui.driving import in_loop, opened

WORKING = {"solve": tasks.solve, "reach": tasks.reach}
UNSURE = "from,to,cost\nA,B,1\nB,C,2\nA,C,4\n"  # Its reliabilities are assumed.


@pytest.mark.parametrize(
    ("source", "limits", "seen"),
    [
        ("metro.toml", {}, "Feasible: not proven; the best may have up to 15.6% less downtime."),
        ("unsure.csv", {"max_cost": 3}, "Feasible, on 1 assumption (i): not proven; gap 15.6% or less."),
    ],
)
@in_loop
async def test_the_gap_is_never_cut_off(source, limits, seen, folder, monkeypatch):
    (folder / "unsure.csv").write_text(UNSURE)
    solve = tasks.solve
    monkeypatch.setattr(tasks, "solve", lambda *given: replace(solve(*given), status=Status.FEASIBLE, gap=0.156))
    async with opened(source, **limits) as user:
        await user.sees(seen)


@in_loop
async def test_a_proof_on_assumptions_is_not_cut_off(folder):
    (folder / "unsure.csv").write_text(UNSURE)
    async with opened("unsure.csv", max_cost=3) as user:
        await user.sees("Optimal, on 1 assumption (i): proven best within the limits.")


@in_loop
async def test_a_solver_that_dies_leaves_its_best_design_and_the_next_solve_works(folder, monkeypatch):
    poor = core.evaluate(core.load("metro.toml"), ["1", "3", "7"])

    def die(*given):
        given[-1].notify(Improved(0.1, poor))
        raise SolverDied

    for task in WORKING:
        monkeypatch.setattr(tasks, task, die)
    async with opened() as user:
        await user.sees("Interrupted: the solver died; best so far, not proven", "Cost 9", "3 to build")
        await user.press("x")
        await user.sees("not proven best")
        await user.press("enter")
        await user.sees("Wrote metro-plan.html")
        assert "not proven optimal" in (folder / "metro-plan.html").read_text("utf-8")
        for task, works in WORKING.items():
            monkeypatch.setattr(tasks, task, works)
        await user.press("R")
        await user.sees("Optimal", "Cost 20", "Designs cost 9 to 29")
        assert user.session.solve.start == (poor,)


@in_loop
async def test_a_design_of_ones_own_is_held_against_the_yearly_budgets():
    async with opened("chain.toml", max_cost=None, budgets=(4, 5)) as user:
        await user.press("l", "end", "space")
        await user.sees("Your design: costs more than the yearly budgets together", "Cost 10")
