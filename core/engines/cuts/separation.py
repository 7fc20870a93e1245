"""Finding the cuts that are likely under a fractional design.

A likely cut has few parts, so a random spanning tree of the design often crosses it only once or twice (Karger
2000). In the tree's preorder every subtree is a range of places, and the side of such a cut is one range, two, or
one less another. Tables of running sums give each such cut's size in a few steps.
"""

import math
from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.compiled.hashing import mixed
from core.compiled.jit import Floats, Ints, Matrix, array_of, inline, inner, kernel, record
from core.compiled.records import f8, i4, i8
from core.compiled.union_find import find
from core.engines.cuts.parts import LARGEST_SIZE, FailureGraph, Parts

TREE_NODE = record(first_arc=i4, parent=i4, place=i4)
TREE_ARC = record(head=i4, next=i4)
# The subtree at a place ends before `end`. `key` and `terminals` sum over the earlier places, and the rest
# describe the subtree's own cut.
PLACE = record(end=i4, key=i8, terminals=i4, count=f8, strength=f8)
# The side holds the places that lie in exactly one of two subtrees. `key` tells sides apart.
FIND = record(key=i8, chance=f8, first=i4, second=i4)
TreeNodes = Annotated[NDArray[Any], array_of(TREE_NODE)]
TreeArcs = Annotated[NDArray[Any], array_of(TREE_ARC)]
Places = Annotated[NDArray[Any], array_of(PLACE)]
Finds = Annotated[NDArray[Any], array_of(FIND)]

_MOST_FINDS = 20_000
_STRONGEST = 100.0


class Separator(NamedTuple):
    """counts[i, j] sums the design's parts between places before i and places before j; `strengths` their -log q."""

    nodes: TreeNodes
    arcs: TreeArcs
    stack: Ints
    places: Places
    counts: Matrix
    strengths: Matrix
    finds: Finds


def make_separator(node_count: int) -> Separator:
    return Separator(
        nodes=np.empty(node_count, TREE_NODE),
        arcs=np.empty(2 * node_count, TREE_ARC),
        stack=np.empty(node_count, i4),
        places=np.zeros(node_count + 1, PLACE),
        counts=np.empty((node_count + 1, node_count + 1)),
        strengths=np.empty((node_count + 1, node_count + 1)),
        finds=np.empty(_MOST_FINDS, FIND),
    )


def side_of(separator: Separator, first: int, second: int) -> NDArray[np.bool_]:
    """The nodes on the side of a find, while its tree is still in the separator."""
    place, ends = separator.nodes["place"], separator.places["end"]
    return ((first <= place) & (place < ends[first])) ^ ((second <= place) & (place < ends[second]))


@inner
def _add_to_tree(nodes: TreeNodes, arcs: TreeArcs, roots: Ints, count: int, u: int, v: int) -> int:
    """Join two nodes unless they are joined already. Returns the number of arcs."""
    if find(roots, u) == find(roots, v):
        return count
    roots[find(roots, u)] = find(roots, v)
    for arc, tail, head in ((count, u, v), (count + 1, v, u)):
        arcs[arc].head, arcs[arc].next = head, nodes[tail].first_arc
        nodes[tail].first_arc = arc
    return count + 2


@inline
def _grow_tree(graph: FailureGraph, order: Ints, separator: Separator) -> None:
    """Kruskal's tree of the parts in this order, with any islands hung from the root, and its preorder."""
    nodes, arcs, stack, places = separator.nodes, separator.arcs, separator.stack, separator.places
    count = 0
    for node in range(len(nodes)):
        stack[node], nodes[node].first_arc = node, -1
    for part in order:
        count = _add_to_tree(nodes, arcs, stack, count, graph.parts[part].u, graph.parts[part].v)
    for node in range(len(nodes)):
        count = _add_to_tree(nodes, arcs, stack, count, graph.root, node)
    stack[0], waiting = graph.root, 1
    nodes[graph.root].parent = graph.root
    for place in range(len(nodes)):
        waiting -= 1
        node = stack[waiting]
        nodes[node].place, places[place].end = place, place + 1
        places[place + 1].key = places[place].key ^ mixed(node)
        places[place + 1].terminals = places[place].terminals + graph.is_terminal[node]
        arc = nodes[node].first_arc
        while arc >= 0:
            if arcs[arc].head != nodes[node].parent:
                stack[waiting], nodes[arcs[arc].head].parent = arcs[arc].head, node
                waiting += 1
            arc = arcs[arc].next
    for node in range(len(nodes)):
        stack[nodes[node].place] = nodes[nodes[node].parent].place
    for place in range(len(nodes) - 1, 0, -1):
        places[stack[place]].end = max(places[stack[place]].end, places[place].end)
    places[len(nodes)].end = len(nodes)  # An empty subtree, for sides that need no second.


