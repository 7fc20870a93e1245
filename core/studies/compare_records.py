"""A comparison for programs: each trial as a result's JSON or CSV, with its order, evaluator and distance."""

import math
from collections.abc import Iterator, Sequence

from core.data.scenario import Scenario
from core.io.records.results import Record, error_record, json_line, result_record
from core.io.writers.csv import SUMMARY_COLUMNS, csv_line, summary_rows
from core.studies.compare import Trial
from core.studies.distance import distances

_OWN = ("order", "evaluator", "best", "distance")
_SHARED = tuple(name for name in SUMMARY_COLUMNS if name not in ("pick", "knee"))
COLUMNS = (*_SHARED[:3], *_OWN, "designs", "items", *_SHARED[3:])


def comparison_json(scenario: Scenario, trials: Sequence[Trial]) -> str:
    return "".join(json_line(record) + "\n" for record in _records(scenario, trials))


def comparison_csv(scenario: Scenario, trials: Sequence[Trial]) -> str:
    """One row for each trial. A front has the figures of its pick."""
    lines = [csv_line(COLUMNS)]
    for record in _records(scenario, trials):
        cells = summary_rows(record | {"front": []})[0] | {name: record[name] for name in _OWN}
        cells["designs"] = len(record["front"]) or int(record["design"] is not None)
        cells["items"] = record["dp"]["items"] if record.get("dp") else None
        lines.append(csv_line(cells[name] for name in COLUMNS))
    return "\n".join([*lines, ""])


def _records(scenario: Scenario, trials: Sequence[Trial]) -> Iterator[Record]:
    for trial, share in zip(trials, distances([trial.result for trial in trials]), strict=True):
        outcome, settings = trial.outcome, trial.settings
        record = result_record(scenario, trial.result) if trial.result else error_record(scenario.name, str(outcome))
        yield record | {
            "method": settings.method,
            "order": settings.order,
            "evaluator": settings.evaluator,
            "best": share == 0,
            "distance": None if share == math.inf else share,
        }
