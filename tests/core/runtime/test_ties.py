"""Designs that differ by about the tolerance of a tie. Ties must not chain, and boxes must never grow."""

import math
import random
from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest

from core import Link, Network, Problem, Settings, Status, solve
from core.criteria.registry import Solution
from core.model.loss import Reliability
from core.runtime.archive import Archive
from core.runtime.boxes import without_cones
from tests.support import PLAIN_OBJECTIVES, all_designs, ledger_of

TIE, NOISE = Fraction(1, 10**12), Fraction(5, 10**14)


def network_of(*links):
    return Network(Link(*ends, cost, reliability, 1) for ends, cost, reliability in links)


def test_the_cheapest_design_within_a_tie_of_the_most_reliable_wins():
    parallel = [("BC", 1, 0.999999), ("BC", 1, 0.999999), ("BC", 5, 0.1), ("BC", 2, 0.1), ("BC", 20, 0.15)]
    result = solve(network_of(("AB", 1, 0.9), *parallel), Problem("max-reliability"), Settings(threads=1))
    assert (result.status, result.design.link_ids, result.design.cost) == (Status.OPTIMAL, tuple("12356"), 25)


def test_a_design_is_never_optimal_beside_a_cheaper_one_that_is_as_reliable():
    network = network_of(
        *[("BA", 17, 0.99999), ("CA", 40, 0.99995), ("CB", 31, 0.99999), ("BC", 12, 0.99999), ("AC", 36, 0.99995)],
        *[("CA", 23, 0.99999), ("CB", 9, 0.9999), ("BA", 12, 0.9999), ("CA", 33, 0.9999), ("AD", 1, 0.99)],
    )
    result = solve(network, Problem("max-reliability"), Settings(threads=1))
    assert (result.design.link_ids, result.design.cost) == (("1", "3", "4", "6", "7", "8", "10"), 105)


def near_ties(rng):
    """A weak link sets the loss, and beside a strong pair each further link changes it by about a tie."""
    pair = rng.choice((0.999999, 0.9999995, 0.999998))
    further = [("BC", rng.randint(1, 20), rng.choice((0.05, 0.1, 0.15, 0.3))) for _ in range(rng.randint(3, 6))]
    return network_of(("AB", 1, 0.9), ("BC", 1, pair), ("BC", 1, 0.999999), *further)


def loss(failure):
    """-log R, to far more digits than a tie has."""
    return Fraction(-math.log(0.9)) + (failure - Fraction(1, 10)) / Fraction(9, 10)


def test_near_ties_against_enumeration():
    for seed in range(60):
        rng = random.Random(seed)
        network = near_ties(rng)
        budget = rng.choice((None, rng.randint(5, 40)))
        designs = {ids: d for ids, d in all_designs(network).items() if budget is None or d.cost <= budget}
        for method in ("exact", "auto"):
            check_near_ties(network, budget, designs, Settings(method=method))


def check_near_ties(network, budget, designs, settings):
    least_failures = {}  # Of each cost. What holds for the best of a cost holds for the others.
    for cost, failure, _ in designs.values():
        least_failures[cost] = min(failure, least_failures.get(cost, 1))
    losses = {cost: loss(failure) for cost, failure in least_failures.items()}

    def cheapest_within(share):
        most = min(losses.values()) * (1 + share)
        return min(cost for cost in losses if losses[cost] <= most)

    single = solve(network, Problem("max-reliability", max_cost=budget), settings)
    front = solve(network, Problem("cost-reliability", max_cost=budget), settings)
    assert single.status is front.status is Status.OPTIMAL
    assert cheapest_within(TIE + NOISE) <= single.design.cost <= cheapest_within(TIE - NOISE)
    assert single.bound >= float(1 - min(least_failures.values())) - 3e-15
    found = [designs[frozenset(design.link_ids)] for design in front.front]
    for mine in (designs[frozenset(single.design.link_ids)], *found):
        assert not any(cost < mine.cost and failure <= mine.failure for cost, failure in least_failures.items())
    for cost, least in losses.items():
        assert loss(min(mine.failure for mine in found if mine.cost <= cost)) <= least * (1 + TIE + NOISE)


def is_in(boxes, point):
    return (boxes >= point).all(axis=1).any()


@pytest.mark.parametrize("objective", PLAIN_OBJECTIVES)
def test_boxes_never_grow_and_the_order_of_arrival_does_not_matter(objective):
    criteria = ledger_of(network_of(("AB", 1, 0.9)), Problem(objective, min_bandwidth=0)).criteria
    rng = random.Random(1)
    for _ in range(20):
        figures = [(rng.randint(1, 6), 1 + rng.randint(0, 6) * 0.41e-12, -rng.randint(1, 2)) for _ in range(5)]
        answers = set()
        for order in rng.sample(list(permutations(figures)), 12):
            archive = Archive(criteria)
            for each in order:
                before = archive.boxes
                archive.add(Solution(0, each, Reliability(each[1])))
                assert all(is_in(before, box) for box in archive.boxes)
            answers.add(tuple(tuple(solution.figures[i] for i in archive.ranked) for solution in archive.best()))
        assert len(answers) == 1


@pytest.mark.parametrize("criteria", [2, 3, 5])
def test_boxes_hold_exactly_what_lies_beyond_no_corner(criteria):
    rng = np.random.default_rng(criteria)
    boxes, corners = np.full((1, criteria), 6.0), rng.integers(0, 6, (25, criteria)).astype(float)
    corners[rng.random(corners.shape) < 0.03] = -math.inf
    for count, corner in enumerate(corners, 1):
        boxes = without_cones(boxes, corner[None], np.zeros(criteria))
        for point in rng.integers(0, 7, (60, criteria)):
            assert is_in(boxes, point) != (point > corners[:count]).all(axis=1).any()
