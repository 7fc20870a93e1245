"""Whether a plan pays: its yearly benefit and payback time, or the price of an hour at which it would."""

import math
from collections.abc import Iterator

from core.data.money import uses_money
from core.data.problem import MOST_YEARS
from core.data.units import MONTHS_A_YEAR, SECONDS_AN_HOUR
from core.io import figures
from core.io.draft import counted
from core.report import cells, money
from core.report.money import BusinessCase
from core.report.sections.section import Section
from core.report.tables import Cell, Column, Kind, Table
from core.report.words import heading

_Figure = tuple[str, Kind, Cell]


class Worth(Section):
    id = "worth"

    def tables(self) -> Iterator[Table]:
        if (case := self._case()) is None:
            return
        is_priced = self.scenario.problem.downtime_cost is not None
        if not is_priced and case.break_even is None:
            return
        saved = cells.time(case.hours_saved * SECONDS_AN_HOUR, figures.DOWN if case.hours_saved > 0 else figures.UP)
        shown: list[_Figure] = [("Downtime saved a year", "time", self._marked(saved))]
        shown += self._benefits(case) if is_priced else [self._money("Break-even, an hour", _break_even(case))]
        columns = [Column("Plan", str), *(_fixed(*figure) for figure in shown)]
        verdict = self._payback(case) if is_priced else self._price_that_pays(case)
        yield Table("Whether it pays", ["Against today"], columns, notes=[verdict], sideways=True)

    def _case(self) -> BusinessCase | None:
        """There is none without real prices and a network that works today, or where the years' designs differ."""
        found, scenario = self.found, self.scenario
        has_prices = uses_money(scenario.network, scenario.problem) or scenario.currency or scenario.problem.years
        if not has_prices or scenario.price_period or not scenario.problem.horizon or found.phases:
            return None
        if found.design is None or found.before is None or not found.is_change or found.before.reliability < 0.5:
            return None
        return BusinessCase(scenario, found.before, found.design)

    def _benefits(self, case: BusinessCase) -> Iterator[_Figure]:
        yield self._money("Its worth a year", _whole(case.downtime_saving))
        if case.yearly_rent:
            yield heading("More rent a year", self.scenario.cost_unit), "money", cells.cost(case.yearly_rent)
        yield self._money("Benefit a year", _whole(case.yearly_benefit))
        yield self._money(f"Gain over {money.years(self.scenario.problem)}", _whole(case.gain))
        if case.payback is not None:
            yield "Payback (years)", "number", self._marked(cells.number(figures.number(case.payback, 2, figures.UP)))

    def _money(self, name: str, amount: str) -> _Figure:
        return heading(name, self.scenario.cost_unit), "money", self._marked(cells.number(amount))

    def _marked(self, cell: Cell) -> Cell:
        designs = filter(None, (self.found.before, self.found.design))
        if not any(each.interval or any(link.has_estimated_price for link in each.links) for each in designs):
            return cell
        return Cell(f"~{cell.text}", cell.value, f'"~"{cell.format}')

    def _payback(self, case: BusinessCase) -> Cell:
        problem = self.scenario.problem
        price = f"At {figures.money(problem.downtime_cost or 0, self.scenario.cost_unit)} an hour"
        if case.payback is None and case.yearly_benefit > 0:
            return Cell(f"{price}, it does not pay for itself within {MOST_YEARS} years.", tone="bad")
        if case.payback is None:
            return Cell(f"{price}, it never pays for itself.", tone="bad")
        if not case.payback:
            return Cell(f"{price}, it pays from the start.")
        time = f"in {figures.number(case.payback, 2, figures.UP)} years"
        if case.payback < 2:
            time = f"within {counted(math.ceil(case.payback * MONTHS_A_YEAR), 'month')}"
        text = f"{price}, it pays for itself {time}"
        if case.payback > problem.horizon:
            return Cell(f"{text}, which is beyond the {money.years(problem)} that count.", tone="bad")
        return Cell(f"{text}.")

    def _price_that_pays(self, case: BusinessCase) -> Cell:
        price = figures.with_currency(_break_even(case), self.scenario.cost_unit)
        side = "more" if case.hours_saved > 0 else "less"
        text = f"It pays if an hour of {self.found.downtime_label} costs {side} than {price}"
        return Cell(f"{text}, counted {money.period(self.scenario.problem)}.")


def _fixed(heading: str, kind: Kind, cell: Cell) -> Column:
    return Column(heading, lambda _: cell, kind)


def _break_even(case: BusinessCase) -> str:
    return figures.number(case.break_even or 0, 3, figures.UP if case.hours_saved > 0 else figures.DOWN)


def _whole(amount: float) -> str:
    """The worth of downtime is no price, so it has four digits and no cents."""
    return figures.number(amount, 4, figures.DOWN)
