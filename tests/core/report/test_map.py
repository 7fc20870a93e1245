import itertools
import math
import random

import pytest

from core import Design, Link, Network, Node, Scenario
from core.report.drawing.labels import _box
from core.report.drawing.map import draw_map
from core.report.findings import Findings


@pytest.fixture(scope="module")
def large():
    """A line of 750 scattered sites, with 15 new links, and its map."""
    rng = random.Random(0)
    nodes = [Node(f"Site {i}", rng.uniform(0, 300), rng.uniform(0, 100)) for i in range(750)]
    links = [Link(a.name, b.name, 1, 0.99, existing=True) for a, b in itertools.pairwise(nodes)]
    network = Network([*(Link(f"Site {i}", f"Site {i + 20}", 1, 0.99) for i in range(15)), *links], nodes)
    design = Design(network.links, 15, 0.5, 0.5)
    return network, draw_map(Findings(Scenario(name="large", network=network), design, design=design))


def test_proportions_are_true_and_new_links_lie_on_top(large):
    network, drawn = large
    at = {site.name: site.at for site in drawn.sites}
    pairs = itertools.pairwise(network.nodes)
    scales = [math.dist(at[a.name], at[b.name]) / math.dist((a.x, a.y), (b.x, b.y)) for a, b in pairs]
    assert max(scales) == pytest.approx(min(scales))
    assert [link.kind for link in drawn.links[-16:]] == ["existing", *["new"] * 15]


def test_the_ends_of_new_links_are_named_at_once_and_the_rest_on_zooming(large):
    sites = large[1].sites
    named = [site for site in sites if site.labels[0].zoom == 1]
    assert named == [site for site in sites if site.end] and len(named) == 30
    for a, b in itertools.combinations((_box(site.labels[0], site.at) for site in named), 2):
        assert a.right <= b.left or b.right <= a.left or a.bottom <= b.top or b.bottom <= a.top


def test_a_name_that_stood_off_moves_beside_its_site_on_zooming(large):
    moved = [site.labels for site in large[1].sites if site.labels[0].leader and site.end]
    assert moved and any(labels[-1].leader is None for labels in moved)
    assert all(a.until == b.zoom for labels in moved for a, b in itertools.pairwise(labels))
