"""The trenches that a file of ntd's lists, where its links are split anew or new ones join them."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.data.parts import Risk
from core.data.quantities import rounded
from core.io.draft import DraftLink, DraftRisk
from core.io.maps.lines import Lines


def sort_out_pieces(links: Sequence[DraftLink], risks: Sequence[Risk], km: float) -> None:
    """A piece starts with all the risks of its link. Leave it only the trenches that it runs in."""
    trenches = {risk.name: risk for risk in risks if risk.routes}
    pieces = defaultdict(list)
    for link in links:
        if link.is_piece and not trenches.keys().isdisjoint(link.risks or ()):
            pieces[link.file, link.place].append(link)
    for own in pieces.values():
        _sort_out(own, [trenches[name] for name in own[0].risks or () if name in trenches], km)


def _sort_out(pieces: Sequence[DraftLink], trenches: Sequence[Risk], km: float) -> None:
    courses = [(number, np.array(route)) for number, trench in enumerate(trenches) for route in trench.routes]
    index = Lines([*(piece.parts[0] for piece in pieces), *(course for _, course in courses)], searched=len(pieces))
    shared = np.zeros((len(pieces), len(trenches)))
    for piece, other, start, end in zip(*index.runs(km), strict=True):
        if other >= len(pieces):
            shared[piece, courses[other - len(pieces)][0]] += end - start
    # A piece that only touches a trench is near it for a little way.
    is_in = (shared > 2 * km) | (shared == shared.max(axis=0))
    alone = np.maximum(index.lengths[: len(pieces)] - (shared * is_in).sum(axis=1), 0)
    for piece, own in zip(pieces, is_in, strict=True):
        others = {trench.name for trench, is_own in zip(trenches, own, strict=True) if not is_own}
        piece.risks = tuple(name for name in piece.risks or () if name not in others) or None
    if alone.any() and all(piece.unreliability < 1 for piece in pieces):
        # The link's own failures happen outside its trenches.
        loss = sum(math.log1p(-piece.unreliability) for piece in pieces)
        for piece, share in zip(pieces, (alone / alone.sum()).tolist(), strict=True):
            piece.set_failure(abs(math.expm1(loss * share)))


class ListedTrenches:
    """The risks that the files list. A trench among them gives up the km in which a new link now runs as well."""

    def __init__(self, risks: Sequence[Risk], links: Sequence[DraftLink]) -> None:
        self.risks = {risk.name: risk for risk in risks}
        members = defaultdict(list)
        for index, link in enumerate(links):
            for name in link.risks or ():
                members[name].append(index)
        self._by_members = {tuple(members[risk.name]): risk.name for risk in risks if risk.length}
        self._of_link = defaultdict(list)
        for own in self._by_members:
            for index in own:
                self._of_link[index].append(own)

    def give_up(self, members: tuple[int, ...], km: float, failure: float) -> set[int]:
        """Returns the links whose own failures have lost this stretch already."""
        known = (own for member in members for own in self._of_link[member] if set(own) <= set(members))
        if not (largest := max(known, key=len, default=())):
            return set()
        risk = self.risks[self._by_members[largest]]
        rest = DraftRisk("", risk.name)
        rest.set_failure(without(risk.unreliability, failure))
        length = rounded(max((risk.length or 0) - km, 0), 4)
        self.risks[risk.name] = replace(risk, reliability=rest.reliability or 0.0, failure=rest.failure, length=length)
        return set(largest)


def without(failure: float, part: float) -> float:
    """The chance of failure that, in series with `part`, gives `failure`."""
    return max(failure - part, 0) / (1 - part) if part < 1 else failure
