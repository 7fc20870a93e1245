"""Finding the header among the titles, counts and empty rows at the top of a sheet."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from core.io.draft import Options, Report
from core.io.money import money_unit
from core.io.numbers import is_number, written
from core.io.readers.angles import is_position
from core.io.readers.columns import is_by_name, stated_columns
from core.io.readers.demand_headings import demand_role
from core.io.readers.headings import GROUPS, Match, parse_heading, role_name, role_of, roles_of
from core.io.readers.table import Cell, Row, text_of

TOP_ROWS = 60
_NO_TEXT = ("", "-", "–", "—")


def find_header(rows: Sequence[Row], options: Options, of_sites: bool = False) -> int | None:
    """The index of the row that names the two ends of a link, or the coordinates of a site."""
    for index, (_, cells) in enumerate(rows[:TOP_ROWS]):
        header = [text_of(cell) for cell in cells]
        found = roles_of([text for text in header if not text[:1].isdigit()], of_sites)
        roles = dict(sorted(filter(None, found), key=lambda role: role[1]))
        stated = {role for entry, role, _ in stated_columns(header, options, of_sites) if is_by_name(entry)}
        if of_sites:
            if {"lat", "lon"} <= {*roles, *stated} or {"x", "y"} <= {*roles, *stated}:
                return index
            if len(header) > 1 and any(is_position(text) and text.lower() != "location" for text in header):
                return index
        elif {"from", "to"} <= {*roles, *stated}:
            has_values = any(match > Match.GUESS for role, match in roles.items() if role not in ("from", "to"))
            if has_values or {"from", "to"} <= stated or not _is_link(header, rows[index + 1 : index + 1000], index):
                return index
    return None


def _is_link(header: list[str], below: Sequence[Row], index: int) -> bool:
    """Whether a row such as "A, B" is data after all: it holds a number, or its names come up again."""
    ends = {text: found[1] for text in header if (found := role_of(text)) and found[0] in ("from", "to")}
    if {"from", "to"} <= {text.lower() for text in ends} or {"source", "target"} <= {text.lower() for text in ends}:
        return False
    recur = any(text_of(cell) in ends for _, cells in below for cell in cells if list(cells) != header)
    has_number = any(text[:1].isdigit() or is_number(text) for text in header)
    return recur or has_number or (Match.GUESS in ends.values() and (index > 0 or len(header) == 2))


def has_numbers(cells: Sequence[Cell]) -> bool:
    return any(is_number(text_of(cell)) for cell in cells)


def with_one_header_row(rows: Sequence[Row], options: Options, report: Report) -> Sequence[Row]:
    """The rows, with a header of two rows made one: a group over its parts, or headings over their units."""
    start = find_header(rows, options)
    tops = range(min(len(rows), TOP_ROWS) - 1) if start is None else (start, start - 1)
    for top in (top for top in tops if 0 <= top < len(rows) - 1):
        upper, lower = ([text_of(cell) for cell in rows[i][1]] for i in (top, top + 1))
        if any(written(text) and text[0].isdigit() and not _is_unit(text) for text in (*upper, *lower)):
            continue
        if top == start and not _is_second_row(upper, lower):
            continue
        header = _joined(upper, lower, is_main_above=top == start)
        repeats = rows[top][1], rows[top + 1][1]  # As at the top of each printed page.
        joined = [*rows[:top], (rows[top][0], header), *(row for row in rows[top + 2 :] if row[1] not in repeats)]
        is_title = top != start and len(set(upper) - {""}) < 2 and upper[0] != ""
        if not is_title and header != lower and find_header(joined[top:], options) == 0:
            report.notes.append(f"took {rows[top][0]} and the next for one header, with the columns' units or parts")
            return joined
    return rows


def with_units_row(header: list[str], body: list[Row], report: Report) -> tuple[list[str], list[Row]]:
    """The header and rows of a table of sites, risks or demands, with a first row of units taken into the header."""
    units = [text_of(cell) for cell in body[0][1]] if body else []
    given = [text for text in units if text not in _NO_TEXT]
    if not given or len(units) > len(header):
        return header, body
    if units[0].lower() in (*_NO_TEXT, "unit", "units"):
        units[0] = ""
    elif not _heads_figures(header[0]):  # A site may be called EUR.
        return header, body
    if not all(text in _NO_TEXT or _is_unit(text) or text.startswith(("(", "[", "per ", "/", "1/")) for text in units):
        return header, body
    report.notes.append(f"took {body[0][0]} for the columns' units")
    pairs = zip_longest(header, units, fillvalue="")
    return [top if unit in _NO_TEXT else f"{top} ({unit.strip('()[]')})" for top, unit in pairs], body[1:]


def _heads_figures(heading: str) -> bool:
    role = role_of(heading, of_sites=True) or demand_role(heading) or role_of(heading)
    return role is not None and role[0] not in ("name", "id", "from", "to", *GROUPS)


def _is_second_row(upper: list[str], lower: list[str]) -> bool:
    """Whether the row under a header names no link: under both ends it has nothing, or one word such as "Site"."""
    ends = [i for i, role in enumerate(roles_of(upper)) if role and role[0] in ("from", "to") and role[1] > Match.GUESS]
    ends = ends or [i for i, role in enumerate(roles_of(upper)) if role and role[0] in ("from", "to")]
    below = {lower[i] for i in ends if i < len(lower) and lower[i] not in (*_NO_TEXT, upper[i])}
    if below:
        return len(below) == 1 and len(lower) > 2 and _is_site_word(min(below)) and max(ends) < len(lower)
    return bool(ends) and lower != upper and any(lower[min(ends) + 1 :])


def _is_site_word(text: str) -> bool:
    return role_name(text, of_sites=True) == "name"


def _is_unit(text: str) -> bool:
    unit = re.split(r"/| per ", text.strip("()[]").removeprefix("in "))[0].strip()
    return bool(unit) and bool(parse_heading(f"x {unit}").unit == unit.lower() or money_unit(unit, any_code=False))


def _joined(upper: list[str], lower: list[str], is_main_above: bool) -> list[Cell]:
    header: list[Cell] = []
    group = ""
    for top, bottom in zip_longest(upper, lower, fillvalue=""):
        bottom = "" if bottom in (*_NO_TEXT, top) else bottom
        group = top or (group if bottom else "")  # A merged cell leaves those to its right empty.
        if not bottom or not group:
            header.append(top or bottom)
        elif top:
            header.append(_heading(top, bottom, is_main_above))
        else:
            both = f"{group} {bottom}"
            is_part = (role_of(both) or (0, 0))[1] == Match.WHOLE and not _is_unit(bottom)
            header.append(both if is_part or (is_main_above and not role_of(bottom)) else bottom)
    return header


def _heading(top: str, bottom: str, is_main_above: bool) -> str:
    above, below, both = role_of(top), role_of(bottom), f"{top} {bottom}"
    if above and (_is_unit(bottom) or bottom.startswith(("(", "[", "per ", "/"))):
        return f"{top} ({bottom.strip('()[]')})"
    if (role_of(both) or (0, 0))[1] == Match.WHOLE:
        return both
    if above and above[0] in ("from", "to") and _is_site_word(bottom):
        return top
    if below and below[1] > Match.GUESS:
        return f"{bottom} ({top.strip('()[]')})" if _is_unit(top) else bottom
    if above and is_main_above:
        return f"{top} ({bottom})"
    return both if above or is_main_above else bottom
