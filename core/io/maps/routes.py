"""The route that a finished link keeps."""

import numpy as np

from core.data.route import Route
from core.io.build.geography import Point, great_circle_km
from core.io.draft import DraftLink
from core.io.maps.lines import Array, point_of, wrapped

_DECIMALS = 7  # A centimetre.


def route_of(line: Array) -> Route:
    line = wrapped(line).round(_DECIMALS)
    moves = np.concatenate(([True], (line[1:] != line[:-1]).any(axis=1)))
    return Route.of_checked(zip(*(line[moves] if moves.sum() > 1 else line[[0, -1]]).T.tolist(), strict=True))


def turn_from_source(link: DraftLink, points: dict[str, Point]) -> None:
    """Make a link's line start at its first site, wherever a list of sites has put that."""
    if link.source in points and link.target in points:
        line, source, target = link.parts[0], points[link.source], points[link.target]
        first, last = point_of(line[0]), point_of(line[-1])
        forward = great_circle_km(first, source) + great_circle_km(last, target)
        if great_circle_km(first, target) + great_circle_km(last, source) < forward:
            link.parts = (line[::-1],)
