"""Unsaved work outlives the app, however that ends."""

import signal
from contextlib import asynccontextmanager

import pytest

from ntdtui.tui.recovery import Recovery
from ntdtui.tui.unsaved import Work, text_of, work_in
from tests.ntdtui.tui.driving import in_loop, opened
from tests.ntdtui.tui.pseudo_terminal import NTD, Terminal
from tests.ntdtui.tui.test_history import RING, WITH_A_ROW_ON_TOP, forbidden

# As the first release with this format wrote it. It must always open.
FORMAT_1 = """\
format = 1
source = "thesis-rc"
design = ["1-2 (only)", "2-4 (only)", "3-4 (only)"]

[flags]
method = "exact"

[changes]
forbid = ["1-3 (only)"]
min_reliability = 0.5
unset = ["max_cost"]

[files]
"/gone/thesis-rc.toml" = [1766200000000000000, 870]
"""


def copies():
    return sorted(path.name for path in Recovery().folder.glob("*"))


def store(text):
    (folder := Recovery().folder).mkdir(parents=True)
    (folder / "old.toml").write_bytes(text.encode("latin-1"))


@asynccontextmanager
async def running(*paths, **options):
    """An app that dies at the end of the block, unless it has quit."""
    recovery = Recovery()
    async with opened(*paths, recovery=recovery, **options) as user:
        yield user
    recovery.close(user.app.has_quit_by_choice)


@in_loop
async def test_flags_changes_rules_and_a_design_come_back_in_another_folder_and_on_moved_rows(folder, monkeypatch):
    (folder / "ring.csv").write_text(RING)
    (folder / "more.csv").write_text("from,to,cost,reliability\nA,C,7,0.5\n")
    async with running("ring.csv", link_reliability=0.8, max_cost=6) as user:
        user.bench.change({"offers": "more.csv", "max_cost": None, "min_reliability": "50%"})
        await user.settle()
        await user.press("l", "j", "j", "-", "end", "space")
        design = user.session.design
    (folder / "ring.csv").write_text(WITH_A_ROW_ON_TOP)
    monkeypatch.chdir(folder.parent)
    async with running("thesis-cr") as user:
        await user.sees("ntd ended with unsaved work on work/ring.csv", "design of your own", "Changed since: ring.csv")
        await user.press("y")
        await user.sees("ring*", "Your design")
        restored, problem = user.session.design, user.session.scenario.problem
        assert (restored.cost, restored.reliability) == (design.cost, design.reliability) and design.cost == 14
        assert (forbidden(user.session.scenario), problem.max_cost) == ([("C", "D")], None)
        await user.press("u")
        assert (user.session.changes, user.session.trial) == ({}, None)
    assert copies() == []


@in_loop
async def test_format_1_opens_and_what_is_written_reads_back():
    store(FORMAT_1)
    async with running() as user:
        await user.sees("Restore unsaved work?")
        await user.press("y")
        await user.sees("thesis-rc*", "Your design", "Cost 15", "Availability 72.9%", "1 forbidden", "Method exact")
        assert user.session.scenario.problem.max_cost is None
    work = Work("a", {"terminals": ()}, {"sheet": None, "currency": "none", "hubs": ('"é\\\x1b',)}, (), {"/b": None})
    assert work_in(text_of(work).encode()) == work


@in_loop
async def test_the_copy_goes_with_a_save_and_with_quitting_anyway():
    async with running() as user:
        await user.enter("25")
        await user.until(lambda: len(copies()) == 2 and copies()[1].endswith(".toml"))
        await user.press("S", "enter", "y")
        await user.until(lambda: not copies())
        await user.enter("12")
        await user.until(copies)
        await user.press("q", "y")
    assert copies() == []


@in_loop
async def test_it_can_be_put_off_or_discarded_and_waits_for_a_file_that_is_gone(folder):
    async with running("chain.toml") as user:
        await user.enter("5")
    (folder / "chain.toml").unlink()
    async with running() as user:
        await user.sees("chain.toml is gone", "ntd tui chain.toml --max-cost 5")
        await user.press("y", "n", "q")
    async with running() as user:
        await user.sees("chain.toml is gone")
        await user.press("delete")
        await user.until(lambda: not copies())


@in_loop
async def test_the_work_of_an_app_that_runs_can_be_copied_but_not_taken():
    async with running() as first:
        await first.enter("25")
        await first.until(lambda: any(name.endswith(".toml") for name in copies()))
        own = copies()
        second = Recovery()
        (found,) = second.left_by_others()
        second.take_over(found)
        second.close(is_given_up=True)
        assert found.is_running and copies() == own
    claimed = Recovery().left_by_others()
    async with running() as user:
        await user.sees("Another ntd, which is still running, has unsaved work on metro.toml")
        await user.press("delete", "y")
        await user.sees("Cost 25")
        await user.press("q", "y")
    assert not claimed[0].is_running and copies() == own


@pytest.mark.parametrize(
    ("text", "message", "left"),
    [
        (FORMAT_1[:60], "damaged", "old.damaged"),
        ("\xff\0", "damaged", "old.damaged"),
        (FORMAT_1.replace("0.5", '"much"'), "damaged", "old.damaged"),
        (FORMAT_1.replace('"thesis-rc"', "3"), "damaged", "old.damaged"),
        ("format = 2\n", "a newer ntd wrote it", "old.toml"),
    ],
)
def test_a_copy_that_cannot_be_read_is_reported_and_never_deleted(text, message, left):
    store(text)
    recovery = Recovery()
    assert recovery.left_by_others() == [] and message in recovery.messages[0] and left in copies()


@in_loop
async def test_a_state_folder_that_cannot_be_written_is_said(folder):
    (folder.parent / "state").write_text("")
    async with running() as user:
        await user.enter("25")
        await user.sees("No copy of unsaved work can be kept")


def test_it_survives_a_vanished_terminal_under_nohup_and_then_kill_9(folder):
    state = {"XDG_STATE_HOME": str(folder.parent / "state")}

    def change(terminal, budget):
        terminal.send(f"{budget}\r")
        terminal.expect(f"Cost {budget}")
        while not any(f"max_cost = {budget}" in path.read_text() for path in Recovery().folder.glob("*.toml")):
            terminal.watch(0.05)

    with Terminal(["sh", "-c", 'trap "" HUP; exec "$0" tui metro.toml', NTD], **state) as terminal:
        terminal.expect("Optimal")
        change(terminal, 25)
        terminal.hang_up()
        terminal.process.wait(60)
    with Terminal([NTD, "tui", "metro.toml"], **state) as terminal:
        terminal.expect("ntd ended with unsaved work")
        terminal.send("y")
        terminal.expect("Cost 25")
        change(terminal, 12)
        terminal.process.kill()
        assert terminal.process.wait() == -signal.SIGKILL
    ((work, _, _, is_running),) = Recovery().left_by_others()
    assert (work.changes, is_running) == ({"max_cost": 12}, False)
