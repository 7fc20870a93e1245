"""A network as the features of a map, for GeoJSON and KML: sites, links along their routes, and trenches."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from core.data.errors import InputError
from core.data.fields import SITE_ATTRIBUTES
from core.data.network import Network
from core.data.scenario import Scenario
from core.io.build.geography import Point, positions
from core.io.readers.headings import KEPT
from core.io.writers.fields import Value, attributes, flat, one_way_fields


class Look(NamedTuple):
    title: str
    colour: str
    width: int


# By the value of a line's field `plan`, in the order of drawing.
LOOKS = {
    "shared trench": Look("Shared trenches", "#c77dff", 9),
    "offered": Look("Not built", "#b9c3cd", 2),
    "existing": Look("Existing", "#3d7dca", 3),
    "build": Look("To build", "#00c070", 6),
}
STYLE_FIELDS = ("plan", "stroke", "stroke-width")


class SiteFeature(NamedTuple):
    point: Point | None
    fields: dict[str, Value]


class LineFeature(NamedTuple):
    """`lines` is empty for a link to a site without a position."""

    plan: str
    title: str
    lines: list[list[Point]]
    fields: dict[str, Value]


def check_network(network: Network) -> None:
    if not network.geographic:
        raise InputError(
            "a map needs the sites' latitude and longitude; give them with --nodes-file, or set "
            "--coordinates degrees if x and y are those"
        )


def site_features(scenario: Scenario) -> Iterator[SiteFeature]:
    """On a route map the junctions are marked, or reading it back would make terminals of them."""
    network, problem = scenario.network, scenario.problem
    points, served = _points(network), {*problem.terminals, *problem.hubs}
    has_junctions = bool(problem.terminals) and any(link.route for link in network.links)
    for node in network.nodes:
        fields: dict[str, Value] = {"name": node.name, **flat(attributes(node, SITE_ATTRIBUTES))}
        if has_junctions:
            fields["terminal"] = node.name in served
        yield SiteFeature(points.get(node.name), fields)


def line_features(scenario: Scenario, is_design: bool) -> Iterator[LineFeature]:
    network = scenario.network
    points = _points(network)
    for link, values in zip(network.links, one_way_fields(scenario), strict=True):
        source, target = str(values["from"]), str(values["to"])
        route = link.route if source == link.source else link.route[::-1]
        if not route and source in points and target in points:
            route = points[source], points[target]
        plan = "existing" if link.existing else "build" if is_design else "offered"
        fields = {KEPT + name if name in STYLE_FIELDS else name: value for name, value in values.items()}
        yield LineFeature(plan, f"{source} - {target}", _cut(route), fields | {"plan": plan})
    for risk in network.risks:
        if risk.routes and len(risk.links) > 1:
            fields = {"name": risk.name, "length": risk.length or 0, "plan": "shared trench"}
            yield LineFeature("shared trench", risk.name, [part for each in risk.routes for part in _cut(each)], fields)


def _points(network: Network) -> dict[str, Point]:
    return {name: _on_map(point) for name, point in positions(network.nodes).items()}


def _on_map(point: Point) -> Point:
    return (point[0] - 360, point[1]) if point[0] > 180 else point


def _cut(route: Sequence[Point]) -> list[list[Point]]:
    """A line across the antimeridian is cut there, or maps would draw it round the world."""
    points = list(map(_on_map, route))
    lines = [points[:1]] if points else []
    for start, end in pairwise(points):
        if 180 < abs(end[0] - start[0]) < 360:
            edge = math.copysign(180, start[0])
            latitude = start[1] + (end[1] - start[1]) * (edge - start[0]) / (end[0] + 2 * edge - start[0])
            lines[-1].append((edge, latitude))
            lines.append([(-edge, latitude)])
        lines[-1].append(end)
    return lines
