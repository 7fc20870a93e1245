"""What nearly joins: the parts of a map that no line connects, and dead ends that stop just short of a line."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from networkx.utils import UnionFind

from core.io.build.geography import great_circle_km
from core.io.draft import MAP_IN_PARTS, Draft, Report, counted
from core.io.maps.lines import CrowdedError, point_of
from core.io.maps.meeting import SHORT_WAY, Meetings
from core.io.maps.places import coordinates_name, distance_text

_GAPS_SHOWN = 3
_WIDEST_KM = 30  # Beyond this a gap between parts is no slip in the drawing,
_WIDEST_MISS_KM = 1  # and beyond this a dead end is meant.


class _Gap(NamedTuple):
    km: float
    anchor: int


def note_gaps(draft: Draft, meetings: Meetings, names: Mapping[int, str], report: Report) -> None:
    parts = UnionFind(site.name for site in draft.nodes)
    for link in draft.links:
        parts.union(link.source, link.target)
    sizes = [len(part) for part in parts.to_sets()]
    gaps = []
    if len(sizes) > 1:
        note = f"{MAP_IN_PARTS} {len(sizes):,} parts that no line joins"
        if alone := sizes.count(1):
            note += f", counting {counted(alone, 'site')} on no line"
        if gaps := _between_parts(meetings, {node: parts[name] for node, name in names.items()}, len(sizes)):
            report.warn(f"{note}; the nearest {'gaps are' if gaps[1:] else 'gap is'} {_listed(gaps, meetings, names)}")
        else:
            report.warn(f"{note}; add lines, offer links with --candidates, or widen --join-within")
    if misses := [miss for miss in _near_misses(meetings) if not any(_is_same(miss, gap, meetings) for gap in gaps)]:
        lead = f"{len(misses):,} lines end" if misses[1:] else "1 line ends"
        report.assume(f"{lead} just short of another, unjoined: {_listed(misses[:_GAPS_SHOWN], meetings, names)}")


def _listed(gaps: Sequence[_Gap], meetings: Meetings, names: Mapping[int, str]) -> str:
    """Each gap with its site, or else with coordinates that a map can search for."""

    def place(anchor: int) -> str:
        return names[anchor] if anchor < meetings.site_count else coordinates_name(meetings.places[anchor] or (0, 0))

    listed = ", ".join(f"{distance_text(km)} at {place(anchor)}" for km, anchor in gaps)
    return f"{listed} (--join-within {_enough(gaps[-1].km)} closes {'these' if gaps[1:] else 'it'})"


def _between_parts(meetings: Meetings, part_of: Mapping[int, str], parts: int) -> list[_Gap]:
    """The shortest gaps that each join two more parts."""
    anchors, points = meetings.probes()
    of_line = [next((part_of[s.node] for s in stops if s.node in part_of), None) for stops in meetings.stops]
    # An end that was trimmed, or is a mere joint, has no name, and is in the part of its line.
    ends = zip(meetings.lines, of_line, strict=True)
    of_end = {point_of(line.route[end]): part for line, part in ends for end in (0, -1)}
    of_probe = [part_of.get(meetings.node(a)) or of_end.get(meetings.places[a] or (0, 0)) for a in anchors]
    codes = {part: code for code, part in enumerate({*of_line, *of_probe})}
    line_codes, probe_codes = (np.array([codes[part] for part in own]) for own in (of_line, of_probe))
    gaps: list[_Gap] = []
    km = meetings.km
    with suppress(CrowdedError):  # The gaps that a shorter search found are still the nearest.
        while len(gaps) < min(_GAPS_SHOWN, parts - 1) and km < _WIDEST_KM:
            km = min(4 * km, _WIDEST_KM)
            feet = meetings.index.near(points, km, apart=(probe_codes, line_codes))
            joined, gaps = UnionFind(), []
            for i in np.argsort(feet.gap, kind="stable").tolist():
                anchor, line = anchors[feet.point[i]], feet.line[i]
                a, b = of_probe[feet.point[i]], of_line[line]
                if a and b and joined[a] != joined[b] and meetings.can_split(anchor, line):
                    joined.union(a, b)
                    gaps.append(_Gap(float(feet.gap[i]), anchor))
                    if len(gaps) == _GAPS_SHOWN:
                        break
    return gaps


def _near_misses(meetings: Meetings) -> list[_Gap]:
    """Dead ends near a line, the nearest first. A short spur is near the line that it leaves, and is none."""
    uses = Counter(stop.node for stops in meetings.stops for stop in stops)
    ends = [
        (stops[end].node, line, stops[end].along, abs(stops[end].along - stops[beside].along))
        for line, stops in enumerate(meetings.stops)
        for end, beside in ((0, 1), (-1, -2))
        if stops[end].node >= meetings.site_count and uses[stops[end].node] == 1
    ]
    nearest: dict[int, _Gap] = {}
    with suppress(CrowdedError):
        points = np.array([meetings.places[node] for node, *_ in ends]).reshape(-1, 2)
        feet = meetings.index.near(points, _WIDEST_MISS_KM)
        for end, line, along, gap in zip(*(column.tolist() for column in feet), strict=True):
            node, own_line, own_along, spur = ends[end]
            way = abs(along - own_along) if line == own_line else spur
            if meetings.km < gap < way / SHORT_WAY and meetings.can_split(node, line):
                nearest[node] = min(_Gap(gap, node), nearest.get(node, _Gap(math.inf, node)))
    misses: list[_Gap] = []
    for gap in sorted(nearest.values()):
        if not any(_is_same(gap, other, meetings) for other in misses[-_GAPS_SHOWN:]):
            misses.append(gap)
    return misses


def _is_same(a: _Gap, b: _Gap, meetings: Meetings) -> bool:
    """Two ends that miss each other are one gap."""
    first, second = meetings.places[a.anchor], meetings.places[b.anchor]
    return bool(first and second and great_circle_km(first, second) <= 1.1 * max(a.km, b.km))


def _enough(km: float) -> str:
    """A distance of two digits that is a little over this one, as the flag takes it."""
    metres = km * 1000 * 1.001
    step = 10 ** max(math.floor(math.log10(metres)) - 1, 0)
    metres = math.ceil(metres / step) * step
    return f"{metres:g}m" if metres < 1000 else f"{metres / 1000:g}km"
