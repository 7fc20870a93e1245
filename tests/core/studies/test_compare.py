from dataclasses import replace

import pytest

from core import InputError, Problem, load, solve
from core.studies.compare import compare, contenders
from tests.core.studies.works import Until


def names(ways):
    return [f"{way.method} {way.order} {way.evaluator}" for way in ways]


def test_by_default_every_order_that_suits_the_network_and_every_evaluator_and_method():
    ways = contenders(load("k6-m1", {"method": "exact", "order": "oc3", "evaluator": "mc", "seed": 7}))
    orders = ["default", "oc1", "oc2", "oc3", "oc4", "oc5", "oc6", "lexicographic", "random"]
    rest = ["dp default sdp", "dp default mc", "dp-delete default exact"]
    rest += ["search default exact", "exact default exact", "auto default exact"]
    assert names(ways) == [*(f"dp {order} exact" for order in orders), *rest]
    assert {way.seed for way in ways} == {7}
    assert "dp oc10 exact" in names(contenders(load("thesis-crb")))


def test_lists_narrow_and_are_crossed():
    ways = contenders(load("k6-m1"), ["auto", "DP"], ["1", "cost", "oc2"], ["sdp", "mc"])
    assert names(ways) == ["auto default exact", "dp oc1 sdp", "dp oc1 mc", "dp oc2 sdp", "dp oc2 mc"]


def test_the_deleting_dp_is_varied_only_by_the_lists_that_are_given():
    scenario = load("k6-m1")
    assert names(contenders(scenario, ["dp-delete"])) == ["dp-delete default exact"]
    assert names(contenders(scenario, ["dp-delete"], ["oc1", "oc3"])) == ["dp-delete oc1 exact", "dp-delete oc3 exact"]


def test_each_trial_is_what_solve_gives_and_an_error_stops_no_other():
    scenario = load("k6-m1")
    ways = contenders(scenario, ["dp", "exact"], ["oc9", "oc3"], ["exact"])
    refused, *trials = compare(scenario, ways)
    assert (refused.result, "bandwidth" in str(refused.outcome)) == (None, True)
    assert [trial.result.design for trial in trials] == [
        solve(scenario.network, scenario.problem, way).design for way in ways[1:]
    ]


def test_trials_come_as_they_end_and_can_be_stopped():
    trials = []
    for trial in compare(load("k6-m1"), observer=Until(lambda: len(trials) == 2)):
        trials.append(trial)
    assert len(trials) == 2


def test_a_problem_that_does_not_fit_is_refused_at_once():
    with pytest.raises(InputError, match="no site is named 'X'"):
        compare(replace(load("k6-m1"), problem=Problem(terminals=["1", "X"])))
