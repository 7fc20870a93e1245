"""The sets of parts that may be down together, and what each leaves of a design."""

from collections.abc import Iterator
from itertools import combinations, islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.compiled.jit import Ints
from core.compiled.records import i4
from core.data.demand import Breach
from core.data.parts import Node
from core.evaluators.paths import Outages
from core.model.model import Model

_BATCH = 512


class Outage(NamedTuple):
    """Its `links` and `hazards` are down. `left` are the design's links that work, and `available` the model's."""

    links: list[int]
    hazards: list[int]
    left: Ints
    available: Ints
    is_up: NDArray[np.bool_]


class FailingParts:
    """The parts that can fail are the model's links, and then its hazards. Only those of a design are listed."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._sites, self._links = model.all_hazards.strikes(model.table)

    def batches(self, picked: Ints, most: int) -> Iterator[tuple[Outages, Ints]]:
        """All sets of up to so many parts, the smallest first. Each batch comes with the part that each row means."""
        model = self._model
        own = picked[model.table["down"][picked] > 0] if most else picked[:0]
        hazards = np.flatnonzero(self._links[:, picked].any(axis=1)) if most else own
        links = np.zeros((len(own), len(model.links)), np.uint8)
        links[np.arange(len(own)), own] = 1
        links = np.concatenate([links, self._links[hazards]])
        sites = np.concatenate([np.zeros((len(own), model.node_count), np.uint8), self._sites[hazards]])
        tables = np.ascontiguousarray(links), np.ascontiguousarray(sites)
        parts = np.concatenate([own, len(model.links) + hazards])
        for size in range(most + 1):
            sets = combinations(range(len(parts)), size)
            while batch := list(islice(sets, _BATCH)):
                yield Outages(np.array(batch, i4).reshape(len(batch), size), *tables), parts

    def outage(self, picked: Ints, parts: Ints) -> Outage:
        count = len(self._model.links)
        links, hazards = parts[parts < count].tolist(), (parts[parts >= count] - count).tolist()
        works = self.spared_by(hazards)
        works[links] = False
        return Outage(
            links,
            hazards,
            picked[works[picked]],
            np.flatnonzero(works).astype(i4),
            self._sites[hazards].sum(axis=0) == 0,
        )

    def spared_by(self, hazards: list[int]) -> NDArray[np.bool_]:
        """For each link, whether it can work while these are down."""
        return self._model.can_work & (self._links[hazards].sum(axis=0) == 0)

    def breach(self, outage: Outage, limit: str, what: str) -> Breach:
        hazards = [self._model.all_hazards.parts[hazard] for hazard in outage.hazards]
        return Breach(
            limit=limit,
            what=what,
            links=tuple(self._model.links[link].id for link in outage.links),
            sites=tuple(part.name for part in hazards if isinstance(part, Node)),
            risks=tuple(part.name for part in hazards if not isinstance(part, Node)),
        )
