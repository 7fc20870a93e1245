"""Splitting a link. Its pieces share its figures by their length, so that end to end they are what it was."""

import math
from collections.abc import Sequence
from string import ascii_lowercase
from typing import NamedTuple

from core.data.fields import RENTS
from core.data.quantities import rounded
from core.io.draft import DraftLink
from core.io.maps.lines import Array

_ADDING_UP = ("cost", "fixed_cost", *RENTS, "length", "delay", "downtime", "outage_rate")


class Piece(NamedTuple):
    """`km` is its length as drawn, and `start` the km along the whole line at which it begins."""

    source: str
    target: str
    route: Array
    km: float
    start: float


def split(link: DraftLink, pieces: Sequence[Piece], taken: set[str]) -> list[DraftLink]:
    """A link for each piece. The pieces of link 7 are 7a, 7b and so on, unless those ids are `taken`."""
    if len(pieces) == 1:
        link.source, link.target, link.parts = pieces[0].source, pieces[0].target, (pieces[0].route,)
        return [link]
    whole = sum(piece.km for piece in pieces)
    links, number = [], 0
    for piece in pieces:
        part = DraftLink(link.place, "", "")
        vars(part).update(vars(link), source=piece.source, target=piece.target, parts=(piece.route,))
        part.is_piece, part.line_km = True, link.line_km + piece.start
        while part.id == link.id or part.id in taken:
            number += 1
            part.id = link.id + _letters(number) if link.id[-1].isdigit() else f"{link.id}-{number}"
        taken.add(part.id)
        _scale(part, piece.km / whole if whole else 1 / len(pieces))
        if link.is_measured:
            part.length = rounded(piece.km, 4)
        links.append(part)
    return links


def _letters(number: int) -> str:
    rest, last = divmod(number - 1, len(ascii_lowercase))
    return (_letters(rest) if rest else "") + ascii_lowercase[last]


def _scale(link: DraftLink, share: float) -> None:
    for name in _ADDING_UP:
        if (value := getattr(link, name)) is not None:
            setattr(link, name, rounded(value * share, 12))
    if link.mtbf:
        link.mtbf /= max(share, 1e-12)
    if link.reliability is not None:
        link.set_failure(share_of_failure(link.unreliability, share))


def share_of_failure(failure: float, share: float) -> float:
    """The chance that a share of something is down, where any part that is down takes it all."""
    return abs(math.expm1(share * math.log1p(-failure))) if failure < 1 else 1.0
