"""The recurrence over subsets of nodes, for small dense blocks: about 3^n / 4 terms for n nodes.

C(S) is the chance that the links within S connect it, and q(A, B) that all links between A and B fail. Take away the
highest node r of S, and let T be the component of the next highest and X the rest. S is connected exactly when T
is, T has a link to r, T has none to X, and X with r is connected. These concern different links, so

    C(S) = the sum over T of C(T) (1 - q(T, r)) q(T, X) C(X + r).

The usual form, 1 less a sum, would cancel where S is seldom connected. Here every term is positive.
"""

import numpy as np

from core.compiled.jit import Flags, Floats, inline, inner, lowest_bit, raised
from core.evaluators.exact.reduce import loss_of
from core.evaluators.exact.workspace import Graph, States

TOO_MUCH = 2**62
_ROW = 32  # The length of a row of chances, which has one for each node.
_TABLE = _ROW * _ROW
_TERMS_A_UNIT = 20  # Of work.
_LEAST_RELIABILITY = 1e-280  # Below this, terms that underflowed could count.


@inline
def subsets_work(count: int, states: States) -> int:
    """The work for so many nodes, or TOO_MUCH if the memory of `states` cannot hold their tables."""
    if count >= _ROW or 4 * _TABLE + (2 << count) > 2 * len(states):
        return TOO_MUCH
    return 3**count // (4 * _TERMS_A_UNIT) + (1 << count)


@inline
def _write_links(graph: Graph, count: int, ups: Floats, downs: Floats) -> int:
    """Number the nodes, with a terminal last, and write a row for each. Returns the set of terminals."""
    nodes, arcs, members = graph.nodes, graph.arcs, graph.members
    root = terminals = 0
    for i in range(count):
        root = i if nodes[members[i]].terminal else root
    for i in range(count):
        nodes[members[i]].index = (i + count - 1 - root) % count
    for i in range(count * _ROW):
        ups[i], downs[i] = 0.0, 1.0
    for i in range(count):
        node = nodes[members[i]]
        terminals |= int(node.terminal) << node.index
        for arc in range(node.first, node.first + node.degree):
            place = node.index * _ROW + nodes[arcs[arc].head].index
            ups[place], downs[place] = arcs[arc].up, arcs[arc].down
    return terminals


@inline
def _add_node(subset: int, count: int, ups: Floats, downs: Floats, linked: Floats, apart: Floats) -> int:
    """Write for each node the chances that it has a link to the subset, and that it has none. Returns the row.

    A subset's row is that of its lowest node. So the row of the subset without that node is still in place.
    """
    rest = subset & (subset - 1)
    row, before = _ROW * lowest_bit(subset), _ROW * lowest_bit(rest | (1 << count))
    for node in range(count):
        linked[row + node] = linked[before + node] + apart[before + node] * ups[row + node]
        apart[row + node] = apart[before + node] * downs[row + node]
    return row


@inline
def _write_cuts(nodes: int, apart: Floats, cuts: Floats) -> int:
    """Write the product of `apart` over each subset of the nodes, in rising order. Returns their number."""
    cuts[0], size = 1.0, 1
    while nodes:
        chance, doubled = apart[lowest_bit(nodes)], cuts[size:]
        for i in range(size):
            doubled[i] = cuts[i] * chance
        nodes, size = nodes & (nodes - 1), 2 * size
    return size


@inline
def _add_terms(connected: Floats, component: int, others: int, factor: float, cuts: Floats) -> None:
    """Add the terms of one T and one r, for each subset X of the others. `connected` starts at the set of r alone."""
    rest, within, targets = np.uint64(0), np.uint64(others), connected[component:]
    for i in range(len(cuts)):
        targets[rest] += factor * cuts[i] * connected[rest]
        rest = (rest - within) & within


@inner
def subsets_loss(graph: Graph, count: int, states: States, stop: Flags) -> tuple[float, bool]:
    """The loss and True, or 0 and False if it was stopped or the block works too seldom. `states` is scratch."""
    memory, half = states.view(np.float64), 1 << (count - 1)
    ups, downs, linked, apart = memory, memory[_TABLE:], memory[2 * _TABLE :], memory[3 * _TABLE :]
    connected = memory[4 * _TABLE :]
    cut_off, cuts = connected[2 * half :], connected[3 * half :]
    terminals = _write_links(graph, count, ups, downs)
    for subset in range(2 * half):
        connected[subset] = subset & (subset - 1) == 0
    for node in range(count):
        linked[count * _ROW + node], apart[count * _ROW + node] = 0.0, 1.0

    top = 0
    for component in range(1, half):  # All that its terms use comes from lower components.
        if raised(stop):
            return 0.0, False
        top += component == 2 << top
        row, others = _add_node(component, count, ups, downs, linked, apart), ~component & ((1 << top) - 1)
        size = _write_cuts(others, apart[row:], cuts)
        cut_off[component] = cuts[size - 1]
        for node in range(top + 1, count):
            cut_off[component] *= apart[row + node]
            factor = connected[component] * linked[row + node]
            if factor > 0:
                _add_terms(connected[1 << node :], component, others, factor, cuts[:size])

    works, fails = _sum_over_components(connected[: 2 * half], cut_off, terminals)
    return (loss_of(works, fails), True) if works > _LEAST_RELIABILITY else (0.0, False)


@inline
def _sum_over_components(connected: Floats, cut_off: Floats, terminals: int) -> tuple[float, float]:
    """The chances that the last node's component holds all terminals, and that it does not. Both tables are spent.

    The terms are added in pairs, which keeps the rounding of so many small.
    """
    size = len(connected) // 2
    cut_off[0] = 1.0
    for outside in range(size):
        chance = connected[2 * size - 1 - outside] * cut_off[outside]
        connected[outside], cut_off[outside] = (0.0, chance) if outside & terminals else (chance, 0.0)
    while size > 1:
        size //= 2
        for i in range(size):
            connected[i] += connected[size + i]
            cut_off[i] += cut_off[size + i]
    return connected[0], cut_off[0]
