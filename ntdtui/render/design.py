"""One design: its figures, the slack on each limit, and its links."""

from collections.abc import Callable, Iterator, Sequence

from rich.console import RenderableType
from rich.table import Column, Table
from rich.text import Text

from core import Design, Link, Scenario
from core.data.demand import Breach
from core.data.result import CONFIDENCE
from core.io import figures
from ntdtui.render.limits import limits, slack
from ntdtui.render.links import link_list
from ntdtui.render.measure import downtime_name
from ntdtui.render.service import rule_lines, service_figures, service_remarks
from ntdtui.render.sites import site_list
from ntdtui.render.text import count, lines, paragraphs, safe

_ROWS: dict[str, Callable[[Design], str]] = {
    "Availability": figures.availability_of,
    "Downtime a year": figures.downtime_of,
    "Reliability": figures.reliability_of,
    "Nines": lambda design: _nines(design),
    "Bandwidth": lambda design: figures.bandwidth(design.bandwidth),
}
_TECHNICAL_ROWS = ("Reliability", "Nines")


def about(design: Design) -> str:
    """The sign that goes before an estimated figure."""
    return "~" if design.interval else ""


def _nines(design: Design) -> str:
    if design.interval and not design.unreliability:
        return f"~ at least {figures.nines(design.interval[1])}" if design.interval[1] else "-"
    return about(design) + figures.nines(design.unreliability)


def new_links(design: Design) -> tuple[Link, ...]:
    return tuple(link for link in design.links if not link.existing)


def design_view(
    design: Design,
    scenario: Scenario,
    before: Design | None = None,
    full: bool = False,
    breaches: Sequence[Breach] = (),
    technical: bool = False,
) -> RenderableType:
    """Figures, then links and sites. An upgrade leads with what to build."""
    sheet, links = figure_sheet(design, scenario, before, breaches, technical or full), new_links(design)
    sites = site_list(design, scenario, full)
    if before is not None:
        return paragraphs(
            upgrade_line(design, before, scenario.currency, downtime_name(scenario.problem)),
            link_list(links, full, scenario=scenario) if links else None,
            sites,
            sheet,
        )
    listing = link_list(design.links, full, scenario.network.links, scenario) if design.links else None
    return paragraphs(sheet, listing, sites)


def upgrade_line(design: Design, before: Design, currency: str = "", name: str = "Downtime") -> Text:
    """What to build, and on a second line the downtime, by this `name`, before and after."""
    links = new_links(design)
    cost = figures.price(design, safe(currency))
    sites = f" and set up {count(len(design.sites), 'site')}" if design.sites else ""
    build = f"Build {count(len(links), 'link')}{sites} for {cost}" if links else "Build nothing"
    return Text(f"{build}.\n{_downtime_change(design, before, name)}.", "bold")


def _downtime_change(design: Design, before: Design, name: str) -> str:
    was, now = (figures.downtime_of(each) for each in (before, design))
    if design.reliability == 0 and not design.interval:
        return "The network stays down all year" if name == "Downtime" else f"{name} stays at all year"
    if before.reliability == 0 and not before.interval:
        return f"The sites are then connected, with {now} of {name.lower()} a year"
    if design.unreliability >= before.unreliability * (1 - 1e-12):
        return f"{name} stays at {now} a year" if was == now else f"{name} goes from {was} to {now} a year"
    if design.interval and not design.unreliability:  # The saving would read as 100%.
        return f"{name} goes from {was} to {now} a year"
    saved = (about(design) or about(before)) + figures.saving(before.unreliability, design.unreliability)
    return f"{name} falls {saved}, from {was} to {now} a year"


def figure_sheet(
    design: Design,
    scenario: Scenario,
    before: Design | None = None,
    breaches: Sequence[Breach] = (),
    technical: bool = False,
) -> RenderableType:
    """A row for each figure, with its limit and the slack on it. A solver's design has no `breaches`.

    `technical` adds the availability as a probability and in nines.
    """
    designs = [design] if before is None else [before, design]
    sheet = Table.grid(*(Column(overflow="fold") for _ in range(len(designs) + 2)), padding=(0, 2))
    if before is not None:
        sheet.add_row("", "Before", "After", style="dim")
    remarks = dict(_remarks(design, scenario))
    rows = {"Cost": lambda each: figures.price(each, safe(scenario.currency)), **_ROWS}
    hidden = [*(() if technical else _TECHNICAL_ROWS), *(["Bandwidth"] if design.bandwidth is None else [])]
    for label, write in rows.items():
        if label not in hidden:
            values = (Text(write(each), "bold" if each is design else "") for each in designs)
            sheet.add_row(label, *values, remarks.get(label))
    service = [service_figures(each, scenario.problem) for each in designs]
    for label, remark in service_remarks(design, scenario.problem, breaches):
        sheet.add_row(label, *(Text(own[label], "bold" if own is service[-1] else "") for own in service), remark)
    return lines(sheet, interval_line(design), *rule_lines(design, scenario.problem, breaches))


def _remarks(design: Design, scenario: Scenario) -> Iterator[tuple[str, Text]]:
    """Each limit beside its figure. The slack on reliability is a time, so it stands beside the downtime."""
    named = limits(scenario.problem, scenario.currency)
    for axis, (met, margin) in slack(scenario, design).items():
        style = "dim" if met else "bold red"
        if axis == "reliability":
            yield "Availability", Text(named[axis], style)
            yield "Downtime a year", Text(margin.replace(" a year", "").replace("short", "too much"), style)
        else:
            yield axis.title(), Text(f"{named[axis]}: {margin}", style)


def interval_line(design: Design) -> Text | None:
    if design.interval is None:
        return None
    least, most = design.interval
    span = f"at least {figures.percent_up(most)}"
    if least:
        span = f"{figures.percent_up(most)} to {figures.percent_up(least, figures.UP)}"
    certainty = "guaranteed" if design.guaranteed else f"with {CONFIDENCE:.0%} confidence"
    return Text(f"~ An estimate: availability is {span}, {certainty}.", "yellow")
