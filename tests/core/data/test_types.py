import math

import pytest

from core import InputError, Link, Network, Node, Objective, Problem, Settings


@pytest.mark.parametrize(
    ("build", "fault"),
    [
        (lambda: Link("A", "A", 1, 0.9), "joins a site to itself"),
        (lambda: Link("A", "B", -1, 0.9), "cost is -1"),
        (lambda: Link("A", "B", math.inf, 0.9), "cost is inf"),
        (lambda: Link("A", "B", 1, math.nan), "reliability is nan"),
        (lambda: Link("A", "B", "1", 0.9), "must be a number"),
        (lambda: Link("A", "B", 1, 0.9, failure=0.2), "do not add up to 1"),
        (lambda: Network([Link("A", "B", 1, 1, id="2"), Link("A", "B", 1, 1)]), "link id '2' is used 2 times"),
        (lambda: Network([], [Node("A")]), "fewer than two sites"),
        (lambda: Problem("mincost"), "did you mean 'min-cost'"),
        (lambda: Problem(terminals="AB"), "must be a list"),
        (lambda: Problem(terminals=["A", "A"]), "names only 'A'"),
        (lambda: Problem(require=[1], forbid=["1"]), "both required and forbidden"),
        (lambda: Settings(method="exakt"), "did you mean 'exact'"),
        (lambda: Settings(threads=0), "threads is 0"),
    ],
)
def test_bad_values_are_refused_by_name(build, fault):
    with pytest.raises(InputError, match=fault):
        build()


def test_many_nines_keep_their_digits():
    assert Link("A", "B", 1, 0.999999999999).unreliability == 1e-12


@pytest.mark.parametrize(
    ("problem", "goal", "trade_off"),
    [
        (Problem(), "cost-reliability", "cost-reliability"),
        (Problem(max_cost=1), "max-reliability", "cost-reliability"),
        (Problem(max_cost=1, min_reliability=0.5), "min-cost", "cost-reliability"),
        (Problem(min_bandwidth=1), "min-cost", "cost-bandwidth"),
        (Problem("b/c"), "max-bandwidth", "cost-bandwidth"),
        (Problem("BR/C"), "bandwidth-reliability", "bandwidth-reliability"),
    ],
)
def test_the_goal_follows_from_the_limits(problem, goal, trade_off):
    assert (problem.goal, problem.trade_off().goal) == (Objective(goal), Objective(trade_off))


def test_orders_go_by_number_or_name():
    assert {Settings(order=order).order for order in ("OC2", "2", "cost")} == {"oc2"}


def test_a_work_limit_alone_sets_no_clock():
    assert (Settings().seconds, Settings(max_evaluations=9).seconds) == (10, math.inf)
