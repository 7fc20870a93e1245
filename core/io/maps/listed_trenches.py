"""The trenches that a file of ntd's lists, where its links are split anew or new ones join them."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from core.data.parts import Risk
from core.data.quantities import rounded
from core.io.build.geography import Point
from core.io.draft import DraftLink, DraftRisk
from core.io.maps.lines import Array, Lines, length_km, place_at, stretch
from core.io.maps.pieces import share_of_failure
from core.io.maps.places import unique
from core.io.maps.routes import route_of

_WIDEST_KM = 50  # Wider than any distance at which a trench will have been found.


def split_with_links(risks: Sequence[Risk], links: Sequence[DraftLink], km: float) -> list[Risk]:
    """The risks, with each trench cut where its links were. Their pieces start with all the risks of the whole link."""
    if not any(risk.routes for risk in risks):
        return list(risks)
    members: dict[str, list[DraftLink]] = defaultdict(list)
    for link in links:
        for name in link.risks or ():
            members[name].append(link)
    taken, shared, settled = {risk.name for risk in risks}, defaultdict[str, float](float), []
    for risk in risks:
        if not risk.routes or not any(link.is_piece and link.has_route for link in members[risk.name]):
            settled.append(risk)
            continue
        parts = _parts(risk, members[risk.name], km)
        whole = sum(length_km(line) for lines in parts.values() for line in lines) or 1.0
        for link in members[risk.name]:
            link.risks = tuple(name for name in link.risks or () if name != risk.name) or None
        for number, (ids, lines) in enumerate(parts.items()):
            share = sum(map(length_km, lines)) / whole if len(parts) > 1 else 1.0
            part = _share_of(risk, unique(risk.name, taken) if number else risk.name, share, lines)
            settled.append(part)
            for link in (link for link in members[risk.name] if link.id in ids):
                link.join_risks([part.name])
                shared[link.id] += part.length or 0
    for pieces in _by_origin(links):
        _move_own_failures(pieces, [shared[piece.id] for piece in pieces])
    return settled


def _by_origin(links: Sequence[DraftLink]) -> list[list[DraftLink]]:
    pieces = defaultdict(list)
    for link in links:
        pieces[(link.file, link.place) if link.is_piece else link.id].append(link)
    return list(pieces.values())


def _parts(trench: Risk, members: Sequence[DraftLink], km: float) -> dict[tuple[str, ...], list[Array]]:
    """The stretches of a trench, by the ids of the links that run in them."""
    joints = np.array([link.parts[0][end] for link in members if link.is_piece for end in (0, -1)])
    origins, parts = _by_origin(members), defaultdict(list)
    for course in map(np.array, trench.routes):
        length = length_km(course)
        cuts = [0.0]
        for along in sorted(Lines([course]).near(joints, km).along.tolist()):
            if cuts[-1] + km < along < length - km:
                cuts.append(along)
        for start, end in pairwise([*cuts, length]):
            middle = place_at(course, (start + end) / 2)
            ids = tuple(_nearest(pieces, middle).id for pieces in origins)
            parts[ids].append(stretch(course, start, end))
    return parts


def _nearest(pieces: Sequence[DraftLink], point: Point) -> DraftLink:
    if len(pieces) == 1:
        return pieces[0]
    feet = Lines([piece.parts[0] for piece in pieces]).near(np.array([point]), _WIDEST_KM)
    return pieces[feet.line[feet.gap.argmin()] if len(feet.line) else 0]


def _share_of(trench: Risk, name: str, share: float, lines: Sequence[Array]) -> Risk:
    if share == 1:
        return trench
    part = DraftRisk("", name)
    part.set_failure(share_of_failure(trench.unreliability, share))
    length, routes = rounded((trench.length or 0) * share, 4), tuple(map(route_of, lines))
    return Risk(name, part.reliability or 0.0, failure=part.failure, length=length, routes=routes, mttr=trench.mttr)


def _move_own_failures(pieces: Sequence[DraftLink], shared: Sequence[float]) -> None:
    """A link's own failures happen outside its trenches, and its pieces have shared them by their whole length."""
    if len(pieces) < 2 or not any(shared):
        return
    alone = [max(length_km(piece.parts[0]) - km, 0) for piece, km in zip(pieces, shared, strict=True)]
    if any(alone) and all(piece.unreliability < 1 for piece in pieces):
        failure = -math.expm1(sum(math.log1p(-piece.unreliability) for piece in pieces))
        for piece, km in zip(pieces, alone, strict=True):
            piece.set_failure(share_of_failure(failure, km / sum(alone)))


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
