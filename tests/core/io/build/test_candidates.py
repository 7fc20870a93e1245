import math
import random

import pytest

from core.io.build.candidates import nearest_pairs
from tests.core.io.helpers import column, noted

LINKS = "from,to\nA,B\nB,C\nC,D\nD,X\n"
SITES = "Site;Latitude;Longitude\nA;0;0\nB;0;1,5\nC;0;3,5\nD;1 N;0,5 W\n"


@pytest.fixture
def upgrade(files):
    sites = files.write("sites.csv", SITES)
    return lambda **overrides: files.load("a.csv", LINKS, nodes_file=sites, existing=True, **overrides)


def new_links(scenario):
    return [(link.id, link.source + link.target) for link in scenario.network.links if not link.existing]


@pytest.mark.parametrize("shape", ["even", "clustered", "ties"])
def test_nearest_pairs_equal_brute_force(shape):
    rng = random.Random(1)
    draw = {"even": rng.random, "clustered": lambda: rng.random() ** 8, "ties": lambda: rng.randrange(12)}[shape]
    points = [(draw(), draw()) for _ in range(400)]
    expected = {
        (i, j)
        for i, point in enumerate(points)
        for j in sorted(set(range(400)) - {i}, key=lambda j: (math.dist(point, points[j]), j))[:3]
    }
    assert set(nearest_pairs(points, 3)) == expected


def test_candidates_skip_linked_pairs_and_unplaced_sites(upgrade):
    assert new_links(upgrade(candidates=1)) == [("5", "AD")]
    scenario = upgrade(candidates="all")
    assert new_links(scenario) == [("5", "AC"), ("6", "AD"), ("7", "BD")]
    assert column(scenario, "cost")[4] == 389.2  # 3.5 degrees of the equator.
    assert noted(scenario, "no candidates at X") and noted(scenario, "no coordinates for X")


def test_an_offer_replaces_the_candidate_for_its_pair(upgrade, files):
    scenario = upgrade(candidates="all", offers=files.write("offers.csv", "A end,B end,Price\nC,A,9000\nA,B,50\n"))
    assert new_links(scenario) == [("5", "CA"), ("6", "AB"), ("7", "AD"), ("8", "BD")]
    assert column(scenario, "cost")[4:6] == [9000, 50]
    assert [path.name for path in scenario.sources] == ["a.csv", "sites.csv", "offers.csv"]


def test_a_misspelt_site_in_an_offer_is_refused(files):
    offers = files.write("offers.csv", "from,to,cost\nMetz,Lige,5\n")
    assert "did you mean 'Liege'" in files.faults("a.csv", "from,to\nMetz,Liege\n", offers=offers)


def test_a_network_can_start_from_sites_alone(files):
    files.write("sites.csv", SITES)
    assert len(files.load("s.toml", "[network]\nnodes_file = 'sites.csv'\ncandidates = 'all'").network.links) == 6


def test_nearest_needs_coordinates_and_all_does_not(files):
    assert "--nodes-file" in files.faults("a.csv", LINKS, candidates=2)
    assert len(files.load("a.csv", LINKS, candidates="all").network.links) == 10


def test_the_column_of_sites_is_the_one_that_the_links_use(files):
    sites = files.write("sites.csv", "City,Code,Lat,Lon\nAachen,A,0,0\nBonn,B,0,1\n")
    assert column(files.load("a.csv", "from,to\nA,B\n", nodes_file=sites), "length") == [111.2]
    assert column(files.load("a.csv", "from,to\nA,B\n", nodes_file=sites, columns="name=Code"), "length") == [111.2]
    assert "--columns name=" in files.faults("a.csv", "from,to\nX,Y\n", nodes_file=sites)
    mixed = files.load("a.csv", "from,to\nA,B\nAachen,B\n", nodes_file=sites)
    assert [node.name for node in mixed.network.nodes] == ["A", "B"]
