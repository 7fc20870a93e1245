"""The CSV rows of a result, an evaluation or an error."""

from core.io.names import join_names
from core.io.records.text import Record

_FIGURES = ("cost", "reliability", "unreliability", "downtime_seconds", "bandwidth", "evaluation")
_HEAD, _TAIL = ("scenario", "objective", "method", "status"), ("bound", "gap", "seconds")
SUMMARY_COLUMNS = (*_HEAD, *_FIGURES, *_TAIL, "pick", "knee", "links", "message")
MONEY_COLUMNS = ("upfront", "total_cost")  # They follow the others, only where the problem has them.
_OUTAGE_COLUMNS = ("outages_a_year", "outage_hours")  # Likewise.


def summary_columns(record: Record) -> tuple[str, ...]:
    design = record.get("design") or {}
    groups = (
        group for group in (MONEY_COLUMNS, _OUTAGE_COLUMNS) if any(design.get(name) is not None for name in group)
    )
    return (*SUMMARY_COLUMNS, *(name for group in groups for name in group))


def summary_rows(record: Record) -> list[Record]:
    """The rows of a result, an evaluation or an error: one, or one for each design of a front or proposal."""
    if proposals := record.get("proposals"):
        return [row for each in proposals for row in summary_rows(record | each | {"proposals": None})]
    shared = dict.fromkeys(SUMMARY_COLUMNS) | {name: record.get(name) for name in (*_HEAD, *_TAIL)}
    broken = (breach["message"] for breach in record.get("breaches", ()) if breach["violation"])
    shared["message"] = record.get("error") or record.get("reason") or next(broken, None)
    if front := record.get("front"):
        marks = ({"pick": _same(design, record["design"]), "knee": _same(design, record["knee"])} for design in front)
        return [shared | _cells(design) | mark for design, mark in zip(front, marks, strict=True)]
    return [shared | _cells(record["design"]) if record["design"] else shared]


def _same(design: Record, other: Record | None) -> bool:
    """By their links, since only the pick lists its demands."""
    return other is not None and design["links"] == other["links"]


def _cells(design: Record) -> Record:
    """`links` holds the ids as --links takes them."""
    cells = {name: design[name] for name in _FIGURES} | {"links": join_names(link["id"] for link in design["links"])}
    cells |= {name: design[name] for name in (*MONEY_COLUMNS, *_OUTAGE_COLUMNS) if design.get(name) is not None}
    if estimated := [link["id"] for link in design["links"] if link.get("cost_estimated")]:
        cells["message"] = f"the cost of {join_names(estimated)} is estimated"
    return cells
