"""The archive, on figures that are made up: cost, loss and minus bandwidth."""

import math
import random
from itertools import product
from operator import le

import pytest

from core import Link, Network, Objective, Problem
from core.criteria.registry import Solution
from core.model.loss import Reliability
from core.runtime.archive import Archive
from core.runtime.pick import log_index, pick
from tests.support import PLAIN_OBJECTIVES, ledger_of

NETWORK = Network([Link("A", "B", 1, 0.9, 1, choice="one"), Link("A", "B", 1, 0.9, 1, choice="one")])
PLACES = {"cost": 0, "reliability": 1, "bandwidth": 2}
GRID = list(product((0, 1, 2, 3), (0.0, 0.1, 0.2), (-3, -2, -1)))


def solution(*figures, links=0):
    return Solution(links, figures, Reliability(figures[1]))


def archive_of(objective, *figures, **limits):
    archive = Archive(ledger_of(NETWORK, Problem(objective, **{"min_bandwidth": 0} | limits)).criteria)
    for each in figures:
        archive.add(solution(*each))
    return archive


def best_of(objective, points):
    """By the definition: what no other beats on the objective's axes, with ties to the cheaper and the surer."""
    axes = [PLACES[axis] for axis in objective.axes]
    keys = {tuple(point[i] for i in (*axes, 0, 1)) for point in points}
    return {key for key in keys if not any(other < key and all(map(le, other[: len(axes)], key)) for other in keys)}


@pytest.mark.parametrize("objective", PLAIN_OBJECTIVES)
def test_it_wants_all_that_would_change_the_answer_and_nothing_that_is_beaten(objective):
    rng, axes = random.Random(0), [PLACES[axis] for axis in objective.axes]
    for _ in range(12):
        points = rng.sample(GRID, 5)
        archive, best = archive_of(objective, *points), best_of(objective, points)
        assert {tuple(each.figures[i] for i in (*axes, 0, 1)) for each in archive.best()} == best
        for point in GRID:
            if best_of(objective, [*points, point]) != best:
                assert archive.wants(point)
            for other in points:
                no_better = {i for i in range(3) if other[i] <= point[i]}
                if no_better >= {*axes, 0, 1} or (no_better >= set(axes) and any(other[i] < point[i] for i in axes)):
                    assert not archive.wants(point)


def test_a_design_beyond_a_limit_by_the_last_digit_is_refused_though_it_lies_in_a_box():
    archive = archive_of("min-cost", min_reliability=0.9, max_cost=3)
    limit = archive.criteria.loss.limit
    beyond = solution(1, math.nextafter(limit, 1), -1)
    assert (beyond.figures <= archive.boxes).all() and archive.add(beyond) is False
    assert not archive.wants((4, limit, -1)) and archive.add(solution(3, limit, -1)) is True


def test_two_links_of_one_choice_are_no_design():
    archive = archive_of("min-cost")
    assert not archive.add(solution(2, 0.01, -2, links=0b11)) and archive.add(solution(2, 0.01, -2, links=0b10))


def test_a_gain_within_noise_is_not_looked_for_but_one_beyond_it_is():
    archive = archive_of("max-reliability", (5, 0.1, -1))
    assert not archive.wants((5, 0.1 * (1 - 1e-14), -1)) and archive.wants((5, 0.1 * (1 - 1e-13), -1))
    assert archive.wants((4, 0.1 * (1 + 5e-13), -1)) and not archive.wants((4, 0.1 * (1 + 2e-12), -1))


def test_whole_figures_have_no_ties_and_boxes_a_whole_unit_lower():
    archive = archive_of("min-cost", (10**14 + 1, 0.1, -1), (10**14, 0.2, -1))
    assert [each.cost for each in archive.best()] == [10**14] and archive.boxes[:, 0].tolist() == [10**14 - 1, 10**14]


def test_nothing_is_wanted_beside_a_design_that_is_free_and_cannot_fail():
    assert len(archive_of("cost-reliability", (0, 0.0, -1)).boxes) == 0


def test_of_designs_that_tie_in_all_the_one_that_no_other_dominates_wins():
    [best] = archive_of("max-reliability", (5, 0.1, -1), (5, 0.1 * (1 - 5e-13), -1), (4, 0.2, -1)).best()
    assert best.figures[1] < 0.1


def test_a_substitute_takes_the_place_of_one_solution_only():
    archive, new = archive_of("cost-reliability", (1, 0.2, -1), (2, 0.1, -1)), solution(2, 0.1, -1, links=1)
    cheap, dear = archive.solutions
    archive.substitute(dear, new)
    assert archive.solutions == (cheap, new)


@pytest.mark.parametrize(
    ("objective", "index"),
    [("cost-reliability", 0.5 / 4), ("cost-bandwidth", 3 / 4), ("bandwidth-reliability", 3 * 0.5)],
)
def test_the_quality_index(objective, index):
    assert log_index(Objective(objective), 4, math.log(2), 3) == pytest.approx(math.log(index))


def test_something_for_nothing_beats_any_price_and_no_bandwidth_is_worth_nothing():
    assert log_index(Objective.COST_BANDWIDTH, 0, 0.1, 3) == math.inf
    assert log_index(Objective.COST_BANDWIDTH, 0.5, 0.1, 1) == math.log(2)
    assert log_index(Objective.COST_BANDWIDTH, 0, 0.1, 0) == -math.inf


def test_the_pick_has_the_highest_index_and_of_equals_is_the_cheaper():
    front = (solution(1, 0.1, -1), solution(2, 0.1, -6), solution(3, 0.1, -9), solution(9, 0.1, -10))
    criteria = archive_of("cost-bandwidth").criteria
    assert pick(criteria, front) is pick(criteria, front[:2]) is front[1]
    assert pick(criteria, (free := solution(0, 0.1, -1), *front)) is free


def test_a_tie_goes_to_the_cheaper_design_but_ties_do_not_chain():
    figures = [(cost, 0.1 * (1 + excess), -1) for cost, excess in ((3, 1.6e-12), (4, 8e-13), (5, 0))]
    assert [each.cost for each in archive_of("max-reliability", *figures).best()] == [4]
    assert [each.cost for each in archive_of("max-reliability", *figures[1:]).best()] == [4]


def test_the_first_box_is_only_a_shade_wider_than_the_limits():
    archive = archive_of("min-cost", min_reliability=0.9, max_cost=3)
    assert archive.limits[0] == 3 and 1e-13 < archive.limits[1] / archive.criteria.loss.limit - 1 < 1e-12


def test_of_designs_that_tie_in_turn_on_every_figure_the_first_figure_decides():
    figures = [(5, 0.1 * (1 + 5e-13), -2), (5, 0.1, -1)]
    archive = archive_of("cost-reliability")
    assert archive._winner([solution(*each) for each in figures], archive.ranked).figures == figures[1]
