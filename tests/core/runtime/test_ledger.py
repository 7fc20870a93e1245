"""What the ledger makes of designs, estimates and bounds. Four links join two sites, and a design is one of them."""

import math
from dataclasses import replace

import numpy as np
import pytest

from core import Bounded, Demand, Improved, Link, Network, Observer, Problem, Settings, Status
from core.criteria.registry import COST, LOSS
from core.model.loss import Reliability
from core.model.model import Model
from core.runtime.control import Control
from core.runtime.ledger import Ledger
from tests.support import ledger_of

NETWORK = Network(Link("A", "B", cost, p, 1) for cost, p in ((10, 0.8), (20, 0.9), (30, 0.95), (40, 0.99)))
TEN, TWENTY, THIRTY, FORTY = 1, 2, 4, 8
CHEAPEST, SUREST, FRONT = Problem("min-cost"), Problem("max-reliability"), Problem("cost-reliability")


def offer_estimate(ledger, links, loss, interval, guaranteed=False):
    ledger.evaluator.remember(links, Reliability(loss, interval, guaranteed))
    return ledger.offer(links)[1]


def watched(problem, silent=False):
    """A ledger, and the list of its events."""
    control, events = Control(Observer()), []
    control.emit = events.append
    return Ledger(Model(NETWORK, problem), Settings(), control, silent), events


def costs_of(designs):
    return [design.cost for design in designs]


@pytest.mark.parametrize("guaranteed", [False, True])
def test_an_estimate_is_never_optimal_until_it_is_corrected(guaranteed):
    ledger = ledger_of(NETWORK, CHEAPEST)
    offer_estimate(ledger, TEN, 0.22, (0.21, 0.23), guaranteed)
    ledger.raise_bound(math.inf)
    result = ledger.result()
    assert (result.status, result.design.evaluation) == (Status.FEASIBLE, "estimate") and "estimate" in result.notes[0]
    ledger.correct(TEN, Reliability(-math.log(0.8)))
    ledger.raise_bound(math.inf)
    result = ledger.result()
    assert (result.status, result.design.reliability, result.notes) == (Status.OPTIMAL, 0.8, ())


def test_one_estimate_leaves_a_front_unproven():
    ledger = ledger_of(NETWORK, FRONT)
    ledger.offer(TEN)
    offer_estimate(ledger, TWENTY, 0.1, (0.09, 0.11))
    ledger.raise_bound(math.inf)
    result = ledger.result()
    assert result.status is Status.FEASIBLE and "estimate" in result.notes[0]


@pytest.mark.parametrize(
    ("interval", "guaranteed", "is_kept"),
    [
        ((0.09, 0.11), True, False),
        ((0.09, 0.105), True, True),
        ((0.09, 0.105), False, False),
        ((0.09, 0.103), False, True),
    ],
)
def test_an_estimate_meets_a_floor_only_by_its_cautious_end(interval, guaranteed, is_kept):
    ledger = ledger_of(NETWORK, Problem(min_reliability=0.9))  # A loss of 0.10536.
    assert offer_estimate(ledger, TWENTY, 0.1, interval, guaranteed) is is_kept


def test_the_archive_ranks_an_estimate_by_its_cautious_end():
    ledger = ledger_of(NETWORK, SUREST)
    ledger.offer(TWENTY)
    assert not offer_estimate(ledger, THIRTY, 0.05, (0.01, 0.09))
    assert ledger.result().design.cost == 20


@pytest.mark.parametrize("problem", [SUREST, Problem(min_reliability=0.85)])
def test_the_design_that_an_estimate_displaced_comes_back_if_that_was_wrong(problem):
    ledger = ledger_of(NETWORK, problem)
    ledger.offer(THIRTY)
    assert offer_estimate(ledger, TWENTY, 0.03, (0.029, 0.031)) and offer_estimate(ledger, TEN, 0.01, (0.009, 0.011))
    ledger.correct(TEN, Reliability(0.3))
    assert ledger.result().design.cost == 20
    ledger.correct(TWENTY, Reliability(0.2))
    assert ledger.result().design.cost == 30 and not ledger.has_estimates


def test_a_proof_beside_an_estimate_does_not_outlast_its_correction():
    ledger = ledger_of(NETWORK, SUREST)
    offer_estimate(ledger, TEN, 0.01, (0.009, 0.011))
    ledger.raise_bound(math.inf)
    assert not len(ledger.open_boxes)
    ledger.correct(TEN, Reliability(0.3))
    assert len(ledger.open_boxes) and ledger.result().status is Status.FEASIBLE


