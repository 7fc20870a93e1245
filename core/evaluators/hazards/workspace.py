"""The arrays in which a design with hazards is evaluated, beside those of the exact evaluator."""

from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.compiled.address import address_of
from core.compiled.jit import Flags, Ints, array_of, record
from core.compiled.records import LINK, Links, f8, i4, i8
from core.evaluators.exact.loss import loss
from core.evaluators.exact.workspace import Workspace
from core.model.hazards import NO_HAZARDS, Hazards, HazardTable

# How many links and sites of the design a hazard takes down, the last step that looks at it, and its state bit.
USE = record(members=i4, last_step=i4, bit=i8)
# The step is void in a state that has a hazard of `mask` down. Those of `forget` are not looked at again.
STEP = record(kind=i4, node=i4, slot=i4, other_slot=i4, mask=i8, forget=i8, up=f8, down=f8)
STATE = record(key=i8, failed=i8, mass=f8)
# The probability that is decided so far, and that of the states which were too rare to keep.
TOTALS = record(works=f8, fails=f8, dropped=f8, least_mass=f8, all_marked=np.bool_)

Uses = Annotated[NDArray[Any], array_of(USE)]
Steps = Annotated[NDArray[Any], array_of(STEP)]
States = Annotated[NDArray[Any], array_of(STATE)]
Totals = Annotated[NDArray[Any], array_of(TOTALS)]


class HazardWorkspace(NamedTuple):
    """`links` and `is_terminal` describe the graph that is evaluated: the sites, and then a node on each link at risk.

    `owner` is the place in `table.first` of each of its nodes.
    """

    table: HazardTable
    links: Links
    is_terminal: Flags
    owner: Ints
    degrees: Ints
    uses: Uses
    steps: Steps
    states: States
    totals: Totals
    loss_address: int


def make_hazard_workspace(hazards: Hazards, workspace: Workspace) -> HazardWorkspace:
    """It shares the memory of the workspace's states, which must have room for a node on each link at risk."""
    node_count, memory = len(workspace.graph.nodes), workspace.table.states.view(np.uint8)
    return HazardWorkspace(
        table=hazards.table._replace(chances=hazards.table.chances.copy()),  # Kernels may change them for a while.
        links=np.empty(len(workspace.counting), LINK),
        is_terminal=np.zeros(node_count, np.uint8),
        owner=np.arange(node_count, dtype=i4),
        degrees=np.empty(node_count, i4),
        uses=np.empty(len(hazards.parts), USE),
        steps=np.empty(len(workspace.steps) + len(hazards.parts), STEP),
        states=memory[: len(memory) - len(memory) % STATE.itemsize].view(STATE),
        totals=np.zeros(1, TOTALS),
        loss_address=address_of(loss),
    )


NO_HAZARD_WORKSPACE = HazardWorkspace(
    table=NO_HAZARDS,
    links=np.empty(0, LINK),
    is_terminal=np.empty(0, np.uint8),
    owner=np.empty(0, i4),
    degrees=np.empty(0, i4),
    uses=np.empty(0, USE),
    steps=np.empty(0, STEP),
    states=np.empty(0, STATE),
    totals=np.empty(0, TOTALS),
    loss_address=0,
)
