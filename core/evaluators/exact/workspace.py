"""The arrays in which the exact evaluator works. Each thread has its own."""

from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.compiled.jit import Flags, Ints, Longs, array_of, record
from core.compiled.records import LINK, METER, Links, Meters, f8, i4, i8
from core.compiled.stop import StopFlag

WIDEST = 15  # Frontier slots that fit in a machine word,
WIDEST_MARKED = 13  # and beside the marks of K-terminal reliability.
WIDEST_TRUNCATED = 62  # Of a guaranteed interval, whose states take a byte a slot.
FEW_STATES = 2**15
_WIDEST_BEAM = 512

# One direction of a link. A node's arcs are arcs[first : first + degree].
ARC = record(head=i4, twin=i4, up=f8, down=f8)
NODE = record(
    first=i4, degree=i4, terminal=np.bool_, loaded=np.bool_, exposed=np.bool_, isolated=f8,  # reduce.py
    depth=i4, low=i4, parent=i4, cursor=i4, below=i4,  # blocks.py
    index=i4, touched=i4, closes=i4,  # order.py
    slot=i4, undecided=i4,  # steps.py
)  # fmt: skip
PREFIX = record(score=i8, effort=i8, hash=i8, parent=i4, node=i4)  # The first nodes of an order.
STEP = record(kind=i4, node=i4, slot=i4, other_slot=i4, arc=i4, up=f8, down=f8)
STATE = record(key=i8, mass=f8)
# `works` and `fails` are the probability that is decided so far. The index has 2**bits places in use.
TOTALS = record(count=i8, bits=i8, works=f8, fails=f8, marked=np.bool_, all_marked=np.bool_)

Arcs = Annotated[NDArray[Any], array_of(ARC)]
Nodes = Annotated[NDArray[Any], array_of(NODE)]
Prefixes = Annotated[NDArray[Any], array_of(PREFIX)]
Steps = Annotated[NDArray[Any], array_of(STEP)]
States = Annotated[NDArray[Any], array_of(STATE)]
Totals = Annotated[NDArray[Any], array_of(TOTALS)]


class Graph(NamedTuple):
    """A simple graph on the nodes listed at the start of `members`. `roots` and `stack` are scratch."""

    nodes: Nodes
    arcs: Arcs
    members: Ints
    roots: Ints
    stack: Ints


class Blocks(NamedTuple):
    """Block i has links[ends[i] : ends[i + 1]], and must connect those of its nodes that are marked as terminals."""

    links: Links
    ends: Ints
    is_terminal: Flags


class Beam(NamedTuple):
    """The prefixes of the beam search. `placed` (bit sets) and `frontier` describe the last two generations."""

    prefixes: Prefixes
    placed: Longs
    frontier: Ints


class StateTable(NamedTuple):
    """The first totals[0].count states are distinct, and `places` is an open-addressed hash index of them."""

    states: States
    places: Ints
    totals: Totals
    stop: Flags


class Workspace(NamedTuple):
    """`counting` holds 0, 1, 2, ..., to pick all of a list of links."""

    graph: Graph
    blocks: Blocks
    beam: Beam
    order: Ints
    steps: Steps
    table: StateTable
    counting: Ints
    meter: Meters
    stop: Flags


def make_workspace(node_count: int, link_count: int, stop: StopFlag, most_states: int = FEW_STATES) -> Workspace:
    """A workspace for a network of this size. `most_states` must be a power of two."""
    beam = max(1, min(_WIDEST_BEAM, most_states // 16, 2**20 // node_count))
    flag = np.frombuffer(stop.byte, np.uint8)
    return Workspace(
        graph=Graph(
            nodes=np.zeros(node_count, NODE),
            arcs=np.empty(2 * link_count, ARC),
            members=np.empty(node_count, i4),
            roots=np.empty(node_count, i4),
            stack=np.empty(3 * node_count, i4),
        ),
        blocks=Blocks(np.empty(link_count, LINK), np.empty(node_count + 1, i4), np.empty(node_count, np.uint8)),
        beam=Beam(
            prefixes=np.empty(beam * node_count, PREFIX),
            placed=np.empty(2 * beam * (node_count // 64 + 1), i8),
            frontier=np.empty(2 * beam * (WIDEST_TRUNCATED + 2), i4),
        ),
        order=np.empty(node_count, i4),
        steps=np.empty(link_count + 2 * node_count, STEP),
        table=StateTable(np.empty(2 * most_states, STATE), np.empty(4 * most_states, i4), np.zeros(1, TOTALS), flag),
        counting=np.arange(link_count, dtype=i4),
        meter=np.zeros(1, METER),
        stop=flag,
    )
