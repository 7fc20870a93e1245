"""Where to draw each site: by its coordinates if it has any, else by the network's shape."""

import math
from collections import Counter, deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import islice
from statistics import fmean, median
from typing import TYPE_CHECKING, NamedTuple

from core.data.network import Network
from core.data.parts import Link
from core.io.build.geography import Point, positions

if TYPE_CHECKING:
    import numpy as np

_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))  # Steps of it never repeat a direction.
_DENSE_LINKS_PER_SITE, _CHEAPEST_PER_SITE = 5, 3
_PIVOTS = 30
_MOST_SITES_REFINED = 400  # Refining takes the square of the sites in time and memory.
_REFINING_ROUNDS = 60


class Routes(NamedTuple):
    """Lines in the unit of the places: that of each link with a route, by its id, and those of each trench, by name."""

    links: Mapping[str, Sequence[Point]] = {}
    trenches: Mapping[str, Sequence[Sequence[Point]]] = {}

    def points(self) -> list[Point]:
        return [point for line in self.links.values() for point in line]


def routes(network: Network) -> Routes:
    """A link's line runs from one of its sites to the other, even where it was drawn a little short."""
    known = positions(network.nodes)
    links = [link for link in network.links if link.route and link.source in known and link.target in known]
    if not links or not network.geographic or len(set(known.values())) < 2:
        return Routes()
    from core.io.maps.outlines import outlines

    west, scale = _frame(known)
    middle = west + max((longitude - west + 1e-9) % 360 for longitude, _ in known.values()) / 2
    courses = [(known[link.source], *link.route, known[link.target]) for link in links]
    lines = iter(outlines([*courses, *(line for risk in network.risks for line in risk.routes)], west, middle, scale))
    of_links = {link.id: next(lines) for link in links}
    return Routes(of_links, {risk.name: list(islice(lines, len(risk.routes))) for risk in network.risks if risk.routes})


def places(network: Network) -> dict[str, Point]:
    """Every site's x and y, in one unit for both, with y upwards. The same network always gets the same places."""
    known = positions(network.nodes)
    if len(set(known.values())) < 2:
        return _computed(_neighbours(network, _skeleton(network)))
    neighbours = _neighbours(network, network.links)
    placed = _projected(known) if network.geographic else known
    _place_the_rest(placed, neighbours)
    return {name: placed[name] for name in neighbours}


def fitting(points: Iterable[Point], width: float, height: float) -> Callable[[Point], Point]:
    """What scales the points alike on both axes to fit a box, with its corner at the origin."""
    xs, ys = zip(*points, strict=True)
    left, bottom = min(xs), min(ys)
    shrink = max((max(xs) - left) / width, (max(ys) - bottom) / height) or 1
    return lambda point: ((point[0] - left) / shrink, (point[1] - bottom) / shrink)


def fitted(points: dict[str, Point], width: float, height: float) -> dict[str, Point]:
    fit = fitting(points.values(), width, height)
    return {name: fit(point) for name, point in points.items()}


def _neighbours(network: Network, links: Iterable[Link]) -> dict[str, dict[str, None]]:
    neighbours: dict[str, dict[str, None]] = {node.name: {} for node in network.nodes}
    for link in links:
        neighbours[link.source][link.target] = neighbours[link.target][link.source] = None
    return neighbours


def _skeleton(network: Network) -> Sequence[Link]:
    """Of a dense network, the links that designs mostly use: a cheapest spanning tree, and each site's cheapest few."""
    links = network.links
    if len(links) <= _DENSE_LINKS_PER_SITE * len(network.nodes) or len({link.price for link in links}) == 1:
        return links
    from networkx.utils import UnionFind

    joined, seen, kept = UnionFind(), Counter[str](), []
    for link in sorted(links, key=lambda link: link.price):
        ends = link.source, link.target
        if joined[link.source] != joined[link.target] or min(seen[end] for end in ends) < _CHEAPEST_PER_SITE:
            joined.union(*ends)
            kept.append(link)
        seen.update(ends)
    return kept


def _projected(points: dict[str, Point]) -> dict[str, Point]:
    """Equirectangular, true to scale at the middle latitude, and in one piece across the date line."""
    west, scale = _frame(points)
    return {name: ((lon - west + 1e-9) % 360 * scale, lat) for name, (lon, lat) in points.items()}


def _frame(points: dict[str, Point]) -> tuple[float, float]:
    """The longitude of the left edge, and the width of a degree."""
    longitudes = sorted((longitude + 180) % 360 - 180 for longitude, _ in points.values())
    gap, west = max((b - a, b) for a, b in zip(longitudes, longitudes[1:], strict=False))
    if gap < 360 - (longitudes[-1] - longitudes[0]) + 60:  # Keep the usual world map unless another is much narrower.
        west = longitudes[0]
    latitudes = [latitude for _, latitude in points.values()]
    return west, max(math.cos(math.radians((min(latitudes) + max(latitudes)) / 2)), 0.2)


