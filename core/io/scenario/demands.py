"""The demands that a scenario file lists, and which of its keys an override sets aside."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from core.data.errors import InputError
from core.io import limits
from core.io.demand_fields import DEMAND_FIELDS
from core.io.draft import DraftDemand, Report
from core.io.scenario.document import listed_tables, parse_table
from core.io.scenario.keys import ALIASES, Key, alias_clashes

DEMAND_KEYS = {name: Key(name, "problem", row.kind, row.help, unit=row.unit) for name, row in DEMAND_FIELDS.items()}
DEMAND_KEYS["max_downtime"] = replace(ALIASES["max_downtime"], help="Its own floor as downtime a year, such as 1h.")
_EXAMPLE = '{ from = "A", to = "B", traffic = 10 }'


def listed_demands(entries: Any, report: Report) -> list[DraftDemand]:
    if not isinstance(entries, list):
        raise InputError(f"[problem] demands must be a list, such as [{_EXAMPLE}]; a table goes in demands_file")
    limits.DEMANDS.check(len(entries))
    tables = listed_tables(entries, "demand", _EXAMPLE, report)
    return [demand for position, entry in tables if (demand := _demand(position, entry, report))]


def _demand(position: int, entry: dict[str, Any], report: Report) -> DraftDemand | None:
    place = f"demand {position}"
    lead = f"{place} ({entry.get('from', '?')} - {entry.get('to', '?')}): "
    values = {name: value for name, value in parse_table(entry, DEMAND_KEYS, lead, report).items() if value is not None}
    report.faults += [lead + fault for fault in alias_clashes(entry)]
    report.faults += [f"{lead}it has no {end!r}; name both of its sites" for end in ("from", "to") if end not in entry]
    if "from" not in values or "to" not in values:
        return None
    return DraftDemand(place, values.pop("from"), values.pop("to"), **values)


def displaced_keys(changes: Mapping[str, Any]) -> tuple[str, ...]:
    """A problem has hubs or one list of demands, so an override of one kind replaces the scenario's of any kind."""
    if changes.get("hubs"):
        return "demands", "demands_file"
    if changes.get("demands_file"):
        return "demands", "hubs"
    return ("demands",) if "demands_file" in changes else ()
