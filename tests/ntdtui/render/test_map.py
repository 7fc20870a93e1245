import random
import re
from itertools import combinations

from core import Link, Network, Node
from ntdtui.render.map import NetworkMap
from ntdtui.render.viewport import Projection, Viewport

PLACES = {"N": (0, 1), "W": (-1, 0), "E": (1, 0)}
TRIANGLE = Network([Link("W", "E", 1, 0.9), Link("N", "W", 1, 0.9, existing=True), Link("N", "E", 1, 0.9)])


def drawn(network_map, width=60, height=9, ascii_only=True):
    return [row.plain for row in network_map.rows(width, height, ascii_only)]


def test_north_is_up_and_each_kind_of_link_has_its_own_shape():
    *picture, legend = drawn(NetworkMap(TRIANGLE, PLACES, chosen={"1"}, terminals={"W"}))
    assert "N" in picture[0] and "W@###" in picture[-1] and picture[-1].rstrip().endswith("#oE")
    west, east = picture[3][:30], picture[3][30:]
    assert set(west) <= set(" /-") and set(east) == set(" .") and west.strip()
    assert legend.split() == ["###", "chosen", "---", "existing", "...", "unused", "@", "terminal"]


def test_a_fog_of_unused_links_is_left_out_and_says_so():
    places = {str(i): (i % 4, i // 4) for i in range(16)}
    *picture, legend = drawn(NetworkMap(Network(Link(*pair, 1, 0.9) for pair in combinations(places, 2)), places))
    assert "." not in "".join(picture) and "120 unused not drawn" in legend


def test_names_stay_text_and_sites_on_one_spot_draw():
    network = Network([Link("[b]\x1b[2J", "東京", 1, 0.9)])
    rows = NetworkMap(network, {node.name: (3, 3) for node in network.nodes}).rows(30, 5)
    text = "".join(row.plain for row in rows)
    assert "[b]?[2J" in text and "東京" in text and {row.cell_len for row in rows} == {30}


def test_a_crowd_of_sites_leaves_the_links_and_the_terminals_in_sight():
    places = {str(i): (i % 30, i // 30) for i in range(600)}
    network = Network(Link(i, i + 1, 1, 0.9) for i in range(599))
    picture = "".join(drawn(NetworkMap(network, places, [link.id for link in network.links], {"301"}))[:-1])
    assert picture.count("@") == 1 and picture.count("#") > 5 * picture.count("o") > 0


def scattered(seed, sites):
    """A chain of sites named n0, n1 and so on at random places, with ten links to build."""
    rng = random.Random(seed)
    places = {f"n{i}": (rng.gauss(0, 30), rng.gauss(0, 10)) for i in range(sites)}
    chain = [Link(f"n{i}", f"n{i + 1}", 1, 0.9, existing=True) for i in range(sites - 1)]
    new = [Link(*rng.sample(sorted(places), 2), 1, 0.9, id=f"new{i}") for i in range(10)]
    network = Network([*chain, *new], [Node(name, x, y) for name, (x, y) in places.items()])
    tags = {link.id: letter for link, letter in zip(new, "ABCDEFGHIJ", strict=True)}
    return NetworkMap(network, places, set(tags), tags=tags)


def test_a_name_touches_or_points_at_its_own_site_alone_and_every_new_link_is_tagged():
    for seed, sites in enumerate((12, 40, 200, 750)):
        drawing = scattered(seed, sites)
        picture, projection = drawn(drawing, 86, 21, ascii_only=False)[:-1], drawing.projection(86, 21)
        names = [
            (row, found) for row, line in enumerate(picture) for found in re.finditer(r"([╭╰]?)(n\d+)([╮╯]?)", line)
        ]
        for row, found in names:
            x, y = projection.dot(drawing.places[found[2]])
            touched = {(column, row) for column in (found.start() - 1, found.end()) if picture[row][column:][:1] == "●"}
            if corner := found[1] or found[3]:
                column, step = found.start() if found[1] else found.end() - 1, 1 if corner in "╭╮" else -1
                end = next(at for at in range(row + step, row + 9 * step, step) if picture[at][column] != "│")
                touched.add((column, end))
            assert touched == {(x // 2, y // 4)}, found[2]
        assert len(names) >= 10 and set("ABCDEFGHIJ") <= set("".join(picture))


def test_proportions_are_true_and_zooming_keeps_the_place_under_the_pointer():
    square = [(0, 0), (10, 0), (0, 10)]
    projection = Projection(square, 100, 20, Viewport())
    origin, east, north = map(projection.dot, square)
    assert east[0] - origin[0] == origin[1] - north[1] > 70
    assert Projection(square, 100, 20, projection.zoomed(8, east)).dot((10, 0)) == east
