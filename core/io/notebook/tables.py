"""The tables that a notebook shows for each large public type, in HTML."""

from collections.abc import Callable, Mapping, Sequence
from html import escape
from typing import Any

from core.analysis.knee import knee
from core.data.analysis import Analysis
from core.data.network import Network
from core.data.parts import Link
from core.data.result import Design, Result
from core.data.scenario import Scenario
from core.io import figures
from core.io.draft import some
from core.io.notebook.summaries import Large
from core.io.writers.fields import printable

Columns = Mapping[str, Callable[[Any], str]]
_MOST_ROWS = 12


def tables(thing: Large) -> str:
    match thing:
        case Network():
            return _links("Links", thing.links)
        case Scenario():
            return _links("Links", thing.network.links, thing.currency) + _notes(thing.notes)
        case Design():
            return _links("Links to build", [link for link in thing.links if not link.existing])
        case Result():
            found = _front(thing) if thing.front else tables(thing.design) if thing.design else ""
            return found + _notes(thing.notes)
        case Analysis():
            return _findings(thing) + _notes(thing.notes)


def text(words: str) -> str:
    return escape(printable(words))


def _table(caption: str, columns: Columns, items: Sequence[Any], total: int | None = None) -> str:
    """`total` counts the items of which these are a selection."""
    if not items:
        return ""
    shown, total = items[:_MOST_ROWS], total or len(items)
    caption += f": {len(shown)} of {total:,}" if len(shown) < total else ""
    head = "".join(f"<th>{heading}</th>" for heading in columns)
    rows = ("".join(f"<td>{text(cell(item))}</td>" for cell in columns.values()) for item in shown)
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    title = f'<caption style="caption-side:top;text-align:left;white-space:nowrap">{caption}</caption>'
    return f"<table>{title}<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"


def _notes(notes: Sequence[str]) -> str:
    return _table("Notes", {"Note": str}, notes)


def _links(caption: str, links: Sequence[Link], currency: str = "") -> str:
    columns: dict[str, Callable[[Link], str]] = {
        "Id": lambda link: link.id,
        "From": lambda link: link.source,
        "To": lambda link: link.target,
        "Cost": lambda link: "existing" if link.existing else figures.price(link, currency),
        "Reliability": figures.reliability,
    }
    if any(link.bandwidth is not None for link in links):
        columns["Bandwidth"] = lambda link: figures.bandwidth(link.bandwidth)
    return _table(caption, columns, links)


def _front(result: Result) -> str:
    """The table of a front. A long one shows designs from end to end, with the knee among them."""
    front, bend, steps = result.front, knee(result), _MOST_ROWS - 2
    places = {round(step * (len(front) - 1) / steps) for step in range(steps + 1)}
    is_short = len(front) <= _MOST_ROWS
    shown = [(place, design) for place, design in enumerate(front) if is_short or place in places or design is bend]
    columns: dict[str, Callable[[tuple[int, Design]], str]] = {
        "Index": lambda row: f"{row[0]} (knee)" if row[1] is bend else str(row[0]),
        "Cost": lambda row: figures.price(row[1]),
        "Reliability": lambda row: figures.reliability_of(row[1]),
        "Downtime a year": lambda row: figures.downtime_of(row[1]),
        "Links to build": lambda row: str(sum(not link.existing for link in row[1].links)),
    }
    if "bandwidth" in result.objective.axes:
        columns["Bandwidth"] = lambda row: figures.bandwidth(row[1].bandwidth)
    return _table("Front", columns, shown, len(front))


def _findings(analysis: Analysis) -> str:
    critical = [
        *(f"link {_link(link)}" for link in analysis.critical_links),
        *(f"site {name}" for name in analysis.critical_sites),
        *(f"risk {name}" for name in analysis.critical_risks),
    ]
    cuts: Columns = {
        "Down at once": lambda cut: some([*map(_link, cut.links), *cut.sites, *cut.risks]),
        "Cuts off": lambda cut: some(cut.isolated),
        "Downtime a year": lambda cut: figures.duration(cut.downtime, figures.UP),
    }
    links: Columns = {"Link": lambda each: _link(each.link), "Downtime a year": _caused}
    causes: Columns = {"Site or risk": lambda each: each.part.name, "Downtime a year": _caused}
    additions: Columns = {
        "Link": lambda each: _link(each.link),
        "Cost": lambda each: figures.marked_cost(each.cost, [each.link]),
        "Saves a year": lambda each: "~" * each.estimated + figures.duration(each.downtime_saved, figures.DOWN),
    }
    return (
        _table("Single points of failure", {"Part": str}, critical)
        + _table("Likeliest cuts", cuts, analysis.cuts)
        + _table("Links by the downtime that they cause", links, analysis.importance)
        + _table("Sites and risks by the downtime that they cause", causes, analysis.causes)
        + _table("Best links to add", additions, analysis.additions)
    )


def _caused(entry: Any) -> str:
    """An excused terminal can cause a little less than none."""
    return "~" * bool(entry.estimated) + "-" * bool(entry.downtime < 0) + figures.duration(abs(entry.downtime))


def _link(link: Link) -> str:
    return f"{link.id} ({link.source} - {link.target})"
