"""Where a network is weak, and what would help it most."""

from collections.abc import Sequence

from rich.console import RenderableType
from rich.text import Text

from core import Addition, Analysis, Importance, Link, Scenario
from ntdtui.render import figures
from ntdtui.render.design import about, figure_sheet
from ntdtui.render.links import ends
from ntdtui.render.report import OFFER_LINKS, assumptions, between, is_split, subject
from ntdtui.render.text import count, lines, listed, paragraphs, plain, safe, table

TOP = 10


def analysis_report(scenario: Scenario, analysis: Analysis, top: int | None = TOP) -> RenderableType:
    """The report of an analysis. Each list is cut to its first `top` entries."""
    sections = (single_points, likeliest_cuts, ranked_links, best_additions)
    return paragraphs(
        lines(headline(scenario, analysis), subject(scenario), assumptions(scenario.assumptions)),
        figure_sheet(analysis.design, scenario),
        *(section(analysis, top) for section in sections),
        Text(_offer_links(scenario), "dim") if len(analysis.design.links) == len(scenario.network.links) else None,
    )


def _offer_links(scenario: Scenario) -> str:
    if any(link.existing for link in scenario.network.links):
        return OFFER_LINKS
    return "To rank links that could be added, use --existing with --candidates or --offers."


def headline(scenario: Scenario, analysis: Analysis) -> Text:
    design, where = analysis.design, between(scenario.problem)
    if is_split(scenario, design):
        return Text.assemble(("Not connected", "bold red"), f": reliability is 0 {where}.")
    weak = len(analysis.critical_links) + len(analysis.critical_sites)
    points = f"{count(weak, 'single point')} of failure" if weak else "no single point of failure"
    down = (
        f"Down {about(design)}{figures.downtime(design.unreliability)} a year" if design.unreliability else "Never down"
    )
    return Text.assemble((down, "bold"), f" {where}, with ", (points, "bold red" if weak else "bold green"), ".")


def single_points(analysis: Analysis, top: int | None = TOP) -> RenderableType | None:
    links, sites = analysis.critical_links, analysis.critical_sites
    if not links and not sites:
        return None
    rows = ((link.id, ends(link), figures.downtime(link.unreliability)) for link in links[:top])
    return lines(
        _title("Single points of failure", "losing any one splits the network"),
        table(("Link", "Between", "Down a year"), rows, ["Down a year"]) if links else None,
        _more(links, top),
        Text(f"Sites: {listed(sites, top or len(sites))}") if sites else None,
    )


def likeliest_cuts(analysis: Analysis, top: int | None = TOP) -> RenderableType | None:
    if not analysis.cuts:
        return None
    rows = (
        (_named(cut.links), listed(cut.isolated, 3), figures.downtime(cut.probability)) for cut in analysis.cuts[:top]
    )
    return lines(
        _title("Likeliest cuts", "links that split the network when down together"),
        table(("Links", "Cuts off", "Down a year"), rows, ["Down a year"]),
        _more(analysis.cuts, top),
    )


def ranked_links(analysis: Analysis, top: int | None = TOP) -> RenderableType | None:
    ranked = [entry for entry in analysis.importance if entry.birnbaum > 0]
    if not ranked:
        return None
    whole = analysis.design.downtime
    rows = (
        (
            entry.link.id,
            ends(entry.link),
            _about(entry) + figures.duration(entry.downtime),
            _about(entry) + figures.percent(min(entry.downtime / whole, 1) if whole else 0, figures.NEAREST),
            _about(entry) + figures.number(entry.birnbaum),
        )
        for entry in ranked[:top]
    )
    headings = ("Link", "Between", "Causes a year", "Share", "Birnbaum")
    return lines(
        _title("Links by the downtime they cause", "what is saved if one never fails"),
        table(headings, rows, headings[2:]),
        _more(ranked, top),
    )


def best_additions(analysis: Analysis, top: int | None = TOP) -> RenderableType | None:
    if not analysis.additions:
        return None
    rows = (
        (
            entry.link.id,
            ends(entry.link),
            figures.price(entry.link),
            _about(entry) + figures.duration(entry.downtime_saved, figures.DOWN),
            "free"
            if entry.saved_per_cost is None
            else _about(entry) + figures.duration(entry.saved_per_cost, figures.DOWN),
            _about(entry) + figures.downtime(entry.unreliability),
        )
        for entry in analysis.additions[:top]
    )
    headings = ("Link", "Between", "Cost", "Saves", "Per cost", "Leaves")
    return lines(
        _title("Best single links to add", "by downtime a year saved for each unit of cost"),
        table(headings, rows, headings[2:]),
        _more(analysis.additions, top),
    )


def _about(entry: Importance | Addition) -> str:
    return "~" if entry.estimated else ""


def _title(name: str, meaning: str) -> Text:
    return Text.assemble((name, "bold"), (f": {meaning}", "dim"))


def _named(links: Sequence[Link]) -> Text:
    if len(links) > 3:
        return plain(listed([link.id for link in links], 12))
    return Text(", ".join(f"{safe(link.id)} ({ends(link)})" for link in links))


def _more(entries: Sequence[object], top: int | None) -> Text | None:
    return Text(f"and {len(entries) - top:,} more", "dim") if top and len(entries) > top else None
