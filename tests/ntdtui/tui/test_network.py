"""From a bare file to a question, within the app; and finding one's way on the map."""

from tests.ntdtui.tui.driving import LARGE, in_loop, opened

LINE = "from,to,km\nA,B,100\nB,C,100\n"
SITES = "name,x,y\nA,0,0\nB,80,60\nC,160,0\n"


@in_loop
async def test_a_bare_network_opens_on_its_analysis_and_becomes_an_upgrade(folder):
    (folder / "line.csv").write_text(LINE)
    (folder / "sites.csv").write_text(SITES)
    async with opened("line.csv", size=LARGE, coordinates="km") as user:
        await user.sees("Are these links built?", "Single points of failure")
        assert "Scenarios" not in user.screen and "Cost 200" not in user.screen
        await user.press("N")
        await user.set_in_network("existing")
        await user.set_in_network("candidates", "2")
        await user.sees("coordinates")
        assert user.session.changes == {"existing": True}
        await user.set_in_network("nodes_file", "sites.csv")
        await user.set_in_network("candidates", "2")
        await user.set_in_network("cost_per_km", "10")
        await user.set_in_network("link_reliability", "90%")
        await user.sees("3 links, 2 existing.")
        await user.press("escape")
        await user.sees("What should be added?")
        await user.enter("2000")
        await user.sees("1 to build", "Cost 1600", "Availability 97.2%")  # 0.9^3 + 3 x 0.9^2 x 0.1
        assert user.bench.view.command() == (
            "ntd solve line.csv --max-cost 2000 --existing --candidates 2 --link-reliability 0.9 --cost-per-km 10 "
            "--nodes-file sites.csv --coordinates km"
        )


def grid(folder, side=12):
    """Sites 10 km apart, named by column and row, all joined; and one link on offer in a corner."""
    names = {(x, y): f"s{x}_{y}" for x in range(side) for y in range(side)}
    pairs = [
        (names[x, y], names[end])
        for x, y in names
        for end in ((x + 1, y), (0, y + 1) if not x else None)
        if end in names
    ]
    nodes = ",\n".join(f'{{ name = "{name}", x = {10 * x}, y = {10 * y} }}' for (x, y), name in names.items())
    links = "".join(
        f'{{ from = "{a}", to = "{b}", cost = 1, reliability = 0.999, existing = true }},\n' for a, b in pairs
    )
    offer = '{ id = "new", from = "s11_10", to = "s11_11", cost = 1, reliability = 0.999 }'
    text = f"[problem]\nmax_cost = 1\n[network]\nnodes = [{nodes}]\nlinks = [{links}{offer}]\n"
    (folder / "grid.toml").write_text(text)


@in_loop
async def test_the_map_is_searched_zoomed_moved_and_clicked(folder):
    grid(folder)
    async with opened("grid.toml", size=(120, 35)) as user:
        await user.sees("A s11_10 - s11_11")
        assert "s5_2" not in user.screen
        await user.press("/")
        await user.enter("s5_2")
        await user.sees("s5_2: 2 links ×", "s4_2")
        await user.press("+", "0")
        await user.sees_no("×")
        await user.press("/")
        await user.enter("new")
        await user.sees("#new, to build for 1 ×", "s10_11")
        pane = user.bench.map
        before = pane.viewport
        await user.press("left")
        assert pane.viewport.zoom == before.zoom and pane.viewport.centre[0] < before.centre[0]
        await user.until_still()
        x, y = pane._projection.dot((100, 110))
        await user.pilot.click(pane, offset=(pane.gutter.left + x // 2, 1 + y // 4))
        await user.sees("s10_11: 2 links")
