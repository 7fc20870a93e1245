"""The frontier engine alone, held to the enumeration of every design in fractions."""

import math
import random
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from core import Link, Network, Problem, Settings, Status, solve
from core.compiled.records import METER, WORK_A_SECOND
from core.engines.frontier import engine
from core.engines.frontier.dominance import KEPT, Candidates, filter_designs, make_filter
from core.engines.frontier.engine import FrontierProgram
from core.runtime.engine import DONE
from core.runtime.worker import Worker
from tests.core.engines.test_against_enumeration import check_is_best, meets, random_case
from tests.support import all_designs, complete, grid, ledger_of, random_terminals


def alone(network, problem, slice_work=300_000, number=0, **settings):
    worker = Worker(ledger_of(network, problem, **settings), number)
    program = FrontierProgram(worker)
    while program.advance(slice_work) != DONE:
        pass
    return worker


def loss_of(failure):
    return -math.log1p(-failure) if failure < 0.5 else -math.log(1 - failure)


def test_it_proves_the_best_of_random_multigraphs():
    proven = 0
    for seed in range(500):
        network, problem, designs = random_case(seed, most_links=8) if seed % 6 in (0, 1, 3) else (None, None, {})
        if designs and not problem.uses_bandwidth:
            result = alone(network, problem, slice_work=1 + seed).ledger.result()
            check_is_best(result, problem, designs)
            proven += 1
    assert proven > 120


@pytest.mark.parametrize(
    "chances",
    [(0.9,), (0, 0.3, 0.9, 1), (0.99999, 0.9999999999), (1e-29, 3e-29, 1e-28), (1e-20, 0.5, 0.999999999999)],
    ids=str,
)
def test_fronts_of_ladders_lose_less_than_a_tie_in_the_loss(chances):
    for seed in range(6):
        rng = random.Random(seed)
        costs = rng.choice(([1], [1, 2, 3], [0, 1, 1 / 3, 2 / 7]))
        links = [Link(link.source, link.target, rng.choice(costs), rng.choice(chances), 1) for link in grid(2, 4).links]
        network = Network(links)
        terminals = random_terminals(rng, network)
        designs = all_designs(network, terminals)
        result = alone(network, Problem(terminals=terminals)).ledger.result()
        assert result.status is (Status.OPTIMAL if designs else Status.UNKNOWN)
        found = [designs[frozenset(design.link_ids)] for design in result.front]
        least_failures = {}
        for cost, failure, _ in designs.values():
            least_failures[cost] = min(failure, least_failures.get(cost, 1))
        for cost, failure in least_failures.items():
            best = min(mine.failure for mine in found if mine.cost <= cost * Fraction(1 + 1e-12))
            assert loss_of(best) <= loss_of(failure) * (1 + 2e-12)


@pytest.mark.parametrize("terminals", [(), ("0", "14"), ("1", "7", "13")])
def test_it_agrees_with_branch_and_bound_where_mixtures_matter(terminals, monkeypatch):
    rng = random.Random(3)
    network = Network(
        replace(link, cost=rng.choice((1, 2)), reliability=rng.choice((0.7, 0.9))) for link in grid(5, 3).links
    )
    front = alone(network, Problem(terminals=terminals)).ledger.result()
    monkeypatch.setattr(FrontierProgram, "advance", lambda self, work: DONE)
    other = solve(network, Problem(terminals=terminals), Settings(method="exact", time_limit=600, threads=1))
    assert front.status is other.status is Status.OPTIMAL
    assert [each.cost for each in front.front] == [each.cost for each in other.front]
    assert [each.reliability for each in front.front] == pytest.approx([d.reliability for d in other.front], rel=1e-11)


def test_the_filter_keeps_the_upper_hull_of_each_cost():
    costs = np.array([1.0, 1, 1, 1, 1, 2, 2])
    works = np.array([[0.9, 0.1], [0.4, 0.4], [0.1, 0.9], [0.75, 0.3], [0.1, 0.8], [0.3, 0.7], [0.6, 0.6]])
    candidates = Candidates(costs, works, 1 - works, (1 - works) / works, np.zeros(7, np.uint8), 1e-15)
    filter_designs(candidates, make_filter(2), 0, 0, 2**60, np.zeros(1, METER), np.zeros(1, np.uint8))
    assert np.flatnonzero(candidates.verdicts == KEPT).tolist() == [0, 2, 3, 6]


def test_a_design_that_stands_in_for_another_and_misses_the_floor_proves_nothing(monkeypatch):
    monkeypatch.setattr(engine, "_SLACK", 0.1)
    network = Network([Link("A", "B", 1, 0.9, 1), Link("B", "C", 1, 0.9, 1), Link("A", "C", 3, 0.812, 1)])
    problem = Problem("min-cost", ["A", "C"], min_reliability=0.811)
    assert min(d.cost for d in all_designs(network, ["A", "C"]).values() if meets(problem, d)) == 3
    assert alone(network, problem).ledger.result().status is Status.FEASIBLE


def test_it_proves_a_ladder_that_is_far_beyond_enumeration():
    result = solve(grid(2, 60), Problem(max_cost=140), Settings(max_evaluations=10**7))
    assert (result.status, result.design.cost) == (Status.OPTIMAL, 140)


@pytest.mark.parametrize("network", [complete(9), complete(30), grid(9, 9), grid(3, 3, 1e-100)])
def test_it_gives_up_cheaply_and_claims_nothing(network):
    worker = alone(network, Problem())
    assert worker.work < 200_000 and worker.ledger.result().status is Status.UNKNOWN


def test_it_gives_up_once_its_sets_promise_more_than_the_time_limit():
    worker = alone(grid(4, 20), Problem(), time_limit=1)
    assert 200_000 < worker.work < WORK_A_SECOND and not worker.ledger.is_proven


def test_only_the_first_worker_runs_it():
    assert alone(grid(2, 3), Problem(), number=1).work == 0
