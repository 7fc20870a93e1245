from types import SimpleNamespace

import core
from core import Bounded, Cell, Improved, Stage, TableRow, TableStarted, load
from ntdtui.tui import playback
from ntdtui.tui.widgets import dp_grid
from tests.ntdtui.tui.driving import LARGE, HeldSolver, in_loop, opened
from tests.ntdtui.tui.test_tutorial import DOCS


def drawn(user):
    """The ids of the links that the map draws as chosen."""
    return ",".join(sorted(user.bench.map.scene.chosen))


@in_loop
async def test_the_map_tells_links_and_terminals_apart_and_follows_the_list():
    async with opened("chain.toml", terminals=("A", "C")) as user:
        await user.sees("1 to build", "3 A - C 10", "⠶⠶⠶ chosen", "⠒⠒⠒ existing", "◆ terminal", "10.9 days a year")
        await user.click_on("A - C")
        await user.sees("selected")
        await user.press("b", "home")
        await user.sees("Build nothing", "unused", "Availability 97.02%")


@in_loop
async def test_toggling_a_link_shows_what_the_design_becomes():
    async with opened() as user:
        await user.press("l", *"jjjjj", "space")
        await user.sees("Your design", "within the limits", "6 · removed", "Cost 16", "Availability 81.279%", "▼ -4")
        assert drawn(user) == "1,3,4,7,8"
        await user.press("space")
        await user.sees("Optimal", "Cost 20")
        await user.press("k", "space")
        await user.sees("5 ● added", "budget 20: 6 over")
        await user.press("home", "space")
        await user.sees("not connected", "Availability 0%")
        await user.press("u", "u")
        await user.sees("Optimal", "1 ● chosen")


@in_loop
async def test_forbidding_or_requiring_a_link_solves_again():
    async with opened() as user:
        await user.press("l", *"jjjjj", "-")
        await user.sees("6 × forbidden", "1 forbidden", "Optimal", "Availability 81.279%")
        await user.press("-", "home", "j", "+")
        await user.sees("2 + required", "Optimal", "Cost 19", "Availability 81.279%")
        assert user.session.changes == {"require": ("2",)}
        await user.press("u")
        await user.sees("Cost 20")


@in_loop
async def test_an_existing_link_cannot_be_toggled():
    async with opened("chain.toml") as user:
        await user.press("l", "space")
        await user.sees("Link 1 exists")
        assert user.session.trial is None


@in_loop
async def test_the_pareto_table_plot_and_map_share_a_cursor():
    async with opened(size=LARGE) as user:
        await user.press("p")
        await user.sees("6 designs is proven complete", "3 16 81.279% 68.4 days 8", "Design 4 of 6")
        plot = user.bench.view.plot
        await user.press("k")
        await user.sees("Design 3 of 6", "build A - B, B - D")
        assert (plot.plot.cursor, drawn(user)) == (
            (16, core.evaluate(*_metro(user, "13478")).unreliability),
            "1,3,4,7,8",
        )
        await user.press(">", "<")
        await user.sees("Cost▾", "Design 3 of 6")
        assert user.screen.index("6 29 90.2431%") < user.screen.index("1 9 44.1%")
        await user.press("j")
        await user.sees("Design 2 of 6")
        await user.press("right", "right")
        await user.sees("Design 4 of 6")
        await user.until_still()
        await user.pilot.click(plot, offset=(plot.size.width - 1, 2))
        await user.sees("Design 6 of 6")
        await user.press("enter")
        await user.sees("budget 29", "Cost 29")


def _metro(user, ids):
    return user.session.scenario.network, list(ids), ("A", "F")


@in_loop
async def test_a_small_screen_swaps_the_plot_for_the_map():
    async with opened(objective="cost-bandwidth") as user:
        await user.press("p")
        await user.sees("Suggested", "─ cost")
        await user.press("v")
        await user.sees("Design 2 of 2", "A◆")
        assert "─ cost" not in user.screen


@in_loop
async def test_the_dp_table_is_stepped_replayed_and_inspected(monkeypatch):
    monkeypatch.setattr(playback, "time", clock := SimpleNamespace(monotonic=lambda: 0))
    async with opened(size=LARGE, method="dp", order="oc1") as user:
        await user.press("d")
        assert user.bench.view.playback.playing
        await user.press("*")
        await user.sees("done 7/7", "1 1,3,7 *0.441", "Budget 20 after path 7: cost 20, reliability 0.833202")
        await user.press("left")
        await user.sees("Budget 19 after path 7: cost 16, reliability 0.81279", "Paths 1, 2 · links 1, 3, 4, 7, 8")
        assert drawn(user) == "1,3,4,7,8"
        await user.press(".")
        await user.sees("paused 1/7", "cost 9, reliability 0.441")
        assert "2 1,4,8" not in user.screen
        await user.press(".", ".")
        await user.sees("paused 3/7", "2 1,4,8 *0.729", "3 2,5,8 0.729")
        await user.press(",", "[")
        await user.sees("paused 2/7", "Budget 15 after path 2: cost 12, reliability 0.729")
        await user.press("+", "+", "+", "space")
        clock.monotonic = lambda: 1
        await user.sees("done 7/7 · 20/s")


