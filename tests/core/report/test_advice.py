from dataclasses import replace

import pytest

from core import Design, Link, Network, Problem, Result, Scenario, Status
from core.report.advice import advice

LINK = Link("A", "B", 1, 0.9, bandwidth=1, id="1")
HOUR = 1 / 8766


def design(cost, hours, bandwidth=None, interval=None):
    bounds = interval and tuple(end * HOUR for end in interval)
    return Design(
        (replace(LINK, cost=cost, existing=not cost),), cost, 1 - hours * HOUR, hours * HOUR, bandwidth, bounds
    )


def advised(problem, own, *others, before=None):
    scenario = Scenario(name="test", network=Network([LINK]), problem=problem, currency="EUR")
    result = Result(status=Status.FEASIBLE, objective=problem.goal, method="auto", design=own, before=before)
    return " ".join(advice(scenario, result, (own, *others)))


@pytest.mark.parametrize(
    ("other", "text"),
    [
        (design(110, 3), "A little more buys far more: a design for 110 EUR (10% more) is down 3 h a year instead of"),
        (design(60, 11), "Much less buys nearly as much: a design for 60 EUR (40% less) is down 11 h a year instead"),
        (design(0, 11), "Much less buys nearly as much: the network as it stands is down 11 h a year instead of 10 h."),
        (design(90, 8), "This is not the best design: a design for 90 EUR is down 8 h a year instead of 10 h."),
        (design(110, 3, interval=(2, 4)), "A little more buys far more: a design for 110 EUR (10% more) is down ~3 h"),
    ],
)
def test_advice_on_a_budget(other, text):
    assert advised(Problem(max_cost=100), design(100, 10), other).startswith(text)


@pytest.mark.parametrize(
    "other",
    [design(110, 8), design(200, 0.01), design(90, 10.5), design(50, 20), design(110, 3, interval=(1, 9))],
    ids=["little better", "far dearer", "little cheaper", "far worse", "too rough"],
)
def test_no_advice_without_a_clear_case(other):
    assert advised(Problem(max_cost=100), design(100, 10), other) == ""


def test_nobody_is_told_to_pay_for_milliseconds():
    assert advised(Problem(max_cost=100), design(100, 1e-5), design(101, 1e-9)) == ""


def test_extra_money_is_counted_from_the_budget():
    assert "(10% over the budget)" in advised(Problem(max_cost=100), design(70, 10), design(110, 3))


def test_an_upgrade_that_keeps_nearly_all_of_the_saving():
    text = advised(Problem(max_cost=100), design(100, 3), design(50, 8), before=design(0, 1003))
    assert text.endswith("is down 8 h a year instead of 3 h. It still saves 99.5% as much downtime.")


def test_an_upgrade_that_loses_much_of_a_small_saving_is_not_nearly_as_good():
    assert advised(Problem(max_cost=100), design(100, 10), design(50, 12), before=design(0, 15)) == ""


def test_a_slightly_lower_floor():
    problem = Problem(min_reliability=0.999)
    text = advised(problem, design(100, 8), design(50, 13.149), design(10, 90))
    assert text.startswith("A slightly lower floor is far cheaper: a design for 50 EUR (50% less)")
    assert text.endswith("Its availability is 99.85%.")


def test_bandwidth():
    text = advised(Problem("max-bandwidth", max_cost=100), design(100, 1, 10), design(110, 1, 20), design(50, 1, 9))
    assert "110 EUR (10% more) carries 20 instead of 10." in text
    assert "50 EUR (50% less) carries 9 instead of 10." in text


@pytest.mark.parametrize("other", [design(95, 8.5), design(50, 8.5)])
def test_a_cheaper_design_that_meets_the_floor_is_the_better_one(other):
    assert advised(Problem(min_reliability=0.999), design(100, 8), other) == (
        f"This is not the best design: a design for {other.cost} EUR also meets the requirements. "
        "A longer time limit or another method may find it."
    )


def test_a_tie_for_the_lowest_cost_does_not_deny_that_it_is_the_lowest():
    text = advised(Problem(min_reliability=0.999), design(100, 8), design(100, 6))
    assert text == "The same money buys more: a design for 100 EUR is down 6 h a year instead of 8 h."


def test_an_estimate_of_all_year_is_given_as_an_availability():
    text = advised(Problem(max_cost=100), design(100, 8765, interval=(8764, 8766)), design(90, 4383))
    assert "has an availability of 50%, not ~0.0114%." in text
