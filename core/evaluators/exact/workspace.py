"""The arrays that the reliability kernels read, and the room they work in.

Reliability travels as a *loss*, -log R. Losses of independent parts add, and a loss keeps its full
relative precision both at twenty nines, where it equals 1 - R, and where R itself would underflow.
"""

from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.compiled.jit import Flags, Ints, Longs, array_of, record

i4, i8, f8 = np.int32, np.int64, np.float64

WIDEST = 15  # Frontier slots that fit in a machine word; 13 beside the marks of K-terminal reliability.
WIDEST_BEAM = 512
EVALUATIONS, WORK = 0, 1  # Places in `Room.meter`. A unit of work is about one state in one step of a sweep.

LINK = record(u=i4, v=i4, up=f8, down=f8, cost=f8, bandwidth=f8)
# One direction of a link. A node's arcs are arcs[first : first + degree].
ARC = record(head=i4, twin=i4, up=f8, down=f8)
NODE = record(
    first=i4, degree=i4, root=i4, terminal=np.bool_, loaded=np.bool_,  # graph
    depth=i4, low=i4, parent=i4, cursor=i4, below=i4,  # blocks
    index=i4, touched=i4, closes=i4,  # order
    slot=i4, left=i4, isolated=f8,  # sweep and bound
)  # fmt: skip
STATE = record(key=i8, mass=f8)
# A partial order of the nodes in the beam search.
PREFIX = record(score=i8, effort=i8, hash=i8, parent=i4, node=i4)

Links = Annotated[NDArray[Any], array_of(LINK)]
Arcs = Annotated[NDArray[Any], array_of(ARC)]
Nodes = Annotated[NDArray[Any], array_of(NODE)]
States = Annotated[NDArray[Any], array_of(STATE)]
Prefixes = Annotated[NDArray[Any], array_of(PREFIX)]


class Beam(NamedTuple):
    """Room for the beam search. `placed` (bit sets) and `frontier` hold two generations of prefixes."""

    prefixes: Prefixes
    placed: Longs
    frontier: Ints


class Room(NamedTuple):
    """Scratch space for one thread. Setting `stop[0]` ends a running kernel."""

    nodes: Nodes
    arcs: Arcs
    members: Ints
    stack: Ints
    order: Ints
    pieces: Links
    piece_ends: Ints
    piece_terminal: Flags
    counting: Ints
    beam: Beam
    states: States
    table: Ints
    meter: Longs
    stop: Flags


def make_room(node_count: int, link_count: int, most_states: int, stop: Flags) -> Room:
    """Room for a network of this size. `most_states` must be a power of two."""
    beam = max(1, min(WIDEST_BEAM, most_states // 16, 2**20 // node_count))
    return Room(
        nodes=np.zeros(node_count, NODE),
        arcs=np.empty(2 * link_count, ARC),
        members=np.empty(node_count, i4),
        stack=np.empty(3 * node_count, i4),
        order=np.empty(node_count, i4),
        pieces=np.empty(link_count, LINK),
        piece_ends=np.empty(node_count + 1, i4),
        piece_terminal=np.empty(node_count, np.uint8),
        counting=np.arange(link_count, dtype=i4),
        beam=Beam(
            np.empty(beam * node_count, PREFIX),
            np.empty(2 * beam * (node_count // 64 + 1), i8),
            np.empty(2 * beam * (WIDEST + 2), i4),
        ),
        states=np.empty(2 * most_states, STATE),
        table=np.empty(2 * most_states, i4),
        meter=np.zeros(2, i8),
        stop=stop,
    )
