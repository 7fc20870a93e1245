"""A scenario as it was read for the app, and the same after the user's changes."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

from core import InputError, Problem, Scenario, Settings
from core.io.contents import Contents
from core.io.draft import Options
from core.io.money import typed_fault
from core.io.scenario.keys import KEYS, SERVICE_KEYS
from ntdtui.tui.history import LINK_KEYS
from ntdtui.tui.library import Entry
from ntdtui.tui.naming import Naming
from ntdtui.tui.site_defaults import bare_sites

NETWORK_KEYS = frozenset(name for name, key in KEYS.items() if key.table == "network")
_READER_KEYS = NETWORK_KEYS | {"terminals", *SERVICE_KEYS}  # The others decide which demands are read.
_AMOUNTS = {
    "max_cost": "The budget",
    "site_cost": "The cost of a site",
    "max_upfront": "The limit on one-off prices",
    "downtime_cost": "The price of an hour",
}


def for_the_reader(changes: Mapping[str, Any]) -> dict[str, Any]:
    """The changes for which the file is read again."""
    return {key: value for key, value in changes.items() if key in _READER_KEYS}


@dataclass(frozen=True)
class Reading:
    """A `scenario` that was read with the changes in `asked`.

    `values` holds every key's value without any change, and `bare_sites` the sites that take each key for sites.
    """

    asked: Mapping[str, Any]
    scenario: Scenario
    naming: Naming
    values: Mapping[str, Any]
    bare_sites: Mapping[str, frozenset[str]]
    contents: Contents

    def changed(self, changes: Mapping[str, Any]) -> Scenario:
        """The scenario with these changes. Raises InputError for a bad value.

        Those `for_the_reader` take full effect only in another reading.
        """
        if (changes.get("max_cost") or 0) < 0 and not self.scenario.network.can_save:
            raise InputError("The budget must be 0 or more, as no lease can be cancelled")
        for key, name in _AMOUNTS.items():
            if fault := typed_fault(name, changes.get(key), self.scenario.currency):
                raise InputError(fault)
        values = {**self.values, **changes}
        if for_the_reader(changes) == self.asked:
            values = {key: value for key, value in values.items() if key not in _READER_KEYS}
        problem, solver = (_of_table(values, table) for table in ("problem", "solver"))
        scenario = self.scenario
        return replace(
            scenario, problem=replace(scenario.problem, **problem), settings=replace(scenario.settings, **solver)
        )


def read(entry: Entry, changes: Mapping[str, Any]) -> Reading:
    network_changes = {key: value for key, value in changes.items() if key in NETWORK_KEYS}
    loaded = entry.read(network_changes)
    unchanged = loaded.scenario
    if (asked := for_the_reader(changes)) != network_changes:
        loaded = entry.load({key: value for key, value in changes.items() if key not in LINK_KEYS}, to_solve=False)
    values = network_values(entry) | _values(unchanged.problem, unchanged.settings)
    bare = bare_sites(entry, loaded.scenario, network_changes)
    return Reading(asked, loaded.scenario, loaded.naming, values, bare, entry.contents)


def network_values(entry: Entry) -> dict[str, Any]:
    """What the file and the flags give the keys that say how it is read."""
    return {key: or_default(key, entry.written.get(key)) for key in NETWORK_KEYS}


def _values(problem: Problem, settings: Settings) -> dict[str, Any]:
    parts = problem, settings
    return {field.name: getattr(part, field.name) for part in parts for field in fields(part) if field.name in KEYS}


_SWITCHES = {name: getattr(Options(), name) for name in NETWORK_KEYS if KEYS[name].kind == "switch"}
_DEFAULTS = _values(Problem(), Settings()) | _SWITCHES


def or_default(key: str, value: Any) -> Any:
    """What a key amounts to, also when it is unset."""
    return _DEFAULTS.get(key) if value is None else value


def _of_table(values: Mapping[str, Any], table: str) -> dict[str, Any]:
    return {key: or_default(key, value) for key, value in values.items() if KEYS[key].table == table}
