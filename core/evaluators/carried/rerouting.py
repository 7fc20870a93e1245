"""Routing most states of failure without a linear program, by mending the routing of a similar one.

Demands that have lost their paths take shortest paths through the spare capacity. If some find none, full links part
the network. Those links get the length 1, which gives the lower bound of `program.py`. Paths that cross more of them
than they must are taken up, and the spare capacity is filled again. The two bounds then often meet.
"""

import math
from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.compiled.jit import Floats, Ints, Longs, array_of, inline, inner, kernel, lowest_bit
from core.compiled.records import Links, i4, i8
from core.compiled.union_find import find
from core.evaluators.routing import Tree, grow_tree, make_tree
from core.model.demands import DemandTable
from core.model.model import Model

Words = Annotated[NDArray[Any], array_of(np.int64, 2)]
_DUST = 1e-15  # Of the whole traffic. No path carries less.
_CLOSE = 1e-4  # Bounds that differ by less than this share are left as they are.
_MOST_ROUNDS = 5
_TIED_TREE = 5  # A tree among many lengths of 0 takes as long as so many others.


class Flows(NamedTuple):
    """Path i carries amounts[i] of demands[i], over the set of links in bits[i]."""

    demands: Ints
    bits: Words
    amounts: Floats


class Router(NamedTuple):
    """A routing is left in the first `size[0]` of the `flows` and in `loads`, and its best `lengths` beside it."""

    links: Links
    demands: DemandTable
    flows: Flows
    size: Ints
    loads: Floats
    lengths: Floats
    unrouted: Floats
    distances: Floats
    trial: Floats
    prices: Floats
    usable: Longs
    spare: Ints
    pieces: Ints
    tree: Tree


