"""Distances between sites."""

import math
from collections.abc import Sequence
from statistics import median

from core.data.parts import Node
from core.data.quantities import rounded
from core.io.build.lengths import depends_on_length
from core.io.draft import Draft, DraftSite, Options, Report, counted, some

EARTH_RADIUS_KM = 6371.0088
_METRES = 600, 3000  # Lengths in metres are so many times the km between the sites, as routes wind.
Point = tuple[float, float]


def positions(nodes: Sequence[Node | DraftSite]) -> dict[str, Point]:
    return {node.name: (node.x, node.y) for node in nodes if node.x is not None and node.y is not None}


def are_degrees(point: Point) -> bool:
    return -180 <= point[0] <= 360 and abs(point[1]) <= 90


def on_sphere(point: Point) -> tuple[float, float, float]:
    longitude, latitude = map(math.radians, point)
    return math.cos(latitude) * math.cos(longitude), math.cos(latitude) * math.sin(longitude), math.sin(latitude)


def great_circle_km(a: Point, b: Point) -> float:
    return 2 * EARTH_RADIUS_KM * math.asin(min(1, math.dist(on_sphere(a), on_sphere(b)) / 2))


def settle_coordinates(draft: Draft, options: Options, report: Report) -> None:
    """Decide what the coordinates are. Plain x and y are only a drawing unless the user says otherwise."""
    points = positions(draft.nodes)
    if not points:
        draft.coordinates = None
        return
    if draft.coordinates == "pixels" and options.coordinates in ("degrees", "km"):
        flip(draft.nodes)  # The reader took y to grow downwards, as on a screen.
    draft.coordinates = options.coordinates or draft.coordinates
    if draft.coordinates == "degrees":
        report.faults += [
            f"site {name!r}: longitude {point[0]:g} and latitude {point[1]:g} are not on the globe; "
            "swap them if they are swapped, or set --coordinates pixels"
            for name, point in points.items()
            if not are_degrees(point)
        ]


def flip(sites: list[DraftSite]) -> None:
    """Turn the direction in which y grows."""
    for site in sites:
        if site.y is not None:
            site.y = 0.0 - site.y


def check_lengths(draft: Draft, report: Report) -> None:
    """Hold the file's lengths against its map. No route is shorter than the straight line, or 1000 times as long."""
    if draft.coordinates not in ("degrees", "km"):
        _doubt_unmapped_lengths(draft, report)
        return
    points, distance = positions(draft.nodes), great_circle_km if draft.coordinates == "degrees" else math.dist
    spans = [
        (link, km)
        for link in draft.links
        if link.length and link.source in points and link.target in points
        if (km := distance(points[link.source], points[link.target])) > 0.01
    ]
    ratios = [link.length / km for link, km in spans if link.has_bare_length]
    if ratios and _METRES[0] < median(ratios) < _METRES[1]:
        for link in draft.links:
            if link.has_bare_length:
                link.length = rounded(link.length / 1000)
        report.assume(
            f"took the lengths for metres, as they are {median(ratios):,.0f} times the km between the sites "
            "(--length-unit m, or km)"
        )
    # A site is often placed only by its town, so a few km prove nothing.
    odd = [f"{link.ends} is {link.length:g} km for {km:.4g}" for link, km in spans if _contradicts(link.length, km)]
    if odd:
        report.warn(
            f"the length of {counted(len(odd), 'link')} contradicts the distance between its sites: {some(odd, 2)}; "
            "check the coordinates, and the unit (--length-unit)"
        )


def _doubt_unmapped_lengths(draft: Draft, report: Report) -> None:
    """Without a map only the size of the Earth can tell."""
    longest = max((link.length for link in draft.links if link.has_bare_length and link.length), default=0)
    if longest > 2 * math.pi * EARTH_RADIUS_KM:
        report.assume(
            f"took the lengths for km, though {longest:,.0f} km is more than once round the Earth "
            "(--length-unit m, or km)"
        )


def _contradicts(length: float, distance: float) -> bool:
    return length < 0.8 * distance - 2 or length > 10 * distance + 50


def measure(draft: Draft, options: Options, report: Report, needs_delay: bool = False) -> None:
    """Give each link that has no length the distance between its sites, if the coordinates are a map's."""
    points = positions(draft.nodes)
    links = [link for link in draft.links if link.length is None and link.source in points and link.target in points]
    used = [link for link in links if depends_on_length(link, options) or (needs_delay and link.delay is None)]
    if draft.coordinates not in ("degrees", "km"):
        if used and draft.coordinates is None:
            report.notes.append(
                "took x and y for a drawing, with no lengths; for a map set --coordinates degrees or km"
            )
        elif used:
            report.notes.append("the coordinates are a drawing's, so they give no lengths")
        return
    distance, kind = (great_circle_km, "great-circle") if draft.coordinates == "degrees" else (math.dist, "straight")
    for link in links:
        # Four digits: a sphere is no closer than that to the Earth, and whole km are easier to read.
        link.length = rounded(distance(points[link.source], points[link.target]), 4)
    if used:
        report.notes.append(f"length of {counted(len(used), 'link')}: the {kind} distance between the sites")
    if together := [link.ends for link in used if link.length == 0]:
        report.warn(f"length 0, as both sites are in one place: {some(together, 3)}")
