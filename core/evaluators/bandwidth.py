"""Bandwidth: the maximum flow between the two terminals with every link working."""

import math

import numpy as np

from core.compiled.flow import flow, make_flow_room
from core.compiled.jit import Ints
from core.model.model import Instance

UNPRICED = np.empty(0)


def max_flow(instance: Instance, picked: Ints) -> float:
    """In the units of `instance.bandwidths`."""
    source, target = instance.terminals
    room = make_flow_room(instance.node_count, len(picked))
    return flow(instance.table, picked, UNPRICED, source, target, math.inf, room)[0]
