import random
from dataclasses import replace

import pytest

from core import Network, Problem
from core.data.settings import ORDERS
from core.engines.dp.items import AllItems, LazyItems
from core.engines.dp.orders import link_weights
from tests.core.engines.dp.examples import FIGURE_2_1, FIGURE_2_2, dp_model_of, ids
from tests.support import connected, grid, names, random_network, random_terminals, subset


def sequence(dp_model, order, kind=LazyItems, heaviest_first=False, most=10**6):
    items = kind(dp_model, order, link_weights(dp_model, order, []), heaviest_first, 0)
    found = []
    while len(found) < most and (item := items.take(False)) is not None:
        found.append(item)
    return found


def minimal_sets(network, terminals):
    masks = {mask for mask in range(1 << len(network.links)) if connected(subset(network.links, mask), terminals)}
    return {mask for mask in masks if all(mask & ~(1 << i) not in masks - {mask} for i in range(len(network.links)))}


def new_networks(count):
    rng = random.Random(1)
    while count:
        network = random_network(rng, most_links=8)
        links = [replace(link, existing=False, reliability=link.reliability or 0.4) for link in network.links]
        network = Network(links, network.nodes)
        if connected(links, names(network)):
            count -= 1
            yield network, random_terminals(rng, network), rng.choice(ORDERS[1:-1])


@pytest.mark.parametrize("kind", [AllItems, LazyItems])
def test_every_tree_or_path_comes_once_and_in_order(kind):
    for network, terminals, order in new_networks(150):
        dp_model = dp_model_of(network, Problem(terminals=terminals))
        found = sequence(dp_model, order, kind)
        assert sorted(found) == sorted(minimal_sets(network, terminals))
        if order.startswith("oc") and (kind is AllItems or len(terminals) in (2, len(network.nodes))):
            weights = [sum(subset(link_weights(dp_model, order, []), item)) for item in found]
            assert weights == pytest.approx(sorted(weights), rel=1e-11)


def test_lazy_lexicographic_order_is_the_sorted_one():
    for network, terminals, _ in new_networks(60):
        dp_model = dp_model_of(network, Problem(terminals=terminals))
        assert sequence(dp_model, "lexicographic") == sequence(dp_model, "lexicographic", AllItems)


@pytest.mark.parametrize(
    ("order", "limit", "heaviest_first", "expected"),
    [
        ("oc1", {}, False, "137 148 258 1368 1467 2567 23457"),
        ("oc3", {}, False, "148 258 137 1368 1467 23457 2567"),
        ("oc7", {"min_bandwidth": 8}, True, "23457 1467 1368 148 2567 258 137"),
        ("oc8", {"min_reliability": 0.8}, True, "1368 23457 1467 148 2567 137 258"),
    ],
)
def test_paths_of_figure_2_2(order, limit, heaviest_first, expected):
    """By the formulas. The thesis lists OC7 and OC8 otherwise, from link weights that it miscalculates."""
    dp_model = dp_model_of(FIGURE_2_2, Problem(terminals=["1", "6"], **limit))
    assert [
        ids(dp_model.model, item) for item in sequence(dp_model, order, LazyItems, heaviest_first)
    ] == expected.split()


def test_weights_follow_table_2_6():
    dp_model = dp_model_of(FIGURE_2_2, Problem(terminals=["1", "6"], min_reliability=0.8, min_bandwidth=8))
    risk = 0.10536051565782628  # Of link 1, which costs 5, works with 0.9 and carries 8.
    expected = [5 / 0.9, 5, risk, 5 + risk, 5 * risk, 5 + 9 / 0.22314355131420976 * risk, 6.3, 58, 8, 5 / 8]
    assert [link_weights(dp_model, f"oc{i}", [])[0] for i in range(1, 11)] == pytest.approx(expected)


def test_equal_weights_favour_unseen_links():
    dp_model = dp_model_of(grid(5, 5), Problem())
    seen = 0
    for item in sequence(dp_model, "oc2", most=1 + 40 - 24):
        seen |= item
    assert seen == dp_model.model.everything


def test_rows_of_an_upgrade_are_the_candidates_by_weight():
    dp_model = dp_model_of(FIGURE_2_1, Problem(require=[2, 3, 5]))
    assert [ids(dp_model.model, item) for item in sequence(dp_model, "oc2")] == ["", "4", "1"]
