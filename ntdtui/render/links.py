"""Lists of links: a table while that is short enough to read, then columns of names."""

from collections.abc import Callable, Sequence

from rich.columns import Columns
from rich.console import RenderableType
from rich.text import Text

from core import Link, Scenario
from core.io import figures
from ntdtui.render.choices import replacements
from ntdtui.render.text import count, lines, listed, safe, table

_MOST_ROWS = 30
_MOST_NAMES = 150
_DETAILS_WIDTH = 24
_FIGURES: dict[str, Callable[[Link], str | None]] = {
    "Cost": lambda link: "existing" if link.existing else figures.price(link),
    "km": lambda link: (
        None if link.length is None else figures.amount(round(link.length, 0 if link.length > 10 else 2))
    ),
    "Availability": figures.availability,
    "Bandwidth": lambda link: None if link.bandwidth is None else figures.bandwidth(link.bandwidth),
}


def ends(link: Link) -> str:
    return f"{safe(link.source)} - {safe(link.target)}"


def cost_heading(currency: str) -> str:
    return f"Cost ({safe(currency)})" if currency else "Cost"


def link_list(
    links: Sequence[Link], full: bool = False, offered: Sequence[Link] = (), scenario: Scenario | None = None
) -> RenderableType:
    """A design's links, as a table or a line.

    With `full`, a table however long. A long list that has most of the `offered` links names the others instead.
    The `scenario` adds its currency and the links' own columns.
    """
    if full or len(links) <= _MOST_ROWS:
        return _link_table(links, scenario, full)
    swaps = [f"{new} replaces {old.id}" for new, old in _replaced(links, scenario).items()]
    return lines(_long_list(links, offered), Text(f"Link {listed(swaps, 12)}.") if swaps else None)


def _replaced(links: Sequence[Link], scenario: Scenario | None) -> dict[str, Link]:
    return replacements(scenario.network, {link.id for link in links}) if scenario else {}


def _long_list(links: Sequence[Link], offered: Sequence[Link]) -> RenderableType:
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


def _link_table(links: Sequence[Link], scenario: Scenario | None, full: bool) -> RenderableType:
    cost = cost_heading(scenario.currency if scenario else "")
    columns = {cost if name == "Cost" else name: [write(link) for link in links] for name, write in _FIGURES.items()}
    columns = {heading: cells for heading, cells in columns.items() if any(cells)}
    details = _details(links, scenario) if scenario else {}
    shown = details if full else _narrow(details)
    related = _related(links, scenario, full)
    every: list[Sequence[str | None]] = [*columns.values(), *related.values(), *shown.values()]
    rows = (
        (link.id, link.source, link.target, *(cells[row] or "-" for cells in every)) for row, link in enumerate(links)
    )
    left_out = [heading for heading in details if heading not in shown]
    return lines(
        table(("Link", "From", "To", *columns, *related, *shown), rows, figures=columns),
        Text(f"--full adds {listed(left_out)}.", "dim") if left_out else None,
    )


def _related(links: Sequence[Link], scenario: Scenario | None, full: bool) -> dict[str, list[str]]:
    """The link that each replaces and its risks, where any has them."""
    replaced = _replaced(links, scenario)
    columns = {
        "Replaces": [replaced[link.id].id if link.id in replaced else "" for link in links],
        "Risks": [listed(link.risks, len(link.risks) if full else 3) for link in links],
    }
    return {heading: cells for heading, cells in columns.items() if any(cells)}


def _details(links: Sequence[Link], scenario: Scenario) -> dict[str, list[str]]:
    """The cells under each of the user's own headings."""
    own = [scenario.details.get(link.id, {}) for link in links]
    headings = dict.fromkeys(heading for details in own for heading in details)
    return {heading: [details.get(heading, "") for details in own] for heading in headings}


def _narrow(columns: dict[str, list[str]]) -> dict[str, list[str]]:
    """The first columns that fit in a little room."""
    room, kept = _DETAILS_WIDTH, {}
    for heading, cells in columns.items():
        if (width := max(map(len, (heading, *cells))) + 2) <= room:
            room, kept[heading] = room - width, cells
    return kept
