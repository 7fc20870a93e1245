"""A drawing surface of braille dots, two across and four down in each character cell."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter

from rich.cells import cell_len, split_graphemes
from rich.text import Text

Dot = tuple[int, int]

_BRAILLE = 0x2800
_BITS = ((0x01, 0x02, 0x04, 0x40), (0x08, 0x10, 0x20, 0x80))  # By column, then row, within a cell.


@dataclass(frozen=True)
class Pen:
    """Draws every `step`th dot. Without braille, `letter` fills each cell it crosses; none means a stroke like /."""

    style: str = ""
    step: int = 1
    thick: bool = False
    letter: str = ""


class Canvas:
    """Dots count from the top left. What is drawn last gives a cell its style, and text covers dots."""

    def __init__(self, width: int, height: int, ascii_only: bool = False) -> None:
        self.width, self.height = max(width, 1), max(height, 1)
        self.ascii_only = ascii_only
        self._ink: dict[Dot, tuple[int, Pen, str]] = {}
        self._text: dict[Dot, tuple[str, str]] = {}

    def at(self, across: float, up: float) -> Dot:
        """The dot at these shares of the width and height, counted from the bottom left."""
        return round(across * (2 * self.width - 1)), round((1 - up) * (4 * self.height - 1))

    @staticmethod
    def cell(dot: Dot) -> Dot:
        """The column and row that hold a dot."""
        return dot[0] // 2, dot[1] // 4

    def holds(self, dot: Dot) -> bool:
        return 0 <= dot[0] < 2 * self.width and 0 <= dot[1] < 4 * self.height

    def _visible_part(self, start: Dot, end: Dot) -> tuple[float, float]:
        """The shares of a line's length between which it lies on the canvas. The first is greater if it misses."""
        first, last = 0.0, 1.0
        for begin, finish, size in zip(start, end, (2 * self.width, 4 * self.height), strict=True):
            if begin != finish:
                enters, leaves = sorted((-begin / (finish - begin), (size - 1 - begin) / (finish - begin)))
                first, last = max(first, enters), min(last, leaves)
            elif not 0 <= begin < size:
                return 1.0, 0.0
        return first, last

    def middle(self, start: Dot, end: Dot) -> Dot | None:
        """The cell in the middle of what is visible of a line."""
        first, last = self._visible_part(start, end)
        if first > last:
            return None
        x, y = (round(begin + (finish - begin) * (first + last) / 2) for begin, finish in zip(start, end, strict=True))
        return self.cell((x, y))

    def line(self, start: Dot, end: Dot, pen: Pen) -> None:
        """Both end points are drawn, if they are on the canvas."""
        first, last = (0.0, 1.0) if self.holds(start) and self.holds(end) else self._visible_part(start, end)
        if first > last:
            return
        (x, y), dx, dy = start, end[0] - start[0], end[1] - start[1]
        length = max(abs(dx), abs(dy), 1)
        letter = pen.letter or _stroke(dx, dy)
        for i in (*range(round(first * length), round(last * length), pen.step), round(last * length)):
            column, row = x + round(dx * i / length), y + round(dy * i / length)
            self._dot(column, row, pen, letter)
            if pen.thick and not self.ascii_only:
                self._dot(*((column, row + 1) if abs(dx) > abs(dy) else (column + 1, row)), pen, letter)

    def path(self, dots: Sequence[Dot], pen: Pen) -> None:
        """A line through the dots. Its steps are too short to be dotted each, so a dotted one leaves some out."""
        start = dots[0]
        for dot in dots[1:-1]:
            if max(abs(dot[0] - start[0]), abs(dot[1] - start[1])) >= pen.step:
                self.line(start, dot, pen)
                start = dot
        self.line(start, dots[-1], pen)

    def spot(self, dot: Dot, pen: Pen) -> None:
        """A square of four dots, kept whole at the edges."""
        x, y = min(dot[0], 2 * self.width - 2), min(dot[1], 4 * self.height - 2)
        for right, down in ((0, 0), (1, 0), (0, 1), (1, 1)):
            self._dot(x + right, y + down, pen, pen.letter)

    def _dot(self, x: int, y: int, pen: Pen, letter: str) -> None:
        cell = x // 2, y // 4
        bits, last, _ = self._ink.get(cell, (0, pen, ""))
        # A cell has one colour, so stray dots of a weaker line would pass for part of the one on top.
        kept = 0 if last.step > pen.step or (pen.thick and not last.thick) else bits
        self._ink[cell] = kept | _BITS[x % 2][y % 4], pen, letter

    def write(self, column: int, row: int, text: str, style: str = "") -> None:
        """Text that does not fit is cut at the edge. It must hold no control codes."""
        if self.ascii_only:
            letters = unicodedata.normalize("NFKD", text)
            text = "".join(c for c in letters if not unicodedata.combining(c)).encode("ascii", "replace").decode()
        for start, end, size in split_graphemes(text)[0]:
            if size and column >= 0 and column + size <= self.width:
                for covered in range(size):
                    self._text[column + covered, row] = "" if covered else text[start:end], style
            column += size

    def has_room(self, column: int, row: int, text: str) -> bool:
        """Whether the text fits there without touching other text."""
        end = column + cell_len(text)
        inside = column >= 0 and end <= self.width and 0 <= row < self.height
        return inside and not any((x, row) in self._text for x in range(column, end))

    def has_text(self, cell: Dot) -> bool:
        return cell in self._text

    def pen_at(self, cell: Dot) -> Pen | None:
        return self._ink[cell][1] if cell in self._ink else None

    def rows(self) -> list[Text]:
        """One Text for each row, each exactly `width` cells wide."""
        glyphs = {
            cell: (letter if self.ascii_only else chr(_BRAILLE + bits), pen.style)
            for cell, (bits, pen, letter) in self._ink.items()
        } | self._text
        grid = [[(" ", "")] * self.width for _ in range(self.height)]
        for (column, row), glyph in glyphs.items():
            if 0 <= column < self.width and 0 <= row < self.height:
                grid[row][column] = glyph
        runs = (groupby(line, key=itemgetter(1)) for line in grid)
        return [Text.assemble(*(("".join(map(itemgetter(0), run)), style) for style, run in line)) for line in runs]


def picture(rows: list[Text]) -> Text:
    """Rows as one Text that is cropped, never wrapped."""
    return Text("\n", no_wrap=True, overflow="crop").join(rows)


def _stroke(dx: int, dy: int) -> str:
    if abs(dy) * 2 <= abs(dx):
        return "-"
    if abs(dx) * 4 <= abs(dy):
        return "|"
    return "\\" if dx * dy > 0 else "/"
