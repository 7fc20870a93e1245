"""A problem as the search kernels see it. `core.runtime.archive` explains boxes."""

from typing import Annotated, Any, NamedTuple

from numpy.typing import NDArray

from core.compiled.jit import Flags, Ints, array_of, inner, record
from core.evaluators.exact.workspace import Links, f8

BOX = record(cost=f8, loss=f8, narrowness=f8)
Boxes = Annotated[NDArray[Any], array_of(BOX)]

# How a slice of a search ended.
PAUSED, FOUND, FINISHED = range(3)
# Kernels add costs in any order, so they give each limit this much room. The archive then checks exactly.
LENIENT = 1 + 1e-13


class Question(NamedTuple):
    """Node v's links are incident[first[v] : first[v + 1]], cheapest first. `fixed` links are in every design."""

    links: Links
    fixed: Flags
    terminal: Flags
    terminals: Ints
    first: Ints
    incident: Ints
    uses_bandwidth: bool


@inner
def in_a_box(boxes: Boxes, cost: float, loss: float, bandwidth: float) -> bool:
    for i in range(len(boxes)):
        box = boxes[i]
        if cost <= box.cost * LENIENT and loss <= box.loss * LENIENT and bandwidth * LENIENT >= -box.narrowness:
            return True
    return False
