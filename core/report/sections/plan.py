"""What to build: the links, and the sites to set up."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from core.data.money import given_up, link_cost, rent_of, rent_worth
from core.data.parts import Link
from core.data.quantities import as_fraction, total
from core.data.result import Design
from core.data.scenario import Scenario
from core.io import figures
from core.report import cells, money
from core.report.designs import is_fullest, replacements
from core.report.sections.section import Section
from core.report.tables import Cell, Column, Parts, Table
from core.report.words import heading

_TOP = 30
BANDWIDTH = Column("Bandwidth", lambda link: cells.amount(link.bandwidth, figures.DOWN), "number")


class Plan(Section):
    id = "build"

    def title(self) -> str:
        if self.found.cancelled:
            return "What to change"
        return "What to build" if self.found.new_links else "The links"

    def tables(self) -> Iterator[Table]:
        found, scenario = self.found, self.scenario
        if (design := found.design) is None:
            return
        is_evaluation = isinstance(found.answer, Design)
        # Whoever asks about a whole network, or for weak points, knows the links.
        is_wanted = found.result or (is_evaluation and not is_fullest(scenario.network, design))
        top = _TOP if is_wanted else 0
        if links := found.new_links:
            table = link_table("Links to build", links, scenario)
            yield replace(table, top=top, top_on_page=len(links), total=_totals(links, scenario))
        elif is_evaluation and not found.cancelled:
            yield replace(link_table("Links", design.links, scenario), top=top, top_on_page=10)
        if design.sites:
            yield self._sites(design, design.sites)
        yield self._leases(design)

    def _leases(self, design: Design) -> Table:
        """Those that it cancels, and those that end because a new link replaces them."""
        scenario, cancelled = self.scenario, {link.id for link in self.found.cancelled}
        leases = [
            link for link in given_up(scenario.network, design.links) if link.monthly_cost or link.id in cancelled
        ]
        successors = {old.id: new for new, old in replacements(scenario.network, set(design.link_ids)).items()}
        monthly = heading("Saves a month", scenario.cost_unit)
        over = heading(f"Over {money.years(scenario.problem)}", scenario.cost_unit)

        def worth(links: Sequence[Link]) -> Cell:
            return cells.amount(float(rent_worth(scenario.problem, rent_of(links))), figures.DOWN)

        columns = [
            Column("Cancel", lambda link: link.id),
            Column("From", lambda link: link.source),
            Column("To", lambda link: link.target),
            Column(monthly, lambda link: cells.amount(link.monthly_cost, figures.DOWN), "money"),
            Column(over, lambda link: worth([link]), "money"),
            Column("Replaced by", lambda link: successors.get(link.id, "")),
            *own_columns(leases, scenario),
        ]
        summed = {
            "Cancel": Cell("Total"),
            monthly: cells.amount(float(rent_of(leases)), figures.DOWN),
            over: worth(leases),
        }
        return Table("Leases to cancel", leases, columns, top=_TOP, total=summed, parts=lambda link: Parts([link]))

    def _sites(self, design: Design, sites: Sequence[str]) -> Table:
        prices, currency = self.scenario.network.site_prices, self.scenario.cost_unit
        of_links = total(link.price for link in design.links)
        once = money.one_off(design)
        of_sites = cells.cost(total([once, -of_links]))
        both = figures.with_currency(figures.marked_cost(once, design.links), currency)
        split = f"Links {figures.marked_cost(of_links, design.links)} + sites {of_sites.text}"
        columns = [
            Column("Site to set up", str),
            Column(heading("Cost", currency), lambda site: cells.cost(prices[site]) if site in prices else "", "money"),
        ]
        return Table(
            "Sites to set up",
            sites,
            columns,
            notes=[Cell(f"{split} = {both}.", tone="quiet")],
            top=_TOP,
            top_on_page=len(sites),
            total={"Site to set up": Cell("Total"), heading("Cost", currency): of_sites},
            parts=lambda site: Parts(sites=[site]),
        )


def link_table(title: str, links: Sequence[Link], scenario: Scenario) -> Table:
    replaced = replacements(scenario.network, {link.id for link in links})
    is_wide = scenario.network.has_rents
    columns = [
        Column("Link", lambda link: link.id),
        Column("From", lambda link: link.source),
        Column("To", lambda link: link.target),
        *_price_columns(scenario),
        Column("km", _length, "number", minor=is_wide or scenario.cost_unit == "km"),
        Column("Availability", lambda link: cells.number(figures.availability(link)), "number", minor=is_wide),
        replace(BANDWIDTH, heading=heading("Bandwidth", scenario.bandwidth_unit), minor=is_wide),
        Column("Replaces", lambda link: replaced[link.id].id if link.id in replaced else ""),
        Column("Risks", lambda link: cells.names(link.risks, 3), minor=is_wide),
        *(replace(column, minor=is_wide) for column in own_columns(links, scenario)),
    ]
    return Table(title, links, columns, parts=lambda link: Parts([link]))


def _price_columns(scenario: Scenario) -> list[Column]:
    if not scenario.network.has_rents:
        return [Column(heading("Cost", scenario.cost_unit), _price, "money")]
    return [
        Column(heading("One-off", scenario.cost_unit), _price, "money"),
        Column(
            heading("A month", scenario.cost_unit), lambda link: cells.amount(link.monthly_cost, figures.UP), "money"
        ),
        Column(
            money.total_heading(scenario), lambda link: cells.cost(link_cost(scenario.problem, link), [link]), "money"
        ),
    ]


def _totals(links: Sequence[Link], scenario: Scenario) -> dict[str, Cell]:
    once, rent = total(link.price for link in links), rent_of(links)
    whole = float(as_fraction(once) + rent_worth(scenario.problem, rent))
    return {
        "Link": Cell("Total"),
        heading("One-off", scenario.cost_unit): cells.cost(once, links),
        heading("A month", scenario.cost_unit): cells.cost(float(rent)),
        money.total_heading(scenario): cells.cost(whole, links),
    }


def own_columns(links: Sequence[Link], scenario: Scenario) -> list[Column]:
    """The user's own columns, such as a supplier, that any of these links has."""

    def detail(name: str, link: Link) -> str:
        return scenario.details.get(link.id, {}).get(name, "")

    names = dict.fromkeys(name for link in links for name in scenario.details.get(link.id, {}))
    return [Column(name, partial(detail, name), own=True) for name in names]


def _price(link: Link) -> Cell:
    return Cell("existing") if link.existing else cells.cost(link.price, [link])


def _length(link: Link) -> Cell:
    return cells.amount(link.length and round(link.length, 0 if link.length >= 10 else 2))
