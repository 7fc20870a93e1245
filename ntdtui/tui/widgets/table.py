"""A table that asks for only the cells in sight, so its size does not matter."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from rich.style import Style
from rich.text import Text
from textual import events
from textual.binding import Binding
from textual.geometry import Region, Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip
from textual.widget import Widget

from ntdtui.tui.widgets.lines import strip


@dataclass(frozen=True)
class Column:
    """A column of a table. `cell` gives the text for a row, and `key`, if there is one, the value to sort it by."""

    title: str
    width: int
    cell: Callable[[Any], Text | str]
    key: Callable[[Any], Any] | None = None
    align: Literal["left", "right"] = "right"


def fitted(
    title: str,
    rows: Sequence[Any],
    cell: Callable[[Any], Text | str],
    key: Callable[[Any], Any] | None = None,
    align: Literal["left", "right"] = "right",
    most: int = 24,
) -> Column:
    """A column as wide as its text, judged from a sample when the rows are many."""
    sample = [*rows[:: len(rows) // 200 + 1], *rows[-1:]]
    width = max([len(title) + bool(key), *(Text.assemble(cell(row)).cell_len for row in sample)])
    return Column(title, min(width + (len(rows) > 200), max(most, len(title) + 1)), cell, key, align)


class Table(ScrollView, can_focus=True):
    """Rows of any kind under a fixed header. A row that is Text spans the columns; the first `frozen` stay in sight."""

    ALLOW_SELECT = False
    BINDINGS = [
        Binding("up,k", "move(-1)", "Up", show=False),
        Binding("down,j", "move(1)", "Down", show=False),
        Binding("pageup", "page(-1)", "Page up", show=False),
        Binding("pagedown", "page(1)", "Page down", show=False),
        Binding("home", "end(-1)", "First", show=False),
        Binding("end", "end(1)", "Last", show=False),
        Binding("left", "sideways(-1)", "Left", show=False),
        Binding("right", "sideways(1)", "Right", show=False),
        Binding("enter", "choose", "Choose", show=False),
        Binding("greater_than_sign", "sort_next", "sort"),
        Binding("less_than_sign", "reverse", "Reverse", show=False),
    ]

    class Moved(Message):
        """The user moved the cursor."""

    @dataclass
    class Chosen(Message):
        row: Any

    def __init__(self, frozen: int = 0, gap: int = 2) -> None:
        super().__init__()
        self.frozen, self.gap = frozen, gap
        self.columns: Sequence[Column] = ()
        self.rows: Sequence[Any] = ()
        self.cursor = 0
        self.empty = ""
        self._frame: tuple[int, Style] | None = None
        self._sort: tuple[str, bool] | None = None  # A column's title, and whether it descends.

    @property
    def current(self) -> Any:
        return self.rows[self.cursor] if self.rows else None

    @property
    def full_width(self) -> int:
        return max(sum(column.width + self.gap for column in self.columns) - self.gap, 0)

    def fill(self, columns: Sequence[Column], rows: Sequence[Any], empty: str = "") -> None:
        """Replace the contents; the cursor keeps its row number. `empty` is shown in place of no rows."""
        self.columns, self.rows, self.empty = columns, rows, empty
        for column in columns:
            if self._sort and column.title == self._sort[0] and column.key:
                self.rows = sorted(rows, key=column.key, reverse=self._sort[1])
        self.cursor = max(min(self.cursor, len(rows) - 1), 0)
        self.virtual_size = Size(self.full_width, len(rows) + 1) if rows else Size(0, 0)
        self.refresh()

    def select(self, row: Any) -> None:
        """Put the cursor on this row, if it is there."""
        self.go_to(next((i for i, other in enumerate(self.rows) if other == row), self.cursor))

    def go_to(self, index: int) -> None:
        self.cursor = max(min(index, len(self.rows) - 1), 0)
        self.reveal()
        self.call_after_refresh(self.reveal)  # New rows can be scrolled to only once they are laid out.
        self.refresh()

    def reveal(self) -> None:
        if (height := self.scrollable_content_region.height - 1) > 0:
            top = max(min(self.scroll_offset.y, self.cursor), self.cursor - height + 1)
            self.scroll_to(y=top, animate=False, force=True)

    def on_resize(self) -> None:
        self.reveal()

    def on_focus(self) -> None:
        self.refresh()

    def on_blur(self) -> None:
        self.refresh()

    def action_move(self, rows: int) -> None:
        self.go_to(self.cursor + rows)
        self.post_message(self.Moved())

    def action_page(self, direction: int) -> None:
        self.action_move(direction * max(self.size.height - 2, 1))

    def action_end(self, direction: int) -> None:
        self.action_move(direction * len(self.rows))

    def action_sideways(self, direction: int) -> None:
        self.scroll_to(x=self.scroll_offset.x + 8 * direction, animate=False)

    def action_choose(self) -> None:
        if self.rows:
            self.post_message(self.Chosen(self.current))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action not in ("sort_next", "reverse") or any(column.key for column in self.columns)

    def action_sort_next(self) -> None:
        titles = [column.title for column in self.columns if column.key]
        last = titles.index(self._sort[0]) if self._sort and self._sort[0] in titles else -1
        self._sort_by(titles[(last + 1) % len(titles)], False)

    def action_reverse(self) -> None:
        title, descending = self._sort or (next(column.title for column in self.columns if column.key), False)
        self._sort_by(title, not descending)

    def _sort_by(self, title: str, descending: bool) -> None:
        current, self._sort = self.current, (title, descending)
        self.fill(self.columns, self.rows, self.empty)
        self.select(current)

    def on_click(self, event: events.Click) -> None:
        if not self.rows or (spot := event.get_content_offset(self)) is None:
            return
        index = max((i for i, start in self._visible() if start <= spot.x), default=0)
        if spot.y == 0 and (column := self.columns[index]).key:
            self._sort_by(column.title, self._sort == (column.title, False))
        elif 0 <= (row := spot.y - 1 + self.scroll_offset.y) < len(self.rows) and spot.y:
            self.clicked(row, index)
            if event.chain == 2:
                self.action_choose()

    def clicked(self, row: int, column: int) -> None:
        self.action_move(row - self.cursor)

    def _visible(self) -> Iterator[tuple[int, int]]:
        """The columns in sight, each with where it starts. One that would show only its last digits is left out."""
        start, edge, scrolled, width = 0, 0, self.scroll_offset.x, self.size.width
        for index, column in enumerate(self.columns):
            shifted = start - (scrolled if index >= self.frozen else 0)
            if shifted >= width:
                return
            if shifted >= edge:
                yield index, shifted
                edge = shifted + column.width + self.gap
            start += column.width + self.gap

    def render_lines(self, crop: Region) -> list[Strip]:
        self._frame = None
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        if self._frame is None:  # Slow to look up, and the same for every line.
            self._frame = self.scrollable_content_region.width, self.rich_style
            self._in_sight = list(self._visible())
        (width, base), row = self._frame, y - 1 + self.scroll_offset.y
        if not self.rows:
            words = Text(self.empty, "dim").wrap(self.app.console, max(width, 2))
            line = words[y] if y < len(words) else Text()
        elif y == 0:
            line = self._line(self._heading)
            if self.scroll_offset.x + width < self.full_width:
                line.truncate(width - 1, overflow="ellipsis", pad=True)
                line.append("›", "bold")
        elif row < len(self.rows) and isinstance(self.rows[row], Text):
            line = self.rows[row].copy()
        elif row < len(self.rows):
            line = self._line(lambda index: Text.assemble(self.columns[index].cell(self.rows[row])))
        else:
            line = Text()
        line.truncate(width, overflow="ellipsis", pad=True)
        if y and row == self.cursor and self.rows:
            self.mark_cursor(line)
        return strip(line, self.app.console, base)

    def mark_cursor(self, line: Text) -> None:
        """Show or hide the cursor. It shows while the keys go to the table or to a filter beside it."""
        if isinstance(self.parent, Widget) and self.parent.has_focus_within:
            line.stylize("not dim reverse default")

    def _heading(self, index: int) -> Text:
        title = self.columns[index].title
        if index == self._in_sight[min(self.frozen, len(self._in_sight) - 1)][0] > self.frozen:
            title = f"‹{title}"  # There are more columns to the left.
        return Text(title + ("▴▾"[self._sort[1]] if self._sort and self._sort[0] == title else ""), "bold")

    def _line(self, cell: Callable[[int], Text]) -> Text:
        line = Text()
        for index, start in self._in_sight:
            column, text = self.columns[index], cell(index)
            text.truncate(column.width, overflow="ellipsis")
            text.align(column.align, column.width)
            line.append(" " * (start - line.cell_len)).append(text)
        return line
