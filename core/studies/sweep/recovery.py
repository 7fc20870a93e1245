"""Reading a sweep's file back, as a kill may have left it."""

import codecs
import json

from core.data.errors import InputError
from core.data.result import Status
from core.io.records.sweep import sweep_line_start
from core.studies.sweep.plan import Sweep
from core.studies.sweep.rows import SweepRow, cells_of, csv_header, row_of

_REMEDY = "choose another file, or use --force instead of --resume to replace it"
_FOREIGN = f"it is not from a sweep of these scenarios and --vary values; {_REMEDY}"


def recover(data: bytes, sweep: Sweep, is_csv: bool) -> tuple[dict[int, SweepRow], int]:
    """The rows of runs that did not fail, and the length of the file without a torn run at its end.

    Raises InputError unless every row is what this sweep, with its scenarios as they are now, would be asked for.
    """
    body = data.removeprefix(codecs.BOM_UTF8)
    *lines, torn = body.split(b"\n")
    start = (csv_header(sweep) if is_csv else sweep_line_start(sweep.stamp)).encode()
    first = lines[0].rstrip(b"\r") + b"\n" if lines else torn.rstrip(b"\0")
    if not (first.startswith(start) or start.startswith(first)):
        raise InputError(_FOREIGN)
    rows, group = {}, []
    length, whole = len(data) - len(body), 0
    for number, line in enumerate(lines, 1):
        length += len(line) + 1
        if line.strip() and not (is_csv and number == 1):
            group.append(line.rstrip(b"\r"))
            if row := _parse(group, sweep, is_csv, number):
                group = []
                if row.status != "error":
                    rows[row.number] = _unchanged(row, sweep)
        whole = whole if group else length
    return rows, whole


def _parse(group: list[bytes], sweep: Sweep, is_csv: bool, line: int) -> SweepRow | None:
    """The row of a run's lines, or None until it has them all."""
    try:
        return _from_csv(group, sweep) if is_csv else _from_json(group[0], sweep)
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError(f"line {line} is damaged; delete the lines of its run, which is then run again") from None


def _from_json(line: bytes, sweep: Sweep) -> SweepRow:
    record = json.loads(line)
    _check(sweep, record["sweep"], record["run"], record["status"])
    return row_of(sweep, record)


def _from_csv(lines: list[bytes], sweep: Sweep) -> SweepRow | None:
    first, last = cells_of(sweep, lines[0].decode()), cells_of(sweep, lines[-1].decode())
    _check(sweep, last["sweep"], int(last["run"]), last["status"])
    for figure in ("cost", "reliability", "unreliability", "bandwidth", "gap", "seconds"):
        float(last[figure] or 0)
    if first["run"] != last["run"]:
        raise ValueError
    if len(lines) < int(first["rows"]):
        return None
    return SweepRow(int(first["run"]), first["sweep"], first["status"], b"\n".join([*lines, b""]).decode())


def _check(sweep: Sweep, stamp: str, number: int, status: str) -> None:
    if stamp.partition("-")[0] != sweep.stamp:
        raise InputError(_FOREIGN)
    if number not in sweep.numbers or status not in (*Status, "error"):
        raise ValueError


def _unchanged(row: SweepRow, sweep: Sweep) -> SweepRow:
    if row.stamp != (run := sweep.run(row.number)).stamp:
        raise InputError(f"the content of {run.source} or a flag has changed since run {row.number}; {_REMEDY}")
    return row
