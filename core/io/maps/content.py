"""What every map format is read into: points and lines in degrees, each with its data fields and its layer."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import shapely

from core.data.errors import InputError
from core.io import limits
from core.io.build.geography import Point
from core.io.draft import DraftRisk
from core.io.maps.lines import Array, point_of
from core.io.maps.projection import along_great_circles, in_degrees
from core.io.readers.table import Cell

Attributes = dict[str, Cell]
Layer = tuple[str, ...]  # The names of the folders around a feature, from the outermost.


class Shape(NamedTuple):
    """The points and lines of one feature, in the file's coordinates. Each is an array with a row for a vertex."""

    points: Sequence[Array] = ()
    lines: Sequence[Array] = ()
    system: str = ""  # A projection's code or WKT, unless it is in degrees.
    follows_great_circles: bool = False


class MapSite(NamedTuple):
    place: str
    key: str  # Its id, or "".
    point: Point | None
    attributes: Attributes
    layer: Layer = ()


class MapLine(NamedTuple):
    """`ends` are the ids of its sites, where the format has a place for them. `is_straight` if it has two vertices."""

    place: str
    parts: list[Array]
    attributes: Attributes
    layer: Layer = ()
    ends: tuple[str, str] | None = None
    is_straight: bool = False


@dataclass
class MapContent:
    """`crs` is the user's projection. It serves only where the file's own does not, as it may be meant for another."""

    crs: str | None = None
    sites: list[MapSite] = field(default_factory=list)
    lines: list[MapLine] = field(default_factory=list)
    risks: list[DraftRisk] = field(default_factory=list)
    is_directed: bool = False
    prefers_comma: bool = False
    skipped: int = 0  # Features with neither a point nor a line.
    _vertices: int = 0

    def add(self, place: str, shape: Shape, attributes: Attributes, layer: Layer = (), key: str = "") -> None:
        """A point beside lines is where their label goes."""
        if shape.lines:
            self.add_line(place, shape, attributes, layer)
        elif shape.points:
            self.add_site(place, shape, attributes, layer, key)
        else:
            self.skipped += 1

    def add_site(self, place: str, shape: Shape, attributes: Attributes, layer: Layer = (), key: str = "") -> None:
        points: list[Point | None] = [point_of(self._degrees(place, each, shape.system)[0]) for each in shape.points]
        self.sites += [MapSite(place, key, point, attributes, layer) for point in points or [None]]
        limits.NODES.check(len(self.sites))

    def add_line(
        self, place: str, shape: Shape, attributes: Attributes, layer: Layer = (), ends: tuple[str, str] | None = None
    ) -> None:
        parts = [self._degrees(place, line, shape.system) for line in shape.lines]
        # A line across the antimeridian is cut there, and is straight all the same.
        is_cut = len(parts) == 2 and abs(parts[0][-1, 0]) == abs(parts[1][0, 0]) == 180
        is_straight = sum(map(len, shape.lines)) == (4 if is_cut else 2)
        if shape.follows_great_circles:
            parts = list(map(along_great_circles, parts))
        self._vertices += sum(map(len, parts))
        limits.VERTICES.check(self._vertices)
        self.lines.append(MapLine(place, parts, attributes, layer, ends, is_straight))
        limits.LINKS.check(len(self.lines))

    def _degrees(self, place: str, vertices: Array, system: str) -> Array:
        try:
            return checked(in_degrees(vertices, system))
        except InputError as error:
            if self.crs and system != self.crs:
                return self._degrees(place, vertices, self.crs)
            raise error.within(place) from None


def checked(vertices: Array) -> Array:
    x, y = vertices.T
    if not (is_on_globe := (x >= -180) & (x <= 360) & (np.abs(y) <= 90)).all():
        x, y = vertices[is_on_globe.argmin()]
        raise InputError(
            f"({x:.10g}, {y:.10g}) is not a longitude and a latitude; name the map's projection, as in --crs EPSG:32633"
        )
    return vertices


def shape_of(geometry: Any, system: str = "") -> Shape:
    """The shape of one of shapely's geometries. Areas are left out."""
    members = list(_members([geometry]))
    points = [shapely.get_coordinates(each) for each in members if each.geom_type == "Point"]
    lines = [shapely.get_coordinates(each) for each in members if each.geom_type in ("LineString", "LinearRing")]
    return Shape(points, lines, system)


def _members(geometries: Iterable[Any]) -> Iterable[Any]:
    for geometry in geometries:
        if hasattr(geometry, "geoms"):
            yield from _members(geometry.geoms)
        elif geometry is not None and not geometry.is_empty:
            yield geometry