def _place_the_rest(placed: dict[str, Point], neighbours: dict[str, dict[str, None]]) -> None:
    """Put each site without coordinates beside its placed neighbours, and any without those in a row below."""
    xs, ys = zip(*placed.values(), strict=True)
    span = max(max(xs) - min(xs), max(ys) - min(ys))
    lengths = [math.dist(placed[a], placed[b]) for a in placed for b in neighbours[a] if b in placed]
    step = min(max(median(lengths or [0]) / 2, span / 40), span / 10)
    queue, unreached, strays = deque(placed), (name for name in neighbours if name not in placed), 0
    while len(placed) < len(neighbours):
        if not queue:
            queue.append(stray := next(unreached))
            row, column = divmod(strays, int(span / step) + 1)
            placed[stray], strays = (min(xs) + column * step, min(ys) - (row + 1) * step), strays + 1
        for name in neighbours[queue.popleft()]:
            if name not in placed:
                x, y = map(fmean, zip(*(placed[other] for other in neighbours[name] if other in placed), strict=True))
                angle = len(placed) * _GOLDEN_ANGLE
                placed[name] = x + step * math.cos(angle), y + step * math.sin(angle)
                queue.append(name)


def _computed(neighbours: dict[str, dict[str, None]]) -> dict[str, Point]:
    """Distances on the page follow distances in hops. A nearly complete graph has no shape, and gets a circle."""
    size = len(neighbours)
    if size < 4 or sum(map(len, neighbours.values())) > 0.7 * size * (size - 1):
        angles = (math.pi - 2 * math.pi * i / size for i in range(size))
        return {name: (math.cos(angle), math.sin(angle)) for name, angle in zip(neighbours, angles, strict=True)}
    import numpy as np

    index = {name: i for i, name in enumerate(neighbours)}
    adjacent = [[index[other] for other in others] for others in neighbours.values()]
    points = _pivot_scaling(adjacent)
    # Sites with the same neighbours land on one point; part them.
    angles_apart = np.arange(size) * _GOLDEN_ANGLE
    points += 0.2 * np.column_stack((np.cos(angles_apart), np.sin(angles_apart)))
    if size <= _MOST_SITES_REFINED:
        points = _refined(points, np.array([_hops(adjacent, start) for start in range(size)]))
    points -= points.mean(axis=0)
    points = points @ np.linalg.eigh(points.T @ points)[1][:, ::-1]  # Lay the long axis across the screen,
    points *= np.where(points[0] > 0, -1, 1) * (1, -1)  # with the first site at the upper left.
    return {name: (x, y) for name, (x, y) in zip(neighbours, points.round(6).tolist(), strict=True)}


def _hops(adjacent: list[list[int]], start: int) -> list[int]:
    """Sites that cannot be reached count as a little beyond the farthest."""
    hops, queue = {start: 0}, [start]
    for site in queue:
        for other in adjacent[site]:
            if other not in hops:
                hops[other] = hops[site] + 1
                queue.append(other)
    beyond = hops[queue[-1]] + 2
    return [hops.get(site, beyond) for site in range(len(adjacent))]


def _pivot_scaling(adjacent: list[list[int]]) -> "np.ndarray":
    """Classical scaling of the hops to a few far-apart sites (Brandes and Pich's pivot MDS), in linear time."""
    import numpy as np

    rows, nearest = [], np.full(len(adjacent), np.inf)
    for _ in range(min(_PIVOTS, len(adjacent))):
        rows.append(_hops(adjacent, int(nearest.argmax())))
        nearest = np.minimum(nearest, rows[-1])
    squares = np.array(rows, dtype=float).T ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    values, vectors = np.linalg.eigh(centred.T @ centred)
    points = centred @ vectors[:, -2:] / np.maximum(values[-2:], 1e-9) ** 0.25
    return points * max(map(max, rows)) / max(np.ptp(points), 1e-9)


def _refined(points: "np.ndarray", hops: "np.ndarray") -> "np.ndarray":
    """Stress majorisation: each site moves to where the others would have it, the near ones counting most."""
    import numpy as np

    hops = np.maximum(hops, hops.T).astype(float)
    weights = np.divide(1, hops**2, out=np.zeros_like(hops), where=hops > 0)
    inverse = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1 / len(hops))
    for _ in range(_REFINING_ROUNDS):
        x, y = points.T
        pulls = weights * hops / np.maximum(np.hypot(x[:, None] - x, y[:, None] - y), 1e-9)
        points = inverse @ (pulls.sum(axis=1, keepdims=True) * points - pulls @ points)
    return points
