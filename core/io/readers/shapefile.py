"""Esri's Shapefile: the shapes in .shp, their fields in .dbf, the projection in .prj and the encoding in .cpg."""

import codecs
import io
import logging
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import pairwise
from typing import Any

import numpy as np
import shapefile

from core.data.errors import InputError
from core.io import limits
from core.io.draft import Options, Report
from core.io.maps.content import Attributes, MapContent, Shape
from core.io.readers.table import Cell
from core.io.text import decode

Sibling = Callable[[str], bytes | None]  # The content of the file with the same name and this suffix.
_POINTS, _LINES = (1, 8, 11, 18, 21, 28), (3, 13, 23)  # The types of shape, also with heights or measures.
_DRIVER_PAGES = {0x01: "cp437", 0x02: "cp850", 0x64: "cp852", 0x65: "cp866", 0xC8: "cp1250", 0xC9: "cp1251"}

logging.getLogger("shapefile").addHandler(logging.NullHandler())


def read_into(content: MapContent, data: bytes, name: str, sibling: Sibling, options: Options, report: Report) -> None:
    table, projection = sibling(".dbf"), sibling(".prj")
    system = (projection or b"").decode("utf-8-sig", "replace").strip()
    if not system and not options.crs:
        report.assume(f"took {name} to be in degrees, as it has no .prj (--crs)")
    if table is None:
        report.warn(f"read {name} without names or other fields, as it has no .dbf")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            shapes = list(_shapes(data, system))
            records = _records(table, sibling(".cpg"), options, report) if table else [{} for _ in shapes]
    except InputError:
        raise
    except Exception as error:  # noqa: BLE001 - pyshp passes on whatever its unpacking raises.
        raise InputError(f"{name} is not a readable shapefile ({str(error)[:80]!r}); export it again") from None
    if len(records) != len(shapes):
        raise InputError(f"{name} has {len(shapes):,} shapes and {len(records):,} rows in its .dbf; export it again")
    for number, (shape, record) in enumerate(zip(shapes, records, strict=True), 1):
        if record is not None:  # It is marked as deleted.
            content.add(f"{name}, feature {number}", shape, record, (name,))


def _shapes(data: bytes, system: str) -> Iterator[Shape]:
    if len(data) < 2 * int.from_bytes(data[24:28], "big"):
        raise ValueError("it is cut short")
    for number, shape in enumerate(shapefile.Reader(shp=io.BytesIO(data)).iterShapes()):
        limits.LINKS.check(number)
        vertices = np.array([point[:2] for point in shape.points], float).reshape(-1, 2)
        if shape.shapeType in _LINES:
            parts = (vertices[start:end] for start, end in pairwise([*shape.parts, len(vertices)]))
            yield Shape(lines=[part for part in parts if len(part) > 1], system=system)
        else:
            yield Shape(points=list(vertices[:, None]) if shape.shapeType in _POINTS else [], system=system)


def _records(table: bytes, page: bytes | None, options: Options, report: Report) -> list[Attributes | None]:
    # This keeps every byte, so that the encoding can be told from all the text at once.
    reader = shapefile.Reader(dbf=io.BytesIO(table), encoding="ascii", encodingErrors="surrogateescape")
    limits.LINKS.check(len(reader))
    names = [field[0] for field in reader.fields[1:]]
    limits.VALUES.check(len(reader) * len(names))
    rows = [reader.record(index) for index in range(len(reader))]
    words = [*names, *(cell for row in rows for cell in row or () if isinstance(cell, str))]
    words = [word for word in dict.fromkeys(words) if not word.isascii()]
    stated = options.encoding or _code_page(page) or _DRIVER_PAGES.get(table[29])
    text = dict(zip(words, _decoded(words, stated, report), strict=True))

    def cell(value: Any) -> Cell:
        if isinstance(value, str):
            return text.get(value, value)
        return value if value is None or isinstance(value, bool) else str(value)

    return [None if row is None else {str(cell(n)): cell(v) for n, v in zip(names, row, strict=True)} for row in rows]


def _decoded(words: list[str], encoding: str | None, report: Report) -> list[str]:
    raw = [" ".join(re.split("[\0\r\n]", word)).encode("ascii", "surrogateescape") for word in words]
    if encoding:  # A field's width may cut its last letter in two.
        with suppress(LookupError):
            return [word.decode(encoding, "replace") for word in raw]
    return decode(b"\n".join(raw), encoding, report).split("\n") if raw else []


def _code_page(page: bytes | None) -> str | None:
    """A .cpg says UTF-8, 1252, ANSI 1252 or 88591."""
    name = (page or b"").decode("ascii", "ignore").strip().removeprefix("ANSI ").removeprefix("OEM ")
    name = f"iso8859-{name[4:].lstrip('-')}" if name.startswith("8859") else f"cp{name}" if name.isdecimal() else name
    try:
        return codecs.lookup(name).name
    except (LookupError, ValueError):
        return None
