"""How often outages come, how long they last, and the chance that a year misses an SLA."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from core.analysis.sla import ASSUMPTION, chance_of_missing, mean_hours
from core.data.demand import Service
from core.data.problem import measure_of
from core.data.quantities import rounded
from core.data.repairs import has_repair_times
from core.data.result import Design
from core.data.units import SECONDS_AN_HOUR
from core.io import figures
from core.report import cells
from core.report.downtime import DowntimeRow, DowntimeTable
from core.report.sections.section import Section
from core.report.tables import Cell, Column, Parts, Table

_CHANCE = "Chance to miss"
_CHANCE_NOTE = f"{_CHANCE}: that one year has more downtime than the SLA allows, if {ASSUMPTION}."
_LEAST_CHANCE = 1e-4


class Outages(Section):
    id = "outages"

    def tables(self) -> Iterator[Table]:
        found = self.found
        if (design := found.shown) is None:
            return
        if design.reliability > 0 and (design.outages_a_year is not None or has_repair_times(self.scenario.network)):
            yield self._of_network(design)
        downtimes = found.downtimes
        if downtimes is None and has_rates(design.demands):
            downtimes = found.demands_of(design)
        if downtimes and has_rates([row.after for row in downtimes.rows]):
            yield _of_services(downtimes)

    def _of_network(self, design: Design) -> Table:
        found, problem = self.found, self.scenario.problem
        measure = measure_of(problem)
        states = {"With the plan" if found.is_change else "As it is": design}
        if found.is_change and found.before and found.before.outages_a_year is not None:
            states = {"Before": found.before, "After": design}

        def in_words(state: str) -> str:
            if (rate := states[state].outages_a_year) is not None:
                length = _length(states[state]).text
                return f"{how_often(rate)}, for {length}" if length else how_often(rate)
            if measure.counts_congestion:
                return "not worked out for traffic that does not fit"
            return "not worked out, as the downtime is an estimate" if design.interval else "not worked out"

        floor = None if measure.uses_demands else problem.min_reliability
        columns = [
            Column("Network", str),
            Column("Outages", in_words, "remark"),
            Column("Outages a year", lambda state: _rate(states[state]), "number", minor=True),
            Column(_CHANCE, lambda state: _chance(floor, states[state]), "number"),
        ]
        whose = "for the average customer" if measure.uses_traffic else "for the worst demand"
        return Table("How often", list(states), columns, whose if measure.uses_demands else "on average")


def has_rates(services: Sequence[Service]) -> bool:
    return any(service.outages_a_year is not None for service in services)


def how_often(rate: float) -> str:
    """
    >>> how_often(0.025), how_often(2.5)
    ('once in 40 years', '2.5 times a year')
    """
    if not rate:
        return "never"
    figure = figures.number(max(rate, 1 / rate), 2)
    if figure == "1":
        return "once a year"
    return f"{figure} times a year" if rate > 1 else f"once in {figure} years"


def outage_columns() -> list[Column]:
    """For the rows of a table of downtimes."""
    return [
        Column("How often", lambda row: _often(row.after), "number"),
        Column("For", lambda row: _length(row.after), "number"),
        Column(_CHANCE, lambda row: _chance(row.after.min_reliability, row.after), "number"),
    ]


def _of_services(downtimes: DowntimeTable) -> Table:
    title, lead = "Outages by demand", "without a path"
    names = [Column("From", lambda row: row.after.source), Column("To", lambda row: row.after.target)]
    if downtimes.is_of_sites:
        title, names = "Outages by site", [Column("Site", lambda row: row.after.source)]
        lead = "without a hub" if downtimes.centre is None else f"cut off from {downtimes.centre}"
    today = Column("Today", lambda row: _often(row.before) if row.before else "", "number", minor=downtimes.has_floors)
    often, *others = outage_columns()
    return Table(
        title,
        sorted(downtimes.rows, key=_badness, reverse=True),
        [*names, today, replace(often, heading="With the plan") if downtimes.has_before else often, *others],
        lead,
        top=5,
        top_on_page=10,
        parts=lambda row: Parts(sites=[row.after.source] if downtimes.is_of_sites else ()),
    )


def _badness(row: DowntimeRow) -> tuple[float, float]:
    service = row.after
    chance = chance_of_missing(service.min_reliability, service.unreliability, service.outages_a_year)
    return round(chance or 0, 6), rounded(service.outages_a_year or 0, 6)


def _rate(design: Design) -> Cell:
    return Cell() if design.outages_a_year is None else cells.number(figures.number(design.outages_a_year))


def _often(service: Service) -> Cell:
    if (rate := service.outages_a_year) is None:
        return Cell()
    return Cell(how_often(rate), rate, '0.0000" a year"')


def _length(of: Design | Service) -> Cell:
    if (hours := mean_hours(of.unreliability, of.outages_a_year)) is None:
        return Cell()
    return Cell(figures.duration(float(figures.rounded(hours * SECONDS_AN_HOUR, 12))), hours, '0.0#" h"')


def _chance(floor: float | None, of: Design | Service) -> Cell:
    if (chance := chance_of_missing(floor, of.unreliability, of.outages_a_year)) is None:
        return Cell()
    if chance < _LEAST_CHANCE:
        return Cell("~ under 0.01%", chance, '"~"0.00%', note=_CHANCE_NOTE)
    return replace(cells.number(f"~{figures.number(100 * chance, 2)}%"), note=_CHANCE_NOTE)
