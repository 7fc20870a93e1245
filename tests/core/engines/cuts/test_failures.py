"""The cut engine alone, where its programs have no solution or the solver lets it down."""

import random
from dataclasses import replace
from pathlib import Path

import highspy
import pytest

from core import Link, Network, Problem, Status, load, solve
from tests.core.engines.cuts.test_engine import ALONE, alone  # noqa: F401 - the fixture
from tests.core.engines.test_against_enumeration import check_is_best
from tests.core.engines.test_full_model import full_case

EDGES = Path(__file__).parents[3] / "edges"


@pytest.mark.parametrize(("name", "most"), [("cuts-false-infeasible-smallest", 8), ("cuts-false-infeasible", 60)])
def test_a_box_without_a_budget_is_not_called_empty(name, most):
    scenario = load(EDGES / f"{name}.toml")
    result = solve(scenario.network, scenario.problem, replace(ALONE, max_evaluations=300))
    assert result.status is not Status.INFEASIBLE
    assert result.bound <= most


@pytest.mark.parametrize("rate", [0.3, 1])
def test_a_solver_that_fails_makes_the_proof_slower_but_never_wrong(rate, monkeypatch):
    rng, run = random.Random(0), highspy.Highs.run
    monkeypatch.setattr(
        highspy.Highs, "run", lambda self: highspy.HighsStatus.kError if rng.random() < rate else run(self)
    )
    for seed in range(150):
        network, problem, designs = full_case(seed)
        has_costs = len({design.cost for design in designs.values()}) > 1
        if network.choices and has_costs and "bandwidth" not in problem.goal.axes:
            check_is_best(solve(network, problem, ALONE), problem, designs)


def test_a_price_that_the_solver_refuses_proves_nothing():
    links = [Link(u, v, cost, 0.9) for (u, v), cost in zip(("AB", "BC", "CA", "AB"), (1, 1, 1, 1e17), strict=True)]
    result = solve(Network(links), Problem(max_cost=3), ALONE)
    assert result.status is not Status.INFEASIBLE
    assert result.status is not Status.OPTIMAL or result.design.cost == 3
