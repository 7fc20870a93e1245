"""Every cover that a separator finds, for any fractional design, must hold for every feasible design."""

import random
from dataclasses import replace
from functools import cache
from itertools import combinations, product

import numpy as np
import pytest

from core import Demand, Link, Network, Node, Problem, Risk
from core.criteria.floors import Floors
from core.criteria.separation.capacity import CapacityCuts
from core.criteria.separation.connection import Connections
from core.criteria.separation.demand_cuts import DemandCuts
from core.criteria.separation.rounding import write_best
from core.criteria.separation.zero_half import zero_half_covers
from core.criteria.violations import Violations
from core.model.covers import Covers
from core.model.loss import minus_log
from tests.core.engines.medium_cases import LIMITED, medium_case
from tests.core.engines.test_services import service_case
from tests.full_model import random_full_network
from tests.service_model import Case, with_site_floors
from tests.support import ledger_of


@cache
def floors_case(seed):
    rng = random.Random(seed)
    network = random_full_network(rng, rng.choice((3, 4, 5)), 7)
    hubs = [node.name for node in rng.sample(network.nodes, rng.randint(1, min(2, len(network.nodes) - 1)))]
    problem = Problem("min-cost", hubs=hubs, terminal_failures=rng.choice(("count", "excuse")))
    case = with_site_floors(rng, Case(network, problem))
    return case, case.all_designs()


@cache
def sizes_case(seed):
    """Four sites, with two sizes on most routes, of which the smaller may exist."""
    rng, links = random.Random(seed), []
    for u, v in rng.sample(list(combinations("ABCD", 2)), 5):
        small = Link(u, v, rng.randint(1, 9), rng.choice((0.9, 0.9, 0.9, 1)), rng.choice((10, 10, 15)), choice=u + v)
        ends = (u, v) if rng.random() < 0.8 else rng.sample("ABCD", 2)
        large = Link(*ends, rng.randint(5, 19), 0.9, rng.choice((40, 40, 25, 5)), choice=u + v)
        links += [replace(small, existing=rng.random() < 0.6), large][: 1 + (len(links) < 6)]
    demands = [Demand(*rng.sample("ABCD", 2), rng.choice((2.5, 5, 10, 12))) for _ in range(3)]
    asked = {"demands": demands} if seed % 3 else {"hubs": ["A"]}
    nodes = [Node(name, weight=rng.choice((5, 10, 12))) for name in "ABCD"]
    case = Case(Network(links, nodes), Problem(min_throughput=1, survive=seed % 5 % 3, **asked))
    return case, case.all_designs()


def separators_of(ledger):
    evaluator, model = ledger.evaluator, ledger.model
    found = [Connections.of_terminals(evaluator), *Violations(evaluator).short_paths.values()]
    if model.problem.min_throughput:
        found.append(CapacityCuts(evaluator))
    if model.has_floors:
        cuts = DemandCuts(evaluator)
        cuts.is_evaluation_slow = True
        found += [cuts, cuts.connections()]
    return found


def check_covers(network, problem, designs, seed):
    """Returns the kinds of separator that found any."""
    ledger, rng, kinds = ledger_of(network, problem), np.random.default_rng(seed), []
    model = ledger.model
    feasible = np.array([[link.id in ids or not link.id for link in model.links] for ids in designs], float)
    for separator in separators_of(ledger) if designs else ():
        for _ in range(12):
            amounts = rng.choice(rng.choice([[0, 0, 1], [0, 0.5, 1], rng.random(3)]), len(model.links)).astype(float)
            covers = separator.covers(np.maximum(amounts, model.flags(model.fixed)), rng)
            assert (feasible @ covers.T >= 1 - 1e-9).all()
            kinds += [type(separator).__name__] * len(covers)
    return kinds


@pytest.mark.parametrize(
    ("make", "kind"), [(service_case, "ShortPaths"), (floors_case, "DemandCuts"), (sizes_case, "CapacityCuts")]
)
def test_covers_hold_on_small_networks(make, kind):
    cases = map(make, range(40 if make is sizes_case else 120))
    found = [each for seed, (case, designs) in enumerate(cases) for each in check_covers(*case, designs, seed)]
    assert found.count(kind) > 50 and found.count("Connections") > 50


@pytest.mark.parametrize("name", LIMITED)
def test_covers_hold_on_20_to_60_sites(name):
    check_covers(*medium_case(name), 0)


