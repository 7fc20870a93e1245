"""CSV: a row for each design, or for each link. No text cell is ever a formula."""

from collections.abc import Iterable, Sequence

from core.data.fields import LINK_ATTRIBUTES
from core.data.scenario import Scenario
from core.io.names import join_names
from core.io.readers.table import FORMULA
from core.io.records.results import Record
from core.io.writers.fields import one_way_fields, printable, spelled

_FIGURES = ("cost", "reliability", "unreliability", "downtime_seconds", "bandwidth", "evaluation")
_HEAD, _TAIL = ("scenario", "objective", "method", "status"), ("bound", "gap", "seconds")
SUMMARY_COLUMNS = (*_HEAD, *_FIGURES, *_TAIL, "pick", "knee", "links", "message")
_LINK_COLUMNS = ("id", "from", "to", *(field.name for field in LINK_ATTRIBUTES))


def summary_rows(record: Record) -> list[Record]:
    """The rows of a result, an evaluation or an error: one, or one for each design of a front."""
    shared = dict.fromkeys(SUMMARY_COLUMNS) | {name: record.get(name) for name in (*_HEAD, *_TAIL)}
    shared["message"] = record.get("error") or record.get("reason")
    if front := record.get("front"):
        marks = ({"pick": design == record["design"], "knee": design == record["knee"]} for design in front)
        return [shared | _cells(design) | mark for design, mark in zip(front, marks, strict=True)]
    return [shared | _cells(record["design"]) if record["design"] else shared]


def _cells(design: Record) -> Record:
    """`links` holds the ids as --links takes them."""
    return {name: design[name] for name in _FIGURES} | {"links": join_names(link["id"] for link in design["links"])}


def csv_line(cells: Iterable[object]) -> str:
    """One row, without its line end. None is an empty cell."""
    return join_names(map(_cell, cells))


def _cell(value: object) -> str:
    if value is None or isinstance(value, int | float):
        return "" if value is None else spelled(value)
    text = printable(str(value).replace("\n", "; "))
    return "'" + text if FORMULA.match(text) else text


def summary_text(record: Record) -> str:
    return _file(SUMMARY_COLUMNS, summary_rows(record))


def links_text(scenario: Scenario) -> str:
    links = one_way_fields(scenario.network)
    return _file([name for name in _LINK_COLUMNS if not links or any(name in link for link in links)], links)


def _file(columns: Sequence[str], rows: Iterable[Record]) -> str:
    """Excel takes a file for UTF-8 only after a byte-order mark, which plain ASCII is spared."""
    text = "\n".join([csv_line(columns), *(csv_line(map(row.get, columns)) for row in rows), ""])
    return text if text.isascii() else "\ufeff" + text
