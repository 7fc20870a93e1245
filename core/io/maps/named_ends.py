"""Lines that name their sites. The names decide what is joined, and the drawing where each site is."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.io.build.geography import Point, great_circle_km
from core.io.draft import Report, some
from core.io.maps.content import MapSite
from core.io.maps.lines import Array, length_km, point_of

_TOWN_KM = 5, 20  # Ends of one name are in one town within the first distance, and never beyond the second.
_MOST_COMPARED = 20  # Of the lines or sites with one name, so that a hub takes linear time.
_MOST_PIECES = 500  # To put in order, which takes their square in time.


@dataclass
class NamedLine:
    """`names` are those of its ends, or "". `sites` come to hold their indices, or None where the drawing decides."""

    place: str
    names: tuple[str, str]
    route: Array | None
    sites: list[int | None]
    is_export: bool = False  # ntd wrote it, so its names are as sure as ids.

    @property
    def tips(self) -> tuple[Point, Point]:
        assert self.route is not None
        return point_of(self.route[0]), point_of(self.route[-1])


def chained(parts: Sequence[Array]) -> Array | None:
    """One line from pieces in any order and direction; None if they branch or lie far apart."""
    if not 0 < len(parts) <= _MOST_PIECES:
        return None
    chain, rest, jumps = [parts[0]], list(parts[1:]), 0.0
    while rest:
        tips = point_of(chain[-1][-1]), point_of(chain[0][0])
        km, is_before, index, is_end = min(
            (great_circle_km(tip, point_of(part[-is_end])), is_before, index, is_end)
            for is_before, tip in enumerate(tips)
            for index, part in enumerate(rest)
            for is_end in (0, 1)
        )
        part = rest.pop(index)
        chain.insert(0 if is_before else len(chain), part if is_before == is_end else part[::-1])
        jumps += km
    return np.concatenate(chain) if not jumps or jumps <= 0.1 * sum(map(length_km, parts)) else None


def find_listed(
    lines: Sequence[NamedLine], sites: Sequence[MapSite], lookups: Sequence[dict[str, list[int]]], report: Report
) -> None:
    """Find each end among the map's points, in the first of the `lookups` that has its name. The first holds ids."""
    far = []
    for line in lines:
        options = [next((each[name] for each in lookups if name in each), []) if name else [] for name in line.names]
        if line.route is not None and _is_backwards(line, [_points(sites, each) for each in options]):
            line.route = line.route[::-1]
        for end, (name, indices) in enumerate(zip(line.names, options, strict=True)):
            gaps = _gaps(line, end, sites, indices)
            if len(indices) == 1:
                if gaps and gaps[0][0] > _TOWN_KM[1] and name not in lookups[0] and not line.is_export:
                    far.append(f"{line.place} ends {gaps[0][0]:.0f} km from {name}")
                else:
                    line.sites[end] = indices[0]
            elif gaps and gaps[0][0] <= _TOWN_KM[0] and all(km > 2 * gaps[0][0] for km, _ in gaps[1:]):
                line.sites[end] = gaps[0][1]
            elif name and (indices or all(line.names) or line.route is None):
                report.faults.append(f"{line.place}: {_why_no_site(name, bool(indices))}")
    if far:
        report.assume(f"{some(far, 3)}, so took that for another place of the name (give the site an id if it is not)")


def _points(sites: Sequence[MapSite], indices: Sequence[int]) -> list[Point]:
    return [point for index in indices[:_MOST_COMPARED] if (point := sites[index].point)]


def _gaps(line: NamedLine, end: int, sites: Sequence[MapSite], indices: Sequence[int]) -> list[tuple[float, int]]:
    if line.route is None:
        return []
    points = ((sites[index].point, index) for index in indices[:_MOST_COMPARED])
    return sorted((great_circle_km(line.tips[end], point), index) for point, index in points if point)


def _why_no_site(name: str, is_shared: bool) -> str:
    if is_shared:
        return f"its end {name[:60]!r} is the name of several sites; give each its own id"
    return (
        f"its end {name[:60]!r} is no site's id or name; add the site, correct it, or join lines as they are drawn "
        "with --columns from=,to="
    )


def _is_backwards(line: NamedLine, places: Sequence[Sequence[Point]]) -> bool:
    """Whether the line's ends are nearer to the places of its two sites the other way round."""

    def misfit(tips: Sequence[Point]) -> float:
        pairs = zip(tips, places, strict=True)
        return sum(min((great_circle_km(tip, point) for point in own), default=0) for tip, own in pairs)

    return misfit(line.tips[::-1]) < misfit(line.tips)


def place_unlisted(lines: Sequence[NamedLine], join_km: float, report: Report) -> list[MapSite]:
    """The sites of a map without points, each where its lines agree."""
    _turn_to_agree(lines)
    sites: list[MapSite] = []
    towns: dict[str, list[tuple[int, list[tuple[Point, float]]]]] = defaultdict(list)
    for line in lines:
        km = 0.0 if line.route is None else length_km(line.route)
        for end, name in enumerate(line.names):
            if not name:
                continue
            tip = None if line.route is None else line.tips[end]
            known = towns[name][-_MOST_COMPARED:]
            town = next((each for each in known if tip is None or _is_in_town(tip, km, each[1], join_km)), None)
            if town is None:
                towns[name].append(town := (len(sites), []))
                sites.append(MapSite(line.place, name, None, {}))
            line.sites[end] = town[0]
            if tip and len(town[1]) < _MOST_COMPARED:
                town[1].append((tip, km))
    for index, ends in (town for own in towns.values() for town in own if town[1]):
        tips = [tip for tip, _ in ends]
        centre = min(tips, key=lambda tip: round(sum(great_circle_km(tip, other) for other in tips), 6))
        sites[index] = sites[index]._replace(point=centre)
    if shared := [repr(name) for name, own in towns.items() if len(own) > 1]:
        report.assume(f"took {some(shared, 3)} for several sites, as the lines that end there are far apart")
    return sites


def _is_in_town(tip: Point, km: float, ends: Sequence[tuple[Point, float]], join_km: float) -> bool:
    """A gap of half a line's length is no slip of the pen."""
    return not ends or any(
        great_circle_km(tip, other) <= max(join_km, _TOWN_KM[0], min(_TOWN_KM[1], max(km, other_km) / 2))
        for other, other_km in ends
    )


def _turn_to_agree(lines: Sequence[NamedLine]) -> None:
    """Make each line run from its first site. A site is at one end of each other line that names it."""
    drawn = [line for line in lines if line.route is not None]
    naming: dict[str, list[NamedLine]] = defaultdict(list)
    for line in drawn:
        for name in filter(None, line.names):
            naming[name].append(line)
    turned: set[int] = set()

    def places(line: NamedLine, name: str) -> list[Point]:
        others = [other for other in naming.get(name, [])[:_MOST_COMPARED] if other is not line]
        sure = [other.tips[other.names.index(name)] for other in others if id(other) in turned]
        # A line between the same two sites fits either way, and so tells nothing until it is turned.
        unsure = (other for other in others if id(other) not in turned and {*other.names} != {*line.names})
        return sure + [tip for other in unsure for tip in other.tips]

    for line in drawn:
        if line.route is not None and _is_backwards(line, [places(line, name) for name in line.names]):
            line.route = line.route[::-1]
        turned.add(id(line))
