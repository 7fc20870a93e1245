"""What the outputs lay out: claims and tables. Only the rows that are shown are ever put into words."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from core.data.parts import Link
from core.data.result import Status

Kind = Literal["text", "remark", "number", "money", "time"]
Tone = Literal["good", "doubt", "bad", "plain", "quiet"]
ESTIMATES = "~ marks an estimate."
STATUS_TONES: dict[Status, Tone] = {
    Status.OPTIMAL: "good",
    Status.FEASIBLE: "doubt",
    Status.INFEASIBLE: "bad",
    Status.UNKNOWN: "bad",
}


class Claim(NamedTuple):
    """What is known of the answer: a `label` of a word or two, and a clause that explains it."""

    tone: Tone
    label: str
    text: str


@dataclass(frozen=True)
class Cell:
    """A workbook holds the `value`, if there is one, in the number `format`. The other outputs show the `text`.

    `whole` is all of a list that `text` shortens. A `note` goes below the table if the cell is shown.
    """

    text: str = ""
    value: float | None = None
    format: str = "General"
    whole: str = ""
    tone: Tone = "plain"
    note: str = ""


@dataclass(frozen=True)
class Column:
    """`cell` words one item of the table. A "remark" reads without its heading, and a "time" is a time a year.

    A `minor` column is left out where space is short, and an `own` one is the user's. A page draws the `bars`.
    """

    heading: str
    cell: Callable[[Any], Cell | str]
    kind: Kind = "text"
    minor: bool = False
    own: bool = False
    bars: bool = False

    @property
    def is_figure(self) -> bool:
        return self.kind in ("number", "money", "time")

    def of(self, item: object) -> Cell:
        cell = self.cell(item)
        return Cell(cell) if isinstance(cell, str) else cell


class Parts(NamedTuple):
    """What a row is about, for a map to mark."""

    links: Sequence[Link] = ()
    sites: Sequence[str] = ()
    risks: Sequence[str] = ()


@dataclass(frozen=True)
class Row:
    """A `folded` row is hidden on the page until the reader asks for it."""

    cells: Sequence[Cell]
    parts: Parts = Parts()
    strong: bool = False
    folded: bool = False


@dataclass(frozen=True)
class Grid:
    """Some rows of a table in words, without the columns that are blank in all of them."""

    columns: Sequence[Column]
    rows: Sequence[Row]
    notes: Sequence[Cell]
    left_out: int = 0
    total: Row | None = None

    def transposed(self) -> "Grid":
        """The first cell of each row becomes a heading, and each other heading the first cell of a row."""
        columns = [Column("", str), *(Column(row.cells[0].text, str, "remark") for row in self.rows)]
        rows = [Row([Cell(each.heading), *(row.cells[i] for row in self.rows)]) for i, each in enumerate(self.columns)]
        return replace(self, columns=columns, rows=rows[1:])


@dataclass(frozen=True)
class Table:
    """A row for each of the `items`. The `lead` is a clause that explains the title.

    The `title` also names a sheet, so it has at most 31 characters and none of the user's. Unasked, a terminal prints
    the `top` rows and a page the first `top_on_page`, or both the `selection` if there is one. No document lists more
    than the `most`. `total` has the cells of a last row by heading. A `sideways` table reads better transposed.
    """

    title: str
    items: Sequence[Any]
    columns: Sequence[Column]
    lead: str = ""
    notes: Sequence[Cell] = ()
    tone: Tone = "plain"
    top: int = 10
    top_on_page: int = 30
    selection: Sequence[Any] = ()
    most: int | None = None
    total: Mapping[str, Cell] = field(default_factory=dict)
    sideways: bool = False
    parts: Callable[[Any], Parts] = lambda item: Parts()
    is_strong: Callable[[Any], bool] = lambda item: False

    def brief(self) -> Grid:
        """For a terminal or a notebook."""
        return self.grid(self._head(self.top), [column for column in self.columns if not column.minor])

    def document(self) -> Grid:
        """For the page and the workbook."""
        items, head = self.items[: self.most], self._head(self.top_on_page)
        grid = self.grid(items, self.columns)
        rows = [
            replace(row, folded=item not in head if self.selection else position >= len(head))
            for position, (item, row) in enumerate(zip(items, grid.rows, strict=True))
        ]
        total = Row([self.total.get(column.heading, Cell()) for column in grid.columns])
        return replace(grid, rows=rows, total=total if self.total and len(items) > 1 else None)

    def grid(self, items: Sequence[Any], columns: Sequence[Column]) -> Grid:
        worded = ((column, [column.of(item) for item in items]) for column in columns)
        filled = [(column, cells) for column, cells in worded if any(cell.text for cell in cells)]
        rows = [
            Row([cells[position] for _, cells in filled], self.parts(item), self.is_strong(item))
            for position, item in enumerate(items)
        ]
        figures = [cell for column, cells in filled if column.is_figure for cell in cells]
        footnotes = dict.fromkeys(cell.note for _, cells in filled for cell in cells if cell.note)
        if any(cell.text.startswith("~") for cell in figures):
            footnotes[ESTIMATES] = None
        notes = [*self.notes, *(Cell(note, tone="quiet") for note in footnotes)]
        return Grid([column for column, _ in filled], rows, notes, len(self.items) - len(items))

    def _head(self, size: int) -> Sequence[Any]:
        """One more row takes no more room than saying that there is one."""
        return self.selection or (self.items if len(self.items) == size + 1 else self.items[:size])
