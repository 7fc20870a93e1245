"""Brute force in fractions, sharing no code with the product, and networks to try it on."""

import math
import random
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from core import Link, Network, Node, Settings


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


def failures(links, terminals):
    """The failure probability of every subset of the links, by its bit mask."""
    table = [Fraction(not connected(subset(links, mask), terminals)) for mask in range(1 << len(links))]
    for i, link in enumerate(links):
        up = exactly(link.reliability)
        for mask in range(len(table)):
            if mask >> i & 1:
                table[mask] = up * table[mask] + (1 - up) * table[mask ^ 1 << i]
    return table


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


def min_cut(links, source, target):
    others = sorted({end for link in links for end in (link.source, link.target)} - {source, target})
    sides = ({source, *side} for size in range(len(others) + 1) for side in combinations(others, size))
    return min(
        sum(exactly(link.bandwidth) for link in links if (link.source in side) != (link.target in side))
        for side in sides
    )


class Figures(NamedTuple):
    cost: Fraction
    failure: Fraction
    bandwidth: Fraction


def all_designs(network, terminals=(), require=(), forbid=()):
    """The figures of every connected design, by its set of link ids."""
    terminals = tuple(terminals) or names(network)
    links = [link for link in network.links if link.id not in forbid]
    fixed = {link.id for link in links if link.existing or link.id in require}
    designs = {}
    for mask, fails in enumerate(failures(links, terminals)):
        chosen = subset(links, mask)
        ids = frozenset(link.id for link in chosen)
        if fails < 1 and fixed <= ids:
            cost = sum((exactly(link.cost) for link in chosen if not link.existing), Fraction(0))
            designs[ids] = Figures(cost, fails, min_cut(chosen, *terminals) if len(terminals) == 2 else Fraction(0))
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
