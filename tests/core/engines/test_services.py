"""Every method, measure and limit on service, with sites, risks and choices, against enumeration."""

import random
import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from core import Demand, InputError, Link, Network, Node, Problem, Risk, Settings, Status, evaluate, solve
from core.api import breaches, judge
from core.data.service_checks import MOST_DEMANDS
from core.engines.finish import replace_estimates
from core.model.covers import sums_of
from tests.core.engines.test_against_enumeration import check_is_best, check_is_true
from tests.full_model import random_full_network
from tests.service_model import random_demands, with_service_limits
from tests.support import PLAIN_OBJECTIVES, complete, grid, ledger_of


@cache
def service_case(seed):
    rng = random.Random(seed)
    case = with_service_limits(rng, random_demands(rng, random_full_network(rng, rng.choice((3, 4, 5)), 6)))
    has_bandwidth = len(case.terminals) == 2 and not case.problem.hubs
    objective = rng.choice([each for each in PLAIN_OBJECTIVES if has_bandwidth or "bandwidth" not in each.axes])
    floor = rng.choice((None, None, 0.2, 2)) if has_bandwidth else None
    case = case._replace(problem=replace(case.problem, objective=objective, min_bandwidth=floor))
    if designs := case.all_designs():
        cost, failure = (rng.choice(list(designs.values()))[axis] for axis in range(2))
        limits = {"max_cost": float(cost), "min_reliability": float(1 - failure)}
        case = case._replace(problem=replace(case.problem, **{k: v for k, v in limits.items() if rng.random() < 0.5}))
    return case, designs


def as_checked(case):
    """The checks tell by the terminals whether a design has a bandwidth."""
    return replace(case.problem, hubs=(), demands=(), terminals=() if case.problem.hubs else case.terminals)


@pytest.mark.parametrize("batch", range(4))
def test_exact_and_auto_find_and_prove_the_best(batch):
    for seed in range(50 * batch, 50 * batch + 50):
        case, designs = service_case(seed)
        network, problem = case
        for method in ("exact", "auto"):
            result = solve(network, problem, Settings(method=method, time_limit=600))
            check_is_best(result, as_checked(case), designs)
        if not (design := result.design):
            continue
        assert all(judge(network, problem, design).values())
        links, demands = [*case.working(design.links), *case.ties], case.demands
        assert design.delay == (float(max(case.paths(links, demands, "delay"))) if problem.uses_delay else None)
        assert design.hops == (problem.max_hops and max(case.paths(links, demands, "hops")))
        assert design.throughput == (
            problem.min_throughput and pytest.approx(float(case.throughput(links, demands)), rel=1e-9)
        )
        each = [float(table[-1]) for table in case.each_demand(design.links)] if problem.hubs or problem.demands else []
        assert [service.unreliability for service in design.demands] == pytest.approx(each, rel=1e-13, abs=0)


@pytest.mark.parametrize("method", ["dp", "dp-delete", "search", "exact"])
def test_every_method_respects_every_limit_and_has_valid_bounds(method):
    found = feasible_cases = 0
    for seed in range(100):
        case, designs = service_case(seed)
        problem = as_checked(case)
        result = solve(*case, Settings(method=method, max_evaluations=2 + seed % 23 if method == "exact" else 3000))
        feasible = check_is_true(result, problem, designs)
        found, feasible_cases = found + bool(result.design), feasible_cases + bool(feasible)
    assert found > 0.8 * feasible_cases > 30


def test_every_cover_that_is_learnt_holds_for_every_feasible_design():
    learnt = 0
    for seed in range(150):
        case, designs = service_case(seed)
        ledger, rng = ledger_of(*case), np.random.default_rng(seed)
        if not (service := ledger.criteria.service):
            continue
        model = ledger.model
        for _ in range(10):
            service.figure(model.from_flags(rng.random(len(model.links)) < 0.6) | model.virtual)
            service.separate(np.maximum(rng.random(len(model.links)), model.flags(model.virtual)), rng)
        for ids in designs:
            flags = np.array([link.id in ids or not link.id for link in model.links])
            assert (sums_of(service.covers.arrays, flags) >= 1).all()
        learnt += len(service.covers) * bool(designs)
    assert learnt > 100


def test_a_floor_that_only_an_estimate_can_judge_leaves_the_answer_unproven():
    network = Network(replace(link, existing=True) for link in grid(17, 17, 0.9).links)
    problem = Problem(demands=[Demand("0", "288", min_reliability=0.979)])
    assert solve(network, problem, Settings(max_evaluations=5, samples=500)).status is Status.UNKNOWN


