from dataclasses import replace

import pytest

import core
from core import Design, Link, Objective, Result, Status
from core.analysis.knee import featured, knee

PATH = (Link("A", "B", 1, 0.9, id="1"), Link("B", "C", 1, 0.9, id="2"))
RING = (*PATH, Link("C", "A", 1, 0.9, id="3"))
BUILT = tuple(replace(link, existing=True) for link in RING)


def front(*points, objective=Objective.COST_RELIABILITY):
    designs = tuple(Design(links, cost, 1 - failure, failure, *rest) for links, cost, failure, *rest in points)
    return Result(status=Status.OPTIMAL, objective=objective, method="exact", design=designs[0], front=designs)


@pytest.mark.parametrize(
    ("points", "cost"),
    [
        pytest.param([(PATH, 1, 0.4), (RING, 2, 0.2), (RING, 3, 0.1), (RING, 9, 0.02)], 3, id="the knee"),
        pytest.param([(PATH, 1, 0.5), (PATH, 2, 0.2), (RING, 4, 0.15), (RING, 9, 0.1)], 4, id="the knee is a tree"),
        pytest.param([(PATH, 1, 0.5), (PATH, 2, 0.2), (PATH, 9, 0.1)], 2, id="only trees"),
        pytest.param([(BUILT, 0, 0.1), (RING, 900, 0.09)], 900, id="nothing or something"),
        pytest.param([(BUILT, 0, 0.1)], 0, id="only nothing"),
        pytest.param([(RING, 100, 0.1), (RING, 101, 0.001)], 101, id="two, and the second is a bargain"),
        pytest.param([(RING, 100, 0.1), (RING, 900, 0.09)], 100, id="two, and the second is dear"),
        pytest.param([(PATH, 1, 0.5), (RING, 2, 0.45), (RING, 3, 0.1)], 3, id="growing returns"),
        pytest.param([(BUILT, 0, 0.5), (RING, 1, 1e-3), (RING, 9, 1e-5), (RING, 99, 1e-6)], 9, id="a dwarfing step"),
        pytest.param([(BUILT, 0, 0.5), (RING, 1, 1e-6), (RING, 9, 1e-8), (RING, 99, 1e-9)], 1, id="one that suffices"),
    ],
)
def test_the_featured_design(points, cost):
    assert featured(front(*points)).cost == cost


def test_without_cost_it_is_the_best_design_with_a_spare_path():
    points = [(PATH, 1, 0.3, 20), (RING, 1, 0.2, 10), (RING, 1, 0.1, 5)]
    assert featured(front(*points, objective=Objective.BANDWIDTH_RELIABILITY)).bandwidth == 10


def test_an_upgrade_features_its_knee_and_keeps_its_pick():
    scenario = core.load("river-crossing")
    result = core.solve(scenario.network, scenario.problem.trade_off())
    assert (result.design.cost, featured(result).cost, knee(result).cost) == (0, 510, 510)


def test_one_objective_features_its_answer():
    result = replace(front((PATH, 1, 0.5)), objective=Objective.MIN_COST, front=())
    assert featured(result) is result.design
