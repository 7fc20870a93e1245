"""Sites and the links that could join them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from core.data.errors import InputError, refuse, suggestion
from core.data.fields import LINK_ATTRIBUTES, LINK_ID, SITE_ATTRIBUTES, Field
from core.data.quantities import complement, range_faults

LARGEST_AMOUNT = 1e100  # Keeps every sum and product of costs and bandwidths finite.
_MOST = {"amount": LARGEST_AMOUNT, "probability": 1}


@dataclass(frozen=True, slots=True)
class Node:
    """A site. In a geographic network `x` is its longitude and `y` its latitude; `y` always grows upwards."""

    name: str
    x: float | None = None
    y: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", str(self.name))
        _freeze_lists(self, SITE_ATTRIBUTES)
        refuse(f"site {self.name}: {fault}" for fault in _value_faults(self, SITE_ATTRIBUTES))


@dataclass(frozen=True, slots=True)
class Link:
    """An undirected link that works with probability `reliability`, independently of all others.

    An `existing` link is in every design and costs nothing. `length` is in km. `failure` is for a
    link whose failure probability has more digits than 1 - reliability can hold; read `unreliability`.
    `cost_estimated` marks a cost that was worked out from the prices of other links.
    """

    source: str
    target: str
    cost: float
    reliability: float
    bandwidth: float | None = None
    existing: bool = False
    id: str = ""
    length: float | None = None
    failure: float | None = None
    cost_estimated: bool = False

    def __post_init__(self) -> None:
        for name in ("source", "target", "id"):
            object.__setattr__(self, name, str(getattr(self, name)))
        _freeze_lists(self, LINK_ATTRIBUTES)
        if faults := list(self._faults()):
            raise InputError(*faults).within(f"link {self.source} - {self.target}")

    def _faults(self) -> Iterator[str]:
        if self.source == self.target:
            yield "it joins a site to itself; remove it"
        yield from _value_faults(self, LINK_ATTRIBUTES)
        if isinstance(self.failure, float) and abs(self.failure + self.reliability - 1) > 1e-15:
            yield f"reliability {self.reliability} and failure {self.failure} do not add up to 1"

    @property
    def unreliability(self) -> float:
        return complement(self.reliability) if self.failure is None else self.failure

    @property
    def price(self) -> float:
        """What the link adds to a design's cost."""
        return 0 if self.existing else self.cost

    @property
    def has_estimated_price(self) -> bool:
        return self.cost_estimated and not self.existing


@dataclass(frozen=True, init=False)
class Network:
    """Links and nodes. A link without an id gets its position, from 1; nodes that only links name are added."""

    links: tuple[Link, ...]
    nodes: tuple[Node, ...]
    geographic: bool

    def __init__(self, links: Iterable[Link], nodes: Iterable[Node] = (), geographic: bool = False) -> None:
        links = tuple(link if link.id else replace(link, id=str(i)) for i, link in enumerate(links, 1))
        nodes = tuple(nodes)
        names = Counter(node.name for node in nodes)
        ids = Counter(link.id for link in links)
        refuse(
            f"{kind} {key!r} is used {count} times; give each its own"
            for kind, counts in (("node name", names), ("link id", ids))
            for key, count in counts.items()
            if count > 1
        )
        ends = dict.fromkeys(end for link in links for end in (link.source, link.target))
        nodes += tuple(Node(name) for name in ends if name not in names)
        if len(nodes) < 2:
            raise InputError("the network has fewer than two sites; add links")
        object.__setattr__(self, "links", links)
        object.__setattr__(self, "nodes", nodes)
        object.__setattr__(self, "geographic", geographic)

    @classmethod
    def from_networkx(cls, graph: Any) -> "Network":
        """The network of an undirected graph or multigraph.

        Edges need `cost` and `reliability`, and may have the other attributes of a `Link`. Nodes may have `pos`.
        """
        if graph.is_directed():
            raise InputError("the graph is directed and links are not; pass graph.to_undirected()")
        edges = list(graph.edges(data=True))
        refuse(
            f"edge {u} - {v} has no {field.name!r}; set it with networkx.set_edge_attributes"
            for u, v, data in edges
            for field in LINK_ATTRIBUTES
            if field.is_required and field.name not in data
        )
        links = (Link(u, v, **_given(data, (LINK_ID, *LINK_ATTRIBUTES))) for u, v, data in edges)
        nodes = (
            Node(name, *map(float, data.get("pos", ())[:2]), **_given(data, SITE_ATTRIBUTES))
            for name, data in graph.nodes(data=True)
        )
        return cls(links, nodes)

    def select(self, ids: Iterable[str | int]) -> tuple[Link, ...]:
        """The links with these ids, in the network's order."""
        wanted = dict.fromkeys(map(str, ids))
        known = {link.id for link in self.links}
        refuse(f"no link has the id {id!r}{suggestion(id, sorted(known))}" for id in wanted if id not in known)
        return tuple(link for link in self.links if link.id in wanted)


def _given(data: Mapping[str, Any], fields: Iterable[Field]) -> dict[str, Any]:
    return {field.name: data[field.name] for field in fields if field.name in data}


def _freeze_lists(part: Link | Node, fields: Iterable[Field]) -> None:
    for field in fields:
        if field.kind == "names" and not isinstance(names := getattr(part, field.name), str):
            object.__setattr__(part, field.name, tuple(map(str, names or ())))


def _value_faults(part: Link | Node, fields: Iterable[Field]) -> Iterator[str]:
    for field in fields:
        value = getattr(part, field.name)
        if value is None and not field.is_required:
            continue
        if type(value) is float and 0 <= value <= _MOST.get(field.kind, -1):
            continue  # Nearly every value, and a large file has a million.
        if field.kind == "amount":
            yield from range_faults(field.name, value, LARGEST_AMOUNT)
        elif field.kind == "probability":
            yield from range_faults(field.name, value, 1)
        elif field.kind == "names" and isinstance(value, str):
            yield f"{field.name} is the text {value!r}; it must be a list"
