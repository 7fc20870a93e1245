"""Users' text made safe to show, and the plain pieces that every report is built from."""

import re
from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console, ConsoleOptions, Group, RenderableType
from rich.table import Column, Table
from rich.text import Text

# Control codes, line separators, the marks that reorder text, and lone surrogates.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_RULE_UNDER_HEAD = box.Box("    \n    \n ── \n    \n    \n    \n    \n    \n")
_ASCII_RULE_UNDER_HEAD = box.Box("    \n    \n -- \n    \n    \n    \n    \n    \n", ascii=True)


def safe(text: object) -> str:
    """One line in which each control code is spelled out. Show it as `Text`: Rich reads a bare string as markup."""
    return _UNSAFE.sub(lambda found: found[0].encode("unicode_escape").decode(), str(text))


def plain(text: object, style: str = "") -> Text:
    """Anything a user wrote, to be shown as it is."""
    return Text(safe(text), style, overflow="fold")


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(names: Sequence[str], most: int = 6) -> str:
    """The first few names, and how many more there are."""
    shown = names if len(names) <= most else names[: most - 1]
    return ", ".join(map(safe, shown)) + (f" and {len(names) - len(shown):,} more" if len(names) > most else "")


def table(headings: Sequence[str], rows: Iterable[Sequence[str | Text]], figures: Iterable[str] = ()) -> RenderableType:
    """A table that never reads markup or cuts a cell short. Columns named in `figures` are set to the right."""
    return _Table(
        headings, [[cell if isinstance(cell, Text) else plain(cell) for cell in row] for row in rows], figures
    )


class _Table:
    def __init__(self, headings: Sequence[str], rows: list[list[Text]], figures: Iterable[str]) -> None:
        self.headings, self.rows, self.figures = headings, rows, set(figures)

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> Iterable[Table]:
        # Figures keep to one line while names can still give way; on a very narrow screen everything folds.
        widths = [
            max(cell.cell_len for cell in column) for column in zip(map(Text, self.headings), *self.rows, strict=True)
        ]
        least = sum(
            2 + (w if name in self.figures else min(w, 6)) for name, w in zip(self.headings, widths, strict=True)
        )
        columns = (
            Column(
                plain(heading),
                justify="right" if heading in self.figures else "left",
                no_wrap=heading in self.figures and least <= options.max_width,
                overflow="fold",
            )
            for heading in self.headings
        )
        rule = _ASCII_RULE_UNDER_HEAD if options.ascii_only else _RULE_UNDER_HEAD
        drawn = Table(*columns, box=rule, show_edge=False, padding=(0, 1, 0, 0), pad_edge=False, border_style="dim")
        for row in self.rows:
            drawn.add_row(*row)
        yield drawn


def paragraphs(*parts: RenderableType | None) -> Group:
    """The parts that are there, with an empty line between them."""
    spaced = [piece for part in parts if part is not None for piece in (Text(), part)]
    return Group(*spaced[1:])


def lines(*parts: RenderableType | None) -> Group:
    return Group(*(part for part in parts if part is not None))
