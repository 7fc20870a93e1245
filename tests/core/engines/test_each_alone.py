"""Each engine alone on 20 to 60 sites. Every design that it offers, and every bound, is held to enumeration."""

import math
import random
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from core import Link, Network, Objective, Problem, Risk, Status
from core.engines.anneal.engine import Annealer
from core.engines.branch.engine import BranchAndBound
from core.engines.construct.engine import Construction
from core.engines.cover.engine import CoverSearch
from core.engines.cuts.engine import BranchAndCut
from core.engines.dp.engine import DeletingProgram, DynamicProgram
from core.engines.frontier.engine import FrontierProgram
from core.engines.incremental.engine import IncrementalSearch
from core.engines.methods import METHODS
from core.engines.steiner.engine import SteinerProgram
from core.engines.worst.engine import WorstBound, WorstSearch
from core.model.loss import Reliability
from tests.core.engines.audit import AuditedLedger, run_alone
from tests.core.engines.medium_cases import CASES, LIMITED, medium_case
from tests.core.engines.test_against_enumeration import check_is_best
from tests.core.engines.test_services import as_checked, service_case
from tests.full_model import all_designs
from tests.narrow_model import Enumeration
from tests.service_model import Case

PROVERS = [BranchAndBound, BranchAndCut, FrontierProgram]
SEARCHES = [Construction, DynamicProgram, DeletingProgram, Annealer, IncrementalSearch]
SPECIALISTS = [CoverSearch, SteinerProgram, WorstBound, WorstSearch]
PLAIN = ["tree of 60", "ring with more parts than a word has bits", "new build", "new ring", "poor links"]
PLAIN += ["many nines", "some terminals", "two terminals"]


@cache
def unbeaten(name):
    """The designs that no other clearly beats. Checking an answer against only these is quicker."""
    designs = medium_case(name)[2]
    figures = np.array(list(designs.values()), float) * (1, 1, -1)
    kept = {}
    for ids, own in zip(designs, figures, strict=True):
        is_better = (figures[:, :2] < own[:2] * (1 - 1e-9)).any(axis=1)
        if not (is_better & (figures <= own).all(axis=1)).any():
            kept[ids] = designs[ids]
    return kept


