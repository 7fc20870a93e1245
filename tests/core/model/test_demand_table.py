import math

import pytest

from core import Demand, Link, Network, Node, Problem
from core.model.model import Model

NETWORK = Network(
    [Link(u, v, 1, 0.9, delay=1) for u, v in ("AB", "BC", "CD", "DE")],
    [Node("A", weight=2), Node("B", weight=3), *map(Node, "CDE")],
)


def listed(problem):
    demands = Model(NETWORK, problem).demands
    return sorted(zip(demands.sources.tolist(), demands.targets.tolist(), demands.traffic.tolist(), strict=True))


def test_traffic_is_the_product_of_two_weights_or_one_site_s_weight_to_a_hub():
    assert listed(Problem(terminals=["A", "B", "C"])) == [(0, 1, 6), (0, 2, 2), (1, 2, 3)]
    assert listed(Problem(terminals=["A", "B", "C"], hubs=["E"])) == [(0, 5, 2), (1, 5, 3), (2, 5, 1)]


def test_demands_are_grouped_at_few_sites_and_keep_their_own_limits():
    given = [Demand("D", "E", 1, 0.9), *(Demand("A", end, max_delay=7) for end in "BCD"), Demand("E", "C")]
    demands = Model(NETWORK, Problem(demands=given, max_delay=5)).demands
    assert (demands.table.roots.tolist(), demands.table.first.tolist()) == ([0, 4], [0, 3, 5])
    assert (demands.listed.tolist(), demands.others.tolist()) == ([1, 2, 3, 0, 4], [1, 2, 3, 3, 2])
    assert (demands.floors, demands.most_delays.tolist()) == ({3: 0.9}, [7, 7, 7, 5, 5])
    assert Model(NETWORK, Problem(demands=given)).demands.most_delays[-1] == math.inf


def test_demands_without_traffic_have_no_share_of_it():
    assert Model(NETWORK, Problem(demands=[Demand("A", "B", 0)])).demands.table.shares.tolist() == [0]


@pytest.mark.parametrize(
    ("asked", "share"),
    [
        ({"demands": [Demand("A", "B", 5), Demand("A", "B", 4), Demand("B", "C", 2), Demand("A", "C", 1)]}, 2 / 12),
        ({"demands": [Demand("A", "B"), Demand("C", "D")]}, 0),
        ({"demands": [Demand(*ends) for ends in ("AB", "CD", "BC")], "measure": "worst"}, 1 / 3),
        ({"demands": [Demand(*ends) for ends in ("AB", "AB", "CD", "BC", "DE")], "measure": "worst"}, 1 / 4),
        ({"terminals": ["A", "B", "C"], "hubs": ["E"]}, 1 / 6),
        ({"terminals": ["A", "B", "C"], "hubs": ["E"], "measure": "worst"}, 1 / 3),
    ],
)
def test_a_split_costs_at_least_the_lightest_demand_of_the_heaviest_tree(asked, share):
    assert Model(NETWORK, Problem(**{"measure": "traffic"} | asked)).share == pytest.approx(share)


def test_a_site_whose_demands_were_partly_taken_can_still_be_a_root():
    given = [Demand(*ends) for ends in ("AB", "AC", "AD", "AE", "BC", "BD")]
    assert Model(NETWORK, Problem(demands=given)).demands.table.roots.tolist() == [0, 1]