def test_a_front_shows_no_estimate_whose_middle_is_dominated():
    ledger = ledger_of(NETWORK, FRONT)
    offer_estimate(ledger, TEN, 0.1, (0.0, 0.2))
    assert ledger.offer(TWENTY)[1] and ledger.offer(THIRTY)[1]
    assert costs_of(ledger.result().front) == [10, 30]


def test_no_proof_reaches_the_cost_of_a_design_whose_floor_was_judged_on_an_estimate():
    ledger = ledger_of(NETWORK, Problem(demands=[Demand("A", "B", min_reliability=0.85)]))
    ledger.raise_bound(2)
    ledger.criteria.service.least_doubtful_cost = 3
    ledger.raise_bound(math.inf)
    result = ledger.result()
    assert (result.status, result.bound) == (Status.UNKNOWN, 30)


def test_a_design_that_meets_a_floor_only_by_an_estimate_is_not_optimal():
    ledger = ledger_of(NETWORK, Problem(demands=[Demand("A", "B", min_reliability=0.5)]))
    solution, _ = ledger.offer(TEN)
    ledger.raise_bound(solution.cost)
    assert ledger.result().status is Status.OPTIMAL
    ledger.criteria.service.doubtful.add(solution.links)
    assert ledger.result().status is Status.FEASIBLE


def test_without_a_design_only_a_proof_makes_it_infeasible():
    ledger = ledger_of(NETWORK, Problem("min-cost", max_cost=30))
    assert (ledger.result().status, ledger.result().bound) == (Status.UNKNOWN, None)
    ledger.raise_bound(3)  # The unit of cost is 10.
    assert (ledger.result().status, ledger.result().bound, ledger.result().gap) == (Status.UNKNOWN, 30, None)
    ledger.raise_bound(3.01)
    assert (ledger.result().status, ledger.result().bound) == (Status.INFEASIBLE, None) and ledger.result().reason
    ledger.reason = "as it was told"
    assert ledger.result().reason == "as it was told"


def test_an_infinite_bound_empties_a_box_without_limits():
    for prove in (Ledger.raise_bound, lambda ledger, bound: ledger.raise_bound_within(ledger.archive.limits, 0, bound)):
        prove(ledger := ledger_of(NETWORK, CHEAPEST), math.inf)
        assert ledger.is_proven


def test_a_bound_on_cost_is_rounded_up_and_never_falls():
    ledger, events = watched(CHEAPEST)
    ledger.offer(FORTY)
    for bound in (1.2, 2, 1, 3):
        ledger.raise_bound(bound)
    assert [(event.bound, event.gap) for event in events if isinstance(event, Bounded)] == [(20, 0.5), (30, 0.25)]
    assert (ledger.gap_of(1), ledger.gap_of(-math.inf)) == (0.75, None)


def test_a_bound_at_the_best_cost_is_a_proof_that_leaves_the_ties_open():
    ledger = ledger_of(NETWORK, CHEAPEST)
    ledger.offer(TWENTY)
    ledger.raise_bound(2)
    assert (ledger.result().status, ledger.result().bound, ledger.result().gap) == (Status.OPTIMAL, 20, 0)
    assert ledger.result().notes and not ledger.is_proven
    ledger.raise_bound(2.5)
    assert not ledger.result().notes
    assert (ledger.result().status, ledger.result().bound, ledger.lower_bound) == (Status.OPTIMAL, 20, 2)


def test_a_bound_on_loss_leaves_a_design_at_that_bound_possible():
    ledger = ledger_of(NETWORK, SUREST)
    ledger.offer(TEN)
    ledger.raise_bound(0.05)
    result = ledger.result()
    assert ledger.lower_bound == 0.05 and result.status is Status.FEASIBLE
    assert (result.bound, result.gap) == pytest.approx((math.exp(-0.05), 1 + math.expm1(-0.05) / 0.2))


def test_a_box_that_is_empty_only_within_another_limit_bounds_nothing():
    ledger = ledger_of(NETWORK, Problem("min-cost", min_bandwidth=1))
    box = ledger.archive.limits.copy()
    box[LOSS] = 0.05
    ledger.raise_bound_within(box, COST, 3)
    assert ledger.result().bound is None and len(ledger.open_boxes) == 1


def test_a_bound_within_a_box_says_nothing_beyond_the_box():
    ledger = ledger_of(NETWORK, CHEAPEST)
    ledger.raise_bound_within(np.array([1, ledger.archive.limits[LOSS]]), COST, 4)
    assert ledger.result().bound == 20


