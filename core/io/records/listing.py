"""The record of a scenario in `ntd list`."""

from pathlib import Path

from core.data.scenario import Scenario
from core.io.records.text import Record

LISTING_COLUMNS = ("name", "group", "title", "description", "nodes", "links", "objective", "path", "error")


def listing_record(name: str, group: str, path: Path, scenario: Scenario | None, error: str | None = None) -> Record:
    """The record of a scenario, or of the error that kept it from loading."""
    record: Record = dict.fromkeys(LISTING_COLUMNS) | {"name": name, "group": group, "path": str(path), "error": error}
    if scenario is None:
        return record
    return record | {
        "title": scenario.name,
        "description": scenario.description,
        "nodes": len(scenario.network.nodes),
        "links": len(scenario.network.links),
        "objective": str(scenario.goal),
    }
