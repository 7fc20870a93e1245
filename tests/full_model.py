"""Brute force in fractions for sites, risks and choices, sharing no code with the product."""

import random
from dataclasses import replace
from fractions import Fraction
from functools import cache

from core import Network, Risk
from tests.support import (
    Figures,
    apart_by_subset,
    bandwidths,
    connected,
    exactly,
    expected,
    names,
    random_network,
    subset,
    whole,
)
from tests.support import failure as failure_of_links

CHANCES = ([0.9, 0.8], [0.99, 0.9999], [0.5, 0.95, 1], [1 - 1e-9, 0.999], [0, 0.3, 0.9, 0.9, 0.99])


def hazards_of(network):
    return [node for node in network.nodes if node.reliability is not None] + list(network.risks)


def struck_by(parts):
    """The sites and the ids of the links that these sites and risks take down."""
    sites = {site for part in parts for site in (part.sites if isinstance(part, Risk) else [part.name])}
    return sites, {id for part in parts if isinstance(part, Risk) for id in part.links}


def is_split(links, terminals, parts, excuses):
    """Whether links that all work fail their terminals while these sites and risks are down."""
    sites, ids = struck_by(parts)
    up = [site for site in terminals if site not in sites]
    left = [link for link in links if link.id not in ids and sites.isdisjoint((link.source, link.target))]
    return (len(up) < len(terminals) and not excuses) or (len(up) > 1 and not connected(left, up))


def _chance_up(chances):
    return cache(lambda part: (chances or {}).get(part, exactly(part.reliability)))


def _outages(network, links, terminals, up):
    """The chance of each outcome of the sites and risks: the bit mask of the links left, and the terminals left."""
    outcomes, outages = [([], Fraction(1))], {}
    for part in hazards_of(network):
        spared = [(down, chance * up(part)) for down, chance in outcomes]
        outcomes = spared + [([*down, part], chance * (1 - up(part))) for down, chance in outcomes]
    for down, chance in outcomes:
        sites, ids = struck_by(down)
        left = sum(
            1 << i
            for i, link in enumerate(links)
            if link.id not in ids and sites.isdisjoint((link.source, link.target))
        )
        key = left, tuple(site for site in terminals if site not in sites)
        outages[key] = outages.get(key, 0) + chance
    return outages


def failures(network, links, terminals, excuses, chances=None):
    """The failure probability of every subset of the links, by its bit mask. `chances` replaces some parts' own."""
    up = _chance_up(chances)
    outages = _outages(network, links, terminals, up)
    table, apart = [0] * (1 << len(links)), {}
    numerators, denominator = whole(outages.values())
    for (left, alive), numerator in zip(outages, numerators, strict=True):
        if len(alive) < len(terminals) and not excuses:
            table = [value + numerator for value in table]
            continue
        if alive not in apart:
            apart[alive] = apart_by_subset(links, alive)
        table = [value + numerator * apart[alive][mask & left] for mask, value in enumerate(table)]
    return expected(table, denominator, [up(link) for link in links])


def failure(network, links, terminals, excuses, chances=None):
    up, fails = _chance_up(chances), Fraction(0)
    for (left, alive), chance in _outages(network, links, terminals, up).items():
        if len(alive) < len(terminals) and not excuses:
            fails += chance
        elif chance and len(alive) > 1:
            fails += chance * failure_of_links(subset(links, left), alive, up)
    return fails


def cost_of(network, links):
    paid = {end for link in links for end in (link.source, link.target)}
    paid -= {end for link in network.links if link.existing for end in (link.source, link.target)}
    sites = (exactly(node.cost or 0) for node in network.nodes if node.name in paid and not node.existing)
    return sum(sites, Fraction(0)) + sum(exactly(link.cost) for link in links if not link.existing)


def is_design(network, links):
    taken = [link.choice for link in links if link.choice]
    stays = all(link in links or link.choice in taken for link in network.links if link.existing)
    return stays and len(taken) == len(set(taken))


def all_designs(network, problem):
    """The figures of every design that connects the terminals and can work, by its set of link ids."""
    terminals = problem.terminals or names(network)
    links, designs = [link for link in network.links if link.id not in problem.forbid], {}
    widths = bandwidths(links, terminals)
    for mask, fails in enumerate(failures(network, links, terminals, problem.terminal_failures == "excuse")):
        chosen = subset(links, mask)
        ids = frozenset(link.id for link in chosen)
        connects = connected([link for link in chosen if link.reliability], terminals)
        if fails < 1 and connects and ids.issuperset(problem.require) and is_design(network, chosen):
            designs[ids] = Figures(cost_of(network, chosen), fails, widths[mask])
    return designs


def with_hazards(rng: random.Random, network, chances=None):
    """Some failing sites, and risks over links and sites: at most five hazards in all."""
    chances, links, nodes = chances or rng.choice(CHANCES), network.links, network.nodes
    failing = rng.sample(nodes, min(len(nodes), rng.choice((0, 1, 3, 3, 5))))
    risks = [
        Risk(
            f"r{i}",
            rng.choice(chances),
            [link.id for link in rng.sample(links, rng.randint(0, min(3, len(links))))],
            rng.sample(names(network), rng.choice((0, 0, 0, 1, 2))),
        )
        for i in range(rng.randint(0, min(3, 5 - len(failing))))
    ]
    nodes = [replace(node, reliability=rng.choice(chances)) if node in failing else node for node in nodes]
    return Network(links, nodes, risks=risks)


def with_purchases(rng: random.Random, network):
    """Some priced sites, and choices. Those are between parallel links or between any, and may hold an existing one."""
    costs, share = [link.cost for link in network.links], rng.choice((0, 0.6))
    nodes = [
        replace(node, cost=rng.choice(costs), existing=rng.random() < 0.2) if rng.random() < share else node
        for node in network.nodes
    ]
    links = list(network.links)
    for choice in range(rng.choice((0, 1, 2))):
        free = [i for i, link in enumerate(links) if link.choice is None]
        places = rng.sample(free, min(len(free), rng.choice((2, 2, 3))))
        are_parallel, is_built = rng.random() < 0.6, rng.random() < 0.5
        for place in places:
            first = links[places[0]]
            ends = {"source": first.source, "target": first.target} if are_parallel else {}
            links[place] = replace(links[place], choice=f"c{choice}", existing=is_built and place == places[0], **ends)
    return Network(links, nodes)


def random_full_network(rng, most_nodes=5, most_links=7):
    return with_hazards(rng, with_purchases(rng, random_network(rng, most_nodes, most_links)))
