"""An order of a connected graph's nodes that keeps the sweep's frontier narrow, by beam search.

The frontier of a prefix of the order is its nodes that still have a neighbour outside it.
"""

import numpy as np

from core.compiled.jit import Flags, Ints, inner, raised
from core.evaluators.exact.workspace import WIDEST, Arcs, Beam, Nodes, Prefixes

NO_ORDER = 2**62
# The states that a frontier of each width is expected to have: Catalan's numbers, exact for planar graphs.
_STATES = np.array([1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862, 16796, 58786, 208012, 742900, 2674440, 9694845])
_STRIDE = WIDEST + 2  # A frontier is stored as its length and then its nodes.


@inner
def _far_node(nodes: Nodes, arcs: Arcs, members: Ints, count: int, queue: Ints) -> int:
    """Number the nodes, and find one far from the first: a sweep that starts in the middle has two fronts."""
    for i in range(count):
        node = nodes[members[i]]
        node.index, node.touched, node.closes, node.depth = i, 0, 0, 0
    queue[0], reached = members[0], 1
    nodes[members[0]].depth = 1
    for i in range(count):
        node = nodes[queue[i]]
        for arc in range(node.first, node.first + node.degree):
            if nodes[arcs[arc].head].depth == 0:
                nodes[arcs[arc].head].depth = 1
                queue[reached] = arcs[arc].head
                reached += 1
    return queue[count - 1]


@inner
def _keep(row: Prefixes, kept: int, score: int, effort: int, hash: int, parent: int, node: int) -> int:
    """Insert a prefix into a row sorted by score, unless a better one has the same nodes. Returns the new length."""
    place = 0
    while place < kept and row[place].hash != hash:
        place += 1
    if place < kept and row[place].score <= score:
        return kept
    if place == len(row):
        place -= 1
    elif place == kept:
        kept += 1
    while place > 0 and row[place - 1].score > score:
        row[place] = row[place - 1]
        place -= 1
    prefix = row[place]
    prefix.score, prefix.effort, prefix.hash, prefix.parent, prefix.node = score, effort, hash, parent, node
    return kept


@inner
def _hash(node: int) -> int:
    mixed = (node + 1) * 0x2545F4914F6CDD1D
    return (mixed ^ (mixed >> 29)) * 0x5851F42D4C957F2D


@inner
def find_order(
    nodes: Nodes, arcs: Arcs, members: Ints, count: int, width: int, beam: Beam, order: Ints, stop: Flags
) -> int:
    """Write an order from a beam of `width` prefixes. Returns the expected effort of its sweep, or NO_ORDER."""
    prefixes, placed, frontier = beam
    words = count // 64 + 1
    start = nodes[_far_node(nodes, arcs, members, count, order)].index
    kept = min(width, count)
    for i in range(kept):
        prefix = prefixes[i]
        prefix.node = members[(start + i * count // kept) % count]
        prefix.effort, prefix.hash, prefix.parent = 0, _hash(prefix.node), 0
    for word in range(words):
        placed[width * words + word] = 0
    frontier[width * _STRIDE] = 0

    for step in range(count - 1):
        row = prefixes[(step + 1) * width : (step + 2) * width]
        parents, kept = kept, 0
        for i in range(parents):
            prefix = prefixes[step * width + i]
            mine, theirs = (step & 1) * width + i, (~step & 1) * width + prefix.parent
            for word in range(words):
                placed[mine * words + word] = placed[theirs * words + word]
            index = nodes[prefix.node].index
            placed[mine * words + (index >> 6)] |= 1 << (index & 63)

            # Find the frontier and its outside neighbours, and count the frontier nodes that each would close.
            size = options = 0
            inherited = frontier[theirs * _STRIDE]
            for j in range(inherited + 1):
                member = frontier[theirs * _STRIDE + 1 + j] if j < inherited else prefix.node
                outside = last = 0
                for arc in range(nodes[member].first, nodes[member].first + nodes[member].degree):
                    other = nodes[arcs[arc].head]
                    if not placed[mine * words + (other.index >> 6)] >> (other.index & 63) & 1:
                        outside += 1
                        last = order[options] = arcs[arc].head
                        options += other.touched == 0
                        other.touched += 1
                nodes[last].closes += outside == 1
                frontier[mine * _STRIDE + 1 + size] = member
                size += outside > 0
            frontier[mine * _STRIDE] = size

            for j in range(options):
                option = nodes[order[j]]
                onward = option.degree - option.touched
                after = size - option.closes + (onward > 0)
                if after < WIDEST:
                    effort = prefix.effort + _STATES[max(size, after)] * option.touched
                    # Bits 54 up: the frontier's width. Bits 8 up: effort so far. Below: links left hanging.
                    score = after << 54 | prefix.effort << 8 | min(255, max(0, 128 + onward - option.touched))
                    if kept < width or score < row[width - 1].score:
                        kept = _keep(row, kept, score, effort, prefix.hash ^ _hash(order[j]), i, order[j])
                option.touched = option.closes = 0
        if kept == 0 or raised(stop):
            return NO_ORDER

    best = 0
    for step in range(count - 1, -1, -1):
        order[step] = prefixes[step * width + best].node
        best = prefixes[step * width + best].parent
    return prefixes[(count - 1) * width].effort
