"""The figures of the network before and after, each beside its limit."""

from collections.abc import Callable, Iterator

from core.data.money import rent_of
from core.data.result import Design
from core.io import figures
from core.io.draft import counted
from core.report import cells, money
from core.report.limits import failures, limits, service_figures, service_slack, slack
from core.report.sections.section import Section
from core.report.tables import Cell, Column, Kind, Table
from core.report.words import heading


class Effect(Section):
    """A row for each state of the network and one for the limits, so that a column of a workbook has one unit."""

    id = "effect"

    def title(self) -> str:
        if self.found.design is None:
            return "Today's network"
        return "Before and after" if self.found.is_change and self.found.before else "The figures"

    def tables(self) -> Iterator[Table]:
        found = self.found
        if (design := found.shown) is None:
            return
        states = {"With the plan" if found.is_change else "As it is": design}
        if found.is_change and found.before:
            states = {"Before": found.before, "After": design}
        remarks = dict(self._remarks())

        def column(name: str, kind: Kind, key: str, figure: Callable[[Design], Cell]) -> Column:
            return Column(name, lambda row: figure(states[row]) if row in states else remarks.get(key, ""), kind)

        columns = [Column("Network", str), *(column(*figure) for figure in self._figures(design))]
        rows = [*states, "Limit"] if remarks else list(states)
        yield Table("The network", rows, columns, notes=list(self._rules()), sideways=True)

    def _figures(self, design: Design) -> Iterator[tuple[str, Kind, str, Callable[[Design], Cell]]]:
        """The heading and kind of each figure, the key of its remark, and its cell."""
        problem, network, currency = self.scenario.problem, self.scenario.network, self.scenario.cost_unit

        def one_off(each: Design) -> Cell:
            return cells.cost(money.one_off(each), each.links)

        def rent(each: Design) -> Cell:
            return cells.cost(float(rent_of(each.links)))

        cost = heading("Cost", currency)
        if (network.has_rents and self.found.is_change) or problem.max_upfront is not None:
            yield heading("One-off", currency), "money", "upfront", one_off
        if network.has_rents:
            cost = heading(f"Extra over {money.years(problem)}", currency)
            yield heading("Rent a month", currency), "money", "", rent
        if self.found.is_change or design.cost or problem.max_cost is not None or not network.has_rents:
            yield cost, "money", "cost", lambda each: cells.cost(each.cost, each.links)
        if design.total_cost is not None:
            yield heading("With downtime", currency), "money", "", cells.total_cost
        yield "Availability", "number", "reliability", cells.availability
        yield f"{self.found.downtime_label.capitalize()} a year", "time", "downtime", cells.downtime
        if self.found.technical:
            yield "Reliability", "number", "", lambda each: Cell(figures.reliability_of(each))
            yield "Nines", "number", "", lambda each: Cell(figures.nines_of(each))
        if design.bandwidth is not None:
            bandwidth = heading("Bandwidth", self.scenario.bandwidth_unit)
            yield bandwidth, "number", "bandwidth", lambda each: cells.amount(each.bandwidth, figures.DOWN)

        def service_figure(label: str) -> Callable[[Design], Cell]:
            return lambda each: service_figures(each, problem)[label]

        for label in service_figures(design, problem):
            yield label, "number", label, service_figure(label)

    def _remarks(self) -> Iterator[tuple[str, Cell]]:
        """Each limit with the margin on it. That on reliability is a time, so it stands beside the downtime."""
        found, scenario = self.found, self.scenario
        if found.design is None:
            return
        margins = slack(scenario, found.design, found.met) if found.met else {}
        if found.breaches is not None:
            margins |= service_slack(scenario, found.design, found.breaches)
        for key, margin in margins.items():
            if key == "reliability":
                time = margin.text.replace(" a year", "").replace("short", "too much")
                yield key, Cell(margin.limit, tone=margin.tone)
                yield "downtime", Cell(time, tone=margin.tone)
            else:
                yield key, Cell(str(margin), tone=margin.tone)

    def _rules(self) -> Iterator[Cell]:
        """The limits that have no figure."""
        found, problem = self.found, self.scenario.problem
        if (design := found.design) is None or found.breaches is None:
            return
        if "demands" in limits(self.scenario):
            basis = ", by estimate" if design.interval or any(demand.interval for demand in design.demands) else ""
            whose, floor = ("site", "SLA") if problem.hubs else ("demand", "floor")
            if missed := sum(breach.limit == "demands" for breach in found.breaches):
                yield Cell(f"It misses the {floor} of {counted(missed, whose)}{basis}.", tone="bad")
            else:
                yield Cell(f"It meets every {whose}'s own {floor}{basis}.")
        if problem.survive and any(breach.limit != "demands" for breach in found.violations):
            yield Cell(f"It fails the rule to survive any {failures(problem.survive)}.", tone="bad")
        elif problem.survive:
            yield Cell(f"It survives any {failures(problem.survive)}.")
        elif self.scenario.limits_service and isinstance(found.answer, Design) and not found.breaches:
            yield Cell("No single failure cuts a terminal off or breaks a limit.")
