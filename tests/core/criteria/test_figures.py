"""Each criterion's figure, its value and gap in the user's terms, and its verdict on a finished design."""

import math
from dataclasses import replace

import pytest

from core import Link, Network, Node, Problem, evaluate
from core.api import judge
from core.criteria import registry
from core.criteria.criterion import Criterion
from core.criteria.reliability import Loss
from core.evaluators.exact import precise
from core.model.assumptions import EVERYTHING, Assumption
from core.model.loss import Reliability, loss_limit, reliability_of, unreliability_of
from tests.support import ledger_of

PLAIN = EVERYTHING & ~Assumption.WORST_DEMAND
NETWORK = Network([Link("A", "B", 20, 0.9, 4), Link("A", "B", 30, 0.8, 6)], [Node("A", reliability=0.5)])


def test_values_and_gaps_are_in_the_user_s_terms():
    criteria = ledger_of(NETWORK, Problem("max-bandwidth")).criteria
    (cost, loss, bandwidth), figures = criteria.all, criteria.evaluate(0b01).figures
    assert [each.value(figure) for each, figure in zip(criteria.all, figures, strict=True)] == [20, 0.45, 4]
    assert (cost.gap(1, 4), cost.gap(0, 0)) == (0.75, 0)
    assert (bandwidth.gap(-4, -1), bandwidth.gap(0, 0)) == (0.75, 0)
    assert loss.gap(-math.log(0.98), figures[1]) == pytest.approx(1 - 0.51 / 0.55)
    assert criteria.bandwidth(figures) == 2 and ledger_of(NETWORK, Problem()).criteria.bandwidth(figures) == 0


@pytest.mark.parametrize(
    ("limit", "met", "missed"), [("max_cost", 50, 49), ("min_reliability", 0.49, 0.490001), ("min_bandwidth", 10, 11)]
)
def test_the_judge_passes_a_design_on_its_limit_and_none_beyond(limit, met, missed):
    verdicts = [all(judge(NETWORK, Problem(**{limit: each}), evaluate(NETWORK)).values()) for each in (met, missed)]
    assert verdicts == [True, False]


def test_the_judge_leaves_out_a_bandwidth_that_the_design_does_not_have():
    design = replace(evaluate(NETWORK), bandwidth=None)
    assert judge(NETWORK, Problem(min_bandwidth=99), design) == {"cost": True, "reliability": True}


@pytest.mark.parametrize(
    ("interval", "guaranteed", "verdict"),
    [
        ((0.08, 0.099), True, True),
        ((0.08, 0.099), False, None),
        ((0.08, 0.11), True, None),
        ((0.101, 0.11), True, False),
    ],
)
def test_the_judge_leaves_open_an_estimate_that_is_too_close_to_tell(interval, guaranteed, verdict):
    middle = sum(interval) / 2
    figures = {"reliability": 1 - middle, "unreliability": middle, "interval": interval, "guaranteed": guaranteed}
    design = replace(evaluate(NETWORK), **figures)
    assert judge(NETWORK, Problem(min_reliability=0.9), design)["reliability"] is verdict


def test_the_judge_passes_any_design_without_a_floor():
    assert judge(NETWORK, Problem(), evaluate(NETWORK, []))["reliability"] is True


def loss_criterion():
    return Loss(ledger_of(NETWORK, Problem(min_reliability=0.45)).evaluator)


@pytest.mark.parametrize(
    ("links", "excess", "is_met"), [(0b01, 1e-14, True), (0b10, 1e-14, False), (0b01, 1e-12, False)]
)
def test_a_loss_beyond_the_limit_by_no_more_than_rounding_is_evaluated_again(links, excess, is_met):
    loss = loss_criterion()
    loss.evaluator.remember(links, Reliability(loss.limit * (1 + excess)))
    assert (loss.figure(links) <= loss.limit) == is_met
    assert loss.evaluator.reliability(links).loss == loss.figure(links)


def test_an_estimate_or_a_loss_within_the_limit_is_not_evaluated_again():
    loss = loss_criterion()
    for found in (Reliability(loss.limit * (1 + 1e-14), (0, 1)), Reliability(loss.limit), Reliability(0.01)):
        assert loss.settle(0b10, found) is found


def test_a_design_too_wide_for_more_digits_gets_the_benefit_of_the_doubt(monkeypatch):
    monkeypatch.setattr(precise, "precise_loss", lambda *_: None)
    loss = loss_criterion()
    assert loss.settle(0b10, Reliability(loss.limit * (1 + 1e-14))).loss == loss.limit


def test_a_design_has_a_throughput_only_if_that_is_limited():
    for problem, throughput in ((Problem(min_throughput=1), 10), (Problem(survive=1), None), (Problem(), None)):
        criteria = ledger_of(NETWORK, problem).criteria
        assert criteria.design(0b11, Reliability(0.1)).throughput == throughput
        assert not criteria.breaks_service(criteria.evaluate(0b11))
        assert criteria.design(0b11, Reliability(0.1)).throughput == evaluate(NETWORK, problem=problem).throughput
        assert criteria.breaks_service(criteria.evaluate(0b01)) == bool(problem.survive)


def test_the_judge_passes_a_design_that_is_reported_as_the_limit_would_be():
    for floor in (0.6, 0.7, 0.8, 0.9):
        limit = loss_limit(floor)
        design = replace(evaluate(NETWORK), reliability=reliability_of(limit), unreliability=unreliability_of(limit))
        assert judge(NETWORK, Problem(min_reliability=floor), design)["reliability"] is True


@pytest.mark.parametrize("is_too_wide", [False, True])
def test_the_judge_settles_a_design_that_is_reported_a_shade_below_its_floor(is_too_wide, monkeypatch):
    if is_too_wide:
        monkeypatch.setattr(precise, "precise_loss", lambda *_: None)
    design = replace(evaluate(NETWORK), reliability=0.49 - 3.4e-15, unreliability=0.51 + 3.4e-15)
    assert judge(NETWORK, Problem(min_reliability=0.49), design)["reliability"] is True


def test_the_judge_reads_an_interval_of_a_design_that_mostly_fails():
    design = replace(evaluate(NETWORK), reliability=0.2, unreliability=0.8, interval=(0.7, 0.9), guaranteed=True)
    verdicts = [judge(NETWORK, Problem(min_reliability=floor), design)["reliability"] for floor in (0.09, 0.2, 0.31)]
    assert verdicts == [True, None, False]


@pytest.mark.parametrize(("interval", "verdict"), [((0, 0), True), ((0, 0.1), None)])
def test_the_judge_holds_an_interval_to_a_floor_of_1(interval, verdict):
    design = replace(evaluate(NETWORK), reliability=1, unreliability=0, interval=interval, guaranteed=True)
    assert judge(NETWORK, Problem(min_reliability=1), design)["reliability"] is verdict


def test_a_further_criterion_applies_to_every_problem_and_drops_the_assumption_that_it_breaks(monkeypatch):
    class FewLinks(Criterion):
        name, breaks = "links", Assumption.MONOTONE

        def figure(self, links):
            return links.bit_count()

    assert ledger_of(NETWORK, Problem()).criteria.assumptions == PLAIN
    monkeypatch.setattr(registry, "OPTIONAL", [FewLinks])
    assert ledger_of(NETWORK, Problem()).criteria.assumptions == PLAIN & ~(
        Assumption.MONOTONE | Assumption.TWO_CRITERIA
    )
