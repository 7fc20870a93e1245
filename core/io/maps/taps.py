"""Candidates that suit a map. A *tap* ends on a built route, at a new junction, and a *bypass* avoids a trench."""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from core.io.build import tidy
from core.io.build.geography import Point, great_circle_km, positions
from core.io.draft import Draft, DraftLink, Options, Report, counted, pair_of
from core.io.maps.lines import CrowdedError, Lines, are_one_route, length_km, place_at, stretch
from core.io.maps.pieces import Piece, split
from core.io.maps.places import Spot, junctions_at
from core.io.maps.trenches import SHORTEST_KM, shared_km

_DETOUR = 2.5  # A new link is offered where the way along built links is so many times as long, or there is none.
_FIRST_KM, _FARTHEST_KM = 2, 512
_WORTH_A_BYPASS_KM = 1
_SNAP = 0.2  # A link goes to a site or junction within this share of its length, and so is about 2% longer.

Taps = dict[str, list[tuple[float, str]]]  # By the id of a built link: the km along it and the name of each junction.


class _Foot(NamedTuple):
    gap: float
    site: str
    link: int
    along: float


def offer_taps(draft: Draft, options: Options, report: Report) -> Taps:
    """Add the candidates and their junctions. `split_at_taps` then splits the routes."""
    # A link that a design may replace or give up must stay whole.
    built = [link for link in draft.links if link.existing and link.has_route and not (link.choice or link.cancellable)]
    if not built:
        return {}
    points = positions(draft.nodes)
    degrees = Counter(end for link in draft.links if not link.is_candidate for end in (link.source, link.target))
    starts = [s.name for s in draft.nodes if s.name in points and (not s.is_junction or degrees[s.name] < 2)]
    count = 1 if isinstance(options.candidates, str) else math.ceil(options.candidates / 2)
    index = Lines([link.parts[0] for link in built])
    spots: list[Spot] = []
    stops: list[list[tuple[float, str | int]]] = [
        [(0.0, link.source), (km, link.target)] for link, km in zip(built, index.lengths.tolist(), strict=True)
    ]
    ends: list[tuple[str, str | int]] = []  # A number stands for one of the `spots`.
    for foot in sorted(_feet(starts, points, built, index, _Ways(draft.links), count)):
        link = built[foot.link]
        along, end = min(stops[foot.link], key=lambda stop: abs(stop[0] - foot.along))
        if abs(along - foot.along) > max(_SNAP * foot.gap, options.join_km):
            stops[foot.link].append((foot.along, end := len(spots)))
            spots.append(Spot(place_at(link.parts[0], foot.along), link.line_name, link.line_km + foot.along))
        ends.append((foot.site, end))
    junctions = junctions_at(spots, draft.nodes)
    for junction in junctions:
        junction.is_junction = True
    draft.nodes += junctions

    def name(end: str | int) -> str:
        return junctions[end].name if isinstance(end, int) else end

    linked, links = {pair_of(link) for link in draft.links}, []
    for site, end in ends:
        link = DraftLink("candidate", site, name(end), is_candidate=True)
        if site != link.target and pair_of(link) not in linked:
            linked.add(pair_of(link))
            links.append(link)
    bypasses = _bypasses(built, draft, options) if options.trenches else []
    tidy.append(draft, [*links, *bypasses], report)
    if bypasses:
        report.notes.append(f"{counted(len(bypasses), 'more candidate')} to bypass shared trenches")
    if links:
        more, new = counted(len(links), "more candidate"), counted(len(spots), "new junction")
        report.notes.append(f"{more} to the nearest built routes, with {new} on them")
    return {
        link.id: sorted((along, name(end)) for along, end in own[2:])
        for link, own in zip(built, stops, strict=True)
        if own[2:]
    }


def _bypasses(built: Sequence[DraftLink], draft: Draft, options: Options) -> list[DraftLink]:
    """A straight link beside each built one that runs in a shared trench, unless it would only follow it."""
    points, offered = positions(draft.nodes), {pair_of(link) for link in draft.links if not link.existing}
    bypasses = []
    with suppress(CrowdedError):  # The search for trenches will say so.
        for link, km in zip(built, shared_km(built, options.join_km), strict=True):
            if km > _WORTH_A_BYPASS_KM and pair_of(link) <= points.keys() and pair_of(link) not in offered:
                straight = np.array([points[link.source], points[link.target]])
                if not are_one_route(link.parts[0], straight, options.join_km):
                    offered.add(pair_of(link))
                    bypasses.append(DraftLink("candidate", link.source, link.target, is_candidate=True))
    return bypasses