def test_the_least_outages_bound_each_demand_from_below():
    for seed in range(120):
        case, _ = floors_case(seed)
        ledger, links = ledger_of(*case), case.network.links
        cuts = DemandCuts(ledger.evaluator)
        design = cuts.design(np.ones(len(ledger.model.links)), 0.5)
        for demand, table in enumerate(case.each_demand(links)):
            assert -np.expm1(-cuts.least_loss(design, demand)) <= table[-1] * (1 + 1e-12)


def ring_with_ducts():
    """More parts than two words have bits."""
    links = [Link(site, (site + 1) % 70, 1, 0.9999) for site in range(70)]
    risks = [Risk(f"duct {i}", 0.9998, [str(i), str(71 - i)]) for i in (3, 30)]
    return Network(links, [Node(site, reliability=0.99995) for site in range(70)], risks=risks)


@pytest.mark.parametrize("rule", ["count", "excuse"])
def test_with_reliable_parts_that_bound_is_close(rule):
    ledger = ledger_of(ring_with_ducts(), Problem(hubs=["0"], terminal_failures=rule))
    model, cuts = ledger.model, DemandCuts(ledger.evaluator)
    chances = ledger.evaluator.demands.figures(model.indices(model.everything)).chances
    design = cuts.design(np.ones(len(model.links)), 0.5)
    ratios = [cuts.least_loss(design, demand) for demand in range(69)] / minus_log(chances["up"], chances["down"])
    assert 0.99 < ratios.min() <= ratios.max() <= 1


def test_a_rounded_row_holds_wherever_its_row_does():
    rng, tighter = np.random.default_rng(0), 0
    designs, links = np.array(list(product((0, 1), repeat=6))), np.arange(6, dtype=np.int32)
    for _ in range(600):
        sizes = rng.choice(rng.choice([[1, 3, 4], [0.1, 0.3, 0.7], rng.random(3)]), 6).astype(float)
        needed = rng.choice([sizes[:3].sum(), rng.uniform(0.1, 1) * sizes.sum()])
        amounts, shares = rng.choice([0, 0.2, 0.5, 1], 6), np.zeros(6)
        total = write_best(links, sizes, amounts, needed, shares)
        assert (designs[designs @ sizes >= needed] @ shares >= 1 - 1e-10).all()
        assert total == pytest.approx(shares @ amounts)
        tighter += total < 1 <= sizes @ amounts / needed
    assert tighter > 30


def test_three_covers_in_a_ring_need_two_links():
    covers = Covers()
    for row in 1 - np.eye(3):
        covers.add(row)
    assert zero_half_covers(covers.arrays, np.full(3, 0.5), np.random.default_rng(0)).tolist() == [[0.5] * 3]


def test_combined_covers_hold_wherever_the_known_ones_do():
    rng, found, designs = np.random.default_rng(0), 0, np.array(list(product((0, 1), repeat=8)))
    for _ in range(300):
        covers, amounts = Covers(), rng.choice([0, 1 / 3, 0.5, 0.5, 2 / 3, 1], 8)
        rows = rng.choice([0, 0, 0, 1, 1, 2, 0.9], (60, 8)) / rng.integers(1, 4, (60, 1))
        rows = rows[rows @ amounts >= 1]
        for row in rows:
            covers.add(row)
        combined = zero_half_covers(covers.arrays, amounts, rng)
        assert (designs[(designs @ rows.T >= 1 - 1e-12).all(axis=1)] @ combined.T >= 1 - 1e-12).all()
        found += len(combined)
    assert found > 100


@pytest.mark.parametrize("is_wide", [False, True])
def test_a_floor_out_of_reach_names_the_site_its_figure_and_its_outage(is_wide, monkeypatch):
    links = [Link(*ends, 1, 0.999) for ends in ("HA", "HA", "AB", "AB", "BC", "BC")]
    nodes = [Node("H"), Node("A", reliability=0.99), Node("B", min_reliability=0.995), Node("C", min_reliability=0.991)]
    ledger = ledger_of(Network(links, nodes), Problem(hubs=["H"]))
    if is_wide:
        monkeypatch.setattr(ledger.evaluator.demands, "quick_figures", lambda picked: None)
    breach = Floors(ledger.evaluator).out_of_reach(ledger.model.indices(ledger.model.everything))
    assert breach.what == (
        f"'B' to a hub has a reliability of {'at most 0.99' if is_wide else '0.98999'}, below its floor of 0.995; "
        "its likeliest outage is that of site 'A'; 1 more floor is out of reach"
    )
