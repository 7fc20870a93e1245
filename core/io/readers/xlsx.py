"""The cells of an Excel workbook as the user sees them: with merged cells filled, and the units of their formats."""

import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import time, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import Any

from openpyxl.cell.text import Text
from openpyxl.reader.excel import ExcelReader
from openpyxl.utils import column_index_from_string
from openpyxl.utils.escape import unescape
from openpyxl.xml.constants import SHARED_STRINGS, SHEET_MAIN_NS
from openpyxl.xml.functions import iterparse

from core.data.errors import InputError
from core.data.quantities import as_written
from core.io import limits
from core.io.money import money_unit
from core.io.names import one_line
from core.io.numbers import Written
from core.io.readers.table import Cell, Row, Shown, bare_text, text_of, trimmed

_LAST_ROW = 1_048_576
_NO_VALUE = re.compile(rb"(?:</f>|<f [^<>]*/>)(?:<v ?/>|<v></v>|<v>0</v>)?</c>")
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
_HIDDEN = re.compile(rb'<(?:\w+:)?(row|col) ([^<>]*hidden="(?:1|true)"[^<>]*)>')
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^-\]]*)[^\]]*\]|\[[^\]]*\]|[_*].|([€$£¥%])|(;)')


@dataclass
class Sheet:
    """The rows that have something in them, and the places of those that are hidden or struck through."""

    rows: list[Row] = field(default_factory=list)
    is_hidden: bool = False
    hidden: list[str] = field(default_factory=list)
    struck: list[str] = field(default_factory=list)


def read_sheets(data: bytes) -> dict[str, Sheet]:
    """The sheets with something in them, by name."""
    try:
        with warnings.catch_warnings(), zipfile.ZipFile(io.BytesIO(data)) as archive:
            warnings.simplefilter("ignore")  # About styles and extensions, which do not matter here.
            has_doubtful, is_uncomputed = _inspect(archive)
            formulas = _open(data, values=False) if has_doubtful else None
            sheets = {
                _title(page): _sheet(page, formulas and formulas[page.title], archive, is_uncomputed)
                for page in _open(data, values=True).worksheets
            }
    except InputError:
        raise
    except Exception as error:  # noqa: BLE001 - openpyxl passes on whatever zip, XML or its own code raises.
        cause = f"{type(error).__name__}: {str(error)[:80]}"
        raise InputError(f"it is not a readable .xlsx workbook ({cause}); save it again as .xlsx or CSV") from None
    return {name: sheet for name, sheet in sheets.items() if sheet.rows}


def _inspect(archive: zipfile.ZipFile) -> tuple[bool, bool]:
    """Check the limits before anything is parsed.

    Returns whether some formula's saved value is none or 0, and whether such a 0 is false. Programs that write
    formulas save 0 for each, and ask the spreadsheet to compute them all when it opens the file.
    """
    limits.WORKBOOK_BYTES.check(sum(member.file_size for member in archive.infolist()))
    if "content.xml" in archive.namelist():
        raise InputError("it is an OpenDocument file; save it as .xlsx or CSV")
    doubtful = formulas = 0
    asks_to_compute = False
    for member in archive.infolist():
        if member.filename.endswith((".xml", ".rels")):
            part = archive.read(member)
            if b"<!ENTITY" in part:
                raise InputError("it declares XML entities, which are never expanded; save it again from Excel")
            limits.ROWS.check(part.count(b"</c></row>"))
            limits.VALUES.check(part.count(b"<c "))
            doubtful += len(_NO_VALUE.findall(part))
            formulas += part.count(b"<f>") + part.count(b"<f ")
            asks_to_compute |= b'fullCalcOnLoad="1"' in part
    return doubtful > 0, doubtful == formulas and (asks_to_compute or formulas > 2)


def _open(data: bytes, values: bool) -> Any:
    reader = _Reader(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)
    reader.read()
    return reader.wb


class _Reader(ExcelReader):
    """openpyxl undoes only the escape of an underscore, after which the others can no longer be told from text."""

    def read_strings(self) -> None:
        if part := self.package.find(SHARED_STRINGS):
            with self.archive.open(part.PartName[1:]) as source:
                for _, node in iterparse(source):
                    if node.tag == f"{{{SHEET_MAIN_NS}}}si":
                        self.shared_strings.append(Text.from_tree(node).content)
                        node.clear()


def _unescaped(text: str) -> str:
    """OOXML writes what XML cannot hold as UTF-16 codes: _x000D_ for a carriage return, _x005F_ for an underscore."""
    if "_x" in text:
        text = unescape(text).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return unicodedata.normalize("NFC", text)


def _title(page: Any) -> str:
    return one_line(_unescaped(page.title)).strip()


def _cells(page: Any) -> Iterator[Any]:
    page.reset_dimensions()  # Some programs state a wrong size.
    return page.iter_rows(max_row=_LAST_ROW)


