"""A table of demands: a row for each with its traffic and its own limits, or a traffic matrix."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from core.data.errors import InputError
from core.data.fields import LINK_FIELDS
from core.io import limits
from core.io.demand_fields import TRAFFIC
from core.io.draft import DraftDemand, Options, Report, counted, some
from core.io.readers import traffic_matrix
from core.io.readers.columns import DEMAND_PREFIX, prefixed_columns, surest_columns
from core.io.readers.demand_headings import LIMITS, demand_role, link_headings, without_limit_words
from core.io.readers.headers import TOP_ROWS
from core.io.readers.headings import Match, role_of
from core.io.readers.meaning import stricter_floor
from core.io.readers.paired_ends import find_pair_column, with_two_ends
from core.io.readers.table import Column, Row, Table, text_of
from core.io.readers.table_body import header_and_body
from core.io.readers.values import Numbers, read_numbers

_ROLES = ("from", "to", "traffic", *LIMITS)
_UNITS = re.compile(r"(?i)((traffic|demand)[ _]?)?units?")


def is_table(rows: Sequence[Row], options: Options) -> bool:
    has_header = _find_header(rows, options, Match.GUESS) is not None or _has_pair_column(rows)
    return has_header or traffic_matrix.find_header(rows) is not None


def read_rows(
    rows: Sequence[Row], options: Options, report: Report, prefers_comma: bool = False, title: str = ""
) -> list[DraftDemand]:
    """`title` is the name of the sheet, which may give the unit."""
    if _has_pair_column(rows):
        rows = with_two_ends(rows, Options(), report)
    start = _find_header(rows, options, Match.FALLBACK)
    if start is None and traffic_matrix.find_header(rows) is not None:  # A and B alone could as well head a matrix.
        return traffic_matrix.read_rows(rows, options, report, prefers_comma, title)
    if start is None and (start := _find_header(rows, options, Match.GUESS)) is None:
        raise InputError(
            "no header names the demands' columns; head them From, To and Traffic, or give a matrix the sites' "
            "names above it and beside it"
        )
    header, body = header_and_body(rows, start, report, "a value with a separator")
    limits.DEMANDS.check(len(body))
    table = Table.of_rows(header, body, prefers_comma)
    return _demands(table, _columns(table, options, report), options, report)


def _has_pair_column(rows: Sequence[Row]) -> bool:
    """The heading of a demand's figure tells From/To over pairs of sites from the corner of a matrix."""
    found = find_pair_column(rows, Options())
    others = [text_of(cell) for i, cell in enumerate(rows[found.row][1]) if i != found.column] if found else []
    return any(role and role[0] not in ("from", "to") for role in map(demand_role, others))


def _find_header(rows: Sequence[Row], options: Options, least: Match) -> int | None:
    for index, (_, cells) in enumerate(rows[:TOP_ROWS]):
        header = [text_of(cell) for cell in cells]
        roles = {found[0] for text in header if (found := demand_role(text)) and found[1] >= least}
        stated = prefixed_columns(header, DEMAND_PREFIX, _ROLES, options, Report())
        if least is Match.GUESS and "traffic" not in roles:  # A row such as "A, B, 5" is a demand, and no header.
            roles = set()
        if {"from", "to"} <= roles | {role for role, index in stated.items() if index is not None}:
            return index
    return None


def _columns(table: Table, options: Options, report: Report) -> dict[str, Column]:
    """The column of each role: by `columns`, and else by the surest heading."""
    header = [column.heading for column in table.columns]
    stated = prefixed_columns(header, DEMAND_PREFIX, _ROLES, options, report)
    if "traffic" not in stated and (of_links := link_headings(header)):
        raise InputError(
            f"with {of_links[0]!r} it looks like a list of links; if it lists demands, name their traffic with "
            f"--columns {DEMAND_PREFIX}traffic=..."
        )
    indices = surest_columns(header, demand_role, stated, DEMAND_PREFIX, report)
    if "from" not in indices or "to" not in indices:
        raise InputError(f"no column holds the demands' ends; set --columns {DEMAND_PREFIX}from=1,{DEMAND_PREFIX}to=2")
    roles = {role: table.columns[index] for role, index in indices.items()}
    unused = []
    for column in (each for index, each in enumerate(table.columns) if each.cells and index not in indices.values()):
        if "traffic" in roles and _UNITS.fullmatch(column.heading):
            roles["traffic"].units = {index: text_of(cell) for index, cell in column.cells.items()}
        else:
            unused.append(column.heading)
    if unused:
        may_be_limit = any((role_of(without_limit_words(heading)) or ["id"])[0] != "id" for heading in unused)
        note = report.warn if may_be_limit else report.notes.append
        note(f"not used of the demands: {some([*map(repr, unused)])} (--columns {DEMAND_PREFIX}traffic=...)")
    return roles


def _demands(table: Table, roles: Mapping[str, Column], options: Options, report: Report) -> list[DraftDemand]:
    numbers = _numbers(table, roles, options, report)
    traffic, delays = numbers.get("traffic", Numbers()), numbers.get("delay", Numbers())
    demands = []
    for index, place in enumerate(table.places):
        source, target = (text_of(roles[end].cells.get(index)) for end in ("from", "to"))
        if not source or not target:
            heading = roles["to" if source else "from"].heading
            report.faults.append(f"{place}: {heading!r} is empty; name both sites of the demand, or remove the row")
        elif "traffic" in roles and index not in traffic:
            report.faults.append(f"{place} ({source} - {target}): it has no traffic; add it, or write 0")
        else:
            floor = _floor(numbers, index, place, report)
            delay = float(delays[index]) if index in delays else None
            size = float(traffic.get(index, 1))
            demands.append(DraftDemand(place, source, target, size, floor, delay, traffic.gigabits))
    if "traffic" not in roles:
        report.assume(f"traffic of {counted(len(demands), 'demand')}: assumed 1, as no column is headed Traffic")
    return demands


def _numbers(table: Table, roles: Mapping[str, Column], options: Options, report: Report) -> dict[str, Numbers]:
    """A demand's limits are written as a link's figures are, and are returned under those names."""
    columns = {LINK_FIELDS[name]: roles[role] for role, name in LIMITS.items() if role in roles}
    if delays := roles.get("max_delay"):  # Its unit and "round trip" are told from the bare heading.
        columns[LINK_FIELDS["delay"]] = replace(delays, heading=without_limit_words(delays.heading))
    if "traffic" in roles:
        columns[TRAFFIC] = roles["traffic"]
    return read_numbers(table, columns, options, report)


def _floor(numbers: Mapping[str, Numbers], index: int, place: str, report: Report) -> float | None:
    given = (numbers.get(name, Numbers()).get(index) for name in ("reliability", "downtime"))
    reliability, hours = (None if value is None else float(value) for value in given)
    return stricter_floor(reliability, hours, place, report)
