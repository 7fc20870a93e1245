"""The records of downtime by site or demand, and of broken limits. Import it in the function that needs it."""

from core.io.records.service import DOWNTIME_COLUMNS, breach_record, downtime_rows, downtimes_record

__all__ = ["DOWNTIME_COLUMNS", "breach_record", "downtime_rows", "downtimes_record"]
