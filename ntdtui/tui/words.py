"""What the choices mean, for someone who has not read the thesis, and how a link is put in few words."""

import re
from collections.abc import Collection

from rich.cells import cell_len, set_cell_size

from core import Link, measures
from core.data.settings import ORDER_NAMES
from core.io import figures
from core.io.key_names import in_words
from core.io.scenario.keys import KEYS
from core.report.words import heading
from ntdtui.render.text import safe

OBJECTIVES = {
    "max-reliability": "The most reliable design within the limits",
    "min-cost": "The cheapest design within the limits",
    "max-bandwidth": "The most bandwidth between two terminals",
    "cost-reliability": "Every best trade of cost for reliability",
    "cost-bandwidth": "Every best trade of cost for bandwidth",
    "bandwidth-reliability": "Trades of bandwidth against reliability",
    "min-total-cost": "The least cost, with the price of downtime",
}
METHODS = {
    "auto": "The DP, then search, then proof",
    "dp": "The thesis's table: quick, proves nothing",
    "dp-delete": "A table that deletes links: proves nothing",
    "search": "Local search: good designs, no proof",
    "exact": "Branch and bound: a proof, given time",
}
ORDERS = {
    "default": "The DP's best order for this objective",
    **{order: f"The DP's rows by {name}" for order, name in ORDER_NAMES.items()},
    "random": "The DP's rows in random order",
    "lexicographic": "The DP's rows by their links' numbers",
    "all": "Every order in turn, keeping the best",
}
TERMINALS = "The sites that must stay connected"
HUBS = "Each terminal must reach one of these"
MEASURES = {name: measure.description for name, measure in measures.MEASURES.items()}
SERVICE = {
    "max_delay": "The slowest demand's delay",
    "max_hops": "The most links that a demand crosses",
    "min_throughput": "How many times the traffic fits",
    "survive": "Any so many parts may fail at once",
}
MONEY = {
    "years": "The years for which rents count",
    "max_upfront": "The most to pay once",
    "downtime_cost": "The price of an hour of downtime",
}
TERMINAL_FAILURES = {
    "count": "A terminal that is down is a failure",
    "excuse": "Only terminals that are up must connect",
}
TIME_LIMIT = "How long to look for a design and a proof"
_KEY = re.compile(r"""(?<![\w'"/=.-])[a-z]+(?:_[a-z0-9]+)+(?![\w=]|\.\w)""")


def without_keys(message: str) -> str:
    """A message about a value that was given in the app, where no key has its name in a file."""
    return _KEY.sub(lambda word: in_words(word[0]) if word[0] in (*KEYS, "monthly_cost") else word[0], message)


def titled(title: str, unit: str) -> str:
    return heading(title, safe(unit))


def both_ends(link: Link, width: int) -> str:
    """A link's ends within a width. The longer name gives way first, so that neither is lost."""
    source, target, room = safe(link.source), safe(link.target), max(width - 3, 4)
    for_source = max(room - cell_len(target), (room + 1) // 2)
    source = _shortened(source, for_source)
    return f"{source} - {_shortened(target, room - cell_len(source))}"


def _shortened(name: str, width: int) -> str:
    return name if cell_len(name) <= width else set_cell_size(name, width - 1).rstrip() + "…"


def link_facts(link: Link, chosen: Collection[str], currency: str) -> str:
    """Its id, and whether it exists, is to be built or is on offer."""
    state = "to build for" if link.id in chosen else "offered for"
    price = "existing" if link.existing else f"{state} {figures.price(link, safe(currency))}"
    rent = f", {figures.money(link.monthly_cost, safe(currency))} a month" if link.monthly_cost else ""
    return f"#{safe(link.id)}, {price}{rent}"
