from itertools import combinations

from core import Link, Network
from ntdtui.render.map import NetworkMap

PLACES = {"N": (0, 1), "W": (-1, 0), "E": (1, 0)}
TRIANGLE = Network([Link("W", "E", 1, 0.9), Link("N", "W", 1, 0.9, existing=True), Link("N", "E", 1, 0.9)])


def drawn(network_map, width=60, height=9, ascii_only=True):
    return [row.plain for row in network_map.rows(width, height, ascii_only)]


def test_north_is_up_and_each_kind_of_link_has_its_own_shape():
    *picture, legend = drawn(NetworkMap(TRIANGLE, PLACES, chosen={"1"}, terminals={"W"}))
    assert "N" in picture[0] and "W@###" in picture[-1] and picture[-1].rstrip().endswith("#oE")
    west, east = picture[3][:30], picture[3][30:]
    assert set(west) <= set(" /-") and set(east) == set(" .") and west.strip()
    assert legend.split() == ["###", "chosen", "---", "existing", "..", "unused", "@", "terminal"]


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
