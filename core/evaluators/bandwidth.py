"""Bandwidth: the maximum flow between the two terminals with every link working."""

import math

import numpy as np

from core.compiled.flow import NO_COSTS, flow, make_flow_workspace
from core.compiled.jit import Floats, Ints
from core.model.model import Model


def bandwidths_of(model: Model) -> Floats:
    """Each link's bandwidth in the user's units, as the traffic is. A virtual link has 0."""
    return np.array([link.bandwidth or 0 for link in model.links], float)


def max_flow(model: Model, picked: Ints) -> float:
    """The bandwidth of the picked links, in the units of `model.bandwidths`."""
    source, target = model.served
    workspace = make_flow_workspace(model.node_count, len(picked))
    amount, _ = flow(model.channels, picked, NO_COSTS, source, target, math.inf, workspace)
    if model.bandwidths.whole:
        return amount
    # The flow was added up in floats. The links of its minimum cut can be added up exactly.
    near, links = np.isfinite(workspace.nodes["distance"]), model.table[picked]
    return model.bandwidths.total(picked[near[links["u"]] != near[links["v"]]])
