"""Deciding quickly whether traffic fits, by shifting it from long paths to short ones (gradient projection).

A link's length grows exponentially with how full it is. So the traffic spreads out, and either comes to fit or leaves
long those links that are too narrow. Close cases stay open, and go to the linear program.
"""

import math
from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.compiled.jit import Floats, Ints, Longs, Matrix, array_of, inline, inner, kernel, lowest_bit
from core.compiled.records import Links, i8
from core.evaluators.routing import Tree, grow_tree, make_tree
from core.model.demands import DemandTable
from core.model.model import Model

Paths = Annotated[NDArray[Any], array_of(np.int64, 3)]
OPEN, FITS, TOO_NARROW = range(3)

_PATHS_A_DEMAND = 5
_MOST_WORDS = 2**19  # Demands times the words of a set of links.
_FIRST_STEEPNESS, _STEEPENING, _MOST_SWEEPS = 10.0, 1.15, 48
_SURE = 1 - 1e-7  # An inequality must be missed by this much to count.


class Routing(NamedTuple):
    """Each demand sends `fractions` of its traffic on its `paths`, which are sets of links.

    `usable` is the set of links that have capacity. `steps` gets lengths that show the links too narrow. The rest is
    scratch.
    """

    links: Links
    demands: DemandTable
    paths: Paths
    fractions: Matrix
    loads: Floats
    lengths: Floats
    steps: Floats
    usable: Longs
    shortest: Longs
    tree: Tree


def make_routing(model: Model) -> Routing | None:
    """None if it would take too much memory."""
    count, sites, words = len(model.links), model.node_count, len(model.links) // 64 + 1
    if len(model.demands) * words > _MOST_WORDS:
        return None
    shape = len(model.demands), _PATHS_A_DEMAND
    return Routing(
        links=model.table,
        demands=model.demands.table,
        paths=np.zeros((*shape, words), i8),
        fractions=np.zeros(shape),
        loads=np.empty(count),
        lengths=np.empty(count),
        steps=np.empty(count),
        usable=np.empty(words, i8),
        shortest=np.empty(words, i8),
        tree=make_tree(sites),
    )


@inline
def _length(load: float, capacity: float, steepness: float, fullest: float) -> float:
    return math.exp(min(50.0, max(-200.0, steepness * (load / capacity / fullest - 1)))) / capacity


@inner
def _add_up(routing: Routing, used: Ints, capacities: Floats, traffic: Floats) -> float:
    """Work the loads out afresh. Returns the share of its capacity that the fullest link carries."""
    loads, fullest = routing.loads, 1e-300
    for link in range(len(loads)):
        loads[link] = 0.0
    for demand in range(len(traffic)):
        for path in range(_PATHS_A_DEMAND):
            amount = traffic[demand] * routing.fractions[demand, path]
            for word in range(len(routing.usable) if amount > 0 else 0):
                bits = routing.paths[demand, path, word]
                while bits:
                    loads[64 * word + lowest_bit(bits)] += amount
                    bits &= bits - 1
    for link in used:
        fullest = max(fullest, loads[link] / capacities[link])
    return fullest


@inline
def _place_for_shortest(routing: Routing, demand: int) -> int:
    """Where the demand has the shortest path, or else room for it. -1 if there is none."""
    free = -1
    for path in range(_PATHS_A_DEMAND):
        is_same = True
        for word in range(len(routing.shortest)):
            is_same &= routing.paths[demand, path, word] == routing.shortest[word]
        if is_same:
            return path
        free = path if routing.fractions[demand, path] == 0 else free
    for word in range(len(routing.shortest) if free >= 0 else 0):
        routing.paths[demand, free, word] = routing.shortest[word]
    return free


@inline
def _newton_step(routing: Routing, demand: int, old: int, new: int, capacities: Floats, scale: float) -> float:
    """The traffic to shift between two paths. `scale` is the rise in a link's fill that multiplies its length by e."""
    gain = curvature = top = 0.0
    most = math.inf
    for is_old in (True, False):
        for word in range(len(routing.usable)):
            one, other = routing.paths[demand, old, word], routing.paths[demand, new, word]
            bits = one & ~other if is_old else other & ~one
            while bits:
                link = 64 * word + lowest_bit(bits)
                bits &= bits - 1
                fill = routing.loads[link] / capacities[link]
                curvature += routing.lengths[link] / capacities[link]
                if is_old:
                    gain, top = gain + routing.lengths[link], max(top, fill)
                else:
                    gain -= routing.lengths[link]
                    most = min(most, capacities[link] * max(scale, (top - fill) / 2))
    return min(most, gain / curvature * scale) if gain > 0 and curvature > 0 else 0.0


