"""Excel workbooks: a sheet of links or a cost matrix, and perhaps a sheet of sites."""

import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterator
from datetime import time, timedelta
from decimal import Decimal
from typing import Any

from core.data.errors import InputError
from core.data.quantities import as_written
from core.io import limits
from core.io.build.sites import add_sites
from core.io.draft import Draft, Options, Report, some
from core.io.readers import sheet
from core.io.readers.headers import find_header
from core.io.readers.table import Cell, Row, trimmed

_LAST_ROW = 1_048_576
_UNCOMPUTED = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
Sheets = dict[str, list[Row]]


def read(data: bytes, options: Options, report: Report) -> Draft:
    sheets = _sheets(data, options.sheet)
    site_sheets = _site_sheets(sheets, options)
    name = _link_sheet(sheets, site_sheets, options)
    draft = sheet.read_links(sheets.pop(name), options, report)
    if site_sheets := [other for other in site_sheets if other != name]:
        add_sites(draft, sheet.read_sites(sheets.pop(site_sheets[0]), options, report), report)
    if sheets:
        report.notes.append(f"read the links in sheet {name!r}, and not {some([*map(repr, sheets)])} (--sheet)")
    return draft


def read_sites(data: bytes, options: Options, report: Report) -> Draft:
    sheets = _sheets(data, None)
    return sheet.read_sites(sheets[(_site_sheets(sheets, options) or [*sheets])[0]], options, report)


def _site_sheets(sheets: Sheets, options: Options) -> list[str]:
    return [
        name
        for name, rows in sheets.items()
        if find_header(rows, options) is None
        and (find_header(rows, options, of_sites=True) is not None or name.lower() in ("nodes", "sites"))
    ]


def _link_sheet(sheets: Sheets, site_sheets: list[str], options: Options) -> str:
    if options.sheet is not None:
        if found := [name for name in sheets if name.casefold() == options.sheet.strip().casefold()]:
            return found[0]
        raise InputError(f"it has no sheet {options.sheet!r} with anything in it; choose from {some(sheets, 12)}")
    names = [name for name, rows in sheets.items() if find_header(rows, options) is not None]
    names = names or [name for name in sheets if name not in site_sheets] or [*sheets]
    names = [name for name in names if name.lower() in ("links", "edges")] or names
    if len(names) > 1:
        raise InputError(f"the links could be in any of the sheets {some(names, 12)}; choose one with --sheet")
    return names[0]


def _sheets(data: bytes, wanted: str | None) -> Sheets:
    """The sheets with something in them. A hidden one counts only when it is asked for."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles and extensions, which do not matter here.
            has_uncomputed = _inspect(data)
            formulas = _open(data, values=False) if has_uncomputed else None
            sheets = {
                page.title.strip(): list(_rows(page, formulas and formulas[page.title]))
                for page in _open(data, values=True).worksheets
                if page.sheet_state == "visible" or page.title.casefold() == (wanted or "").casefold()
            }
    except InputError:
        raise
    except Exception as error:  # noqa: BLE001 - openpyxl passes on whatever zip, XML or its own code raises.
        cause = f"{type(error).__name__}: {str(error)[:80]}"
        raise InputError(f"it is not a readable .xlsx workbook ({cause}); save it again as .xlsx or CSV") from None
    if not any(sheets.values()):
        raise InputError("the workbook is empty; list the links under from, to and cost")
    return {name: rows for name, rows in sheets.items() if rows}


def _inspect(data: bytes) -> bool:
    """Check the limits before anything is parsed. Returns whether some formula has no saved value."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        limits.WORKBOOK_BYTES.check(sum(member.file_size for member in archive.infolist()))
        has_uncomputed = False
        for member in archive.infolist():
            if member.filename.endswith((".xml", ".rels")):
                part = archive.read(member)
                if b"<!ENTITY" in part:
                    raise InputError("it declares XML entities, which are never expanded; save it again from Excel")
                limits.ROWS.check(part.count(b"</c></row>"))
                limits.VALUES.check(part.count(b"<c "))
                has_uncomputed |= bool(_UNCOMPUTED.search(part))
        return has_uncomputed


def _open(data: bytes, values: bool) -> Any:
    from openpyxl import load_workbook

    return load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)


def _cells(page: Any) -> Iterator[Any]:
    page.reset_dimensions()  # Some programs state a wrong size.
    return page.iter_rows(max_row=_LAST_ROW)


def _rows(page: Any, formulas: Any) -> Iterator[Row]:
    written = _cells(formulas) if formulas else None
    for number, cells in enumerate(_cells(page), 1):
        values = [_value(cell) for cell in cells]
        for i, cell in enumerate(next(written) if written else ()):
            # A formula that no spreadsheet has computed must not pass for an empty cell.
            if cell.data_type == "f" and values[i] is None and cells[i].data_type != "str":
                values[i] = f"{cell.value} (never computed: open and save the workbook)"
        if row := trimmed(values):
            yield f"sheet {page.title!r}, row {number}", row


def _value(cell: Any) -> Cell:
    """What the user sees in the cell, at full precision."""
    value = cell.value
    if isinstance(value, str):
        return unicodedata.normalize("NFC", value)
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, timedelta):
        return _with_unit(as_written(value.total_seconds()), "s")
    if value is None or isinstance(value, bool):
        return value
    if not isinstance(value, int | float):
        return str(value)
    style = cell.number_format or ""
    if "%" in re.sub(r'"[^"]*"|\\.', "", style):
        return _with_unit(as_written(value).scaleb(2), "%")
    return str(value).zfill(len(style)) if isinstance(value, int) and re.fullmatch("00+", style) else value


def _with_unit(value: Decimal, unit: str) -> str:
    """Without a point, which would pass for the user's own decimal mark."""
    whole, _, fraction = f"{value:f}".partition(".")
    return f"{whole}{fraction}e-{len(fraction)} {unit}" if fraction.strip("0") else f"{whole} {unit}"
