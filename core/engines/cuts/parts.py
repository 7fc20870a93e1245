"""What the cut engine knows of the network: the *parts* that can fail, and the cuts that they form."""

from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.compiled.jit import Flags, Floats, Ints, array_of, record
from core.compiled.records import f8, i4
from core.model.model import LinkSet, Model

GIVEN = -1  # In place of a column: the part is in every design.
LARGEST_SIZE = 3  # Cuts of this many parts and more have one entry in a table by size.

# A part joins nodes u and v, and is in a design if the program's variable in its `column` is 1.
PART = record(u=i4, v=i4, column=i4, down=f8)
# A cut's given parts all fail with chance `given_chance`, and its other parts' columns are columns[first:last].
# `factor` says how much of the cut's chance counts, by the number of parts that a design has in it. The program's
# variable for `event` is at least that.
CUT = record(first=i4, last=i4, event=i4, given_count=i4, given_chance=f8, factor=(f8, LARGEST_SIZE + 1))
Parts = Annotated[NDArray[Any], array_of(PART)]
Cuts = Annotated[NDArray[Any], array_of(CUT)]


class FailureGraph(NamedTuple):
    """Column j of the program is the link `links[j]`, which fails with chance `downs[j]`.

    A cut is the parts that leave a set of nodes, its *side*, which holds a terminal but not the terminal `root`.
    """

    parts: Parts
    is_terminal: Flags
    root: int
    links: Ints
    downs: Floats


def improvable(model: Model) -> LinkSet:
    """The standing links that cost nothing, whose alternatives have the same ends and risks and fail no more often.

    Replacing one is then like keeping it, and building beside it a link that fails with the ratio of their chances.
    """
    found = 0
    for options in model.choices.options:
        links = [model.links[link] for link in options]
        are_alike = len({(frozenset((link.source, link.target)), link.risks) for link in links}) == 1
        for place, link in zip(options, links, strict=True):
            is_free = link.must_stay and model.costs.values[place] == 0
            if are_alike and is_free and 0 < link.unreliability == links[-1].unreliability < 1:
                found |= 1 << place
    return found


def failure_graph(model: Model, given: LinkSet) -> FailureGraph:
    """Each link that can work is one part. One that cannot still has a column, as it may carry bandwidth.

    `given` may hold links of `improvable`.
    """
    table, is_open = model.table.copy(), model.flags(given) == 0
    for options in model.choices.options:
        for standing in (link for link in options if not is_open[link]):
            table["down"][[link for link in options if link != standing]] /= table["down"][standing]
    parts = np.empty(len(table), PART)
    for field in ("u", "v", "down"):
        parts[field] = table[field]
    parts["column"] = np.where(is_open, np.cumsum(is_open) - 1, GIVEN)
    parts = parts[table["up"] > 0]
    degrees = np.bincount(np.concatenate([parts["u"], parts["v"]]), minlength=model.node_count)
    root = int(np.argmax((degrees + 1) * model.is_terminal))
    return FailureGraph(parts, model.is_terminal, root, np.flatnonzero(is_open).astype(i4), table["down"][is_open])
