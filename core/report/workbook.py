"""The report as a workbook: a summary, and a sheet for each table. No text is ever a formula."""

import io
import math
import re
from collections.abc import Iterable, Iterator
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter

from core.io.names import printable
from core.report.contents import Contents, contents
from core.report.findings import Findings
from core.report.tables import Cell, Column, Grid, Row, Table
from core.report.words import sentence

_NARROWEST, _WIDEST, _SUMMARY_WIDTH = 10, 60, 110
_LINE_POINTS, _TALLEST_ROW = 15, 409
_HEADING_FILL, _STRONG_FILL = PatternFill("solid", fgColor="1B2A3A"), PatternFill("solid", fgColor="E3F4EC")
_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")  # Excel would read _x0041_ as "A".


def workbook(found: Findings) -> bytes:
    report, book = contents(found), Workbook()
    book.properties.creator = "ntd"
    grids = [(table, table.document()) for chapter in report.chapters for table in chapter.tables]
    _summary(book.active, _summary_lines(report, grids))
    for table, grid in grids:
        _table(book.create_sheet(table.title), grid)
    for sheet in book:
        sheet.page_setup.orientation, sheet.page_setup.paperSize = "landscape", sheet.PAPERSIZE_A4
        sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight = True, 0
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _summary_lines(report: Contents, grids: list[tuple[Table, Grid]]) -> Iterator[tuple[str, str]]:
    yield report.kind, report.name
    yield "In short", report.headline
    yield from ((claim.label, sentence(claim.text)) for claim in report.claims)
    yield from (("Worth knowing", text) for text in report.advice)
    yield from (("Requirement", text) for text in report.requirements)
    yield from (("Assumption", text) for text in report.assumptions)
    for table, grid in grids:
        if table.lead:
            yield table.title, sentence(table.lead)
        if grid.left_out:
            yield table.title, f"These are the first {len(grid.rows)} of {len(table.items):,}."
        yield from ((table.title, note.text) for note in grid.notes)
    for step in report.reproduction:
        yield "To reproduce", step.text
        if step.command:
            yield "", step.command


def _summary(sheet: Any, entries: Iterable[tuple[str, str]]) -> None:
    sheet.title, sheet.sheet_view.showGridLines = "Summary", False
    sheet.column_dimensions["A"].width, sheet.column_dimensions["B"].width = 28, _SUMMARY_WIDTH
    for number, (label, text) in enumerate(entries, 1):
        _put(sheet, number, 1, Cell(label)).font = Font(bold=True)
        _put(sheet, number, 2, Cell(text)).font = Font(bold=number <= 2)
        lines = math.ceil(len(text) / (_SUMMARY_WIDTH - 10))
        sheet.row_dimensions[number].height = min(_LINE_POINTS * lines + 4, _TALLEST_ROW)


def _heading(column: Column) -> str:
    if column.kind != "time":
        return column.heading
    return f"{column.heading} (min)" if "a year" in column.heading else f"{column.heading} (min a year)"


def _table(sheet: Any, table: Grid) -> None:
    for position, column in enumerate(table.columns, 1):
        heading = _put(sheet, 1, position, Cell(_heading(column)))
        heading.font, heading.fill = Font(bold=True, color="FFFFFF"), _HEADING_FILL
        # Headings stay at the left, where the button of the filter does not cover them.
        lengths = (_length(each.cells[position - 1]) for each in [*table.rows, *filter(None, [table.total])])
        width = max(_NARROWEST, len(_heading(column)) + 2, *lengths)
        sheet.column_dimensions[get_column_letter(position)].width = min(width + 3, _WIDEST)
    for number, each in enumerate(table.rows, 2):
        for cell in _put_row(sheet, number, each):
            if each.strong:
                cell.font, cell.fill = Font(bold=True), _STRONG_FILL
    sheet.auto_filter.ref, sheet.freeze_panes, sheet.print_title_rows = sheet.dimensions, "A2", "1:1"
    if table.total:  # After a blank row, so that sorting leaves it alone.
        for cell in _put_row(sheet, len(table.rows) + 3, table.total):
            cell.font, cell.border = Font(bold=True), Border(top=Side("thin"))


def _length(cell: Cell) -> int:
    """A number that does not fit its column would be shown as ####."""
    return len(cell.text) if cell.value is None else max(len(cell.text), len(cell.format) + len(f"{cell.value:,.0f}"))


def _put_row(sheet: Any, number: int, row: Row) -> list[Any]:
    return [_put(sheet, number, position, cell) for position, cell in enumerate(row.cells, 1)]


def _put(sheet: Any, number: int, position: int, cell: Cell) -> Any:
    target = sheet.cell(number, position)
    target.alignment = Alignment(vertical="top", wrap_text=cell.value is None)
    if cell.value is not None:
        target.value, target.number_format = cell.value, cell.format
    elif text := cell.whole or cell.text:
        target.value = _ESCAPE.sub("_x005F_", printable(text))
        # openpyxl takes =A1 for a formula and #N/A for an error. The prefix keeps it text when it is edited, too.
        target.data_type, target.quotePrefix = "s", True
    return target