def test_a_front_is_proven_box_by_box_and_has_no_bound():
    ledger = ledger_of(NETWORK, FRONT)
    for links in (TEN, TWENTY):
        ledger.offer(links)
    for count in (3, 2, 1):
        assert len(ledger.open_boxes) == count and not ledger.is_proven
        ledger.rule_out(ledger.open_boxes[:1])
    result = ledger.result()
    assert (result.status, result.bound, result.gap, ledger.gap_of(1)) == (Status.OPTIMAL, None, None, None)


def test_a_stop_is_no_interruption_once_there_is_a_proof():
    ledger = ledger_of(NETWORK, CHEAPEST)
    assert not ledger.result().interrupted and ledger.gap_of(1) is None
    ledger.control.interrupted = True
    assert ledger.result().interrupted
    ledger.raise_bound(math.inf)
    assert not ledger.result().interrupted


def test_each_better_design_is_reported_unless_the_ledger_is_silent():
    for silent, costs in ((False, [30, 10]), (True, [])):
        ledger, events = watched(CHEAPEST, silent)
        assert [ledger.offer(links)[1] for links in (THIRTY, FORTY, TEN)] == [True, False, True]
        ledger.raise_bound(1)
        assert [event.design.cost for event in events if isinstance(event, Improved)] == costs
        assert bool(events) != silent and not any(getattr(event, "front", ()) for event in events)


def test_a_front_is_reported_only_now_and_then(monkeypatch):
    ledger, events = watched(FRONT)
    for seconds, links in ((1.0, TEN), (1.05, TWENTY), (1.2, THIRTY)):
        monkeypatch.setattr(Control, "elapsed", seconds)
        ledger.offer(links)
    assert [costs_of(event.front) for event in events] == [[10], [10, 20, 30]]


def test_an_offer_gains_the_fixed_links_and_a_result_lists_its_demands():
    for demands in ([], [Demand("A", "B")]):
        ledger = ledger_of(NETWORK, replace(CHEAPEST, require=["1"], demands=demands))
        assert ledger.offer(TWENTY)[0].links == TEN | TWENTY
        assert [service.unreliability for service in ledger.result().design.demands] == [0.02 for _ in demands]


def test_a_bound_within_noise_of_the_design_is_shown_as_the_design_s_own_figure():
    for shortfall, has_gap in ((3e-14, False), (1e-13, True)):
        ledger = ledger_of(NETWORK, SUREST)
        ledger.raise_bound(ledger.offer(FORTY)[0].figures[LOSS] * (1 - shortfall))
        assert (ledger.result().status is Status.FEASIBLE) == (ledger.result().gap > 0) == has_gap


def test_a_proven_design_that_won_a_tie_has_no_gap():
    ledger = ledger_of(NETWORK, SUREST)
    for links, loss in ((TWENTY, 0.1), (TEN, 0.1 * (1 + 5e-13))):
        ledger.evaluator.remember(links, Reliability(loss))
        ledger.offer(links)
    ledger.raise_bound(math.inf)
    assert (ledger.result().design.cost, ledger.result().gap) == (10, 0)


def test_only_those_of_several_empty_boxes_that_reach_the_other_limits_give_a_bound():
    ledger, events = watched(CHEAPEST)
    ledger.rule_out(np.array([[1, ledger.archive.limits[LOSS]], [3, 0.05]]))
    ledger.rule_out(np.array([[2, 0.15]]))
    assert [event.bound for event in events] == [20]


def test_a_front_s_bound_on_cost_is_not_reported():
    ledger, events = watched(FRONT)
    ledger.raise_bound(1)
    assert ledger.lower_bound == 1 and not events


def test_a_design_for_hubs_lists_its_demands():
    ledger = ledger_of(NETWORK, replace(CHEAPEST, hubs=["A"]))
    ledger.offer(TEN)
    assert [(each.source, each.target) for each in ledger.result().design.demands] == [("B", None)]


@pytest.mark.parametrize(("time_limit", "samples"), [(1, 5000), (5, 10_000), (600, 20_000)])
def test_an_estimate_takes_a_small_part_of_the_time_limit(time_limit, samples):
    assert ledger_of(NETWORK, CHEAPEST, time_limit=time_limit).evaluator.settings.samples == samples


def test_an_empty_box_beyond_the_limits_neither_lowers_nor_repeats_the_bound():
    ledger, events = watched(CHEAPEST)
    for box in ([2, ledger.archive.limits[LOSS]], [2, 2e300], [1, math.inf]):
        ledger.rule_out(np.array([box]))
    assert [event.bound for event in events] == [30] and ledger.lower_bound == 3


def test_an_empty_box_within_a_budget_is_no_bound_on_loss():
    ledger = ledger_of(NETWORK, SUREST)
    ledger.rule_out(np.array([[2, 0.1]]))
    assert ledger.lower_bound == -math.inf
