from dataclasses import replace

import pytest

from core import Link, Network, Problem, Scenario, evaluate, load
from core.report.judging import verdicts
from core.report.limits import limits, slack


def margins(scenario, design):
    return [(each.is_met, each.text) for each in slack(scenario, design, verdicts(scenario, design)).values()]


def names(problem, currency=""):
    scenario = Scenario(name="a", network=Network([Link("A", "B", 1, 0.9)]), problem=problem, currency=currency)
    return {key: limit.name for key, limit in limits(scenario).items()}


@pytest.mark.parametrize(
    ("limit", "link", "expected"),
    [
        ({"max_cost": 0.3}, {"cost": 0.1}, (True, "0.2 to spare")),
        ({"max_cost": 0}, {"cost": 0}, (True, "none to spare")),
        ({"max_cost": 1e15}, {"cost": 1e15 + 1}, (False, "1 over")),
        ({"max_cost": 1}, {"cost": 1 + 1e-15}, (False, "1e-15 over")),
        ({"min_bandwidth": 8}, {"bandwidth": 11}, (True, "3 to spare")),
        ({"min_bandwidth": 8}, {"bandwidth": 7.5}, (False, "0.5 short")),
        ({"min_reliability": 0.81}, {"reliability": 0.81, "failure": 0.19000000000000003}, (True, "none to spare")),
        ({"min_reliability": 0.999}, {"reliability": 1}, (True, "8.76 h a year to spare")),
        ({"min_reliability": 0.999}, {"reliability": 0.998}, (False, "8.77 h a year short")),
        ({"min_reliability": 0.25}, {"reliability": 0.5}, (True, "91.3 days a year to spare")),
        ({"min_reliability": 1}, {"reliability": 1.0, "failure": 1e-20}, (False, "3.2e-13 s a year short")),
    ],
)
def test_slack(limit, link, expected):
    network = Network([Link("A", "B", **{"cost": 1, "reliability": 0.9, **link})])
    scenario = Scenario(name="pair", network=network, problem=Problem(**limit))
    assert margins(scenario, evaluate(network)) == [expected]


def test_an_estimate_whose_interval_holds_the_floor_is_too_close_to_tell():
    network = Network([Link("A", "B", 1, 0.991)])
    scenario = Scenario(name="pair", network=network, problem=Problem(min_reliability=0.99))
    estimate = replace(evaluate(network), interval=(0.007, 0.011))
    assert margins(scenario, estimate) == [(None, "too close to tell")]


@pytest.mark.parametrize(("typed", "shown"), [("1h", "1 h"), ("5min", "5 min"), ("90min", "1.5 h"), ("30s", "30 s")])
def test_a_limit_on_downtime_is_shown_as_one_and_a_budget_has_its_currency(typed, shown):
    problem = load("thesis-rc", {"max_downtime": typed}).problem
    assert names(problem, "€") == {"cost": "budget 18 €", "reliability": f"downtime limit {shown}"}


def test_a_limit_is_shown_with_all_of_its_digits():
    problem = Problem(max_cost=1234.56789, min_reliability=0.999999999999999)
    assert names(problem) == {"cost": "budget 1234.56789", "reliability": "availability floor 99.9999999999999%"}
