"""Rows and columns as a person laid them out, in text or a workbook: a list of links or sites, or a matrix."""

import re
from collections import Counter
from collections.abc import Sequence

from core.data.errors import InputError
from core.io import limits
from core.io.draft import Draft, Options, Report, counted, some
from core.io.numbers import is_number, written
from core.io.readers.columns import assign, is_by_name
from core.io.readers.headers import TOP_ROWS, find_header
from core.io.readers.headings import Match, role_of
from core.io.readers.matrix import find_matrix, matrix_draft
from core.io.readers.meaning import links_of, sites_of
from core.io.readers.table import Cell, Column, Row, Table, text_of
from core.io.readers.values import BLANKS

_NO_NAME = ("", "-", "–")
_TOTAL = re.compile(r"(?i)(grand |sub-?)?(totals?|sum|summe|gesamt)\b.{0,20}")


def read_links(rows: Sequence[Row], options: Options, report: Report, prefers_comma: bool = False) -> Draft:
    is_matrix = options.file_format == "matrix"
    start = None if is_matrix else find_header(rows, options)
    is_list = options.file_format == "list" or options.columns or (start is not None and _names_ends(rows[start]))
    if is_matrix or not is_list:
        if matrix := find_matrix(rows, is_matrix):
            return matrix_draft(*matrix, options, report, prefers_comma)
        if is_matrix:
            raise InputError("it is not a square matrix; give it a row and a column for each site, in one order")
    header, body = _without_header(rows, options, report) if start is None else _split(rows, start, report)
    limits.LINKS.check(len(body))
    table = _table(header, body, prefers_comma, report)
    roles = assign(table, options, report)
    if "from" not in roles or "to" not in roles:
        if not body:
            return Draft()
        raise InputError("a column for the links' ends is empty or missing; fill it, or set --columns from=1,to=2")
    ends = _ends(roles, body, report)
    limits.NODES.check(len({end for pair in ends.values() for end in pair}))
    table, roles = _only(table, roles, list(ends))
    return Draft(links_of(table, roles, list(ends.values()), options, report))


def read_sites(rows: Sequence[Row], options: Options, report: Report, prefers_comma: bool = False) -> Draft:
    start = find_header(rows, options, of_sites=True)
    if start is None:  # A list of names alone, or one whose columns the user has numbered.
        names = (i for i, (_, cells) in enumerate(rows[:TOP_ROWS]) if role_of(text_of(cells[0]), of_sites=True))
        start = next(names, 0 if rows and not any(is_number(text_of(cell)) for cell in rows[0][1]) else None)
    header, body = (_numbered(rows), list(rows)) if start is None else _split(rows, start, report)
    limits.NODES.check(len(body))
    table = _table(header, body, prefers_comma, report)
    roles = assign(table, options, report, of_sites=True)
    if not {"lat", "lon"} <= roles.keys() and not {"x", "y"} <= roles.keys():
        if "name" not in roles:
            raise InputError("no header names the sites' columns; add name, latitude and longitude, or set --columns")
        report.notes.append("the table of sites has no coordinates (--columns lat=...,lon=...)")
    first: dict[str, int] = {}
    for index, cell in roles.get("name", table.columns[0]).cells.items():
        other = first.setdefault(text_of(cell), index)
        if body[other][1] != body[index][1]:
            report.faults.append(f"{body[index][0]}: site {text_of(cell)!r} is also in {body[other][0]}; rename one")
    named = set(roles.get("name", table.columns[0]).cells)
    if nameless := [place for index, place in enumerate(table.places) if index not in named]:
        report.notes.append(f"skipped {some(nameless, 3)}, with no site's name")
    return sites_of(*_only(table, roles, list(first.values())), list(first), options, report)


def _names_ends(row: Row) -> bool:
    """Whether a row surely names the ends of links. A and B alone could as well head a matrix."""
    return ("from", Match.WHOLE) in (role_of(text_of(cell)) for cell in row[1])


def _split(rows: Sequence[Row], start: int, report: Report) -> tuple[list[str], list[Row]]:
    """The header, and the rows below it but for its repeats."""
    header = [text_of(cell) or f"column {i}" for i, cell in enumerate(rows[start][1], 1)]
    if above := [place for place, cells in rows[:start] if len(cells) == len(header) and _has_numbers(cells)]:
        report.notes.append(f"skipped {some(above, 3)}, above the header")
    body = [row for row in rows[start + 1 :] if row[1] != rows[start][1]]
    if body and _is_units(header, units := [text_of(cell).strip("()[]") for cell in body[0][1]]):
        header[: len(units)] = [
            heading if unit in _NO_NAME else f"{heading} ({unit})" for heading, unit in zip(header, units, strict=False)
        ]
        report.notes.append(f"took {body.pop(0)[0]} for the columns' units")
    return header, body


def _is_units(header: list[str], texts: list[str]) -> bool:
    """Whether a row has no numbers, and nothing under the two ends of a link."""
    ends = [i for i, heading in enumerate(header) if (role_of(heading) or "?")[0] in ("from", "to")]
    has_no_ends = bool(ends) and all(i < len(texts) and texts[i] in _NO_NAME for i in ends)
    return has_no_ends and len(texts) <= len(header) and not _has_numbers(texts)