@in_loop
async def test_each_order_has_its_table():
    async with opened(method="dp", order="all") as user:
        await user.press("d")
        tables = user.session.solve.tables
        await user.sees(f" {user.session.solve.answer.dp.order} (")
        first = tables.index(user.bench.view.grid.table)
        await user.press(">")
        await user.sees(f"{tables[first + 1].head.order} ({first + 2}/{len(tables)})")


def _row(number):
    cell = Cell((number,), ("1", "3", "7"), 9, 0.441, 0.559, None)
    return TableRow(number, cell.link_ids, (cell,) * 1000)


@in_loop
async def test_the_dp_table_fills_live_pauses_and_draws_only_what_is_visible(monkeypatch):
    head = TableStarted("DPR/C", "oc1", "path", "cost", "reliability", tuple(range(1, 1001)))
    solver = HeldSolver(monkeypatch, Stage("dp"), head, _row(1))
    async with opened() as user:
        await user.until(lambda: solver.observer)
        await user.press("d")
        await user.sees("live 1/1")
        await user.press("space")
        for number in range(2, 10_001):
            solver.observer.notify(_row(number))
        await user.sees("paused 1/10,000")
        written = []
        monkeypatch.setattr(dp_grid, "_figure", lambda axis, cell: written.append(cell.items[0]) or "0.441")
        await user.press("*")
        await user.sees("live 10,000/10,000", "10000 1,3,7")
        await user.press("home")
        await user.sees("after path 1:", " 2 1,3,7")
        assert len(set(written)) < 50


@in_loop
async def test_progress_shows_the_design_and_the_bound_converging(monkeypatch):
    network = load("metro.toml").network
    poor, good = (core.evaluate(network, list(ids), ("A", "F")) for ids in ("137", "148"))
    steps = Improved(0.1, poor), Bounded(0.1, 0.9, 0.82), Improved(0.5, good), Bounded(1.0, 0.85, 0.45)
    HeldSolver(monkeypatch, Stage("proof"), *steps)
    async with opened() as user:
        await user.sees("Best so far, gap 45%", "Cost 12")
        await user.press("g")
        await user.sees("best design", "proven bound", "seconds", "the bound is 0.85")
        best, bound = user.bench.view.plot.plot.series
        assert best.points[:2] == [(0.1, poor.unreliability), (0.5, good.unreliability)]
        assert bound.points[:2] == [(0.1, 1 - 0.9), (1.0, 1 - 0.85)]


@in_loop
async def test_the_analysis_finds_the_weak_points_of_the_network_and_of_the_design():
    async with opened("chain.toml", size=LARGE) as user:
        await user.press("a")
        await user.sees(
            "The existing links. Downtime is 10.9 days", "#2 B - C 7.31 days", "site B", "outages that matter 99%"
        )
        await user.press("end")
        await user.sees("#3 A - C saves 9.73 days")  # 0.9 x (0.99 x 0.02 + 0.01 x 0.98) of a year
        await user.until(lambda: user.bench.map.scene.selected == {"3"})
        await user.press("space")
        await user.sees("The design. Downtime is 27.8 h", "#2 B - C, #3 A - C")
        assert "Single points" not in user.screen


@in_loop
async def test_the_comparison_lists_each_way_and_one_can_be_adopted():
    async with opened(max_evaluations=20_000, order="oc3") as user:
        await user.press("c")
        await user.sees("the best is proven")
        await user.press("end")
        await user.sees("exact optimal 0.833202 best")
        view = user.bench.view
        assert len(view.table.rows) < len(view._runs)
        await user.press("home")
        await user.sees("The same with oc")
        await user.press("space")
        await user.sees("Method dp", "Order default")
        assert user.bench.view.command() == "ntd compare metro.toml --max-evaluations 20000"


@in_loop
async def test_the_deleting_dp_tells_the_links_that_it_keeps_from_those_that_it_deletes():
    async with opened("thesis-rc", method="dp-delete", size=LARGE) as user:
        await user.press("d", "*")
        await user.sees("Keeps links 1, 2, 4, 5 · deletes 3", "The links that are kept", "can end short of the optimum")
        assert drawn(user) == "1,2,4,5"


@in_loop
async def test_a_table_that_ends_short_of_the_optimum_says_why():
    async with opened(str(DOCS / "backbone.xlsx"), max_cost=2_500_000, max_evaluations=10**7) as user:
        await user.press("d", "*")
        await user.sees("Optimal", "ends at reliability 0.998882, as a cell keeps only one design", "on to 0.998883.")
