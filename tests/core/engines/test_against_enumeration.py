"""The proofs, held to the enumeration of every design in fractions."""

import math
import random
from dataclasses import replace
from functools import cache

import pytest

from core import Objective, Problem, Settings, Status, solve
from tests.support import all_designs, exactly, random_network, random_terminals

KEYS = {
    "cost": lambda design: design.cost,
    "reliability": lambda design: design.failure,
    "bandwidth": lambda design: -design.bandwidth,
}


@cache
def random_case(seed, most_nodes=6, most_links=9):
    """A network, a problem whose limits often sit exactly on one design's figures, and its feasible designs."""
    rng = random.Random(seed)
    network = random_network(rng, most_nodes, most_links)
    objective = list(Objective)[seed % 6]
    terminals = random_terminals(rng, network)[: 2 if "bandwidth" in objective.axes else None]
    offered = [link.id for link in network.links if not link.existing]
    named = rng.sample(offered, min(len(offered), rng.choice((0, 0, 2))))
    problem = Problem(objective, terminals, require=named[:1], forbid=named[1:])
    designs = all_designs(network, terminals, problem.require, problem.forbid)
    return network, with_tight_limits(rng, problem, designs), designs


def with_tight_limits(rng, problem, designs):
    if designs:
        cost, failure, bandwidth = (rng.choice(list(designs.values()))[axis] for axis in range(3))
        limits = {"max_cost": float(cost), "min_reliability": float(1 - failure)}
        if len(problem.terminals) == 2:
            limits["min_bandwidth"] = float(bandwidth)
        problem = replace(problem, **{key: value for key, value in limits.items() if rng.random() < 0.5})
    return problem


def meets(problem, design):
    """A figure meets a limit if it does once rounded to a float, as the user would read it. A floor of 1 is strict."""
    if problem.min_reliability == 1 and design.failure > 0:
        return False
    return (
        (problem.max_cost is None or float(design.cost) <= problem.max_cost)
        and float(1 - design.failure) >= (problem.min_reliability or 0)
        and design.bandwidth >= exactly(problem.min_bandwidth or 0)
    )


def no_worse(one, other, axis):
    mine, theirs = KEYS[axis](one), KEYS[axis](other)
    return mine <= theirs or mine <= theirs + abs(theirs) * exactly(1e-11)


def true_figures(design, problem, designs):
    true = designs[frozenset(design.link_ids)]
    assert design.cost == pytest.approx(float(true.cost), rel=1e-15, abs=0)
    assert design.unreliability == pytest.approx(float(true.failure), rel=1e-13, abs=0)
    assert design.reliability == pytest.approx(float(1 - true.failure), rel=1e-13, abs=0)
    assert design.bandwidth == (float(true.bandwidth) if len(problem.terminals) == 2 else None)
    rounded = true._replace(cost=true.cost - abs(true.cost) * exactly(1e-14), failure=true.failure * exactly(1 - 1e-13))
    assert meets(problem, rounded)
    return true


def check_is_best(result, problem, designs, may_tie=False):
    feasible = [design for design in designs.values() if meets(problem, design)]
    if result.design is None:
        assert not feasible
        assert result.status is Status.INFEASIBLE and result.reason
        return
    assert result.status is Status.OPTIMAL
    axes = problem.goal.axes
    found = [true_figures(design, problem, designs) for design in result.front or [result.design]]
    assert result.design in result.front or not problem.goal.is_front
    for design in feasible:
        assert any(all(no_worse(mine, design, axis) for axis in axes) for mine in found)
        for mine in found:
            if not may_tie and all(KEYS[axis](mine) == KEYS[axis](design) for axis in axes):
                assert no_worse(mine, design, "cost")
                assert mine.cost < design.cost or no_worse(mine, design, "reliability")
    for mine in found:
        assert sum(all(KEYS[axis](other) <= KEYS[axis](mine) for axis in axes) for other in found) == 1
    if len(axes) == 1:
        assert (result.bound, result.gap) == (getattr(result.design, axes[0]), 0)


def check_is_true(result, problem, designs):
    """Its figures, its bound and any proof. Returns the feasible designs."""
    feasible = [design for design in designs.values() if meets(problem, design)]
    if result.status in (Status.OPTIMAL, Status.INFEASIBLE):
        check_is_best(result, problem, designs, may_tie=any("not proven that none" in note for note in result.notes))
    for design in result.front or filter(None, [result.design]):
        true_figures(design, problem, designs)
    if result.bound is not None:
        [axis] = problem.goal.axes
        best = min(map(KEYS[axis], feasible), default=math.inf)
        bound = {"cost": result.bound, "reliability": 1 - result.bound, "bandwidth": -result.bound}[axis]
        assert bound <= best + 1e-12 * abs(best) + 2e-16
    return feasible


@pytest.mark.parametrize("batch", range(8))
def test_exact_and_auto_find_and_prove_the_best(batch):
    for seed in range(60 * batch, 60 * batch + 60):
        network, problem, designs = random_case(seed)
        for method in ("exact", "auto"):
            check_is_best(solve(network, problem, Settings(method=method, time_limit=600)), problem, designs)


@pytest.mark.parametrize("method", ["exact", "search", "auto"])
def test_a_run_cut_short_has_true_figures_and_a_valid_bound(method):
    bounds = 0
    for seed in range(1000, 1120):
        network, problem, designs = random_case(seed)
        result = solve(network, problem, Settings(method=method, max_evaluations=1 + seed % 23))
        check_is_true(result, problem, designs)
        bounds += result.bound is not None
    assert bounds > 10