def without_false_rings(candidates: list[DraftLink], draft: Draft) -> list[DraftLink]:
    """A candidate too short to have a trench of its own would seem to protect the built route that it lies along."""
    points, ways = positions(draft.nodes), _Ways(draft.links)

    def lies_along(link: DraftLink) -> bool:
        km = great_circle_km(points[link.source], points[link.target])
        return km <= SHORTEST_KM and link.target in ways.within(link.source, _DETOUR * km)

    return [link for link in candidates if not (pair_of(link) <= points.keys() and lies_along(link))]


def split_at_taps(draft: Draft, taps: Taps) -> None:
    """Split the routes once they have all their figures, so that offering a link changes nothing of today's network."""
    taken, links = {link.id for link in draft.links}, []
    for link in draft.links:
        if link.id not in taps:
            links.append(link)
            continue
        route = link.parts[0]
        stops = [(0.0, link.source), *taps[link.id], (length_km(route), link.target)]
        pieces = [
            Piece(a, b, stretch(route, start, end), end - start, start) for (start, a), (end, b) in pairwise(stops)
        ]
        link.is_measured = False  # The pieces' lengths must add up to its own, as delays come from them.
        links += split(link, pieces, taken)
    draft.links = links


class _Ways:
    """Distances along the built links."""

    def __init__(self, links: Sequence[DraftLink]) -> None:
        self._beside: dict[str, list[tuple[str, float]]] = defaultdict(list)
        for link in links:
            if link.existing:
                km = length_km(link.parts[0]) if link.parts else link.length or 0.0
                self._beside[link.source].append((link.target, km))
                self._beside[link.target].append((link.source, km))

    def within(self, start: str, most: float) -> dict[str, float]:
        reached: dict[str, float] = {}
        queue = [(0.0, start)]
        while queue and queue[0][0] <= most:
            km, site = heapq.heappop(queue)
            if site not in reached:
                reached[site] = km
                for other, length in self._beside[site]:
                    heapq.heappush(queue, (km + length, other))
        return reached


def _feet(
    starts: list[str], points: dict[str, Point], built: Sequence[DraftLink], index: Lines, ways: _Ways, count: int
) -> list[_Foot]:
    """Up to `count` places for each site. The search widens for the sites that have too few."""
    found: dict[str, list[_Foot]] = {}
    km = _FIRST_KM
    with suppress(CrowdedError):  # Sites in so dense a map have other sites nearby to link to.
        while starts and km <= _FARTHEST_KM:
            feet = index.near(np.array([points[name] for name in starts]), km)
            near = defaultdict(list)
            for start, link, along, gap in zip(*(column.tolist() for column in feet), strict=True):
                near[starts[start]].append(_Foot(gap, starts[start], link, along))
            for name, own in near.items():
                found[name] = _shortcuts(sorted(own), built, index, ways.within(name, _DETOUR * km), count)
            starts = [name for name in starts if len(found.get(name, ())) < count]
            km *= 2
    return [foot for own in found.values() for foot in own]


def _shortcuts(
    feet: Sequence[_Foot], built: Sequence[DraftLink], index: Lines, reached: dict[str, float], count: int
) -> list[_Foot]:
    """The nearest places that are a long way round, and lie in different directions."""
    chosen: list[tuple[_Foot, Point]] = []
    for foot in feet:
        link, rest = built[foot.link], index.lengths[foot.link] - foot.along
        way = min(reached.get(link.source, math.inf) + foot.along, reached.get(link.target, math.inf) + rest)
        if way > _DETOUR * foot.gap + SHORTEST_KM:
            point = place_at(link.parts[0], foot.along)
            if all(great_circle_km(point, other) > foot.gap for _, other in chosen):
                chosen.append((foot, point))
                if len(chosen) == count:
                    break
    return [foot for foot, _ in chosen]
