"""A table of shared risks: a sheet, or the list that a graph file has. A risk may take several rows."""

import re
from collections.abc import Sequence
from typing import Any

from core.data.errors import InputError
from core.data.fields import RISK_FIELDS, RISK_MEMBERS, RISK_NAME, RISK_VALUES
from core.data.units import KM
from core.io import limits
from core.io.draft import DraftRisk, Options, Report, some
from core.io.names import join_names, split_names
from core.io.placeholders import is_mark
from core.io.readers.columns import RISK_PREFIX, prefixed_columns, surest_columns
from core.io.readers.headers import TOP_ROWS
from core.io.readers.headings import Match, parse_heading, role_of
from core.io.readers.meaning import check_chances, check_outages, fill_values
from core.io.readers.table import Cell, Column, Row, Table, text_of
from core.io.readers.table_body import header_and_body
from core.io.scenario import typed

_FIGURES = [field.name for field in RISK_VALUES]
# From the surest heading down.
_NAMES = [set(RISK_NAME.headings.split()), {"name"}, set(RISK_NAME.fallbacks.split())]
_MEMBERS = {heading: field.name for field in RISK_MEMBERS for heading in (field.name, *field.headings.split())}
_MEMBERS |= dict.fromkeys(("member", "members"), "links")
_OUTAGES_A_YEAR = re.compile(r"(?i)(outage|failure|fault|cut)s( per | a | ?/ ?)(year|yr)")
_OWNER = re.compile(r"(?i)^(risk|srl?g|duct)[\s_]+")


def find_header(rows: Sequence[Row], options: Options) -> int | None:
    """The index of the row that heads the risks' names, and their figures or members."""
    for index, (_, cells) in enumerate(rows[:TOP_ROWS]):
        roles = _roles([text_of(cell) for cell in cells], options, Report())
        if "name" in roles and len(roles) > 1:
            return index
    return None


def has_figures(rows: Sequence[Row], options: Options) -> bool:
    """Whether the rows are a table of risks that says how often they are down."""
    if (start := find_header(rows, options)) is None:
        return False
    roles = _roles([text_of(cell) for cell in rows[start][1]], options, Report())
    return any(name in roles for name in _FIGURES if name != "mttr")


def read_rows(rows: Sequence[Row], options: Options, report: Report, prefers_comma: bool = False) -> list[DraftRisk]:
    if (start := find_header(rows, options)) is None:
        raise InputError(
            "no header names the risks' columns; head them Risk and Availability, with Links and Sites for any "
            "members, or set --columns risk_name=...,risk_reliability=..."
        )
    header, body = header_and_body(rows, start, report, "a list of members")
    return _read(Table.of_rows(header, body, prefers_comma), options, report)


def read_list(items: Any, options: Options, report: Report, places: Sequence[str] = ()) -> list[DraftRisk]:
    """The risks of a graph file, each an object with a name. Another program may mean something else by the word."""
    if not items or options.leaves_out("risks"):
        return []
    if isinstance(items, dict) and all(isinstance(item, dict) for item in items.values()):
        items = [{"name": name, **item} for name, item in items.items()]
    if isinstance(items, list) and all(isinstance(item, dict) for item in items):
        limits.RISKS.check(len(items))
        places = places or [f"risk {number}" for number in range(1, len(items) + 1)]
        trenches = {str(item.get("name")): item for item in items if "route" in item and "length" in item}
        cells = (
            {key: _cell(value) for key, value in item.items() if "route" not in item or key not in ("route", "length")}
            for item in items
        )
        table = Table.of_attributes(zip(places, cells, strict=True))
        roles = _roles([column.heading for column in table.columns], options, Report())
        if "name" in roles and len(roles) > 1:
            risks = _read(table, options, report)
            for risk in risks:
                if item := trenches.get(risk.name):
                    set_course(risk, item["route"], item["length"], report)
            return risks
    report.warn("not used in the figures: the graph's risks, which are no list of names with a reliability or members")
    return []


def set_course(risk: DraftRisk, route: object, length: object, report: Report) -> None:
    """Give a shared trench its `route` and its `length`, as ntd writes them."""
    from core.io.maps.routes import route_of
    from core.io.maps.wkt import read_routes

    with report.collecting(risk.where):
        risk.routes = () if route is None else tuple(map(route_of, read_routes(route)))
        try:
            risk.length = None if length is None else typed.amount(length, KM)
        except ValueError as error:
            raise InputError(f"length is {str(length)[:60]}; {error}") from None


def _cell(value: Any) -> Cell:
    if isinstance(value, list):
        return join_names(map(str, value))
    return str(value) if isinstance(value, dict) else value


def _read(table: Table, options: Options, report: Report) -> list[DraftRisk]:
    limits.MEMBERS.check(len(table.places))
    indices = _roles([column.heading for column in table.columns], options, report)
    roles = {role: table.columns[index] for role, index in indices.items()}
    if unused := [
        repr(each.heading) for i, each in enumerate(table.columns) if each.cells and i not in indices.values()
    ]:
        report.notes.append(f"not used of the risks: {some(unused)} (--columns risk_reliability=..., risk_links=...)")
    rows = [DraftRisk(place, text_of(roles["name"].cells.get(index))) for index, place in enumerate(table.places)]
    check_outages(roles, options, RISK_PREFIX)
    check_chances(fill_values(rows, RISK_VALUES, table, roles, options, report), roles, options, report, RISK_PREFIX)
    for index, row in enumerate(rows):
        row.links, row.sites = (_members(roles.get(role), index) for role in ("links", "sites"))
    return _joined(rows, report)


def _members(column: Column | None, index: int) -> list[str]:
    text = text_of(column.cells.get(index)) if column else ""
    return [name for name in split_names(text) if not is_mark(name) and name not in ("n/a", "N/A", "none")]


def _joined(rows: Sequence[DraftRisk], report: Report) -> list[DraftRisk]:
    """Rows of one name must agree on its figures. Each stays apart, so that a fault names the member's own row."""
    figures: dict[str, DraftRisk] = {}
    for row in rows:
        has_figure = any(_figures(row))
        row.name = "" if is_mark(row.name) else row.name  # Or every link with a dash would share it.
        if not row.name and (has_figure or row.links or row.sites):
            report.faults.append(f"{row.place}: the risk has no name; give it one")
        elif has_figure and _figures(first := figures.setdefault(row.name, row)) != _figures(row):
            report.faults.append(f"{row.where}: {first.place} gives the risk other figures; keep one, or rename it")
    return [row for row in rows if row.name]


def _figures(risk: DraftRisk) -> list[str]:
    return ["" if (value := getattr(risk, name)) is None else repr(value) for name in _FIGURES]


def _roles(header: Sequence[str], options: Options, report: Report) -> dict[str, int]:
    """The index of each role's column: by `columns`, and else by the surest heading."""
    stated = prefixed_columns(header, RISK_PREFIX, RISK_FIELDS, options, report)
    return surest_columns(header, _role, stated, RISK_PREFIX, report)


def _role(text: str) -> tuple[str, int] | None:
    """What a heading means, and how surely. A bare Probability could be that of being up or down, so it is neither."""
    words = "".join(parse_heading(text).words)
    if words in _MEMBERS:
        return _MEMBERS[words], Match.WHOLE
    for rank, names in enumerate(_NAMES):
        if words in names:
            return "name", -rank
    if _OUTAGES_A_YEAR.fullmatch(text):
        return "outage_rate", Match.WHOLE
    found = role_of(_OWNER.sub("", text))
    return found if found and found[0] in _FIGURES and found[1] > Match.GUESS else None