def _sheet(page: Any, formulas: Any, archive: zipfile.ZipFile, is_uncomputed: bool) -> Sheet:
    # Only openpyxl's streaming reader keeps within our limits, and it leaves out merged and hidden cells.
    source = archive.read(page._worksheet_path)
    merges, (hidden_rows, hidden_columns) = _merges(source), _hidden(source)
    title, sheet = _title(page), Sheet(is_hidden=page.sheet_state != "visible", hidden=hidden_columns)
    written, reaching, filled = _cells(formulas) if formulas else None, dict[int, tuple[int, Shown]](), 0
    for number, cells in enumerate(_cells(page), 1):
        values = [_value(cell) for cell in cells]
        for i, cell in enumerate(next(written) if written else ()):
            is_unsaved = cell.data_type == "f" and cells[i].value is None and cells[i].data_type != "str"
            if is_unsaved or (cell.data_type == "f" and is_uncomputed and cells[i].value == 0):
                values[i] = _error(f"{str(cell.value)[:30]} (never computed)")
        reaching = {column: merge for column, merge in reaching.items() if merge[0] >= number}
        if any(value not in (None, "") for value in values):
            for column, (_, value) in reaching.items():
                values += [None] * (column + 1 - len(values))
                values[column] = value
            limits.VALUES.check(filled := filled + len(values))
        for column, last in merges.get(number, ()):
            if column < len(values) and values[column] not in (None, ""):
                reaching[column] = last, _merged(values[column])
        if row := trimmed(values):
            sheet.rows.append((f"sheet {title!r}, row {number}", row))
            if number in hidden_rows:
                sheet.hidden.append(f"row {number}")
            if next((cell.font.strike for cell in cells if cell.value is not None), False):
                sheet.struck.append(f"row {number}")
    return sheet


def _merges(source: bytes) -> dict[int, list[tuple[int, int]]]:
    """The column and last row of each merged cell that reaches downwards, by its first row."""
    merges: dict[int, list[tuple[int, int]]] = {}
    for letters, first, last in _MERGED.findall(source):
        if int(last) > int(first):
            merges.setdefault(int(first), []).append((column_index_from_string(letters.decode()) - 1, int(last)))
    return merges


def _hidden(source: bytes) -> tuple[set[int], list[str]]:
    """The numbers of the hidden rows, and the places of the hidden columns."""
    rows, columns = set(), []
    for tag, attributes in _HIDDEN.findall(source) if b"hidden=" in source else ():
        if number := re.search(rb'\b(?:r|min)="(\d{1,7})"', attributes):
            if tag == b"row":
                rows.add(int(number[1]))
            else:
                columns.append(f"column {int(number[1])}")
    return rows, columns


def _value(cell: Any) -> Cell:
    """What the user sees in the cell, at full precision."""
    value = cell.value
    if isinstance(value, str):
        return _error(value) if cell.data_type == "e" else _unescaped(value)
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, timedelta):
        return _number(str(value), as_written(value.total_seconds()), "s")
    if value is None or isinstance(value, bool):
        return value
    if not isinstance(value, int | float):
        return str(value)
    style = cell.number_format or ""
    unit, is_percentage = _unit_of(style)
    if is_percentage:
        return _number(f"{100 * value:.15g}%", as_written(value).scaleb(2), "%")
    if unit:
        return _number(text_of(value), as_written(value), unit)
    return str(value).zfill(len(style)) if isinstance(value, int) and re.fullmatch("00+", style) else value


@lru_cache(maxsize=1024)
def _unit_of(style: str) -> tuple[str, bool]:
    """The text that a number format puts beside a positive number, and whether it shows it times 100."""
    unit, is_percentage = "", False
    for found in _LITERAL.finditer(style):
        if found[5]:
            style = style[: found.start()]
            break
        unit += found[1] or found[2] or found[3] or found[4] or ""
        is_percentage |= found[4] == "%"
    unit = unit.strip(" \xa0()-+,.")
    if unit and re.search(r"[0#],+(?![0#,])", _LITERAL.sub("", style)):
        # A last comma shows 400000 as 400 k€, and the cell still holds euros.
        money = money_unit(unit)
        unit = money.currency if money else f"thousandths of {unit}"
    return unit, is_percentage


def _number(text: str, value: Decimal, unit: str) -> Shown:
    """Its digits have no point, which would pass for the user's own decimal mark."""
    shown = Shown(text)
    sign, digits, exponent = value.as_tuple()
    if isinstance(exponent, int):
        shown.number = Written(bool(sign), "".join(map(str, digits)), f"e{exponent}", unit)
    return shown


def _error(text: str) -> Shown:
    shown = Shown(text)
    shown.is_error = True
    return shown


def _merged(value: Cell) -> Shown:
    if isinstance(value, int | float) and not isinstance(value, bool):
        shown = _number(text_of(value), as_written(value), "")
    else:
        shown = Shown(bare_text(text_of(value)))
        vars(shown).update(vars(value) if isinstance(value, Shown) else {})
    shown.is_merged = True
    return shown
