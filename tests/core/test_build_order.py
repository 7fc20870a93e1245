"""The order in which to build a design's links, against all orders."""

import random
from dataclasses import replace
from itertools import permutations

import pytest

from core import Demand, Link, Network, Observer, Problem, Settings, evaluate
from core.api import build_order
from core.data.errors import Interrupted
from tests.service_model import Case


def ring_with_chords(seed):
    rng = random.Random(seed)
    links = [Link(site, (site + 1) % 4, 1, rng.choice((0.8, 0.9)), existing=site < seed % 4) for site in range(4)]
    links += [Link(*rng.sample(range(4), 2), 1, rng.uniform(0.3, 0.99)) for _ in range(2)]
    return Network(links), Problem(measure=("connected", "traffic", "worst")[seed % 3])


@pytest.mark.parametrize("seed", range(12))
def test_no_order_has_less_downtime(seed):
    network, problem = ring_with_chords(seed)
    failures = [float(failure) for failure in Case(network, problem).measure(network.links)]
    today = sum(1 << place for place, link in enumerate(network.links) if link.existing)

    def after_each(links):
        places = [network.links.index(link) for link in links]
        return [failures[today + sum(1 << place for place in places[: count + 1])] for count in range(len(places))]

    order = build_order(network, problem, evaluate(network, problem=problem), Settings(time_limit=600))
    found = [step.unreliability for step in order.steps]
    assert order.is_best and found == pytest.approx(after_each([step.link for step in order.steps]))
    new = [link for link in network.links if not link.existing]
    assert sum(found) == pytest.approx(min(sum(after_each(links)) for links in permutations(new)))


def test_many_links_are_ordered_greedily_and_connect_the_sites_first():
    links = [Link(site, site + 1, 1, reliability) for site in range(7) for reliability in (0.9, 0.5)]
    order = build_order(Network(links), Problem(), evaluate(Network(links)), Settings(time_limit=600))
    assert not order.is_best and len({step.link for step in order.steps}) == 14
    assert order.steps[6].unreliability == pytest.approx(1 - 0.9**7)


def test_an_upgrade_replaces_its_link_and_a_start_is_not_built_again():
    old = Link("A", "B", 0, 0.9, existing=True, choice="river")
    network = Network([old, replace(old, existing=False, reliability=0.99), Link("A", "B", 1, 0.5)])
    [step] = build_order(network, Problem(), evaluate(network), start=evaluate(network, ["3"])).steps
    assert (step.link.id, step.replaces.id, step.unreliability) == ("2", "1", 0.005)


def test_without_time_every_link_is_still_listed_and_an_observer_can_stop_it():
    class Stopping(Observer):
        def should_stop(self):
            return True

    network, problem = ring_with_chords(3)
    order = build_order(network, problem, evaluate(network), Settings(time_limit=1e-9))
    assert [step.unreliability is None for step in order.steps] == [True, True, False] and not order.is_best
    with pytest.raises(Interrupted):
        build_order(network, problem, evaluate(network), observer=Stopping())


def test_traffic_that_does_not_fit_counts_while_a_site_is_still_apart():
    network = Network([Link("A", "B", 1, 1, bandwidth=3), Link("B", "C", 1, 1, bandwidth=1)])
    problem = Problem(demands=[Demand("A", "B", 6), Demand("B", "C", 4)], measure="carried")
    order = build_order(network, problem, evaluate(network, problem=problem), Settings(time_limit=600))
    assert [step.unreliability for step in order.steps] == pytest.approx([0.7, 0.6])
