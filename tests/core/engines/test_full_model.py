"""Every method on problems that mix failing and priced sites, risks and choices, against enumeration."""

import random
import re
from dataclasses import replace
from functools import cache

import pytest

from core import Link, Network, Node, Objective, Problem, Risk, Settings, Status, evaluate, reach, solve
from core.api import judge
from tests.core.engines.test_against_enumeration import check_is_best, check_is_true, with_tight_limits
from tests.full_model import all_designs, cost_of, random_full_network
from tests.support import grid, random_terminals


@cache
def full_case(seed):
    """As `random_case`, under the full model."""
    rng = random.Random(seed)
    network, objective = random_full_network(rng), list(Objective)[seed % 6]
    terminals = random_terminals(rng, network)[: 2 if "bandwidth" in objective.axes else None]
    offered = [link.id for link in network.links if not link.existing]
    named = rng.sample(offered, min(len(offered), rng.choice((0, 0, 2))))
    mode = rng.choice(("count", "excuse"))
    problem = Problem(objective, terminals, require=named[:1], forbid=named[1:], terminal_failures=mode)
    designs = all_designs(network, problem)
    return network, with_tight_limits(rng, problem, designs), designs


@pytest.mark.parametrize("batch", range(4))
def test_exact_and_auto_find_and_prove_the_best(batch):
    for seed in range(60 * batch, 60 * batch + 60):
        network, problem, designs = full_case(seed)
        for method in ("exact", "auto"):
            result = solve(network, problem, Settings(method=method, time_limit=600))
            check_is_best(result, problem, designs)
        if result.design:
            assert all(judge(network, problem, result.design).values())
            again = evaluate(network, result.design.link_ids, problem.terminals, problem=problem)
            assert (again.links, again.cost, again.sites) == (
                result.design.links,
                result.design.cost,
                result.design.sites,
            )


@pytest.mark.parametrize("method", ["dp", "dp-delete", "search", "exact"])
def test_every_method_has_true_figures_and_valid_bounds(method):
    found = feasible_cases = 0
    for seed in range(150):
        network, problem, designs = full_case(seed)
        limit = 1 + seed % 23 if method == "exact" else 3000
        result = solve(network, problem, Settings(method=method, max_evaluations=limit))
        feasible = check_is_true(result, problem, designs)
        found, feasible_cases = found + bool(result.design), feasible_cases + bool(feasible)
    assert found > 0.85 * feasible_cases


def test_the_ends_of_what_a_network_offers_are_designs():
    for seed in range(100):
        network, problem, designs = full_case(seed)
        ends = reach(network, problem)
        for design in (ends.cheapest, ends.everything) if ends.cheapest else ():
            assert design.cost == pytest.approx(float(cost_of(network, design.links)), rel=1e-15)
            assert frozenset(design.link_ids) in designs or design.reliability == 0


RIVER = Network(
    [
        Link("A", "C", 0, 0.9, existing=True, choice="river"),
        Link("A", "C", 400, 0.999, choice="river"),
        Link("A", "X", 100, 0.9),
        Link("X", "C", 100, 0.9),
    ],
    [Node("A", cost=50), Node("X", cost=150)],
)


@pytest.mark.parametrize(
    ("budget", "ids", "cost", "sites"),
    [(349, "1", 0, ()), (350, "134", 350, ("X",)), (400, "2", 400, ()), (750, "234", 750, ("X",))],
)
def test_a_link_is_replaced_or_a_site_opened_as_the_budget_allows(budget, ids, cost, sites):
    result = solve(RIVER, Problem(terminals=["A", "C"], max_cost=budget))
    assert (result.design.link_ids, result.design.cost, result.design.sites) == (tuple(ids), cost, sites)
    assert result.before.link_ids == ("1",)


def test_before_is_the_existing_network_even_if_its_replacement_is_required():
    result = solve(RIVER, Problem(terminals=["A", "C"], max_cost=400, require=["2"]))
    assert (result.before.reliability, result.design.reliability) == (0.9, 0.999)


def test_sites_that_count_alike_in_every_design_are_pointed_out_and_keep_the_plain_proofs():
    ladder = grid(2, 30)
    failing = Network(ladder.links, (replace(node, reliability=0.999, cost=2) for node in ladder.nodes))
    plain, result = solve(ladder, Problem(max_cost=75)), solve(failing, Problem(max_cost=75 + 120))
    assert result.status is Status.OPTIMAL and any("excuse" in note for note in result.notes)
    assert result.design.reliability == pytest.approx(plain.design.reliability * 0.999**60, rel=1e-12)


@pytest.mark.parametrize(
    ("network", "reason"),
    [
        (Network([Link("A", "B", 1, 1)], [Node("A", reliability=0)]), "terminal 'A' is never up"),
        (Network([Link("A", "B", 1, 1)], risks=[Risk("grid", 0, sites=["B"])]), "risk 'grid' takes down a terminal"),
        (Network([Link("A", "B", 1, 1)], [Node("A", reliability=0.8)]), "reach 0.8.*too seldom all up"),
    ],
)
def test_terminals_that_are_down_too_often_are_named_as_the_reason(network, reason):
    result = solve(network, Problem(min_reliability=0.9))
    assert result.status is Status.INFEASIBLE and re.search(reason, result.reason)
