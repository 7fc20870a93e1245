"""The app on failing and priced sites, risks and choices. `relay.py` works out the figures."""

import pytest

from tests.ntdtui.relay import RELAY
from tests.ntdtui.tui.driving import LARGE, in_loop, opened


@pytest.fixture(autouse=True)
def relay(folder):
    (folder / "relay.toml").write_text(RELAY)
    (folder / "given.toml").write_text(RELAY.replace("[network]", "[network]\nsite_reliability = 0.5"))


@in_loop
async def test_the_controls_for_sites_come_only_when_they_apply_or_are_asked_for():
    async with opened() as user:
        assert not any(label in user.screen for label in ("Site uptime", "Site cost", "If down"))
        await user.press("b", "end", "U")
        await user.enter("0.5")
        await user.sees("Site uptime", "If down count", "all can fail")
        await user.press("space", "b")
        await user.enter("14")
        await user.press("C")
        await user.enter("1")
        await user.sees("Cost 13", "Availability 44.1%")  # The path for 9, and its four sites.
        assert user.bench.view.command() == "ntd solve metro.toml --max-cost 14 --site-cost 1"


@in_loop
async def test_the_reliability_of_sites_changes_only_those_that_have_none():
    async with opened("given.toml") as user:
        await user.sees("Availability 44.7322%")  # 0.9 x 0.99405 x 0.5
        assert user.session.value("site_reliability") == 0.5
        await user.press("U", "space")
        await user.sees("Availability 89.4645%")
        assert user.bench.view.command() == "ntd solve given.toml --site-reliability none"
        await user.press("space")
        await user.sees("Availability 44.7322%")
        assert user.session.changes == {}


@in_loop
async def test_a_changed_site_value_outlives_an_edit_of_the_file():
    async with opened("relay.toml") as user:
        await user.press("U")
        await user.enter("0.5")
        await user.rewrite("relay.toml", RELAY.replace("max_cost = 21", "max_cost = 10.5"))
        await user.sees("Cost 10", "Availability 44.55%")


@in_loop
async def test_toggling_respects_choices_and_excused_terminals():
    async with opened("relay.toml", terminal_failures="excuse") as user:
        await user.sees("site X 5", "Cost 21", "Availability 99.4645%")
        await user.press("l")
        await user.sees("old × replaced", "[/way]", "[/duct]")
        await user.press("space")
        await user.sees("old = existing", "new · removed", "Cost 11", "Availability 87.148%")
        await user.press("space")
        await user.sees("Link old exists; to replace it")
        await user.press("j", "space")
        await user.sees("Optimal", "old × replaced")
        await user.press("space")
        await user.sees("old = existing", "Cost 11")


@in_loop
async def test_requiring_a_link_lifts_the_rule_on_its_alternative():
    async with opened("relay.toml") as user:
        await user.press("l", "j", "+", "k", "+")
        await user.sees("old + required", "Optimal", "Cost 11")
        assert user.session.changes == {"require": ("old",)}


@in_loop
async def test_the_analysis_marks_the_members_of_a_risk_and_follows_the_rule():
    async with opened("relay.toml", size=LARGE) as user:
        await user.press("a")
        await user.sees("Downtime is 116 days")  # 1 - 0.9 x 0.76
        await user.click_on("risk [/duct]")
        await user.until(lambda: user.bench.view.table.current.subject == "risk [/duct]")
        assert user.bench.view.scene().selected == {"old"}
        await user.click_on("site A")
        await user.until(lambda: user.bench.map.scene.sites == {"A"})
        await user.pick("D", "excuse")
        await user.sees("Downtime is 78.9 days")  # 0.9 x 0.24
        assert "--terminal-failures excuse" in user.bench.view.command()


@in_loop
async def test_the_table_of_the_deleting_dp_starts_on_the_true_budget():
    async with opened(method="dp-delete", size=LARGE) as user:
        await user.press("d", "*")
        await user.sees("Row Tries", "Budget 20 after row 8", "Row 8 tries deleting link")
