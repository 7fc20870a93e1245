"""The draws of the Monte Carlo estimate: contract some links at random, and solve what is left exactly."""

import math

import numpy as np

from core.compiled.jit import Flags, Floats, Ints, Longs, inner, kernel, raised
from core.evaluators.exact.blocks import split
from core.evaluators.exact.loss import loss
from core.evaluators.exact.reduce import load, reduce
from core.evaluators.exact.workspace import WORK, Links, Room


@kernel
def simplify(links: Links, picked: Ints, terminal: Flags, room: Room) -> tuple[float, int]:
    """Reduce links that connect the terminals. Returns the loss removed, and how many of `room.pieces` are left."""
    nodes, arcs, members, stack = room.nodes, room.arcs, room.members, room.stack
    count, _ = load(links, picked, terminal, nodes, arcs, members)
    removed, count, terminals = reduce(nodes, arcs, members, count, stack)
    if terminals == 1:
        return removed, 0
    blocks, _ = split(nodes, arcs, members, count, stack, room.pieces, room.piece_ends, room.piece_terminal)
    return removed, int(room.piece_ends[blocks])


@inner
def _uniform(counter: int) -> float:
    """Steele, Lea and Flood's SplitMix64. The same counter always gives the same number."""
    word = np.uint64(counter) * np.uint64(0x9E3779B97F4A7C15)
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(np.int64(word >> np.uint64(11))) * 2.0**-53


@inner
def _find(root: Ints, node: int) -> int:
    while root[node] != node:
        root[node] = root[root[node]]
        node = root[node]
    return node


@inner
def _contract(links: Links, stays: Floats, key: int, root: Ints, rest: Links, room: Room) -> int:
    """Merge the ends of each link that does not stay. Returns how many links, in `rest`, join different nodes."""
    drawn, count = room.counting, 0
    for node in range(len(root)):
        root[node] = node
    for i in range(len(links)):
        drawn[count] = i
        count += _uniform(key + i) >= stays[i]
    for i in range(count):
        u, v = _find(root, links[drawn[i]].u), _find(root, links[drawn[i]].v)
        root[max(u, v)] = min(u, v)
    for node in range(len(root)):  # A parent has a lower number, so it already points at the root.
        root[node] = root[root[node]]
    count = 0
    for i in range(len(links)):
        link, left = links[i], rest[count]
        drawn[i] = i
        left.u, left.v, left.up, left.down = root[link.u], root[link.v], link.up, link.down
        count += left.u != left.v
    return count


@kernel
def draw(
    links: Links, stays: Floats, terminal: Flags, keys: Longs, work_limit: int, losses: Floats,
    root: Ints, rest: Links, rest_terminal: Flags, room: Room,
) -> int:  # fmt: skip
    """Write the loss of each key's contracted graph to `losses`, or NaN if it is too wide to sweep.

    Link i stays uncontracted with probability `stays[i]`. Returns how many draws left the terminals apart.
    """
    apart = 0
    for sample in range(len(keys)):
        if raised(room.stop):
            break
        count = _contract(links, stays, keys[sample], root, rest, room)
        room.meter[WORK] += len(links) // 3
        terminals = 0
        for node in range(len(root)):
            rest_terminal[node] = 0
            terminals += terminal[node] > rest_terminal[root[node]]
            rest_terminal[root[node]] |= terminal[node]
        losses[sample] = 0.0
        if terminals > 1:
            apart += 1
            value, exact = loss(rest, room.counting[:count], rest_terminal, terminals, math.inf, work_limit, room)
            losses[sample] = value if exact else math.nan
    return apart
