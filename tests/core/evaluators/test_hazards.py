"""Reliability with failing sites and shared risks, against published values and fractions."""

import math
import random
from dataclasses import replace

import pytest

from core import InputError, Link, Network, Node, Problem, Risk, Settings, evaluate
from core.compiled.stop import StopFlag
from core.evaluators.exact.evaluator import ExactEvaluator
from core.evaluators.exact.precise import precise_loss
from core.evaluators.truncated.interval import guaranteed_interval
from core.model.model import Model
from tests.full_model import failure, with_hazards
from tests.support import connected, grid, names, random_network, random_terminals

MODES = ("count", "excuse")


def with_sites(network, reliability):
    return Network(network.links, (replace(node, reliability=reliability) for node in network.nodes))


@pytest.mark.parametrize(("n", "paths"), [(3, 197), (4, 22193), (5, 10056959), (6, 18287614751), (7, 133267613878665)])
def test_site_percolation_across_a_grid(n, paths):
    """OEIS A365988 counts the n x n patterns that join the top row to the bottom."""
    inner = with_sites(grid(n, n, 1), 0.5)
    ends = [Link(end, site, 1, 1) for i in range(n) for end, site in (("top", i), ("bottom", n * n - 1 - i))]
    network = Network([*(replace(link, id="") for link in inner.links), *ends], inner.nodes)
    assert evaluate(network, terminals=["top", "bottom"]).reliability == pytest.approx(paths / 2 ** (n * n), rel=1e-13)


def test_the_corners_of_a_grid_whose_links_and_sites_fail():
    found = evaluate(with_sites(grid(3, 3), 0.9), terminals=["0", "8"])
    assert found.reliability == pytest.approx(0.720963034344, abs=1e-12)


def test_a_bridge_with_a_risk_over_both_links_of_the_source():
    links = [Link(u, v, 1, 0.9) for u, v in ("sa", "sb", "ab", "at", "bt")]
    network = Network(links, risks=[Risk("duct", 0.99, links=["1", "2"])])
    assert evaluate(network, terminals=["s", "t"]).reliability == pytest.approx(0.9686952, abs=1e-14)


def cases(seeds):
    """Networks that connect their terminals, with the true failure probability."""
    for seed in seeds:
        rng = random.Random(seed)
        network = with_hazards(rng, random_network(rng, 6, 7))
        terminals, mode = random_terminals(rng, network), MODES[seed % 2]
        if connected([link for link in network.links if link.reliability], terminals):
            yield network, terminals, mode, failure(network, network.links, terminals, mode == "excuse")


def test_every_exact_evaluator_equals_enumeration():
    checked = 0
    for network, terminals, mode, fails in cases(range(240)):
        for evaluator in ("exact", "sdp") if mode == "count" else ("exact",):
            found = evaluate(
                network, None, terminals, Settings(evaluator=evaluator), problem=Problem(terminal_failures=mode)
            )
            assert found.evaluation == "exact"
            assert found.unreliability == pytest.approx(float(fails), rel=1e-13, abs=0)
            assert found.reliability == pytest.approx(float(1 - fails), rel=1e-13, abs=0)
        model = Model(network, Problem(terminals=terminals, terminal_failures=mode))
        picked, vital_loss = model.indices(model.everything), model.hazards.vital_loss
        if fails < 1:
            loss = -math.log1p(-fails) if fails < 0.5 else -math.log(1 - fails)
            assert precise_loss(model, picked, StopFlag()) + vital_loss == pytest.approx(loss, rel=1e-14, abs=0)
            assert ExactEvaluator(model, StopFlag(), 1).least_loss(picked) + vital_loss <= loss * (1 + 1e-13)
        checked += 1
    assert checked > 150


def test_disjoint_products_say_that_they_cannot_excuse():
    with pytest.raises(InputError, match="'sdp' cannot excuse terminals"):
        evaluate(
            with_sites(grid(2, 2), 0.9), settings=Settings(evaluator="sdp"), problem=Problem(terminal_failures="excuse")
        )


def test_links_that_leave_out_a_terminal_have_reliability_0_even_if_it_could_be_excused():
    network = Network([Link("A", "B", 1, 0.9)], [Node("C", reliability=0.5)])
    assert evaluate(network, problem=Problem(terminal_failures="excuse")).reliability == 0


