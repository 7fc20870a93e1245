"""A network: parts that fit together."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from core.data import graphs
from core.data.arguments import list_of, list_of_names
from core.data.display import Summarized
from core.data.errors import InputError, refuse, suggestion
from core.data.parts import Link, Node, Risk

Member = TypeVar("Member", Link, Node)


@dataclass(frozen=True, init=False, repr=False)
class Network(Summarized):
    """Links, nodes and risks. A link without an id gets its position, from 1; nodes that only links name are added.

    A risk may list its members, or they may name it. The network's own risks, links and nodes then do both.
    """

    links: tuple[Link, ...]
    nodes: tuple[Node, ...]
    geographic: bool
    risks: tuple[Risk, ...]

    def __init__(
        self, links: Iterable[Link], nodes: Iterable[Node] = (), geographic: bool = False, risks: Iterable[Risk] = ()
    ) -> None:
        links, nodes, risks = (
            list_of("links", links, Link),
            list_of("nodes", nodes, Node),
            list_of("risks", risks, Risk),
        )
        links = tuple(link if link.id else replace(link, id=str(i)) for i, link in enumerate(links, 1))
        names = Counter(node.name for node in nodes)
        ids = Counter(link.id for link in links)
        refuse(
            f"{kind} {key!r} is used {count} times; give each its own"
            for kind, counts in (("node name", names), ("link id", ids), ("risk name", Counter(r.name for r in risks)))
            for key, count in counts.items()
            if count > 1
        )
        ends = dict.fromkeys(end for link in links for end in (link.source, link.target))
        nodes += tuple(Node(name) for name in ends if name not in names)
        if len(nodes) < 2:
            raise InputError("the network has fewer than two sites; add links")
        refuse([*_unknown_names(links, nodes, risks), *_choice_faults(links)])
        if risks:
            links, nodes, risks = _with_all_members(links, nodes, risks)
        object.__setattr__(self, "risks", risks)
        object.__setattr__(self, "links", links)
        object.__setattr__(self, "nodes", nodes)
        object.__setattr__(self, "geographic", geographic)

    @classmethod
    def from_networkx(
        cls,
        graph: Any,
        *,
        attributes: Mapping[str, str] | None = None,
        defaults: Mapping[str, Any] | None = None,
        site_attributes: Mapping[str, str] | None = None,
        site_defaults: Mapping[str, Any] | None = None,
    ) -> "Network":
        """The network of an undirected graph or multigraph.

        Edges need `cost` and `reliability`, and may have the other attributes of a `Link`. Nodes may have `pos` and
        the attributes of a `Node`. `graph.graph` may list `Risk`s as "risks", and set "geographic".

        `attributes` gives the graph's name for any of a link's, as in {"cost": "weight"}, and `defaults` the value for
        edges that have none. `site_attributes` and `site_defaults` do the same for nodes.
        """
        links = graphs.links_of(graph, attributes, defaults)
        nodes = graphs.sites_of(graph, site_attributes, site_defaults)
        risks = (risk for risk in graph.graph.get("risks", ()) if isinstance(risk, Risk))
        return cls(links, nodes, graph.graph.get("geographic") is True, risks)

    def to_networkx(self, *, multigraph: bool = True) -> Any:
        """A MultiGraph whose keys are the links' ids, with all that `from_networkx` reads.

        Without `multigraph` it is a Graph, and parallel links are refused.
        """
        graph = graphs.graph_of(self.links, self.nodes, self.risks, multigraph)
        graph.graph["geographic"] = self.geographic
        return graph

    def select(self, ids: Iterable[str | int]) -> tuple[Link, ...]:
        """The links with these ids, in the network's order."""
        wanted = dict.fromkeys(list_of_names("links", ids))
        known = {link.id for link in self.links}
        refuse(f"no link has the id {id!r}{suggestion(id, sorted(known))}" for id in wanted if id not in known)
        return tuple(link for link in self.links if link.id in wanted)

    def with_only(self, links: Iterable[Link]) -> "Network":
        """The same sites and risks with only these of its links. A site that cost nothing to use still does."""
        prices = self.site_prices
        nodes = (replace(node, existing=True) if node.cost and node.name not in prices else node for node in self.nodes)
        return Network(links, nodes, self.geographic, (replace(risk, links=()) for risk in self.risks))

    def without(
        self, links: Iterable[str | int] = (), sites: Iterable[str] = (), risks: Iterable[str] = ()
    ) -> "Network":
        """The network without these links, these sites with all their links, and these risks."""
        ids, names = {link.id for link in self.select(links)}, set(list_of_names("sites", sites))
        lifted = set(list_of_names("risks", risks))
        for kind, given, parts in (("site", names, self.nodes), ("risk", lifted, self.risks)):
            known = [part.name for part in parts]
            refuse(f"no {kind} is named {name!r}{suggestion(name, known)}" for name in sorted(given.difference(known)))
        rest = self.with_only(
            link for link in self.links if link.id not in ids and not {link.source, link.target} & names
        )

        def relieved(part: Member) -> Member:
            return replace(part, risks=[name for name in part.risks if name not in lifted])

        nodes = (relieved(node) for node in rest.nodes if node.name not in names)
        kept = (replace(risk, links=(), sites=()) for risk in rest.risks if risk.name not in lifted)
        return Network(map(relieved, rest.links), nodes, self.geographic, kept)

    @property
    def choices(self) -> dict[str, tuple[Link, ...]]:
        """The alternatives of each choice."""
        return by_choice(self.links)

    @property
    def fullest(self) -> tuple[Link, ...]:
        """All links, with only the most reliable of each choice."""
        best = {min(options, key=most_reliable_first).id for options in self.choices.values()}
        return tuple(link for link in self.links if link.choice is None or link.id in best)

    @property
    def has_rents(self) -> bool:
        return any(link.monthly_cost is not None for link in self.links)

    @property
    def can_save(self) -> bool:
        """Whether a design can stop paying a rent, by cancelling or replacing a link."""
        rented = (link for link in self.links if link.existing and link.monthly_cost)
        return any(link.cancellable or link.choice is not None for link in rented)

    @property
    def site_prices(self) -> dict[str, float]:
        """What each site adds to the cost of a design that touches it, for those that add anything."""
        prices = {node.name: node.cost for node in self.nodes if node.cost and not node.existing}
        built = {end for link in self.links if link.existing for end in (link.source, link.target)} if prices else ()
        return {name: price for name, price in prices.items() if name not in built}


