import random

import pytest

from core import InputError, Link, Network, Problem, Settings, evaluate
from core.evaluators.trees import TooMany, count_trees
from core.model.model import Model
from tests.core.engines.dp.examples import FIGURE_2_1, FIGURE_2_2
from tests.support import complete, failure, grid, random_network, random_terminals

SDP = Settings(evaluator="sdp")


def test_it_equals_brute_force():
    rng = random.Random(3)
    for _ in range(200):
        network = random_network(rng, most_links=8)
        terminals = random_terminals(rng, network)
        design, expected = evaluate(network, None, terminals, SDP), failure(network.links, terminals)
        assert (design.unreliability, design.reliability) == pytest.approx((expected, 1 - expected), rel=1e-12, abs=0)


def test_published_values():
    assert evaluate(FIGURE_2_1, settings=SDP).reliability == pytest.approx(0.92772, rel=1e-13)
    assert evaluate(FIGURE_2_2, None, ["1", "6"], SDP).reliability == pytest.approx(0.90243108, rel=1e-13)
    assert evaluate(grid(3, 3, 0.5), settings=SDP).reliability * 2**12 == pytest.approx(431)  # OEIS A359992
    assert evaluate(complete(5, 0.99999), settings=SDP).unreliability == pytest.approx(5e-20, rel=1e-9, abs=0)


def test_a_long_chain_is_no_trouble():
    chain = Network(Link(i, i + 1, 1, 0.9) for i in range(3000))
    assert evaluate(chain, settings=SDP).reliability == pytest.approx(0.9**3000, rel=1e-9, abs=0)


def test_too_many_trees_are_refused_with_a_remedy():
    with pytest.raises(InputError, match="100,000.*'exact' or 'mc'"):
        evaluate(complete(9), settings=SDP)


def test_counts_of_trees_and_paths():
    assert count_trees(Model(complete(30), Problem())) == 30**28  # Cayley's formula.
    assert count_trees(Model(Network([Link(1, 2, 1, 1), Link(3, 4, 1, 1)]), Problem())) == 0
    assert count_trees(Model(FIGURE_2_2, Problem(terminals=["1", "6"]))) == 7
    assert count_trees(Model(grid(2, 10), Problem(terminals=["0", "19"]))) == 2**9
    with pytest.raises(TooMany):
        count_trees(Model(grid(2, 10), Problem(terminals=["0", "19"])), most=500)
