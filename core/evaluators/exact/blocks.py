"""Splitting a graph at its cut nodes. The blocks between terminals fail independently, and the others do not matter."""

from core.compiled.jit import inner
from core.compiled.records import Links
from core.evaluators.exact.workspace import Arcs, Blocks, Graph, Nodes


@inner
def _write_links(nodes: Nodes, arcs: Arcs, tail: int, pieces: Links, written: int) -> int:
    """Append the node's links to its ancestors; they all lie in the block that holds its link to its parent."""
    for arc in range(nodes[tail].first, nodes[tail].first + nodes[tail].degree):
        if nodes[arcs[arc].head].depth < nodes[tail].depth:
            piece = pieces[written]
            piece.u, piece.v, piece.up, piece.down = tail, arcs[arc].head, arcs[arc].up, arcs[arc].down
            written += 1
    return written


@inner
def split(graph: Graph, count: int, found: Blocks) -> tuple[int, int]:
    """Write the blocks between terminals, by Tarjan's depth-first search from a terminal.

    A cut node between terminals becomes a terminal. Returns the number of blocks and of terminals reached.
    """
    nodes, arcs, members, _, stack = graph
    pieces, ends, is_terminal = found
    root = 0
    for i in range(count):
        node = nodes[members[i]]
        node.depth, node.cursor, node.below = 0, node.first, node.terminal
        is_terminal[members[i]] = node.terminal
        if node.terminal:
            root = members[i]
    nodes[root].depth = nodes[root].low = 1
    here, waiting, blocks, written = root, 0, 0, 0
    ends[0] = 0
    while True:
        node = nodes[here]
        if node.cursor < node.first + node.degree:
            head = arcs[node.cursor].head
            node.cursor += 1
            if nodes[head].depth == 0:
                nodes[head].depth = nodes[head].low = node.depth + 1
                nodes[head].parent = here
                stack[waiting] = here = head
                waiting += 1
            else:
                node.low = min(node.low, nodes[head].depth)
            continue
        if here == root:
            return blocks, node.below
        parent = nodes[node.parent]
        parent.low = min(parent.low, node.low)
        parent.below += node.below
        if node.low >= parent.depth:
            member = -1
            while member != here:
                waiting -= 1
                member = stack[waiting]
                if node.below > 0:
                    written = _write_links(nodes, arcs, member, pieces, written)
            if node.below > 0:
                is_terminal[node.parent] = True
                blocks += 1
                ends[blocks] = written
        here = node.parent
