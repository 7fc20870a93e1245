"""GeoJSON (RFC 7946): points are sites, and lines are links. The Open Fibre Data Standard's GeoJSON too."""

import math
import re
from typing import Any

from core.data.errors import InputError
from core.io import limits
from core.io.build.geography import Point, are_degrees
from core.io.draft import Draft, Options, Report, counted
from core.io.readers import risk_table
from core.io.readers.layers import chosen_layer
from core.io.readers.nested import nested_attributes
from core.io.readers.node_link import end_keys, key_of
from core.io.readers.routes import Route, Site, map_draft

_LINES = ("LineString", "MultiLineString")
_DEGREES = re.compile(r"CRS:?84|\b(4326|4258|4269|4283|4674|7844)$")  # WGS 84, and those within metres of it.


def is_geojson(document: Any) -> bool:
    return isinstance(document, dict) and document.get("type") in ("FeatureCollection", "Feature", *_LINES)


def read(document: Any, options: Options, report: Report) -> Draft:
    features = _of_one_network(_features(document), options, report)
    sites: list[Site] = []
    routes: list[Route] = []
    embedded: dict[str, Site] = {}
    skipped = 0
    for place, feature in features:
        properties, geometry = _object(feature.get("properties")), _object(feature.get("geometry"))
        kind, keys = geometry.get("type"), end_keys(properties)
        id = key_of(properties.get("id", feature.get("id")))
        has_ends = all(key_of(properties.get(key)) for key in keys)
        if kind in _LINES or (not geometry and has_ends):
            ends = [properties.get(key) if has_ends else None for key in keys]
            embedded |= {key_of(end): node_site(place, end) for end in ends if isinstance(end, dict)}
            rest = {name: value for name, value in properties.items() if not has_ends or name not in keys}
            rest = span_attributes(rest) if "network" in rest and "start" in properties else rest
            attributes = nested_attributes(rest) | {"id": id}
            routes.append(Route(place, (key_of(ends[0]), key_of(ends[1])), line(geometry, place), attributes))
        elif kind == "Point" or (not geometry and (id or "name" in properties)):
            sites.append(Site(place, id, point(geometry, place), nested_attributes(properties)))
        elif kind in ("MultiPoint", "GeometryCollection"):
            raise InputError(f"{place}: a {kind} may be one site or link, or many; make each a feature of its own")
        else:
            skipped += 1
    if skipped:
        report.warn(f"left out {counted(skipped, 'feature')} with neither a point nor a line")
    listed = {site.key for site in sites}
    draft = map_draft([*sites, *(site for key, site in embedded.items() if key not in listed)], routes, options, report)
    draft.risks = risk_table.read_list(_object(document).get("risks"), options, report)
    return draft


def _object(value: Any) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def _features(document: Any) -> list[tuple[str, dict[str, Any]]]:
    top = _object(document)
    system = key_of(_object(_object(top.get("crs")).get("properties")).get("name"))
    if system and not _DEGREES.search(system):
        raise InputError(f"its coordinates are in {system[:60]}; export it in WGS 84 (EPSG:4326)")
    alone = {"Feature": [top], **dict.fromkeys(_LINES, [{"geometry": top}])}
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


def node_site(place: str, node: dict[str, Any]) -> Site:
    """A node of OFDS, which holds its own point."""
    return Site(place, key_of(node), point(_object(node.get("location")), place), {"name": key_of(node.get("name"))})


def span_attributes(span: dict[str, Any]) -> dict[str, Any]:
    """What an OFDS span says of itself, under the names that ntd knows."""
    own = {name: value for name, value in span.items() if name not in ("network", "route", "start", "end")}
    if own.get("status") == "inactive":  # Built, but it carries nothing until more is spent.
        own["status"] = "planned"
    if "capacity" in own:
        own["capacity (Gbps)"] = own.pop("capacity")
    return {name: value for name, value in own.items() if not name.endswith("Details") and name != "featureType"}


def point(geometry: dict[str, Any], place: str) -> Point | None:
    return _position(geometry["coordinates"], place) if geometry.get("coordinates") else None


def line(geometry: Any, place: str) -> list[list[Point]]:
    """The pieces of a line; none if it has no coordinates."""
    if not (coordinates := _object(geometry).get("coordinates")):
        return []
    parts = coordinates if geometry.get("type") == "MultiLineString" else [coordinates]
    if not isinstance(parts, list) or not all(isinstance(part, list) and len(part) > 1 for part in parts):
        raise InputError(f"{place}: a line needs two or more positions, such as [[15.44, 47.07], [16.37, 48.21]]")
    return [[_position(each, place) for each in part] for part in parts]


def _position(value: Any, place: str) -> Point:
    try:
        x, y = (float(axis) if isinstance(axis, str) else math.nan for axis in value[:2] if isinstance(value, list))
    except (ValueError, TypeError, KeyError):
        x = y = math.nan
    if not are_degrees((x, y)):
        raise InputError(
            f"{place}: {key_of(value)[:60] or 'null'} is not a longitude and a latitude; "
            "export the map in WGS 84 (EPSG:4326)"
        )
    return x, y
