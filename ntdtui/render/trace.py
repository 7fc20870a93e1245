"""The DP's table as the thesis prints it: a row for each tree or path, and a column for each budget or floor.

The DP that deletes has a row for each link, and its answer stands in the first column and not in the last.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from rich.console import Console, ConsoleOptions, RenderableType
from rich.text import Text

from core import Cell, TableRow, TableStarted
from core.data.problem import Axis
from core.data.quantities import complement
from core.io import figures
from core.io.draft import counted
from core.report.method import order_name
from ntdtui.render.text import lines, paragraphs, safe, table

_MOST_ROWS = 24
_MOST_BLOCKS = 2
_WIDEST_LIST = 13
_GAP = 2
COLUMN_NAMES = {"cost": "budget", "reliability": "reliability floor", "bandwidth": "bandwidth floor"}
WHY_SHORT = "A cell keeps only one design, so the table can end short of the optimum."

_Column = tuple[Text, list[Text]]  # A heading and its cells.


@dataclass(frozen=True)
class _Row:
    """A row of the DP's table.

    `cells[i]` fills the columns from `starts[i]` on, so that a row of 1,000 columns takes little memory.
    """

    number: int
    link_ids: tuple[str, ...]
    starts: list[int]
    cells: list[Cell | None]
    changed: bool

    def at(self, column: int) -> Cell | None:
        return self.cells[bisect_right(self.starts, column) - 1]


@dataclass
class Trace:
    """One table, gathered from events, and a Rich renderable.

    `axes` names the figures in a cell, if not the one that the table does. With `full`, nothing is left out.
    """

    start: TableStarted
    axes: tuple[Axis, ...] = ()
    full: bool = False
    is_sampled: bool = False
    rows: list[_Row] = field(default_factory=list)
    _last: tuple[Cell | None, ...] = ()

    def add(self, row: TableRow) -> None:
        if row.cells is self._last:  # Most rows change nothing.
            self.rows.append(replace(self.rows[-1], number=row.number, link_ids=row.link_ids, changed=False))
            return
        self._last = row.cells
        starts = [0, *(i for i, (left, cell) in enumerate(pairwise(row.cells), 1) if left is not cell and left != cell)]
        cells = [row.cells[i] for i in starts]
        above = (self.rows[-1].starts, self.rows[-1].cells) if self.rows else ([0], [None])
        self.rows.append(_Row(row.number, row.link_ids, starts, cells, (starts, cells) != above))

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> Iterator[RenderableType]:
        start = self.start
        items = ("tries deleting " if self._deletes else "") + counted(len(self.rows), start.item_kind)
        title = f"{start.algorithm}, order {order_name(start.order)}: {items}"
        rows = self._rows_to_show()
        if not rows:
            yield Text(title, "bold")
            return
        contents = ", ".join(
            ["(rows deleted)" if self._deletes else f"({start.item_kind}s)", *(self.axes or [start.value])]
        )
        key = f"Columns: {COLUMN_NAMES[start.axis]}. Cells: {contents}; * if changed."
        key += " Reliabilities are Monte Carlo estimates." if self.is_sampled else ""
        labels = [self._label(row) for row in rows]
        room = options.max_width - max(_width(label) for label in labels)
        columns = list(self._columns(rows))
        blocks = _blocks(columns if self._deletes else columns[::-1], room)
        shown = blocks if self.full else blocks[:_MOST_BLOCKS]
        in_order = shown if self._deletes else [block[::-1] for block in reversed(shown)]
        tables = (self._table(labels, block) for block in in_order)
        left_out = self._left_out(rows, sum(map(len, blocks)) - sum(map(len, shown)))
        yield lines(Text(title, "bold"), Text(key, "dim"), Text(WHY_SHORT, "dim"), paragraphs(*tables), left_out)

    @property
    def _deletes(self) -> bool:
        return self.start.item_kind == "link"

    @property
    def _shortened(self) -> bool:
        return not self.full and len(self.rows) > _MOST_ROWS

    def _table(self, labels: list[Text], block: list[_Column]) -> RenderableType:
        rows = list(zip(labels, *(cells for _, cells in block), strict=True))
        if self._shortened:
            rows = [row for row in rows if any(cell.plain.endswith("*") for cell in row[1:])] or rows[-1:]
        return table([row_name(self.start).title(), *(heading for heading, _ in block)], rows)

    def _rows_to_show(self) -> list[_Row]:
        if not self._shortened:
            return self.rows
        rows = [row for row in self.rows if row.changed]
        return rows if len(rows) <= _MOST_ROWS else rows[: _MOST_ROWS // 2] + rows[-_MOST_ROWS // 2 :]

    def _left_out(self, rows: list[_Row], columns: int) -> Text | None:
        parts = [f"the {'last' if self._deletes else 'first'} {counted(columns, 'column')}"] if columns else []
        if self._shortened:
            middle = sum(row.changed for row in self.rows) - len(rows)
            parts.append(f"idle rows and {middle:,} others" if middle else "rows with no change")
        return Text(f"Left out: {', '.join(parts)}; --full prints all.", "dim") if parts else None

    def _label(self, row: _Row) -> Text:
        links = "{" + ",".join(map(safe, row.link_ids)) + "}"
        short = links if len(links) <= _WIDEST_LIST else counted(len(row.link_ids), "link")
        return Text.assemble((str(row.number), "bold"), "\n", (_folded(links) if self.full else short, "dim"))

    def _columns(self, rows: list[_Row]) -> Iterator[_Column]:
        """Neighbouring columns that are equal in every row shown become one."""
        firsts = sorted({start for row in rows for start in row.starts})
        above = {row.number: before for before, row in pairwise(self.rows)}
        for first, end in pairwise([*firsts, len(self.start.columns)]):
            cells = [row.at(first) for row in rows]
            if any(cells) or len(firsts) == 1:
                olds = [above[row.number].at(first) if row.number in above else None for row in rows]
                texts = [self._cell(cell, cell != old) for cell, old in zip(cells, olds, strict=True)]
                yield self._heading(first, end - 1), texts

    def _heading(self, first: int, last: int) -> Text:
        low, high = (self._limit(self.start.columns[column]) for column in (first, last))
        gap = "\n" if len(low + high) + 2 > _WIDEST_LIST else ""
        return Text(low if first == last else f"{low}{gap}..{high}")

    def _limit(self, value: float) -> str:
        if self.start.axis == "reliability":
            return figures.one_minus(complement(value), figures.NEAREST)
        return figures.amount(value)

    def _cell(self, cell: Cell | None, changed: bool) -> Text:
        if cell is None:
            return Text("-", "dim")
        items = f"({','.join(map(str, cell.items))})"
        if self.full:
            items = _folded(items)
        elif len(items) > _WIDEST_LIST:
            items = f"({counted(len(cell.items), row_name(self.start))})"
        values = [figures.on_axis(axis, cell) for axis in self.axes or [self.start.value]]
        return Text("\n".join([items, *values]) + "*" * changed, "bold" if changed else "dim")


def row_name(table: TableStarted) -> str:
    """A row's number is not its link's id, so the rows of links are called rows."""
    return "row" if table.item_kind == "link" else table.item_kind


def _folded(listing: str) -> str:
    """A long list, broken after its commas."""
    folded = [""]
    for item in listing.replace(",", ",\n").split("\n"):
        if folded[-1] and len(folded[-1] + item) > _WIDEST_LIST:
            folded.append("")
        folded[-1] += item
    return "\n".join(folded)


def _width(text: Text) -> int:
    return max(4, *(line.cell_len for line in text.split()))


def _blocks(columns: Sequence[_Column], room: int) -> list[list[_Column]]:
    """The columns in blocks that each fit the room. They come in order from the one that holds the answer."""
    blocks: list[list[_Column]] = []
    left = 0
    for heading, cells in columns:
        width = _GAP + max(map(_width, [heading, *cells]))
        if width > left:
            blocks.append([])
            left = room
        blocks[-1].append((heading, cells))
        left -= width
    return blocks
