"""The downtime of each site or demand, before and after."""

from rich.console import RenderableType
from rich.text import Text

from core import Service
from core.io import figures
from core.report.downtime import DowntimeTable
from ntdtui.render.text import lines, safe, table

_TOP = 5


def downtime_of(service: Service | None) -> str:
    """An estimate that may be off by more than its own size is given only as the most that it can be."""
    if service is None:
        return ""
    if service.interval and service.interval[1] > 2 * service.unreliability:
        return f"~ up to {figures.downtime(service.interval[1])}"
    return figures.downtime_of(service)


def downtime_title(downtimes: DowntimeTable) -> Text:
    if downtimes.centre is not None:
        meaning = f"cut off from {safe(downtimes.centre)}, the best-connected site"
    else:
        meaning = "without a hub" if downtimes.is_of_sites else "without a path"
    return Text.assemble(
        (f"Downtime a year by {'site' if downtimes.is_of_sites else 'demand'}", "bold"), (f": {meaning}", "dim")
    )


def traffic_heading(downtimes: DowntimeTable) -> str | None:
    """The heading of the column of traffic, or None if every row has the default of 1."""
    if all(after.traffic == 1 for after, _ in downtimes.rows):
        return None
    return "Weight" if downtimes.is_of_sites else "Traffic"


def downtime_view(downtimes: DowntimeTable, full: bool = False) -> RenderableType:
    """The worst few rows, or with `full` all."""
    rows = downtimes.rows if full or len(downtimes.rows) <= _TOP + 1 else downtimes.rows[:_TOP]
    columns = {"Site" if downtimes.is_of_sites else "From": [after.source for after, _ in rows]}
    if not downtimes.is_of_sites:
        columns["To"] = [after.target or "" for after, _ in rows]
    names = len(columns)
    if heading := traffic_heading(downtimes):
        columns[heading] = [figures.amount(after.traffic) for after, _ in rows]
    if downtimes.has_before:
        columns["Before"] = [downtime_of(before) for _, before in rows]
    columns["After" if downtimes.has_before else "Down a year"] = [downtime_of(after) for after, _ in rows]
    left_out = len(downtimes.rows) - len(rows)
    is_estimated = any(service and service.interval for row in rows for service in row)
    return lines(
        downtime_title(downtimes),
        table(list(columns), zip(*columns.values(), strict=True), list(columns)[names:]),
        Text(f"and {left_out:,} more; --downtimes prints all", "dim") if left_out else None,
        Text("~ marks an estimate; --downtimes with a longer --time-limit narrows it.", "dim")
        if is_estimated
        else None,
    )
