"""A solve that begins from earlier designs is never worse than they are."""

from dataclasses import replace

import pytest

from core import InputError, Network, Problem, Settings, Status, evaluate, solve
from tests.support import complete

NETWORK, HASTY = complete(9, seed=2), Settings(method="search", max_evaluations=1)


@pytest.mark.parametrize(
    "problem", [Problem(max_cost=260), Problem(min_reliability=0.95), Problem(max_cost=200, objective="CR/B")]
)
def test_a_hasty_solve_keeps_what_it_began_from(problem):
    best = solve(NETWORK, problem, Settings(time_limit=600))
    assert (best.design, best.front) != ((hasty := solve(NETWORK, problem, HASTY)).design, hasty.front)
    again = solve(NETWORK, problem, HASTY, start=best.front or best.design)
    assert (again.design, again.front, again.status) == (best.design, best.front, Status.FEASIBLE)


def test_link_ids_in_the_settings_are_a_start_too():
    best = solve(NETWORK, Problem(max_cost=260), Settings(time_limit=600)).design
    assert solve(NETWORK, Problem(max_cost=260), replace(HASTY, start=best.link_ids)).design == best


def test_a_start_is_judged_afresh_and_never_taken_on_trust():
    everything = replace(evaluate(NETWORK), cost=0, reliability=1.0, unreliability=0.0)
    problem = Problem(max_cost=260, forbid=["1"])
    smaller = Network(NETWORK.links[:-1])
    result, plain = (solve(smaller, problem, Settings(time_limit=600), start=start) for start in (everything, ()))
    assert result.design == plain.design


@pytest.mark.parametrize(
    ("arguments", "fault"),
    [
        ({"settings": Settings(start=["999"])}, "start: no link has the id '999'"),
        ({"start": ["1"]}, "must be a Design"),
    ],
)
def test_a_bad_start_is_refused(arguments, fault):
    with pytest.raises(InputError, match=fault):
        solve(NETWORK, **arguments)