@inner
def _fill_table(parts: Parts, amounts: Floats, by_strength: bool, nodes: TreeNodes, table: Matrix) -> None:
    for i in range(len(table)):
        for j in range(len(table)):
            table[i, j] = 0.0
    for i in range(len(parts)):
        amount = amounts[i] * min(_STRONGEST, -math.log(parts[i].down)) if by_strength else amounts[i]
        u, v = nodes[parts[i].u].place + 1, nodes[parts[i].v].place + 1
        table[u, v] += amount
        table[v, u] += amount
    for i in range(1, len(table)):
        in_row = 0.0
        for j in range(1, len(table)):
            in_row += table[i, j]
            table[i, j] = table[i - 1, j] + in_row


@inline
def _between(table: Matrix, start: int, end: int, other_start: int, other_end: int) -> float:
    return table[end, other_end] - table[start, other_end] - table[end, other_start] + table[start, other_start]


@inline
def _shared(table: Matrix, places: Places, first: int, second: int) -> float:
    """What the cuts of two subtrees have in common."""
    first_end, second_end = places[first].end, places[second].end
    across = _between(table, first, first_end, second, second_end)
    if second >= first_end:
        return across
    return _between(table, 0, len(table) - 1, second, second_end) - across


@inner
def _chance(count: float, strength: float, factors: Floats) -> float:
    """A guess at the least mean chance of a cut: that of the whole numbers of like parts on each side of `count`."""
    size = int(count + 1e-6)
    share, down = max(0.0, count - size), math.exp(-strength / max(count, 1e-9))
    below, above = factors[min(size, LARGEST_SIZE)], factors[min(size + 1, LARGEST_SIZE)]
    return down**size * ((1 - share) * below + share * above * down)


@kernel
def find_cuts(
    graph: FailureGraph,
    amounts: Floats,
    order: Ints,
    factors: Floats,
    least_chance: float,
    largest_count: float,
    separator: Separator,
) -> int:
    """Write the finds, and return their number. A design has amounts[i] of part i; `order` chooses the tree."""
    places, counts, strengths = separator.places, separator.counts, separator.strengths
    size = len(separator.nodes)
    _grow_tree(graph, order, separator)
    _fill_table(graph.parts, amounts, False, separator.nodes, counts)
    _fill_table(graph.parts, amounts, True, separator.nodes, strengths)
    for i in range(1, size + 1):
        end = places[i].end
        places[i].count = _between(counts, i, end, 0, size) - _between(counts, i, end, i, end)
        places[i].strength = _between(strengths, i, end, 0, size) - _between(strengths, i, end, i, end)
    found = 0
    for first in range(1, size):
        for second in range(first + 1, size + 1):
            one, other = places[first], places[second]
            shared = _shared(counts, places, first, second)
            count = one.count + other.count - 2 * shared
            if count >= largest_count or (shared < 1e-6 and second < size):  # Sharing nothing, it is no minimal cut.
                continue
            inside = places[other.end].terminals - other.terminals
            terminals = places[one.end].terminals - one.terminals + (inside if second >= one.end else -inside)
            strength = one.strength + other.strength - 2 * _shared(strengths, places, first, second)
            chance = _chance(max(count, 0.0), max(strength, 0.0), factors)
            if terminals > 0 and chance > least_chance and found < len(separator.finds):
                new = separator.finds[found]
                new.key = one.key ^ places[one.end].key ^ other.key ^ places[other.end].key
                new.chance, new.first, new.second = chance, first, second
                found += 1
    return found
