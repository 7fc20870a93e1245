"""Node-link JSON, as NetworkX, D3, TopoHub and Cytoscape write it, or just a list of links."""

import json
import re
from typing import Any

from core.data.errors import InputError
from core.io import limits
from core.io.draft import Draft, Options, Report
from core.io.readers.graph import Attributes, Edge, Vertex, graph_draft
from core.io.readers.headings import Match, role_of

_SHAPE = '{"nodes": [{"id": "A"}, ...], "links": [{"source": "A", "target": "B"}, ...]}'


def read(text: str, options: Options, report: Report) -> Draft:
    graph = _parse(text)
    if isinstance(graph, list):
        graph = {"links": graph}
    if isinstance(graph, dict) and "design" in graph:
        raise InputError("it is a result of ntd, and not a network; write the design as .toml to read it back")
    for wrapper in ("graph", "elements"):
        if isinstance(graph, dict) and not {"links", "edges"} & graph.keys():
            graph = graph.get(wrapper, graph)
    nodes, links = (
        (graph.get("nodes", []), graph.get("links", graph.get("edges"))) if isinstance(graph, dict) else (0, 0)
    )
    if not isinstance(nodes, list) or not isinstance(links, list):
        raise InputError(f"it is not node-link JSON; that looks like {_SHAPE}")
    limits.NODES.check(len(nodes))
    limits.LINKS.check(len(links))
    _check_nesting(graph)
    edges = [_edge(f"link {i}", link) for i, link in enumerate(links, 1)]
    ends = dict.fromkeys(end for edge in edges for end in (edge.source, edge.target) if end)
    vertices = [_vertex(i, node, ends) for i, node in enumerate(nodes or ends)]
    return graph_draft(vertices, edges, options, report)


def _parse(text: str) -> Any:
    """Numbers stay as written, so that a name keeps its digits and a reliability its nines."""
    limits.LINKS.check_matches(r'"(?:source|from)"\s*:', text)
    limits.VALUES.check(text.count(","))
    try:
        return json.loads(text, parse_float=str, parse_int=str, parse_constant=str)
    except RecursionError:
        raise limits.NESTING.error() from None
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{where}: not valid JSON ({error.msg}); check its quotes, commas and brackets") from None


def _check_nesting(graph: Any) -> None:
    level, depth = [graph], 0
    while level := [item for item in level if isinstance(item, dict | list)]:
        limits.NESTING.check(depth := depth + 1)
        level = [item for parent in level for item in (parent.values() if isinstance(parent, dict) else parent)]


def _flat(item: dict[str, Any]) -> dict[str, Any]:
    """Cytoscape and others keep the attributes one level down."""
    inner = (item[key] for key in ("data", "attributes", "metadata", "position") if isinstance(item.get(key), dict))
    return {name: value for part in (*inner, item) for name, value in part.items()}


def _attributes(item: dict[str, Any]) -> Attributes:
    return {
        _text(name): _text(value) if isinstance(value, str) else value
        for name, value in item.items()
        if not isinstance(value, dict | list)
    }


def _text(text: str) -> str:
    """JSON can escape half of a surrogate pair, which no other format can hold."""
    return text if text.isascii() else re.sub("[\ud800-\udfff]", "\ufffd", text)


def _key(value: Any) -> str:
    if isinstance(value, dict):  # D3 replaces a link's ends with the nodes themselves.
        return _key(value.get("id", value.get("name")))
    if isinstance(value, list):  # NetworkX names the nodes of a grid by pairs.
        return f"({', '.join(map(_key, value))})"
    return "" if value is None else _text(str(value)).strip()


def _vertex(index: int, node: Any, ends: dict[str, None]) -> Vertex:
    item = _flat(node) if isinstance(node, dict) else {"id": node}
    attributes, position = _attributes(item), item.get("pos")
    if isinstance(position, list) and len(position) >= 2:
        attributes = {"x": _key(position[0]), "y": _key(position[1]), **attributes}
    # Without ids, links point at nodes by their names or, as in D3, by their indices.
    key = _key(item) if "id" in item or _key(item) in ends else str(index)
    return Vertex(f"node {index + 1}", key, attributes)


def _edge(place: str, link: Any) -> Edge:
    if isinstance(link, list) and len(link) == 2:
        return Edge(place, _key(link[0]), _key(link[1]), {})
    if not isinstance(link, dict):
        raise InputError(f'{place}: it must be an object, such as {{"source": "A", "target": "B"}}')
    item = _flat(link)
    source, target = (
        usual if usual in item else next((name for name in item if role_of(name) == (role, Match.WHOLE)), usual)
        for usual, role in (("source", "from"), ("target", "to"))
    )
    return Edge(place, _key(item.pop(source, None)), _key(item.pop(target, None)), _attributes(item))
