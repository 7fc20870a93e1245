"""A plot with labelled axes, drawn on the braille canvas."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from rich.cells import cell_len
from rich.console import Console, ConsoleOptions
from rich.text import Text

from core.report.drawing.ruler import DowntimeRuler, Ruler
from ntdtui.render.canvas import Canvas, Dot, Pen, picture

Point = tuple[float, float]

_ASCII = str.maketrans("●○◆◇■▲×◉│┤└─┬", "ox*+#^xO|++-+")
_FRAME = "dim"


@dataclass(frozen=True)
class Scale:
    """An axis. With `nines`, its values are *unreliabilities*, spaced by their nines.

    Along the bottom they are labelled as reliabilities, and up the side as downtime a year.
    """

    label: str
    nines: bool = False


@dataclass(frozen=True)
class Series:
    """Points, each marked if there is a `glyph`. "steps" holds each value until the next point."""

    points: Sequence[Point]
    label: str = ""
    style: str = "cyan"
    glyph: str = "●"
    join: Literal["none", "line", "steps"] = "none"
    dotted: bool = False


@dataclass(frozen=True)
class Mark:
    """One point that stands out, named in the legend."""

    point: Point
    label: str
    glyph: str = "◆"
    style: str = "bold yellow"


@dataclass(frozen=True)
class Plot:
    """A Rich renderable, `height` rows high and as wide as there is room for, up to `width`."""

    x: Scale
    y: Scale
    series: Sequence[Series]
    marks: Sequence[Mark] = ()
    cursor: Point | None = None
    height: int = 14
    width: int = 100

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> Iterator[Text]:
        yield self.draw(min(options.max_width, self.width), self.height, options.ascii_only)

    def draw(self, width: int, height: int, ascii_only: bool = False) -> Text:
        """The y label and legend take the top row, and the x axis the bottom two."""
        drawing = _Drawing(self, width, height, ascii_only)
        if self.cursor:
            drawing.crosshair(self.cursor)
        for series in self.series:
            drawing.join(series)
        for series in self.series:
            for point in series.points if series.glyph else ():
                if len(self.series) > 1 or ascii_only:  # Only glyphs tell several series apart without colour.
                    drawing.stamp(point, series.glyph, series.style)
                else:
                    drawing.canvas.spot(drawing.dot(point), Pen(f"bold {series.style}"))
        if self.cursor:
            drawing.stamp(self.cursor, "◉", "bold reverse")
        for mark in self.marks:
            under_cursor = self.cursor and drawing.cell(self.cursor) == drawing.cell(mark.point)
            drawing.stamp(mark.point, mark.glyph, f"{mark.style} reverse" if under_cursor else mark.style)
        return picture([self._heading(width, ascii_only), *drawing.body(), *drawing.x_axis(self.x.label)])

    def nearest(self, column: int, row: int, width: int, height: int) -> int:
        """The index of the first series' point that is nearest to a cell of the drawing."""
        drawing = _Drawing(self, width, height, False)
        cells = [drawing.cell(point) for point in self.series[0].points]
        column, row = column - drawing.margin - 1, row - 1
        return min(range(len(cells)), key=lambda i: math.hypot(cells[i][0] - column, 2 * (cells[i][1] - row)))

    def _heading(self, width: int, ascii_only: bool) -> Text:
        keys = [(s.glyph or ("··" if s.dotted else "──"), s.style, s.label) for s in self.series if s.label]
        keys += [(mark.glyph, mark.style, mark.label) for mark in self.marks if mark.label]
        legend = Text("  ").join(
            Text.assemble((glyph.replace("·", ".").translate(_ASCII) if ascii_only else glyph, style), " ", label)
            for glyph, style, label in keys
        )
        gap = max(width - cell_len(self.y.label) - legend.cell_len, 2) if keys else 0
        return Text.assemble((self.y.label, "bold"), " " * gap, legend)


class _Drawing:
    """One drawing of a plot at one size."""

    def __init__(self, plot: Plot, width: int, height: int, ascii_only: bool) -> None:
        points = [*(p for series in plot.series for p in series.points), *(mark.point for mark in plot.marks)]
        points += [plot.cursor] if plot.cursor else []
        self.across = Ruler([x for x, _ in points], plot.x.nines)
        heights = [y for _, y in points]
        self.up = DowntimeRuler(heights) if plot.y.nines else Ruler(heights, nines=False)
        rows = max(height - 3, 2)
        ticks = self.up.ticks(max(rows // 2 + 1, 2))
        self.margin = max((len(label) for _, label in ticks), default=0)
        self.canvas = Canvas(width - self.margin - 1, rows, ascii_only)
        self.y_labels = {Canvas.cell(self.canvas.at(0, share))[1]: label for share, label in ticks}

    def dot(self, point: Point) -> Dot:
        return self.canvas.at(self.across.share(point[0]), self.up.share(point[1]))

    def cell(self, point: Point) -> Dot:
        return Canvas.cell(self.dot(point))

    def _symbols(self, text: str) -> str:
        return text.translate(_ASCII) if self.canvas.ascii_only else text

    def join(self, series: Series) -> None:
        pen = Pen(series.style, step=3, letter=".") if series.dotted else Pen(series.style)
        dots = [self.dot(point) for point in series.points] if series.join != "none" else []
        if series.dotted:  # Many short pieces would join up into a solid line.
            dots = [*dots[:1], *{x // 6: (x, y) for x, y in dots}.values()]
        for start, end in pairwise(dots):
            corner = (end[0], start[1]) if series.join == "steps" else start
            self.canvas.line(corner, end, pen)
            if corner != start:
                self.canvas.line(start, corner, pen)

    def crosshair(self, point: Point) -> None:
        (x, y), pen = self.dot(point), Pen(_FRAME, step=4, letter=".")
        self.canvas.line((x, y), (0, y), pen)
        self.canvas.line((x, y), (x, 4 * self.canvas.height - 1), pen)

    def stamp(self, point: Point, glyph: str, style: str) -> None:
        self.canvas.write(*self.cell(point), self._symbols(glyph), style)

    def body(self) -> Iterator[Text]:
        for number, row in enumerate(self.canvas.rows()):
            label = self.y_labels.get(number, "")
            yield Text.assemble(label.rjust(self.margin), (self._symbols("┤" if label else "│"), _FRAME), row)

    def x_axis(self, name: str) -> Iterator[Text]:
        """The rule, which carries the axis's name, and the labels beneath it."""
        width, left = self.canvas.width, self.margin + 1
        rule, labels = ["─"] * width, Canvas(left + width, 1)
        for share, label in self.across.ticks(max(width // (11 if self.across.nines else 8), 2)):
            column = Canvas.cell(self.canvas.at(share, 0))[0]
            start = min(left + column - len(label) // 2, left + width - len(label))
            if labels.has_room(start - 1, 0, f" {label}"):
                labels.write(start, 0, label)
                rule[column] = "┬"
        name = f" {name}"
        line = "".join(rule[: max(width - cell_len(name), 0)])
        yield Text.assemble(" " * self.margin, (self._symbols(f"└{line}"), _FRAME), (name, "bold"))
        yield from labels.rows()
