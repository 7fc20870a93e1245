"""A network from a map of points and routes. A route joins the sites that it names, or else those where it ends."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise, product
from typing import NamedTuple

from core.data.quantities import rounded
from core.io import limits
from core.io.build.geography import EARTH_RADIUS_KM, Point, great_circle_km, on_sphere
from core.io.draft import Draft, Options, Report, counted, some
from core.io.readers.angles import is_position
from core.io.readers.graph import Attributes, Edge, Vertex, graph_draft
from core.io.readers.headings import role_of
from core.io.readers.table import text_of

_SAME_KM = 0.001
_NEAR_KM = 0.1  # Routes are drawn by hand, and seldom end exactly on their sites.
_MOST_NEAR = 100  # Sites to compare in one cell of the grid, so that a crowded map takes linear time.
Vector = tuple[float, ...]


class Site(NamedTuple):
    place: str
    key: str  # Its id, or "".
    point: Point | None
    attributes: Attributes


class Route(NamedTuple):
    """`ends` holds the id or name of each site, or "". `parts` are the pieces of its line, if it has one."""

    place: str
    ends: tuple[str, str]
    parts: list[list[Point]]
    attributes: Attributes


class _Sites:
    """The sites so far, to look up by name or by position."""

    def __init__(self, report: Report) -> None:
        self.report = report
        self.listed = 0  # The file's own points come first, and then those that only the end of a route marks.
        self.moved: list[str] = []
        self.gaps: list[str] = []
        self.vertices: list[Vertex] = []
        self.by_id: dict[str, list[str]] = defaultdict(list)
        self.by_name: dict[str, list[str]] = defaultdict(list)
        self.by_point: dict[Point, str] = {}
        self._cells: dict[tuple[int, ...], list[tuple[Vector, str]]] = defaultdict(list)

    def add(self, site: Site) -> str:
        key = str(len(self.vertices))
        limits.NODES.check(len(self.vertices) + 1)
        names = {name.lower(): text_of(value) for name, value in site.attributes.items()}
        spot = f"{site.point[1]:.5f} {site.point[0]:.5f}" if site.point else site.place
        label = next(filter(None, map(names.get, ("name", "label", "site", "title", "city"))), site.key or spot)
        attributes = site.attributes | {"label": label}
        if site.point:
            values = {name: cell for name, cell in site.attributes.items() if not _names_or_places(name)}
            attributes = {**values, "label": label, "lon": site.point[0], "lat": site.point[1]}
            self.by_point.setdefault(_rounded(site.point), key)
            vector = _vector(site.point)
            if len(cell := self._cells[_cell(vector)]) < _MOST_NEAR:
                cell.append((vector, key))
        self.vertices.append(Vertex(site.place, key, attributes))
        self.by_id[site.key].append(key)
        for name in {label, names.get("code", "")}:
            self.by_name[name].append(key)
        return key

    def at(self, point: Point, place: str, other_end: str | None) -> str:
        """The site where a route ends. Only a listed one draws an end to it, or short routes would shrink away."""
        if same := self.by_point.get(_rounded(point)):
            return same
        near = [(km, key) for km, key in self._near(point) if km <= _SAME_KM or key != other_end]
        if near and near[0][0] <= _SAME_KM:
            return near[0][1]
        if listed := next((key for _, key in near if int(key) < self.listed), None):
            self.moved.append(f"{place} at {self.label(listed)}")
            return listed
        self.gaps += [f"{place} ({km * 1000:.0f} m)" for km, _ in near[:1]]
        return self.add(Site(place, "", point, {}))

    def _near(self, point: Point) -> list[tuple[float, str]]:
        """The sites within reach, the nearest first."""
        vector = _vector(point)
        cells = product(*((step - 1, step, step + 1) for step in _cell(vector)))
        found = ((math.dist(vector, other), key) for cell in cells for other, key in self._cells.get(cell, ()))
        return sorted(each for each in found if each[0] <= _NEAR_KM)

    def label(self, key: str) -> str:
        return text_of(self.vertices[int(key)].attributes["label"])


def _names_or_places(heading: str) -> bool:
    """Whether a property would compete with a point's own label and position."""
    role = role_of(heading, of_sites=True)
    return is_position(heading) or (role is not None and role[0] in ("name", "lat", "lon", "x", "y"))


