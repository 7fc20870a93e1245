"""What comes first: a plan year by year, and the best order in which to build a design's links."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from core import api
from core.data.analysis import BuildOrder, BuildStep
from core.data.events import Observer
from core.data.money import rent_change, yearly_limits
from core.data.parts import Link
from core.data.quantities import total
from core.data.result import Design
from core.data.settings import Settings
from core.io import figures
from core.report import cells, money
from core.report.sections.section import Section
from core.report.tables import Cell, Column, Parts, Table
from core.report.words import ends, heading

_SECONDS = 1.0
_MOST_LINKS = 40  # A longer plan is not built link by link.


class _Year(NamedTuple):
    number: int
    design: Design
    built: list[Link]
    dropped: list[Link]
    spent: float
    left: float


class Phases(Section):
    id = "phases"

    def tables(self) -> Iterator[Table]:
        network, currency = self.scenario.network, self.scenario.cost_unit

        def rent(year: _Year) -> Cell:
            return cells.cost(rent_change(network, year.design.links)) if network.has_rents else Cell()

        columns = [
            Column("Year", lambda year: cells.amount(year.number), "number"),
            Column("Build", lambda year: cells.names([link.id for link in year.built] or ["nothing"], 4)),
            Column("Give up", lambda year: cells.names([link.id for link in year.dropped], 4)),
            Column(heading("Spent", currency), lambda year: cells.cost(year.spent, year.built), "money"),
            Column("Left", lambda year: cells.amount(year.left, figures.DOWN), "money"),
            Column("More a month", rent, "money"),
            Column(self.found.downtime_label.capitalize(), lambda year: cells.downtime(year.design), "time", bars=True),
        ]
        lead = "one-off prices; what is left carries over"
        yield Table("Year by year", list(self._years()), columns, lead, top=100, parts=lambda year: Parts(year.built))

    def _years(self) -> Iterator[_Year]:
        network = self.scenario.network
        had, paid = [link for link in network.links if link.existing], 0.0
        limits = yearly_limits(self.scenario.problem)
        for number, (design, limit) in enumerate(zip(self.found.phases, limits, strict=False), 1):
            earlier, ids, so_far = {link.id for link in had}, set(design.link_ids), money.one_off(design)
            built = [link for link in design.links if link.id not in earlier]
            dropped = [link for link in had if link.id not in ids]
            yield _Year(number, design, built, dropped, total([so_far, -paid]), total([limit, -so_far]))
            had, paid = list(design.links), so_far


class Order(Section):
    id = "order"
    computes = "the order in which to build"

    def is_due(self) -> bool:
        """A new network has no downtime to speak of until it is whole, and a front's designs are not yet chosen."""
        found, links = self.found, self.scenario.network.links
        offered = sum(not link.existing for link in links)
        is_plan = not found.result.front if found.result else len(found.new_links) < offered
        return is_plan and 1 < len(found.new_links) <= _MOST_LINKS and any(link.existing for link in links)

    def compute(self, observer: Observer) -> BuildOrder:
        """With budgets, each year's links are ordered in turn."""
        found, scenario = self.found, self.scenario
        designs = found.phases or tuple(filter(None, [found.design]))
        settings = Settings(time_limit=_SECONDS / len(designs), seed=scenario.settings.seed)
        orders = [
            api.build_order(scenario.network, scenario.problem, design, settings, observer, start=start)
            for start, design in zip((None, *designs), designs, strict=False)
        ]
        return BuildOrder(tuple(step for order in orders for step in order.steps), all(each.is_best for each in orders))

    def tables(self) -> Iterator[Table]:
        if (order := self.found.computed.get(self.id)) is None:
            return
        places = {step.link.id: place for place, step in enumerate(order.steps, 1)}
        columns = [
            Column("#", lambda step: cells.amount(places[step.link.id]), "number"),
            Column("Link", lambda step: step.link.id),
            Column("Between", lambda step: ends(step.link), "remark"),
            Column("Then down a year", _downtime, "time", bars=True),
        ]
        lead = "the least downtime along the way" if order.is_best else "each time the link that helps most"
        table = Table("Order of building", order.steps, columns, lead, parts=lambda step: Parts([step.link]))
        if self.found.cancelled and not self.found.phases:
            table = replace(table, notes=[Cell("The leases to cancel stay until all is built.", tone="quiet")])
        yield table


def _downtime(step: BuildStep) -> Cell:
    if step.unreliability is None or (step.estimated and not step.unreliability):
        return Cell()
    return cells.time_down(step.unreliability, step.estimated)
