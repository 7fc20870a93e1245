"""Solving again under other failure rates."""

from dataclasses import replace
from random import Random
from statistics import fmean, variance

import pytest

from core import InputError, Link, Network, Observer, Problem, Scenario, Settings, solve
from core.data.sensitivity import Tickets
from core.studies.sensitivity import drawn_network, vary_rates

# The spur to C needs its second link whatever the rates. The two offers for A - B are nearly alike.
LINKS = [
    Link("A", "B", 0, 0.99, existing=True, id="ab"),
    Link("B", "C", 0, 0.8, existing=True, id="bc"),
    Link("B", "C", 1, 0.999, id="needed"),
    Link("A", "B", 1, 0.99, id="one"),
    Link("A", "B", 1, 0.989, id="other"),
]
SCENARIO = Scenario(name="twins", network=Network(LINKS), problem=Problem(max_cost=2), settings=Settings(threads=1))


def study(scenario=SCENARIO, factor=2, draws=12, **more):
    return vary_rates(scenario, solve(scenario), factor, draws, **more).sensitivity


def test_each_draw_has_the_figures_and_the_best_plan_of_its_rates():
    found = study()
    for number, draw in enumerate(found.draws):
        network = drawn_network(SCENARIO.network, 2, None, Random(f"0 {number}"))
        down = {link.id: link.unreliability for link in network.links}
        assert draw.unreliability == pytest.approx(
            1 - (1 - down["ab"] * down["one"]) * (1 - down["bc"] * down["needed"])
        )
        assert set(draw.best_link_ids) == {"ab", "bc", "needed", min(("one", "other"), key=down.get)}
        assert draw.is_proven
        assert draw.meets_limits
    verdicts = {choice.link.id: (choice.in_plan, choice.is_close_call) for choice in found.choices}
    assert verdicts == {"needed": (True, False), "one": (True, True), "other": (False, True)}


def test_the_seed_decides():
    reseeded = replace(SCENARIO, settings=Settings(seed=1))
    assert study(draws=2).draws == study(draws=2).draws != study(reseeded, draws=2).draws


def test_a_floor_that_is_just_met_is_missed_in_some_draws():
    draws = study(replace(SCENARIO, problem=Problem(min_reliability=0.9996))).draws
    assert [draw.meets_limits for draw in draws] == [draw.unreliability <= 0.0004 for draw in draws]
    assert {draw.meets_limits for draw in draws} == {True, False}


def test_a_trade_off_is_held_to_the_cost_of_the_design_that_it_features():
    found = study(replace(SCENARIO, problem=Problem()), draws=2)
    assert {draw.best_cost for draw in found.draws} == {len(found.link_ids) - 2}


def test_rates_vary_within_the_factor_or_as_the_tickets_allow():
    network, random = Network(LINKS[:2]), Random(1)

    def multiples(factor, tickets):
        drawn = [drawn_network(network, factor, tickets, random).links for _ in range(1500)]
        odds = [[link.unreliability / link.reliability for link in links] for links in drawn]
        return [one * 99 for one, _ in odds], [other * 4 for _, other in odds]

    varied, _ = multiples(3, None)
    assert (min(varied), max(varied)) == pytest.approx((1 / 3, 3), rel=0.02)
    varied, fixed = multiples(None, Tickets(20, {"ab": 4}))
    assert (fmean(varied), variance(varied)) == pytest.approx((1, 1.05 * 1.05 * 1.25 - 1), rel=0.15)
    assert fixed == pytest.approx([1] * len(fixed))


def test_a_stop_keeps_the_finished_draws():
    class Impatient(Observer):
        done = 0

        def should_stop(self):
            return self.done >= 2

    observer = Impatient()
    assert len(study(observer=observer, announce=lambda done: setattr(observer, "done", done)).draws) == 2


@pytest.mark.parametrize(
    ("factor", "draws", "fault"), [(None, 5, "no rate comes from tickets"), (1, 5, "above 1"), (2, 0, "draws")]
)
def test_bad_requests(factor, draws, fault):
    with pytest.raises(InputError, match=fault):
        study(factor=factor, draws=draws)
