"""A new measure is one class and one line. Every figure and proof then holds for it."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest

from core import Settings, analyze, evaluate, solve
from core.engines.anneal.engine import Annealer
from core.engines.cuts.engine import BranchAndCut
from core.measures import MEASURES
from core.measures.measure import Measure
from core.model.assumptions import is_valid
from core.model.model import Model
from tests.core.engines.test_against_enumeration import check_is_best
from tests.core.engines.test_services import as_checked, service_case
from tests.service_model import Case


class Median(Measure):
    label, description = "median downtime", "The downtime of the median demand"

    def meaning(self, demand, weight):
        return f"Downtime is that of the median {demand}."

    def unreliability(self, failures, shares):
        return sorted(failures)[len(failures) // 2]


class MedianCase(Case):
    def measure(self, links):
        return [sorted(each)[len(each) // 2] for each in zip(*self.each_demand(links), strict=True)]


@pytest.fixture(autouse=True)
def median(monkeypatch):
    monkeypatch.setitem(MEASURES, "median", Median())


def median_case(seed):
    network, problem = service_case(seed)[0]
    return MedianCase(network, replace(problem, measure="median", require=(), forbid=()))


def test_a_new_measure_is_solved_and_proven():
    for seed in range(48):
        case = median_case(seed)
        check_is_best(solve(*case, Settings(time_limit=600)), as_checked(case), case.all_designs())


def test_a_new_measure_is_evaluated_and_analysed():
    for seed in range(12):
        case = median_case(seed)
        links, problem = case.network.fullest, case.problem.without_limits()
        true = float(case.measure(links)[-1])
        assert evaluate(case.network, problem=problem).unreliability == pytest.approx(true, rel=1e-12)
        analysis = analyze(case.network, links=[link.id for link in links], problem=problem)
        assert analysis.design.unreliability == pytest.approx(true, rel=1e-12)


@pytest.mark.parametrize("engine", [Annealer, BranchAndCut])
def test_engines_that_need_a_compiled_measure_are_off(engine):
    network, problem = median_case(1)
    assert not is_valid(engine, Model(network, problem).assumptions)
    assert is_valid(engine, Model(network, replace(problem, measure="worst")).assumptions)


@pytest.mark.parametrize("name", ["traffic", "worst", "median"])
def test_the_weights_of_any_demands_give_a_lower_bound(name):
    rng = random.Random(0)
    for _ in range(100):
        failures = [rng.choice((0.25, rng.random())) for _ in range(5)]
        traffic = [rng.randint(1, 9) for _ in failures]
        shares = [each / sum(traffic) for each in traffic]
        some = rng.sample(range(5), rng.randint(1, 5))
        weights = MEASURES[name].weights([shares[i] for i in some])
        bound = sum(Fraction(weight) * Fraction(failures[i]) for weight, i in zip(weights, some, strict=True))
        assert bound <= MEASURES[name].unreliability(failures, shares) * (1 + 1e-15)
