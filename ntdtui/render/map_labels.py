"""Marks, names and tags on a map. A name touches its own site's mark or points at it, and touches no other."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from rich.cells import cell_len

from ntdtui.render.canvas import Canvas, Dot

_LONGEST_NAME = 14
_TAG_REACH = 3  # Cells between a tag and the middle of its link.
_COST_OF_A_ROW, _COST_OF_A_NEW_LINK = 2, 12  # Against 1 for each cell of another link that a name hides.


class _Spot(NamedTuple):
    """A name with its pointer, where it starts, and the cells of the line that leads from it to its site."""

    text: str
    column: int
    row: int
    leader: list[Dot]


class Labels:
    def __init__(self, canvas: Canvas) -> None:
        self._canvas = canvas
        self._marks: set[Dot] = set()
        self._reserved: set[Dot] = set()  # Where a mark would seem to belong to a name.

    def mark(self, cell: Dot, glyph: str, style: str) -> bool:
        """Whether the cell has a mark now. The first to come stays."""
        if cell not in self._marks:
            if cell in self._reserved or not self._canvas.has_room(*cell, " "):
                return False
            self._canvas.write(*cell, glyph, style)
            self._marks.add(cell)
        return True

    def tag(self, cell: Dot, letter: str, style: str) -> None:
        """Write the letter in the nearest free cell."""
        steps = product(range(-2 * _TAG_REACH, 2 * _TAG_REACH + 1), range(-_TAG_REACH, _TAG_REACH + 1))
        for right, down in sorted(steps, key=lambda step: step[0] ** 2 + (2 * step[1]) ** 2):
            if self._canvas.has_room(cell[0] + right, cell[1] + down, letter):
                self._canvas.write(cell[0] + right, cell[1] + down, letter, style)
                return

    def name(self, cell: Dot, name: str, style: str, reach: int = 1) -> int:
        """Write it where it hides least, up to `reach` rows away. Returns the cells used: 0 if there is no room."""
        shown = name if len(name) <= _LONGEST_NAME else _shortened(name)
        shown = "".join(letter if letter.isprintable() else "?" for letter in shown)
        free = [spot for spot in self._spots(cell, shown, reach) if self._is_free(spot, cell)]
        if not free:
            return 0
        spot = min(free, key=lambda spot: self._cost(spot, cell))
        self._canvas.write(spot.column, spot.row, spot.text, style)
        for step in spot.leader:
            self._canvas.write(*step, "|" if self._canvas.ascii_only else "│", style)
        self._reserved.update(_beside(spot))
        return cell_len(spot.text)

    def _spots(self, cell: Dot, name: str, reach: int) -> Iterator[_Spot]:
        (column, row), size = cell, cell_len(name)
        yield _Spot(name, column + 1, row, [])
        yield _Spot(name, column - size, row, [])
        for rows, (down, corners) in product(range(1, reach + 1), ((-1, ("╭", "╮")), (1, ("╰", "╯")))):
            opening, closing = ("+", "+") if self._canvas.ascii_only else corners
            leader = [(column, row + down * step) for step in range(1, rows)]
            yield _Spot(opening + name, column, row + down * rows, leader)
            yield _Spot(name + closing, column - size, row + down * rows, leader)

    def _is_free(self, spot: _Spot, site: Dot) -> bool:
        canvas = self._canvas
        return (
            canvas.has_room(spot.column, spot.row, spot.text)
            and all(canvas.has_room(*step, " ") for step in spot.leader)
            and not any(canvas.has_text(cell) for cell in _beside(spot) if cell != site)
        )

    def _cost(self, spot: _Spot, site: Dot) -> int:
        cells = [*spot.leader, *((spot.column + step, spot.row) for step in range(cell_len(spot.text)))]
        pens = [pen for cell in cells if (pen := self._canvas.pen_at(cell))]
        hidden = sum(_COST_OF_A_NEW_LINK if pen.thick else pen.step == 1 for pen in pens)
        return hidden + _COST_OF_A_ROW * abs(spot.row - site[1])


def _beside(spot: _Spot) -> tuple[Dot, Dot]:
    return (spot.column - 1, spot.row), (spot.column + cell_len(spot.text), spot.row)


def _shortened(name: str) -> str:
    """The junctions along one line differ only in their km."""
    _, is_junction, km = name.rpartition(" km ")
    tail = km if is_junction and km.isdecimal() and len(km) < 6 else ""
    return f"{name[: _LONGEST_NAME - 1 - len(tail)].rstrip()}…{tail}"
