"""Files, columns, statuses and sheets are chosen from lists, and each setting shows what is in force."""

import shutil

import pytest

from core import load
from core.io.contents import Header
from core.io.scenario.keys import KEYS
from ntdtui.tui.column_roles import FileColumn
from ntdtui.tui.network_keys import UNGROUPED, default_of
from ntdtui.tui.words import without_keys
from tests.ntdtui.tui.driving import CHAIN, in_loop, opened
from tests.ntdtui.tui.test_tutorial import DOCS

ODD = "Hier;Dort;Angebot;Güte;Lage\nA;B;10;0,9;glowing\nB;C;20;0,8;dark\nA;C;70;0,5;dark\n"


async def say(user, row, meaning):
    """In the dialog of columns or statuses."""
    table = user.app.screen.table
    table.select(next(each for each in table.rows if getattr(each, "heading", each) == row))
    await user.pick("enter", meaning)


@in_loop
async def test_f_lists_what_can_be_read_and_goes_into_folders(folder):
    (folder / "photo.jpg").write_bytes(b"")
    (folder / "plans").mkdir()
    (folder / "plans" / "deep.toml").write_text(CHAIN)
    async with opened("thesis-rc") as user:
        await user.press("f")
        await user.sees("chain.toml", "metro.toml", "plans/ folder", "../", "↑↓ choose")
        assert "photo" not in user.screen
        await user.press("down", "down", "enter")
        await user.sees("deep.toml")
        await user.press("down", "enter")
        await user.sees("metro.toml")
        await user.enter("PLA")
        await user.press("enter")
        await user.sees("deep ·", "Cost 10")
        await user.enter(["f", *"thesis-cr"])
        await user.sees("thesis-cr ·")


@in_loop
async def test_the_columns_and_statuses_of_a_refused_file_are_chosen_from_its_own(folder):
    (folder / "odd.csv").write_text(ODD, "utf-8")
    async with opened("odd.csv", max_cost=20) as user:
        await user.sees("Cannot read it")
        await user.press("N", "enter")
        await user.sees("Güte not used 0,9 · 0,8 · 0,5")
        roles = {"Hier": "one end", "Dort": "other end", "Angebot": "one-off", "Güte": "availab", "Lage": "status"}
        for heading, role in roles.items():
            await say(user, heading, role)
        await user.sees("Lage status, or built", "Lage is 'glowing'")
        await user.press("escape")
        await user.set_in_network("statuses")
        await user.sees("glowing not said", "dark not said")
        await say(user, "glowing", "exists")
        await say(user, "dark", "planned")
        await user.sees("3 links, 1 existing")
        await user.press("escape", "escape")
        await user.sees("Cost 20", "Availability 72%")


@in_loop
async def test_a_maps_layers_and_a_workbooks_sheets_are_listed(folder):
    for name in ("fibre.kmz", "backbone.xlsx"):
        shutil.copy(DOCS / name, folder)
    async with opened("fibre.kmz", max_cost=1) as user:
        await user.press("N")
        await user.set_in_network("statuses")
        await user.sees("Proposed planned")
        await say(user, "In service", "exists")
        await user.sees("In service built", "existing")
    async with opened("backbone.xlsx", max_cost=1) as user:
        await user.press("N")
        await user.set_in_network("sheet")
        await user.sees("Quotes")
        await user.press("space", "enter")
        await user.sees("22 sites, 22 links.")


def test_a_role_replaces_the_same_in_its_own_table_only():
    header = Header(
        "links", ["Hier", "Dort", "Net", "Gross", "Gross"], [], ["from", "to", "cost", "length"], {2: "cost"}
    )
    net, gross = FileColumn(header, 2), FileColumn(header, 4)
    assert gross.with_role("cost", ["cost=Net", "cost=Quote", "cost="]) == ("cost=Quote", "cost=5")
    assert net.with_role("length", ["from", "to", "cost", "-"]) == ("from=1", "to=2", "length=Net")
    assert net.left_out(["length=4"]) == ("length=4", "cost=")


@in_loop
async def test_the_settings_show_the_defaults_and_one_that_is_on_by_default_can_be_switched_off(folder):
    shutil.copy(DOCS / "fibre.kmz", folder)
    async with opened("fibre.kmz", size=(80, 50), max_cost=1) as user:
        await user.press("N")
        await user.sees("Fixed price of a link 0")
        await user.press("end", *["up"] * 12)
        await user.sees("Lines join within 100 m", "Shared trenches are risks yes", "1 risk")
        assert "not set" not in user.screen
        await user.set_in_network("trenches")
        await user.sees("Shared trenches are risks no")
        assert not user.session.scenario.network.risks


@pytest.mark.parametrize("key", ["fixed_cost", "cuts_per_1000km", "repair_hours", "join_within"])
def test_a_default_that_is_shown_is_the_one_in_force(key):
    def figures(overrides):
        return [(link.id, link.cost, link.reliability) for link in load(DOCS / "fibre.kmz", overrides).network.links]

    assert figures({key: default_of(KEYS[key], None)}) == figures({}) != figures({key: "1"})


def test_every_key_has_words_and_a_message_loses_key_names_but_not_the_users_text():
    assert UNGROUPED == []
    said = "max_cost is 'max_cost'; see max_cost.csv or --columns monthly_cost=Rent, or set downtime_cost."
    assert without_keys(said) == said.replace("max_cost is", "budget is").replace(
        "downtime_cost", "an hour of downtime"
    )
