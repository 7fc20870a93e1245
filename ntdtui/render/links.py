"""Lists of links: a table while that is short enough to read, then columns of names."""

from collections.abc import Callable, Sequence

from rich.columns import Columns
from rich.console import RenderableType
from rich.text import Text

from core import Link
from ntdtui.render import figures
from ntdtui.render.text import count, lines, safe, table

_MOST_ROWS = 30
_MOST_NAMES = 240
_FIGURES: dict[str, Callable[[Link], str | None]] = {
    "Cost": lambda link: "existing" if link.existing else figures.cost(link.cost),
    "km": lambda link: (
        None if link.length is None else figures.amount(round(link.length, 0 if link.length > 10 else 2))
    ),
    "Reliability": figures.reliability,
    "Bandwidth": lambda link: None if link.bandwidth is None else figures.bandwidth(link.bandwidth),
}


def ends(link: Link) -> str:
    return f"{safe(link.source)} - {safe(link.target)}"


def link_list(links: Sequence[Link], full: bool = False) -> RenderableType:
    """With `full`, a table of every link however many there are."""
    if full or len(links) <= _MOST_ROWS:
        return _link_table(links)
    shown = links[:_MOST_NAMES]
    width = max(len(safe(link.id)) for link in shown)
    names = [Text.assemble((safe(link.id).rjust(width), "dim"), " ", ends(link), overflow="fold") for link in shown]
    left_out = len(links) - len(shown)
    return lines(
        Columns(names, padding=(0, 3), column_first=True),
        Text(f"and {count(left_out, 'more link')}; --full lists them all", "dim") if left_out else None,
    )


def _link_table(links: Sequence[Link]) -> RenderableType:
    columns = {heading: [write(link) for link in links] for heading, write in _FIGURES.items()}
    columns = {heading: cells for heading, cells in columns.items() if any(cells)}
    rows = (
        (link.id, link.source, link.target, *(cells[row] or "-" for cells in columns.values()))
        for row, link in enumerate(links)
    )
    return table(("Link", "From", "To", *columns), rows, figures=columns)
