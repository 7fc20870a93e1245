"""*Outages*, which are one or two hazards that are down, and those that split a design."""

from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.compiled.jit import Flags, Floats, Ints, array_of, kernel
from core.compiled.records import i4
from core.compiled.union_find import find
from core.engines.cuts.parts import FailureGraph, Parts
from core.model.model import Model

Outage = tuple[int, ...]  # Its hazards, in order.
Table = Annotated[NDArray[Any], array_of(np.uint8, 2)]


class Strikes(NamedTuple):
    """For each hazard: the chance that it is down, the graph's parts that it takes down, and the sites."""

    downs: Floats
    parts: Table
    sites: Table

    def parts_down(self, outage: Outage) -> NDArray[np.bool_]:
        return self.parts[list(outage)].sum(axis=0) > 0

    def sites_up(self, outage: Outage) -> NDArray[np.bool_]:
        return self.sites[list(outage)].sum(axis=0) == 0


def strikes_of(model: Model) -> Strikes:
    sites, links = model.hazards.strikes(model.table)
    parts = links[:, model.table["up"] > 0]  # As in `failure_graph`.
    return Strikes(model.hazards.table.chances["down"].copy(), np.ascontiguousarray(parts), sites)


@kernel
def mark_splits(
    parts: Parts,
    built: Ints,
    is_terminal: Flags,
    strikes: Strikes,
    firsts: Ints,
    seconds: Ints,
    roots: Ints,
    marks: Flags,
) -> None:
    """Mark the pairs of hazards that split the terminals which they leave up. `roots` gets the last pair's pieces."""
    for i in range(len(firsts)):
        first, second = firsts[i], seconds[i]
        for site in range(len(roots)):
            roots[site] = site
        for part in built:
            if not (strikes.parts[first, part] or strikes.parts[second, part]):
                roots[find(roots, parts[part].u)] = find(roots, parts[part].v)
        piece, marks[i] = -1, False
        for site in range(len(roots)):
            roots[site] = find(roots, site)
            if is_terminal[site] and not (strikes.sites[first, site] or strikes.sites[second, site]):
                marks[i] |= piece >= 0 and roots[site] != piece
                piece = roots[site]


class Splits:
    """The outages that split the design with the `built` parts. `alone` marks the hazards that do so by themselves."""

    def __init__(self, graph: FailureGraph, strikes: Strikes, built: Ints) -> None:
        self._graph, self._strikes, self._built = graph, strikes, built
        self._roots = np.empty(len(graph.is_terminal), i4)
        self.work = 0
        hazards = np.arange(len(strikes.downs), dtype=i4)
        self.alone = self._marks(hazards, hazards)

    def outages_with(self, hazard: int, least_chance: float) -> list[Outage]:
        """The least outages that split it and start with this hazard, among those that are so likely."""
        if self.alone[hazard]:
            return [(hazard,)]
        downs = self._strikes.downs
        seconds = np.flatnonzero((downs * downs[hazard] > least_chance) & ~self.alone).astype(i4)
        seconds = seconds[seconds > hazard]
        return [(hazard, second) for second in seconds[self._marks(np.full_like(seconds, hazard), seconds)].tolist()]

    def pieces(self, outage: Outage) -> list[NDArray[np.bool_]]:
        """The sites of each piece with a terminal, except the largest; and of all those together."""
        self._marks(np.array(outage[:1], i4), np.array(outage[-1:], i4))
        roots = np.unique(self._roots[self._strikes.sites_up(outage) & (self._graph.is_terminal > 0)])
        *pieces, largest = sorted((self._roots == root for root in roots), key=np.count_nonzero)
        return [*pieces, ~largest] if len(pieces) > 1 else pieces

    def _marks(self, firsts: Ints, seconds: Ints) -> NDArray[np.bool_]:
        graph, marks = self._graph, np.empty(len(firsts), np.uint8)
        mark_splits(graph.parts, self._built, graph.is_terminal, self._strikes, firsts, seconds, self._roots, marks)
        self.work += 1000 + len(firsts) * (len(self._built) + len(self._roots)) // 4
        return marks.view(bool)
