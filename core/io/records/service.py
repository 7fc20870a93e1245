"""The records of the downtime of each site or demand, with their CSV rows, and of the limits that a design breaks."""

from collections.abc import Iterable

from core.data.demand import Breach, Service
from core.io.records.results import service_record
from core.io.records.text import Record

_FIGURES = ("unreliability", "downtime_seconds", "evaluation")
DOWNTIME_COLUMNS = (
    *("scenario", "from", "to", "traffic", *_FIGURES, *(f"before_{name}" for name in _FIGURES)),
    *("min_reliability", "meets_floor", "before_meets_floor"),
)


def downtimes_record(centre: str | None, rows: Iterable[tuple[Service, Service | None]]) -> Record:
    """Each row is a service in the design, and the same with the existing links alone."""
    records = [service_record(after) | {"before": before and _figures(before)} for after, before in rows]
    return {"centre": centre, "rows": records}


def _figures(service: Service) -> Record:
    record = service_record(service)
    return {name: value for name, value in record.items() if name not in ("from", "to", "traffic", "min_reliability")}


def downtime_rows(record: Record) -> list[Record]:
    """A CSV row for each site or demand of a record that has `downtimes`."""
    blank = dict.fromkeys(DOWNTIME_COLUMNS) | {"scenario": record["scenario"]}
    return [
        blank
        | {name: row.get(name) for name in ("from", "to", "traffic", "min_reliability")}
        | _cells(row)
        | _cells(row["before"], "before_")
        for row in (record["downtimes"]["rows"] if record.get("downtimes") else ())
    ]


def _cells(figures: Record | None, prefix: str = "") -> Record:
    if figures is None:
        return {}
    cells = figures | {"evaluation": "estimate" if figures["interval"] else "exact"}
    return {prefix + name: cells.get(name) for name in (*_FIGURES, "meets_floor")}


def breach_record(breach: Breach, is_violation: bool) -> Record:
    """It is no `violation` if it takes more failures than the problem asks to survive."""
    return {
        "limit": breach.limit,
        "links": list(breach.links),
        "sites": list(breach.sites),
        "risks": list(breach.risks),
        "violation": is_violation,
        "message": str(breach),
    }
