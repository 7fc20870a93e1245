"""The DP's table: a row for each tree, path or link, a column for each budget or floor, and a cursor on one cell."""

from functools import partial

from rich.text import Text
from textual.binding import Binding

from core import Cell, TableRow
from core.data.problem import Axis
from core.io import figures
from ntdtui.render.text import safe
from ntdtui.render.trace import row_name
from ntdtui.tui.recording import DpTable
from ntdtui.tui.widgets.table import Column, Table

_FROZEN = 2
_WIDEST_LINKS = 13


class DpGrid(Table):
    BINDINGS = [
        Binding("left_square_bracket,shift+left", "leap(-1)", "Previous design", show=False),
        Binding("right_square_bracket,shift+right", "leap(1)", "Next design", show=False),
    ]

    def __init__(self) -> None:
        super().__init__(frozen=_FROZEN, gap=1)
        self.table: DpTable | None = None
        self.column = 0

    @property
    def cell(self) -> Cell | None:
        return self.current.cells[self.column] if self.rows else None

    def show(self, table: DpTable | None, shown: int, empty: str = "") -> None:
        """The first `shown` rows. A cursor on the last row stays on the last."""
        if (table is self.table and shown == len(self.rows)) and empty == self.empty:
            return
        is_new = table is not self.table or not self.rows
        follows = is_new or self.cursor == len(self.rows) - 1
        if table and is_new:
            # The cursor starts where the answer ends up.
            self.column = 0 if table.head.item_kind == "link" else len(table.head.columns) - 1
        self.table = table
        if table and table.rows:
            self.fill(self._columns(table) if is_new else self.columns, table.rows[:shown], empty)
        else:
            self.fill([], [], empty)
        if follows:
            self.go_to(shown - 1)

    def _columns(self, table: DpTable) -> list[Column]:
        head, deletes = table.head, table.head.item_kind == "link"
        titles = [limit_text(limit) for limit in head.columns]
        figures_seen = (
            _figure(head.value, cell) for cell in (*table.rows[0].cells[::10], *table.rows[-1].cells[::-10]) if cell
        )
        width = 1 + max(6 if head.value == "reliability" else 3, *map(len, titles), *map(len, figures_seen))
        links = min(max(len(_links(row)) for row in table.rows[:50]), _WIDEST_LINKS)
        return [
            Column(row_name(head).title(), 5, lambda row: str(row.number)),
            Column(
                "Tries" if deletes else "Links",
                max(links, 5),
                lambda row: Text(_links(row), "dim"),
                align="left",
            ),
            *(Column(title, width, partial(self._cell, table, index)) for index, title in enumerate(titles)),
        ]

    def _cell(self, table: DpTable, index: int, row: TableRow) -> Text:
        cell = row.cells[index]
        above = table.rows[row.number - 2].cells[index] if row.number > 1 else None
        if cell is None:
            text = Text("·", "dim")
        else:
            figure = _figure(table.head.value, cell)
            text = Text(figure) if cell is above else Text(f"*{figure}", "bold yellow")
        if index == self.column and row is self.current:
            text.align("right", self.columns[-1].width)
            text.stylize("not dim reverse" if self.has_focus else "not dim underline")
        return text

    def mark_cursor(self, line: Text) -> None:
        line.stylize("bold cyan", 0, self.columns[0].width)

    def action_sideways(self, direction: int) -> None:
        self.column = max(min(self.column + direction, len(self.columns) - _FROZEN - 1), 0)
        self.action_move(0)

    def action_leap(self, direction: int) -> None:
        """To the next column that way which holds another design, or to the edge."""
        if self.rows:
            cells = self.current.cells
            onwards = range(self.column, len(cells) if direction > 0 else -1, direction)
            self.column = next((index for index in onwards if cells[index] != self.cell), onwards[-1])
            self.action_move(0)

    def clicked(self, row: int, column: int) -> None:
        self.column = column - _FROZEN if column >= _FROZEN else self.column
        super().clicked(row, column)

    def reveal(self) -> None:
        super().reveal()
        if self.rows and self.size.width:
            pitch = self.columns[-1].width + self.gap
            room = self.scrollable_content_region.width - sum(c.width + self.gap for c in self.columns[:_FROZEN])
            in_sight = max((room + self.gap) // pitch, 1)
            first = max(min(-(-self.scroll_offset.x // pitch), self.column), self.column - in_sight + 1)
            self.scroll_to(x=first * pitch, animate=False, force=True)


def limit_text(limit: float) -> str:
    """A column's budget or floor, which for a floor in between may have any number of digits."""
    if len(text := figures.exact(limit)) <= 8:
        return text
    return figures.one_minus(1 - limit, figures.NEAREST) if 0.5 < limit < 1 else figures.number(limit, 6)


def _figure(axis: Axis, cell: Cell) -> str:
    """Four digits of a reliability without nines, so that more columns fit."""
    if axis == "reliability" and cell.unreliability > 0.01:
        return figures.number(cell.reliability, 4, figures.DOWN)
    return figures.on_axis(axis, cell)


def _links(row: TableRow) -> str:
    return ",".join(map(safe, row.link_ids[:_WIDEST_LINKS]))
