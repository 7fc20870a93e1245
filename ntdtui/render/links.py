"""Lists of links: a table while that is short enough to read, then columns of names."""

from collections.abc import Callable, Sequence

from rich.columns import Columns
from rich.console import RenderableType
from rich.text import Text

from core import Link
from ntdtui.render import figures
from ntdtui.render.text import count, lines, safe, table

_MOST_ROWS = 30
_MOST_NAMES = 150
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


def link_list(links: Sequence[Link], full: bool = False, offered: Sequence[Link] = ()) -> RenderableType:
    """A design's links, as a table or a line.

    With `full`, a table however long. A long list that has most of the `offered` links names the others instead.
    """
    if full or len(links) <= _MOST_ROWS:
        return _link_table(links)
    chosen = {link.id for link in links}
    unused = [link for link in offered if link.id not in chosen]
    if not offered or len(unused) > len(links) / 2:
        return lines(Text(f"{count(len(links), 'link')}:", "bold"), link_names(links))
    if not unused:
        return Text(f"All {len(links):,} links.", "bold")
    return lines(Text(f"{len(links):,} links, which are all except:", "bold"), link_names(unused))


def link_names(links: Sequence[Link]) -> RenderableType:
    """Ids and ends, in as many columns as fit."""
    shown = links[:_MOST_NAMES]
    width = max(len(safe(link.id)) for link in shown)
    names = [Text.assemble((f"{safe(link.id):>{width}}: ", "dim"), ends(link), overflow="fold") for link in shown]
    left_out = len(links) - len(shown)
    return lines(
        Columns(names, padding=(0, 3), column_first=True),
        Text(f"and {count(left_out, 'more link')}; --full prints all", "dim") if left_out else None,
    )


def _link_table(links: Sequence[Link]) -> RenderableType:
    columns = {heading: [write(link) for link in links] for heading, write in _FIGURES.items()}
    columns = {heading: cells for heading, cells in columns.items() if any(cells)}
    rows = (
        (link.id, link.source, link.target, *(cells[row] or "-" for cells in columns.values()))
        for row, link in enumerate(links)
    )
    return table(("Link", "From", "To", *columns), rows, figures=columns)
