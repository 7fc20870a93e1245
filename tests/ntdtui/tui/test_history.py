"""Nothing is lost: undo and redo, changes kept for each scenario, rules that follow their links, and quitting."""

from core import load
from tests.ntdtui.tui.driving import METRO, HeldSolver, in_loop, opened

RING = "from,to,cost,reliability\nA,B,1,0.9\nB,C,2,0.9\nC,D,3,0.9\nD,A,4,0.9\nA,C,5,0.9\n"
WITH_A_ROW_ON_TOP = RING.replace("\nA,B", "\nB,D,50,0.9\nA,B")


def forbidden(scenario):
    return [(link.source, link.target) for link in scenario.network.select(scenario.problem.forbid)]


@in_loop
async def test_each_change_is_undone_and_redone_in_turn():
    async with opened() as user:
        await user.press("l", *"jjjjj", "-", "home", "j", "+", "b")
        await user.enter("25")
        steps = [user.session.changes]
        for _ in range(3):
            await user.press("u")
            steps.append(user.session.changes)
        assert [sorted(step) for step in steps] == [
            ["forbid", "max_cost", "require"],
            ["forbid", "require"],
            ["forbid"],
            [],
        ]
        await user.press("Y", "Y")
        await user.sees("Optimal", "Cost 19")
        await user.press("left", "Y")
        assert user.session.changes == {**steps[1], "max_cost": 19}


@in_loop
async def test_a_scenario_keeps_its_changes_while_another_is_open():
    async with opened() as user:
        await user.enter("25")
        await user.enter(["f", *"cha", "tab"])
        await user.sees("chain ·", "Cost 10")
        assert user.app.parting_lines() == ["ntd tui metro.toml --max-cost 25", "ntd solve chain.toml"]
        await user.press("f")
        await user.enter("nowhere.csv")
        await user.sees("nowhere.csv:")
        await user.press("ctrl+u")
        await user.enter("metro.toml")
        await user.sees("Metro*", "Cost 25")
        await user.press("u")
        await user.sees("Cost 20")


@in_loop
async def test_quitting_asks_and_can_save_first(folder):
    async with opened() as user:
        await user.enter("25")
        await user.press("q")
        await user.sees("metro.toml has changes that are not saved")
        await user.press("n")
        await user.sees_no("Quit?")
        assert user.app.return_code is None
        await user.press("q", "s")
        await user.sees("comments are kept")
        await user.press("enter")
        await user.sees("metro.toml exists")
        await user.press("y")
        await user.until(lambda: user.app.return_code == 0)
    assert (folder / "metro.toml").read_text() == METRO.replace("max_cost = 20", "max_cost = 25")


@in_loop
async def test_undoing_goes_back_past_a_save():
    async with opened() as user:
        await user.enter("25")
        await user.press("l", "-", "S", "enter")
        await user.sees("metro.toml exists")
        await user.press("y")
        await user.sees("Saved")
        await user.settle()
        await user.press("u", "u", "u")
        await user.sees("Metro*", "Cost 20")
        assert user.session.changes == {"max_cost": 20, "forbid": ()}


@in_loop
async def test_rules_follow_their_links_when_a_row_is_inserted(folder):
    """The rule on C - D is made in the app, and that on A - C comes from a flag."""
    (folder / "ring.csv").write_text(RING)
    async with opened("ring.csv", max_cost=100, require=("5",)) as user:
        await user.press("l", "j", "j", "-")
        await user.rewrite("ring.csv", WITH_A_ROW_ON_TOP)
        await user.sees("6 links", "4 × forbidden C D", "6 + required A C")
        await user.press("j", "-")  # The keys still go to the table, whose cursor keeps its place.
        await user.sees_no("forbidden")
        await user.press("u", "S", "enter")
        await user.sees("Saved ring.toml")
    (folder / "ring.csv").write_text(RING)
    assert forbidden(load("ring.toml")) == [("C", "D")]


@in_loop
async def test_a_rule_by_row_number_in_the_file_keeps_its_link_and_one_that_is_gone_is_reported(folder):
    (folder / "ring.csv").write_text(RING)
    (folder / "ring.toml").write_text('[problem]\nmax_cost = 100\nforbid = [3]\n[network]\nfile = "ring.csv"\n')
    async with opened("ring.toml") as user:
        await user.rewrite("ring.csv", WITH_A_ROW_ON_TOP)
        await user.sees("6 links", "Rows have moved")
        assert forbidden(user.session.scenario) == [("C", "D")]
        await user.rewrite("ring.csv", RING.replace("C,D,3,0.9\n", ""))
        await user.sees("4 links", "C - D is gone")
        assert forbidden(user.session.scenario) == []


@in_loop
async def test_a_budget_begins_from_the_best_design_ever_found_within_it(monkeypatch):
    async with opened() as user:
        best = user.session.design
        await user.enter("9")
        await user.sees("Optimal", "Cost 9")
        HeldSolver(monkeypatch)
        await user.enter("21")
        assert user.session.solve.start[0] == best


@in_loop
async def test_a_pinned_design_shows_which_links_came_and_went():
    async with opened() as user:
        await user.press("B")
        await user.sees("vs pinned: no change")
        for budget in ("9", "12"):
            await user.enter(budget)
            await user.sees(f"Cost {budget}", "Optimal")
        await user.sees("vs pinned: ▼ -8", "0 came and 3 went", "- 3 B - D")
        assert user.bench.map.scene.went == {"3", "6", "7"}
        await user.press("B")
        await user.enter("9")
        await user.sees("+ 3 B - D", "- 4 B - E", "2 came and 2 went")


@in_loop
async def test_the_command_of_an_unproven_result_comes_with_its_links():
    async with opened(method="search", max_evaluations=200, time_limit=600) as user:
        await user.press("y")
        await user.sees("another may find another design", "ntd evaluate metro.toml")
        assert user.app.parting_lines()[-1].endswith(f"--links={','.join(user.session.design.link_ids)}")
