"""The steps in which the frontier algorithm takes an ordered graph.

A node holds a *slot* of the frontier from its first link until its last.
"""

from core.compiled.jit import Ints, inline, inner, lowest_bit
from core.evaluators.exact.workspace import WIDEST, WIDEST_MARKED, Graph, Steps

JOIN = 0  # Decide a link between two slots.
HAND_OVER = 1  # Decide a node's last link, which leads to a new node. That node takes its slot.
LEAVE = 2  # Free the slot of a node whose links are all decided.
MARK = 3  # The node in this slot is a terminal. Needed only if keys are marked.
LAST_MARK = 4  # The same, and no terminal is still to come.


@inline
def _append(steps: Steps, count: int, kind: int, slot: int) -> int:
    steps[count].kind, steps[count].slot = kind, slot
    return count + 1


@inline
def _append_link(steps: Steps, count: int, kind: int, graph: Graph, node: int, arc: int) -> int:
    link, step = graph.arcs[arc], steps[count]
    graph.nodes[node].undecided -= 1
    graph.nodes[link.head].undecided -= 1
    step.node, step.arc, step.other_slot = node, arc, graph.nodes[link.head].slot
    step.up, step.down = link.up, link.down
    return _append(steps, count, kind, graph.nodes[node].slot)


@inline
def key_slots(marked: bool) -> int:
    """The slots of a key that is one machine word."""
    return WIDEST_MARKED if marked else WIDEST


@inner
def plan_steps(graph: Graph, order: Ints, terminals: int, marked: bool, slots: int, steps: Steps) -> int:
    """Write the steps, and return their number, or -1 if the frontier needs more than so many slots."""
    nodes, arcs = graph.nodes, graph.arcs
    for member in order:
        nodes[member].slot, nodes[member].undecided = -1, nodes[member].degree
    free = (1 << slots) - 1
    count = 0
    for member in order:
        node = nodes[member]
        for arc in range(node.first, node.first + node.degree):
            other = nodes[arcs[arc].head]
            if node.slot < 0 and other.slot >= 0 and other.undecided == 1:
                node.slot = other.slot
                count = _append_link(steps, count, HAND_OVER, graph, member, arc)
        if node.slot < 0:
            if free == 0:
                return -1
            node.slot = lowest_bit(free)
            free ^= 1 << node.slot
        if marked and node.terminal:
            terminals -= 1
            steps[count].node = member
            count = _append(steps, count, MARK if terminals > 0 else LAST_MARK, node.slot)
        for frees_a_slot in (True, False):  # Links that make the table smaller go first.
            for arc in range(node.first, node.first + node.degree):
                other = nodes[arcs[arc].head]
                if other.slot >= 0 and other.undecided > 0 and (other.undecided == 1) == frees_a_slot:
                    count = _append_link(steps, count, JOIN, graph, member, arc)
                    if frees_a_slot:
                        count = _append(steps, count, LEAVE, other.slot)
                        free |= 1 << other.slot
        if node.undecided == 0 and member != order[-1]:
            count = _append(steps, count, LEAVE, node.slot)
            free |= 1 << node.slot
    return count
