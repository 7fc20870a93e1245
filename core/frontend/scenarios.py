"""The keys of a scenario, and where scenarios are."""

from core.data.settings import DEFAULT_TIME_LIMIT, ORDER_NAMES
from core.io.money import typed_fault
from core.io.names import join_names
from core.io.scenario.catalog import bundled, in_folder, locate
from core.io.scenario.keys import ALIASES, KEYS, SERVICE_KEYS, Key, parse_overrides

__all__ = [
    "ALIASES",
    "DEFAULT_TIME_LIMIT",
    "KEYS",
    "Key",
    "ORDER_NAMES",
    "SERVICE_KEYS",
    "bundled",
    "in_folder",
    "join_names",
    "locate",
    "parse_overrides",
    "typed_fault",
]
