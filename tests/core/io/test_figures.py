import random
from fractions import Fraction

import pytest

from core import Design
from core.data.units import SECONDS_A_YEAR
from core.io import figures
from tests.ntdtui.render.printing import design

NOISE = Fraction(1, 10**12)
SECONDS = {"ms": Fraction(1, 1000), "s": 1, "min": 60, "h": 3600, "days": 86400}


def read(text):
    return 1 - Fraction(text[4:]) if text.startswith("1 - ") else Fraction(text.replace(",", ""))


@pytest.mark.parametrize(
    ("failure", "text"),
    [
        (0, "1"),
        (1, "0"),
        (0.12520000000000003, "0.8748"),
        (0.09756892, "0.902431"),
        (0.0000123456, "0.99998765"),
        (1.00001e-5, "0.99998999"),
        (1e-12, "0.999999999999"),
        (5e-20, "1 - 5e-20"),
        (1.23401e-200, "1 - 1.235e-200"),
    ],
)
def test_reliability(failure, text):
    assert figures.reliability(design(failure=failure)) == text


def test_a_tiny_reliability_is_not_zero():
    assert figures.reliability(Design((), 1, 1.2345678e-30, 1.0)) == "1.23456e-30"


def test_no_figure_looks_better_than_it_is_or_much_worse():
    rng = random.Random(0)
    for _ in range(2000):
        failure, amount = 10 ** -rng.uniform(0.01, rng.choice((1, 30))), 10 ** rng.uniform(-9, 20)
        shown = 1 - read(figures.reliability(design(failure=failure)))
        assert 1 - NOISE <= shown / Fraction(failure) <= Fraction("1.001")
        assert 1 - read(figures.one_minus(failure, figures.UP)) <= Fraction(failure) * (1 + NOISE)
        assert 1 - 1e-9 <= 10 ** -float(figures.nines(failure)) / failure <= 1.024
        number, unit = figures.downtime(failure).split()
        assert 1 - NOISE <= read(number) * SECONDS[unit] / Fraction(failure * SECONDS_A_YEAR) <= Fraction("1.1")
        assert read(figures.bandwidth(amount)) <= Fraction(repr(amount)) <= read(figures.cost(amount))
        assert read(figures.cost(amount)) <= Fraction(amount) * Fraction("1.00001")
        assert read(figures.exact(amount)) == Fraction(repr(amount))


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0, "0"),
        (17.0, "17"),
        (0.3, "0.3"),
        (4999.991, "5000"),
        (1 / 3, "0.333334"),
        (12345678.5, "12,345,678.5"),
        (3e6, "3,000,000"),
        (1e100, "1e100"),
    ],
)
def test_cost(value, text):
    assert figures.cost(value) == text


@pytest.mark.parametrize(
    ("failure", "nines", "downtime"),
    [(0, "inf", "0 s"), (1, "0.00", "all year"), (1e-3, "3.00", "8.77 h"), (1e-5, "5.00", "5.26 min")],
)
def test_nines_and_downtime_are_the_known_ones(failure, nines, downtime):
    assert (figures.nines(failure), figures.downtime(failure)) == (nines, downtime)


def test_a_gap_is_zero_and_a_saving_is_whole_only_when_they_are():
    assert (figures.gap(0), figures.gap(1e-9), figures.gap(0.031201)) == ("0%", "1e-7%", "3.2%")
    assert (figures.saving(1, 0), figures.saving(1, 1e-30), figures.saving(3, 1)) == ("100%", "99.9%", "66.6%")


@pytest.mark.parametrize(
    ("failure", "text"),
    [
        (8.8e-5, "99.9912%"),
        (8.71e-5, "99.9912%"),
        (0.1252, "87.48%"),
        (1.234e-9, "99.99999987%"),
        (1e-20, ">99.9999999999%"),
        (0, "100%"),
        (1, "0%"),
    ],
)
def test_availability_is_rounded_down_and_100_only_for_what_cannot_fail(failure, text):
    assert figures.availability(Design((), 0, 1 - failure, failure)) == text


def test_a_rate_is_for_a_round_sum_near_the_middle_cost():
    assert figures.for_each(figures.round_sum([0, 900, 42_000, 7e6]), "EUR") == "for each 10,000 EUR"
    assert figures.round_sum([0]) == 1
