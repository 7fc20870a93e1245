"""Outages a year against enumeration, and the chance of missing an SLA against a simulation."""

import heapq
import math
import random
from dataclasses import replace
from itertools import combinations, product

import pytest

from core import Demand, Link, Network, Node, Problem, Risk, Settings, analyze, downtimes, evaluate, load, solve
from core.analysis.sla import chance_of_missing
from core.analysis.transitions import outage_rate
from core.compiled.stop import StopFlag
from core.model.model import Model
from tests.full_model import struck_by

YEAR = 8766


def failing(network):
    return [part for part in (*network.links, *network.nodes, *network.risks) if part.unreliability]


def pieces(network, down):
    """The piece of each site that is up."""
    sites, ids = struck_by([part for part in down if not isinstance(part, Link)])
    piece = {node.name: {node.name} for node in network.nodes if node.name not in sites}
    for link in network.links:
        if link not in down and link.id not in ids and link.source in piece and link.target in piece:
            both = piece[link.source] | piece[link.target]
            piece |= dict.fromkeys(both, both)
    return piece


def reaches(source, targets, excuses, may_be_excused=True):
    def is_served(piece):
        if source not in piece or (may_be_excused and targets[0] not in piece):
            return excuses
        return not piece[source].isdisjoint(targets)

    return is_served


def true_figures(network, tests):
    """For each test of being served: the chance that it fails, and the transitions a year that make it so."""
    parts = failing(network)
    served = {}
    for state in product((False, True), repeat=len(parts)):
        piece = pieces(network, [part for part, is_down in zip(parts, state, strict=True) if is_down])
        served[state] = [test(piece) for test in tests]
    downs, rates = [0.0] * len(tests), [0.0] * len(tests)
    for state, now in served.items():
        chance = math.prod(p.unreliability if down else p.reliability for p, down in zip(parts, state, strict=True))
        downs = [total + chance * (not is_served) for total, is_served in zip(downs, now, strict=True)]
        for i, part in enumerate(parts):
            repair = YEAR / (part.mttr or 12)
            speed = repair if state[i] else repair * part.unreliability / part.reliability
            after = served[(*state[:i], not state[i], *state[i + 1 :])]
            for k in range(len(tests)):
                rates[k] += chance * speed * (now[k] and not after[k])
    return downs, rates


def random_case(seed):
    draw = random.Random(seed)
    chances = draw.choice([(0.9, 0.7, 0.4), (0.999, 0.9999), (1 - 1e-7, 0.99), (0.05, 0.9)])
    hours = draw.choice([(4, 12, 30, None), (0.001, 5000, 1)])
    names = list("ABCDE")
    ends = [(name, draw.choice(names[:i])) for i, name in enumerate(names) if i]
    ends += draw.sample(list(combinations(names, 2)), 2)
    links = [Link(u, v, 1, draw.choice((*chances, 1)), mttr=draw.choice(hours)) for u, v in ends]
    links[0] = replace(links[0], mttr=8)
    weak = draw.sample(names, draw.choice((0, 2, 3)))
    nodes = [
        Node(name, reliability=draw.choice(chances) if name in weak else None, mttr=draw.choice(hours), weight=i + 1)
        for i, name in enumerate(names)
    ]
    members = draw.sample(range(1, 7), 2), draw.sample(names, draw.choice((0, 1, 2)))
    risks = [Risk("duct", draw.choice(chances), *members, mttr=draw.choice(hours))]
    return Network(links, nodes, risks=risks[: seed % 3]), draw


@pytest.mark.parametrize("failures", ["count", "excuse"])
@pytest.mark.parametrize("seed", range(18))
def test_the_rates_are_those_of_enumeration(seed, failures):
    network, draw = random_case(seed)
    excuses, terminals, hubs = failures == "excuse", draw.sample("ABCDE", draw.choice((2, 3, 5))), ["A", "E"]
    demands = [Demand(*draw.sample("ABCDE", 2), draw.randint(1, 9)) for _ in range(3)]
    of_demands = [reaches(each.source, [each.target], excuses) for each in demands]
    of_sites = [reaches(site, hubs, excuses, may_be_excused=False) for site in "BCD"]

    def is_connected(piece):
        up = [site for site in terminals if site in piece]
        return (excuses or up == terminals) and all(site in piece[up[0]] for site in up)

    tests = [*of_demands, *of_sites, is_connected, lambda piece: all(test(piece) for test in of_sites)]
    downs, rates = true_figures(network, tests)

    def design(**keys):
        return evaluate(network, problem=Problem(terminal_failures=failures, **keys))

    def close(value):
        return pytest.approx(value, rel=1e-7, abs=1e-25)

    assert design(terminals=terminals).outages_a_year == close(rates[6])
    to_hubs = design(hubs=hubs)
    assert to_hubs.outages_a_year == close(rates[7])
    assert [each.outages_a_year for each in to_hubs.demands] == close(rates[3:6])
    mean = design(demands=demands, measure="traffic")
    assert [each.outages_a_year for each in mean.demands] == close(rates[:3])
    weighted = sum(each.traffic * rate for each, rate in zip(demands, rates, strict=False))
    assert mean.outages_a_year == close(weighted / sum(each.traffic for each in demands))
    assert design(hubs=hubs, measure="worst").outages_a_year == close(max(zip(downs[3:6], rates[3:6], strict=True))[1])
    rows = downtimes(network, problem=Problem(terminal_failures=failures), centre="C")
    assert [row.outages_a_year for row in rows] == close(
        true_figures(network, [reaches(row.source, ["C"], excuses) for row in rows])[1]
    )


