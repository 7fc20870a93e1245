import random
from dataclasses import replace

import pytest

import core
from core import Link, Network, Observer, Problem, Scenario, Settings
from core.api import breaches
from core.report import budgets
from core.report.budgets import other_budgets
from tests.support import all_designs

PAIRS = [(a, b) for a in "ABCD" for b in "ABCD" if a < b]


def solved(network, problem, settings=None):
    scenario = Scenario(name="test", network=network, problem=problem, settings=settings or Settings())
    return scenario, core.solve(network, problem, scenario.settings)


def square(seed):
    rng = random.Random(seed)
    return Network([Link(a, b, rng.randint(1, 9), rng.randint(80, 99) / 100) for a, b in PAIRS])


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    "problem", [Problem(max_cost=20), Problem(min_reliability=0.85), Problem("max-reliability", (), 28, 0.85)]
)
def test_they_are_the_front_of_all_designs_up_to_twice_the_budget(seed, problem):
    scenario, result = solved(square(seed), problem)
    budget = problem.max_cost or result.design.cost
    floor = (problem.min_reliability or 0) if problem.max_cost else 0
    expected = []
    for cost, failure in sorted((each.cost, each.failure) for each in all_designs(scenario.network).values()):
        is_allowed = cost <= 2 * budget and failure < 1 and 1 - failure >= floor
        if is_allowed and (not expected or failure < expected[-1][1]):
            expected.append((cost, failure))
    others = other_budgets(scenario, result, seconds=60)
    assert [each.cost for each in others] == [cost for cost, _ in expected]
    assert [each.unreliability for each in others] == pytest.approx([float(failure) for _, failure in expected])
    assert any(each is result.design for each in others)


def test_they_keep_the_rules_and_the_limits_on_service():
    scenario, result = solved(square(0), Problem(max_cost=40, require=["1"], forbid=["2"], survive=1))
    others = other_budgets(scenario, result, seconds=60)
    assert len(others) > 1
    for design in others:
        assert "1" in design.link_ids and "2" not in design.link_ids
        assert not breaches(scenario.network, scenario.problem, design, 1)


def test_a_front_is_its_own_answer_and_no_design_has_none():
    scenario, result = solved(square(0), Problem())
    assert other_budgets(scenario, result) == result.front
    assert other_budgets(*solved(square(0), Problem(max_cost=1))) == ()


def test_a_stopped_search_leaves_the_results_own_design():
    class Stopper(Observer):
        def should_stop(self):
            return True

    scenario, result = solved(square(0), Problem(max_cost=20))
    assert other_budgets(scenario, result, Stopper()) == (result.design,)
    assert other_budgets(scenario, replace(result, interrupted=True)) == (result.design,)


@pytest.mark.parametrize(("failure", "is_searched"), [(0.1, False), (1e-5, True)])
def test_a_far_cheaper_design_is_sought_only_if_half_the_budget_may_do(monkeypatch, failure, is_searched):
    """Of eight such links in parallel, four are 53 minutes a year behind, or no time at all."""
    network = Network([Link("A", "B", 1, 1 - failure, id=str(number)) for number in range(8)])
    scenario, result = solved(network, Problem(max_cost=8))
    asked = []
    monkeypatch.setattr(
        budgets, "solve", lambda *given, start: asked.append(given[1]) or core.solve(*given, start=start)
    )
    cheapest = other_budgets(scenario, result, seconds=60, nearby=True)[0]
    assert any(problem.goal == "min-cost" for problem in asked) == is_searched
    assert cheapest.cost == (2 if is_searched else 4)
