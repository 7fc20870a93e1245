"""GeoJSON (RFC 7946), for QGIS and web maps: a point for each site, and a straight line for each link."""

import math
from typing import Any

from core.data.errors import InputError
from core.data.fields import SITE_ATTRIBUTES
from core.data.network import Network
from core.data.scenario import Scenario
from core.io.build.geography import Point, positions
from core.io.records.text import json_line
from core.io.writers.fields import attributes, flat, listed_risks, one_way_fields


def check_network(network: Network) -> None:
    if not network.geographic:
        raise InputError(
            "GeoJSON needs the sites' latitude and longitude; give them with --nodes-file, or set "
            "--coordinates degrees if x and y are those"
        )


def text(scenario: Scenario) -> str:
    """A site without a position, and each of its links, is a feature with no geometry."""
    network = scenario.network
    check_network(network)
    points = {name: (x - 360 if x > 180 else x, y) for name, (x, y) in positions(network.nodes).items()}
    features = [
        _feature(
            {"type": "Point", "coordinates": points[node.name]} if node.name in points else None,
            {"name": node.name, **flat(attributes(node, SITE_ATTRIBUTES))},
        )
        for node in network.nodes
    ]
    for link in one_way_fields(scenario):
        start, end = points.get(str(link["from"])), points.get(str(link["to"]))
        features.append(_feature(_line(start, end) if start and end else None, link))
    head = json_line({"type": "FeatureCollection", "name": scenario.name, **listed_risks(scenario)})[:-1]
    return head + ', "features": [\n' + ",\n".join(features) + "\n]}\n"


def _feature(geometry: dict[str, Any] | None, properties: dict[str, Any]) -> str:
    return json_line({"type": "Feature", "geometry": geometry, "properties": properties})


def _line(start: Point, end: Point) -> dict[str, Any]:
    """A line across the antimeridian is cut there, or maps would draw it round the world."""
    if not 180 < abs(end[0] - start[0]) < 360:
        return {"type": "LineString", "coordinates": [start, end]}
    edge = math.copysign(180, start[0])
    latitude = start[1] + (end[1] - start[1]) * (edge - start[0]) / (end[0] + 2 * edge - start[0])
    return {"type": "MultiLineString", "coordinates": [[start, (edge, latitude)], [(-edge, latitude), end]]}
