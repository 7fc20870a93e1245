"""Names for junctions that say where they are: by a site nearby, by the km along a line, or by coordinates."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from core.io.build.geography import Point, great_circle_km
from core.io.draft import DraftSite
from core.io.names import is_junction_name
from core.io.placeholders import is_placeholder

_COMPASS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")
_NEARBY_KM = 50
_LONGEST_NAME = 18  # With the km, that fits a label on the report's map.
_NO_NAME = re.compile(r"(?i)untitled.*|(path|line|polyline|route|track)?")


class Spot(NamedTuple):
    """A place, with the name of a line through it and the km along that."""

    point: Point
    line_name: str = ""
    km: float = 0.0


def coordinates_name(point: Point) -> str:
    longitude, latitude = (point[0] + 180) % 360 - 180, point[1]
    return f"{abs(latitude):.3f}{'S' if latitude < 0 else 'N'} {abs(longitude):.3f}{'W' if longitude < 0 else 'E'}"


def distance_text(km: float) -> str:
    if km < 0.995:
        return f"{km * 1000:.0f} m"
    return f"{km:.1f} km" if km < 9.95 else f"{km:,.0f} km"


def unique(name: str, taken: set[str]) -> str:
    """The name, numbered if it is taken. It is taken from then on."""
    free, number = name, 1
    while free in taken:
        number += 1
        free = f"{name} ({number})"
    taken.add(free)
    return free


def junctions_at(spots: Sequence[Spot], sites: Sequence[DraftSite]) -> list[DraftSite]:
    taken = {site.name for site in sites}
    landmarks = [site for site in sites if site.x is not None and not is_junction_name(site.name)]
    return [
        DraftSite(unique(_name(spot, landmark), taken), round(spot.point[0], 7), round(spot.point[1], 7))
        for spot, landmark in zip(spots, _nearest(spots, landmarks), strict=True)
    ]


def _nearest(spots: Sequence[Spot], sites: Sequence[DraftSite]) -> Sequence[DraftSite | None]:
    if not spots or not sites:
        return [None] * len(spots)
    own, others = np.array([spot.point for spot in spots]), np.array([(site.x, site.y) for site in sites])
    scale = math.cos(math.radians(own[:, 1].mean())), 1
    return [sites[i] for i in shapely.STRtree(shapely.points(others * scale)).nearest(shapely.points(own * scale))]


def _name(spot: Spot, site: DraftSite | None) -> str:
    if site and site.x is not None and site.y is not None:
        km = great_circle_km(spot.point, (site.x, site.y))
        east = ((spot.point[0] - site.x + 180) % 360 - 180) * math.cos(math.radians(site.y))
        if km <= _NEARBY_KM:
            direction = _COMPASS[round(math.atan2(east, spot.point[1] - site.y) / (math.pi / 4)) % 8]
            return f"{distance_text(km)} {direction} of {site.name}"
    # Spaced dashes part the ends of a link, and commas the names in a list.
    line = re.sub(r" ?[-–,] ?", "-", " ".join(spot.line_name.split())).strip("-")
    if is_placeholder(line) or _NO_NAME.fullmatch(line):
        return coordinates_name(spot.point)
    if len(line) > _LONGEST_NAME:
        line = re.sub(r"(?<=.{8})[ -][^ -]*$", "", line[:_LONGEST_NAME])[: _LONGEST_NAME - 1] + "…"
    return f"{line} km {spot.km:.0f}"
