"""Noting the header of each table in the report's `contents`."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import islice

from core.data.fields import LINK_FIELDS, SITE_FIELDS, SITE_VALUE_NAMES
from core.io.contents import Header
from core.io.draft import Report
from core.io.readers.table import Column, Table, text_of

_SAMPLES = 3


def header_of(table: Table, of_sites: bool = False) -> Header:
    samples = [[text_of(cell) for cell in islice(column.cells.values(), _SAMPLES)] for column in table.columns]
    fields = [
        name for name in (SITE_FIELDS if of_sites else LINK_FIELDS) if table.is_sheet or name not in ("from", "to")
    ]
    headings = [column.heading for column in table.columns]
    return Header("sites" if of_sites else "links", headings, samples, [_stated(name, of_sites) for name in fields])


def note_roles(header: Header, table: Table, roles: Mapping[str, Column]) -> None:
    headings = {column.heading: role for role, column in roles.items()}
    for index, column in enumerate(table.columns):
        if role := column.group or headings.pop(column.heading, ""):
            header.roles[index] = _stated(role, header.kind == "sites")


def prefixed_header(headings: Sequence[str], prefix: str, roles: Iterable[str], report: Report) -> Header:
    """That of a table whose roles are led by a prefix such as "risk_"."""
    header = Header(f"{prefix.strip('_')}s", list(headings), [[] for _ in headings], [prefix + role for role in roles])
    return report.contents.add_header(header)


def _stated(role: str, of_sites: bool) -> str:
    return f"site_{role}" if of_sites and role in SITE_VALUE_NAMES else role
