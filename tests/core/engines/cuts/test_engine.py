"""The cut engine alone, with no other to find its designs or finish its proofs."""

import random
from dataclasses import replace

import pytest

from core import Link, Network, Objective, Problem, Settings, Status, solve
from core.engines import methods
from core.engines.cuts import engine
from core.engines.cuts.engine import BranchAndCut
from tests.core.engines.ducts import with_ducts
from tests.core.engines.test_against_enumeration import check_is_best, random_case
from tests.core.engines.test_full_model import full_case
from tests.core.engines.test_services import as_checked, service_case
from tests.support import all_designs, complete, scattered

ALONE = Settings(method="search", threads=1, time_limit=600)


@pytest.fixture(autouse=True)
def alone(monkeypatch):
    monkeypatch.setitem(methods.METHODS, "search", [[BranchAndCut]])
    monkeypatch.setattr(engine, "PARAMETERS", replace(engine.PARAMETERS, work_before_start=0, fewest_links=1))


@pytest.mark.parametrize("batch", range(3))
def test_it_finds_and_proves_the_best(batch):
    for seed in range(120 * batch, 120 * batch + 120):
        if "bandwidth" not in list(Objective)[seed % 6].axes:
            network, problem, designs = random_case(seed)
            if any(link.price and link.id not in (*problem.require, *problem.forbid) for link in network.links):
                check_is_best(solve(network, problem, ALONE), problem, designs)


@pytest.mark.parametrize("batch", range(2))
def test_it_finds_and_proves_the_best_with_sites_risks_and_choices(batch):
    for seed in range(120 * batch, 120 * batch + 120):
        if "bandwidth" not in list(Objective)[seed % 6].axes:
            network, problem, designs = full_case(seed)
            if len({design.cost for design in designs.values()}) > 1:
                check_is_best(solve(network, problem, ALONE), problem, designs)


@pytest.mark.parametrize("batch", range(2))
def test_it_finds_and_proves_the_best_under_every_measure_and_limit(batch):
    for seed in range(100 * batch, 100 * batch + 100):
        case, designs = service_case(seed)
        if "bandwidth" not in case.problem.goal.axes and len({design.cost for design in designs.values()}) > 1:
            check_is_best(solve(*case, ALONE), as_checked(case), designs)


@pytest.mark.parametrize("seed", range(3))
def test_it_agrees_with_the_branch_and_bound_where_sites_and_ducts_fail(seed, monkeypatch):
    network, cost = upgrade(10, seed)
    monkeypatch.setitem(methods.METHODS, "exact", [methods.METHODS["exact"][0], [methods.BranchAndBound]])
    case = with_ducts(network, seed), Problem(max_cost=cost * (1 + seed) // 3, terminal_failures="excuse")
    ours, theirs = solve(*case, ALONE), solve(*case, Settings(method="exact", time_limit=600))
    assert ours.status is theirs.status is Status.OPTIMAL
    assert ours.design.unreliability == pytest.approx(theirs.design.unreliability, rel=1e-11)


@pytest.mark.parametrize("existing", [False, True])
def test_it_proves_reliable_networks_as_enumeration_does(existing):
    """Here the weights are near 1, so a bound that is a shade too high would show."""
    for seed in range(4):
        rng = random.Random(seed)
        chances = rng.choice(((0.99, 0.995), (0.999, 0.9999, 0.999999), (0.95,), (1 - 1e-9, 0.9999)))
        pairs = [(i, rng.randrange(i)) for i in range(1, 6)] + [rng.sample(range(6), 2) for _ in range(4)]
        network = Network(
            Link(u, v, rng.randint(1, 30), rng.choice(chances), 1, existing and i < 5) for i, (u, v) in enumerate(pairs)
        )
        designs = all_designs(network)
        cost, failure, _ = rng.choice(list(designs.values()))
        for problem in (Problem(max_cost=float(cost)), Problem(min_reliability=float(1 - failure)), Problem()):
            check_is_best(solve(network, problem, ALONE), problem, designs)


def upgrade(count, seed):
    """A cheapest tree is built, and the other links are on offer."""
    network = scattered(count, seed, per_km=1e-5)
    tree = solve(network, Problem("min-cost"), Settings(method="dp", patience=1)).design
    return Network(replace(link, existing=link in tree.links) for link in network.links), tree.cost


@pytest.mark.parametrize("seed", range(3))
def test_it_agrees_with_the_branch_and_bound_on_larger_networks(seed, monkeypatch):
    network, cost = upgrade(16, seed)
    monkeypatch.setitem(methods.METHODS, "exact", [methods.METHODS["exact"][0], [methods.BranchAndBound]])
    for case in ((network, Problem(max_cost=cost // 3)), (complete(9, 0.95, seed), Problem(min_reliability=0.95))):
        ours, theirs = solve(*case, ALONE), solve(*case, Settings(method="exact", time_limit=600))
        assert ours.status is theirs.status is Status.OPTIMAL
        assert ours.design.cost == theirs.design.cost
        assert ours.design.unreliability == pytest.approx(theirs.design.unreliability, rel=1e-11)


def test_it_closes_the_gap_on_an_upgrade_of_eighty_sites():
    network, cost = upgrade(80, 1)
    assert solve(network, Problem(max_cost=cost // 4), replace(ALONE, max_evaluations=600)).gap < 0.02
