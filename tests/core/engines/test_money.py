"""Rents, leases, the limit on one-off prices and the total cost, by every method and engine, against enumeration."""

import random
from dataclasses import replace
from functools import cache
from itertools import combinations

import pytest

from core import Link, Network, Objective, Problem, Settings, Status, analyze, downtimes, evaluate, solve
from core.api import judge
from core.engines.anneal.engine import Annealer
from core.engines.branch.engine import BranchAndBound
from core.engines.construct.engine import Construction
from core.engines.cover.engine import CoverSearch
from core.engines.cuts.engine import BranchAndCut
from core.engines.frontier.engine import FrontierProgram
from core.engines.incremental.engine import IncrementalSearch
from core.engines.steiner.engine import SteinerProgram
from core.engines.worst.engine import WorstBound, WorstSearch
from core.model.rents import least_difference
from tests.core.engines.audit import AuditedLedger, run_alone
from tests.core.engines.medium_cases import medium_case
from tests.core.engines.test_against_enumeration import check_is_best, check_is_true, meets
from tests.core.engines.test_each_alone import floor_of
from tests.core.engines.test_full_model import full_case
from tests.core.engines.test_services import as_checked, service_case
from tests.money_model import TERMS, repriced, telling_price, total_of, upfront_of, with_rents, within_upfront
from tests.service_model import Case


@cache
def case_without_money(seed):
    """Every other one has no limits on service, which leave few designs."""
    if seed % 2:
        return service_case(seed)
    network, problem, designs = full_case(seed)
    return Case(network, problem), designs


@cache
def money_case(seed):
    """A network, a problem, and the designs within its limits on service and on one-off prices."""
    ((network, problem), designs), rng = case_without_money(seed), random.Random(seed)
    network, problem = with_rents(rng, network), replace(problem, max_cost=None, **rng.choice(TERMS))
    if not (designs := repriced(network, problem, designs)):
        return network, problem, designs
    some, other = (rng.choice(sorted(designs, key=sorted)) for _ in range(2))
    limits = {"max_cost": float(designs[some].cost), "max_upfront": float(upfront_of(network, other))}
    problem = replace(problem, **{key: limit for key, limit in limits.items() if rng.random() < 0.5})
    if seed % 3 == 0:
        price = telling_price(problem, designs, rng.choice((0, 0.3, 1, 3, 30)))
        problem = replace(problem, objective=Objective.MIN_TOTAL_COST, downtime_cost=price)
    return network, problem, within_upfront(network, problem.max_upfront, designs)


def check(result, network, problem, designs, is_proven=True):
    """Its figures, its bound and any proof."""
    checked = as_checked(Case(network, problem))
    if design := result.design:
        assert design.upfront in (None, float(upfront_of(network, design.link_ids)))
    if problem.goal is not Objective.MIN_TOTAL_COST:
        (check_is_best if is_proven else check_is_true)(result, checked, designs)
        return
    totals = {ids: float(total_of(problem, each)) for ids, each in designs.items() if meets(checked, each)}
    if is_proven or result.status is Status.INFEASIBLE:
        assert result.status is (Status.OPTIMAL if totals else Status.INFEASIBLE)
    if totals:
        least, noise = min(totals.values()), 1e-11 * max(map(abs, totals.values()))
        assert result.bound is None or result.bound <= least + noise
    if design:
        assert design.cost == float(designs[frozenset(design.link_ids)].cost)
        assert design.total_cost == pytest.approx(totals[frozenset(design.link_ids)], rel=0, abs=noise)
        assert result.status is not Status.OPTIMAL or design.total_cost <= least + noise


@pytest.mark.parametrize("method", ["exact", "auto"])
def test_the_best_is_found_and_proven(method):
    savings = 0
    for seed in range(200):
        network, problem, designs = money_case(seed)
        result = solve(network, problem, Settings(method=method, time_limit=600))
        check(result, network, problem, designs)
        savings += bool(result.design and result.design.cost < 0)
    assert savings > 5


