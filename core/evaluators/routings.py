"""Showing without a linear program that traffic fits: by mending a routing that fitted some earlier design.

Whatever a link carries beyond its capacity can take any detour between its two ends, whichever demands it is of. So
only the load on each link need be kept.
"""

import numpy as np

from core.compiled.flow import NO_COSTS, Channels, FlowWorkspace, channels_of, flow, make_flow_workspace
from core.compiled.jit import Floats, Ints, kernel
from core.evaluators.bandwidth import bandwidths_of
from core.model.model import Model

_MOST_LOADS = 2**23  # Routings times links.


@kernel
def _mend(
    channels: Channels, left: Ints, capacities: Floats, loads: Floats, no_costs: Floats, workspace: FlowWorkspace
) -> bool:
    """Move every excess onto the spare capacity of the links that are left. False if some excess finds no room."""
    for link in range(len(loads)):
        excess = loads[link] - capacities[link]
        if excess <= 0:
            continue
        for other in left:
            channels[other].capacity = max(0.0, capacities[other] - loads[other])
        if flow(channels, left, no_costs, channels[link].u, channels[link].v, excess, workspace)[0] < excess:
            return False
        loads[link] = capacities[link]
        for place in range(len(left)):
            loads[left[place]] += abs(workspace.arcs[2 * place].flow)
    return True


class Routings:
    """The loads that last carried the traffic in each outage, for one thread. The empty outage is nothing down."""

    def __init__(self, model: Model) -> None:
        self._bandwidths = bandwidths_of(model)
        self._bandwidths[model.real_count :] = np.inf
        self._channels = channels_of(model.table, self._bandwidths)
        self._workspace = make_flow_workspace(model.node_count, len(model.links))
        self._loads: dict[tuple[int, ...], Floats] = {}

    def keep(self, outage: tuple[int, ...], loads: Floats) -> None:
        if len(self._loads) * len(loads) > _MOST_LOADS:
            self._loads.clear()
        self._loads[outage] = loads

    def fit(self, outage: tuple[int, ...], left: Ints) -> bool:
        """True if the traffic is seen to fit these links. No outage has more traffic than the empty one."""
        capacities = np.zeros(len(self._bandwidths))
        capacities[left] = self._bandwidths[left]
        for key in dict.fromkeys((outage, ())):
            if (known := self._loads.get(key)) is not None:
                loads = known.copy()
                if _mend(self._channels, left, capacities, loads, NO_COSTS, self._workspace):
                    return True
        return False