def questions(name):
    """Limits that a design of the front only just meets or misses, so that a bound that is a shade too high shows."""
    problem, front = medium_case(name)[1], sorted(unbeaten(name).values())
    cheap, middling, dear = (front[len(front) * quarters // 4] for quarters in (1, 2, 3))
    cheapest, surest = (replace(problem, objective=each) for each in (Objective.MIN_COST, Objective.MAX_RELIABILITY))
    return [
        replace(cheapest, max_cost=float(cheap.cost), min_reliability=floor_of(cheap)),
        replace(surest, max_cost=float(dear.cost)),
        replace(surest, max_cost=float(middling.cost), min_reliability=floor_of(middling)),
        replace(cheapest, min_reliability=floor_of(dear)),
        replace(cheapest, max_cost=max(0.0, float(middling.cost) - 1), min_reliability=floor_of(middling)),
    ]


def floor_of(design):
    return float(1 - design.failure) - 1e-9 * float(design.failure) - 1e-15


def front_of(name, most_designs=math.inf):
    costs = sorted(float(design.cost) for design in unbeaten(name).values())
    budget = costs[most_designs - 1] if most_designs < len(costs) else None
    return replace(medium_case(name)[1], objective=Objective.COST_RELIABILITY, max_cost=budget)


def check_proves(kind, name, problem):
    network, _, designs = medium_case(name)
    result = run_alone(kind, AuditedLedger(network, problem, designs))
    check_is_best(result, as_checked(Case(network, problem)), unbeaten(name))


@pytest.mark.parametrize("name", CASES)
def test_the_branch_and_bound_proves_the_best(name):
    for problem in (*questions(name), front_of(name)):
        check_proves(BranchAndBound, name, problem)


@pytest.mark.parametrize("name", CASES)
def test_the_cut_engine_proves_the_best(name):
    for problem in questions(name)[:4]:
        check_proves(BranchAndCut, name, problem)


@pytest.mark.parametrize("name", ["new build", "choices", "hubs", "all at once", "survive 1"])
def test_the_cut_engine_proves_a_front_and_that_there_is_no_design(name):
    for problem in (questions(name)[-1], front_of(name, 4)):
        check_proves(BranchAndCut, name, problem)


@pytest.mark.parametrize("name", PLAIN)
def test_the_frontier_program_proves_the_best_where_only_links_fail(name):
    for problem in (*questions(name), front_of(name)):
        check_proves(FrontierProgram, name, problem)


@pytest.mark.parametrize("kind", PROVERS)
@pytest.mark.parametrize("objective", ["min-cost", "max-reliability", "cost-reliability"])
def test_a_design_that_misses_the_floor_only_by_an_estimate_is_not_ruled_out(kind, objective):
    network, _, designs = medium_case("new build")
    problem = replace(questions("new build")[2], objective=objective)
    ledger = AuditedLedger(network, problem, designs)
    [ids] = ledger.feasible_ids
    links = ledger.model.from_flags(np.array([link.id in ids for link in ledger.model.links]))
    loss = ledger.evaluator.reliability(links).loss
    ledger.evaluator.remember(links, Reliability(loss, (loss / 2, loss * 2)))
    assert run_alone(kind, ledger).status is Status.UNKNOWN


@pytest.mark.parametrize("objective", [each for each in Objective if "bandwidth" in each.axes])
@pytest.mark.parametrize("name", ["two terminals", "survive 1 with a bandwidth"])
def test_the_branch_and_bound_proves_the_widest(name, objective):
    check_proves(BranchAndBound, name, replace(medium_case(name)[1], objective=objective, max_cost=150))


@pytest.mark.parametrize("name", CASES)
def test_a_search_offers_true_designs_and_bounds(name):
    network, _, designs = medium_case(name)
    for problem in questions(name)[1::2]:
        for kind in SEARCHES:
            ledger = AuditedLedger(network, problem, designs, max_evaluations=25, patience=1)
            if not ledger.allows(kind):
                continue
            if kind in (Annealer, IncrementalSearch):  # They need a design to start from.
                run_alone(Construction, ledger)
            if design := run_alone(kind, ledger, most_slices=10).design:
                assert frozenset(design.link_ids) in ledger.feasible_ids


def cheapest(name):
    network, problem, designs = medium_case(name)
    return AuditedLedger(network, replace(problem, objective=Objective.MIN_COST), designs), min(designs.values()).cost


@pytest.mark.parametrize("name", LIMITED)
def test_the_search_over_covers_finds_the_cheapest(name):
    ledger, least = cheapest(name)
    assert run_alone(CoverSearch, ledger, most_slices=300).design.cost == least


@pytest.mark.parametrize("name", [*LIMITED, "new build between some terminals", "priced sites"])
def test_the_cut_engine_proves_the_cheapest_whatever_its_reliability(name):
    ledger, least = cheapest(name)
    result = run_alone(BranchAndCut, ledger)
    assert (result.status, result.design.cost) == (Status.OPTIMAL, least)


@pytest.mark.parametrize("name", ["worst demand", "worst site"])
def test_targets_for_the_worst_demand_find_and_prove_the_best(name):
    network, _, designs = medium_case(name)
    for problem in (*questions(name), front_of(name, 4)):
        check_proves(WorstBound, name, problem)
    problem = questions(name)[1]
    best = min(design.failure for design in designs.values() if design.cost <= problem.max_cost)
    found = run_alone(WorstSearch, AuditedLedger(network, problem, designs), most_slices=2500).design
    assert found.unreliability == pytest.approx(float(best), rel=0.05)


def test_every_engine_is_tested_alone():
    assert {kind for stages in METHODS.values() for stage in stages for kind in stage} == {
        *PROVERS,
        *SEARCHES,
        *SPECIALISTS,
    }


@pytest.mark.parametrize("name", LIMITED)
def test_the_limit_of_a_case_decides_something(name):
    network, problem, designs = medium_case(name)
    network = Network(
        network.links, (replace(node, min_reliability=None) for node in network.nodes), risks=network.risks
    )
    assert 1 < len(designs) < Enumeration(network, problem.without_limits()).meets_limits().sum()


@pytest.mark.parametrize("risky", ["1", "2"])
def test_an_upgrade_has_its_own_risks_and_not_those_of_the_link_that_it_replaces(risky):
    links = [Link("A", "B", 0, 0.99, 1, True, choice="river"), Link("A", "B", 5, 0.999, 1, choice="river")]
    network = Network([*links, Link("A", "B", 4, 0.5, 1)], risks=[Risk("flood", 0.95, [risky])])
    for floor in (0.98, 0.9985):
        problem = Problem(terminals=["A", "B"], min_reliability=floor)
        designs = all_designs(network, problem)
        check_is_best(run_alone(BranchAndCut, AuditedLedger(network, problem, designs)), problem, designs)


def test_the_enumeration_agrees_with_brute_force_in_fractions():
    compared = 0
    for seed in range(60):
        (network, problem), rng = service_case(seed)[0], random.Random(seed)
        if any(not part.reliability for part in network.links) or any(d.min_reliability for d in problem.demands):
            continue
        links = [replace(link, delay=rng.randint(1, 3), bandwidth=rng.randint(1, 5)) for link in network.links]
        limits = {"max_delay": rng.choice((None, 3)), "min_throughput": rng.choice((None, 0.125))}
        demands = [replace(demand, max_delay=None) for demand in problem.demands]
        case = Case(Network(links, network.nodes, risks=network.risks), replace(problem, demands=demands, **limits))
        true, found = case.all_designs(), Enumeration(*case).feasible()
        assert true.keys() == {ids for ids in found if found[ids].failure < 1 - 1e-14}
        for ids in true:
            assert found[ids] == pytest.approx(true[ids], rel=1e-13, abs=0)
        compared += len(true)
    assert compared > 100
