import math
import random

import pytest

from core import Design, Objective, Result, Status
from core.studies.distance import distances


def design(cost=1, unreliability=0.1, bandwidth=None):
    return Design((), cost, 1 - unreliability, unreliability, bandwidth)


def result(objective, *designs, status=Status.FEASIBLE):
    front = designs if Objective(objective).is_front else ()
    return Result(status=status, objective=Objective(objective), method="dp", design=designs[0], front=front)


@pytest.mark.parametrize(
    ("objective", "designs", "expected"),
    [
        ("min-cost", [design(25), design(20)], [0.25, 0]),
        ("min-cost", [design(0), design(1)], [0, math.inf]),
        ("max-reliability", [design(1, 1e-20), design(1, 3e-20)], [0, 2]),
        ("max-reliability", [design(1, 0.3), design(1, 0.1 + 0.2)], [0, 0]),
        ("max-reliability", [design(1, 1e-300), design(1, 0)], [math.inf, 0]),
        ("max-bandwidth", [design(bandwidth=6), design(bandwidth=8)], [0.25, 0]),
        ("max-bandwidth", [design(bandwidth=0), design(bandwidth=0)], [0, 0]),
    ],
)
def test_one_objective(objective, designs, expected):
    assert distances([result(objective, each) for each in designs]) == pytest.approx(expected, rel=1e-12, abs=0)


def test_designs_that_hardly_ever_work_are_told_apart():
    poor, poorer = (result("max-reliability", Design((), 1, chance, 1.0)) for chance in (1e-20, 1e-30))
    first, second = distances([poor, poorer])
    assert first == 0 < second


def test_a_proof_is_the_yardstick_and_no_design_has_no_distance():
    proven = result("max-reliability", design(1, 0.1), status=Status.OPTIMAL)
    lucky = result("max-reliability", design(1, 0.09))
    nothing = Result(status=Status.UNKNOWN, objective=proven.objective, method="dp")
    assert distances([None, lucky, nothing, proven]) == [None, 0, None, 0]
    assert distances([None, nothing]) == [None, None]


def test_fronts_lack_the_share_of_squares_that_they_do_not_dominate():
    rng = random.Random(0)
    for _ in range(30):
        # With both axes from 0 to 10, the margin of a tenth is one more square.
        fronts = [[(0, 0), (10, 10)], *([(rng.randint(0, 10), rng.randint(0, 10)) for _ in range(3)] for _ in range(3))]
        squares = [{(x, y) for c, b in front for x in range(c, 11) for y in range(b + 1)} for front in fronts]
        results = [result("cost-bandwidth", *(design(c, bandwidth=b) for c, b in front)) for front in fronts]
        assert distances(results) == pytest.approx([1 - len(each) / len(set().union(*squares)) for each in squares])


def test_a_front_that_misses_certainty_is_behind():
    cheap, certain = design(1, 1e-3), design(2, 0)
    whole, part = distances([result("cost-reliability", cheap, certain), result("cost-reliability", cheap)])
    assert (whole, part) == (0, pytest.approx(1 - 0.11 / 0.21))
