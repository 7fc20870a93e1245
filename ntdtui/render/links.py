"""Links by name alone, in columns, for a list that is too long for a table."""

from collections.abc import Sequence

from rich.columns import Columns
from rich.console import RenderableType
from rich.text import Text

from core import Link, Network
from core.io.draft import counted
from core.report.designs import replacements
from core.report.words import ends
from ntdtui.render.text import lines, listed, safe

_MOST_NAMES = 150


def long_list(links: Sequence[Link], network: Network) -> RenderableType:
    """A list that has most of the links on offer names the others instead."""
    chosen = {link.id for link in links}
    unused = [link for link in network.links if link.id not in chosen]
    if len(unused) > len(links) / 2:
        listing = lines(Text(f"{counted(len(links), 'link')}:", "bold"), link_names(links))
    elif unused:
        listing = lines(Text(f"{len(links):,} links, which are all except:", "bold"), link_names(unused))
    else:
        listing = lines(Text(f"All {len(links):,} links.", "bold"))
    swaps = [f"{new} replaces {old.id}" for new, old in replacements(network, chosen).items()]
    return lines(listing, Text(f"Link {listed(swaps, 12)}.") if swaps else None)


def link_names(links: Sequence[Link]) -> RenderableType:
    """Ids and ends, in as many columns as fit."""
    shown = links[:_MOST_NAMES]
    width = max(len(safe(link.id)) for link in shown)
    names = [Text.assemble((f"{safe(link.id):>{width}}: ", "dim"), safe(ends(link)), overflow="fold") for link in shown]
    left_out = len(links) - len(shown)
    return lines(
        Columns(names, padding=(0, 3), column_first=True),
        Text(f"and {counted(left_out, 'more link')}; --full prints all", "dim") if left_out else None,
    )