@pytest.mark.parametrize("method", ["dp", "dp-delete", "search", "exact"])
def test_every_method_has_true_figures_and_bounds(method):
    found = possible = 0
    for seed in range(70):
        network, problem, designs = money_case(seed)
        work = 2 + seed % 23 if method == "exact" else 2000
        result = solve(network, problem, Settings(method=method, max_evaluations=work))
        check(result, network, problem, designs, is_proven=False)
        found += bool(result.design)
        possible += any(meets(as_checked(Case(network, problem)), each) for each in designs.values())
    assert found > 0.8 * possible > 15


def test_the_cut_engine_proves_small_cases_alone():
    for seed in range(120):
        network, problem, designs = money_case(seed)
        if designs and "bandwidth" not in problem.goal.axes:
            every = repriced(network, problem, case_without_money(seed)[1])
            check(run_alone(BranchAndCut, AuditedLedger(network, problem, every)), network, problem, designs, False)


def test_a_design_is_evaluated_analysed_and_judged_as_it_was_solved():
    cancelled = 0
    for seed in range(60):
        network, problem, _ = money_case(seed)
        result = solve(network, problem, Settings(method="exact"))
        if not (design := result.design):
            continue
        assert all(judge(network, problem, design).values())
        for same in (evaluate(network, design, problem=problem), analyze(network, (), design, problem=problem).design):
            assert (same.links, same.cost, same.upfront) == (design.links, design.cost, design.upfront)
            assert same.unreliability == pytest.approx(design.unreliability, rel=1e-12)
        if result.before:
            assert result.before.links == tuple(link for link in network.links if link.existing)
            assert result.before.cost == 0
        cancelled += any(link.cancellable and link not in design.links for link in network.links)
    assert cancelled > 2


