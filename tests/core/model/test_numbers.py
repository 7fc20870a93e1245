"""Losses, units and covers."""

import math
import random
from decimal import Decimal, localcontext
from itertools import product

import numpy as np
import pytest

from core.model.covers import Covers, sums_of
from core.model.loss import ANY_LOSS, Reliability, loss_from, loss_limit, minus_log, reliability_of, unreliability_of
from core.model.tolerances import rounding_error
from core.model.units import Units


@pytest.mark.parametrize("floor", [1e-300, 0.001, 0.3, 0.5, 0.6, 0.9, 0.999999, 1 - 1e-12])
def test_a_floor_admits_its_own_loss_and_next_to_nothing_more(floor):
    with localcontext(prec=60):
        as_written, as_stored = (float(-Decimal(each).ln()) for each in (str(floor), floor))
    assert max(as_written, as_stored) <= loss_limit(floor) <= as_stored * (1 + 1e-14) + 1.2e-16


def test_no_floor_admits_any_loss_and_a_floor_of_1_none():
    assert (loss_limit(0), loss_limit(1)) == (ANY_LOSS, 0)


def test_a_loss_keeps_the_digits_of_the_smaller_chance():
    ups, downs = np.array([1.0, 1e-30, 0.0, 0.75]), np.array([1e-30, 1.0, 1.0, 0.25])
    expected = pytest.approx([1e-30, 30 * math.log(10), math.inf, math.log(4 / 3)], rel=1e-15, abs=0)
    assert list(map(loss_from, ups, downs)) == expected and minus_log(ups, downs).tolist() == expected


def test_a_reliability_is_printed_short_only_if_that_is_right_to_the_last_digits():
    for reliability in (0.1576, 0.3, 0.07, 0.021, 0.81, 0.999999):
        assert reliability_of(-math.log(reliability)) == reliability
    assert reliability_of(2) == math.exp(-2) and reliability_of(1e-3) == pytest.approx(math.exp(-1e-3), rel=2e-16)
    assert str(unreliability_of(-0.0)) == str(unreliability_of(0.0)) == "0.0"


def test_the_safe_loss_of_an_estimate_lies_beyond_its_interval():
    assert Reliability(2.0).safe_loss == 2 and Reliability(2.0, (1, 4), guaranteed=True).safe_loss == 4
    assert Reliability(2.0, (1, 4)).safe_loss == 5.5
    assert Reliability(math.inf, (1, math.inf)).safe_loss == math.inf


def test_amounts_are_counted_in_their_greatest_common_divisor():
    units = Units([0.3, 0.6, 0], [1.5])
    assert (units.values.tolist(), units.extra_values.tolist(), float(units.unit)) == ([1, 2, 0], [5], 0.3)
    assert units.amount(units.total(np.array([0, 1]), np.array([0]))) == 2.4
    assert [units.at_most(amount) for amount in (0.89, 0.9, -0.31, 1e100, -1e100)] == [2, 3, -2, 2**53, -(2**53)]
    assert Units([0, 0]).values.tolist() == [0, 0]


def test_a_sum_that_is_reported_as_the_limit_meets_it():
    units = Units([1 / 3])
    assert [units.at_most(units.amount(count)) for count in range(30)] == list(range(30))


def test_more_links_allow_more_rounding():
    assert 0 < rounding_error(0) < rounding_error(1000) < 1e-11


def test_amounts_that_a_float_cannot_count_stay_as_they_are():
    assert Units([2**52 - 2, 1]).whole
    units = Units([2**53 - 2, 2])
    assert (units.whole, units.unit, units.amount(0.5), units.at_most(0.5)) == (False, 1, 0.5, 0.5)
    assert units.total(np.array([1])) == 2 and units.values.tolist() == [2**53 - 2, 2]


def stored(*shares):
    covers = Covers()
    covers.add(np.array(shares, float))
    return covers.arrays


def test_a_cover_admits_the_same_designs_after_it_is_tightened():
    rng = random.Random(0)
    for _ in range(60):
        whole = rng.choice((3, 7, 10, 49))
        counts = [rng.choice((0, 1, 2, 3, 6, 50)) * rng.choice((1, 2)) for _ in range(4)]
        cover = stored(*(count / whole for count in counts))
        for design in product((0, 1), repeat=4):
            assert (sums_of(cover, np.array(design))[0] >= 1) == (np.dot(design, counts) >= whole)


@pytest.mark.parametrize(
    ("shares", "tighter"),
    [((0.4, 0.8, 0), [1 / 3, 2 / 3]), ((0.4, 0.7), [0.4, 0.7]), ((0.5, 7.3), [0.5, 1]), ((3e-5, 6e-5), [3e-5, 6e-5])],
)
def test_multiples_of_one_share_are_rounded_down(shares, tighter):
    assert stored(*shares).shares.tolist() == pytest.approx(tighter, rel=1e-8)
    assert stored(*shares).shares.max() <= 1


def test_a_cover_is_kept_once():
    covers = Covers()
    for shares in ((1.0, 0, 1), (1.0, 0, 1), (0.5, 0, 0.5), (1.0, 1, 0)):
        covers.add(np.array(shares))
    assert len(covers) == 3 and covers.arrays.first.tolist() == [0, 2, 4, 6]


def test_a_reliability_near_1_keeps_its_last_nines():
    assert reliability_of(3e-16) == 1 - 3e-16


def test_the_tolerances_of_many_shares_add_up_and_still_turn_no_design_away():
    assert sums_of(stored(*[1 / 3] * 200), np.arange(200) < 3)[0] >= 1
    shares = np.array([1, *[1 + 9e-7] * 199]) / 200.00015
    assert shares.sum() >= 1 and sums_of(stored(*shares), np.ones(200))[0] >= 1
