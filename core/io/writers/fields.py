"""What the writers share: the values of a link and a site, under the names that the readers know."""

import re
from html import escape

from core.data.network import Link, Network, Node
from core.io.numbers import compact

Value = str | int | float | bool
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def link_fields(link: Link) -> dict[str, Value]:
    """Without the values that it lacks. A failure probability stands in for a reliability that cannot hold it."""
    fields: dict[str, Value] = {"id": link.id, "from": link.source, "to": link.target}
    amounts = {
        "cost": link.cost,
        "reliability": link.reliability if link.failure is None else None,
        "failure": link.failure,
        "bandwidth": link.bandwidth,
        "length": link.length,
    }
    fields |= {name: compact(value) for name, value in amounts.items() if value is not None}
    return fields | {"existing": link.existing}


def one_way_fields(network: Network) -> list[dict[str, Value]]:
    """Parallel links all point one way, or reading them back could merge them as the two directions of one."""
    first: dict[frozenset[str], dict[str, Value]] = {}
    return [
        link_fields(link)
        | first.setdefault(frozenset((link.source, link.target)), {"from": link.source, "to": link.target})
        for link in network.links
    ]


def position_fields(node: Node, geographic: bool) -> dict[str, Value]:
    if node.x is None or node.y is None:
        return {}
    x, y = compact(node.x), compact(node.y)
    return {"lat": y, "lon": x} if geographic else {"x": x, "y": y}


def spelled(value: Value) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def printable(text: str) -> str:
    """Control codes spelled out, as \\x1b, for the formats that cannot escape them."""
    return _CONTROL.sub(lambda found: ascii(found[0])[1:-1], text)


def xml_text(text: str) -> str:
    """Safe in an element and in a quoted attribute."""
    return escape(printable(text))
