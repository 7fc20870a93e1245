"""Users' text made safe to show, and the plain pieces that every report is built from."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from rich import box
from rich.console import Console, ConsoleOptions, Group, RenderableType
from rich.table import Column, Table
from rich.text import Text

from core import Status
from core.io.names import printable
from core.report import words
from core.report.tables import STATUS_TONES, Claim, Tone

STYLES: dict[Tone, str] = {"good": "bold green", "doubt": "bold yellow", "bad": "bold red", "plain": "", "quiet": "dim"}
STATUS_STYLES: dict[Status, str] = {status: STYLES[tone] for status, tone in STATUS_TONES.items()}
Cells = Sequence[str | Text]

_RULE_UNDER_HEAD = box.Box("    \n    \n ── \n    \n    \n    \n    \n    \n")
_ASCII_RULE_UNDER_HEAD = box.Box("    \n    \n -- \n    \n    \n    \n    \n    \n", ascii=True)


def safe(text: object) -> str:
    """One line in which each control code is spelled out. Show it as `Text`: Rich reads a bare string as markup."""
    return printable(str(text))


def plain(text: object, style: str = "") -> Text:
    """Anything a user wrote, to be shown as it is."""
    return Text(safe(text), style, overflow="fold")


def claim_text(claim: Claim) -> Text:
    return Text.assemble((claim.label, STYLES[claim.tone]), f": {safe(claim.text)}.", overflow="fold")


def listed(names: Sequence[str], most: int = 6) -> str:
    return safe(words.listed(names, most))


def table(headings: Cells, rows: Iterable[Cells], figures: Iterable[str] = ()) -> RenderableType:
    """A table that never reads markup or cuts a cell short. Columns named in `figures` are set to the right."""
    texts = [[cell if isinstance(cell, Text) else plain(cell) for cell in row] for row in (headings, *rows)]
    return _Table(texts, frozenset(figures))


@dataclass(frozen=True)
class _Table:
    texts: list[list[Text]]  # The headings, then the rows.
    figures: frozenset[str]

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> Iterator[Table]:
        headings, *rows = self.texts
        numeric = [heading.plain in self.figures for heading in headings]
        widths = self._widths(numeric, options.max_width)
        # Figures keep to one line while names can still give way; on a very narrow screen everything folds.
        least = sum(2 + (width if kept else min(width, 6)) for kept, width in zip(numeric, widths, strict=True))
        fits = least <= options.max_width
        columns = (
            Column(heading, justify="right", width=width if fits else None, overflow="fold")
            if is_figure
            else Column(heading, overflow="fold")
            for heading, is_figure, width in zip(headings, numeric, widths, strict=True)
        )
        rule = _ASCII_RULE_UNDER_HEAD if options.ascii_only else _RULE_UNDER_HEAD
        drawn = Table(*columns, box=rule, show_edge=False, padding=(0, 1, 0, 0), pad_edge=False, border_style="dim")
        for row in rows:
            drawn.add_row(*row)
        yield drawn

    def _widths(self, numeric: Sequence[bool], room: int) -> list[int]:
        """Where the columns are too wide, the headings of figures take more lines before any cell does."""
        columns = list(zip(*self.texts, strict=True))
        widths = [max(cell.cell_len for cell in column) for column in columns]
        narrowest = {
            place: max(part.cell_len for part in (*heading.split(" "), *cells, Text()))
            for place, (heading, *cells) in enumerate(columns)
            if numeric[place]
        }
        for place in sorted(narrowest, key=lambda place: narrowest[place] - widths[place]):
            if sum(widths) + 2 * (len(widths) - 1) > room:
                widths[place] = narrowest[place]
        return widths


def bullets(items: Iterable[Text]) -> Table:
    """A list with a dash before each item, and its further lines indented."""
    grid = Table.grid(Column(width=2), Column())
    for item in items:
        grid.add_row("-", item)
    return grid


def paragraphs(*parts: RenderableType | None) -> Group:
    """The parts that are there, with an empty line between them."""
    spaced = [piece for part in parts if part is not None for piece in (Text(), part)]
    return Group(*spaced[1:])


def lines(*parts: RenderableType | None) -> Group:
    return Group(*(part for part in parts if part is not None))
