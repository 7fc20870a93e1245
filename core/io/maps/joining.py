"""Turning the lines that name no sites into links, between sites and junctions."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from core.data.errors import InputError
from core.io.build.geography import are_degrees, great_circle_km, positions
from core.io.draft import Draft, DraftLink, DraftSite, Options, Report, counted, some
from core.io.maps.content import checked
from core.io.maps.gaps import note_gaps
from core.io.maps.lines import SAME_KM, Array, place_at, point_of, stretch
from core.io.maps.meeting import SHORT_WAY, Drawn, Meetings
from core.io.maps.pieces import Piece, split
from core.io.maps.places import Spot, distance_text, junctions_at
from core.io.maps.projection import in_degrees


class _Span(NamedTuple):
    """A piece of a line between two nodes, which have no names yet."""

    first: int
    last: int
    route: Array
    km: float
    start: float

    def reversed(self) -> "_Span":
        return self._replace(first=self.last, last=self.first, route=self.route[::-1])


def join_lines(draft: Draft, options: Options, report: Report) -> None:
    if (options.coordinates or draft.coordinates or "degrees") != "degrees":
        raise InputError("the lines of a map need sites with latitude and longitude; check --coordinates")
    draft.coordinates = "degrees"
    draft.list_every_site()
    _put_on_globe(draft.nodes, options)
    sites, points = draft.nodes, positions(draft.nodes)
    numbers = {site.name: number for number, site in enumerate(sites)}
    owners, lines = [], []
    for link in draft.links:
        for route in _merged(link.parts):
            owners.append(link)
            lines.append(Drawn(route, (numbers.get(link.source), numbers.get(link.target)), link.is_sketch))
    meetings = Meetings(lines, [points.get(site.name) for site in sites], options.join_km)
    spots = _spots(meetings, owners)
    spans = _spans(meetings, owners, spots)
    used = dict.fromkeys(node for own in spans.values() for span in own for node in (span.first, span.last))
    nodes = [node for node in used if node >= len(sites)]
    junctions = junctions_at([spots[node] for node in nodes], sites)
    names = dict(enumerate(site.name for site in sites)) | {n: j.name for n, j in zip(nodes, junctions, strict=True)}
    # A map with fewer than two points says nothing of what is to be connected, so every end and junction counts.
    has_sites = draft.marks_sites and sum(not site.is_junction for site in sites) > 1
    for junction in junctions:
        junction.is_junction = has_sites
    unnamed = [link for link in draft.links if link.is_loose]
    draft.nodes = [*sites, *junctions]
    draft.links = _links(draft.links, spans, names, report)
    _note_joined(len(unnamed), sum(len(spans[id(link)]) for link in unnamed), meetings, options, report)
    note_gaps(draft, meetings, names, report)


def _put_on_globe(sites: Sequence[DraftSite], options: Options) -> None:
    """A table of sites beside a projected map has its X and Y."""
    for site in sites:
        if site.x is not None and site.y is not None and not are_degrees((site.x, site.y)):
            try:
                site.x, site.y = point_of(checked(in_degrees(np.array([[site.x, site.y]]), options.crs or ""))[0])
            except InputError as error:
                raise error.within(site.where) from None


def _merged(parts: Sequence[Array]) -> Sequence[Array]:
    """The pieces of a multi-line, with those that follow each other made one."""
    if len(parts) < 2:
        return parts
    whole = shapely.line_merge(shapely.multilinestrings([shapely.linestrings(part) for part in parts]))
    return [shapely.get_coordinates(part) for part in shapely.get_parts(whole)] or parts[:1]


def _spots(meetings: Meetings, owners: Sequence[DraftLink]) -> dict[int, Spot]:
    """Where each node is: a junction on the first line that passes through it, or else where the first one ends."""
    spots = {site: Spot(point) for site, point in enumerate(meetings.places[: meetings.site_count]) if point}
    for is_end in (False, True):
        for line, link, stops in zip(meetings.lines, owners, meetings.stops, strict=True):
            for along, node in (stops[0], stops[-1]) if is_end else stops[1:-1]:
                if node not in spots:
                    spots[node] = Spot(place_at(line.route, along), link.line_name, link.line_km + along)
    return spots


def _spans(meetings: Meetings, owners: Sequence[DraftLink], spots: dict[int, Spot]) -> dict[int, list[_Span]]:
    """The spans of each link, by its `id()`. The nodes that rings need are added to `spots`."""
    spans: dict[int, list[_Span]] = defaultdict(list)
    for line, link, stops in zip(meetings.lines, owners, meetings.stops, strict=True):
        for (start, first), (end, last) in pairwise(stops):
            route = line.route if len(stops) == 2 else stretch(line.route, start, end)
            # Two sites side by side may stop a line at the same place, and the link between them is not free.
            least = great_circle_km(spots[first].point, spots[last].point) if end - start < meetings.km else 0
            spans[id(link)].append(_Span(first, last, route, max(end - start, least), start))
    degrees = Counter(node for own in spans.values() for span in own for node in (span.first, span.last))
    plain = {node for node, degree in degrees.items() if degree == 2 and node >= meetings.site_count}
    spare = len(meetings.places)
    for link in {id(link): link for link in owners}.values():
        whole, spans[id(link)] = _without_joints(spans[id(link)], plain), []
        for span in whole:
            if span.first != span.last or (link.source and link.target):
                spans[id(link)].append(span)
            elif span.km > SHORT_WAY * meetings.km:  # A ring needs a second node, as a link has two ends.
                half = span.km / 2
                spots[spare] = Spot(place_at(span.route, half), link.line_name, span.start + half)
                spans[id(link)] += [
                    _Span(span.first, spare, stretch(span.route, 0, half), half, span.start),
                    _Span(spare, span.last, stretch(span.route, half, np.inf), half, span.start + half),
                ]
                spare += 1
    return spans


def _without_joints(spans: list[_Span], plain: set[int]) -> list[_Span]:
    """Where only two pieces of one feature meet, or a ring closes, there is no junction."""
    left = dict(enumerate(spans))
    at: dict[int, list[int]] = defaultdict(list)
    for number, span in left.items():
        at[span.first].append(number)
        at[span.last].append(number)
    for node, numbers in at.items():
        if node in plain and len(set(numbers)) == 2:
            kept, dropped = sorted(numbers)
            before, after = left[kept], left.pop(dropped)
            before = before if before.last == node else before.reversed()
            after = after if after.first == node else after.reversed()
            route = np.concatenate((before.route, after.route))
            left[kept] = _Span(before.first, after.last, route, before.km + after.km, before.start)
            at[after.last][at[after.last].index(dropped)] = kept
    return list(left.values())


def _links(
    links: Sequence[DraftLink], spans: dict[int, list[_Span]], names: dict[int, str], report: Report
) -> list[DraftLink]:
    taken, joined, specks = {link.id for link in links}, [], []
    for link in links:
        if not link.parts:
            joined.append(link)
        elif own := spans[id(link)]:
            pieces = [Piece(names[span.first], names[span.last], *span[2:]) for span in own]
            joined += split(link, pieces, taken)
        else:
            specks.append(link.place)
    if specks:
        report.notes.append(f"left out {counted(len(specks), 'line')} that lead nowhere: {some(specks, 3)}")
    return joined


def _note_joined(lines: int, links: int, meetings: Meetings, options: Options, report: Report) -> None:
    splits = {stop.node for stops in meetings.stops for stop in stops[1:-1]}
    passed = sum(node < meetings.site_count for node in splits)
    note = f"joined {counted(lines, 'line')} within {distance_text(options.join_km)} into {counted(links, 'link')}"
    causes = [counted(count, noun) for count, noun in ((passed, "site"), (len(splits) - passed, "junction")) if count]
    if causes:
        note += f", split at {' and '.join(causes)} on their way"
    has_gaps = meetings.widest > SAME_KM
    if has_gaps:
        note += f"; the widest gap closed is {distance_text(meetings.widest)}"
    say = report.assume if has_gaps and options.join_within is None else report.notes.append
    say(f"{note} (--join-within)")
