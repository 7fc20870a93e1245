"""Brute force in fractions, sharing no code with the product, and networks to try it on."""

import math
import random
from fractions import Fraction
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

from core import Link, Network, Node, Objective, Settings

PLAIN_OBJECTIVES = [each for each in Objective if each is not Objective.MIN_TOTAL_COST]  # They need no further key.


@lru_cache(maxsize=4096, typed=True)
def exactly(number):
    return Fraction(str(number))


def connected(links, terminals):
    reached, growing = {next(iter(terminals))}, True
    while growing:
        ends = {end for link in links if {link.source, link.target} & reached for end in (link.source, link.target)}
        growing = not ends <= reached
        reached |= ends
    return set(terminals) <= reached


def subset(links, mask):
    return [link for i, link in enumerate(links) if mask >> i & 1]


def apart_by_subset(links, terminals):
    """Whether each subset of the links, by its bit mask, leaves some of the terminals apart."""
    ends = [end for link in links for end in (link.source, link.target)]
    place = {site: i for i, site in enumerate(dict.fromkeys([*terminals, *ends]))}
    labellings = ["".join(map(chr, place.values()))]  # Sites that are joined have the same letter.
    for link in links:
        u, v = place[link.source], place[link.target]
        labellings += [labels.replace(labels[u], labels[v]) for labels in labellings]
    count = len(set(terminals))
    return [len(set(labels[:count])) > 1 for labels in labellings]


def whole(fractions):
    """Their numerators over one denominator, and that. Sums of integers are many times as quick."""
    denominator = math.lcm(*(each.denominator for each in fractions))
    return [int(each * denominator) for each in fractions], denominator


def expected(table, denominator, ups):
    """From a numerator for each subset of links that work, its mean for each subset that is built."""
    for i, up in enumerate(ups):
        works, total, bit = up.numerator, up.denominator, 1 << i
        table = [
            works * value + (total - works) * table[mask ^ bit] if mask & bit else total * value
            for mask, value in enumerate(table)
        ]
        denominator *= total
    return [Fraction(value, denominator) for value in table]


def failures(links, terminals):
    """The failure probability of every subset of the links, by its bit mask."""
    return expected(apart_by_subset(links, terminals), 1, [exactly(link.reliability) for link in links])


def failure(links, terminals, up=lambda link: exactly(link.reliability)):
    """The failure probability of the links: each works or fails in turn, until the outcome is settled."""

    def given(working, undecided):
        """The working links do not connect the terminals, and with all the undecided ones they would."""
        link, *rest = undecided
        if_up = 0 if connected([*working, link], terminals) else given([*working, link], rest)
        if_down = given(working, rest) if connected([*working, *rest], terminals) else 1
        return up(link) * if_up + (1 - up(link)) * if_down

    if connected([], terminals):
        return Fraction(0)
    return given([], links) if connected(links, terminals) else Fraction(1)


def sides_of(links, source, target):
    others = sorted({end for link in links for end in (link.source, link.target)} - {source, target})
    return ({source, *side} for size in range(len(others) + 1) for side in combinations(others, size))


def min_cut(links, source, target):
    return min(
        sum(exactly(link.bandwidth) for link in links if (link.source in side) != (link.target in side))
        for side in sides_of(links, source, target)
    )


def subset_sums(amounts):
    sums = [0]
    for amount in amounts:
        sums += [total + amount for total in sums]
    return sums


def bandwidths(links, terminals):
    """The least cut of every subset of the links, by its bit mask, or 0 unless there are two terminals."""
    if len(terminals) != 2:
        return [Fraction(0)] * (1 << len(links))
    widths, denominator = whole([exactly(link.bandwidth) for link in links])
    cuts = [
        subset_sums(width * ((e.source in side) != (e.target in side)) for e, width in zip(links, widths, strict=True))
        for side in sides_of(links, *terminals)
    ]
    return [Fraction(min(each), denominator) for each in zip(*cuts, strict=True)]


class Figures(NamedTuple):
    cost: Fraction
    failure: Fraction
    bandwidth: Fraction


