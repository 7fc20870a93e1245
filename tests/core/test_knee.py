import pytest

from core import Design, Objective, Result, Status
from core.analysis.knee import gain, knee


def front(*points, objective=Objective.COST_RELIABILITY):
    designs = tuple(Design((), cost, 1 - failure, failure, *rest) for cost, failure, *rest in points)
    return Result(status=Status.OPTIMAL, objective=objective, method="exact", design=designs[0], front=designs)


@pytest.mark.parametrize("price", [1e-6, 1, 1e9])
@pytest.mark.parametrize("scale", [1, 1e-20])
def test_the_knee_is_where_the_slope_passes_the_average_in_any_unit(price, scale):
    # The steps save 0.2, 0.1, 0.02 and 0.01 for each unit of cost, and the average is 0.05.
    points = [(0, 0.4), (1, 0.2), (2, 0.1), (4, 0.06), (8, 0.02)]
    result = front(*((cost * price, failure * scale) for cost, failure in points))
    assert knee(result) is result.front[2]


@pytest.mark.parametrize(
    "points",
    [
        [(1, 0.5), (2, 0.1)],
        [(0.1, 0.3), (0.2, 0.2), (0.3, 0.1)],
        [(1, 0.5), (2, 0.45), (3, 0.1)],
    ],
    ids=["two designs", "a straight line", "growing returns"],
)
def test_there_is_no_knee_without_diminishing_returns(points):
    assert knee(front(*points)) is None


def test_bandwidth_has_a_knee_against_cost_but_not_against_reliability():
    points = [(1, 0.1, 1), (2, 0.2, 2), (3, 0.3, 9), (9, 0.4, 10)]
    assert knee(front(*points, objective=Objective.COST_BANDWIDTH)).bandwidth == 9
    assert knee(front(*points, objective=Objective.BANDWIDTH_RELIABILITY)) is None


def test_a_gain_between_tiny_reliabilities_keeps_its_digits():
    poor, better = Design((), 1, 1e-30, 1.0), Design((), 2, 3e-30, 1.0)
    assert gain(front((1, 0.5)), poor, better) == pytest.approx(2e-30, rel=1e-12, abs=0)
