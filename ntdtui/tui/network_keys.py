"""The keys that say how a file is read, in a planner's words: each one's label, unit and default."""

from typing import NamedTuple

from core import Scenario
from core.io import figures
from core.io.key_names import in_words
from core.io.scenario.keys import KEYS, Key
from core.report.words import with_unit
from ntdtui.render.command_line import argument

_MONEY = "money"
_DETECTED = "detected"


class Words(NamedTuple):
    """`default` is what holds while the key is unset."""

    label: str
    default: str = "none"
    unit: str = ""


GROUPS = {
    "What is there, and what could be added": {
        "existing": Words("The file's links are built"),
        "candidates": Words("New links from each site"),
        "offers": Words("A file of offers"),
        "add_links": Words("Links added with &"),
        "nodes_file": Words("A file of sites"),
    },
    "What the file holds": {
        "columns": Words("Columns", "by their headings"),
        "statuses": Words("Statuses and layers", "by their words"),
        "sheet": Words("Sheets or layers of links", _DETECTED),
    },
    "Prices": {
        "prices": Words("Prices changed with $"),
        "cost_per_km": Words("Price for each km", "as the priced links, or else 1", _MONEY),
        "fixed_cost": Words("Fixed price of a link", "0", _MONEY),
        "site_cost": Words("Price of a site", "0", _MONEY),
        "currency": Words("Currency"),
    },
    "Money over the years": {
        "cancellable": Words("Leases can be cancelled"),
        "discount_rate": Words("Discount rate", "0%"),
        "budgets": Words("A budget for each year", unit=_MONEY),
    },
    "Failures": {
        "cuts_per_1000km": Words("Cuts a year in 1000 km", "2.73"),
        "repair_hours": Words("Time to repair", "12", "h"),
        "link_reliability": Words("Availability of every link", "each link's own"),
        "site_reliability": Words("Availability of sites", "100%"),
        "risks_file": Words("A file of shared risks"),
        "risk_reliability": Words("Availability of risks", "each risk's own"),
        "tickets_file": Words("A file of outage tickets"),
        "tickets": Words("Use the outage tickets"),
        "ticket_years": Words("The tickets cover", "what their dates tell", "years"),
        "without": Words("What if these were gone"),
    },
    "For a link that has none": {
        "default_cost": Words("Price", "from its length, or else 1", _MONEY),
        "default_reliability": Words("Availability", "from its length, or else 99%"),
        "default_bandwidth": Words("Bandwidth"),
        "default_length": Words("Length", "the median", "km"),
    },
    "Traffic": {
        "demands_file": Words("A file of demands"),
        "traffic_matrix": Words("A symmetric matrix's cells", "each-way"),
        "modules": Words("SNDlib modules on offer", "cheapest; all where traffic is routed"),
    },
    "Route maps": {
        "join_within": Words("Lines join within", "100", "m"),
        "trenches": Words("Shared trenches are risks"),
        "crs": Words("Projection", "the file's"),
    },
    "How to read the file": {
        "file_format": Words("Format", _DETECTED),
        "encoding": Words("Encoding", _DETECTED),
        "decimal": Words("Decimal mark", _DETECTED),
        "length_unit": Words("Unit of lengths", "the file's, or else km"),
        "coordinates": Words("Coordinates", _DETECTED),
        "directions": Words("A-B and B-A", _DETECTED),
        "strict": Words("Refuse to assume anything"),
    },
}
_WORDS = {name: words for group in GROUPS.values() for name, words in group.items()}
UNGROUPED = [key for name, key in KEYS.items() if key.table == "network" and name not in _WORDS]


def label_of(key: Key) -> str:
    return _words(key).label


def default_of(key: Key, scenario: Scenario | None) -> str:
    """What is in force while the key is unset."""
    default = _words(key).default
    if scenario and key.name == "currency":
        return scenario.currency or default
    if default.replace(".", "").isdecimal():
        default = with_unit(default, _unit(key, scenario))
    is_from_tickets = scenario and scenario.tickets and key.name in ("cuts_per_1000km", "repair_hours")
    return f"from the tickets, or else {default}" if is_from_tickets else default


def value_text(key: Key, value: object, scenario: Scenario | None) -> str:
    if key.kind == "switch":
        return "yes" if value else "no"
    if key.kind == "probability" and isinstance(value, float | int):
        return figures.floor_percent(value)
    text = figures.exact(value) if isinstance(value, float) else argument(key.name, value)
    return with_unit(text, _unit(key, scenario))


def _unit(key: Key, scenario: Scenario | None) -> str:
    if (unit := _words(key).unit) != _MONEY:
        return unit
    return scenario.currency if scenario else ""


def _words(key: Key) -> Words:
    return _WORDS.get(key.name) or Words(in_words(key.name).capitalize())
