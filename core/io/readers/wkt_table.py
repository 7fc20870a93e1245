"""A table with a column of geometry in well-known text, as QGIS and PostGIS export it: a point or a line a row."""

import re
from collections.abc import Sequence
from dataclasses import replace

from core.data.errors import InputError
from core.io.draft import Draft, Options, Report
from core.io.maps.content import Attributes, MapContent, Shape
from core.io.maps.drafting import map_draft
from core.io.maps.wkt import read_shape
from core.io.placeholders import is_placeholder
from core.io.readers.columns import is_by_name, stated_columns
from core.io.readers.headings import Match, roles_of
from core.io.readers.table import Row, text_of

_HEADING = re.compile("(?i)geom|wkt|shape")


def read(rows: Sequence[Row], first: int, column: int, options: Options, report: Report, prefers_comma: bool) -> Draft:
    """`first` is the index of the first row with a geometry, and `column` its place there."""
    above = [i for i in range(first) if len(rows[i][1]) > column and text_of(rows[i][1][column])]
    # The first rows may have something else in place of a geometry.
    above = [i for i in above if _HEADING.search(text_of(rows[i][1][column]))] or above
    header = [text_of(cell) for cell in rows[above[-1]][1]] if above else []
    body = rows[above[-1] + 1 if above else first :]
    content, options = MapContent(options.crs, prefers_comma=prefers_comma), _by_heading(header, options, report)
    end_headings = _end_headings(header, options)
    for place, cells in body:
        if header and len(cells) > len(header):
            raise InputError(f"{place}: it has more cells than the header; put quotes around its geometry")
        if [text_of(cell) for cell in cells] == header:
            continue
        fields: Attributes = {name: None for i, name in enumerate(header) if name and i != column}
        fields |= {name: cell for name, cell in zip(header, cells, strict=False) if name in fields}
        text = text_of(cells[column]) if column < len(cells) else ""
        try:
            shape = Shape() if is_placeholder(text) else read_shape(text)
        except InputError as error:
            raise error.within(place) from None
        if end_headings and not shape.points and (shape.lines or any(map(fields.get, end_headings))):
            source, target = (text_of(fields.pop(heading, None)) for heading in end_headings)
            content.add_line(place, shape, fields, ends=(source, target))
        else:
            content.add(place, shape, fields, key=text_of(fields.get("id")))
    draft = map_draft(content, options, report)
    draft.is_sheet = True
    return draft


def _by_heading(header: Sequence[str], options: Options, report: Report) -> Options:
    """The options with a heading for each column that `columns` numbers, as a map's fields have no order."""
    named = {}
    for entry, role, index in stated_columns(header, options, of_sites=False):
        report.columns_found.add(entry)
        if index is not None and not is_by_name(entry):
            named[entry] = f"{role}={header[index]}"
    return replace(options, columns=tuple(named.get(entry, entry) for entry in options.columns if entry != "-"))


def _end_headings(header: Sequence[str], options: Options) -> list[str]:
    """The headings of from and to, if the table has both."""
    best: dict[str, tuple[Match, str]] = {}
    for heading, role in zip(header, roles_of(header), strict=True):
        if role and (role[0] not in best or role[1] > best[role[0]][0]):
            best[role[0]] = role[1], heading
    headings = {role: heading for role, (_, heading) in best.items()}
    for _, name, index in stated_columns(header, options, of_sites=False):
        headings[name] = "" if index is None else header[index]
    ends = [headings.get("from", ""), headings.get("to", "")]
    return ends if all(ends) else []
