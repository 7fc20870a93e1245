"""The measure `carried`: its figures, its intervals and the proofs, against brute force."""

import math
import random
from dataclasses import replace
from functools import cache

import pytest

from core import Demand, InputError, Link, Network, Node, Problem, Risk, Settings, Status, analyze, evaluate, solve
from core.compiled.stop import StopFlag
from core.engines.cuts.engine import BranchAndCut
from core.evaluators.carried import evaluator
from core.evaluators.carried.program import PathProgram
from core.evaluators.carried.states import StateTree, lost_with_ends_down
from core.model.model import Model
from tests.carried_model import CarriedCase
from tests.core.engines.audit import AuditedLedger, run_alone
from tests.support import grid


@cache
def carried_case(seed):
    """Five sites with sizes, failing sites and a duct, and traffic that fits only in some designs and states."""
    rng = random.Random(seed)
    chances = rng.choice(((0.9, 0.8), (0.99, 0.999), (0.9999, 0.999)))
    pairs = [(site, rng.randrange(site)) for site in range(1, 5)] + [rng.sample(range(5), 2) for _ in range(2)]
    links = [
        Link(u, v, rng.randint(1, 20), rng.choice(chances), rng.choice((0, 5, 10, 10, 17, 1e11)), rng.random() < 0.4)
        for u, v in pairs
    ]
    links[0] = replace(links[0], choice="size")
    links.append(
        replace(links[0], existing=False, cost=9, reliability=rng.choice(chances), bandwidth=rng.choice((3, 40)))
    )
    nodes = [Node(site, reliability=rng.choice((None, None, *chances)), weight=rng.randint(1, 6)) for site in range(5)]
    risks = [Risk("duct", chances[0], rng.sample("1234567", 2), rng.choice(((), (), ["4"])))]
    demands = [Demand(*rng.sample(range(5), 2), rng.choice((1, 2.5, 6, 9))) for _ in range(5)]
    asked = rng.choice(({"demands": demands}, {"demands": demands}, {"hubs": ["0"]}, {"hubs": ["0", "3"]}))
    problem = Problem(measure="carried", terminal_failures=rng.choice(("count", "excuse")), **asked)
    case = CarriedCase(Network(links, nodes, risks=risks), problem)
    return case, case.all_designs()


def some_designs(seed):
    case, designs = carried_case(seed)
    for ids in random.Random(seed).sample(sorted(designs, key=sorted), min(3, len(designs))):
        yield case, sorted(ids), float(designs[ids].failure)


def test_small_networks_are_exact():
    for case, ids, true in (each for seed in range(16) for each in some_designs(seed)):
        design = evaluate(case.network, ids, problem=case.problem)
        assert design.interval is None and design.unreliability == pytest.approx(true, rel=1e-9)


def test_the_interval_holds_at_every_step_and_closes():
    for case, ids, true in (each for seed in range(16) for each in some_designs(seed)):
        model = Model(*case)
        picked = model.indices(model.from_flags([link.id in ids or not link.id for link in model.links]))
        tree, offset = StateTree(model, picked, PathProgram(model, StopFlag())), lost_with_ends_down(model)
        while True:
            assert offset + tree.low <= true * (1 + 1e-9) and true <= (offset + tree.high) * (1 + 1e-9)
            if not tree.refine():
                break
        assert tree.high - tree.low < 0.01 * true


@pytest.mark.parametrize("objective", ["max-reliability", "min-cost", "cost-reliability"])
def test_the_best_is_proven_and_every_bound_of_the_cut_engine_holds(objective):
    for seed in range(16):
        case, designs = carried_case(seed)
        if len({design.cost for design in designs.values()}) < 2:
            continue
        middling = sorted(designs.values())[len(designs) // 2]
        limits = {"max_cost": float(middling.cost)}
        if objective == "min-cost":
            limits = {"min_reliability": 1 - float(middling.failure) * (1 + 1e-7)}
        problem = replace(case.problem, objective=objective, **limits)
        if objective == "min-cost":
            best = min(design.cost for design in designs.values() if design.failure <= middling.failure * (1 + 1e-7))
        else:
            best = min(design.failure for design in designs.values() if design.cost <= middling.cost)
        alone = run_alone(BranchAndCut, AuditedLedger(case.network, problem, designs, margin=1e-8))
        for result in (solve(case.network, problem, Settings(time_limit=600)), alone):
            found = (
                result.design.cost
                if objective == "min-cost"
                else min(d.unreliability for d in result.front or [result.design])
            )
            assert (result.status, found) == (Status.OPTIMAL, pytest.approx(float(best), rel=1e-9))


RING = Network(Link(*ends, 1, 0.99, 10) for ends in ("AB", "BC", "CA"))
TOO_MUCH = Problem(measure="carried", demands=[Demand("A", "B", 16)])


def test_a_ring_by_hand():
    """With either way down, 6 of 16 are lost."""
    direct, around = 0.01, 1 - 0.99**2
    one_way = direct * (1 - around) + around * (1 - direct)
    assert evaluate(RING, problem=TOO_MUCH).unreliability == pytest.approx(
        one_way * 6 / 16 + direct * around, rel=1e-12
    )
    assert analyze(RING, problem=TOO_MUCH).importance[0].link.id == "1"


def test_links_that_leave_a_site_out_lose_its_traffic_and_what_does_not_fit():
    problem = replace(TOO_MUCH, demands=[Demand("A", "B", 16), Demand("A", "C", 4)])
    assert evaluate(RING, ["1"], problem=problem).unreliability == pytest.approx(0.99 * 10 / 20 + 0.01)


def test_with_unlimited_bandwidths_it_is_exactly_the_mean_by_traffic():
    network = Network(replace(link, bandwidth=1e9) for link in grid(5, 5, 0.9).links)
    carried, traffic = (evaluate(network, problem=Problem(measure=name)) for name in ("carried", "traffic"))
    assert (carried.unreliability, carried.interval) == (traffic.unreliability, None)


def test_a_larger_network_gets_a_narrow_interval_around_the_exact_figure(monkeypatch):
    network = Network(replace(link, bandwidth=11) for link in grid(3, 3, 0.995).links)
    exact = evaluate(network, problem=Problem(measure="carried"))
    monkeypatch.setattr(evaluator, "_MOST_LINKS", 0)
    design = evaluate(network, problem=Problem(measure="carried"))
    low, high = design.interval
    assert exact.interval is None and design.guaranteed and low <= exact.unreliability <= high < 1.003 * low
    assert not math.isclose(exact.unreliability, evaluate(network, problem=Problem(measure="traffic")).unreliability)


@pytest.mark.parametrize(
    ("network", "settings", "cause"),
    [
        (Network([Link("A", "B", 1, 0.9)]), Settings(), "no bandwidth"),
        (RING, Settings(evaluator="mc"), "does not know the measure 'carried'"),
        (RING, Settings(evaluator="sdp"), "knows only the measure 'connected'"),
    ],
)
def test_what_it_cannot_do_is_refused(network, settings, cause):
    with pytest.raises(InputError, match=cause):
        evaluate(network, problem=TOO_MUCH, settings=settings)
