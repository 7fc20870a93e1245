"""The keys of a scenario, where scenarios are, and the names of links in them."""

from core.data.settings import DEFAULT_TIME_LIMIT, ORDER_NAMES
from core.io.money import typed_fault
from core.io.names import join_names
from core.io.scenario.catalog import bundled, in_folder, locate
from core.io.scenario.keys import ALIASES, KEYS, SERVICE_KEYS, Key, parse_overrides
from core.io.scenario.link_names import lasting_names, same_links
from core.io.scenario.rules import named_links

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
    "lasting_names",
    "locate",
    "named_links",
    "parse_overrides",
    "same_links",
    "typed_fault",
]
