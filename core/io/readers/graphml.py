"""GraphML, with the defaults of its keys, and yEd's labels, positions and groups."""

import json
from typing import Any
from xml.etree.ElementTree import Element

from core.data.errors import InputError
from core.io.draft import Draft, Options, Report
from core.io.readers import risk_table
from core.io.readers.graph import Attributes, Edge, Vertex, graph_draft
from core.io.readers.xml import parse, place_of


def read(text: str, options: Options, report: Report) -> Draft:
    root = parse(text)
    graphs = root.findall("graph")
    if not graphs or root.tag != "graphml":
        raise InputError(f"its <{root.tag}> holds no GraphML graph; of XML, ntd reads GraphML, SNDlib and Net2Plan")
    if len(graphs) > 1:
        report.warn(f"read the first of its {len(graphs)} graphs")
    if (hyperedge := graphs[0].find(".//hyperedge")) is not None:
        raise InputError(f"{place_of(hyperedge)}: a hyperedge is not a link; draw it as a site with links")
    node_keys, edge_keys = _Keys(root, "node"), _Keys(root, "edge")
    vertices = [_vertex(node, node_keys) for node in graphs[0].iter("node")]
    edges = list(graphs[0].iter("edge"))
    default = str(graphs[0].get("edgedefault") == "directed").lower()
    is_directed = bool(edges) and all(edge.get("directed", default) == "true" for edge in edges)
    risks = risk_table.read_list(_listed(_Keys(root, "graph").attributes(graphs[0]).get("risks")), options, report)
    return graph_draft(vertices, [_edge(edge, edge_keys) for edge in edges], options, report, is_directed, risks)


def _listed(text: object) -> Any:
    """GraphML has no lists, so that of the risks is written as JSON. Its numbers keep their digits."""
    try:
        return text and json.loads(str(text).encode(), parse_float=str, parse_int=str, parse_constant=str)
    except (ValueError, RecursionError):
        return text


class _Keys:
    """The attributes that the file declares for nodes, for edges, or for the graph."""

    def __init__(self, root: Element, kind: str) -> None:
        keys = [key for key in root.findall("key") if key.get("for", "all") in (kind, "all")]
        self.names = {key.get("id"): key.get("attr.name", key.get("id", "")) for key in keys}
        self.defaults: Attributes = {
            self.names[key.get("id")]: default for key in keys if (default := key.findtext("default", "").strip())
        }

    def attributes(self, element: Element) -> Attributes:
        return self.defaults | {
            self.names.get(data.get("key"), data.get("key", "")): data.text
            for data in element.findall("data")
            if data.text and not data.text.isspace()
        }


def _vertex(node: Element, keys: _Keys) -> Vertex:
    attributes, drawn = keys.attributes(node), None
    graphics = [part for data in node.findall("data") if len(data) for part in data.iter()]
    labels = (
        part.get("Text", part.text or "") for part in graphics if part.tag in ("NodeLabel", "Label", "Label.Text")
    )
    if label := next((label for label in labels if label.strip()), None):
        attributes.setdefault("label", label)
    if (box := next((part for part in graphics if part.tag in ("Geometry", "RectD")), None)) is not None:
        drawn = _middle(box)
    is_group = node.find("graph") is not None or node.get("yfiles.foldertype") in ("group", "folder")
    return Vertex(place_of(node), node.get("id", "").strip(), attributes, drawn, is_group)


def _middle(box: Element) -> tuple[float, float] | None:
    sizes = {name.lower(): value for name, value in box.items()}
    try:
        x, y, width, height = (float(sizes.get(name, 0)) for name in ("x", "y", "width", "height"))
    except ValueError:
        return None
    return round(x + width / 2, 2), round(y + height / 2, 2)


def _edge(edge: Element, keys: _Keys) -> Edge:
    source, target = edge.get("source", "").strip(), edge.get("target", "").strip()
    return Edge(place_of(edge), source, target, {"id": edge.get("id")} | keys.attributes(edge))
