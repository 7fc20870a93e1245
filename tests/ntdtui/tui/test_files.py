import json
import shlex
import sys

import pytest

from core import load
from core.io.scenario.catalog import locate
from ntdtui.cli import main
from tests.ntdtui.tui.driving import LARGE, METRO, in_loop, opened


@in_loop
async def test_the_list_has_groups_sizes_objectives_and_a_filter():
    async with opened(".") as user:
        await user.press("s")
        await user.sees("Your files", "metro.toml 6/8 max-reliability", "Examples", "thesis-cr 4/5 min-cost")
        await user.burst("/", *"min-cost")
        await user.sees_no("metro.toml")
        await user.press("enter")
        await user.sees("thesis-cr ·", "Optimal", "Cost 17", "Availability 84.24%")


@in_loop
async def test_a_broken_file_is_listed_with_its_error_and_opens_once_it_is_mended(folder):
    (folder / "typo.toml").write_text(METRO.replace("max_cost", "max_cots"))
    async with opened(".") as user:
        await user.press("s", "j", "j")
        await user.sees("typo.toml error", "did you mean")
        await user.press("enter")
        await user.sees("Cannot read it", "'max_cots' is unknown")
        assert "to build" not in user.screen
        await user.burst(*"lpdgacmbtvzhR")
        (folder / "typo.toml").write_text(METRO)
        await user.sees("Cost 20")


@in_loop
async def test_files_that_come_and_go_change_the_list(folder):
    async with opened(".", size=LARGE) as user:
        (folder / "metro.toml").rename(folder / "renamed.toml")
        await user.sees("renamed.toml 6/8")
        await user.sees_no("metro.toml")


@in_loop
async def test_a_changed_file_reloads_and_keeps_the_changes_that_it_does_not_touch():
    async with opened() as user:
        await user.press("l", "j", "-", "b", "right")
        await user.rewrite("metro.toml", METRO.replace("max_cost = 20", "max_cost = 12.5"))
        await user.sees("12.5", "Cost 12", "1 forbidden")


def use_editor(monkeypatch, old, new):
    script = (
        f"import sys, pathlib; p = pathlib.Path(sys.argv[1]); p.write_text(p.read_text().replace({old!r}, {new!r}))"
    )
    monkeypatch.setenv("EDITOR", shlex.join([sys.executable, "-S", "-c", script]))


@in_loop
async def test_editing_changes_an_own_file_and_a_copy_of_a_bundled_one(folder, monkeypatch):
    original = locate("thesis-rc").read_text()
    (folder / "thesis-rc.toml").write_text("mine")
    async with opened("thesis-rc") as user:
        use_editor(monkeypatch, "max_cost = 18", "max_cost = 17")
        await user.press("e")
        await user.sees("Your copy is thesis-rc-2.toml", "Availability 84.24%")
        use_editor(monkeypatch, "max_cost = 17", "max_cost = 20.5")
        await user.press("e")
        await user.sees("Availability 92.772%")
        monkeypatch.setenv("EDITOR", "no-such-editor")
        await user.press("e")
        await user.sees("'no-such-editor'")
    assert (locate("thesis-rc").read_text(), (folder / "thesis-rc.toml").read_text()) == (original, "mine")


@in_loop
async def test_saving_keeps_comments_and_asks_before_overwriting(folder):
    async with opened() as user:
        await user.enter("25")
        await user.press("S")
        await user.sees("comments are kept")
        await user.press("enter")
        await user.sees("metro.toml exists")
        await user.press("n")
        await user.sees_no("exists")
        assert (folder / "metro.toml").read_text() == METRO
        await user.press("enter")
        await user.sees("metro.toml exists")
        await user.press("y")
        await user.sees("Saved metro.toml", "Metro ·", "Cost 25")
    assert (folder / "metro.toml").read_text() == METRO.replace("max_cost = 20", "max_cost = 25")


@in_loop
async def test_a_network_file_opens_with_overrides_and_saves_as_a_scenario(folder):
    (folder / "links.csv").write_text("from,to,km\nOslo,Bergen,300\nBergen,Tromsø,1200\nOslo,Tromsø,1100\n", "utf-8")
    async with opened("links.csv", max_cost=1500.0, link_reliability=0.9) as user:
        await user.sees("Cost 1400", "Availability 81%", "Tromsø", "(i)")
        await user.press("i")
        await user.sees("Notes", "per km")
        await user.press("escape", "S")
        await user.sees("links.toml")
        await user.press("enter")
        await user.sees("Saved links.toml")
    saved = load("links.toml")
    assert (saved.problem.max_cost, {link.reliability for link in saved.network.links}) == (1500, {0.9})


@in_loop
async def test_exporting_writes_the_result_and_refuses_an_input(folder):
    async with opened() as user:
        await user.press("x")
        await user.sees("metro-plan.html")
        await user.enter("metro.toml")
        await user.sees("it is an input")
        await user.press("ctrl+u")
        await user.enter("out.json")
        await user.sees("Wrote out.json")
    record = json.loads((folder / "out.json").read_text())
    assert (record["status"], record["design"]["cost"]) == ("optimal", 20)
    assert (folder / "metro.toml").read_text() == METRO


async def copied(user):
    await user.press("y")
    await user.sees("Copied")
    await user.press("escape")
    return user.app.clipboard


@pytest.fixture
def answer_of(capsys):
    def run(command):
        capsys.readouterr()
        assert main([*shlex.split(command)[1:], "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


@in_loop
async def test_the_command_reproduces_each_screen(answer_of):
    async with opened() as user:
        await user.enter("16")
        await user.press("p")
        pareto = await copied(user)
        await user.press("b", "space", "l", *"jj", "-")
        solve, solved = await copied(user), user.session.design
        await user.press("home", "space")
        evaluate, toggled = await copied(user), user.session.design
        await user.press("a")
        assert await copied(user) == evaluate.replace("evaluate", "analyze")
    assert solve == "ntd solve metro.toml --max-cost none --forbid 'B-D (only)'"
    assert answer_of(solve)["design"]["reliability"] == solved.reliability
    assert answer_of(evaluate)["design"]["reliability"] == toggled.reliability
    assert [design["cost"] for design in answer_of(pareto)["front"]] == [9, 12, 16, 20, 25, 29]
