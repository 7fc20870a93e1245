"""GeoJSON (RFC 7946), also with the `crs` of its 2008 form, and as the Open Fibre Data Standard uses it."""

from typing import Any

import numpy as np

from core.data.errors import InputError
from core.io import limits
from core.io.draft import Draft, Options, Report
from core.io.maps.content import MapContent, Shape
from core.io.maps.drafting import map_draft
from core.io.maps.lines import Array
from core.io.readers import risk_table
from core.io.readers.layers import chosen_layer
from core.io.readers.nested import nested_attributes
from core.io.readers.node_link import end_keys, key_of

_LINES = ("LineString", "MultiLineString")


def read(document: Any, options: Options, report: Report) -> Draft:
    content = MapContent(options.crs)
    read_into(content, document, options, report)
    return map_draft(content, options, report)


def read_into(content: MapContent, document: Any, options: Options, report: Report) -> None:
    system = _system(_object(document), options)
    embedded: dict[str, tuple[str, dict[str, Any]]] = {}
    for place, feature in _of_one_network(_features(document), options, report):
        properties, geometry = _object(feature.get("properties")), _object(feature.get("geometry"))
        shape, keys = shape_of(geometry, place, system), end_keys(properties)
        id = key_of(properties.get("id", feature.get("id")))
        has_ends = all(key_of(properties.get(key)) for key in keys)
        layer = (name,) if (name := properties.get("layer")) and isinstance(name, str) else ()  # As QGIS merges them.
        if shape.lines or (has_ends and (not geometry or geometry.get("type") in _LINES)):
            has_ends = has_ends and not options.states("from")
            ends = [properties[key] for key in keys if has_ends]
            embedded |= {key_of(end): (place, end) for end in ends if isinstance(end, dict)}
            rest = {name: value for name, value in properties.items() if not has_ends or name not in keys}
            rest = span_attributes(rest) if "network" in rest and "start" in properties else rest
            names = (key_of(ends[0]), key_of(ends[1])) if ends else None
            content.add_line(place, shape, nested_attributes(rest) | {"id": id}, layer, names)
        elif shape.points or geometry.get("type") == "Point" or (not geometry and (id or "name" in properties)):
            content.add_site(place, shape, nested_attributes(properties), layer, id)
        else:
            content.skipped += 1
    listed = {site.key for site in content.sites}
    for key, (place, node) in embedded.items():
        if key not in listed:
            add_node(content, place, node, system)
    content.risks += risk_table.read_list(_object(document).get("risks"), options, report)


def _object(value: Any) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def _system(document: dict[str, Any], options: Options) -> str:
    properties = _object(_object(document.get("crs")).get("properties"))
    if "href" in properties and not options.crs:
        raise InputError("its projection is in another file, and ntd fetches nothing; name it with --crs")
    return key_of(properties.get("name") or properties.get("code"))


def _features(document: Any) -> list[tuple[str, dict[str, Any]]]:
    top = _object(document)
    alone = {"Feature": [top], **dict.fromkeys((*_LINES, "GeometryCollection"), [{"geometry": top}])}
    features = alone.get(str(top.get("type")), top.get("features"))
    if not isinstance(features, list):
        raise InputError('it has no list of "features", so it is not GeoJSON')
    if len(features) > limits.LINKS.most + limits.NODES.most:
        raise limits.LINKS.error()
    for number, feature in enumerate(features, 1):
        if not isinstance(feature, dict):
            raise InputError(f"feature {number}: it must be an object with a geometry and properties")
    return [(f"feature {number}", feature) for number, feature in enumerate(features, 1)]


def _of_one_network(
    features: list[tuple[str, dict[str, Any]]], options: Options, report: Report
) -> list[tuple[str, dict[str, Any]]]:
    """In OFDS each feature names its network, and ids start anew in each."""
    networks = [_object(_object(feature.get("properties")).get("network")) for _, feature in features]
    names = {key_of(network): key_of(network.get("name")) for network in networks if network}
    if len(names) < 2:
        return features
    chosen = chosen_layer(names, "network", options, report)
    return [each for each, network in zip(features, networks, strict=True) if key_of(network) == chosen]


def add_node(content: MapContent, place: str, node: dict[str, Any], system: str = "") -> None:
    """Add a node of OFDS, which holds its own point. Its status says whether it is in use, not whether it is paid."""
    attributes: dict[str, Any] = {"name": key_of(node.get("name"))}
    if node.get("status") == "decommissioned":
        attributes["status"] = "decommissioned"
    content.add_site(place, shape_of(node.get("location"), place, system), attributes, key=key_of(node))


def span_attributes(span: dict[str, Any]) -> dict[str, Any]:
    """What an OFDS span says of itself, under the names that ntd knows."""
    own = {name: value for name, value in span.items() if name not in ("network", "route", "start", "end")}
    if own.get("status") == "inactive":  # Built, but it carries nothing until more is spent.
        own["status"] = "planned"
    if "capacity" in own:
        own["capacity (Gbps)"] = own.pop("capacity")
    return {name: value for name, value in own.items() if not name.endswith("Details") and name != "featureType"}


def shape_of(geometry: Any, place: str, system: str = "") -> Shape:
    """The points and lines of a geometry. Areas are left out."""
    kind, coordinates = _object(geometry).get("type"), _object(geometry).get("coordinates")
    if kind == "GeometryCollection" and isinstance(members := geometry.get("geometries"), list):
        shapes = [shape_of(member, place) for member in members]
        return Shape([p for each in shapes for p in each.points], [n for each in shapes for n in each.lines], system)
    if not coordinates or kind not in ("Point", "MultiPoint", *_LINES):
        return Shape()
    parts = coordinates if kind.startswith("Multi") else [coordinates]
    if kind.endswith("Point"):
        return Shape(points=list(_vertices(parts, place)[:, None]), system=system)
    if not isinstance(parts, list) or not all(isinstance(part, list) and len(part) > 1 for part in parts):
        raise InputError(f"{place}: a line needs two or more positions, such as [[15.44, 47.07], [16.37, 48.21]]")
    return Shape(lines=[_vertices(part, place) for part in parts], system=system)


def _vertices(positions: Any, place: str) -> Array:
    """The parser leaves numbers as text."""
    try:
        if all(type(each) is list and type(each[0]) is type(each[1]) is str for each in positions):
            return np.array([[float(each[axis]) for each in positions] for axis in (0, 1)]).T
    except (ValueError, TypeError, IndexError):
        pass
    raise InputError(f"{place}: each position must be a longitude and a latitude, such as [15.44, 47.07]")
