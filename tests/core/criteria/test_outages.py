"""Designs that fail to survive only one outage, which is the last that is tried."""

import math

import pytest

from core import Link, Network, Problem, Settings, Status, evaluate, solve
from core.api import breaches, judge
from core.data.problem import MOST_FAILURES
from tests.support import ledger_of


def bundles(count, survive):
    """A line of bundles of parallel links. All but the last have one link more than may fail."""
    sizes = [survive + 1] * count + [survive]
    return Network(Link(i, i + 1, 1, 0.9, 1, True, delay=1) for i, size in enumerate(sizes) for _ in range(size))


@pytest.mark.parametrize(("survive", "count"), [(1, 256), (2, 11), (3, 4), (MOST_FAILURES, 2)])
def test_the_last_of_more_outages_than_a_batch_holds_is_checked(survive, count):
    network, problem = bundles(count, survive), Problem(terminals=[0, count + 1], survive=survive)
    assert math.comb(len(network.links), survive) > 512
    design, last = evaluate(network, problem=problem), tuple(link.id for link in network.links[-survive:])
    assert [breach.links for breach in breaches(network, problem, design, survive)] == [last]
    assert judge(network, problem, design)["service"] is False
    mended = Network([*network.links, Link(count, count + 1, 7, 0.9)])
    result = solve(mended, problem, Settings(method="exact"))
    assert (result.status, result.design.cost) == (Status.OPTIMAL, 7)


@pytest.mark.parametrize(("survive", "count"), [(2, 11), (3, 4)])
@pytest.mark.parametrize("limit", [{"max_delay": 50}, {"min_bandwidth": 1}])
def test_so_it_is_for_a_limit_beside_connection(survive, count, limit):
    poor = Link(count, count + 1, 1, 1, 0.5, delay=99)
    network = Network([poor, *(Link(e.source, e.target, 1, 0.9, 1, delay=1) for e in bundles(count, survive).links)])
    ledger = ledger_of(network, Problem(terminals=[0, count + 1], survive=survive, **limit))
    assert ledger.criteria.service.figure(ledger.model.everything) == 1
