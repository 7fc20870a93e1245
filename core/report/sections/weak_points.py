"""What can bring the network down, and the links that would help most."""

from collections.abc import Iterator
from dataclasses import replace

from core.data.analysis import Addition, Analysis, Cause, Cut, Importance
from core.data.parts import Link, Node, Risk
from core.data.quantities import rounded
from core.data.units import SECONDS_A_YEAR
from core.io import figures
from core.report import cells, money
from core.report.findings import Findings
from core.report.sections.plan import own_columns
from core.report.sections.section import Section
from core.report.tables import Cell, Column, Parts, Table
from core.report.words import ends, listed

NOTICEABLE = 0.01  # The share of the downtime that a suggested link must save.
_SUGGESTED = 3
_TOP, _TOP_ON_PAGE, _MOST = 10, 5, 50
_BELOW_ZERO = "Below 0: a terminal is excused while it is down, but counts if it is up and cut off."
_TOO_LITTLE = "~ little"  # A rough figure leaves distant parts out, so its 0 is not "none".
Part = Link | Node | Risk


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


class WeakPoints(Section):
    id = "weak"

    def title(self) -> str:
        return "Weak points that remain" if self.found.new_links else "Weak points"

    def tables(self) -> Iterator[Table]:
        if analysis := self.found.analysis:
            yield from (self._single_points(analysis), _cuts(analysis), self._causes(analysis), self._additions())

    def _single_points(self, analysis: Analysis) -> Table:
        # A notebook has no network, but the analysis itself holds the sites and risks that can fail.
        # If it is incomplete, some may lack their figures.
        network = self.scenario.network
        known: list[Node | Risk] = [*network.nodes, *network.risks, *(cause.part for cause in analysis.causes)]
        sites = {part.name: part for part in known if isinstance(part, Node)}
        risks = {part.name: part for part in known if isinstance(part, Risk)}
        points: list[Part] = [
            *analysis.critical_links,
            *(risks.get(name) or Risk(name, 1) for name in analysis.critical_risks),
            *(sites.get(name) or Node(name) for name in analysis.critical_sites),
        ]
        no_figure = "none assumed" if analysis.complete else ""
        columns = [
            Column("Part", name_of),
            Column("Where", lambda part: where(part, analysis), "remark"),
            Column(
                "Down a year",
                lambda part: cells.time_down(part.unreliability) if part.unreliability else no_figure,
                "time",
            ),
        ]
        notes = []
        if analysis.critical_sites and len(points) > _TOP + 1:  # Sites that never fail come last, and would be missed.
            notes.append(Cell(f"Sites among them: {listed(analysis.critical_sites, _TOP)}."))
        return Table(
            "Single points of failure",
            sorted(points, key=lambda part: -part.unreliability),
            columns,
            "losing any one " + ("cuts a terminal off" if self.scenario.problem.hubs else "splits the network"),
            notes,
            tone="bad",
            top_on_page=_TOP,
            parts=marks_of,
        )

    def _causes(self, analysis: Analysis) -> Table:
        ranked: list[Importance | Cause] = [cause for cause in analysis.causes if cause.birnbaum]
        ranked += [entry for entry in analysis.importance if entry.birnbaum > 0]
        ranked.sort(key=lambda entry: -rounded(entry.downtime, 10))  # Rounded, so that noise reorders no equals.
        whole = analysis.design

        def share(entry: Importance | Cause) -> Cell:
            if not whole.downtime:
                return Cell()
            return _percent(min(entry.downtime / whole.downtime, 1), entry.estimated or whole.interval is not None)

        columns = [
            Column("Part", lambda entry: name_of(_part_of(entry))),
            Column("Where", lambda entry: where(_part_of(entry), analysis), "remark"),
            Column("Causes a year", _caused, "time", bars=True),
            Column("Share", share, "number"),
        ]
        if self.found.technical:
            columns.append(Column("Birnbaum", _birnbaum, "number"))
        else:
            matter = Column("Outages that matter", lambda entry: _percent(entry.birnbaum, entry.estimated), "number")
            columns.append(replace(matter, minor=True))
        return Table(
            "Largest causes of downtime",
            ranked,
            columns,
            "what is saved if one never fails",
            top_on_page=_TOP_ON_PAGE,
            most=_MOST,
            parts=lambda entry: marks_of(_part_of(entry)),
        )

    def _additions(self) -> Table:
        additions, currency = additions_of(self.found), self.scenario.cost_unit
        amount = figures.round_sum(each.cost for each in additions[:_TOP])
        # At no link's rate may the amount save more downtime than there is.
        best = max((each.saved_per_cost or 0 for each in additions), default=0)
        there_is = max((each.downtime_saved + each.unreliability * SECONDS_A_YEAR for each in additions), default=0)
        if best * amount > there_is:
            amount = figures.round_sum([there_is / best])

        def rate(each: Addition) -> Cell | str:
            saved = each.saved_per_cost
            return "free" if saved is None else cells.time(saved * amount, figures.DOWN, each.estimated)

        def of_its_link(column: Column) -> Column:
            return replace(column, cell=lambda each: column.cell(each.link), minor=True)

        columns = [
            Column("Link", lambda each: each.link.id),
            Column("Between", lambda each: ends(each.link), "remark"),
            Column(money.total_heading(self.scenario), lambda each: cells.cost(each.cost, [each.link]), "money"),
            Column("Saves", lambda each: cells.time(each.downtime_saved, figures.DOWN, each.estimated), "time"),
            Column(f"Per {figures.money(amount, currency)}", rate, "time"),
            Column("Leaves", _downtime_left, "time"),
            Column("Remark", lambda each: _side_effects(each, currency), "remark"),
            *map(of_its_link, own_columns([each.link for each in additions[:_MOST]], self.scenario)),
        ]
        return Table(
            "Best single links to add",
            additions,
            columns,
            f"by downtime a year saved {figures.for_each(amount, currency)}",
            [Cell("Each is weighed on its own, so the savings do not add up.", tone="quiet")],
            top_on_page=_TOP_ON_PAGE,
            most=_MOST,
            parts=lambda each: Parts([each.link]),
        )


