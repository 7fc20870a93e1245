import math
import random
from dataclasses import replace
from fractions import Fraction

import pytest

from core import Link, Network, Problem, Settings, Status, evaluate, solve
from core.compiled.stop import StopFlag
from core.evaluators.exact.evaluator import ExactEvaluator
from core.evaluators.exact.precise import precise_loss
from core.model.model import Model
from tests.support import complete, exactly, failure, grid, min_cut, random_network, random_terminals


def test_equals_brute_force_on_random_multigraphs():
    for seed in range(300):
        rng = random.Random(seed)
        network = random_network(rng, most_nodes=7, most_links=10)
        terminals = random_terminals(rng, network)
        design, true = evaluate(network, terminals=terminals), failure(network.links, terminals)
        assert design.evaluation == "exact"
        assert design.unreliability == pytest.approx(float(true), rel=1e-13, abs=0)
        assert design.reliability == pytest.approx(float(1 - true), rel=1e-13, abs=0)
        assert design.bandwidth == (float(min_cut(network.links, *terminals)) if len(terminals) == 2 else None)


def by_factoring(edges, terminals, known):
    """R = p R(link contracted) + q R(link deleted), for graphs that reductions alone do not solve."""
    if len(terminals) == 1 or not edges:
        return float(len(terminals) == 1)
    if (edges, terminals) not in known:
        (u, v, p), *rest = edges
        merged = tuple((u if a == v else a, u if b == v else b, r) for a, b, r in rest if {a, b} != {u, v})
        joined = by_factoring(merged, frozenset(u if t == v else t for t in terminals), known)
        known[edges, terminals] = p * joined + (1 - p) * by_factoring(tuple(rest), terminals, known)
    return known[edges, terminals]


def test_equals_factoring_on_graphs_with_several_dense_blocks():
    for seed in range(40):
        rng = random.Random(seed)
        pairs, count = [], 1
        for _ in range(rng.randint(1, 3)):
            block = [rng.randrange(count), *range(count, count := count + rng.randint(3, 5))]
            pairs += [(u, v) for i, u in enumerate(block) for v in block[:i] if rng.random() < 0.8]
        edges = tuple((u, v, rng.choice((0.3, 0.6, 0.9))) for u, v in pairs)
        network = Network(Link(u, v, 1, p) for u, v, p in rng.sample(edges, len(edges)))
        terminals = random_terminals(rng, network)
        true = by_factoring(edges, frozenset(map(int, terminals)), {})
        assert evaluate(network, terminals=terminals).reliability == pytest.approx(true, rel=1e-12)


@pytest.mark.parametrize(("side", "count"), [(2, 5), (3, 431), (4, 555195), (5, 10286937043)])
def test_counts_the_connected_subgraphs_of_a_grid(side, count):
    """OEIS A359992."""
    assert round(evaluate(grid(side, side, 0.5)).reliability * 2 ** (2 * side * (side - 1))) == count


@pytest.mark.parametrize(
    ("rows", "columns", "everyone", "corners"),
    [
        (12, 3, 0.917305902963, 0.961730401643),
        (6, 6, 0.935087698651, 0.975644995285),
        (2, 20, 0.745298514649, 0.784482238569),
        (3, 16, 0.903956033313, 0.956265738981),
        (2, 100, 0.251073419123, 0.304293178204),
        (10, 10, 0.914321046795, 0.975661623142),
        (12, 12, 0.903002735137, None),
    ],
)
def test_grids_with_shuffled_links(rows, columns, everyone, corners):
    """The two largest are Graphillion 2.1's values."""
    links = list(grid(rows, columns).links)
    random.Random(0).shuffle(links)
    assert evaluate(Network(links)).reliability == pytest.approx(everyone, abs=1e-12)
    if corners:
        ends = (0, rows * columns - 1)
        assert evaluate(Network(links), terminals=ends).reliability == pytest.approx(corners, abs=1e-12)


def complete_failure(count, reliability):
    """Gilbert's recurrence, over the size of the first node's component."""
    q, works = 1 - exactly(reliability), {1: Fraction(1)}
    for n in range(2, count + 1):
        works[n] = 1 - sum(math.comb(n - 1, k - 1) * works[k] * q ** (k * (n - k)) for k in range(1, n))
    return 1 - works[count]


@pytest.mark.parametrize(
    ("count", "reliability"),
    [(5, 0.99999), (9, 0.3), (10, 0.9), (18, 0.9), (18, 0.2), (16, 0.999999999), (16, 1e-15), (9, 1e-38)],
)
def test_complete_graphs(count, reliability):
    design, true = evaluate(complete(count, reliability)), complete_failure(count, reliability)
    assert design.evaluation == "exact"
    assert design.unreliability == pytest.approx(float(true), rel=1e-13, abs=0)
    assert design.reliability == pytest.approx(float(1 - true), rel=1e-12, abs=0)


def test_dense_blocks_equal_the_frontier_algorithm_in_fifty_digits():
    for seed in range(12):
        rng = random.Random(seed)
        chances = rng.choice(((0.2, 0.5, 0.9), (0.9999, 0.999999999), (1e-25, 1e-20), (1e-12, 0.5, 0.999999999999)))
        network = Network(replace(link, reliability=rng.choice(chances)) for link in rng.sample(complete(8).links, 19))
        model = Model(network, Problem(terminals=random_terminals(rng, network)))
        picked = model.indices(model.everything)
        true = precise_loss(model, picked, StopFlag())
        assert ExactEvaluator(model, StopFlag(), 1).loss(picked) == (pytest.approx(true, rel=1e-13, abs=0), True)


def test_a_failure_probability_below_the_last_digit_of_one_is_kept():
    network = Network([Link("A", "B", 1, 1.0, failure=1e-30), Link("B", "C", 1, 1.0, failure=2e-30)])
    assert evaluate(network).unreliability == 3e-30
    assert solve(network, Problem(min_reliability=1)).status is Status.INFEASIBLE


def test_a_tiny_reliability_keeps_its_digits():
    """Two strips that share one site multiply, and each is long enough for the frontier algorithm to rescale."""
    strip = grid(3, 1000, 0.6)
    one = evaluate(strip).reliability
    assert 0 < one < 1e-110
    twin = [
        replace(link, source=f"-{link.source}".replace("-0", "0"), target=f"-{link.target}", id="")
        for link in strip.links
    ]
    assert evaluate(Network([*strip.links, *twin])).reliability == pytest.approx(one**2, rel=1e-10, abs=0)
    step = one / evaluate(grid(3, 999, 0.6)).reliability
    assert step == pytest.approx(evaluate(grid(3, 61, 0.6)).reliability / evaluate(grid(3, 60, 0.6)).reliability)


@pytest.mark.parametrize("terminals", [(), (0, 8)])
def test_underflow_is_not_mistaken_for_disconnection(terminals):
    result = solve(grid(3, 3, 1e-300), Problem("min-cost", terminals))
    assert result.status is Status.OPTIMAL
    assert result.design.cost == (4 if terminals else 8)
    assert result.design.reliability < 1e-320


def test_links_that_never_fail_make_a_wide_network_easy():
    links = [replace(link, reliability=1 if link.source == "0" else 0.5) for link in complete(30).links]
    design = evaluate(Network(links))
    assert (design.unreliability, design.evaluation) == (0, "exact")


def test_a_network_too_wide_for_an_exact_figure_is_estimated_and_says_so():
    design = evaluate(complete(30, 0.2), settings=Settings(samples=2000))
    assert design.evaluation == "estimate"
    assert design.interval[0] < complete_failure(30, 0.2) < design.interval[1]
