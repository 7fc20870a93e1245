"""Each change on the screen names what it is measured from, and both sides are measured alike."""

import core
from core import Design, Link, Network, Scenario
from core.report.judging import ALL_MET
from ntdtui.tui.baseline import Baseline
from ntdtui.tui.figure_lines import figure_lines
from tests.ntdtui.tui.driving import METRO, HeldSolver, in_loop, opened

# As it stands it is up 0.99 x 0.98 = 0.9702. With A - C it is 0.99684, and the knee builds the dear link too.
UPGRADE = "from,to,cost,reliability,existing\nA,B,1,0.99,yes\nB,C,1,0.98,yes\nA,C,10,0.9,no\nA,C,30,0.999,no\n"
NEW_BUILD = "from,to,cost,reliability\nA,B,1,0.9\nB,C,2,0.9\nA,C,4,0.9\n"


@in_loop
async def test_a_plan_is_compared_with_todays_network_whatever_came_before(folder):
    (folder / "upgrade.csv").write_text(UPGRADE)
    async with opened("upgrade.csv") as user:
        for budget in ("10", "40", "11"):
            await user.enter(budget)
        await user.sees("vs today: ▲ +10 ▲ +2.66% ▼ -9.73 days from 10.9 days")


@in_loop
async def test_the_best_so_far_is_compared_with_todays_network_too(monkeypatch):
    HeldSolver(monkeypatch, core.Improved(0.1, core.evaluate(core.load("chain.toml"))))
    async with opened("chain.toml") as user:
        await user.sees("Best so far", "vs today: ▲ +10", "▼ -9.73 days")


@in_loop
async def test_a_new_build_is_compared_only_with_a_result_that_was_asked_for_and_measured_alike(folder):
    (folder / "new.csv").write_text(NEW_BUILD)
    async with opened("new.csv") as user:
        await user.enter("3")
        await user.sees("Availability 81%")
        assert not set("▲▼") & set(user.screen)
        await user.enter("7")
        await user.sees("vs last: ▲ +4 ▲ +16.2%")
        for change in ({"terminals": "A,B"}, {"link_reliability": 0.5}, {"site_reliability": 0.9}, {"years": 1}):
            user.bench.change(change)
            await user.settle()
            await user.sees("Optimal")
            assert not set("▲▼") & set(user.screen) and "vs " not in user.screen, change


@in_loop
async def test_the_pinned_links_are_measured_again_by_each_new_question(folder):
    (folder / "new.csv").write_text(NEW_BUILD)
    async with opened("new.csv", max_cost=3) as user:
        await user.press("B")
        await user.enter("7")
        for change, seen in (
            ({}, "▲ +16.2%"),  # 0.972 - 0.81
            ({"terminals": "A,B"}, "▲ +8.1%"),  # 0.981 - 0.9
            ({"link_reliability": 0.5}, "▲ +12.5%"),  # 0.625 - 0.5
            ({"terminals": None, "hubs": "B", "measure": "traffic"}, "▲ +12.5%"),
            ({"measure": "connected"}, "▲ +25%"),  # 0.5 - 0.25
        ):
            user.bench.change(change)
            await user.settle()
            await user.sees(f"vs pinned: ▲ +4 {seen}")


@in_loop
async def test_the_pinned_links_are_priced_again_for_another_horizon(folder):
    (folder / "rents.csv").write_text("from,to,cost,monthly_cost,reliability\nA,B,0,1,0.9\nA,B,100,0,0.99\n")
    async with opened("rents.csv", max_cost=60) as user:
        await user.press("B")
        await user.enter("100")
        await user.sees("vs pinned: ▲ +40")
        await user.press("E")
        await user.enter("10")
        await user.sees("vs pinned: ▼ -20")


@in_loop
async def test_a_pinned_design_that_lost_a_link_is_not_compared():
    async with opened() as user:
        await user.press("B")
        await user.rewrite("metro.toml", METRO.replace('from = "B", to = "D"', 'from = "C", to = "D"'))
        await user.sees("No comparison with pinned: the network now lacks 1 link of it")
        assert "came" not in user.screen and not user.bench.map.scene.went


def test_estimates_whose_ranges_overlap_get_no_arrow_and_no_figure_is_cut_off():
    links = Link("A", "B", 2_000_000, 0.9, id="1"), Link("A", "B", 1, 0.9, id="2")
    scenario = Scenario(name="", network=Network(links), currency="€")
    design = Design(links[:1], 2_000_000, 0.99, 0.01, bandwidth=12_345, interval=(0.008, 0.012))

    def lines(least, most):
        was = Design(links[1:], 1, 1 - least, least, bandwidth=1, interval=(least, most))
        return [line.plain for line in figure_lines(design, Baseline("pinned", was), scenario, ALL_MET, 78, 2)]

    assert "too close to tell" in lines(0.011, 0.013)[1]
    assert "▼ -~3.65 days" in lines(0.02, 0.03)[1]
    assert max(map(len, lines(0.02, 0.03))) <= 78 and lines(0.02, 0.03)[0].endswith("Bandwidth 12,345")
