"""The downtime of each site or demand, before and after."""

from collections.abc import Iterator

from core.report import cells
from core.report.downtime import DowntimeTable
from core.report.sections.section import Section
from core.report.tables import Column, Table


class SiteDowntimes(Section):
    id = "sites"

    def tables(self) -> Iterator[Table]:
        if self.found.downtimes:
            yield site_table(self.found.downtimes)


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
    if downtimes.has_before:
        columns += [
            Column("Before", lambda row: cells.downtime(row.before), "time", bars=True),
            Column("After", lambda row: cells.downtime(row.after), "time", bars=True),
            Column("Saved", lambda row: cells.saving(row.before, row.after), "number", minor=True),
        ]
    else:
        columns.append(Column("Down a year", lambda row: cells.downtime(row.after), "time", bars=True))
    columns.append(Column("Availability", lambda row: cells.availability(row.after), "number", minor=True))
    return Table(title, downtimes.rows, columns, lead, top=5)
