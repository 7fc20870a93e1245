"""The reliability of each demand, and of their measures, against fractions and single evaluations."""

import random
from dataclasses import replace

import pytest

from core import Demand, InputError, Link, Network, Node, Problem, Settings, analyze, downtimes, evaluate, load
from core.compiled.stop import StopFlag
from core.evaluators.demands.evaluator import DemandEvaluator
from core.model.model import Model
from tests.core.evaluators.test_hazards import scattered_risks, with_sites
from tests.full_model import with_hazards
from tests.service_model import HUB, random_demands
from tests.support import connected, grid, random_network


def cases(seeds):
    for seed in seeds:
        rng = random.Random(seed)
        yield random_demands(rng, with_hazards(rng, random_network(rng, 5, 6)))


def test_each_demand_and_each_measure_equal_enumeration():
    for case in cases(range(120)):
        (network, problem), links = case, case.network.links
        found = evaluate(network, problem=problem)
        working = [link for link in (*links, *case.ties) if link.reliability]
        if problem.measure != "connected" or connected(working, case.terminals + [HUB] * bool(case.ties)):
            fails = case.measure(links)[-1]
            assert found.unreliability == pytest.approx(float(fails), rel=1e-13, abs=0)
            assert found.reliability == pytest.approx(float(1 - fails), rel=1e-13, abs=0)
        if problem.hubs or problem.demands:
            each = [float(table[-1]) for table in case.each_demand(links)]
            assert [service.unreliability for service in found.demands] == pytest.approx(each, rel=1e-13, abs=0)
            assert [(s.source, s.target or HUB, s.traffic) for s in found.demands] == [
                (d.source, d.target, d.traffic) for d in case.demands
            ]


def test_the_traffic_of_polska():
    """SNDlib's network and demands (Orlowski et al. 2010), with links of 0.99."""
    scenario = load("polska")
    network = Network(replace(link, reliability=0.99, failure=None) for link in scenario.network.links if link.existing)
    found = evaluate(network, problem=Problem(demands=scenario.problem.demands, measure="traffic"))
    assert found.unreliability == pytest.approx(0.377068314715 / 9943, rel=1e-11)


@pytest.mark.parametrize("mode", ["count", "excuse"])
def test_one_pass_gives_what_an_evaluation_for_each_site_does(mode):
    network, problem = scattered_risks(with_sites(grid(5, 6, 0.95), 0.99), 5, 0.98, 1), Problem(terminal_failures=mode)
    services = downtimes(network, problem=problem, centre="8")
    assert len(services) == 29 and [s.downtime for s in services] == sorted(
        (s.downtime for s in services), reverse=True
    )
    for service in services:
        alone = evaluate(network, terminals=[service.source, "8"], problem=problem)
        assert (service.target, service.unreliability) == ("8", pytest.approx(alone.unreliability, rel=1e-12))


@pytest.mark.parametrize("left_out", [0, 5, 9])
def test_a_small_design_s_sites_have_the_downtimes_of_their_demands(left_out):
    """The sites' are evaluated pair by pair, and the demands' in shared passes. The last case leaves sites cut off."""
    network = grid(3, 4, 0.9)
    ids = [link.id for link in network.links[left_out:]]
    demands = [Demand(node.name, "8") for node in network.nodes if node.name != "8"]
    by_site = {each.source: each.unreliability for each in downtimes(network, ids, centre="8")}
    by_demand = {each.source: each.unreliability for each in downtimes(network, ids, Problem(demands=demands))}
    assert by_site == pytest.approx(by_demand, rel=1e-12) and (1 in by_site.values()) == (left_out == 9)


def test_the_centre_is_the_site_that_is_least_likely_to_lose_all_its_links():
    star = Network([Link("A", "B", 1, 0.5), Link("B", "C", 1, 0.5), Link("B", "D", 1, 0.5), Link("D", "E", 1, 0.99)])
    assert {service.target for service in downtimes(star)} == {"D"}


def test_links_that_leave_a_site_out_still_serve_the_others():
    network = Network([Link("H", "A", 1, 0.9)], [Node("A", weight=3), Node("B")])
    found = evaluate(network, problem=Problem(hubs=["H"], measure="traffic"))
    assert found.reliability == pytest.approx(0.675) and [s.unreliability for s in found.demands] == [0.1, 1]


def test_disjoint_products_say_that_they_know_no_measure():
    with pytest.raises(InputError, match="only the measure 'connected'"):
        evaluate(grid(2, 2), settings=Settings(evaluator="sdp"), problem=Problem(measure="traffic"))


@pytest.mark.parametrize("measure", ["traffic", "worst"])
@pytest.mark.parametrize("p", [0.6, 0.99])
def test_intervals_cover_the_exact_figures(measure, p):
    network = scattered_risks(with_sites(grid(4, 4, p), 1 - (1 - p) / 3), 3, 1 - (1 - p) / 2, 1)
    problem = Problem(hubs=["0", "10"], measure=measure, terminal_failures="excuse")
    exact, model = evaluate(network, problem=problem), Model(network, problem)
    picked, misses = model.indices(model.everything), 0
    truth = DemandEvaluator(model, Settings(), StopFlag(), 10).figures(picked).chances["down"]
    for seed in range(8):
        low, high = evaluate(
            network, settings=Settings(evaluator="mc", samples=2000, seed=seed), problem=problem
        ).interval
        misses += not low <= exact.unreliability <= high
    bounded = DemandEvaluator(model, Settings(), StopFlag(), 0.002).approximate(picked)
    if bounded.measure.guaranteed:
        assert (bounded.intervals[:, 0] <= truth).all() and (truth <= bounded.intervals[:, 1]).all()
    assert misses <= 1


def test_a_network_too_wide_for_the_passes_is_sampled():
    services = downtimes(grid(18, 18, 0.9), settings=Settings(time_limit=0.05, samples=3000), centre="171")
    corner = next(service for service in services if service.source == "0")
    assert corner.interval[0] < 0.0122 < corner.interval[1] < 0.05  # As in any wide grid: 0.1^2 + 2 x 0.1^3 + ...


def test_an_analysis_weighs_parts_by_the_measure():
    for case in cases(range(200, 225)):
        network, problem = case
        found = analyze(
            network, links=[link.id for link in network.links], settings=Settings(time_limit=600), problem=problem
        )
        fails = case.measure(network.links)[-1]
        for entry in found.importance[:3]:
            perfect = [replace(link, reliability=1) if link is entry.link else link for link in network.links]
            saved = fails - case.measure(perfect)[-1]
            assert entry.birnbaum * entry.link.unreliability == pytest.approx(
                float(saved), rel=1e-7, abs=1e-13 * found.design.unreliability
            )
        assert all(set(cut.isolated) <= set(case.terminals) for cut in found.cuts)
        assert set(found.critical_sites) <= {node.name for node in network.nodes}
