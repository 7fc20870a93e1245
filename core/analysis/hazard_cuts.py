"""The minimal cuts of links, sites and risks, likeliest first.

Sets of hazards are taken by their chance. One that splits the terminals is a cut. Any other leaves a network of links,
whose cuts are looked for only once they could be the likeliest.
"""

import heapq
import math
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import combinations, count

import numpy as np

from core.analysis.cuts import Cuts, MinimalCut
from core.compiled.jit import Flags, Ints
from core.model.graph import arcs_of
from core.model.model import Model

Step = Callable[[], MinimalCut | None]


class CutsWithHazards:
    """The cuts of picked links that connect the terminals. Vital hazards are not among them."""

    def __init__(self, model: Model, picked: Ints, check: Callable[[], None]) -> None:
        self._model, self._check = model, check
        self._picked: list[int] = picked[model.table["up"][picked] > 0].tolist()
        self._hazards_on = {link: model.hazards_on(link) for link in self._picked}
        self._downs: list[float] = model.hazards.table.chances["down"].tolist()
        self._hazards = sorted(frozenset().union(*self._hazards_on.values()), key=lambda h: (-self._downs[h], h))
        self._waiting: list[tuple[float, int, Step]] = []  # Each under the most that it can lead to.
        self._turns = count()
        self._pieces = Pieces(model, self._picked)

    def likeliest(self) -> Iterator[MinimalCut]:
        self._push_set(())
        while self._waiting:
            self._check()
            if cut := heapq.heappop(self._waiting)[2]():
                yield cut

    def _push(self, chance: float, step: Step) -> None:
        heapq.heappush(self._waiting, (-chance, next(self._turns), step))

    def _chance(self, hazards: Sequence[int]) -> float:
        return math.prod(self._downs[hazard] for hazard in hazards)

    def _push_set(self, places: tuple[int, ...]) -> None:
        if not places or places[-1] < len(self._hazards):
            self._push(self._chance([self._hazards[place] for place in places]), lambda: self._take_set(places))

    def _take_set(self, places: tuple[int, ...]) -> MinimalCut | None:
        """Every set follows from one other, by moving its last hazard on or by adding the next."""
        hazards, following = tuple(self._hazards[place] for place in places), places[-1] + 1 if places else 0
        if places:
            self._push_set((*places[:-1], following))
        if (side := self._cut_off(hazards, ())) is not None:
            return self._if_minimal(MinimalCut(np.empty(0, np.int32), side, hazards))
        if len(terminals := self._terminals_up(hazards)) > 1:
            self._push_set((*places, following))
            links = np.array(self._links_up(hazards, ()), np.int32)
            if worst := float(self._model.table["down"][links].max()):
                self._push(self._chance(hazards) * worst, lambda: self._start(hazards, links, terminals))
        return None

    def _start(self, hazards: tuple[int, ...], links: Ints, terminals: list[int]) -> None:
        self._push_next(hazards, Cuts(self._model, links, terminals, self._check).likeliest())

    def _push_next(self, hazards: tuple[int, ...], cuts: Iterator[MinimalCut]) -> None:
        def take(cut: MinimalCut) -> MinimalCut | None:
            self._push(chance, lambda: self._push_next(hazards, cuts))
            return self._if_minimal(cut._replace(hazards=hazards))

        if found := next(cuts, None):
            chance = self._chance(hazards) * float(self._model.table["down"][found.links].prod())
            self._push(chance, lambda: take(found))

    def _if_minimal(self, cut: MinimalCut) -> MinimalCut | None:
        """A site's failure can excuse a split, so a set may be spared where none of its hazards can be alone."""
        fewer = (rest for size in range(len(cut.hazards)) for rest in combinations(cut.hazards, size))
        return cut if all(self._cut_off(rest, cut.links.tolist()) is None for rest in fewer) else None

    def _cut_off(self, hazards: Sequence[int], links: Collection[int]) -> Flags | None:
        return self._pieces.cut_off(self._links_up(hazards, links), self._terminals_up(hazards))

    def _links_up(self, hazards: Sequence[int], links: Collection[int]) -> list[int]:
        return [link for link in self._picked if link not in links and self._hazards_on[link].isdisjoint(hazards)]

    def _terminals_up(self, hazards: Sequence[int]) -> list[int]:
        down = set(hazards)
        return [site for site in self._model.terminals if down.isdisjoint(self._model.hazards.of_sites[site])]


class Pieces:
    """The pieces that some of the picked links leave."""

    def __init__(self, model: Model, picked: Sequence[int]) -> None:
        self._root = model.root
        self._arcs = arcs_of(model.node_count, picked, model.table["u"].tolist(), model.table["v"].tolist())

    def cut_off(self, links: Collection[int], terminals: Sequence[int]) -> Flags | None:
        """The sites outside the piece with the hubs or the most terminals, or None if the links connect them all."""
        is_up, piece_of = set(links), [-1] * len(self._arcs)
        for start in terminals:
            queue = [start] if piece_of[start] < 0 else []
            for site in queue:
                piece_of[site] = start
                for link, head in self._arcs[site]:
                    if piece_of[head] < 0 and link in is_up:
                        piece_of[head] = start
                        queue.append(head)
        pieces = [piece_of[terminal] for terminal in terminals]
        main = np.bincount(pieces, minlength=1).argmax() if self._root is None else piece_of[self._root]
        return np.array(piece_of) != main if len(set(pieces)) > 1 else None


def critical_risks(model: Model, picked: Ints) -> list[str]:
    """The risks that split the terminals which they leave up, the likeliest first."""
    links = picked[model.table["up"][picked] > 0].tolist()
    nodes, pieces, found = model.sites, Pieces(model, links), []
    for risk in sorted(model.network.risks, key=lambda risk: -risk.unreliability):
        ids, sites = set(risk.links), set(risk.sites)
        spared = [
            i for i in links if (link := model.links[i]).id not in ids and sites.isdisjoint((link.source, link.target))
        ]
        if pieces.cut_off(spared, [site for site in model.terminals if nodes[site].name not in sites]) is not None:
            found.append(risk.name)
    return found
