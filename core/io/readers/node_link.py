"""Node-link JSON, as NetworkX, D3, TopoHub and Cytoscape write it, or just a list of links."""

from typing import Any

from core.data.errors import InputError
from core.io import limits
from core.io.draft import Draft, DraftDemand, Options, Report, some
from core.io.placeholders import placeholder_ends
from core.io.readers import risk_table
from core.io.readers.graph import Edge, Vertex, graph_draft
from core.io.readers.headings import Match, roles_of
from core.io.readers.nested import nested_attributes
from core.io.readers.sndlib import finite_number

_SHAPE = '{"nodes": [{"id": "A"}, ...], "links": [{"source": "A", "target": "B"}, ...]}'
_FOREIGN = {"connections": "GNPy's", "_module": "pandapower's", "arcs": "TopoJSON", "adjacency": "an adjacency list"}


def read(document: Any, options: Options, report: Report) -> Draft:
    nodes, links, is_directed = _parts(document)
    limits.NODES.check(len(nodes))
    limits.LINKS.check(len(links))
    edges = [_edge(f"link {i}", link) for i, link in enumerate(links, 1)]
    ends = dict.fromkeys(end for edge in edges for end in (edge.source, edge.target) if end)
    items = [_unwrapped(node) if isinstance(node, dict) else {"id": node} for node in nodes or ends]
    keys = _keys(items, ends, report)
    parents = {key_of(item.get("parent")) for item in items if "data" in item} - {""}  # Cytoscape's groups.
    vertices = [_vertex(i, item, key, key in parents) for i, (item, key) in enumerate(zip(items, keys, strict=True), 1)]
    about = document.get("graph") if isinstance(document, dict) else None
    listed = next((each["risks"] for each in (about, document) if isinstance(each, dict) and "risks" in each), None)
    draft = graph_draft(vertices, edges, options, report, is_directed, risk_table.read_list(listed, options, report))
    if isinstance(about, dict) and about.get("demands"):
        site_keys = dict.fromkeys(vertex.key for vertex in vertices if vertex.key and not vertex.is_group)
        names = {key: site.name for key, site in zip(site_keys, draft.nodes, strict=True)}
        with draft.demand_report.collecting("graph.demands"):
            draft.demands = _demands(about["demands"], names)
    if not nodes:  # A bare list of links declares no sites.
        found = placeholder_ends({edge.source for edge in edges}, {edge.target for edge in edges})
        draft.placeholders = {name: False for name in ends if name in found and not found[name]}
        draft.nodes = [site for site in draft.nodes if site.name not in draft.placeholders]
    return draft