def _rounded(point: Point) -> Point:
    return round(point[0], 6), round(point[1], 6)


def _vector(point: Point) -> Vector:
    """In km from the Earth's centre, where near sites are near whichever side of a pole or meridian they lie."""
    return tuple(axis * EARTH_RADIUS_KM for axis in on_sphere(point))


def _cell(vector: Vector) -> tuple[int, ...]:
    return tuple(math.floor(axis / _NEAR_KM) for axis in vector)


def map_draft(
    sites: Sequence[Site], routes: Sequence[Route], options: Options, report: Report, is_directed: bool = False
) -> Draft:
    limits.LINKS.check(len(routes))
    known = _Sites(report)
    for site in sites:
        known.add(site)
    known.listed = len(sites)
    joined = [(route, _ends(route, known)) for route in routes]
    joined = [(route, ends) for route, ends in joined if all(ends)]
    if known.gaps:
        report.assume(f"routes that end near each other, at no site, were not joined: {some(known.gaps, 3)}")
    if moved := known.moved:
        report.assume(f"took a route to end at a site within {_NEAR_KM * 1000:.0f} m of its end: {some(moved, 3)}")
    if sites and (added := [known.label(vertex.key) for vertex in known.vertices[len(sites) :]]):
        report.assume(f"added {counted(len(added), 'site')} where routes end at none of the points: {some(added, 3)}")
    _note_passing([(route, ends) for route, ends in joined if not all(route.ends)], known, report)
    edges = [Edge(route.place, ends[0], ends[1], route.attributes) for route, ends in joined]
    draft = graph_draft(known.vertices, edges, options, report, is_directed)
    measured = 0
    for link, (route, _) in zip(draft.links, joined, strict=True):
        if link.length is None and route.parts:
            km = sum(great_circle_km(a, b) for part in route.parts for a, b in pairwise(part))
            link.length, measured = rounded(km, 4), measured + 1
    if measured:
        report.notes.append(f"length of {counted(measured, 'link')}: measured along the route")
    for node, site in zip(draft.nodes, sites, strict=False):
        node.aliases = (site.key,) if site.key else ()
    return draft


def _ends(route: Route, known: _Sites) -> list[str]:
    """The key of each end's site, or "" after a fault."""
    tips = _tips(route.parts)
    ends: list[str] = []
    for name, tip in zip(route.ends, tips or (None, None), strict=True):
        keys = (known.by_id.get(name) or known.by_name.get(name)) if name else None
        if keys and len(keys) == 1:
            ends.append(keys[0])
        elif name and not keys and not known.listed:
            ends.append(known.add(Site(route.place, name, tip, {})))
        elif name or not tip:
            known.report.faults.append(f"{route.place}: {_why_no_site(route, name, bool(keys))}")
            ends.append("")
        else:
            ends.append(known.at(tip, route.place, other_end=ends[0] if ends else None))
    return ends


def _why_no_site(route: Route, name: str, is_shared: bool) -> str:
    if is_shared:
        return f"its end {name[:60]!r} is the name of several sites; give each its own id"
    if name:
        return f"its end {name[:60]!r} is no site's id or name; add the site, or correct it"
    what = "its line is in pieces that do not join end to end" if route.parts else "it has no line"
    return f"{what}, and it does not name both of its sites; give it from and to"


def _tips(parts: list[list[Point]]) -> tuple[Point, Point] | None:
    """The two ends of a line whose pieces follow each other, each in either direction."""
    if not parts:
        return None
    tips = [parts[0][0], parts[0][-1]]
    for part in parts[1:]:
        joints = ((i, j) for i in (1, 0) for j in (0, -1) if great_circle_km(tips[i], part[j]) <= _SAME_KM)
        if not (joint := next(joints, None)):
            return None
        tips[joint[0]] = part[-1 - joint[1]]
    return tips[0], tips[1]


def _note_passing(routes: list[tuple[Route, list[str]]], known: _Sites, report: Report) -> None:
    """A cable that runs through a site may or may not be spliced there."""
    passing = {
        f"{route.place} through {known.label(key)}": None
        for route, ends in routes
        for part in route.parts
        for point in part
        if (key := known.by_point.get(_rounded(point))) and key not in ends
    }
    if passing:
        report.assume(f"a route joins only its two ends, and no site on its way: {some(passing, 3)} (split it there)")
