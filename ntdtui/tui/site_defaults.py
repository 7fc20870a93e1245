"""The keys that give a value to every site that has none of its own."""

from contextlib import suppress
from typing import NamedTuple

from core import InputError, Scenario
from ntdtui.tui.library import Entry

ATTRIBUTES = {"site_reliability": "reliability", "site_cost": "cost"}


class SiteDefault(NamedTuple):
    """A key's value in the file, and the sites that take it."""

    value: float | None
    sites: frozenset[str]


def site_defaults(entry: Entry, scenario: Scenario) -> dict[str, SiteDefault]:
    """A scenario does not say which of its sites' values are their own, so the file is read again without the keys."""
    nodes = bare = scenario.network.nodes
    if any(node.reliability is not None or node.cost is not None for node in nodes):
        with suppress(InputError):
            bare = entry.load(dict.fromkeys(ATTRIBUTES)).network.nodes
    defaults = {}
    for key, attribute in ATTRIBUTES.items():
        sites = frozenset(node.name for node in bare if getattr(node, attribute) is None)
        values = (getattr(node, attribute) for node in nodes if node.name in sites)
        defaults[key] = SiteDefault(next((value for value in values if value is not None), None), sites)
    return defaults
