"""An order of a connected graph's nodes that keeps the frontier narrow, by beam search.

A *prefix* is the start of an order. Its frontier is those of its nodes that still have a neighbour outside it.
"""

import numpy as np

from core.compiled.hashing import mixed
from core.compiled.jit import Flags, Ints, Longs, inline, inner, raised
from core.evaluators.exact.workspace import WIDEST, WIDEST_TRUNCATED, Beam, Graph, Prefixes, Workspace

NO_ORDER = 2**62
# The states that a frontier of each width is expected to have: Catalan's numbers, exact for planar graphs.
_STATES = np.array([1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862, 16796, 58786, 208012, 742900, 2674440, 9694845])
_STRIDE = WIDEST_TRUNCATED + 2  # A frontier is stored as its length and then its nodes.


@inline
def _far_node(graph: Graph, count: int) -> int:
    """The place in `members` of a node far from the first. An order that starts in the middle has two fronts."""
    nodes, arcs, members, queue, _ = graph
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
    return nodes[queue[count - 1]].index


@inline
def _advance_frontier(graph: Graph, added: int, placed: Longs, before: Ints, after: Ints) -> int:
    """Write the frontier once a node is added. Returns how many nodes could come next, listed in `graph.roots`.

    Each of those gets the number of frontier nodes that it has `touched`, and that it `closes`.
    """
    nodes, arcs, _, options, _ = graph
    size = option_count = 0
    for i in range(before[0] + 1):
        member = before[1 + i] if i < before[0] else added
        outside = last = 0
        for arc in range(nodes[member].first, nodes[member].first + nodes[member].degree):
            neighbour = nodes[arcs[arc].head]
            if not placed[neighbour.index >> 6] & (1 << (neighbour.index & 63)):
                outside += 1
                last = options[option_count] = arcs[arc].head
                option_count += neighbour.touched == 0
                neighbour.touched += 1
        nodes[last].closes += outside == 1
        after[1 + size] = member
        size += outside > 0
    after[0] = size
    return option_count


@inline
def _score(width: int, effort: int, new_links: int) -> int:
    """One number that sorts by the frontier's width, then the effort so far, then the links left hanging."""
    return (width << 54) | (effort << 8) | min(255, max(0, 128 + new_links))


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


@inline
def _extend(
    graph: Graph, option_count: int, width: int, slots: int, parents: Prefixes, parent: int, row: Prefixes, kept: int
) -> int:
    """Offer the next row each way of extending a prefix whose frontier has this width. Returns the row's length."""
    prefix = parents[parent]
    for node in graph.roots[:option_count]:
        option = graph.nodes[node]
        onward = option.degree - option.touched
        new_width = width - option.closes + (onward > 0)
        if new_width < slots:
            score = _score(new_width, prefix.effort, onward - option.touched)
            if kept < len(row) or score < row[kept - 1].score:
                effort = prefix.effort + _STATES[min(max(width, new_width), WIDEST)] * option.touched
                kept = _keep(row, kept, score, effort, prefix.hash ^ mixed(node), parent, node)
        option.touched = option.closes = 0
    return kept


@inner
def find_order(graph: Graph, count: int, slots: int, beam_width: int, beam: Beam, stop: Flags) -> int:
    """Leave an order that fits so many slots in `graph.stack`. Returns the work that it promises, or NO_ORDER."""
    prefixes, words = beam.prefixes, count // 64 + 1
    start, kept = _far_node(graph, count), min(beam_width, count)
    for i in range(kept):  # First nodes from all over the graph, each a child of the empty prefix.
        first = prefixes[i]
        first.node = graph.members[(start + i * count // kept) % count]
        first.effort, first.hash, first.parent = 0, mixed(first.node), 0
    for word in range(words):
        beam.placed[beam_width * words + word] = 0
    beam.frontier[beam_width * _STRIDE] = 0

    for length in range(1, count):
        parents, row = prefixes[(length - 1) * beam_width :], prefixes[length * beam_width : (length + 1) * beam_width]
        this_generation = 0 if length % 2 else beam_width
        parent_count, kept = kept, 0
        for i in range(parent_count):
            mine, theirs = this_generation + i, beam_width - this_generation + parents[i].parent
            placed, index = beam.placed[mine * words :], graph.nodes[parents[i].node].index
            for word in range(words):
                placed[word] = beam.placed[theirs * words + word]
            placed[index >> 6] |= 1 << (index & 63)
            before, after = beam.frontier[theirs * _STRIDE :], beam.frontier[mine * _STRIDE :]
            option_count = _advance_frontier(graph, parents[i].node, placed, before, after)
            kept = _extend(graph, option_count, after[0], slots, parents, i, row, kept)
        if kept == 0 or raised(stop):
            return NO_ORDER

    best = 0
    for place in range(count - 1, -1, -1):
        prefix = prefixes[place * beam_width + best]
        graph.stack[place], best = prefix.node, prefix.parent
    return prefixes[(count - 1) * beam_width].effort


@inline
def _search_work(count: int, beam_width: int) -> int:
    """The work of `find_order`. Each prefix is also compared with the others of its row."""
    return count * beam_width * (12 + beam_width // 12)


@inner
def choose_order(count: int, work_limit: int, workspace: Workspace) -> bool:
    """Write `workspace.order`. False if the graph is too wide, or promises far more work than the limit.

    The beam widens while the work that it promises is much more than that of finding a better order.
    """
    graph = workspace.graph
    arc_count = 0
    for i in range(count):
        arc_count += graph.nodes[graph.members[i]].degree
        workspace.order[i] = graph.members[i]
    if count <= 5:
        return True
    if arc_count > 2 * WIDEST * count:  # Each node would have more links to earlier ones than a frontier holds.
        return False
    best, width, widest = NO_ORDER, 1, len(workspace.beam.prefixes) // len(graph.nodes)
    while width == 1 or (width <= widest and 4 * _search_work(count, width) < min(best, work_limit)):
        effort = find_order(graph, count, WIDEST, width, workspace.beam, workspace.stop)
        workspace.meter[0].work += _search_work(count, width)
        if raised(workspace.stop):
            return False
        if effort < best:
            best = effort
            for i in range(count):
                workspace.order[i] = graph.stack[i]
        width *= 8
    return best != NO_ORDER and best // 8 <= work_limit  # Sparse graphs have far fewer states than expected.
