"""What to build: the links, and the sites to set up."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from core.data.parts import Link
from core.data.quantities import total
from core.data.result import Design
from core.data.scenario import Scenario
from core.io import figures
from core.report import cells
from core.report.designs import is_fullest, replacements
from core.report.sections.section import Section
from core.report.tables import Cell, Column, Parts, Table
from core.report.words import cost_heading

_TOP = 30
BANDWIDTH = Column("Bandwidth", lambda link: cells.amount(link.bandwidth, figures.DOWN), "number")


class Plan(Section):
    id = "build"

    def title(self) -> str:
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
            price = cells.cost(total(link.price for link in links), links)
            summed = {"Link": Cell("Total"), cost_heading(scenario.currency): price}
            yield replace(link_table("Links to build", links, scenario), top=top, top_on_page=len(links), total=summed)
        elif is_evaluation:
            yield replace(link_table("Links", design.links, scenario), top=top, top_on_page=10)
        if design.sites:
            yield self._sites(design, design.sites)

    def _sites(self, design: Design, sites: Sequence[str]) -> Table:
        prices, currency = self.scenario.network.site_prices, self.scenario.currency
        of_links = total(link.price for link in design.links)
        of_sites = cells.cost(total([design.cost, -of_links]))
        split = f"Links {figures.marked_cost(of_links, design.links)} + sites {of_sites.text}"
        columns = [
            Column("Site to set up", str),
            Column(cost_heading(currency), lambda site: cells.cost(prices[site]) if site in prices else "", "money"),
        ]
        return Table(
            "Sites to set up",
            sites,
            columns,
            notes=[Cell(f"{split} = {figures.price(design, currency)}.", tone="quiet")],
            top=_TOP,
            top_on_page=len(sites),
            total={"Site to set up": Cell("Total"), cost_heading(currency): of_sites},
            parts=lambda site: Parts(sites=[site]),
        )


def link_table(title: str, links: Sequence[Link], scenario: Scenario) -> Table:
    replaced = replacements(scenario.network, {link.id for link in links})
    columns = [
        Column("Link", lambda link: link.id),
        Column("From", lambda link: link.source),
        Column("To", lambda link: link.target),
        Column(cost_heading(scenario.currency), _price, "money"),
        Column("km", _length, "number"),
        Column("Availability", lambda link: cells.number(figures.availability(link)), "number"),
        BANDWIDTH,
        Column("Replaces", lambda link: replaced[link.id].id if link.id in replaced else ""),
        Column("Risks", lambda link: cells.names(link.risks, 3)),
        *own_columns(links, scenario),
    ]
    return Table(title, links, columns, parts=lambda link: Parts([link]))


def own_columns(links: Sequence[Link], scenario: Scenario) -> list[Column]:
    """The user's own columns, such as a supplier, that any of these links has."""

    def detail(heading: str, link: Link) -> str:
        return scenario.details.get(link.id, {}).get(heading, "")

    headings = dict.fromkeys(heading for link in links for heading in scenario.details.get(link.id, {}))
    return [Column(heading, partial(detail, heading), own=True) for heading in headings]


def _price(link: Link) -> Cell:
    return Cell("existing") if link.existing else cells.cost(link.price, [link])


def _length(link: Link) -> Cell:
    return cells.amount(link.length and round(link.length, 0 if link.length >= 10 else 2))
