"""Where drawn lines meet each other and the sites. "Route maps" in docs/reference/files.md gives the rules.

An *anchor* is a site or the end of a line. Anchors near each other form a *node*, and a line that passes a node has a
*stop* there. What a short way along the lines joins already is never joined again: a cable that is drawn in pieces of
30 m would otherwise shrink to a point.
"""

import heapq
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from core.io.build.geography import Point
from core.io.maps.lines import SAME_KM, Array, Lines, point_of
from core.model.graph import find

SHORT_WAY = 3  # Times the joining distance. A line that passes straight by a place is near it for twice that.


class Drawn(NamedTuple):
    """A line, with the index of the site that each end names, or None."""

    route: Array
    sites: tuple[int | None, int | None]
    is_sketch: bool = False

    @property
    def is_loose(self) -> bool:
        return self.sites == (None, None)


class Stop(NamedTuple):
    along: float
    node: int


class Meetings:
    """The `stops` of each line, from end to end. Nodes are numbered as their anchors, among which the sites are first.

    `widest` is the widest gap that was closed, in km.
    """

    def __init__(self, lines: Sequence[Drawn], sites: Sequence[Point | None], km: float) -> None:
        self.lines, self.km, self.site_count = lines, km, len(sites)
        self.index = Lines([line.route for line in lines])
        self.widest = 0.0
        self.places: list[Point | None] = list(sites)
        self._parent = list(range(len(sites)))
        self._free_ends: dict[Point, int] = {}
        self._ends = [(self._anchor(line, 0), self._anchor(line, -1)) for line in lines]
        self._short_lines: dict[int, list[tuple[int, float]]] = defaultdict(list)
        for (a, b), length in zip(self._ends, self.index.lengths.tolist(), strict=True):
            if length <= SHORT_WAY * km:
                self._short_lines[self.node(a)].append((b, length))
                self._short_lines[self.node(b)].append((a, length))
        self._nearby: dict[int, set[int]] = {}
        self._join_anchors()
        self.stops = self._stops()
        self._trim_overshoots()

    def node(self, anchor: int) -> int:
        return find(self._parent, anchor)

    def _anchor(self, line: Drawn, end: int) -> int:
        point, site, new = point_of(line.route[end]), line.sites[end], len(self.places)
        anchor = new if site is not None else self._free_ends.setdefault(point, new)
        if anchor == new:
            self.places.append(point)
            self._parent.append(new if site is None else site)
        return anchor

    def probes(self) -> tuple[list[int], Array]:
        """The anchors that can split a line, and their places: the sites, and the ends that name none."""
        anchors = [site for site in range(self.site_count) if self.places[site]] + list(self._free_ends.values())
        return anchors, np.array([self.places[anchor] for anchor in anchors])

    def can_split(self, anchor: int, line: int) -> bool:
        """A line that names its ends passes other sites by, and a sketch is not where the cable is."""
        return self.lines[line].is_loose or (anchor >= self.site_count and not self.lines[line].is_sketch)

    def _join_anchors(self) -> None:
        """Ends go to the nearest site first, and then to each other. Two sites never become one."""
        placed = [anchor for anchor, place in enumerate(self.places) if place]
        free = list(self._free_ends.values())
        found = Lines.of_points(np.array([self.places[anchor] for anchor in placed])).near(
            np.array(list(self._free_ends)), self.km
        )
        pairs = [
            (gap > SAME_KM, placed[other] >= self.site_count, gap, free[end], placed[other])
            for end, other, gap in zip(found.point.tolist(), found.line.tolist(), found.gap.tolist(), strict=True)
        ]
        for is_apart, _, gap, end, other in sorted(pairs):
            first, second = sorted((self.node(end), self.node(other)))
            if first == second or second < self.site_count or (is_apart and second in self._short_way_from(first)):
                continue
            self._parent[second] = first
            self._short_lines[first] += self._short_lines.pop(second, [])
            self._nearby.clear()
            self.widest = max(self.widest, gap)

    def _short_way_from(self, start: int) -> set[int]:
        """The nodes that a short way along the lines leads to, and the node itself."""
        if start not in self._nearby:
            reached, queue = set(), [(0.0, start)]
            while queue:
                km, node = heapq.heappop(queue)
                if node not in reached and km <= SHORT_WAY * self.km:
                    reached.add(node)
                    for anchor, length in self._short_lines.get(node, ()):
                        heapq.heappush(queue, (km + length, self.node(anchor)))
            self._nearby[start] = reached
        return self._nearby[start]

    def _stops(self) -> list[list[Stop]]:
        lengths, short = self.index.lengths.tolist(), SHORT_WAY * self.km
        inner: list[dict[int, list[float]]] = [defaultdict(list) for _ in self.lines]
        ends = [(self.node(a), self.node(b)) for a, b in self._ends]
        anchors, points = self.probes()
        feet = self.index.near(points, self.km)
        order = np.argsort(feet.gap, kind="stable")
        for probe, line, along, gap in zip(*(column[order].tolist() for column in feet), strict=True):
            node = self.node(anchors[probe])
            nearby = self._short_way_from(node)
            is_at_start = along <= short and ends[line][0] in nearby
            is_at_end = lengths[line] - along <= short and ends[line][1] in nearby
            if is_at_start or is_at_end or not self.can_split(anchors[probe], line):
                continue
            if all(abs(along - other) > short for other in inner[line][node]):
                inner[line][node].append(along)
                self.widest = max(self.widest, gap)
        stops = []
        for (first, last), length, own in zip(ends, lengths, inner, strict=True):
            between = sorted(Stop(along, node) for node, places in own.items() for along in places)
            stops.append([Stop(0.0, first), *between, Stop(length, last)])
        return stops

    def _trim_overshoots(self) -> None:
        """A line that runs on a little past its last junction ends there, and has no dead end of a few metres."""
        uses = Counter(stop.node for stops in self.stops for stop in stops)
        for stops in self.stops:
            for end, beside in ((0, 1), (-1, -2)):
                is_dead_end = stops[end].node >= self.site_count and uses[stops[end].node] == 1
                if len(stops) > 2 and is_dead_end and abs(stops[end].along - stops[beside].along) <= self.km:
                    stops[beside] = Stop(stops[end].along, stops[beside].node)
                    del stops[end]
