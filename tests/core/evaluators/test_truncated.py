"""Guaranteed intervals, held to exact figures with so few states that much is dropped."""

import math
import random
from dataclasses import replace

import pytest

from core import Network, Problem, Settings, evaluate
from core.api import judge
from core.compiled.stop import StopFlag
from core.evaluators.exact.evaluator import ExactEvaluator
from core.evaluators.truncated import interval
from core.evaluators.truncated.interval import guaranteed_interval, relative_width
from core.io.records.results import figures_record
from core.model.model import Model
from core.report.verdict import estimated_range
from tests.support import complete, grid, random_terminals

CHANCES = ((0.9,), (0, 0.5, 0.9, 0.9, 0.99, 1), (0.9999, 0.9999999999), (0.05, 0.3), (1e-9, 0.999999))


def interval_of(network, terminals=(), work=10**9):
    model = Model(network, Problem(terminals=terminals))
    return guaranteed_interval(model, model.indices(model.everything), work, StopFlag())


def exact_loss(network, terminals=()):
    model = Model(network, Problem(terminals=terminals))
    return ExactEvaluator(model, StopFlag(), 10).loss(model.indices(model.everything))[0]


@pytest.mark.parametrize("states", [4, 16, 4096])
def test_the_interval_holds_the_exact_loss(states, monkeypatch):
    monkeypatch.setattr(interval, "PARAMETERS", interval.Parameters(states=(states,), most_share=1e300))
    widths = []
    for seed in range(150):
        rng = random.Random(seed)
        links, chances = rng.choice((grid(5, 5).links, rng.sample(complete(9).links, 22))), rng.choice(CHANCES)
        network = Network(replace(link, reliability=rng.choice(chances)) for link in links)
        terminals = random_terminals(rng, network)
        if (true := exact_loss(network, terminals)) < math.inf and (found := interval_of(network, terminals)[0]):
            assert found.interval[0] <= true <= found.interval[1] == found.safe_loss
            widths.append(relative_width(found))
    assert len(widths) > 70
    assert max(widths) < 1e-6 if states == 4096 else sum(width > 1e-3 for width in widths) > 20


def test_a_frontier_beyond_one_machine_word():
    """At nine nines only the cuts of two and three links count: 4 corners, 112 sites at the edge and 8 corner pairs."""
    low, high = interval_of(grid(30, 30, 0.999999999))[0].interval
    assert low < 4e-18 + 120e-27 < high < low * (1 + 1e-5)


@pytest.mark.parametrize("network", [grid(100, 100, 0.99), complete(40), grid(30, 30, 0.6)])
def test_where_it_fails_it_costs_little(network):
    found, work = interval_of(network)
    assert found is None and work < 5_000_000


def test_a_guaranteed_interval_is_reported_as_such_and_judged_without_caution():
    network = grid(20, 20, 0.99)
    design = evaluate(network, settings=Settings(time_limit=1))
    sampled = evaluate(network, settings=Settings(evaluator="mc", samples=2000))
    assert (design.evaluation, design.guaranteed, sampled.guaranteed) == ("estimate", True, False)
    assert sampled.interval[0] < design.interval[0] < design.unreliability < design.interval[1] < sampled.interval[1]
    assert [figures_record(each)["interval"]["confidence"] for each in (design, sampled)] == [1, 0.99]
    assert ["confidence" in estimated_range(each).text for each in (design, sampled)] == [False, True]
    just_met = Problem(min_reliability=1 - design.interval[1] - 1e-13)
    assert judge(network, just_met, design)["reliability"]
    assert judge(network, just_met, replace(design, guaranteed=False))["reliability"] is None
