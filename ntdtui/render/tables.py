"""The tables of a report, laid out for a terminal."""

from collections.abc import Iterator

from rich import table as rich
from rich.console import RenderableType
from rich.text import Text

from core.report.tables import Cell, Grid, Row, Table
from ntdtui.render import text
from ntdtui.render.text import STYLES, lines, listed, plain

_OWN_WIDTH = 24  # For the user's own columns, unless all are asked for.


def grid_of(table: Table, full: bool) -> Grid:
    return table.grid(table.items, table.columns) if full else table.brief()


def title_of(table: Table, style: str = "bold") -> Text:
    title = plain(f"{table.title}: {table.lead}" if table.lead else table.title)
    title.stylize("bold red" if table.tone == "bad" else style, 0, len(table.title))
    title.stylize("dim", len(table.title))
    return title


def table_view(
    table: Table, full: bool = False, titled: bool = True, flag: str = "--full", strong: str = "bold"
) -> RenderableType:
    """Its top rows and main columns, or with `full` all. `flag` is the one that asks for that."""
    grid = grid_of(table, full)
    notes = [plain(note.text, STYLES[note.tone]) for note in grid.notes]
    if table.sideways:
        return lines(_sheet(grid), *notes)
    shown = list(range(len(grid.columns)) if full else _narrow(grid))
    headings = ["" if grid.columns[i].heading == "Remark" else grid.columns[i].heading for i in shown]
    rows = ([cell_text(row.cells[i], full, strong if row.strong else "") for i in shown] for row in grid.rows)
    if grid.left_out:
        notes.insert(0, Text(f"and {grid.left_out:,} more; {flag} prints all", "dim"))
    if hidden := [column.heading for i, column in enumerate(grid.columns) if i not in shown]:
        notes.append(Text(f"{flag} adds {listed(hidden)}.", "dim"))
    figures = [text.safe(column.heading) for column in grid.columns if column.is_figure]
    return lines(title_of(table) if titled else None, text.table(headings, rows, [*figures, ""]), *notes)


def cell_text(cell: Cell, full: bool = False, style: str = "") -> Text:
    return plain(cell.whole if full and cell.whole else cell.text, style or STYLES[cell.tone])


def _narrow(grid: Grid) -> Iterator[int]:
    """The places of our own columns, and of those of the user's that fit in a little room."""
    room = _OWN_WIDTH
    for i, column in enumerate(grid.columns):
        if not column.own:
            yield i
        elif (width := max(len(column.heading), *(len(row.cells[i].text) for row in grid.rows)) + 2) <= room:
            room -= width
            yield i


def _sheet(grid: Grid) -> RenderableType:
    """A line for each column. The last row of figures stands out, and the rows are named only if several have any."""
    compared = [row for row in grid.rows if _has_figures(row)]
    sheet = rich.Table.grid(*(rich.Column(overflow="fold") for _ in range(len(grid.rows) + 1)), padding=(0, 2))
    if len(compared) > 1:
        sheet.add_row("", *(plain(row.cells[0].text if _has_figures(row) else "") for row in grid.rows), style="dim")
    for i, column in list(enumerate(grid.columns))[1:]:
        cells = (cell_text(row.cells[i], False, "bold" if row in compared[-1:] else "") for row in grid.rows)
        sheet.add_row(plain(column.heading), *cells)
    return sheet


def _has_figures(row: Row) -> bool:
    return any(cell.value is not None for cell in row.cells)
