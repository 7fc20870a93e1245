"""The loads on links, the traffic that failures lose, and the factor for growth."""

from dataclasses import replace

import pytest

from core import Demand, InputError, Link, Network, Node, Problem, Risk, Settings, analyze, evaluate, load
from core.api import breaches

RING = [Link(*ends, 1, 0.99, bandwidth, id=ends) for ends, bandwidth in (("AB", 100), ("BC", 100), ("CA", 60))]
SPUR = Network([*RING, Link("C", "D", 1, 0.999, 10, id="CD")])
TRAFFIC = Problem(demands=[Demand("A", "B", 79), Demand("B", "C", 20), Demand("C", "D", 1)])


def losses(loads):
    return {getattr(loss.part, "id", None) or loss.part.name: (loss.cut_off, loss.congested) for loss in loads.failures}


def test_loads_and_losses_on_a_ring_with_a_spur():
    loads = analyze(SPUR, problem=TRAFFIC).loads
    found = {each.link.id: (each.normal, each.worst, each.worst_failure) for each in loads.links}
    assert found == {"CA": (0, 60, RING[0]), "AB": (79, 99, RING[1]), "BC": (20, 80, RING[0]), "CD": (1, 1, None)}
    assert list(losses(loads).items()) == [("AB", (0, 19)), ("CD", (1, 0))]
    assert (loads.traffic, loads.normal.lost, loads.untried) == (100, 0, 0)


@pytest.mark.parametrize(("failures", "of_site"), [("count", (21, 0)), ("excuse", None)])
def test_sites_and_risks_fail_too(failures, of_site):
    network = Network(SPUR.links, [Node("C", reliability=0.99)], risks=[Risk("duct", 0.99, ["AB", "CD"])])
    found = losses(analyze(network, problem=replace(TRAFFIC, terminal_failures=failures)).loads)
    assert (found["duct"], found.get("C")) == ((1, 19), of_site)


def test_the_loss_of_each_failure_is_that_of_the_measure():
    scenario = load("polska-throughput", {"candidates": 0, "default_bandwidth": 1500})
    loads, links = analyze(scenario).loads, scenario.network.links
    carried = replace(scenario.problem, measure="carried", min_throughput=None)
    assert loads.failures
    for loss in loads.failures[::5]:
        rest = Network(replace(link, reliability=1, failure=None) for link in links if link != loss.part)
        share = evaluate(rest, problem=carried).unreliability
        assert loss.lost / loads.traffic == pytest.approx(share, rel=3e-3)
    assert all(each.normal <= each.worst <= 1500 * (1 + 1e-9) for each in loads.links)


def test_failures_that_time_leaves_out_are_counted():
    assert analyze(SPUR, settings=Settings(time_limit=1e-9), problem=TRAFFIC).loads.untried == 3


def test_no_loads_without_traffic_or_bandwidths():
    assert analyze(SPUR).loads is None
    assert analyze(SPUR, problem=Problem(demands=[Demand("A", "B")])).loads is None
    assert analyze(Network([*RING, Link("C", "D", 1, 0.9)]), problem=TRAFFIC).loads is None


@pytest.mark.parametrize(("floor", "rest"), [(1, "the rest fits"), (3, "only 2.02 times the rest fits")])
def test_a_spur_that_is_cut_off_is_told_by_its_share(floor, rest):
    network = Network([*(replace(link, reliability=1) for link in RING), SPUR.links[3]])
    problem = replace(TRAFFIC, min_throughput=floor)
    without_spur = evaluate(network, ["AB", "BC", "CA"], problem=problem)
    said = [each.what for each in breaches(network, problem, without_spur, 1) if each.limit == "min_throughput"]
    assert said == [f"1% of the traffic is cut off, and {rest}"]
    if floor == 1:
        said = list(map(str, breaches(network, problem, evaluate(network, problem=problem), 1)))
        assert "with link 'CD' down, 1% of the traffic is cut off, and the rest fits" in said


@pytest.mark.parametrize("keys", [{"demands": TRAFFIC.demands}, {"hubs": ["A"]}, {}])
def test_more_traffic_is_the_same_as_less_bandwidth(keys):
    problem, scale = Problem(measure="carried", min_throughput=1, **keys), 2 if "demands" in keys else 40
    grown = evaluate(SPUR, problem=replace(problem, traffic_factor=scale))
    narrow = evaluate(Network(replace(link, bandwidth=link.bandwidth / scale) for link in SPUR.links), problem=problem)
    assert (grown.unreliability, grown.throughput) == pytest.approx((narrow.unreliability, narrow.throughput))
    assert grown.unreliability > 2 * evaluate(SPUR, problem=problem).unreliability


def test_growth_shows_in_the_loads_and_must_be_positive():
    assert analyze(SPUR, problem=replace(TRAFFIC, traffic_factor=3)).loads.normal.congested == pytest.approx(97)
    with pytest.raises(InputError, match="traffic_factor is 0; it must be above 0"):
        Problem(traffic_factor=0)
