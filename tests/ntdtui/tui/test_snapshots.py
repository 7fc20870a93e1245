"""Every view at both sizes. After a wanted change: `pytest tests/ntdtui/tui/test_snapshots.py --snapshot-update`.

The scenarios have one optimum, and times are kept out, so that a change to a solver does not change a picture.
"""

import pytest

from tests.ntdtui.tui.driving import LARGE, SMALL, User, app_on

SCREENS = {
    "map": ("metro.toml", {}, ["left"]),
    "links": ("metro.toml", {}, ["l", "j", "space"]),
    "pareto": ("metro.toml", {}, ["p", "j"]),
    "dp": ("metro.toml", {"method": "dp", "order": "oc1"}, ["d", "*"]),
    "analysis": ("chain.toml", {}, ["a"]),
    "list": (".", {}, ["s"]),
}


@pytest.mark.parametrize("size", [SMALL, LARGE], ids=lambda size: f"{size[0]}x{size[1]}")
@pytest.mark.parametrize("name", SCREENS)
def test_screen(snap_compare, name, size):
    path, overrides, keys = SCREENS[name]

    async def use(pilot):
        user = User(pilot)
        await user.settle()
        await user.press(*keys)
        if user.bench.catalog.display:
            await user.until(lambda: all(entry.size for entry in user.bench.loader.library.entries))
        await user.settle()
        await user.until_still()

    assert snap_compare(app_on(path, **overrides), terminal_size=size, run_before=use)
