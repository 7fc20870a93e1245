"""A finished run as CSV and as JSON. Both say which run of which sweep it is, so that a file can be resumed."""

import re
from dataclasses import dataclass

from core.io.records.results import FORMAT, Record, json_line
from core.io.scenario.keys import KEYS
from core.io.writers.csv import SUMMARY_COLUMNS, csv_line, summary_rows
from core.studies.sweep.plan import Run, Sweep
from core.studies.sweep.variation import spelled

# The csv module caps a cell's size for the whole process, and one cell here lists all the links of a design.
_CELL = re.compile(r',(?:"((?:[^"]++|"")*+)"|([^,]*))')


@dataclass(frozen=True)
class Row:
    """`csv` is one line, or one for each design of a front. `json` is None for a row read back from CSV."""

    number: int
    stamp: str
    status: str
    csv: str
    json: str | None = None

    def cells(self, sweep: Sweep) -> list[dict[str, str]]:
        return [cells_of(sweep, line) for line in self.csv.split("\n")[:-1]]


def columns(sweep: Sweep) -> tuple[str, ...]:
    """`rows` is the number of lines that the run has."""
    return tuple(dict.fromkeys(("run", "source", *sweep.keys, *SUMMARY_COLUMNS, "rows", "sweep")))


def csv_header(sweep: Sweep) -> str:
    return csv_line(columns(sweep)) + "\n"


def cells_of(sweep: Sweep, line: str) -> dict[str, str]:
    cells = (bare or quoted.replace('""', '"') for quoted, bare in _CELL.findall("," + line))
    return dict(zip(columns(sweep), cells, strict=True))


def new_row(sweep: Sweep, run: Run, record: Record) -> Row:
    """`record` is the JSON object of the run's result or error."""
    head = {"format": FORMAT, "sweep": run.stamp, "run": run.number, "source": run.source, "vary": dict(run.values)}
    return row_of(sweep, head | record)


def json_start(sweep: Sweep) -> str:
    """How each JSON line of the sweep begins."""
    return json_line({"format": FORMAT, "sweep": sweep.stamp}).removesuffix('"}')


def row_of(sweep: Sweep, record: Record) -> Row:
    varied = {name: spelled(KEYS[name], value) for name, value in sweep.place(record["run"])[1].items()}
    designs = summary_rows(record)
    shared = {name: record[name] for name in ("run", "source", "sweep")} | {"rows": len(designs)}
    # The summary has `objective` and `method` too, and there they are never `none`.
    lines = [shared | cells | {k: v for k, v in varied.items() if not cells.get(k)} for cells in designs]
    text = "".join(csv_line(map(line.get, columns(sweep))) + "\n" for line in lines)
    return Row(record["run"], record["sweep"], record["status"], text, json_line(record) + "\n")
