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


class Routes(NamedTuple):
    """A *route* is the links of one choice, or a link by itself, and has the number of one of them.

    A design has at most one link of a route, so one failure takes the whole route away, if all of its links `can_fail`.
    """

    of_links: Ints
    can_fail: NDArray[np.bool_]


def routes_of(model: Model) -> Routes:
    routes = Routes(np.arange(len(model.links), dtype=i4), np.ones(len(model.links), bool))
    for options in model.choices.options:
        routes.of_links[options] = options[0]
    routes.can_fail[routes.of_links[model.table["down"] == 0]] = False
    return routes


class FailingParts:
    """The parts that can fail are the model's links, and then its hazards. Only those of a design are listed."""

    def __init__(self, model: Model) -> None:
        self._model, self.routes = model, routes_of(model)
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
        routes = self.routes.of_links
        for link in links:
            works &= (routes != routes[link]) | ~self.routes.can_fail[routes]
        return Outage(
            links,
            hazards,
            picked[works[picked]],
            np.flatnonzero(works).astype(i4),
            self._sites[hazards].sum(axis=0) == 0,
        )

    def key_of(self, outage: Outage) -> tuple[int, ...]:
        """Its parts, with each link's route in place of the link. It is empty if nothing is down."""
        routes = self.routes.of_links[outage.links].tolist()
        return (*routes, *(len(self._model.links) + hazard for hazard in outage.hazards))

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
