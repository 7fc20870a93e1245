"""The keys that give a value to every site that has none of its own."""

from collections.abc import Mapping
from contextlib import suppress

from core import InputError, Scenario
from ntdtui.tui.library import Entry

_ATTRIBUTES = {"site_reliability": "reliability", "site_cost": "cost"}


def bare_sites(entry: Entry, scenario: Scenario, changes: Mapping[str, object]) -> dict[str, frozenset[str]]:
    """The sites that take each key. A scenario does not say, so the file is read again without the keys."""
    nodes, values = scenario.network.nodes, {**entry.written, **changes}
    if any(values.get(key) is not None for key in _ATTRIBUTES):
        with suppress(InputError):
            nodes = entry.load({**changes, **dict.fromkeys(_ATTRIBUTES)}, to_solve=False).scenario.network.nodes
    return {
        key: frozenset(node.name for node in nodes if getattr(node, attribute) is None)
        for key, attribute in _ATTRIBUTES.items()
    }
