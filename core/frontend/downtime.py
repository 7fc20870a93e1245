"""The downtime of each site or demand, before and after a design is built."""

from core.report.downtime import DowntimeRow, DowntimeTable, downtime_table

__all__ = ["DowntimeRow", "DowntimeTable", "downtime_table"]
