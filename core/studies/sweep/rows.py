"""A finished run as CSV and as JSON."""

import re
from dataclasses import dataclass

from core.io.records.sweep import sweep_columns, sweep_record, sweep_rows
from core.io.records.text import Record, json_line
from core.io.scenario.keys import KEYS
from core.io.writers.csv import csv_line, csv_lines
from core.studies.sweep.plan import Sweep, SweepRun
from core.studies.sweep.variation import spelled

# The csv module caps a cell's size for the whole process, and one cell here lists all the links of a design.
_CELL = re.compile(r',(?:"((?:[^"]++|"")*+)"|([^,]*))')


@dataclass(frozen=True)
class SweepRow:
    """A finished run as text.

    `csv` is one line, or one for each design of a front. `json` is None for a row read back from CSV, which
    also lacks the `intervals`: for each line, the least and greatest unreliability of an estimate.
    """

    number: int
    stamp: str
    status: str
    csv: str
    json: str | None = None
    intervals: tuple[tuple[float, float] | None, ...] = ()

    def cells(self, sweep: Sweep) -> list[dict[str, str]]:
        return [cells_of(sweep, line) for line in self.csv.split("\n")[:-1]]


def csv_header(sweep: Sweep) -> str:
    return csv_line(sweep_columns(sweep.keys)) + "\n"


def cells_of(sweep: Sweep, line: str) -> dict[str, str]:
    cells = (bare or quoted.replace('""', '"') for quoted, bare in _CELL.findall("," + line))
    return dict(zip(sweep_columns(sweep.keys), cells, strict=True))


def new_row(sweep: Sweep, run: SweepRun, record: Record) -> SweepRow:
    """The row of a run that has just ended. `record` is the JSON object of the run's result or error."""
    return row_of(sweep, sweep_record(run.stamp, run.number, run.source, run.values, record))


def row_of(sweep: Sweep, record: Record) -> SweepRow:
    varied = {name: spelled(KEYS[name], value) for name, value in sweep.place(record["run"])[1].items()}
    text = csv_lines(sweep_columns(sweep.keys), sweep_rows(record, varied), header=False)
    designs = filter(None, record["front"] or [record["design"]])
    intervals = tuple(tuple(each["interval"]["unreliability"]) if "interval" in each else None for each in designs)
    return SweepRow(record["run"], record["sweep"], record["status"], text, json_line(record) + "\n", intervals)
