"""Named cases of 20 to 60 sites. Most links exist, so that the designs of the few candidates can be enumerated.

To add a case, add a row to CASES. A new kind of limit also needs its line in `Enumeration.meets_limits`.
"""

import random
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from core import Demand, Link, Network, Node, Problem, Risk
from tests.narrow_model import Enumeration


def tree(rng, count):
    return [(max(0, site - rng.choice((1, 1, 2))), site) for site in range(1, count)]


def ring(rng, count):
    """Out along the even sites and back along the odd ones, with a few rungs."""
    rungs = [0, count - 2, *rng.sample(range(1, count - 2), count // 6)]
    return [(site, site + 2) for site in range(count - 2)] + [(site, site + 1) for site in rungs]


def three_wide(rng, count):
    """Every cut has at least three links."""
    steps = [(site, site + 1) for site in (0, *range(count - 1), count - 2)]
    return steps + [(site, site + 2) for site in range(count - 2)]


def four_wide(rng, count):
    return three_wide(rng, count) + [(site, site + 1) for site in range(count - 1)]


class Recipe(NamedTuple):
    sites: int
    shape: object
    asked: Problem = Problem()
    unbuilt: int = 0  # Links of the shape that are only candidates, each with another that can stand in for it.
    further: int = 8  # Other candidates.
    chances: tuple = (0.99, 0.995, 0.999)
    sound_sites: int = 0  # The links of the shape among so many first sites never fail, which makes fewer outages.
    failing_sites: int = 0
    risks: int = 0
    upgrades: int = 0  # Existing links with a better alternative.
    rivals: int = 0  # Pairs of candidates of which a design has at most one.
    relays: int = 0  # Further sites with a price, each with two candidates. They are no terminals.
    sizes: int = 0  # Links with a wider alternative.
    sla: float | None = None  # Of every third site.
    seed: int = 0


def network_of(recipe):
    rng, count = random.Random(recipe.seed), recipe.sites

    def link(u, v, existing=False):
        cost, reliability = rng.randint(5, 60), rng.choice(recipe.chances)
        return Link(u, v, cost, reliability, rng.randint(2, 9), existing, delay=rng.randint(1, 4))

    pairs = recipe.shape(rng, count)
    failing = [place for place, pair in enumerate(pairs) if max(pair) >= recipe.sound_sites]
    unbuilt = rng.sample(failing, recipe.unbuilt)
    links = [link(*pair, existing=place not in unbuilt) for place, pair in enumerate(pairs)]
    links = [each if place in failing else replace(each, reliability=1) for place, each in enumerate(links)]
    links += [link(max(0, pairs[place][0] - rng.randint(0, 1)), pairs[place][1]) for place in unbuilt]
    links += [link(site, site + rng.randint(2, 4)) for site in rng.sample(range(count - 4), recipe.further)]
    nodes = [Node(site, weight=rng.randint(1, 5)) for site in range(count)]
    for site in sorted(rng.sample(range(count - 4), recipe.relays), reverse=True):
        nodes.insert(site + 1, Node(f"relay {site}", cost=rng.randint(10, 40)))
        links += [link(site, f"relay {site}"), link(f"relay {site}", site + 4)]
    for place in rng.sample(range(len(nodes)), recipe.failing_sites):
        nodes[place] = replace(nodes[place], reliability=rng.choice(recipe.chances))
    nodes[::3] = [replace(node, min_reliability=recipe.sla) for node in nodes[::3]]
    return with_risks(rng, Network(with_choices(rng, links, recipe), nodes), recipe)


def with_choices(rng, links, recipe):
    links, candidates = list(links), [place for place, link in enumerate(links) if not link.existing]
    for number, place in enumerate(rng.sample(candidates, 2 * recipe.rivals)):
        links[place] = replace(links[place], choice=f"rivals {number // 2}")
    for place in rng.sample([place for place, link in enumerate(links) if link.existing], recipe.upgrades):
        old = links[place] = replace(links[place], choice=f"upgrade {place}")
        links.append(replace(old, existing=False, reliability=1 - old.unreliability / 8, delay=rng.randint(1, 6)))
    narrowest = sorted(range(len(links)), key=lambda place: links[place].bandwidth)
    for place in narrowest[: recipe.sizes]:
        old = links[place] = replace(links[place], choice=f"size {place}")
        links.append(replace(old, existing=False, cost=2 * old.cost, bandwidth=4 * old.bandwidth))
    return links


def with_risks(rng, network, recipe):
    """Each is over a candidate and a link beside it, and the first over one link of each upgrade as well."""
    risks, candidates = [], [link for link in network.links if not link.existing]
    for number, link in enumerate(rng.sample(candidates, recipe.risks)):
        beside = rng.choice([e for e in network.links if e is not link and link.source in (e.source, e.target)])
        ids = [link.id, beside.id]
        if number == 0:
            ids += [rng.choice(options).id for name, options in network.choices.items() if name.startswith("upgrade")]
        sites = [link.target] if number == 2 else []
        risks.append(Risk(f"duct {number}", min(recipe.chances), sorted(set(ids)), sites))
    return Network(network.links, network.nodes, risks=risks)


EXCUSED = Problem(terminal_failures="excuse")
SOME = Problem(terminals=[0, 5, 11, 17, 23])
SOME_OF_20 = Problem(terminals=[0, 5, 11, 17])
DEMANDS = [Demand(0, 19, 2), Demand(3, 12, 1), Demand(12, 19, 1)]
HUBS = Problem(hubs=[3, 16])
POOR, NINES = (0.8, 0.9, 0.95), (0.9999, 0.99999)

CASES = {
    "tree of 60": Recipe(60, tree),  # As many as the incremental search needs.
    "ring with more parts than a word has bits": Recipe(56, ring),
    "new build": Recipe(30, tree, unbuilt=3, further=3),
    "new ring": Recipe(20, ring, unbuilt=4, further=1),
    "poor links": Recipe(24, ring, chances=POOR),
    "many nines": Recipe(24, ring, chances=NINES),
    "some terminals": Recipe(24, tree, SOME, unbuilt=1, further=6),
    "two terminals": Recipe(20, ring, Problem(terminals=[0, 19]), unbuilt=2, further=4),
    "sites that count": Recipe(24, ring, SOME, failing_sites=12),
    "sites that are excused": Recipe(24, tree, EXCUSED, failing_sites=24),
    "risks": Recipe(30, ring, risks=3, further=7),
    "new build with sites and risks": Recipe(20, tree, EXCUSED, unbuilt=2, further=3, failing_sites=6, risks=2),
    "choices": Recipe(30, tree, further=6, upgrades=3, rivals=2),
    "upgrades out of a risk and into one": Recipe(24, tree, further=4, upgrades=4, risks=1),
    "priced sites": Recipe(24, tree, SOME, further=2, relays=3),
    "hubs": Recipe(20, tree, HUBS, failing_sites=8),
    "traffic to hubs": Recipe(20, tree, replace(HUBS, measure="traffic"), further=7, failing_sites=5),
    "traffic of more demands than a word has bits": Recipe(
        20, tree, Problem(terminals=range(4, 16), measure="traffic"), further=6
    ),
    "excused traffic": Recipe(20, ring, replace(EXCUSED, demands=DEMANDS, measure="traffic"), failing_sites=20),
    "worst demand": Recipe(20, ring, Problem(demands=DEMANDS, measure="worst"), failing_sites=4, risks=1),
    "worst site": Recipe(24, tree, replace(HUBS, measure="worst", terminal_failures="excuse"), failing_sites=12),
    "new ring by traffic": Recipe(
        20, ring, replace(EXCUSED, measure="traffic", hubs=[3]), unbuilt=4, further=0, chances=NINES, failing_sites=20
    ),
    "new ring with failing sites": Recipe(20, ring, EXCUSED, unbuilt=4, further=0, chances=NINES, failing_sites=20),
    "new build between some terminals": Recipe(20, ring, SOME_OF_20, unbuilt=4, further=0),
    "all at once": Recipe(
        24,
        tree,
        replace(SOME, measure="traffic", terminal_failures="excuse"),
        further=3,
        failing_sites=6,
        risks=2,
        upgrades=2,
        rivals=1,
        relays=1,
    ),
}

# In these, the limit turns away some designs and not all.
LIMITED = {
    "hops": Recipe(24, tree, Problem(terminals=[0, 11, 23], max_hops=12)),
    "delay to hubs": Recipe(20, tree, replace(HUBS, max_delay=9), further=6, upgrades=2),
    "a demand's own delay": Recipe(20, tree, Problem(demands=[Demand(0, 19, max_delay=22), *DEMANDS[1:]])),
    "a demand's own floor": Recipe(
        20, tree, Problem(demands=[Demand(0, 19, min_reliability=0.95), *DEMANDS[1:]]), failing_sites=5
    ),
    "floors of sites": Recipe(24, tree, HUBS, failing_sites=5, risks=2, sla=0.98),
    "floors that pairs decide": Recipe(30, ring, replace(HUBS, terminal_failures="excuse"), sla=0.9995, further=7),
    "sizes that survive a cut": Recipe(20, ring, replace(HUBS, survive=1, min_throughput=0.2), sizes=5, further=3),
    "throughput to hubs": Recipe(20, ring, replace(HUBS, min_throughput=0.4), unbuilt=2, further=4),
    "throughput of demands": Recipe(20, ring, Problem(demands=DEMANDS, min_throughput=2), unbuilt=2, further=4),
    "survive 1": Recipe(40, ring, Problem(survive=1), unbuilt=3, further=2),
    "survive 1 with sites and risks": Recipe(
        20, three_wide, replace(EXCUSED, survive=1), unbuilt=4, further=0, failing_sites=20, risks=2
    ),
    "survive 1 within a delay": Recipe(20, ring, Problem(terminals=[0, 19], survive=1, max_delay=24), further=7),
    "survive 1 with a bandwidth": Recipe(
        20, three_wide, Problem(terminals=[0, 19], survive=1, min_bandwidth=4), unbuilt=3, further=1
    ),
    "survive 1 with a throughput": Recipe(
        20, three_wide, replace(HUBS, survive=1, min_throughput=0.375), unbuilt=3, further=0
    ),
    "survive 2 over several batches of outages": Recipe(20, three_wide, Problem(survive=2), unbuilt=3, further=1),
    "survive 2 with a risk": Recipe(20, four_wide, Problem(survive=2), unbuilt=3, further=0, sound_sites=12, risks=1),
    "survive 3": Recipe(20, four_wide, Problem(survive=3), unbuilt=3, further=0, sound_sites=15),
}
CASES |= LIMITED


@cache
def medium_case(name):
    """Its network, its problem without an objective, and the figures of its feasible designs."""
    network, problem = network_of(CASES[name]), CASES[name].asked
    return network, problem, Enumeration(network, problem).feasible()
