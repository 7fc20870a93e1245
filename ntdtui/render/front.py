"""A Pareto set in a terminal: its table, the ends of the links in that, and its plot."""

from rich.console import RenderableType

from core import Result
from core.report.drawing.chart import plotted
from core.report.findings import Findings
from core.report.front import marked
from core.report.tables import Table
from ntdtui.render.links import link_names
from ntdtui.render.plot import Mark, Plot, Scale, Series
from ntdtui.render.tables import grid_of, table_view
from ntdtui.render.text import paragraphs, safe

_MOST_NAMED = 30
MARKS = {"knee": ("▲", "bold magenta"), "suggested": ("●", "bold green"), "pick": ("◆", "bold yellow")}


def front_view(found: Findings, result: Result, table: Table, full: bool) -> RenderableType:
    featured_names = next(iter(marked(result).values()))
    listing = table_view(table, full, strong=MARKS[featured_names[0]][1])
    return paragraphs(listing, _legend(table, full), front_plot(result, found.technical, found.scenario.cost_unit))


def front_plot(result: Result, technical: bool = False, currency: str = "") -> Plot:
    """The plot of a front. Its one series has a point for each design of the front, in the same order."""
    across, up = result.objective.axes
    points = [(plotted(across, design), plotted(up, design)) for design in result.front]
    marks = [
        Mark(points[place], " and ".join(names), *MARKS[names[0]]) for place, names in marked(result, technical).items()
    ]
    series = Series(points, join="steps" if across == "cost" else "none")
    x = Scale(f"cost ({safe(currency)})" if across == "cost" and currency else across)
    y = Scale("downtime a year", nines=True) if up == "reliability" else Scale(up)
    return Plot(x, y, [series], marks, height=14 if len(points) > 4 else 9)


def _legend(table: Table, full: bool) -> RenderableType | None:
    """The ends of the links whose ids are in the table."""
    rows = [row for row in grid_of(table, full).rows if full or not any(cell.whole for cell in row.cells)]
    links = {link for row in rows for link in row.parts.links}
    if not 0 < len(links) <= _MOST_NAMED:
        return None
    return link_names(sorted(links, key=lambda link: (len(link.id), link.id)))