def test_the_single_failures_that_break_each_limit_are_listed():
    listed = 0
    for seed in range(120):
        case, _ = service_case(seed)
        design = evaluate(case.network, problem=case.problem)
        if any(case.broken_limits(design.links, ())):
            continue
        found = {(b.limit, b.links, b.sites, b.risks) for b in breaches(*case, design, 1) if b.limit != "demands"}
        expected = {
            (
                limit,
                *(
                    tuple(getattr(p, "id", None) or p.name for p in parts if isinstance(p, kind))
                    for kind in (Link, Node, Risk)
                ),
            )
            for parts in case.outages(design.links, 1)
            for limit in case.broken_limits(design.links, parts)
        }
        assert found == expected
        listed += len(found)
    assert listed > 100


def test_throughput_can_be_less_than_every_cut_allows():
    """Okamura and Seymour's K2,3: each cut carries its traffic, but only three quarters fit."""
    network = Network(Link(u, v, 1, 0.9, 1) for u in "AB" for v in "XYZ")
    demands = [Demand(*ends) for ends in ("AB", "XY", "YZ", "XZ")]
    assert evaluate(network, problem=Problem(demands=demands, min_throughput=1)).throughput == 0.75


LINE = Network(
    [Link("A", "B", 1, 0.9, 10, delay=2), Link("B", "C", 1, 0.9, 4, length=600), Link("A", "B", 1, 0.9, 10, delay=9)],
    [Node("B", reliability=0.99)],
)


@pytest.mark.parametrize(
    ("limits", "reason"),
    [
        ({"max_delay": 4}, "'A' to 'C' takes 5 ms, above the limit of 4"),
        ({"max_hops": 1}, "'A' to 'C' takes 2 hops, above the limit of 1"),
        ({"min_throughput": 3}, "only 2 times the traffic fits, below the floor of 3, as link '2' fills up"),
        ({"survive": 1}, "with link '2' down, 'C' is cut off; the most failures that can be survived is 0"),
        ({"survive": 1, "terminals": ["A", "B"], "max_delay": 5}, "with link '1' down, 'A' to 'B' takes 9 ms"),
        ({"survive": 1, "hubs": ["B"], "terminals": ["A"]}, "with site 'B' down, 'A' is cut off from every hub"),
        (
            {"demands": [Demand("A", "C", min_reliability=0.9)]},
            "'A' to 'C' has a reliability of 0.882, below its floor",
        ),
        ({"survive": 1, "terminals": ["A", "B"], "max_cost": 1}, "design that meets the other limits costs 2"),
    ],
)
def test_an_infeasible_problem_says_what_breaks_it_and_what_can_be_reached(limits, reason):
    result = solve(LINE, Problem(**limits))
    assert result.status is Status.INFEASIBLE and re.search(reason, result.reason), result.reason


@pytest.mark.parametrize(
    ("network", "limits", "fault"),
    [
        (LINE, {"hubs": ["D"]}, "hubs: no site is named 'D'"),
        (LINE, {"hubs": ["A"], "terminals": ["A", "B"]}, "both a hub and a terminal"),
        (LINE, {"hubs": ["A"], "demands": [Demand("B", "C")]}, "hubs and demands are both given"),
        (LINE, {"hubs": ["A", "B", "C"]}, "hubs names every site"),
        (LINE, {"demands": [Demand("A", "C")], "terminals": ["A", "B"]}, "'C' is no terminal"),
        (LINE, {"demands": [Demand("A", "C", 0)], "measure": "traffic"}, "no demand has any traffic"),
        (LINE, {"measure": "trafic"}, "did you mean 'traffic'"),
        (LINE, {"survive": 5}, "from 0 to 4"),
        (complete(3), {"max_delay": 1}, "3 links have no delay and no length"),
        (complete(30), {"survive": 3}, "the most is 5,000,000"),
        (grid(2, 501), {"measure": "worst"}, f"the most is {MOST_DEMANDS:,}"),
    ],
)
def test_a_problem_that_makes_no_sense_or_is_too_large_is_refused(network, limits, fault):
    with pytest.raises(InputError, match=fault):
        solve(network, Problem(**limits))


def test_a_design_too_wide_to_evaluate_keeps_the_figure_of_its_measure():
    """The chance that all four ends are connected is easier to bound, and fails twice as often."""
    network = grid(16, 16, 0.99)
    problem = Problem("min-cost", demands=[Demand("0", "255", 1), Demand("15", "240", 1)], measure="traffic")
    ledger = ledger_of(network, problem, time_limit=1, samples=100)
    ledger.offer(ledger.model.everything)
    assert ledger.has_estimates
    replace_estimates(ledger)
    [solution] = ledger.archive.solutions
    low, high = solution.reliability.interval
    assert low < 2.04e-4 < high < 4e-4  # Either corner can lose both its links.
