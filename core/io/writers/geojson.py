"""GeoJSON (RFC 7946), for QGIS and web maps. Lines are coloured as the simplestyle convention has it."""

from typing import Any

from core.data.scenario import Scenario
from core.io.records.text import json_line
from core.io.writers.features import LOOKS, LineFeature, check_network, line_features, site_features
from core.io.writers.fields import listed_risks


def text(scenario: Scenario, is_design: bool) -> str:
    """A site without a position, and each of its links, is a feature with no geometry."""
    check_network(scenario.network)
    features = [
        _feature({"type": "Point", "coordinates": site.point} if site.point else None, site.fields)
        for site in site_features(scenario)
    ]
    features += map(_line, line_features(scenario, is_design))
    head = json_line({"type": "FeatureCollection", "name": scenario.name, **listed_risks(scenario)})[:-1]
    return head + ', "features": [\n' + ",\n".join(features) + "\n]}\n"


def _line(line: LineFeature) -> str:
    geometry: dict[str, Any] | None = None
    if len(line.lines) == 1:
        geometry = {"type": "LineString", "coordinates": line.lines[0]}
    elif line.lines:
        geometry = {"type": "MultiLineString", "coordinates": line.lines}
    look = LOOKS[line.plan]
    return _feature(geometry, line.fields | {"stroke": look.colour, "stroke-width": look.width})


def _feature(geometry: dict[str, Any] | None, properties: dict[str, Any]) -> str:
    return json_line({"type": "Feature", "geometry": geometry, "properties": properties})
