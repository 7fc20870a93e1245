"""OGC GeoPackage: every table of features in an SQLite database, each in its own projection."""

import sqlite3
from contextlib import closing
from itertools import count
from typing import Any

import numpy as np
import shapely

from core.data.errors import InputError
from core.io import limits
from core.io.draft import Report
from core.io.maps.content import MapContent, Shape, shape_of
from core.io.readers.table import Cell

_ENVELOPE_BYTES = (0, 32, 48, 48, 64)
_MOST_STEPS = 2_000  # Each of 100,000 instructions. A view can be written so that it never ends.
_LAYERS = """
    SELECT g.table_name, g.column_name, s.organization, s.organization_coordsys_id, s.definition
    FROM gpkg_geometry_columns g LEFT JOIN gpkg_spatial_ref_sys s ON s.srs_id = g.srs_id
"""


def read_into(content: MapContent, data: bytes, report: Report) -> None:
    try:
        with closing(sqlite3.connect(":memory:")) as database:
            # A database in memory cannot have a write-ahead log, which these two bytes ask for.
            database.deserialize(data[:18] + b"\1\1" + data[20:])
            database.text_factory = lambda text: text.decode("utf-8", "replace")
            database.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, limits.MAP_BYTES.most)
            database.execute("PRAGMA trusted_schema = OFF")
            steps = count()
            database.set_progress_handler(lambda: next(steps) > _MOST_STEPS, 100_000)
            for table, column, *system in database.execute(_LAYERS).fetchall():
                _read_layer(content, database, str(table), str(column), _system(*system), report)
    except (sqlite3.Error, UnicodeError, MemoryError, OverflowError) as error:
        raise InputError(f"it is not a readable GeoPackage ({str(error)[:80]!r}); export it again") from None


def _system(organization: Any, code: Any, definition: Any) -> str:
    if str(organization).upper() == "EPSG":
        return f"EPSG:{code}"
    is_undefined = not definition or str(definition).lower() == "undefined" or "Undefined" in str(definition)[:30]
    return "" if is_undefined else str(definition)


def _read_layer(
    content: MapContent, database: sqlite3.Connection, table: str, column: str, system: str, report: Report
) -> None:
    if not system and not content.crs:
        report.assume(f"took {table} to be in degrees, as it names no projection (--crs)")
    keys = [name for (name,) in database.execute("SELECT name FROM pragma_table_info(?) WHERE pk", (table,))]
    quoted = table.replace('"', '""')
    rows = database.execute(f'SELECT * FROM "{quoted}"')
    names = [description[0] for description in rows.description]
    column = next((name for name in names if name.lower() == column.lower()), column)
    for number, row in enumerate(rows, 1):
        limits.ROWS.check(number)
        fields = dict(zip(names, row, strict=True))
        key = fields.pop(keys[0], number) if keys else number
        place = f"{table}, feature {key}"
        shape = _shape(fields.pop(column, None), system, place)
        content.add(place, shape, {name: _cell(value) for name, value in fields.items()}, (table,))


def _cell(value: Any) -> Cell:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return None if value is None or isinstance(value, bytes) else str(value)


def _shape(blob: Any, system: str, place: str) -> Shape:
    """A geometry is "GP", a version, flags, the projection's id and an envelope, and then well-known binary."""
    if blob is None:
        return Shape()
    try:
        if not isinstance(blob, bytes) or not blob.startswith(b"GP"):
            raise ValueError
        with np.errstate(all="ignore"):
            return shape_of(shapely.from_wkb(blob[8 + _ENVELOPE_BYTES[blob[3] >> 1 & 7] :]), system)
    except (shapely.errors.ShapelyError, NotImplementedError, ValueError, IndexError, RecursionError):
        raise InputError(f"{place}: its geometry is damaged or curved; export it again as plain lines") from None
