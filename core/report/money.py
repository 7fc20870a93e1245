"""Money over the years in words: what is paid once and each month, for how long, and whether a plan pays."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from core.data.money import annuity, rent_change, yearly_limits
from core.data.problem import MOST_YEARS, Problem
from core.data.result import Design
from core.data.scenario import Scenario
from core.data.units import HOURS_A_YEAR, MONTHS_A_YEAR
from core.io import figures
from core.io.draft import counted
from core.report import cells
from core.report.tables import Cell, Column
from core.report.words import heading


def years(problem: Problem) -> str:
    return counted(problem.horizon, "year")


def total_heading(scenario: Scenario) -> str:
    """That of a column of designs' or links' costs, which with rents are those of all the years."""
    if scenario.network.has_rents:
        return heading(f"Over {years(scenario.problem)}", scenario.cost_unit)
    return heading("Cost", scenario.cost_unit)


def cost_columns(scenario: Scenario, design_of: Callable[[Any], Design], minor_parts: bool = False) -> Iterator[Column]:
    """The cost of each row's design. With rents, its one-off price and its rent come first."""

    def once(row: Any) -> Cell:
        return cells.cost(one_off(design_of(row)), design_of(row).links)

    def rent(row: Any) -> Cell:
        return cells.cost(rent_change(scenario.network, design_of(row).links))

    if scenario.network.has_rents:
        yield Column(heading("One-off", scenario.cost_unit), once, "money", minor=minor_parts)
        yield Column(heading("A month", scenario.cost_unit), rent, "money", minor=minor_parts)
    yield Column(total_heading(scenario), lambda row: cells.cost(design_of(row).cost, design_of(row).links), "money")


def horizon(scenario: Scenario) -> str | None:
    """A clause on the years that the costs cover, if any cost depends on them."""
    problem = scenario.problem
    counts = {"rents": scenario.network.has_rents, "downtime": problem.downtime_cost is not None}
    if not (what := " and ".join(name for name, is_counted in counts.items() if is_counted)):
        return None
    if not problem.horizon:
        return "0 years, so only one-off prices count"
    return f"costs include {what} {period(problem)}"


def period(problem: Problem) -> str:
    assumed = " (assumed)" if problem.years is None else ""
    rate = f"discounted at {figures.floor_percent(problem.discount_rate)} a year"
    return f"for {years(problem)}{assumed}, {rate if problem.discount_rate else 'not discounted'}"


def one_off(design: Design) -> float:
    return design.cost if design.upfront is None else design.upfront


def exceeds_yearly_budgets(design: Design, problem: Problem) -> bool:
    return bool(problem.budgets) and one_off(design) > yearly_limits(problem)[-1]


def bill(scenario: Scenario, design: Design) -> str:
    """A sentence on a design's one-off price, its rent and their total."""
    network, currency, over = scenario.network, scenario.cost_unit, f"over {years(scenario.problem)}"
    once, rent = one_off(design), rent_change(network, design.links)
    paid = figures.with_currency(figures.marked_cost(once, design.links), currency)
    clauses = [f"costs {paid} once"] if once else []
    if rent > 0:
        has_leases = any(link.existing and link.monthly_cost for link in network.links)
        clauses.append(
            f"{'' if once else 'costs '}{figures.money(rent, currency)} {'more ' if has_leases else ''}a month"
        )
    elif rent < 0:
        clauses.append(f"saves {saved(-rent, currency)} a month")
    if not clauses:
        return "That costs nothing."
    if not scenario.problem.horizon:
        return f"That {' and '.join(clauses)}."
    if design.cost < 0:
        return f"That {' and '.join(clauses)}: a saving of {saved(-design.cost, currency)} {over}."
    return f"That {' and '.join(clauses)}: {figures.price(design, currency)} {over}."


def saved(amount: float, currency: str) -> str:
    return figures.with_currency(figures.amount(amount, figures.DOWN), currency)


@dataclass(frozen=True)
class BusinessCase:
    """A design against today's network. An estimate counts at the end of its interval that speaks against it."""

    scenario: Scenario
    before: Design
    design: Design

    @property
    def hours_saved(self) -> float:
        """In a year. It is below 0 if the design is down for longer."""
        return (figures.least_unreliability(self.before) - figures.most_unreliability(self.design)) * HOURS_A_YEAR

    @property
    def upfront(self) -> float:
        return one_off(self.design)

    @property
    def yearly_rent(self) -> float:
        return rent_change(self.scenario.network, self.design.links) * MONTHS_A_YEAR

    @property
    def downtime_saving(self) -> float:
        """What the hours saved in a year are worth."""
        return self.hours_saved * (self.scenario.problem.downtime_cost or 0)

    @property
    def yearly_benefit(self) -> float:
        return self.downtime_saving - self.yearly_rent

    @property
    def gain(self) -> float:
        """What the benefit of all the years is worth today, less the one-off prices."""
        return self.yearly_benefit * float(annuity(self.scenario.problem)) - self.upfront

    @property
    def payback(self) -> float | None:
        """The years until the discounted benefit has covered the one-off prices, or None if it never does."""
        left, benefit = self.upfront, self.yearly_benefit
        for year in range(MOST_YEARS) if benefit > 0 else ():
            if left <= benefit:
                return year + left / benefit
            left, benefit = left - benefit, benefit / (1 + self.scenario.problem.discount_rate)
        return None

    @property
    def break_even(self) -> float | None:
        """The price of an hour at which it neither gains nor loses, if money and downtime pull opposite ways."""
        hours = self.hours_saved * float(annuity(self.scenario.problem))
        return self.design.cost / hours if self.design.cost * hours > 0 else None