def make_flows(model: Model, count: int) -> Flows:
    return Flows(np.empty(count, i4), np.zeros((count, len(model.links) // 64 + 1), i8), np.empty(count))


def make_router(model: Model) -> Router:
    links, sites, demands = len(model.links), model.node_count, len(model.demands)
    return Router(
        links=model.table,
        demands=model.demands.table,
        flows=make_flows(model, 4 * demands + 8 * links),
        size=np.zeros(1, i4),
        loads=np.empty(links),
        lengths=np.empty(links),
        unrouted=np.empty(demands),
        distances=np.empty(demands),
        trial=np.empty(links),
        prices=np.empty(links),
        usable=np.empty(links // 64 + 1, i8),
        spare=np.empty(links, i4),
        pieces=np.empty(sites, i4),
        tree=make_tree(sites),
    )


@inline
def _load(router: Router, path: int, sign: float) -> None:
    amount = sign * router.flows.amounts[path]
    router.unrouted[router.flows.demands[path]] -= amount
    for word in range(len(router.usable)):
        bits = router.flows.bits[path, word]
        while bits:
            router.loads[64 * word + lowest_bit(bits)] += amount
            bits &= bits - 1


@inline
def _keep(router: Router, source: Flows, path: int) -> None:
    flows, place = router.flows, router.size[0]
    flows.demands[place], flows.amounts[place] = source.demands[path], source.amounts[path]
    for word in range(len(router.usable)):
        flows.bits[place, word] = source.bits[path, word]
    router.size[0] += 1


@inline
def _send(router: Router, demand: int, root: int, capacities: Floats) -> bool:
    """Send what fits of a demand along the tree. Returns whether any did."""
    flows, place, amount, site = router.flows, router.size[0], router.unrouted[demand], router.demands.others[demand]
    if router.tree.distances[site] == math.inf or place == len(flows.amounts):
        return False
    for word in range(len(router.usable)):
        flows.bits[place, word] = 0
    while site != root:
        link = router.tree.onward[site]
        flows.bits[place, link >> 6] |= 1 << (link & 63)
        amount = min(amount, capacities[link] - router.loads[link])
        site = router.links[link].u + router.links[link].v - site
    if amount <= _DUST:
        return False
    flows.demands[place], flows.amounts[place] = demand, amount
    router.size[0] += 1
    _load(router, place, 1.0)
    return True


@inner
def _fill(router: Router, alive: Ints, capacities: Floats, farthest: float) -> int:
    """Route what there is room for, of the demands that are at most so far apart. Returns the trees that it grew."""
    demands, trees = router.demands, 0
    for group in range(len(demands.roots)):
        has_sent = True
        while has_sent:
            has_sent, has_tree = False, False
            for demand in range(demands.first[group], demands.first[group + 1]):
                if router.unrouted[demand] <= _DUST or router.distances[demand] > farthest:
                    continue
                if not has_tree:
                    count = 0
                    for link in alive:
                        room, router.spare[count] = capacities[link] - router.loads[link], link
                        if room > _DUST:
                            router.prices[link] = min(20.0, capacities[link] / room) + 1000 * router.trial[link]
                            count += 1
                    grow_tree(router.links, router.spare[:count], router.prices, demands.roots[group], router.tree)
                    has_tree, trees = True, trees + 1
                has_sent |= _send(router, demand, demands.roots[group], capacities)
    return trees


@inner
def _least_loss(router: Router, alive: Ints, capacities: Floats, traffic: Floats, best: float) -> float:
    """Try the lengths 1 and 1/2 for the full links between pieces. Keeps them if they give more than `best`."""
    links, pieces, demands, across = router.links, router.pieces, router.demands, 0.0
    for site in range(len(pieces)):
        pieces[site] = site
    for link in alive:
        if capacities[link] - router.loads[link] > _DUST:
            pieces[find(pieces, links[link].u)] = find(pieces, links[link].v)
    for link in alive:
        router.trial[link] = find(pieces, links[link].u) != find(pieces, links[link].v)
        across += router.trial[link] * capacities[link]
    for group in range(len(demands.roots)):
        grow_tree(links, alive, router.trial, demands.roots[group], router.tree)
        for demand in range(demands.first[group], demands.first[group + 1]):
            router.distances[demand] = router.tree.distances[demands.others[demand]]
    for length in (1.0, 0.5):
        low = -length * across
        for demand in range(len(traffic)):
            low += traffic[demand] * min(1.0, length * router.distances[demand])
        if low > best:
            best = low
            for link in alive:
                router.lengths[link] = length * router.trial[link]
    return best


@inline
def _take_up_wasteful(router: Router) -> bool:
    """Take up the paths that cross more than one full link between pieces, or one that they need not."""
    flows, count = router.flows, router.size[0]
    router.size[0] = 0
    for path in range(count):
        length = 0.0
        for word in range(len(router.usable)):
            bits = flows.bits[path, word]
            while bits:
                length += router.trial[64 * word + lowest_bit(bits)]
                bits &= bits - 1
        if length > min(1.0, router.distances[flows.demands[path]]):
            _load(router, path, -1.0)
        else:
            _keep(router, flows, path)
    return router.size[0] < count


@kernel
def reroute(router: Router, start: Flows, alive: Ints, capacities: Floats, traffic: Floats) -> tuple[float, float, int]:
    """Bounds on the traffic that is lost, and the trees grown. The `start` must fit the links that it has."""
    for link in range(len(capacities)):
        router.loads[link] = router.lengths[link] = router.trial[link] = 0.0
    for word in range(len(router.usable)):
        router.usable[word] = 0
    for link in alive:
        router.usable[link >> 6] |= 1 << (link & 63)
    for demand in range(len(traffic)):
        router.unrouted[demand], router.distances[demand] = traffic[demand], 0.0
    router.size[0] = 0
    for path in range(min(len(start.amounts), len(router.flows.amounts))):
        is_usable = traffic[start.demands[path]] > 0
        for word in range(len(router.usable)):
            is_usable &= start.bits[path, word] & ~router.usable[word] == 0
        if is_usable:
            _keep(router, start, path)
            _load(router, router.size[0] - 1, 1.0)
    low, high, trees = 0.0, 1.0, 0
    for rounds in range(1, _MOST_ROUNDS + 1):
        if rounds > 1:
            trees += _fill(router, alive, capacities, 1.0)
        trees += _fill(router, alive, capacities, math.inf)
        high = 0.0
        for amount in router.unrouted:
            high += max(0.0, amount)
        if high <= _DUST * len(traffic):
            break
        low = _least_loss(router, alive, capacities, traffic, low)
        trees += _TIED_TREE * len(router.demands.roots)
        if high - low <= _CLOSE * high or rounds == _MOST_ROUNDS or not _take_up_wasteful(router):
            break
    return min(low, high), high, trees
