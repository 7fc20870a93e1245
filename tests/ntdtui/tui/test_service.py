"""The app on hubs and limits on service. `towns.py` works out the figures."""

import pytest

from tests.ntdtui.towns import TOWNS
from tests.ntdtui.tui.driving import in_loop, opened


@pytest.fixture(autouse=True)
def towns(folder):
    (folder / "towns.toml").write_text(TOWNS)
    demands = 'demands = [{ from = "H", to = "=B" }]\n\n[network]'
    (folder / "demands.toml").write_text(TOWNS.replace("[network]", demands))


@in_loop
async def test_hubs_and_rules_reach_the_table_the_map_and_the_command():
    async with opened("towns.toml") as user:
        assert not any(label in user.screen for label in ("Hubs", "Hops", "Survive", "Throughput"))
        await user.press("H", "space", "enter", "n")
        await user.sees("without a hub", "103 days 51.2 days", "★", "█")
        await user.press("K", "space", "L")
        await user.enter("5")
        await user.sees("Infeasible", "takes 6 ms")
        assert user.bench.view.command() == "ntd solve towns.toml --hubs H --max-delay 5 --survive 1 --downtimes"
        await user.press("space")
        await user.press("l", "end", "space")
        await user.sees("vs solver", "Your design: with link 'ha' down")
        await user.press("K", "space")
        assert user.session.changes == {"hubs": ("H",)}


@in_loop
async def test_hubs_set_the_demands_aside_until_they_are_cleared():
    async with opened("demands.toml") as user:
        await user.press("n")
        await user.sees("by demand", "103 days 51.2 days")
        await user.press("H", "space", "enter")
        await user.sees("by site")
        await user.press("H", "c", "enter")
        await user.sees("by demand")
        assert user.session.changes == {}
