"""A problem as the kernels of the search and the proof see it.

They know cost, loss, bandwidth, covers and one-off prices. Any other criterion only makes fewer designs feasible, so
their bounds hold, and the ledger turns away what they find that breaks it.
"""

from typing import Annotated, Any, NamedTuple

from numpy.typing import NDArray

from core.compiled.flow import Channels
from core.compiled.jit import Flags, Floats, Ints, array_of, inner, record
from core.compiled.records import Links, f8

BOX = record(cost=f8, loss=f8, bandwidth=f8)  # The most cost and loss, and the least bandwidth.
Boxes = Annotated[NDArray[Any], array_of(BOX)]

COVER_ENTRIES_A_UNIT = 16  # That are checked in one unit of work.
PAUSED, FOUND, FINISHED = range(3)  # How a kernel's slice ended.


class ProblemArrays(NamedTuple):
    """Node v's links are incident[first[v] : first[v + 1]], cheapest first. `fixed` links need no deciding.

    `channels` is empty unless the problem uses bandwidth, `site_costs` unless designs can differ in those, and
    `next_option` and `is_standing` unless there are choices. A site is paid for when it has more links than its
    `virtual_degree`. See `Model` and `Choices`. `upfronts` is empty unless one-off prices have a limit of their own.
    """

    links: Links
    channels: Channels
    fixed: Flags
    is_terminal: Flags
    terminals: Ints
    first: Ints
    incident: Ints
    base_cost: float
    site_costs: Floats
    virtual_degree: Flags
    next_option: Ints
    is_standing: Flags
    share: float
    upfronts: Floats
    most_upfront: float


@inner
def in_a_box(boxes: Boxes, cost: float, loss: float, bandwidth: float) -> bool:
    for i in range(len(boxes)):  # noqa: SIM110 - compiled code has no generators
        if cost <= boxes[i].cost and loss <= boxes[i].loss and bandwidth >= boxes[i].bandwidth:
            return True
    return False
