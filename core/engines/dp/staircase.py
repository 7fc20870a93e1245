"""A table's last row. A design that fills one column is also the best for the next few, so the row is a staircase."""

from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from core.criteria.registry import Solution
from core.engines.dp.columns import Columns
from core.model.model import LinkSet


class Entry(NamedTuple):
    """What a cell holds: the rows that it has chosen, from 1, and the design that they make."""

    rows: tuple[int, ...]
    solution: Solution
    rank: tuple[float, ...]


class Staircase:
    """`entries[i]` fills the columns from `starts[i]` to the next start. `items` has the links of each row so far."""

    def __init__(self, columns: Columns) -> None:
        self._column_count = len(columns.limits)
        self.starts: list[int] = []
        self.entries: list[Entry] = []
        self.items: list[LinkSet] = []

    def cells(self) -> Iterator[tuple[Entry | None, int]]:
        """The row, tightest column first: each entry with the number of columns that it fills."""
        edges = [0, *self.starts, self._column_count]
        return zip([None, *self.entries], map(int.__sub__, edges[1:], edges), strict=True)

    def enter(self, start: int, entry: Entry) -> None:
        """Let an entry compete for the columns from `start` on."""
        starts, entries = self.starts, self.entries
        first = last = bisect_right(starts, start)
        if start >= self._column_count or (first and entries[first - 1].rank <= entry.rank):
            return
        if first and starts[first - 1] == start:
            first -= 1
        while last < len(entries) and entries[last].rank >= entry.rank:
            last += 1
        starts[first:last], entries[first:last] = [start], [entry]
