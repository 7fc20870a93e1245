import pytest

from core import DpSummary, Link, Objective, Status
from core.report.method import bound_line, dp_line, effort_line
from core.report.verdict import status
from ntdtui.render.text import claim_text
from tests.ntdtui.render.printing import design, result

ONE, OTHER = (Link("A", "B", 1, 0.9, id=id) for id in "12")


@pytest.mark.parametrize(
    ("fields", "start"),
    [
        ({"status": Status.OPTIMAL, "design": design(), "gap": 0}, "Optimal: it is proven"),
        (
            {"design": design(), "gap": 0.05},
            "Feasible: the best design found, not proven optimal; the best may cost up to 5% less.",
        ),
        (
            {"design": design(), "gap": 0.2, "objective": Objective.MAX_BANDWIDTH},
            "Feasible: the best design found, not proven optimal; the best may carry up to 25% more.",
        ),
        ({"design": design(), "gap": 0.0}, "Feasible: the best design found, not proven optimal"),
        ({"design": design(), "interrupted": True}, "Interrupted: the best design so far, not proven optimal."),
        ({"status": Status.INFEASIBLE, "reason": "no [b] \x07"}, r"Infeasible: no [b] \x07."),
        ({"status": Status.UNKNOWN}, "Unknown: no design was found."),
        (
            {"objective": Objective.COST_RELIABILITY, "design": design(), "front": (design(), design())},
            "Feasible: 2 designs found, not proven complete.",
        ),
    ],
)
def test_the_verdict_claims_no_more_than_is_proven(fields, start):
    assert claim_text(status(result(**fields))).plain.startswith(start)


@pytest.mark.parametrize(
    ("objective", "fields", "end"),
    [
        (Objective.MIN_COST, {"bound": 2 / 3}, "costs less than 0.666666."),
        (Objective.MAX_BANDWIDTH, {"bound": 1 / 3}, "carries more than 0.333334."),
        (Objective.MAX_RELIABILITY, {"bound": 0.91234501}, "is more reliable than 0.912346."),
        (Objective.MAX_RELIABILITY, {"bound": 1.0, "design": design(failure=4e-20), "gap": 0.75}, "than 1 - 1e-20."),
    ],
)
def test_a_bound_still_holds_after_rounding(objective, fields, end):
    assert bound_line(result(objective=objective, **fields)).endswith(end)


@pytest.mark.parametrize(
    ("objective", "found", "end"),
    [
        (Objective.MIN_COST, design(cost=40, links=[OTHER]), "found cost 40; this design is 75% cheaper."),
        (Objective.MAX_RELIABILITY, design(failure=0.02, links=[OTHER]), "0.98; this design has 50% less downtime."),
        (Objective.MAX_BANDWIDTH, design(bandwidth=2, links=[OTHER]), "bandwidth 2; this design carries 3 more."),
        (Objective.MIN_COST, design(failure=0.02, links=[OTHER]), "found another design with cost 10."),
        (Objective.MIN_COST, design(links=[ONE]), "found the same design."),
        (Objective.MIN_COST, None, "found no design."),
    ],
)
def test_what_was_gained_on_the_dp(objective, found, end):
    dp = DpSummary(design=found, order="oc2", items=12, item_kind="tree", finished=False)
    best = result(objective=objective, design=design(bandwidth=5, links=[ONE]), dp=dp, seconds=1.5)
    assert dp_line(best).endswith(end)
    assert effort_line(best) == "Method auto, 1.5 s. DP: 12 trees in order oc2 (cost), cut short."