def test_only_a_design_that_cannot_fail_has_no_unreliability():
    def parallel(failure):
        links = [Link("A", "B", 1, 1, risks=[f"r{i}", f"r{i + 1}"]) for i in range(0, 8, 2)] * 2
        return evaluate(Network(links, risks=[Risk(f"r{i}", 1, failure=failure) for i in range(8)])).unreliability

    assert parallel(1e-100) > 0 == parallel(0.0)
    assert (
        evaluate(
            with_sites(grid(2, 2, 1), 0.9), terminals=["0", "1"], problem=Problem(terminal_failures="excuse")
        ).unreliability
        == 0
    )


def test_a_long_ladder_does_not_underflow_on_the_way():
    """Each rung is a pair of sites of which one must work, so there is a closed form."""
    pairs = [("s",), *((f"a{i}", f"b{i}") for i in range(1200)), ("t",)]
    links = [Link(u, v, 1, 1) for here, there in zip(pairs, pairs[1:], strict=False) for u in here for v in there]
    network = Network(links, [Node(name, reliability=0.5) for pair in pairs[1:-1] for name in pair])
    assert evaluate(network, terminals=["s", "t"]).reliability == pytest.approx(0.75**1200, rel=1e-10)


def test_fifty_risks_across_a_network_are_exact():
    """Rings in a chain are independent, and each has its own risks."""

    def ring(r):
        links = [
            Link(f"{r}" if i == 0 else f"{r}.{i}", f"{r}.{i + 1}" if i < 2 else f"{r + 1}", 1, 0.99, id=f"{r}-{i}")
            for i in range(3)
        ]
        links.append(Link(f"{r}", f"{r + 1}", 1, 0.99, id=f"{r}-3"))
        return links, [
            Risk(f"{r}:{i}", 0.999, links=[f"{r}-{a}", f"{r}-{b}"])
            for i, (a, b) in enumerate(("01", "12", "23", "30", "02"))
        ]

    rings = [ring(r) for r in range(10)]
    one = Network(rings[0][0], risks=rings[0][1])
    whole = Network(
        [link for links, _ in rings for link in links], risks=[risk for _, risks in rings for risk in risks]
    )
    found = evaluate(whole)
    assert found.evaluation == "exact"
    assert found.reliability == pytest.approx(float((1 - failure(one, one.links, names(one), False)) ** 10), rel=1e-13)


def scattered_risks(network, count, reliability, seed):
    rng = random.Random(seed)
    risks = (Risk(f"r{i}", reliability, [link.id for link in rng.sample(network.links, 3)]) for i in range(count))
    return Network(network.links, network.nodes, risks=risks)


def test_a_guaranteed_interval_holds_the_exact_figure():
    for seed in range(6):
        network = scattered_risks(with_sites(grid(4, 5, 0.99), 0.999), 12, 0.999, seed)
        model = Model(network, Problem(terminal_failures="excuse"))
        picked = model.indices(model.everything)
        loss, is_exact = ExactEvaluator(model, StopFlag(), 10).loss(picked)
        found, _ = guaranteed_interval(model, picked, 10**6, StopFlag())
        assert (
            is_exact and found.guaranteed and 0.99 * loss < found.interval[0] < loss < found.interval[1] < 1.01 * loss
        )


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize(("p", "terminals"), [(0.999, ()), (0.9, ("0", "19")), (0.6, ("0", "7", "19"))])
def test_monte_carlo_intervals_cover_the_exact_figure(mode, p, terminals):
    network = scattered_risks(with_sites(grid(4, 5, p), 1 - (1 - p) / 3), 4, 1 - (1 - p) / 2, 1)
    exact, covered = evaluate(network, None, terminals, problem=Problem(terminal_failures=mode)).unreliability, 0
    for seed in range(20):
        settings = Settings(evaluator="mc", samples=500, seed=seed)
        low, high = evaluate(network, None, terminals, settings, problem=Problem(terminal_failures=mode)).interval
        covered += low <= exact <= high
        assert high - low < exact
    assert covered >= 18


def test_monte_carlo_on_small_awkward_networks():
    misses = checked = 0
    for network, terminals, mode, fails in cases(range(400, 520)):
        found = evaluate(
            network, None, terminals, Settings(evaluator="mc", samples=300), problem=Problem(terminal_failures=mode)
        )
        low, high = found.interval or (found.unreliability,) * 2
        misses, checked = misses + (not low * (1 - 1e-12) <= fails <= high * (1 + 1e-12)), checked + 1
    assert checked > 70 and misses <= 2
