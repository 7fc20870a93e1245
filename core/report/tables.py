"""A table of a report, which the page and the workbook both show."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Literal

Kind = Literal["text", "number", "time"]
_MOST_ROWS, _FIRST_ROWS = 30, 16
_MOST_COLUMNS, _MOST_LETTERS = 9, 110  # What fits across a sheet of paper.


@dataclass(frozen=True)
class Cell:
    """`text` is for the page. A workbook holds the `value`, if there is one, in the number `format`.

    `bar` is the length of a bar beside it, from 0 to 1. `whole` is all of a list that `text` shortens.
    """

    text: str = ""
    value: float | None = None
    format: str = "General"
    bar: float | None = None
    whole: str = ""


@dataclass(frozen=True)
class Column:
    """A "time" has its unit in each cell of the page, and is in minutes in a workbook. `own` is one of the user's."""

    heading: str
    kind: Kind = "text"
    own: bool = False


@dataclass(frozen=True)
class Row:
    """`link` is the id of the link that the row is about. A `minor` row is folded away on the page."""

    cells: Sequence[Cell]
    link: str | None = None
    strong: bool = False
    minor: bool = False


@dataclass(frozen=True)
class Table:
    """`title` also names its sheet, so it has at most 31 characters and none of the user's."""

    title: str
    columns: Sequence[Column]
    rows: Sequence[Row]
    lead: str = ""
    total: Row | None = None

    @property
    def folded(self) -> int:
        return sum(row.minor for row in self.rows)

    @property
    def is_wide(self) -> bool:
        """Whether the user's own columns do not fit beside the others."""
        letters = sum(
            max(len(column.heading), *(len(row.cells[i].text) for row in self.rows)) + 2
            for i, column in enumerate(self.columns)
        )
        is_full = len(self.columns) > _MOST_COLUMNS or letters > _MOST_LETTERS
        return is_full and any(column.own for column in self.columns)


def row(*cells: Cell | str, link: str | None = None, strong: bool = False, minor: bool = False) -> Row:
    return Row([Cell(cell) if isinstance(cell, str) else cell for cell in cells], link, strong, minor)


def is_minor(position: int, rows: Collection[object]) -> bool:
    """Whether a row lies beyond the head of a long table."""
    return len(rows) > _MOST_ROWS and position >= _FIRST_ROWS


def without_blank_columns(table: Table) -> Table:
    kept = [i for i in range(len(table.columns)) if any(each.cells[i].text for each in table.rows)]

    def narrowed(each: Row) -> Row:
        return Row([each.cells[i] for i in kept], each.link, each.strong, each.minor)

    columns, total = [table.columns[i] for i in kept], table.total and narrowed(table.total)
    return Table(table.title, columns, list(map(narrowed, table.rows)), table.lead, total)
