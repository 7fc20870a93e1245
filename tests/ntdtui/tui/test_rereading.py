"""Undoing, saving and quitting while the file changes, or while the screen has yet to follow a change."""

import json
import threading

from ntdtui.tui import loader, tasks
from tests.ntdtui.tui.driving import METRO, in_loop, opened
from tests.ntdtui.tui.test_history import RING, WITH_A_ROW_ON_TOP, forbidden


def hold_readings(monkeypatch):
    """Each reading is made at once, but ends only when the second event is set."""
    made, release, read = threading.Event(), threading.Event(), loader.read

    def held(*given):
        reading = read(*given)
        made.set()
        release.wait()
        return reading

    monkeypatch.setattr(loader, "read", held)
    return made, release


@in_loop
async def test_a_rule_by_row_number_keeps_its_link_through_undo_redo_and_a_save(folder):
    (folder / "ring.csv").write_text(RING)
    (folder / "ring.toml").write_text('[problem]\nmax_cost = 100\nforbid = [3]\n[network]\nfile = "ring.csv"\n')
    async with opened("ring.toml") as user:
        await user.enter("90")
        await user.enter("80")
        await user.press("u")
        await user.rewrite("ring.csv", WITH_A_ROW_ON_TOP)
        for key, budget in (("u", 100), ("Y", 90), ("Y", 80)):
            await user.press(key)
            assert (user.session.value("max_cost"), forbidden(user.session.scenario)) == (budget, [("C", "D")])
        await user.press("S")
        await user.rewrite("ring.csv", WITH_A_ROW_ON_TOP.replace("\nB,D", "\nA,E,1,0.9\nB,D"))
        await user.press("enter", "y")
        await user.sees("Saved")
        await user.settle()
        assert (user.session.changes, forbidden(user.session.scenario)) == ({}, [("C", "D")])


@in_loop
async def test_keys_on_the_rows_of_an_earlier_reading_change_no_link(folder, monkeypatch):
    (folder / "ring.csv").write_text(RING)
    async with opened("ring.csv", max_cost=100) as user:
        await user.press("l", "m")
        await user.rewrite("ring.csv", WITH_A_ROW_ON_TOP)
        _, release = hold_readings(monkeypatch)
        user.bench.change({"link_reliability": 0.5})
        await user.burst("l", "-", "space")
        release.set()
        await user.settle()
        assert (user.session.changes, user.session.trial) == ({"link_reliability": 0.5}, None)


@in_loop
async def test_an_edit_is_shown_though_the_reading_that_met_it_is_undone(folder, monkeypatch):
    async with opened() as user:
        made, release = hold_readings(monkeypatch)
        (folder / "metro.toml").write_text(METRO.replace("max_cost = 20", "max_cost = 12.5"))
        user.bench.change({"site_cost": 1})
        await user.until(made.is_set)
        await user.burst("u")
        release.set()
        await user.sees("12.5", "Cost 12")


@in_loop
async def test_a_refused_change_is_no_fault_of_the_file_and_a_value_saved_earlier_is_unsaved_again():
    async with opened() as user:
        user.bench.change({"terminals": "A,Z"})
        await user.settle()
        user.bench.change({"sheet": "none such", "offers": "missing.csv"})
        await user.settle()
        assert (user.session.changes, user.session.entry.error) == ({}, None)
        await user.enter("25")
        await user.press("S", "enter", "y")
        await user.sees("Saved")
        await user.settle()
        await user.rewrite("metro.toml", METRO + "\n")
        await user.enter("25")
        await user.sees("Metro*")


@in_loop
async def test_an_export_is_of_the_latest_change_and_quotes_the_command_of_its_answer(monkeypatch):
    exports = []
    monkeypatch.setattr(tasks, "export", lambda *given: exports.append(given[3]))
    async with opened(max_evaluations=200) as user:
        await user.press("a")
        outdated = user.bench.view.exports()[0].answer
        user.bench.change({"max_cost": 12})
        user.bench.current_session()
        assert user.bench.view._analysis is not outdated
        await user.press("c", "x", "enter")
        await user.sees("Wrote")
    assert exports == ["ntd solve metro.toml --max-cost 12 --max-evaluations 200"]


@in_loop
async def test_quitting_from_a_proven_front_prints_the_budget_and_starts_no_solve():
    async with opened() as user:
        await user.enter("25")
        await user.press("p")
        user.app.leave()
        lines = user.app.parting_lines()
        assert not user.bench.loader.jobs.busy
    assert [line.split()[1] for line in lines] == ["tui", "pareto"]
    assert lines[0] == "ntd tui metro.toml --max-cost 25"


@in_loop
async def test_a_design_of_ones_own_is_asked_for_in_any_scenario_until_it_is_exported(folder):
    async with opened() as user:
        await user.press("l", *"jjjjj", "space")
        await user.enter(["f", *"chain.toml"])
        assert "ntd evaluate metro.toml --links=1,3,4,7,8" in user.app.parting_lines()
        await user.press("a", "q")
        await user.sees("Your own design for metro.toml is not saved")
        await user.press("s")
        await user.sees("Export your own design")
        await user.enter("mine.json")
        await user.until(lambda: user.app.return_code == 0)
    assert json.loads((folder / "mine.json").read_text())["design"]["cost"] == 16


@in_loop
async def test_a_change_of_cost_is_marked_if_it_rests_on_an_estimate(folder):
    (folder / "quotes.csv").write_text("from,to,km,cost,reliability\nA,B,10,10,0.9\nB,C,10,10,0.9\nA,C,30,,0.9\n")
    async with opened("quotes.csv", max_cost=20) as user:
        await user.enter("99")
        await user.sees("Cost ~50", "▲ +~30")
