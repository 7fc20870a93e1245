"""The frontier sweep: decide each link in turn, keeping the probability of every way the frontier can be joined.

Each frontier node has a slot. A state's *labels* hold four bits a slot: the lowest slot of the node's
component. A free slot holds its own number, so a node enters at no cost. For K-terminal reliability
a state also has *marks*, one bit a slot, set at the lowest slot of each component that holds a terminal.
Its key is then labels << 12 | marks, which can overlap because the label of slot 0 is always 0.
"""

import math

from core.kernels.graph import loss_of
from core.kernels.jit import Flags, Ints, Longs, inner, lowest_bit, raised
from core.kernels.layout import WIDEST, WORK, Arcs, Nodes, States

_ONES = 0x111111111111111
_APART = 0xEDCBA9876543210
_MARKED_WIDEST = 13
_MARKED_LABELS = (1 << 4 * _MARKED_WIDEST) - 16
_CLOSED = -1


@inner
def _slots_of(labels: int, label: int) -> int:
    """A 1 in the lowest of the four bits of each slot that has this label."""
    other = labels ^ (label * _ONES)
    other |= other >> 2
    return ~(other | other >> 1) & _ONES


@inner
def _leave(labels: int, marks: int, slot: int, marked: bool) -> tuple[int, int]:
    """Free a slot. The labels become _CLOSED if that cuts a terminal off for good."""
    label = labels >> 4 * slot & 15
    if label != slot:
        return labels ^ (label ^ slot) << 4 * slot, marks
    others = _slots_of(labels, slot) ^ 1 << 4 * slot
    if others == 0:
        return (labels if marked and not marks >> slot & 1 else _CLOSED), marks
    heir = lowest_bit(others) >> 2
    mark = marks >> slot & 1
    return labels ^ others * (slot ^ heir), marks ^ (mark << slot | mark << heir)


@inner
def _decide(
    before: States,
    after: States,
    table: Ints,
    a: int,
    b: int,
    up: float,
    down: float,
    leaving: int,
    entering: int,
    marked: bool,
    decisive: bool,
    stop: Flags,
) -> tuple[int, float, float]:
    """Decide the link between slots a and b. Returns the number of states, and the mass that succeeded and failed.

    `leaving` has a bit for each slot that is then freed, and `entering` for each new terminal's.
    `decisive` says that no terminal is still to come. The number is -1 if there is no room.
    """
    bits = 3
    while 1 << bits < 4 * len(before) and 1 << bits < len(table):
        bits += 1
    mask = (1 << bits) - 1
    for i in range(mask + 1):
        table[i] = -1
    count, works, fails = 0, 0.0, 0.0
    for i in range(len(before)):
        if count + 2 > len(after) or (i & 0xFFFF == 0 and raised(stop)):
            return -1, works, fails
        key = before[i].key
        old_labels = (key >> 12 & _MARKED_LABELS) | (_APART & ~_MARKED_LABELS) if marked else key
        old_marks = (key & 0xFFFF) | entering if marked else 0
        low, high = old_labels >> 4 * a & 15, old_labels >> 4 * b & 15
        low, high = min(low, high), max(low, high)
        for joined in range(low == high, 2):
            labels, marks, mass = old_labels, old_marks, before[i].mass
            if not joined:
                mass *= down
            elif low != high:
                mass *= up
                labels ^= _slots_of(labels, high) * (low ^ high)
                marks = marks & ~(1 << high) | (marks >> high & 1) << low
            if decisive and joined and marks & (marks - 1) == 0:
                works += mass
                continue
            slots = leaving
            while slots != 0 and labels != _CLOSED:
                labels, marks = _leave(labels, marks, lowest_bit(slots), marked)
                slots &= slots - 1
            if labels == _CLOSED:
                fails += mass
                continue
            key = labels << 12 | marks if marked else labels
            place = (key ^ key >> 31) * 0x5851F42D4C957F2D >> 64 - bits & mask
            while table[place] >= 0 and after[table[place]].key != key:
                place = place + 1 & mask
            if table[place] >= 0:
                after[table[place]].mass += mass
            else:
                table[place] = count
                after[count].key, after[count].mass = key, mass
                count += 1
    return count, works, fails


@inner
def _rescale(states: States) -> float:
    """Lift masses that are close to underflow. Returns the logarithm of the factor."""
    total = 0.0
    for i in range(len(states)):
        total += states[i].mass
    if not 0 < total < 1e-100:
        return 0.0
    for i in range(len(states)):
        states[i].mass /= total
    return -math.log(total)


@inner
def sweep(
    nodes: Nodes,
    arcs: Arcs,
    order: Ints,
    terminals: int,
    ceiling: float,
    work_limit: int,
    states: States,
    table: Ints,
    meter: Longs,
    stop: Flags,
) -> tuple[float, bool]:
    """The loss of a connected graph, and True; or a lower bound and False, above `ceiling` or out of room or work."""
    marked = terminals < len(order)
    for i in range(len(order)):
        nodes[order[i]].slot, nodes[order[i]].left = -1, nodes[order[i]].degree
    free = (1 << (_MARKED_WIDEST if marked else WIDEST)) - 1
    half = len(states) // 2
    states[0].key, states[0].mass = _APART << 12 if marked else _APART, 1.0
    base, count, entering = 0, 1, 0
    works = fails = lifted = 0.0
    too_many_fail = -math.expm1(-ceiling) if ceiling < 5 else math.inf
    work_limit += meter[WORK]
    for i in range(len(order)):
        node = nodes[order[i]]
        if free == 0:
            return -math.log1p(-min(fails, 0.999)), False
        node.slot = lowest_bit(free)
        free &= free - 1
        terminals -= node.terminal
        entering |= node.terminal << node.slot
        for closing in (True, False):  # Links that free a slot go first.
            for arc in range(node.first, node.first + node.degree):
                other = nodes[arcs[arc].head]
                if other.slot < 0 or other.left == 0 or (other.left == 1) != closing:
                    continue
                other.left -= 1
                node.left -= 1
                leaving = (other.left == 0) << other.slot | (node.left == 0) << node.slot
                decisive = terminals == 0 and (marked or node.left == 0)
                meter[WORK] += count + 4
                count, worked, failed = _decide(
                    states[base : base + count], states[half - base : 2 * half - base], table,
                    other.slot, node.slot, arcs[arc].up, arcs[arc].down, leaving, entering, marked, decisive, stop,
                )  # fmt: skip
                base, entering, free = half - base, 0, free | leaving
                works += worked
                fails += failed if lifted == 0 else 0.0
                if count < 0 or fails > too_many_fail or meter[WORK] > work_limit:
                    return -math.log1p(-min(fails, 0.999)), False
        if fails > 0.999 and works == 0:
            lifted += _rescale(states[base : base + count])
    return lifted + loss_of(works, fails), True
