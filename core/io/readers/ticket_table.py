"""A log of outage tickets: which link was down, when, and for how long."""

import re
from collections.abc import Sequence
from datetime import datetime, time
from typing import NamedTuple

from core.data.errors import InputError
from core.data.fields import LINK_FIELDS
from core.data.units import SECONDS_AN_HOUR
from core.io.draft import Options, Report, Ticket
from core.io.placeholders import is_placeholder
from core.io.readers.columns import TICKET_PREFIX, prefixed_columns, surest_columns
from core.io.readers.dates import read_dates
from core.io.readers.headers import TOP_ROWS
from core.io.readers.headings import Match, parse_heading, role_of
from core.io.readers.paired_ends import names_both_ends
from core.io.readers.table import Cell, Column, Row, Table, text_of
from core.io.readers.table_body import header_and_body
from core.io.readers.values import read_numbers

ROLES = ("id", "link", "from", "to", "start", "end", "duration")
_WHEN = "(at|on|date|time|datetime|timestamp|utc)*"
_EVENT = "(outage|incident|fault|ticket|event|failure)?"
_HEADINGS = {
    "id": re.compile("(ticket|incident|case|event|fault|outage)(id|no|nr|number|ref)?"),
    "link": re.compile("(affected|failed)?(link|circuit|cable|span|line|segment|route|leitung)(id|no|nr|name|ref)?"),
    "start": re.compile(
        f"{_EVENT}(start(ed)?|begin|began|opened|created|reported|beginn|date|datum){_WHEN}|down(at|since)"
    ),
    "end": re.compile(f"{_EVENT}(end(ed)?|closed|resolved|restored|cleared|repaired|ende){_WHEN}|upat"),
    "duration": re.compile(f"{_EVENT}(duration|downtime|dauer|ttr|repairtime|timetorepair|hours|minutes)|outagetime"),
}
_CLOCK = re.compile(r"(\d{1,6}):([0-5]\d)(?::([0-5]\d))?")
_DATE = re.compile(
    r"(?i)\d{1,4}[-./]\d{1,2}[-./]\d{1,4}|\d{1,2}[-. ]+[a-z]{3,9}[-., ]+\d\d|[a-z]{3,9}\.? \d{1,2},? \d{4}"
)


class _Times(NamedTuple):
    starts: dict[int, datetime]
    hours: dict[int, float]


def find_header(rows: Sequence[Row], options: Options) -> int | None:
    """The index of the row that heads the tickets' links, and when they began or how long they lasted."""
    for index in range(min(len(rows), TOP_ROWS)):
        roles = _roles(rows, index, options, Report()).keys()
        if ("link" in roles or {"from", "to"} <= roles) and roles & {"start", "duration"}:
            return index
    return None


def read_rows(rows: Sequence[Row], options: Options, report: Report, prefers_comma: bool = False) -> list[Ticket]:
    if (start := find_header(rows, options)) is None:
        raise InputError(
            "no header names the tickets' columns; head them Link, Start and Duration (h), or set "
            "--columns ticket_link=...,ticket_start=...,ticket_duration=..."
        )
    header, body = header_and_body(rows, start, report, "a text with commas")
    table = Table.of_rows(header, body, prefers_comma)
    roles = {role: table.columns[index] for role, index in _roles(rows, start, options, report).items()}
    starts, hours = _times(table, roles, options, report)

    def text(role: str, index: int) -> str:
        given = text_of(roles[role].cells.get(index)) if role in roles else ""
        return "" if role == "id" and is_placeholder(given) else given  # Tickets with one number are one outage.

    return [
        Ticket(place, starts.get(index), hours.get(index), *(text(role, index) for role in ROLES[:4]))
        for index, place in enumerate(table.places)
    ]


def _times(table: Table, roles: dict[str, Column], options: Options, report: Report) -> _Times:
    """A ticket's own duration wins, since it is often closed long after the repair."""
    starts, ends = read_dates(table, [roles.get("start", Column("")), roles.get("end", Column(""))], report)
    hours = _durations(table, roles["duration"], options, report) if "duration" in roles else {}
    has_clock = any(moment.time() != time() for moment in (*starts.values(), *ends.values()))
    for index in sorted(starts.keys() & ends.keys() - hours.keys()):
        if ends[index] < starts[index]:
            report.faults.append(f"{table.places[index]}: the ticket ends before it starts; check its dates")
        elif has_clock:  # Days alone tell no length.
            hours[index] = (ends[index] - starts[index]).total_seconds() / SECONDS_AN_HOUR
    return _Times(starts, hours)


def _durations(table: Table, column: Column, options: Options, report: Report) -> dict[int, float]:
    clocks = {index: found for index, cell in column.cells.items() if (found := _clock(cell))}
    rest = Column(column.heading, {index: cell for index, cell in column.cells.items() if index not in clocks})
    is_bare = any(not re.search(r"[a-z:]", text_of(cell).lower()) for cell in rest.cells.values())
    if is_bare and not parse_heading(column.heading).unit:
        report.assume(f"took the tickets' {column.heading!r} for hours (head it as in 'Duration (min)')")
    if clocks:
        report.notes.append(f"took {next(iter(clocks.values()))[0]} and the like for hours and minutes")
    numbers = read_numbers(table, {LINK_FIELDS["mttr"]: rest}, options, report)["mttr"]
    hours = {index: int(found[1]) + int(found[2]) / 60 + int(found[3] or 0) / 3600 for index, found in clocks.items()}
    return hours | {index: float(value) for index, value in numbers.items()}


def _clock(cell: Cell) -> re.Match[str] | None:
    """A workbook's times are numbers already."""
    return _CLOCK.fullmatch(cell) if type(cell) is str else None


def _roles(rows: Sequence[Row], start: int, options: Options, report: Report) -> dict[str, int]:
    header = [text_of(cell) for cell in rows[start][1]]
    below = [cells for _, cells in rows[start + 1 : start + 6]]
    dated = {
        text
        for place, text in enumerate(header)
        if any(_DATE.match(text_of(cells[place])) for cells in below if place < len(cells))
    }
    if any(_role(text, False) == ("link", Match.WHOLE) for text in header) and not dated:
        dated = {text for text in header if text.lower() in ("start", "end")}  # So that their faults are told.
    stated = prefixed_columns(header, TICKET_PREFIX, ROLES, options, report)
    return surest_columns(header, lambda text: _role(text, text in dated), stated, TICKET_PREFIX, report)


def _role(text: str, has_dates: bool) -> tuple[str, int] | None:
    """From and To, or Start and End, are sites or times. The cells tell which."""
    found, names = role_of(text), parse_heading(text).names
    if found and found[0] in ("from", "to") and found[1] > Match.GUESS:
        return ({"from": "start", "to": "end"}[found[0]] if has_dates else found[0]), Match.WHOLE
    role = next((role for role, heading in _HEADINGS.items() if any(map(heading.fullmatch, names))), None)
    if role is None and names_both_ends(text):
        return "link", Match.FALLBACK
    if role is None:
        return ("link", Match.PART) if found and found[0] == "id" else None
    is_second_best = any(re.search("opened|created|reported|closed|name$", name) for name in names)
    return role, Match.FALLBACK if is_second_best else Match.WHOLE