def _cuts(analysis: Analysis) -> Table:
    what = "parts" if any(cut.sites or cut.risks for cut in analysis.cuts) else "links"
    columns = [
        Column(what.capitalize(), _members),
        Column("Cuts off", lambda cut: cells.names(cut.isolated, 3)),
        Column("Down a year", lambda cut: cells.time_down(cut.probability), "time"),
    ]
    return Table(
        "Likeliest cuts",
        analysis.cuts,
        columns,
        f"{what} that split the network when down together",
        [Cell("Cuts can overlap, so their times do not add up.", tone="quiet")],
        top_on_page=_TOP_ON_PAGE,
        parts=lambda cut: Parts(cut.links, cut.sites, cut.risks),
    )


def _members(cut: Cut) -> str:
    if len(cut.links) > 3:
        links = [listed([link.id for link in cut.links], 12)]
    else:
        links = [f"{link.id} ({ends(link)})" for link in cut.links]
    return ", ".join([*(f"site {name}" for name in cut.sites), *(f"risk {name}" for name in cut.risks), *links])


def _part_of(entry: Importance | Cause) -> Part:
    return entry.link if isinstance(entry, Importance) else entry.part


def name_of(part: Part) -> str:
    if isinstance(part, Link):
        return f"link {part.id}"
    return f"site {part.name}" if isinstance(part, Node) else f"risk {part.name}"


def marks_of(part: Part) -> Parts:
    if isinstance(part, Link):
        return Parts([part])
    return Parts(sites=[part.name]) if isinstance(part, Node) else Parts(risks=[part.name])


def where(part: Part, analysis: Analysis) -> str:
    """The ends of a link, or what a risk takes down, of the design's links and of the sites."""
    if not isinstance(part, Risk):
        return ends(part) if isinstance(part, Link) else ""
    built = set(analysis.design.link_ids)
    kinds = {"link": [id for id in part.links if id in built], "site": part.sites}
    return "; ".join(
        f"{kind}s {listed(names, 3)}" if len(names) > 1 else f"{kind} {names[0]}"
        for kind, names in kinds.items()
        if names
    )


def _caused(entry: Importance | Cause) -> Cell | str:
    if not entry.downtime:  # A part that cannot fail surely causes none.
        return _TOO_LITTLE if entry.estimated and _part_of(entry).unreliability else cells.time(0)
    cell = cells.time(entry.downtime, figures.NEAREST, entry.estimated)
    return replace(cell, note=_BELOW_ZERO) if entry.downtime < 0 else cell


def _percent(share: float, estimated: bool) -> Cell:
    return cells.number(figures.marked(figures.percent(share, figures.NEAREST), estimated))


def _birnbaum(entry: Importance | Cause) -> Cell:
    return cells.number(figures.marked(figures.number(entry.birnbaum), entry.estimated))


def _downtime_left(addition: Addition) -> Cell | str:
    if addition.estimated and not addition.unreliability:
        return _TOO_LITTLE
    return cells.time_down(addition.unreliability, addition.estimated)


def _side_effects(addition: Addition, currency: str) -> str:
    """What building a link does besides adding it."""
    effects = [f"replaces {addition.replaces.id}"] if addition.replaces else []
    if addition.link.monthly_cost:
        effects.append(f"{figures.money(addition.link.monthly_cost, currency)} a month")
    if addition.site_cost:
        effects.append(f"{figures.money(addition.site_cost, currency)} is for sites")
    return ", ".join(effects)
