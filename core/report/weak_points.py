"""The tables of what can still bring the network down, and of the links that would help next."""

from collections.abc import Iterator

from core.data.analysis import Addition, Analysis, Cause, Cut, Importance
from core.data.failures import can_terminals_fail
from core.data.parts import Node
from core.data.quantities import SECONDS_A_YEAR
from core.io import figures
from core.io.draft import counted
from core.report import cells
from core.report.findings import Findings
from core.report.service import is_violation
from core.report.tables import Cell, Column, Table, is_minor, row, without_blank_columns

NOTICEABLE = 0.01  # The share of the downtime that a suggested link must save.
_SUGGESTED = 3
_TOP, _MOST = 5, 50  # The rows of a ranking that the page shows at first, and at all.


def single_point_count(analysis: Analysis) -> int:
    return len(analysis.critical_links) + len(analysis.critical_sites) + len(analysis.critical_risks)


def additions_of(found: Findings) -> list[Addition]:
    forbidden = set(found.scenario.problem.forbid)
    return [each for each in (found.analysis.additions if found.analysis else ()) if each.link.id not in forbidden]


def suggestions(found: Findings) -> list[Addition]:
    """The additions that an analysis puts forward. A free link that changes next to nothing is not among them."""
    if not isinstance(found.answer, Analysis):
        return []
    least = NOTICEABLE * found.answer.design.unreliability
    return [each for each in additions_of(found) if each.gain >= least][:_SUGGESTED]


def weak_point_lead(found: Findings) -> str:
    if (analysis := found.analysis) is None:
        return ""
    if not analysis.connected or analysis.design.reliability == 0:
        return "The sites are not all connected, so there are no single weak points to rank."
    network, problem = found.scenario.network, found.scenario.problem
    points = single_point_count(analysis)
    lead = f"The network has {counted(points, 'single point')} of failure."
    if not points:
        lead = "No single failure cuts other sites off from each other."
    if problem.terminal_failures == "count" and can_terminals_fail(network, problem):
        lead += " A site's own outage also counts as downtime."
    return lead + " Time ran out before every part was weighed, so the lists may lack some." * (not analysis.complete)


def weak_points(found: Findings) -> list[Table]:
    tables = [_breaches(found)]
    if analysis := found.analysis:
        tables += [_single_points(found, analysis), _cuts(analysis), _causes(analysis), _additions(found)]
    return [without_blank_columns(table) for table in tables if table.rows]


def _breaches(found: Findings) -> Table:
    breaches, problem = found.breaches or (), found.scenario.problem
    rows = [
        row(cells.sentence(str(each)), "yes" if is_violation(each, problem) else "no", minor=is_minor(i, breaches))
        for i, each in enumerate(breaches)
    ]
    return Table("Limits that break", [Column("What happens"), Column("Against the requirements")], rows)


def _single_points(found: Findings, analysis: Analysis) -> Table:
    network = found.scenario.network
    sites, risks = {node.name: node for node in network.nodes}, {risk.name: risk for risk in network.risks}
    points = [(link.unreliability, "Link", link.id, cells.ends(link)) for link in analysis.critical_links]
    points += [(risks[name].unreliability, "Shared risk", name, "") for name in analysis.critical_risks]
    points += [(sites[name].unreliability, "Site", name, "") for name in analysis.critical_sites]
    rows = [
        row(
            kind,
            name,
            where,
            cells.time(failure * SECONDS_A_YEAR) if failure else "none assumed",
            link=name if kind == "Link" else None,
            minor=i >= 2 * _TOP,
        )
        for i, (failure, kind, name, where) in enumerate(sorted(points, key=lambda point: -point[0]))
    ]
    columns = [*map(Column, ("Kind", "Name", "Between")), Column("Own downtime a year", "time")]
    return Table("Single points of failure", columns, rows, "Losing any one of these cuts sites off.")


def _parts(cut: Cut) -> Iterator[str]:
    yield from (f"site {name}" for name in cut.sites)
    yield from (f"risk {name}" for name in cut.risks)
    yield from (link.id if len(cut.links) > 3 else f"{link.id} ({cells.ends(link)})" for link in cut.links)


def _cuts(analysis: Analysis) -> Table:
    rows = [
        row(" + ".join(_parts(cut)), cells.names(cut.isolated, 3), cells.time(cut.downtime), minor=i >= _TOP)
        for i, cut in enumerate(analysis.cuts)
    ]
    columns = [Column("Down together"), Column("Cuts off"), Column("Time a year", "time")]
    return Table("Likeliest outages", columns, rows, "Outages can overlap, so their times do not add up.")


def _causes(analysis: Analysis) -> Table:
    entries: list[Importance | Cause] = [*analysis.causes, *analysis.importance]
    # Rounded, so that noise does not reorder equals.
    ranked = sorted((each for each in entries if each.downtime > 0), key=lambda each: -float(f"{each.downtime:.10g}"))
    rows = []
    for i, entry in enumerate(ranked[:_MOST]):
        cell = cells.time(entry.downtime, figures.NEAREST, entry.estimated)
        caused = Cell(cell.text, cell.value, cell.format, entry.downtime / ranked[0].downtime)
        if isinstance(entry, Importance):
            rows.append(row("Link", entry.link.id, cells.ends(entry.link), caused, link=entry.link.id, minor=i >= _TOP))
        else:
            kind = "Site" if isinstance(entry.part, Node) else "Shared risk"
            rows.append(row(kind, entry.part.name, "", caused, minor=i >= _TOP))
    columns = [*map(Column, ("Kind", "Name", "Between")), Column("Causes a year", "time")]
    lead = "The downtime that would be saved if the part never failed." + _head_of(len(ranked))
    return Table("Largest causes of downtime", columns, rows, lead)


def _additions(found: Findings) -> Table:
    scenario, additions = found.scenario, additions_of(found)
    listed = additions[:_MOST]
    cents = cells.has_cents(each.cost for each in listed)
    own = list(dict.fromkeys(heading for each in listed for heading in scenario.details.get(each.link.id, {})))
    rows = [
        row(
            each.link.id,
            cells.ends(each.link),
            cells.cost(each.cost, [each.link], cents),
            cells.time(each.downtime_saved, figures.DOWN, each.estimated),
            cells.time(each.unreliability * SECONDS_A_YEAR, figures.UP, each.estimated),
            each.replaces.id if each.replaces else "",
            *(scenario.details.get(each.link.id, {}).get(heading, "") for heading in own),
            link=each.link.id,
            minor=i >= _TOP,
        )
        for i, each in enumerate(listed)
    ]
    columns = [
        *map(Column, ("Link", "Between")),
        Column(cells.in_currency("Cost", scenario.currency), "number"),
        Column("Saves a year", "time"),
        Column("Leaves a year", "time"),
        Column("Replaces"),
        *(Column(heading, own=True) for heading in own),
    ]
    lead = "Each on its own, the best value for money first. The savings do not add up." + _head_of(len(additions))
    return Table("Links that would help next", columns, rows, lead)


def _head_of(entries: int) -> str:
    return f" These are the first {_MOST} of {entries:,}." if entries > _MOST else ""
