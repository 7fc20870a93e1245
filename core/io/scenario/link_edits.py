"""The keys `prices` and `add_links`, which change a network's links and leave its file alone.

An entry is a link and then its values, as in "Q-01 cost=250k". They apply once the network is complete, so they change
no other link's figures, and nothing about an added link is assumed.
"""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count
from statistics import median
from typing import Any

from core.data.errors import InputError, suggestion
from core.data.network import Network
from core.data.parts import Link
from core.io import figures
from core.io.build.geography import great_circle_km, positions
from core.io.draft import Options, Report, counted, some
from core.io.key_names import in_words
from core.io.money import typed_fault
from core.io.numbers import compact
from core.io.scenario.inline import LINK_KEYS
from core.io.scenario.link_names import ADDED, pairs_named
from core.io.scenario.rules import resolved

PRICES = ("cost", "monthly_cost")
FIELDS = (*PRICES, "reliability", "length", "bandwidth", "delay", "mttr")
_LAST_VALUE = re.compile(r"(.*\S)\s+(\w+)=(\S+)")
Values = dict[str, float]


def entry_text(name: str, values: Mapping[str, float]) -> str:
    return " ".join([name, *(f"{field}={compact(value)}" for field, value in values.items())])


def typed_value(field: str, text: str, currency: str) -> float:
    """Raises InputError for a bad one."""
    value = LINK_KEYS[field].parse(text)
    if value is None:
        raise InputError(f"{field} is {text!r}; it must be a number")
    if fault := typed_fault(field, value, currency):
        raise InputError(fault)
    return float(value)


def likely_length(network: Network, source: str, target: str) -> float | None:
    """The km to suggest for a new link: the distance between its sites, times the other links' usual detour."""
    points = positions(network.nodes) if network.geographic else {}
    if source not in points or target not in points:
        return None
    placed = (link for link in network.links if link.source in points and link.target in points)
    spans = ((link.length, great_circle_km(points[link.source], points[link.target])) for link in placed)
    detours = [length / straight for length, straight in spans if length and straight]
    return great_circle_km(points[source], points[target]) * max(median(detours or [1]), 1)


def with_added_links(network: Network, options: Options, currency: str, period: str, report: Report) -> Network:
    """The network with the links of `add_links` on offer. `period` is that of its costs, if they are rents."""
    taken, sites = {link.id for link in network.links}, {node.name for node in network.nodes}
    free_ids = (id for number in count(1) if (id := f"{ADDED}{number}") not in taken)
    added = []
    for entry in options.add_links:
        with report.collecting(f"add_links: {entry!r}"):
            ends, values = _parsed(entry, FIELDS, currency, period)
            added.append(_new_link(next(free_ids), _two_sites(ends, sites), values, options))
    if not added:
        return network
    names = some([f"{link.id} ({link.source} - {link.target})" for link in added], 8)
    report.warn(f"{counted(len(added), 'link')} added by hand, sharing no risk with any other: {names} (--add-links)")
    return Network((*network.links, *added), network.nodes, network.geographic, network.risks)


def new_prices(
    entries: Sequence[str], listed: Network, currency: str, period: str, report: Report
) -> dict[str, Values]:
    """The values of `prices`, by the id of their link. Of two for the same link, the later wins."""
    prices: dict[str, Values] = {}
    ids = dict.fromkeys(link.id for link in listed.links) if entries else {}
    for entry in entries:
        with report.collecting(f"prices: {entry!r}"):
            name, values = _parsed(entry, PRICES, currency, period)
            for id in resolved("prices", [name], listed, report):
                if id not in ids:
                    raise InputError(f"no link is named {name!r}{suggestion(name, ids)}")
                prices[id] = prices.get(id, {}) | values
    return prices


def repriced(
    network: Network, prices: Mapping[str, Values], options: Options, currency: str, report: Report
) -> Network:
    if not (changed := [link for link in network.links if link.id in prices]):
        return network
    said = [change for link in changed for change in _changes(link, prices[link.id], currency)]
    report.warn(f"prices changed by hand: {'; '.join(said)} (--prices)")
    leases = [link.id for link in changed if link.existing and prices[link.id].get("monthly_cost")]
    if options.cancellable and (kept := [link.id for link in network.select(leases) if not link.cancellable]):
        report.warn(f"the file does not let {some(kept)} be cancelled, and a new rent does not change that")
    links = (_with_prices(link, prices[link.id]) if link.id in prices else link for link in network.links)
    return Network(links, network.nodes, network.geographic, network.risks)


def _with_prices(link: Link, values: Values) -> Link:
    return replace(
        link,
        cost=values.get("cost", link.cost),
        cost_estimated=link.cost_estimated and "cost" not in values,
        monthly_cost=values.get("monthly_cost", link.monthly_cost),
    )


def _changes(link: Link, values: Values, currency: str) -> Iterator[str]:
    for field, value in values.items():
        was, now = (figures.money(amount, currency) for amount in (getattr(link, field) or 0, value))
        unpaid = ", but it exists, so that is not paid" if link.existing and field == "cost" else ""
        yield f"{in_words(field)} of {link.id} ({link.source} - {link.target}) is {now}, not {was}{unpaid}"


def _parsed(entry: str, fields: Collection[str], currency: str, period: str) -> tuple[str, Values]:
    name, values = entry, Values()
    while found := _LAST_VALUE.fullmatch(name):
        name, field, text = found.groups()
        if field not in fields:
            raise InputError(f"{field!r} is unknown{suggestion(field, fields)}")
        values = {field: typed_value(field, text, currency)} | values
    if values.keys().isdisjoint(PRICES):
        raise InputError("it has no price; after the link, write cost=250k or monthly_cost=900")
    if period and "monthly_cost" in values:
        raise InputError(f"each cost of this file is for a {period}; give that as cost=, or set --years")
    return name, values


def _two_sites(ends: str, sites: set[str]) -> list[str]:
    pairs = [pair for pair in pairs_named(ends) if len(pair) == 2 and pair <= sites]
    if len(pairs) != 1:
        raise InputError("it must start with two sites of the network, as in Oslo-Rome or 'Aix-en-Provence'-Rome")
    return sorted(pairs[0], key=ends.find)


def _new_link(id: str, ends: Sequence[str], values: Values, options: Options) -> Link:
    defaults = {name: value for name, value in options.link_defaults.items() if name in ("reliability", "bandwidth")}
    given: dict[str, Any] = {"cost": 0.0, **defaults}
    given |= values | ({} if options.link_reliability is None else {"reliability": options.link_reliability})
    if "reliability" not in given:
        raise InputError("it has no reliability; add one, such as reliability=99.9%")
    return Link(ends[0], ends[1], id=id, **given)