@inline
def _load(
    routing: Routing, bits: int, word: int, amount: float, capacities: Floats, steepness: float, fullest: float
) -> None:
    while bits:
        link = 64 * word + lowest_bit(bits)
        bits &= bits - 1
        routing.loads[link] += amount
        routing.lengths[link] = _length(routing.loads[link], capacities[link], steepness, fullest)


@inner
def _sweep(routing: Routing, used: Ints, capacities: Floats, traffic: Floats, steepness: float, fullest: float) -> None:
    """Shift each demand towards its shortest path, and put there whatever it has not routed."""
    demands, links, fractions, paths = routing.demands, routing.links, routing.fractions, routing.paths
    for link in used:
        routing.lengths[link] = _length(routing.loads[link], capacities[link], steepness, fullest)
    for group in range(len(demands.roots)):
        grow_tree(links, used, routing.lengths, demands.roots[group], routing.tree)
        for demand in range(demands.first[group], demands.first[group + 1]):
            if traffic[demand] == 0:
                continue
            site, unrouted = demands.others[demand], 1.0
            for word in range(len(routing.shortest)):
                routing.shortest[word] = 0
            while site != demands.roots[group]:
                link = routing.tree.onward[site]
                routing.shortest[link >> 6] |= 1 << (link & 63)
                site = links[link].u + links[link].v - site
            new = _place_for_shortest(routing, demand)
            new = new if new >= 0 else (group + demand + int(steepness)) % _PATHS_A_DEMAND
            for old in range(_PATHS_A_DEMAND):
                unrouted -= fractions[demand, old]
            for old in range(_PATHS_A_DEMAND):
                if old != new and fractions[demand, old] > 0:
                    step = _newton_step(routing, demand, old, new, capacities, fullest / steepness)
                    moved = min(fractions[demand, old], step / traffic[demand])
                    fractions[demand, old] -= moved
                    fractions[demand, new] += moved
                    for word in range(len(routing.usable) if moved > 0 else 0):
                        one, other, amount = paths[demand, old, word], paths[demand, new, word], moved * traffic[demand]
                        _load(routing, one & ~other, word, -amount, capacities, steepness, fullest)
                        _load(routing, other & ~one, word, amount, capacities, steepness, fullest)
            if unrouted > 1e-13:
                fractions[demand, new] += unrouted
                for word in range(len(routing.usable)):
                    amount = unrouted * traffic[demand]
                    _load(routing, paths[demand, new, word], word, amount, capacities, steepness, fullest)


@inner
def _is_too_narrow(routing: Routing, used: Ints, capacities: Floats, traffic: Floats, levels: int) -> bool:
    """Whether the metric inequality fails for the lengths rounded to so many levels, or for 0 as they are.

    Small whole lengths are usually the optimal ones, and give covers that round well.
    """
    demands, longest, supplied, needed = routing.demands, 1e-300, 0.0, 0.0
    for link in used:
        longest = max(longest, routing.lengths[link])
    for link in used:
        share = routing.lengths[link] / longest
        routing.steps[link] = np.floor(share * levels + 0.5) if levels > 0 else share
        supplied += routing.steps[link] * capacities[link] if routing.steps[link] > 0 else 0.0
    for group in range(len(demands.roots)):
        grow_tree(routing.links, used, routing.steps, demands.roots[group], routing.tree)
        for demand in range(demands.first[group], demands.first[group + 1]):
            needed += traffic[demand] * routing.tree.distances[demands.others[demand]] if traffic[demand] > 0 else 0.0
    return supplied < needed * _SURE


@kernel
def balance(routing: Routing, used: Ints, capacities: Floats, traffic: Floats) -> tuple[int, int]:
    """Go on from the last routing. Every demand with traffic must have a path. Returns the verdict and the sweeps."""
    for word in range(len(routing.usable)):
        routing.usable[word] = 0
    for link in used:
        routing.usable[link >> 6] |= 1 << (link & 63)
    for demand in range(len(traffic)):
        for path in range(_PATHS_A_DEMAND):
            for word in range(len(routing.usable)):
                if routing.paths[demand, path, word] & ~routing.usable[word]:
                    routing.fractions[demand, path] = 0.0
    fullest, steepness, sweeps = max(1.0, _add_up(routing, used, capacities, traffic)), _FIRST_STEEPNESS, 0
    for sweep in range(1, _MOST_SWEEPS + 1):
        _sweep(routing, used, capacities, traffic, steepness, fullest)
        fullest, steepness, sweeps = _add_up(routing, used, capacities, traffic), steepness * _STEEPENING, sweeps + 1
        if fullest <= 1:
            return FITS, sweeps
        for levels in (1, 2, 3, 4, 6, 0):
            if sweep % 8 == 0 and (levels > 0 or sweep >= _MOST_SWEEPS // 2):
                sweeps += 1
                if _is_too_narrow(routing, used, capacities, traffic, levels):
                    return TOO_NARROW, sweeps
    return OPEN, sweeps
