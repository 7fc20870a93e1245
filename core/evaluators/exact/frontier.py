"""The frontier sweep: decide each link in turn, keeping the probability of every way the frontier can be joined.

Each frontier node has a slot. A state's *labels* hold four bits a slot: the lowest slot of the node's
component. A free slot holds its own number, so a node enters at no cost. For K-terminal reliability
a state also has *marks*, one bit a slot, set at the lowest slot of each component that holds a terminal.
Its key is then labels << 12 | marks, which can overlap because the label of slot 0 is always 0.
"""

import math

from core.compiled.jit import Flags, Ints, Longs, inner, lowest_bit, prefetch, raised
from core.evaluators.exact.reduce import loss_of
from core.evaluators.exact.workspace import WIDEST, WORK, Arcs, Nodes, States

_ONES = 0x111111111111111
_APART = 0xEDCBA9876543210
_MARKED_WIDEST = 13
_MARKED_LABELS = (1 << 4 * _MARKED_WIDEST) - 16
_CLOSED = -1
_BATCH = 64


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
def _home(key: int, bits: int) -> int:
    """Where a key's probing starts, in a table of 2**bits places."""
    return (key ^ key >> 31) * 0x5851F42D4C957F2D >> 64 - bits & (1 << bits) - 1


@inner
def _clear(table: Ints, places: int) -> int:
    """Empty the first 2**bits places of the table, at least `places` if it has them. Returns `bits`."""
    bits = 4
    while 1 << bits < min(places, len(table)):
        bits += 1
    for i in range(1 << bits):
        table[i] = -1
    return bits


@inner
def _merge(states: States, count: int, end: int, table: Ints, bits: int) -> int:
    """Fold states[count:end] into the distinct states before them, which `table` indexes. Returns their new number."""
    for i in range(count, end):
        key, mass = states[i].key, states[i].mass
        place = _home(key, bits)
        while table[place] >= 0 and states[table[place]].key != key:
            place = place + 1 & (1 << bits) - 1
        if table[place] >= 0:
            states[table[place]].mass += mass
        else:
            table[place] = count
            states[count].key, states[count].mass = key, mass
            count += 1
    return count


@inner
def _decide(
    before: States,
    after: States,
    table: Ints,
    bits: int,
    in_place: bool,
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
    `decisive` says that no terminal is still to come. The number is -1 if there is no room. With `in_place`,
    `after` and its table already hold the states before, and only those that the link changes are touched.
    """
    count, works, fails = len(before) if in_place else 0, 0.0, 0.0
    # States are made a batch at a time, so that their places in the table are fetched before they are needed.
    for batch in range(0, len(before), _BATCH):
        if count + 2 * _BATCH > len(after) or raised(stop):
            return -1, works, fails
        end = count
        for i in range(batch, min(batch + _BATCH, len(before))):
            key = before[i].key
            old_labels = (key >> 12 & _MARKED_LABELS) | (_APART & ~_MARKED_LABELS) if marked else key
            old_marks = (key & 0xFFFF) | entering if marked else 0
            low, high = old_labels >> 4 * a & 15, old_labels >> 4 * b & 15
            low, high = min(low, high), max(low, high)
            old_mass = before[i].mass
            if in_place:
                if low == high:
                    continue
                before[i].mass *= down
            for joined in range(in_place or low == high, 2):
                labels, marks, mass = old_labels, old_marks, old_mass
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
                after[end].key, after[end].mass = key, mass
                end += 1
                prefetch(table, _home(key, bits))
        count = _merge(after, count, end, table, bits)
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
    base, count, bits, entering = 0, 1, 0, 0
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
        entering |= (marked and node.terminal) << node.slot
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
                before = states[base : base + count]
                in_place = leaving == 0 and entering == 0 and 3 * count <= 1 << bits
                if not in_place:
                    base, bits = half - base, _clear(table, 4 * count)
                count, worked, failed = _decide(
                    before, states[base : base + half], table, bits, in_place,
                    other.slot, node.slot, arcs[arc].up, arcs[arc].down, leaving, entering, marked, decisive, stop,
                )  # fmt: skip
                entering, free = 0, free | leaving
                works += worked
                fails += failed if lifted == 0 else 0.0
                if count < 0 or fails > too_many_fail or meter[WORK] > work_limit:
                    return -math.log1p(-min(fails, 0.999)), False
        if fails > 0.999 and works == 0:
            lifted += _rescale(states[base : base + count])
    return lifted + loss_of(works, fails), True