def all_designs(network, terminals=(), require=(), forbid=()):
    """The figures of every connected design, by its set of link ids."""
    terminals = tuple(terminals) or names(network)
    links = [link for link in network.links if link.id not in forbid]
    fixed = {link.id for link in links if link.existing or link.id in require}
    costs, denominator = whole([exactly(0 if link.existing else link.cost) for link in links])
    figures = zip(subset_sums(costs), failures(links, terminals), bandwidths(links, terminals), strict=True)
    designs = {}
    for mask, (cost, fails, bandwidth) in enumerate(figures):
        if fails != 1 and fixed <= (ids := frozenset(link.id for link in subset(links, mask))):
            designs[ids] = Figures(Fraction(cost, denominator), fails, bandwidth)
    return designs


def names(network):
    return tuple(node.name for node in network.nodes)


COSTS = (
    [1, 2, 3, 4, 5, 9],
    [1],
    [0, 0.1, 0.2, 0.3, 2.5],
    [1e6, 2.5e6, 3e6 + 1, 7],
    [0, 1, 2],
    [1 / 3, 2 / 7, 3.14159e-5, 11],
)
RELIABILITIES = (
    [0.9],
    [0.6, 0.7, 0.9, 0.95],
    [0, 1, 0.5, 0.9, 0.999999],
    [0.99, 0.999, 0.999999],
    [0.1, 0.3, 0.8],
)


def random_network(rng: random.Random, most_nodes=6, most_links=9):
    """A small multigraph, usually connected, with awkward numbers."""
    count = rng.randint(2, most_nodes)
    costs, reliabilities = rng.choice(COSTS), rng.choice(RELIABILITIES)
    bandwidths = rng.choice(([1, 2, 3, 5, 8], [0, 0.1, 0.2, 0.7]))
    pairs = [(node, rng.randrange(node)) for node in range(1, count) if rng.random() < 0.97]
    pairs += [rng.sample(range(count), 2) for _ in range(rng.randint(1, most_links - len(pairs)))]
    if rng.random() < 0.5:
        pairs = list({frozenset(pair): pair for pair in pairs}.values())
    rng.shuffle(pairs)
    existing = rng.choice((0, 0, 0.3))
    links = [
        Link(u, v, rng.choice(costs), rng.choice(reliabilities), rng.choice(bandwidths), rng.random() < existing)
        for u, v in pairs
    ]
    return Network(links, map(Node, range(count)))


def random_terminals(rng, network):
    nodes = names(network)
    return tuple(rng.sample(nodes, rng.choice((2, len(nodes), len(nodes), rng.randint(2, len(nodes))))))


def grid(rows, columns, reliability=0.9):
    """Nodes are numbered from 0, row by row."""
    across = [(i, i + 1) for i in range(rows * columns) if (i + 1) % columns]
    down = [(i, i + columns) for i in range((rows - 1) * columns)]
    return Network(Link(u, v, 1, reliability, 1) for u, v in across + down)


def complete(count, reliability=0.9, seed=0):
    """With random costs from 1 to 100."""
    rng = random.Random(seed)
    return Network(Link(u, v, rng.randint(1, 100), reliability, 1) for u, v in combinations(range(count), 2))


def scattered(count, seed, per_km=2e-4):
    """Sites in a square of 1,000 km, each offered links to its five nearest."""
    rng = random.Random(seed)
    sites = [(rng.uniform(0, 1000), rng.uniform(0, 1000)) for _ in range(count)]
    km = {(u, v): math.dist(sites[u], sites[v]) for u, v in combinations(range(count), 2)}
    near = {pair for site in range(count) for pair in sorted((p for p in km if site in p), key=km.get)[:5]}
    return Network(Link(u, v, round(km[u, v]) + 1, 1 - round(per_km * km[u, v], 6), 10) for u, v in sorted(near))


def ledger_of(network, problem, **settings):
    """For tests of the solver's parts. They are imported here so that other tests need not load numba."""
    from core.model.model import Model
    from core.runtime.control import Control
    from core.runtime.ledger import Ledger

    return Ledger(Model(network, problem), Settings(**settings), Control())
