"""Plans year by year, against enumeration."""

import math
import random
from dataclasses import replace
from functools import cache
from itertools import pairwise

import pytest

from core import InputError, Link, Network, Observer, Problem, Settings, Status, solve
from tests.core.engines.medium_cases import medium_case
from tests.core.engines.test_against_enumeration import meets
from tests.core.engines.test_services import as_checked, service_case
from tests.money_model import best_plan, repriced, upfront_of, with_rents
from tests.service_model import Case


@cache
def phased_case(seed):
    """A network, a problem, the designs of the early years, and those of the last."""
    ((network, problem), last), rng = service_case(seed), random.Random(seed)
    plain = Network(network.links, (replace(node, min_reliability=None) for node in network.nodes), risks=network.risks)
    early = Case(plain, problem.without_limits()).all_designs()
    network = with_rents(rng, network) if seed % 2 else network
    early, last = repriced(network, problem, early), repriced(network, problem, last)
    some = [rng.choice(sorted(early, key=sorted)) if early else () for _ in range(rng.choice((1, 2, 3, 3, 4)))]
    money = sorted(upfront_of(network, ids) for ids in some)
    budgets = [float(later - earlier) for earlier, later in pairwise([0, *money])]
    max_cost = float(rng.choice(sorted(last.values())).cost) if last and seed % 4 == 1 else None
    problem = replace(problem, objective=None, budgets=budgets, max_cost=max_cost, min_reliability=None)
    checked = as_checked(Case(network, problem))
    return network, problem, early, {ids: each for ids, each in last.items() if meets(checked, each)}


def check(result, network, problem, early, last):
    least = float(best_plan(network, problem.budgets, early, last))
    if not result.design:
        assert result.status is Status.UNKNOWN or (least == math.inf and result.reason)
        return
    assert len(result.phases) == len(problem.budgets) and result.phases[-1] == result.design
    assert frozenset(result.design.link_ids) in last
    for year, phase in enumerate(result.phases, 1):
        true = early[frozenset(phase.link_ids)]
        assert (phase.cost, phase.upfront) == (float(true.cost), float(upfront_of(network, phase.link_ids)))
        assert phase.unreliability == pytest.approx(float(true.failure), rel=1e-11, abs=0)
        assert phase.upfront <= sum(problem.budgets[:year]) * (1 + 1e-15)
    for earlier, later in pairwise(result.phases):
        assert {link for link in earlier.links if not link.existing} <= set(later.links)
    found = sum(phase.unreliability for phase in result.phases)
    assert found * (1 - result.gap) <= least * (1 + 1e-11)
    assert result.bound == pytest.approx(1 - found * (1 - result.gap) / len(result.phases))
    assert result.status is not Status.OPTIMAL or result.gap == 0


def test_the_best_plan_is_found_and_proven():
    for seed in range(120):
        network, problem, early, last = phased_case(seed)
        result = solve(network, problem, Settings(method="exact", time_limit=600))
        check(result, network, problem, early, last)
        assert result.status in (Status.OPTIMAL, Status.INFEASIBLE)


@pytest.mark.parametrize("method", ["dp", "dp-delete", "search", "auto"])
def test_every_method_has_a_true_plan_and_bound(method):
    found = 0
    for seed in range(30):
        network, problem, early, last = phased_case(seed)
        result = solve(network, problem, Settings(method=method, max_evaluations=10 + 40 * seed))
        check(result, network, problem, early, last)
        found += bool(result.design)
    assert found > 5


@pytest.mark.parametrize("name", ["tree of 60", "choices", "priced sites", "traffic to hubs"])
def test_a_plan_is_proven_where_the_years_alone_do_not_fit_together(name):
    network, problem, designs = medium_case(name)
    problem = replace(problem, budgets=[35, 25, 30, 40])
    result = solve(network, problem, Settings(method="exact", time_limit=600, threads=1))
    check(result, network, problem, designs, designs)
    assert result.status is Status.OPTIMAL


SAVING_UP = Network([Link("A", "B", 0, 0.9, existing=True), Link("A", "B", 4, 0.1), Link("A", "B", 10, 0.99)])


def test_money_is_saved_for_a_better_link_and_adds_up_as_it_was_written():
    result = solve(SAVING_UP, Problem(budgets=[4.1, 0.2, 5.7]))
    assert [phase.link_ids for phase in result.phases] == [("1",), ("1",), ("1", "3")]
    assert result.status is Status.OPTIMAL


def test_a_year_that_cannot_connect_the_terminals_is_named():
    result = solve(Network(SAVING_UP.links[1:]), Problem(budgets=[3, 20]))
    assert result.status is Status.INFEASIBLE
    assert result.reason == "in year 1, the cheapest connected design costs 4, above the budget of 3"


def test_an_observer_hears_of_plans_and_can_stop_the_search():
    class Impatient(Observer):
        design = None

        def notify(self, event):
            self.design = getattr(event, "design", self.design)

        def should_stop(self):
            return self.design is not None

    rng = random.Random(0)
    links = [Link(a, b, rng.randint(10, 99), 0.9) for a in range(16) for b in range(a)]
    result = solve(Network(links), Problem(budgets=[500, 200, 200]), Settings(max_evaluations=10**6), Impatient())
    assert result.interrupted and result.status is Status.FEASIBLE and len(result.phases) == 3


@pytest.mark.parametrize(
    "keys",
    [
        {"budgets": [1], "objective": "min-cost"},
        {"budgets": [1, -1]},
        {"objective": "min-total-cost"},
        {"years": 2.5},
        {"discount_rate": 8},
        {"max_cost": -1},
    ],
)
def test_money_that_makes_no_sense_is_refused(keys):
    with pytest.raises(InputError, match=r"budgets|downtime_cost|years|discount_rate|max_cost"):
        solve(SAVING_UP, Problem(**keys))
