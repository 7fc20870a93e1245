"""Where a network is weak, and what would help it most."""

from collections.abc import Sequence

from rich.console import RenderableType
from rich.text import Text

from core import Addition, Analysis, Cause, Cut, Importance, Risk, Scenario
from core.data.demand import Breach
from core.data.failures import can_terminals_fail
from core.io import figures
from ntdtui.render import causes
from ntdtui.render.choices import options_taken
from ntdtui.render.design import figure_sheet
from ntdtui.render.links import cost_heading, ends
from ntdtui.render.measure import between, downtime_name
from ntdtui.render.report import OFFER_LINKS, header, is_split, objection
from ntdtui.render.sites import cost_split
from ntdtui.render.text import count, lines, listed, paragraphs, plain, safe, table

TOP = 10


def analysis_report(
    scenario: Scenario,
    analysis: Analysis,
    top: int | None = TOP,
    breaches: Sequence[Breach] = (),
    downtimes: RenderableType | None = None,
) -> RenderableType:
    """The report of an analysis. Each list is cut to its first `top` entries; None also adds technical figures."""
    sheet = figure_sheet(analysis.design, scenario, None, breaches, technical=top is None)
    options = options_taken(scenario.network, analysis.design, top)
    return paragraphs(
        lines(
            headline(scenario, analysis),
            objection(scenario, analysis.design, breaches),
            Text(options) if options else None,
            header(scenario),
        ),
        lines(sheet, cost_split(analysis.design, scenario)),
        downtimes,
        single_points(scenario, analysis, top),
        likeliest_cuts(analysis, top),
        ranking(analysis, top),
        best_additions(analysis, top, scenario.currency),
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
    weak = len(analysis.critical_links) + len(analysis.critical_sites) + len(analysis.critical_risks)
    points = f"{count(weak, 'single point')} of failure" if weak else "no single point of failure"
    lead = "Down" if scenario.problem.measure == "connected" else downtime_name(scenario.problem)
    down = f"{lead} {figures.downtime_of(design)} a year" if design.unreliability or design.interval else "Never down"
    counted = scenario.problem.terminal_failures == "count" and can_terminals_fail(scenario.network, scenario.problem)
    end = " besides the terminals themselves." if counted else "."
    return Text.assemble((down, "bold"), f" {where}, with ", (points, "bold red" if weak else "bold green"), end)


def single_points(scenario: Scenario, analysis: Analysis, top: int | None = TOP) -> RenderableType | None:
    links, sites = analysis.critical_links, analysis.critical_sites
    by_name = {risk.name: risk for risk in scenario.network.risks}
    risks = [by_name[name] for name in analysis.critical_risks]
    if not (links or sites or risks):
        return None
    risk_rows = (
        (risk.name, causes.members(risk, analysis), figures.downtime(risk.unreliability)) for risk in risks[:top]
    )
    rows = ((link.id, ends(link), figures.downtime(link.unreliability)) for link in links[:top])
    return lines(
        _title(
            "Single points of failure",
            "losing any one " + ("cuts a terminal off" if scenario.problem.hubs else "splits the network"),
        ),
        table(("Link", "Between", "Down a year"), rows, ["Down a year"]) if links else None,
        _more(links, top),
        table(("Risk", "Takes down", "Down a year"), risk_rows, ["Down a year"]) if risks else None,
        _more(risks, top),
        Text(f"Sites: {listed(sites, top or len(sites))}") if sites else None,
    )


def likeliest_cuts(analysis: Analysis, top: int | None = TOP) -> RenderableType | None:
    if not analysis.cuts:
        return None
    rows = ((_named(cut), listed(cut.isolated, 3), figures.downtime(cut.probability)) for cut in analysis.cuts[:top])
    what = "parts" if any(cut.sites or cut.risks for cut in analysis.cuts) else "links"
    return lines(
        _title("Likeliest cuts", f"{what} that split the network when down together"),
        table((what.title(), "Cuts off", "Down a year"), rows, ["Down a year"]),
        _more(analysis.cuts, top),
    )


def ranking(analysis: Analysis, top: int | None = TOP) -> RenderableType | None:
    if not (ranked := causes.ranked_causes(analysis)):
        return None
    whole, is_mixed = analysis.design.downtime, any(isinstance(entry, Cause) for entry in ranked)
    is_rough = analysis.design.interval is not None
    rows = (
        (
            *_cause_cells(entry, analysis, is_mixed),
            causes.caused(entry),
            _share(entry, whole, is_rough),
            *([] if top else [_about(entry) + figures.number(entry.birnbaum)]),
        )
        for entry in ranked[:top]
    )
    names = ("Part", "Where") if is_mixed else ("Link", "Between")
    headings = (*names, "Causes a year", "Share", *([] if top else ["Birnbaum"]))
    return lines(
        _title(f"{'Parts' if is_mixed else 'Links'} by the downtime they cause", "what is saved if one never fails"),
        table(headings, rows, headings[2:]),
        _more(ranked, top),
        Text(causes.BELOW_ZERO, "dim") if any(entry.downtime < 0 for entry in ranked[:top]) else None,
    )


def _share(entry: Importance | Cause, whole: float, is_whole_estimated: bool) -> str:
    if not whole:
        return "-"
    about = "~" * (entry.estimated or is_whole_estimated)
    return about + figures.percent(min(entry.downtime / whole, 1), figures.NEAREST)


def _cause_cells(entry: Importance | Cause, analysis: Analysis, is_mixed: bool) -> tuple[str, str]:
    if isinstance(entry, Importance):
        return "link " * is_mixed + entry.link.id, ends(entry.link)
    return causes.part_name(entry.part), causes.members(entry.part, analysis) if isinstance(entry.part, Risk) else ""


def best_additions(analysis: Analysis, top: int | None = TOP, currency: str = "") -> RenderableType | None:
    if not analysis.additions:
        return None
    amount = figures.round_sum(entry.cost for entry in analysis.additions[:TOP])
    rows = (
        (
            entry.link.id,
            Text("\n").join([Text(ends(entry.link)), *(Text(effect, "dim") for effect in causes.side_effects(entry))]),
            causes.addition_price(entry),
            _about(entry) + figures.duration(entry.downtime_saved, figures.DOWN),
            "free"
            if entry.saved_per_cost is None
            else _about(entry) + figures.duration(entry.saved_per_cost * amount, figures.DOWN),
            causes.downtime_left(entry),
        )
        for entry in analysis.additions[:top]
    )
    headings = ("Link", "Between", cost_heading(currency), "Saves", f"Per {figures.cost(amount)}", "Leaves")
    return lines(
        _title("Best single links to add", f"by downtime a year saved {figures.for_each(amount, safe(currency))}"),
        table(headings, rows, headings[2:]),
        _more(analysis.additions, top),
    )


def _about(entry: Importance | Cause | Addition) -> str:
    return "~" if entry.estimated else ""


def _title(name: str, meaning: str) -> Text:
    return Text.assemble((name, "bold"), (f": {meaning}", "dim"))


def _named(cut: Cut) -> Text:
    if len(cut.links) > 3:
        links = [listed([link.id for link in cut.links], 12)]
    else:
        links = [f"{safe(link.id)} ({ends(link)})" for link in cut.links]
    return plain(", ".join([*causes.sites_and_risks(cut), *links]))


def _more(entries: Sequence[object], top: int | None) -> Text | None:
    return Text(f"and {len(entries) - top:,} more", "dim") if top and len(entries) > top else None
