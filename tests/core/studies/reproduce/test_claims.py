from dataclasses import replace

import pytest

from core import Design, Status
from core.studies.reproduce import claims
from core.studies.reproduce.published import Case, Claim
from core.studies.reproduce.questions import QUESTIONS
from core.studies.reproduce.trial import Answer, CaseResult


def design(cost=10, reliability=0.9):
    return Design((), cost, reliability, 1 - reliability)


def row(best=10, needed=1, case=None, **costs):
    """A least-cost case, with the cost that each order found."""
    answers = [Answer(order, cost and design(cost), None, needed, needed) for order, cost in costs.items()]
    return CaseResult(
        QUESTIONS["cr"], case or Case("n"), 0.9, Status.OPTIMAL, design(best), best, tuple(answers), total=100
    )


def claim(published, **more):
    return Claim("", published, "", **more)


@pytest.mark.parametrize(("hits", "confirmed"), [(20, True), (16, True), (15, False)])
def test_a_share_may_fall_five_points_short(hits, confirmed):
    found = claims.optimal(claim(0.85), [row(oc1=12, oc2=10)] * hits + [row(oc1=11, oc2=None)] * (20 - hits))
    assert (found.ours, found.confirmed) == (hits / 20, confirmed)


def test_an_infeasible_case_is_left_out_and_a_missing_proof_is_owned_up_to():
    infeasible = replace(row(oc1=None), status=Status.INFEASIBLE, best=None)
    found = claims.optimal(claim(0.9), [infeasible, replace(row(oc1=10), status=Status.FEASIBLE)])
    assert found.detail.startswith("1 of 1") and "1 without a proof" in found.detail


def test_matching_the_benchmark_is_not_being_optimal():
    rows = [replace(row(best=9, oc1=10), benchmark=design(10))]
    assert claims.matches_benchmark(claim(0.9), rows).confirmed
    assert not claims.optimal(claim(0.9), rows).confirmed


def test_a_claim_about_version_1_reads_the_long_run():
    rows = [replace(row(oc1=12), thorough=row(oc1=10).answers, benchmark=design(10))]
    for rule in (claims.optimal, claims.matches_benchmark):
        assert [rule(claim(0.9, long=long), rows).ours for long in (False, True)] == [0, 1]
    assert [claims.worst_miss(claim(0.1, long=long), rows).ours for long in (False, True)] == [0.2, 0]
    assert claims.versions_agree(claim(1), rows).ours == 0


def test_a_claim_about_the_pareto_version_reads_the_pick():
    rows = [replace(row(), answers=(Answer("oc7", design(12), design(10), 1, 1),))]
    assert [claims.optimal(claim(0.9, pareto=pareto), rows).ours for pareto in (False, True)] == [0, 1]


def test_orders_are_ranked_by_their_best_results_and_ties_count():
    rows = [row(random=12, oc1=11, oc2=11, oc3=None), row(random=10, oc1=10, oc2=10, oc3=10)]
    assert claims.wins_by_order(rows) == {"random": 1, "oc1": 2, "oc2": 2, "oc3": 1}
    assert [claims.best_order(claim(order), rows).confirmed for order in ("oc2", "oc3")] == [True, False]
    found = claims.orders_beat_random(claim(3), rows)
    assert (found.ours, found.confirmed) == (2, False)


def test_the_share_of_items_is_the_greatest_among_the_cases_that_the_thesis_lists():
    rows = [row(needed=needed, case=Case("n", items=items), oc1=10) for needed, items in ((5, 9), (20, 9), (90, None))]
    assert [claims.share_of_items(claim(most), rows).confirmed for most in (0.2, 0.19)] == [True, False]


@pytest.mark.parametrize(
    ("printed", "status", "bound", "impossible"),
    [
        (9, Status.OPTIMAL, 10, True),
        (10, Status.OPTIMAL, 10, False),
        (9, Status.FEASIBLE, 8, False),  # Better than our best, but not beyond the bound.
        (7, Status.FEASIBLE, 8, True),
        (7, Status.UNKNOWN, None, False),
        (99, Status.INFEASIBLE, None, True),
    ],
)
def test_only_a_proof_makes_a_printed_result_impossible(printed, status, bound, impossible):
    assert claims.is_impossible(replace(row(case=Case("n", printed=printed)), status=status, bound=bound)) is impossible


def test_a_printed_reliability_may_be_a_little_high():
    rows = [replace(row(case=Case("n", printed=printed)), question=QUESTIONS["rc"]) for printed in (0.903, 0.91)]
    assert [claims.is_impossible(each) for each in rows] == [False, True]
