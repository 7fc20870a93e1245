import pytest

from core import Problem
from ntdtui.render.limits import limits, slack
from tests.ntdtui.render.printing import design


@pytest.mark.parametrize(
    ("limit", "figures", "expected"),
    [
        ({"max_cost": 0.3}, {"cost": 0.1}, (True, "0.2 to spare")),
        ({"max_cost": 0}, {"cost": 0}, (True, "none to spare")),
        ({"max_cost": 1e15}, {"cost": 1e15 + 1}, (False, "1 over")),
        ({"min_bandwidth": 8}, {"bandwidth": 11}, (True, "3 to spare")),
        ({"min_bandwidth": 8}, {"bandwidth": 7.5}, (False, "0.5 short")),
        ({"min_reliability": 0.81}, {"failure": 0.19000000000000003}, (True, "none to spare")),
        ({"min_reliability": 0.999}, {"failure": 0}, (True, "8.76 h a year to spare")),
        ({"min_reliability": 0.999}, {"failure": 0.002}, (False, "8.77 h a year short")),
        ({"min_reliability": 0.25}, {"failure": 0.5}, (True, "91.3 days a year to spare")),
        ({"min_reliability": 1}, {"failure": 1e-20}, (False, "3.2e-13 s a year short")),
        ({"min_reliability": 0.99}, {"failure": 0.009, "interval": (0.007, 0.011)}, (False, "too close to tell")),
    ],
)
def test_slack(limit, figures, expected):
    assert list(slack(Problem(**limit), design(**figures)).values()) == [expected]


def test_a_limit_is_shown_with_all_of_its_digits():
    problem = Problem(max_cost=1234.56789, min_reliability=0.999999999999999)
    assert limits(problem) == {"cost": "budget 1234.56789", "reliability": "floor 0.999999999999999"}
