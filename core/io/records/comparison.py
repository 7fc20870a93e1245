"""The record of one run of a comparison: that of its result, with its order, evaluator and distance from the best."""

import math

from core.data.result import Result
from core.data.scenario import Scenario
from core.data.settings import Settings
from core.io.records.results import error_record, result_record
from core.io.records.summary import SUMMARY_COLUMNS, summary_rows
from core.io.records.text import Record

_OWN = ("order", "evaluator", "best", "distance")
_SHARED = tuple(name for name in SUMMARY_COLUMNS if name not in ("pick", "knee"))
COMPARISON_COLUMNS = (*_SHARED[:3], *_OWN, "designs", "items", *_SHARED[3:])


def comparison_record(
    scenario: Scenario, settings: Settings, outcome: Result | Exception, distance: float | None
) -> Record:
    record = result_record(scenario, outcome) if isinstance(outcome, Result) else error_record(scenario.name, outcome)
    return record | {
        "method": settings.method,
        "order": settings.order,
        "evaluator": settings.evaluator,
        "best": distance == 0,
        "distance": None if distance == math.inf else distance,
    }


def comparison_row(record: Record) -> Record:
    """The run's one CSV row. A front has the figures of its pick."""
    cells = summary_rows(record | {"front": []})[0] | {name: record[name] for name in _OWN}
    cells["designs"] = len(record["front"]) or int(record["design"] is not None)
    cells["items"] = record["dp"]["items"] if record.get("dp") else None
    return cells
