"""Designs that sit on a limit, where rounding could turn the verdict."""

import math
import random
from fractions import Fraction

import pytest

from core import Link, Network, Problem, Settings, Status, evaluate, solve
from core.api import judge
from core.compiled.stop import StopFlag
from core.evaluators.exact.precise import precise_loss
from core.model.model import Model
from tests.support import complete, exactly, failure, grid, random_network, random_terminals


def rounded_down(number):
    near = float(number)
    return near if exactly(near) <= number else math.nextafter(near, 0)


def chain(count, p):
    return grid(1, count + 1, p), (), exactly(p) ** count


def path(count, p):
    return grid(1, count + 1, p), (0, count), exactly(p) ** count


def ring(count, p):
    network, p = Network(Link(i, (i + 1) % count, 1, p) for i in range(count)), exactly(p)
    return network, (), p**count + count * p ** (count - 1) * (1 - p)


def ladder(count, p):
    """By the chances that the last rung's ends are joined, and that they are apart with nothing else cut off."""
    network, p = grid(2, count, p), exactly(p)
    joined, apart = p, 1 - p
    for _ in range(count - 1):
        one_rail = 2 * p * (1 - p)
        joined, apart = (
            joined * (p * p + one_rail * p) + apart * p**3,
            joined * one_rail * (1 - p) + apart * p * p * (1 - p),
        )
    return network, (), joined


@pytest.mark.parametrize("shape", [chain, path, ring, ladder])
def test_a_floor_at_the_true_reliability_of_many_links_is_met_and_one_just_above_is_not(shape):
    rng = random.Random(shape.__name__)
    for count, p in [(300, 0.9985), *((rng.randint(50, 700), rng.randint(9900, 9999) / 10000) for _ in range(6))]:
        network, terminals, true = shape(count, p)
        everything = [link.id for link in network.links]
        for floor, status in (
            (true, Status.OPTIMAL),
            (true + (1 - true) * Fraction(2, 10**13) + 3e-16, Status.INFEASIBLE),
        ):
            problem = Problem(terminals=terminals, min_reliability=rounded_down(floor), require=everything)
            assert solve(network, problem, Settings(method="exact")).status is status
            assert judge(network, problem, evaluate(network, None, terminals))["reliability"] == (floor == true)


def test_the_search_finds_a_long_chain_at_its_own_reliability():
    result = solve(grid(1, 301, 0.9985), Problem(min_reliability=0.6374127730622758))
    assert (result.status, result.design.cost) == (Status.OPTIMAL, 300)
    assert result.design.reliability >= 0.6374127730622758 - 1e-15


def test_the_precise_loss_equals_brute_force():
    for seed in range(150):
        rng = random.Random(seed)
        network = random_network(rng)
        terminals = random_terminals(rng, network)
        if (true := failure(network.links, terminals)) < 1:
            model = Model(network, Problem(terminals=terminals))
            expected = -math.log1p(-true) if true < 0.5 else -math.log(1 - true)
            found = precise_loss(model, model.indices(model.everything), StopFlag())
            assert found == pytest.approx(expected, rel=5e-16, abs=0)


def nearly_perfect(*pairs):
    return [Link(u, v, 1, 1.0, failure=1e-200) for u, v in pairs]


UNDERFLOWS = {
    "parallel": nearly_perfect("AB", "AB"),
    "ring": nearly_perfect("AB", "BC", "CA"),
    "complete": nearly_perfect("AB", "AC", "AD", "BC", "BD", "CD"),
}


@pytest.mark.parametrize("links", UNDERFLOWS.values(), ids=UNDERFLOWS)
@pytest.mark.parametrize("evaluator", ["exact", "sdp", "mc"])
def test_a_design_that_can_fail_never_has_an_unreliability_of_0(links, evaluator):
    assert evaluate(Network(links), settings=Settings(evaluator=evaluator)).unreliability > 0


@pytest.mark.parametrize("links", UNDERFLOWS.values(), ids=UNDERFLOWS)
@pytest.mark.parametrize("method", ["auto", "dp", "search", "exact"])
def test_a_floor_of_1_is_met_only_by_a_design_that_cannot_fail(links, method):
    problem, settings = Problem(terminals=["A", "B"], min_reliability=1), Settings(method=method)
    assert solve(Network(links), problem, settings).status is Status.INFEASIBLE
    design = solve(Network([*links, Link("A", "B", 9, 1)]), problem, settings).design
    assert design.unreliability == 0 and design.links[-1].cost == 9
    assert design.cost == 9 or method == "dp"


def test_amounts_with_many_digits_add_as_written():
    amounts = [1 / 3, 2 / 7, 3.14159e-5, 0.1]
    network, total = Network(Link("A", "B", x, 0.9, x) for x in amounts), float(sum(map(exactly, amounts)))
    below, above, ids = math.nextafter(total, 0), math.nextafter(total, 1), ["1", "2", "3", "4"]
    for limits, is_met in (
        ({"max_cost": total, "min_bandwidth": total}, True),
        ({"max_cost": below}, False),
        ({"min_bandwidth": above}, False),
    ):
        problem = Problem(require=ids, **limits)
        assert (solve(network, problem).status is Status.OPTIMAL) == is_met
        assert all(judge(network, problem, evaluate(network)).values()) == is_met


def test_an_estimate_meets_a_floor_for_the_judge_exactly_when_it_does_for_the_ledger():
    network, settings = complete(30, 0.2), Settings(samples=500, time_limit=60)
    design, everything = evaluate(network, settings=settings), [link.id for link in network.links]
    low, high = design.interval
    verdicts = []
    for allowed in (low / 2, design.unreliability, high * 1.001, 2 * high):
        problem = Problem(min_reliability=1 - allowed, require=everything)
        verdicts.append(judge(network, problem, design)["reliability"])
        assert (solve(network, problem, settings).design is not None) == bool(verdicts[-1])
    assert verdicts == [False, None, None, True]
