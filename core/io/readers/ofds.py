"""The Open Fibre Data Standard's JSON: a package of networks, or one network, with nodes and spans."""

from typing import Any

from core.data.errors import InputError
from core.io import limits
from core.io.draft import Draft, Options, Report
from core.io.maps.content import MapContent
from core.io.maps.drafting import map_draft
from core.io.readers.geojson import add_node, shape_of, span_attributes
from core.io.readers.layers import chosen_layer
from core.io.readers.nested import nested_attributes
from core.io.readers.node_link import key_of


def read(document: Any, options: Options, report: Report) -> Draft:
    networks = _objects(document, "networks") or ([document] if isinstance(document, dict) else [{}])
    by_id = {key_of(network.get("id")) or str(i): network for i, network in enumerate(networks, 1)}
    if len(by_id) < len(networks):
        raise InputError("two of its networks have the same id; give each its own")
    names = {id: key_of(network.get("name")) for id, network in by_id.items()}
    network = by_id[chosen_layer(names, "network", options, report)] if len(networks) > 1 else networks[0]
    nodes, spans = _objects(network, "nodes"), _spans(network)
    limits.NODES.check(len(nodes))
    limits.LINKS.check(len(spans))
    if not nodes and not spans:
        raise InputError(
            "its network lists no nodes and no spans; if it refers to other files for them, ntd fetches nothing, "
            "so open the file that holds them"
        )
    content = MapContent(options.crs, is_directed=bool(spans) and all(span.get("directed") is True for span in spans))
    for number, node in enumerate(nodes, 1):
        add_node(content, f"node {number}", node)
    for number, span in enumerate(spans, 1):
        place, ends = f"span {number}", (key_of(span.get("start")), key_of(span.get("end")))
        content.add_line(place, shape_of(span.get("route"), place), nested_attributes(span_attributes(span)), ends=ends)
    return map_draft(content, options, report)


def _spans(network: dict[str, Any]) -> list[dict[str, Any]]:
    """The standard's first draft called them links. In later versions, links are references to other documents."""
    return _objects(network, "spans") or [link for link in _objects(network, "links") if "href" not in link]


def _objects(parent: Any, key: str) -> list[dict[str, Any]]:
    items = (parent.get(key) if isinstance(parent, dict) else None) or []
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise InputError(f'its "{key}" must be a list of objects, each with an id')
    return items
