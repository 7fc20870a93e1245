"""From a map's own coordinates to longitude and latitude. PROJ uses only the data that it was installed with."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

import numpy as np

from core.data.errors import InputError
from core.io.maps.lines import Array, steps_km

# As EPSG:32633, urn:ogc:def:crs:EPSG::32633 or http://www.opengis.net/def/crs/EPSG/0/32633.
_CODE = re.compile(r"(?i)(?:(?:.*[:/])?(EPSG|ESRI|IGNF|OGC)[:/](?:[\d.]*[:/])?)?(\w+)")
_DEGREES = re.compile(r"(?i)CRS:?84$|\b(4326|4258|4269|4283|4674|7844)$")  # WGS 84, and those within metres of it.
_LONGEST_STEP_KM = 20  # Over this, straight lines in different projections are metres apart.


def in_degrees(line: Array, system: str) -> Array:
    """The vertices in WGS 84. `system` is a code or WKT; "" means that they are in degrees already."""
    if not system or _DEGREES.search(system):
        return line
    with _offline():
        transform = _transformer(system).transform

        def projected(points: Array) -> Array:
            return np.column_stack(transform(points[:, 0].tolist(), points[:, 1].tolist()))

        degrees = projected(line)
        if not np.isfinite(degrees).all():
            x, y = line[np.isfinite(degrees).all(axis=1).argmin()]
            raise InputError(f"({x:.10g}, {y:.10g}) is outside its projection; name the right one with --crs")
        return _with_short_steps(degrees, line, projected)


def along_great_circles(line: Array) -> Array:
    """The line as Google Earth lays it on the ground."""
    longitude, latitude = np.radians(line).T
    vectors = np.column_stack(
        (np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude))
    )

    def degrees(points: Array) -> Array:
        x, y, z = points.T
        return np.degrees(np.column_stack((np.arctan2(y, x), np.arctan2(z, np.hypot(x, y)))))

    return _with_short_steps(line, vectors, degrees)


def _with_short_steps(line: Array, own: Array, degrees: Callable[[Array], Array]) -> Array:
    """The line with vertices added to its long segments, which are straight in the coordinates of `own`."""
    counts = np.minimum(steps_km(line) // _LONGEST_STEP_KM, 50).astype(int)
    if not counts.any():
        return line
    segment = np.repeat(np.arange(len(counts)), counts)
    share = (np.arange(len(segment)) - (np.cumsum(counts) - counts)[segment] + 1) / (counts[segment] + 1)
    added = degrees(own[segment] + share[:, None] * (own[segment + 1] - own[segment]))
    return np.insert(line, segment + 1, added, axis=0)


@contextmanager
def _offline() -> Iterator[None]:
    """PROJ would download grids if the environment, or the program that calls ntd, has allowed it."""
    from pyproj import network

    was_enabled = network.is_network_enabled()
    network.set_network_enabled(False)
    try:
        yield
    finally:
        network.set_network_enabled(was_enabled)


@lru_cache(maxsize=16)
def _transformer(system: str) -> Any:
    from pyproj import CRS, Transformer
    from pyproj.exceptions import ProjError

    try:
        code = _CODE.fullmatch(system) if len(system) < 200 else None
        source = CRS.from_authority((code[1] or "EPSG").upper(), code[2]) if code else CRS.from_wkt(system)
        if source.is_geographic or source.is_projected:
            return Transformer.from_crs(source, "EPSG:4326", always_xy=True)
    except (ProjError, UnicodeError):
        pass
    raise InputError(f"its projection, {system[:60]!r}, is unknown; name it with --crs, as in --crs EPSG:32633")