def test_the_diagram_and_the_derivative_agree_on_a_backbone():
    """Without terminals that fail, both apply."""
    network = load("geant", {"repair_hours": 9, "candidates": 0}).network
    nodes = [replace(node, reliability=0.999, mttr=2) if i % 3 == 1 else node for i, node in enumerate(network.nodes)]
    network = Network(network.links, nodes)
    problem = Problem(terminals=[node.name for node in nodes[::3]], terminal_failures="excuse")
    counted = outage_rate(Model(network, problem), 10**6, StopFlag())
    assert evaluate(network, problem=problem).outages_a_year == pytest.approx(counted, rel=1e-8)
    assert outage_rate(Model(network, problem), 100, StopFlag()) is None


TRIANGLE = [Link(*ends, 1, 0.99, mttr=10) for ends in ("AB", "BC", "CA")]


def test_every_answer_has_its_rate():
    network = Network([*(replace(link, existing=True) for link in TRIANGLE[:2]), TRIANGLE[2]])
    result = solve(network, Problem(max_cost=1))
    assert result.design.outages_a_year == pytest.approx(3 * 8.766 * 2 * 0.99 * 0.01)
    assert result.before.outages_a_year == analyze(network).design.outages_a_year == pytest.approx(2 * 8.766 * 0.99)
    assert solve(network).design.outages_a_year is not None


def test_no_rate_is_made_up():
    assert evaluate(Network(replace(link, mttr=None) for link in TRIANGLE)).outages_a_year is None
    assert evaluate(Network(TRIANGLE), settings=Settings(evaluator="mc")).outages_a_year is None
    assert evaluate(Network(TRIANGLE), [1]).outages_a_year is None
    sampled = downtimes(Network(TRIANGLE), settings=Settings(evaluator="mc"))
    assert [row.outages_a_year for row in sampled] == [None, None]
    narrow = Network(replace(link, bandwidth=1) for link in TRIANGLE)
    assert evaluate(narrow, problem=Problem(measure="carried")).outages_a_year is None


def simulated_years(network, years, seed):
    """The hours down in each year, and the outages in all, as each part fails and is repaired at random."""
    draw, parts, down, served = random.Random(seed), failing(network), set(), {}

    def wait(i):
        part = parts[i]
        return draw.expovariate(1 / part.mttr if i in down else part.unreliability / part.reliability / part.mttr)

    events = sorted((wait(i), i) for i in range(len(parts)))
    hours, now, is_served, outages = [0.0] * (years + 1), 0.0, True, 0
    while now < years * YEAR:
        then, (now, i) = now, events[0]
        while not is_served and then < now and then < years * YEAR:
            year = int(then // YEAR)
            hours[year] += min(now, (year + 1) * YEAR) - then
            then = (year + 1) * YEAR
        down ^= {i}
        heapq.heapreplace(events, (now + wait(i), i))
        if (state := frozenset(down)) not in served:
            served[state] = len(pieces(network, [parts[i] for i in down])["A"]) == len(network.nodes)
        outages += is_served and not served[state]
        is_served = served[state]
    return hours[:years], outages


@pytest.mark.parametrize(
    ("links", "allowed", "doubt"),
    [
        ([Link("A", "B", 1, 0.998, mttr=8)], (0, 4, 18, 50), 0),  # The assumption holds exactly.
        ([Link("A", "B", 1, 0.7, mttr=2000)], (500, 3000), 0),
        ([replace(link, reliability=0.995, mttr=20) for link in TRIANGLE], (0.9, 8.8), 0.01),
        ([Link("A", "B", 1, 0.9995, mttr=4), Link("B", "C", 1, 0.999, mttr=14)], (4.4, 8.8, 26), 0.05),
    ],
)
def test_the_chance_of_missing_an_sla_is_that_of_a_simulation(links, allowed, doubt):
    network, years = Network(links), 12_000
    hours, outages = simulated_years(network, years, seed=1)
    design = evaluate(network)
    assert outages / years == pytest.approx(design.outages_a_year, rel=5 / math.sqrt(outages))
    for limit in allowed:
        missed = sum(each > limit for each in hours) / years
        chance = chance_of_missing(1 - limit / YEAR, design.unreliability, design.outages_a_year)
        assert chance == pytest.approx(missed, abs=doubt + 4 * math.sqrt(missed * (1 - missed) / years))


def test_the_chance_does_not_jump_where_outages_become_many():
    few, many = (chance_of_missing(0.9899, 0.01, rate) for rate in (9890, 9910))
    assert 0.1 < many < few < many + 0.002
