"""The arrays in which demands are evaluated."""

from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.compiled.jit import Flags, Floats, Ints, array_of, record
from core.compiled.records import f8, i4, i8
from core.evaluators.exact.workspace import WIDEST, Workspace
from core.model.demands import NO_DEMANDS, DemandTable
from core.model.hazards import CHANCE, Chances
from core.model.model import Model

# `up` and `down` are the state's successors, as places in the next layer from 1. At 0 it was too rare to keep.
STATE = record(key=i8, failed=i8, mass=f8, up=i4, down=i4)
States = Annotated[NDArray[Any], array_of(STATE)]


class DemandWorkspace(NamedTuple):
    """`found` gets the chances that each demand is served and is not. `share` is the model's.
    `gives_measure` says whether the mean or the worst of those chances is the problem's measure.

    The states before step i are those from layers[i] to layers[i + 1]. `values` has room for two layers' figures.
    `at_sites` holds the chances of the group in hand, and `saved` those of its root's hazards.
    """

    table: DemandTable
    share: float
    gives_measure: bool
    found: Chances
    states: States
    layers: Ints
    values: Floats
    at_sites: Chances
    saved: Chances
    is_end: Flags
    stands_for: Ints
    reachable: Ints


def make_demand_workspace(model: Model, hazard_count: int, workspace: Workspace) -> DemandWorkspace:
    table, site_count = model.demands.table, model.node_count
    most_states = min(2**23, 2 * len(workspace.table.states))
    return DemandWorkspace(
        table=table,
        share=model.share,
        gives_measure=model.measure.formula is not None,
        found=np.empty(len(table.others), CHANCE),
        states=np.empty(most_states, STATE),
        layers=np.empty(len(workspace.steps) + hazard_count + 2, i4),
        values=np.empty(2 * WIDEST * (most_states // 16)),
        at_sites=np.empty(site_count, CHANCE),
        saved=np.empty(hazard_count, CHANCE),
        is_end=np.empty(site_count, np.uint8),
        stands_for=np.empty(site_count, i4),
        reachable=np.empty(len(workspace.counting), i4),
    )


NO_DEMAND_WORKSPACE = DemandWorkspace(
    NO_DEMANDS, 1.0, False, *(np.empty(0, kind) for kind in (CHANCE, STATE, i4, f8, CHANCE, CHANCE, np.uint8, i4, i4))
)
