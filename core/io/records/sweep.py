"""The record of one run of a sweep, and its CSV rows. Both name the sweep and the run, so a file can be resumed."""

from collections.abc import Mapping, Sequence
from typing import Any

from core.io.records.summary import MONEY_COLUMNS, SUMMARY_COLUMNS, summary_rows
from core.io.records.text import FORMAT, Record, json_line
from core.io.scenario.keys import MONEY_KEYS


def sweep_record(stamp: str, number: int, source: str, varied: Mapping[str, Any], outcome: Record) -> Record:
    """The record of a run's result or error, led by its place in the sweep."""
    return {"format": FORMAT, "sweep": stamp, "run": number, "source": source, "vary": dict(varied)} | outcome


def sweep_line_start(stamp: str) -> str:
    """How each JSON line of the sweep with this stamp begins."""
    return json_line({"format": FORMAT, "sweep": stamp}).removesuffix('"}')


def sweep_columns(keys: Sequence[str]) -> tuple[str, ...]:
    """The CSV columns of a sweep that varies these keys. `rows` is the number of lines that a run has."""
    money = MONEY_COLUMNS if set(keys) & {*MONEY_KEYS, "cancellable"} else ()  # Older files have no such key.
    return tuple(dict.fromkeys(("run", "source", *keys, *SUMMARY_COLUMNS, *money, "rows", "sweep")))


def sweep_rows(record: Record, varied: Mapping[str, str]) -> list[Record]:
    """One row, or one for each design of a front. `varied` holds the run's values as their flags take them."""
    designs = summary_rows(record)
    shared = {name: record[name] for name in ("run", "source", "sweep")} | {"rows": len(designs)}
    # The summary has `objective` and `method` too, and there they are never `none`.
    return [shared | cells | {key: text for key, text in varied.items() if not cells.get(key)} for cells in designs]
