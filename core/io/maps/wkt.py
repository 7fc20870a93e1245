"""Well-known text, such as LINESTRING (15.4 47.1, 16.4 48.2): in a table's column, or as a route in a scenario."""

import re

import numpy as np
import shapely

from core.data.errors import InputError
from core.io import limits
from core.io.maps.content import Shape, checked, shape_of
from core.io.maps.lines import Array

_SYSTEM = re.compile(r"(?i)\s*SRID=(\d+);")  # As PostGIS leads it.


def read_shape(text: str) -> Shape:
    system = ""
    if lead := _SYSTEM.match(text):
        text, system = text[lead.end() :], lead[1].lstrip("0")
    limits.NESTING.check(text.upper().count("COLLECTION"))  # GEOS recurses into each.
    try:
        with np.errstate(all="ignore"):
            return shape_of(shapely.from_wkt(text), system)
    except (shapely.errors.ShapelyError, NotImplementedError, ValueError):
        raise InputError(
            f"{text[:40]!r} is not a point or a line in WKT, such as LINESTRING (15.4 47.1, 16.4 48.2); "
            "a spreadsheet may have cut it short"
        ) from None


def read_routes(text: object) -> list[Array]:
    """The lines of a link's or a risk's `route`."""
    if not isinstance(text, str) or _SYSTEM.match(text) or not (lines := read_shape(text).lines):
        raise InputError('route must be a line in WKT, such as "LINESTRING (15.4 47.1, 16.4 48.2)"')
    return [checked(line) for line in lines]
