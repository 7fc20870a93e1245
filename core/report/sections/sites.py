"""The downtime of each site or demand, before and after."""

from collections.abc import Iterator
from dataclasses import replace

from core.data.demand import Service
from core.data.quantities import complement
from core.data.units import SECONDS_A_YEAR
from core.io import figures
from core.io.draft import counted
from core.report import cells
from core.report.downtime import DowntimeRow, DowntimeTable
from core.report.findings import Findings
from core.report.limits import as_downtime
from core.report.sections.section import Section
from core.report.tables import Cell, Column, Table
from core.report.words import listed


class SiteDowntimes(Section):
    id = "sites"

    def tables(self) -> Iterator[Table]:
        found = self.found
        if found.downtimes:
            yield site_table(found.downtimes)
        elif found.design and any(service.min_reliability for service in found.design.demands):
            yield site_table(found.demands_of(found.design))  # Floors are always shown.


def site_table(downtimes: DowntimeTable) -> Table:
    if downtimes.is_of_sites:
        title, weight, lead = "Downtime a year by site", "Weight", "without a hub"
        columns = [Column("Site", lambda row: row.after.source)]
    else:
        title, weight, lead = "Downtime a year by demand", "Traffic", "without a path"
        columns = [Column("From", lambda row: row.after.source), Column("To", lambda row: row.after.target)]
    if downtimes.centre is not None:
        lead = f"cut off from {downtimes.centre}, the best-connected site"
    if any(row.after.traffic != 1 for row in downtimes.rows):
        columns.append(Column(weight, lambda row: cells.amount(row.after.traffic), "number"))
    if downtimes.has_floors:
        columns.append(Column("Target", lambda row: _target(row.after), "time"))
    if downtimes.has_before:
        columns += [
            Column("Before", lambda row: cells.downtime(row.before), "time", bars=True),
            Column("After", lambda row: cells.downtime(row.after), "time", bars=True),
        ]
        if not downtimes.has_floors:  # Those need the room.
            columns.append(Column("Saved", lambda row: cells.saving(row.before, row.after), "number", minor=True))
    else:
        columns.append(Column("Down a year", lambda row: cells.downtime(row.after), "time", bars=True))
    columns.append(Column("Availability", lambda row: cells.availability(row.after), "number", minor=True))
    if not downtimes.has_floors:
        return Table(title, downtimes.rows, columns, lead, top=5)
    columns += [
        Column("SLA", lambda row: _floor(row.after), "number", minor=True),
        Column("Verdict", _verdict, "remark"),
    ]
    return Table(title, downtimes.rows, columns, lead, list(_misses(downtimes)))


def _target(service: Service) -> Cell:
    if not (floor := service.min_reliability):
        return Cell()
    allowed = cells.time(complement(floor) * SECONDS_A_YEAR, figures.NEAREST)
    return replace(allowed, text=as_downtime(floor) or allowed.text)


def _floor(service: Service) -> Cell:
    if not (floor := service.min_reliability):
        return Cell()
    return cells.number(figures.percent_up(complement(floor)) if as_downtime(floor) else figures.floor_percent(floor))


def _verdict(row: DowntimeRow) -> Cell:
    if not row.after.min_reliability:
        return Cell()
    if row.after.meets_floor is None:
        return Cell("too close", tone="doubt", note="Too close: the estimate cannot tell whether it meets its target.")
    if not row.after.meets_floor:
        return Cell("missed", tone="bad")
    return Cell("now met" if row.before and row.before.meets_floor is False else "met")


def _misses(downtimes: DowntimeTable) -> Iterator[Cell]:
    """Who misses a target, today and in the design."""
    rows = [row for row in downtimes.rows if row.after.min_reliability]
    states = {"Today": [row.before for row in rows if row.before]} if downtimes.has_before else {}
    states["With the plan" if states else "As it is"] = [row.after for row in rows]
    for state, services in states.items():
        names = [_name(service) for service in services if service.meets_floor is False]
        if names:
            text = (
                f"{state}, {len(names):,} of {counted(len(rows), 'target')} {'is' if len(names) == 1 else 'are'} missed"
            )
            yield Cell(f"{text}: {listed(names, 8)}.", tone="plain" if state == "Today" else "bad")


def missed_floors(found: Findings) -> list[Service]:
    """The demands that surely miss their own floors, if those are all of the breaches of floors."""
    missed = [service for service in found.design.demands if service.meets_floor is False] if found.design else []
    return missed if len(missed) == sum(breach.limit == "demands" for breach in found.violations) else []


def miss_in_words(service: Service) -> str:
    return f"{_name(service)} is down {figures.yearly_downtime(service)}, and its target is {_target(service).text}"


def _name(service: Service) -> str:
    return service.source if service.target is None else f"{service.source} - {service.target}"
