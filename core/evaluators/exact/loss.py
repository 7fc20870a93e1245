"""Exact reliability of a set of links: reduce, split into blocks, order each and sweep it."""

import math

from core.compiled.jit import Flags, Ints, inner, kernel
from core.evaluators.exact.blocks import split
from core.evaluators.exact.frontier import sweep
from core.evaluators.exact.order import NO_ORDER, find_order
from core.evaluators.exact.reduce import isolation_loss, load, reduce
from core.evaluators.exact.workspace import WIDEST, WORK, Links, Room

_BEAM_WORK = 12  # The work of one prefix in one step of the beam search.


@inner
def _choose_order(count: int, work_limit: int, room: Room) -> bool:
    """Widen the beam while the sweep it promises would take much longer than finding a better order."""
    nodes, members = room.nodes, room.members
    arc_count = 0
    for i in range(count):
        arc_count += nodes[members[i]].degree
        room.order[i] = members[i]
    if count <= 5:
        return True
    if arc_count > 2 * WIDEST * count:  # Each node would have more links to earlier ones than a frontier holds.
        return False
    best, width, widest = NO_ORDER, 1, len(room.beam.prefixes) // len(nodes)
    while width == 1 or (width <= widest and 4 * _BEAM_WORK * width * count < min(best, work_limit)):
        effort = find_order(nodes, room.arcs, members, count, width, room.beam, room.stack, room.stop)
        room.meter[WORK] += _BEAM_WORK * width * count
        if effort < best:
            best = effort
            for i in range(count):
                room.order[i] = room.stack[i]
        width *= 8
    return best != NO_ORDER and best // 8 <= work_limit  # Sparse graphs have far fewer states than expected.


@kernel
def loss(
    links: Links, picked: Ints, terminal: Flags, terminal_count: int, ceiling: float, work_limit: int, room: Room
) -> tuple[float, bool]:
    """-log R of the picked links, and True. It is infinite if they do not connect the terminals.

    A lower bound and False come back instead when the loss is seen to exceed `ceiling`, when a block
    needs more room than there is or more work than `work_limit`, and when the run is stopped.
    """
    nodes, arcs, members, stack = room.nodes, room.arcs, room.members, room.stack
    room.meter[WORK] += 10 + 3 * len(picked)
    count, touched = load(links, picked, terminal, nodes, arcs, members)
    if touched < terminal_count:
        return math.inf, True
    total, count, terminals = reduce(nodes, arcs, members, count, stack)
    if terminals == 1:
        return total, True
    floor = total + isolation_loss(nodes, arcs, members, count)
    if floor > ceiling:
        return floor, False
    blocks, reached = split(nodes, arcs, members, count, stack, room.pieces, room.piece_ends, room.piece_terminal)
    if reached < terminals:
        return math.inf, True
    whole = blocks == 1 and reached == count
    exact = True
    for block in range(blocks):
        if not whole:
            piece = room.counting[room.piece_ends[block] : room.piece_ends[block + 1]]
            count, _ = load(room.pieces, piece, room.piece_terminal, nodes, arcs, members)
            removed, count, terminals = reduce(nodes, arcs, members, count, stack)
            total += removed
            if terminals == 1:
                continue
        part = 0.0
        exact = exact and work_limit > 0 and _choose_order(count, work_limit, room)
        if exact:
            part, exact = sweep(
                nodes, arcs, room.order[:count], terminals, ceiling - total, work_limit,
                room.states, room.table, room.meter, room.stop,
            )  # fmt: skip
        total += part if exact else max(part, isolation_loss(nodes, arcs, members, count))
    return (total if exact else max(total, floor)), exact