def most_reliable_first(link: Link) -> tuple[float, bool, float]:
    """The order of a choice's links. Of equals, the existing one comes first, and then the cheaper."""
    return link.unreliability, not link.existing, link.cost


def by_choice(links: Iterable[Link]) -> dict[str, tuple[Link, ...]]:
    choices = defaultdict(list)
    for link in links:
        if link.choice is not None:
            choices[link.choice].append(link)
    return {name: tuple(options) for name, options in choices.items()}


def _choice_faults(links: Iterable[Link]) -> Iterator[str]:
    for name, options in by_choice(links).items():
        if len(built := [link.id for link in options if link.existing]) > 1:
            yield f"choice {name!r}: links {built[0]!r} and {built[1]!r} both exist; only one of a choice can"


def _unknown_names(links: Sequence[Link], nodes: Sequence[Node], risks: Sequence[Risk]) -> Iterator[str]:
    known = dict.fromkeys(risk.name for risk in risks)
    members = [(f"link {link.id}", link.risks) for link in links if link.risks]
    members += [(f"site {node.name}", node.risks) for node in nodes if node.risks]
    for member, names in members:
        for name in names:
            if name not in known:
                yield f"{member}: no risk is named {name!r}{suggestion(name, known)}"
    if not risks:
        return
    ids, sites = dict.fromkeys(link.id for link in links), dict.fromkeys(node.name for node in nodes)
    for risk in risks:
        for id in risk.links:
            if id not in ids:
                yield f"risk {risk.name}: no link has the id {id!r}{suggestion(id, ids)}"
        for name in risk.sites:
            if name not in sites:
                yield f"risk {risk.name}: no site is named {name!r}{suggestion(name, sites)}"


def _with_all_members(
    links: Sequence[Link], nodes: Sequence[Node], risks: Sequence[Risk]
) -> tuple[tuple[Link, ...], tuple[Node, ...], tuple[Risk, ...]]:
    links, link_ids = _in_both_directions({link.id: link for link in links}, {r.name: r.links for r in risks})
    nodes, names = _in_both_directions({node.name: node for node in nodes}, {r.name: r.sites for r in risks})
    return links, nodes, tuple(replace(risk, links=link_ids[risk.name], sites=names[risk.name]) for risk in risks)


def _in_both_directions(
    members: Mapping[str, Member], listed: Mapping[str, Sequence[str]]
) -> tuple[tuple[Member, ...], dict[str, list[str]]]:
    """The members with all their risks, and the keys of each risk's members, both in the network's order."""
    risks_of = {key: set(member.risks) for key, member in members.items()}
    for name, keys in listed.items():
        for key in keys:
            risks_of[key].add(name)
    places = {name: place for place, name in enumerate(listed)}
    keys_of: dict[str, list[str]] = {name: [] for name in listed}
    completed = []
    for key, member in members.items():
        names = tuple(sorted(risks_of[key], key=places.__getitem__))
        completed.append(member if names == member.risks else replace(member, risks=names))
        for name in names:
            keys_of[name].append(key)
    return tuple(completed), keys_of
