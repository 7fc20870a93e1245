"""Changing a price and adding a link, in each kind of file."""

import shlex
import shutil

import pytest

from core import load
from ntdtui.cli import main
from tests.ntdtui.tui.driving import in_loop, opened
from tests.ntdtui.tui.test_history import RING
from tests.ntdtui.tui.test_recovery import running
from tests.ntdtui.tui.test_tutorial import DOCS

TWINS = "from,to,cost,reliability\nA,B,5,0.9\nA,B,7,0.9\nB,C,1,0.9\n"


@pytest.mark.parametrize("name", ["ring.csv", "backbone.xlsx", "fibre.kmz", "metro.toml"])
@in_loop
async def test_edits_reach_the_command_and_the_saved_scenario_and_leave_the_file_alone(name, folder):
    (folder / "ring.csv").write_text(RING)
    for sample in ("backbone.xlsx", "fibre.kmz"):
        shutil.copy(DOCS / sample, folder)
    before = (folder / name).read_bytes()
    async with opened(name, max_cost=1) as user:
        read = user.session.scenario.network
        last = read.links[-1]
        await user.press("l", "end", "$")
        await user.enter([*"1.5k", "down", *"12"])
        await user.sees("*1500", "*12")
        await user.enter(["&", *last.source])
        await user.enter(last.target)
        await user.enter("")
        await user.sees("Give it a price or a rent")
        await user.enter(["3", "down", "down", *"99.5%"])
        network = user.session.scenario.network
        *same, changed, added = network.links
        assert (tuple(same), changed.cost, changed.monthly_cost) == (read.links[:-1], 1500, 12)
        assert (added.source, added.target, added.cost, added.reliability) == (last.source, last.target, 3, 0.995)
        command = shlex.split(user.bench.view.command())
        assert main(["import", *command[2:], "-o", "copy.toml", "-q"]) == 0
        await user.press("u", "u")
        assert user.session.scenario.network == read
        await user.press("Y", "Y", "S")
        await user.enter("saved.toml")
        await user.sees("Saved saved.toml")
    assert load("saved.toml").network == network and (folder / name).read_bytes() == before
    assert [(link.cost, link.monthly_cost) for link in load("copy.toml").network.links[-2:]] == [(1500, 12), (3, None)]


@in_loop
async def test_rules_pins_and_prices_keep_to_one_of_two_links_that_differ_only_in_price(folder):
    (folder / "twins.csv").write_text(TWINS)
    async with running("twins.csv", max_cost=8) as user:
        await user.press("l", "j", "+", "B")
        for keys, price in ((["$"], "4"), (["k", "$"], "7"), (["j", "$"], "5")):
            await user.press(*keys)
            await user.enter(price)
        await user.enter(["&", "A"])
        await user.enter("B")
        await user.enter("2")
        await user.sees("1 · unused A B *7", "2 + required A B *5", "Cost 8", "vs pinned: ▲ +2")
    async with running("twins.csv") as user:
        await user.sees("Restore unsaved work?")
        await user.press("y", "l")
        await user.sees("1 · unused A B *7", "2 + required A B *5", "added-1 ● chosen A B 2")
        await user.press("home", "$", "backspace", "enter", "delete")
        assert [(link.id, link.cost) for link in user.session.scenario.network.links] == [
            ("2", 5),
            ("3", 1),
            ("added-1", 2),
        ]
        again = load("twins.csv", user.session.overrides)
        assert (again.network, again.problem) == (user.session.scenario.network, user.session.scenario.problem)


@in_loop
async def test_the_form_suggests_figures_from_the_other_links_and_refuses_bad_ones(folder):
    """A degree of latitude is 111.2 km, and the built link is 1.8 times as long and is down 0.1% of the time."""
    (folder / "line.csv").write_text("from,to,km,cost,reliability\nA,B,200,1,0.999\nB,C,200,1,0.999\n")
    (folder / "sites.csv").write_text("name,lat,lon\nA,0,0\nB,1,0\nC,2,0\n")
    async with opened("line.csv", nodes_file="sites.csv", max_cost=9, currency="EUR") as user:
        await user.enter(["&", "A"])
        await user.enter("C")
        await user.sees("One-off price (€)", "Availability 99.8%", "Length (km) 400")
        for typed, fault in (("-4", "0 or more"), ("$4", "is in $")):
            await user.enter(["ctrl+u", *typed])
            await user.sees(fault)
        await user.press("escape")
        assert user.session.changes == {}