@cache
def medium_questions(name):
    """Its network, all its designs, and problems in which each limit on money decides something."""
    (network, problem, designs), rng = medium_case(name), random.Random(name)
    network, problem = with_rents(rng, network), replace(problem, **rng.choice(TERMS))
    designs = repriced(network, problem, designs)
    by_failure = sorted(designs, key=lambda ids: (designs[ids].failure, sorted(ids)))
    good = by_failure[len(designs) // 5]
    upfront, budget = float(upfront_of(network, good)), float(designs[good].cost)
    total = replace(problem, objective=Objective.MIN_TOTAL_COST, downtime_cost=telling_price(problem, designs, 1.5))
    questions = [
        total,
        replace(total, downtime_cost=20 * total.downtime_cost, max_cost=budget, max_upfront=upfront),
        replace(problem, objective=Objective.MIN_COST, min_reliability=floor_of(designs[good]), max_upfront=upfront),
        replace(problem, objective=Objective.MAX_RELIABILITY, max_cost=budget, max_upfront=0.8 * upfront),
    ]
    return network, designs, questions


def alone(kinds, name, number, is_proven=True, most_slices=20_000):
    network, designs, questions = medium_questions(name)
    problem = questions[number]
    ledger = AuditedLedger(network, problem, designs)
    for kind in kinds:
        result = run_alone(kind, ledger, most_slices)
    check(result, network, problem, within_upfront(network, problem.max_upfront, designs), is_proven)
    return result


MEDIUM = ["new build", "choices", "priced sites", "all at once", "new ring by traffic", "sites that count"]
MEDIUM += ["new build between some terminals", "sizes that survive a cut", "floors of sites"]


@pytest.mark.parametrize("kind", [BranchAndBound, BranchAndCut])
@pytest.mark.parametrize("name", MEDIUM)
def test_each_prover_alone(kind, name):
    for number in range(4):
        alone([kind], name, number)


@pytest.mark.parametrize("name", ["new build", "two terminals"])
def test_the_frontier_program_proves_the_least_total(name):
    alone([FrontierProgram], name, 0)


@pytest.mark.parametrize("name", ["worst demand", "worst site"])
def test_targets_for_the_worst_demand_bound_and_lower_the_total(name):
    best = alone([Construction, WorstBound], name, 0)
    found = alone([Construction, WorstSearch], name, 0, False, 2500)
    assert found.design.total_cost == pytest.approx(best.design.total_cost, rel=0.05)
    alone([WorstBound], name, 2)


def test_the_cheapest_tree_bounds_the_total():
    before = alone([Construction], "new build between some terminals", 0, False)
    assert alone([Construction, SteinerProgram], "new build between some terminals", 0, False).bound >= before.bound


@pytest.mark.parametrize("name", ["new build", "choices", "all at once"])
def test_the_annealer_finds_the_best(name):
    for number in range(4):
        found = alone([Construction, Annealer], name, number, False, 1500)
        assert found.design == alone([BranchAndBound], name, number).design


def test_the_incremental_search_offers_true_designs():
    assert alone([Construction, IncrementalSearch], "tree of 60", 0, False, 300).design


def test_the_search_over_covers_keeps_within_the_one_off_prices():
    links = [Link(a, b, *price) for a, b in ("AB", "BC", "CD", "DA") for price in ((10, 0.9, 1), (1, 0.9, 1, False))]
    network = Network(replace(link, monthly_cost=1 if link.cost == 1 else 0) for link in links)
    problem = Problem(survive=1, max_upfront=22)
    designs = repriced(network, problem, Case(network, problem).all_designs())
    found = run_alone(CoverSearch, AuditedLedger(network, problem, designs), most_slices=300).design
    assert (found.upfront, found.cost) == (22, 142)


@pytest.mark.parametrize("seed", range(20))
def test_no_two_costs_lie_closer_than_the_least_difference(seed):
    rng = random.Random(seed)
    links = [
        Link("A", "B", rng.choice((0, 50, 125)) * (seed % 5), 0.9, monthly_cost=rng.randint(1, 4)) for _ in range(6)
    ]
    network, problem = Network(links), Problem(**TERMS[seed % 4])
    designs = Case(Network(replace(link, bandwidth=1) for link in links), problem).all_designs()
    costs = sorted({each.cost for each in repriced(network, problem, designs).values()})
    assert 0 < least_difference(network, problem) <= min(b - a for a, b in combinations(costs, 2))


def test_many_ties_at_a_discounted_cost_do_not_hold_up_the_proof():
    links = [Link(a, b, 1000 + 300 * (a == 0), 0.9, monthly_cost=70) for a, b in combinations(range(14), 2)]
    problem = Problem("min-cost", years=10, discount_rate=0.08, survive=1)
    result = solve(Network(links), problem, Settings(method="exact", max_evaluations=5000))
    assert (result.status, result.design.upfront) == (Status.OPTIMAL, 14_600)  # Any ring.


LEASED = Network(
    [
        Link("A", "B", 0, 0.9, existing=True, monthly_cost=10, cancellable=True),
        Link("A", "B", 100, 0.99, monthly_cost=1),
        Link("B", "X", 0, 0.9, existing=True, monthly_cost=5, choice="spur"),
        Link("B", "X", 40, 0.9, choice="spur"),
    ]
)
A_TO_B = Problem("min-cost", ["A", "B"])


def test_a_link_that_leads_nowhere_is_built_if_it_saves_a_rent():
    design = solve(LEASED, A_TO_B, Settings(method="exact")).design
    assert (design.link_ids, design.upfront, design.cost) == (("2", "4"), 140, 140 + 60 * (1 - 10 - 5))


def test_ids_put_a_lease_back_and_a_design_does_not():
    design = solve(LEASED, A_TO_B).design
    assert evaluate(LEASED, design.link_ids, ["A", "B"]).link_ids == ("1", "2", "4")
    assert downtimes(LEASED, design, A_TO_B)[0].unreliability == pytest.approx(0.01)
    [lease] = analyze(LEASED, ["A", "B"], design).additions
    assert (lease.link.id, lease.cost) == ("1", 600)


def test_rules_keep_or_cancel_a_lease():
    kept, cancelled = (solve(LEASED, replace(A_TO_B, years=0, **{rule: ["1"]})) for rule in ("require", "forbid"))
    assert (kept.design.cost, cancelled.design.cost, cancelled.before.link_ids) == (0, 100, ("1", "3"))


def test_limits_on_money_that_cannot_be_met_are_explained():
    assert "costs at least -700" in solve(LEASED, replace(A_TO_B, max_cost=-701)).reason
    assert "takes 100" in solve(LEASED, replace(A_TO_B, max_upfront=99, min_reliability=0.95)).reason
    assert "100 up front" in solve(LEASED, replace(A_TO_B, max_upfront=99, forbid=["1"])).reason
