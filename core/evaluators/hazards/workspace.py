"""The arrays in which a design with hazards is evaluated, beside those of the exact evaluator."""

from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.compiled.jit import Flags, Ints, array_of, record
from core.compiled.records import LINK, Links, f8, i4, i8
from core.compiled.stop import StopFlag
from core.evaluators.exact.workspace import FEW_STATES, Workspace, make_workspace
from core.model.hazards import NO_HAZARDS, HazardTable
from core.model.model import Model

# How many links and sites of the design a hazard strikes, the last step that looks at it, and its bit in a state.
USE = record(members=i4, last_step=i4, bit=i8)
# The step is void in a state that has a hazard of `mask` down. Those of `forget` are not looked at again.
STEP = record(kind=i4, slot=i4, other_slot=i4, mask=i8, forget=i8, up=f8, down=f8)
STATE = record(key=i8, struck=i8, mass=f8)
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


def make_workspaces(model: Model, stop: StopFlag, most_states: int = FEW_STATES) -> tuple[Workspace, HazardWorkspace]:
    """Both workspaces for a model. They share the memory of their states."""
    hazards = model.hazards
    at_risk = sum(map(bool, hazards.of_links))
    workspace = make_workspace(model.node_count + at_risk, len(model.links) + at_risk, stop, most_states)
    if not hazards:
        return workspace, _UNUSED
    node_count, memory = len(workspace.graph.nodes), workspace.table.states.view(np.uint8)
    return workspace, HazardWorkspace(
        table=hazards.table,
        links=np.empty(len(workspace.counting), LINK),
        is_terminal=np.zeros(node_count, np.uint8),
        owner=np.arange(node_count, dtype=i4),
        degrees=np.empty(node_count, i4),
        uses=np.empty(len(hazards.parts), USE),
        steps=np.empty(len(workspace.steps) + len(hazards.parts), STEP),
        states=memory[: len(memory) - len(memory) % STATE.itemsize].view(STATE),
        totals=np.zeros(1, TOTALS),
    )


_UNUSED = HazardWorkspace(
    NO_HAZARDS, *(np.empty(0, kind) for kind in (LINK, np.uint8, i4, i4, USE, STEP, STATE, TOTALS))
)
