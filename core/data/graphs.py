"""Links and sites to and from the graphs of NetworkX."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from core.data.arguments import check_type, is_graph, wrong_type
from core.data.errors import InputError, refuse, suggestion
from core.data.fields import LINK_ATTRIBUTES, LINK_ID, SITE_ATTRIBUTES
from core.data.parts import Link, Node, Risk
from core.data.quantities import complement, range_faults

_LINK_NAMES = tuple(field.name for field in (LINK_ID, *LINK_ATTRIBUTES))
_SITE_NAMES = tuple(field.name for field in SITE_ATTRIBUTES)
_REQUIRED = tuple(field.name for field in LINK_ATTRIBUTES if field.is_required)
_MOST_FAULTS = 10
Values = dict[str, Any]


def links_of(graph: Any, attributes: Mapping[str, str] | None, defaults: Mapping[str, Any] | None) -> list[Link]:
    if not is_graph(graph):
        raise wrong_type("graph", graph, "networkx graph")
    if graph.is_directed():
        raise InputError("the graph is directed and links are not; pass graph.to_undirected()")
    edges = list(graph.edges(data=True))
    found = _values("", [data for _, _, data in edges], _LINK_NAMES, attributes, defaults)
    faults = [
        f"edge {u} - {v} has no {(attributes or {}).get(name, name)!r}; name another attribute in attributes=, "
        f"or give defaults={{{name!r}: ...}}"
        for (u, v, _), values in zip(edges, found, strict=True)
        for name in _REQUIRED
        if name not in values
    ]
    more = len(faults) - _MOST_FAULTS
    refuse([*faults[:_MOST_FAULTS], f"and {more:,} more"] if more > 0 else faults)
    return [Link(u, v, **values) for (u, v, _), values in zip(edges, found, strict=True)]


def sites_of(graph: Any, attributes: Mapping[str, str] | None, defaults: Mapping[str, Any] | None) -> list[Node]:
    nodes = dict(graph.nodes(data=True))
    found = _values("site_", list(nodes.values()), (*_SITE_NAMES, "pos", "x", "y"), attributes, defaults)
    sites = []
    for name, values in zip(nodes, found, strict=True):
        axes = {axis: values.pop(axis) for axis in "xy" if axis in values}
        position = dict(zip("xy", values.pop("pos", ()), strict=False))
        # Graphs use x and y for much else, so they count only where the caller names them.
        position |= {axis: value for axis, value in axes.items() if axis in (attributes or {})}
        sites.append(Node(name, **_coordinates(name, position), **values))
    return sites


def _coordinates(site: object, position: Values) -> Values:
    try:
        return {axis: float(value) for axis, value in position.items()}
    except (TypeError, ValueError):
        raise InputError(f"site {site}: its position must be two numbers") from None


def _values(
    prefix: str,
    parts: Sequence[Mapping[str, Any]],
    names: Sequence[str],
    attributes: Mapping[str, str] | None,
    defaults: Mapping[str, Any] | None,
) -> list[Values]:
    """The values of each edge or node, by our names."""
    attributes, defaults = {} if attributes is None else attributes, {} if defaults is None else defaults
    for argument, given in ((f"{prefix}attributes", attributes), (f"{prefix}defaults", defaults)):
        check_type(argument, given, Mapping)
        refuse(f"{argument}: {key!r} is unknown{suggestion(str(key), names)}" for key in given if key not in names)
    # A misspelt name would otherwise give every part the default.
    present = {key for data in parts for key in data}
    refuse(
        f"{prefix}attributes: no {'node' if prefix else 'edge'} has {key!r}{suggestion(str(key), map(str, present))}"
        for key in attributes.values()
        if key not in present
    )
    keys = {name: attributes.get(name, name) for name in names}
    own = ({name: data[key] for name, key in keys.items() if data.get(key) is not None} for data in parts)
    return [_with_defaults(values, defaults) for values in own]


def _with_defaults(own: Values, defaults: Mapping[str, Any]) -> Values:
    """Reliability and failure are one figure, so a part that has either takes the default of neither."""
    has_chance = "reliability" in own or "failure" in own
    values = {
        name: value for name, value in defaults.items() if not (has_chance and name in ("reliability", "failure"))
    }
    values |= own
    if "failure" in values and "reliability" not in values:
        refuse(range_faults("failure", values["failure"], 1))
        values["reliability"] = complement(values["failure"])
    return values


def graph_of(links: Iterable[Link], sites: Iterable[Node], risks: Iterable[Risk], multigraph: bool) -> Any:
    import networkx

    graph = networkx.MultiGraph() if multigraph else networkx.Graph()
    # Members name their risks, so a graph that loses some of them still converts back.
    if bare_risks := [replace(risk, links=(), sites=()) for risk in risks]:
        graph.graph["risks"] = bare_risks
    for site in sites:
        position = {} if site.x is None or site.y is None else {"pos": (site.x, site.y)}
        graph.add_node(site.name, **position, **_attributes(site, _SITE_NAMES))
    for link in links:
        if not multigraph and graph.has_edge(link.source, link.target):
            raise InputError(f"several links join {link.source} and {link.target}; pass multigraph=True")
        key = (link.id,) if multigraph else ()
        graph.add_edge(link.source, link.target, *key, **_attributes(link, _LINK_NAMES))
    return graph


def _attributes(part: Link | Node, names: Iterable[str]) -> Values:
    return {name: value for name in names if (value := getattr(part, name)) is not None and value != ()}