def _numbered(rows: Sequence[Row]) -> list[str]:
    width = Counter(len(cells) for _, cells in rows).most_common(1)[0][0] if rows else 0
    return [f"column {i}" for i in range(1, width + 1)]


def _has_numbers(cells: Sequence[Cell]) -> bool:
    return any(is_number(text_of(cell)) for cell in cells)


def _without_header(rows: Sequence[Row], options: Options, report: Report) -> tuple[list[str], list[Row]]:
    """The first two columns are the ends. Above them may stand titles, counts or a header in words that we lack."""
    header = _numbered([row for row in rows if len(row[1]) > 1])
    is_stated = not all(map(is_by_name, options.columns))
    starts = (i for i, (_, cells) in enumerate(rows[:TOP_ROWS]) if _is_data(cells, len(header), is_stated))
    start = next(starts, None)
    if start is None or not header:
        raise InputError(
            "it is neither a list of links nor a square matrix; add a header such as from,to,cost, or set --columns"
        )
    if len(header) == 2 and text_of(rows[start][1][1]) == str(len(rows) - start - 1) and _is_count(rows[start:]):
        start += 1
    above = [text_of(cell) for cell in rows[start - 1][1]] if start else []
    if len(above) == len(header) > 2 and not _has_numbers(above):
        if not is_stated:
            if any(map(role_of, above[:2])) or not any(
                found[1] > Match.GUESS for found in filter(None, map(role_of, above))
            ):
                raise InputError(
                    f"{rows[start - 1][0]}: the header ({some(above)}) does not name both ends of the links; "
                    "call them from and to, or set --columns from=1,to=2 (a cost matrix must be square)"
                )
            report.notes.append(f"took {above[0]!r} and {above[1]!r} for the ends of the links (--columns)")
        return (above if is_stated else ["from", "to", *above[2:]]), list(rows[start:])
    if start:
        report.notes.append(f"skipped {some([place for place, _ in rows[:start]], 3)}, above the links")
    if not is_stated:
        header = _assumed_header(rows[start:], len(header), report)
    return header, list(rows[start:])


def _is_data(cells: Sequence[Cell], width: int, is_stated: bool) -> bool:
    if len(cells) != width:
        return False
    values = [text_of(cell) for cell in cells[2:]]
    if is_stated:
        return width == 2 or _has_numbers(cells) or any(written(text) and text[0].isdigit() for text in values)
    return all(text.lower() in BLANKS or (written(text) and not text[0].isalpha()) for text in values)


def _is_count(rows: Sequence[Row]) -> bool:
    """Whether the first row gives the number of sites, as in many collections of graphs."""
    return text_of(rows[0][1][0]) == str(len({text_of(cell) for _, cells in rows[1:] for cell in cells}))


def _assumed_header(rows: Sequence[Row], width: int, report: Report) -> list[str]:
    thirds = [written(text_of(cells[2])) for _, cells in rows if len(cells) > 2]
    values = [value for number in thirds if number and (value := number.value()) is not None]
    if width > 3 or (values and max(values) <= 1 and not all(value == 1 for value in values)):
        example = "from,to,reliability" if width == 3 else "from,to,cost,reliability"
        raise InputError(f"no header says what its {width} columns hold; add one, or say so, as in --columns {example}")
    header = ["from", "to", "km"][:width]
    report.notes.append(f"no header, so took the columns for {', '.join(header)} (--columns)")
    return header


def _table(header: list[str], body: Sequence[Row], prefers_comma: bool, report: Report) -> Table:
    """A cell beyond the header usually means that a separator inside a value has shifted the others."""
    report.faults += [
        f"{place}: it has {len(cells)} cells for {counted(len(header), 'column')}; give each column a heading, "
        "and put quotes around a value that holds a separator"
        for place, cells in body
        if len(cells) > len(header)
    ]
    return Table.of_rows(header, body, prefers_comma)


def _ends(roles: dict[str, Column], body: Sequence[Row], report: Report) -> dict[int, tuple[str, str]]:
    """The ends of each row that is a link. Totals and footnotes are not."""
    ends, skipped = {}, []
    for index, (place, cells) in enumerate(body):
        names = (text_of(roles[role].cells.get(index)) for role in ("from", "to"))
        source, target = ("" if name in _NO_NAME else name for name in names)
        texts = [] if source and target else [text for cell in cells if (text := text_of(cell))]
        if source and target:
            ends[index] = source, target
        elif len(texts) == 1 or any(map(_TOTAL.fullmatch, texts)):
            skipped.append(f"{place} ({texts[0][:30]!r})")
        else:
            heading = roles["to" if source else "from"].heading
            report.faults.append(f"{place}: {heading!r} is empty; name both sites of the link, or remove the row")
    if skipped:
        report.notes.append(f"skipped {counted(len(skipped), 'row')} with no link: {some(skipped, 3)}")
    return ends


def _only(table: Table, roles: dict[str, Column], indices: list[int]) -> tuple[Table, dict[str, Column]]:
    """The table cut down to these rows, and the columns of its roles."""
    roles = {
        role: Column(column.heading, {new: column.cells[old] for new, old in enumerate(indices) if old in column.cells})
        for role, column in roles.items()
    }
    return Table([table.places[i] for i in indices], list(roles.values()), True, table.prefers_comma), roles