def _demands(table: Any, names: dict[str, str]) -> list[DraftDemand]:
    """TopoHub keeps the traffic by the id of its source, and then by that of its target."""
    if not isinstance(table, dict) or not all(isinstance(row, dict) for row in table.values()):
        raise InputError('it must hold the traffic by source and target, as in {"A": {"B": 10}}')
    limits.DEMANDS.check(sum(map(len, table.values())) // 2)
    return [
        DraftDemand(
            "graph.demands",
            names.get(source) or source,
            names.get(target) or target,
            finite_number(str(traffic), f"{source} - {target}"),
        )
        for source, row in table.items()
        for target, traffic in row.items()
    ]


def _parts(graph: Any) -> tuple[list[Any], list[Any], bool]:
    """The nodes, the links, and whether the file says that these are directed."""
    if isinstance(graph, dict) and "design" in graph:
        raise InputError("it is a result of ntd, and not a network; write the design as .toml to read it back")
    keys = graph.keys() if isinstance(graph, dict) and not {"links", "edges"} & graph.keys() else ()
    if foreign := next((name for key, name in _FOREIGN.items() if key in keys), None):
        raise InputError(f"its format is {foreign}, which ntd does not read; save its links as CSV or GraphML")
    for wrapper in ("graph", "elements"):
        if isinstance(graph, dict) and not {"links", "edges"} & graph.keys():
            graph = graph.get(wrapper, graph)
    if isinstance(graph, list):  # Cytoscape lists nodes and links together.
        return [item for item in graph if _is_node(item)], [item for item in graph if not _is_node(item)], False
    top = graph if isinstance(graph, dict) else {}
    nodes, links = top.get("nodes", []), top.get("links", top.get("edges"))
    if isinstance(nodes, dict):  # The JSON Graph Format keeps them by id.
        nodes = [{**node, "id": key} if isinstance(node, dict) else key for key, node in nodes.items()]
    if not isinstance(nodes, list) or not isinstance(links, list):
        raise InputError(f"it has {some([*map(repr, top)]) or 'no keys'}, so it is not node-link JSON: {_SHAPE}")
    return nodes, links, top.get("directed") is True


def _is_node(item: Any) -> bool:
    if not isinstance(item, dict) or not isinstance(item.get("data"), dict):
        return False
    return item.get("group") != "edges" and not {"source", "target"} & item["data"].keys()


def _unwrapped(item: dict[str, Any]) -> dict[str, Any]:
    """Cytoscape and others keep even the id and the ends one level down."""
    inner = (item[key] for key in ("data", "attributes", "metadata", "properties") if isinstance(item.get(key), dict))
    return {name: value for part in (*inner, item) for name, value in part.items()}


def key_of(value: Any) -> str:
    """The text by which a link names a node."""
    if isinstance(value, dict):  # D3 replaces a link's ends with the nodes themselves.
        return key_of(value.get("id", value.get("name")))
    if isinstance(value, list):  # NetworkX names the nodes of a grid by pairs.
        return f"({', '.join(map(key_of, value))})"
    return "" if value is None else str(value).strip()


def _keys(items: list[dict[str, Any]], ends: dict[str, None], report: Report) -> list[str]:
    """What the links call each node: its id, its name or, as in D3, its position. All links go by the same."""
    positions = [str(index) for index in range(len(items))]
    own = [key_of(item.get("key") if "key" in item and "id" not in item else item) for item in items]
    fits_positions = ends.keys() <= set(positions)
    if ends.keys() <= set(own):
        if fits_positions and own != positions and not all("id" in item for item in items) and ends:
            report.assume("took the links' ends for the nodes' names, though they could be positions; give nodes an id")
        return [key or f"node {index}" for index, key in enumerate(own, 1)]
    if fits_positions:
        if not ends.keys().isdisjoint(own):
            report.assume("took the links' ends for positions in the list of nodes, as not all are names of nodes")
        return positions
    names = [key_of(item.get("name", item.get("label"))) for item in items]
    if ends.keys() <= set(names) and len(set(names)) == len(names):
        return names
    is_by_position = all(map(str.isdecimal, ends)) and not any("id" in item for item in items)
    return positions if is_by_position else own  # Some end is no node, which is reported with its link.


def _vertex(number: int, item: dict[str, Any], key: str, is_group: bool) -> Vertex:
    attributes, position = nested_attributes(item), item.get("pos")
    if isinstance(position, list) and len(position) >= 2:
        attributes = {"x": key_of(position[0]), "y": key_of(position[1]), **attributes}
    if "id" in item and not attributes.get("name"):
        attributes["name"] = key_of(item["id"])
    return Vertex(f"node {number}", key, attributes, is_group=is_group)


def end_keys(item: dict[str, Any]) -> tuple[str, str]:
    """The keys under which an object has the two ends of a link."""
    if "source" in item and "target" in item:
        return "source", "target"
    found = sorted(
        ((role, key) for key, role in zip(item, roles_of(list(item)), strict=True) if role and role[1] > Match.PART),
        key=lambda each: (-each[0][1], each[1] in ("source", "origin")),  # On a map, a source is often a credit.
    )
    source, target = (
        next((key for role, key in found if role[0] == end), usual)
        for end, usual in (("from", "source"), ("to", "target"))
    )
    return source, target


def _edge(place: str, link: Any) -> Edge:
    if isinstance(link, list) and (len(link) == 2 or (len(link) == 3 and isinstance(link[2], dict))):
        return Edge(place, key_of(link[0]), key_of(link[1]), nested_attributes(link[2]) if link[2:] else {})
    if not isinstance(link, dict):
        raise InputError(f'{place}: it must be an object, such as {{"source": "A", "target": "B"}}')
    item = _unwrapped(link)
    keys = end_keys(item)
    attributes = nested_attributes({name: value for name, value in item.items() if name not in keys})
    kept = {name: value for name, value in attributes.items() if name not in keys}
    return Edge(place, key_of(item.get(keys[0])), key_of(item.get(keys[1])), kept)
