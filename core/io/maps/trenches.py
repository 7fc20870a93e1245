"""Routes that run together share a trench: one cut takes them all.

Each set of links that run together becomes a risk, which is cut at the rate of its length. That much is taken out of
each link's own failures, so a link by itself is exactly as reliable as it was.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from networkx.utils import UnionFind

from core.data.errors import InputError
from core.data.parts import Risk
from core.data.quantities import rounded
from core.io.build.failure_model import failure_of_length
from core.io.build.geography import Point, great_circle_km, positions
from core.io.draft import Draft, DraftLink, DraftRisk, Options, Report, counted, pair_of, some
from core.io.maps.lines import SAME_KM, Array, CrowdedError, Lines, Runs, merged, point_of, stretch
from core.io.maps.listed_trenches import ListedTrenches, split_with_links, without
from core.io.maps.meeting import SHORT_WAY
from core.io.maps.places import distance_text, unique
from core.io.maps.routes import route_of

SHORTEST_KM = 0.5


class _Stretch(NamedTuple):
    """A part of the first of some links, along which all of them run."""

    members: tuple[int, ...]
    start: float
    end: float

    @property
    def km(self) -> float:
        return self.end - self.start


def with_trenches(draft: Draft, risks: list[Risk], options: Options, report: Report) -> list[Risk]:
    """The risks, with one more for each shared trench. The links must have their reliabilities."""
    risks = split_with_links(risks, draft.links, options.join_km)
    if not options.trenches:
        return risks
    points = positions(draft.nodes)
    drawn = [link for link in draft.links if link.has_route]
    candidates = [link for link in draft.links if link.is_candidate and {link.source, link.target} <= points.keys()]
    links = drawn + candidates
    if not drawn or all(link.has_listed_trenches for link in links):
        return risks
    routes = [link.parts[0] for link in drawn] + [np.array([points[c.source], points[c.target]]) for c in candidates]
    try:
        runs = _shared_runs(links, routes, len(drawn), options.join_km)
    except CrowdedError:
        raise InputError("too many of its links run together to find their trenches; set --no-trenches") from None
    trenches: dict[tuple[int, ...], list[_Stretch]] = defaultdict(list)
    for each in _stretches(runs, options.join_km):
        if _is_new_risk([links[member] for member in each.members]):
            trenches[each.members].append(each)
    listed, added = ListedTrenches(risks, links), []
    taken, worse = {risk.name for risk in risks}, dict[str, None]()
    trenches = dict(sorted(trenches.items(), key=lambda item: -sum(each.km for each in item[1])))
    for members, stretches in trenches.items():
        km = rounded(sum(each.km for each in stretches), 4)
        lines = [stretch(routes[members[0]], each.start, each.end) for each in stretches]
        own = [links[member] for member in members]
        trench = DraftRisk("", unique(_name(own, lines[0], points), taken))
        trench.set_failure(failure := _failure(km, own, options))
        counted_in = listed.give_up(members, km, failure)
        for member, link in zip(members, own, strict=True):
            link.join_risks([trench.name])
            if member not in counted_in and not _take_out(link, failure):
                worse[link.ends] = None
        shape = tuple(map(route_of, lines))
        added.append(Risk(trench.name, trench.reliability or 0.0, failure=trench.failure, length=km, routes=shape))
    _note(added, [sum(not links[member].is_candidate for member in members) > 1 for members in trenches], report)
    if worse:
        report.warn(f"the trenches of {some(worse, 3)} are cut more often than the whole link was said to fail")
    return [*listed.risks.values(), *added]


def _is_new_risk(links: Sequence[DraftLink]) -> bool:
    """Alternatives are never built together."""
    is_one_choice = links[0].choice is not None and all(link.choice == links[0].choice for link in links)
    return not is_one_choice and not all(link.has_listed_trenches for link in links)


def _failure(km: float, links: Sequence[DraftLink], options: Options) -> float:
    """The rate of its length. Merely offering a candidate must not make a route worse than its given figure."""
    failure, drawn = failure_of_length(km, options), [link for link in links if not link.is_candidate]
    return min(failure, drawn[0].unreliability) if len(drawn) == 1 and not drawn[0].fails_by_length else failure


def shared_km(links: Sequence[DraftLink], km: float) -> list[float]:
    """For each of these drawn links, the length of its longest run beside another."""
    runs, longest = _shared_runs(links, [link.parts[0] for link in links], len(links), km), np.zeros(len(links))
    np.maximum.at(longest, runs.line, runs.end - runs.start)
    return longest.tolist()


def _shared_runs(links: Sequence[DraftLink], routes: Sequence[Array], drawn: int, km: float) -> Runs:
    """Where each drawn link runs beside another for long enough, be it across the sites at which a line was split."""
    index = Lines(routes, searched=drawn)
    runs = index.runs(km)
    runs = runs.where(~_only_touch(runs, index, km))
    # Lines that merely cross are near each other for twice the distance, which may be set far above the usual.
    shortest = max(SHORTEST_KM, SHORT_WAY * km)
    follows = [b.is_piece and a.place == b.place and a.target == b.source for a, b in pairwise(links)]
    line = np.cumsum([True, *np.logical_not(follows)])
    before = np.cumsum(index.lengths) - index.lengths
    # The two sides of a line that doubles back are counted apart.
    other = 2 * line[runs.other] + (runs.other > runs.line)
    offset = before[runs.line] - before[np.searchsorted(line, line)][runs.line]
    whole, part_of = merged(Runs(line[runs.line], other, runs.start + offset, runs.end + offset))
    is_long = (whole.end - whole.start > shortest)[part_of]
    return runs.where(is_long | _in_long_ladder(runs, links, index.lengths, shortest))


def _only_touch(runs: Runs, index: Lines, km: float) -> Array:
    """Which runs lie off an end of the other link and not beside it, as where one carries on from the other."""
    short = np.flatnonzero(runs.end - runs.start <= 2 * km)
    feet = index.near(index.places(runs.line[short], (runs.start[short] + runs.end[short]) / 2), km)
    is_beside = (feet.along > 1e-6) & (feet.along < index.lengths[feet.line] - 1e-6)
    touches = np.zeros(len(runs.line), bool)
    touches[short] = True
    touches[short[feet.point[is_beside & (feet.line == runs.other[short[feet.point]])]]] = False
    return touches


def _in_long_ladder(runs: Runs, links: Sequence[DraftLink], lengths: Array, shortest: float) -> Array:
    """Two cables that are drawn in short features join at each end of one. Their pairs of links count end to end."""
    covering = np.flatnonzero(runs.end - runs.start >= lengths[runs.line] - SAME_KM).tolist()
    rungs = [i for i in covering if pair_of(links[runs.line[i]]) == pair_of(links[runs.other[i]])]
    ladders, km = UnionFind(), defaultdict[str, float](float)
    pairs = {pair_of(links[runs.line[i]]): lengths[runs.line[i]] for i in rungs}
    for pair in pairs:
        ladders.union(*pair)
    for pair, length in pairs.items():
        km[ladders[min(pair)]] += length
    is_long = np.zeros(len(runs.line), bool)
    is_long[rungs] = [km[ladders[links[runs.line[i]].source]] > shortest for i in rungs]
    return is_long


def _stretches(runs: Runs, km: float) -> Iterator[_Stretch]:
    """Each stretch once, as measured along the first of its links."""
    by_link: dict[int, list[tuple[float, float, int]]] = defaultdict(list)
    for line, other, start, end in zip(*(column.tolist() for column in runs), strict=True):
        by_link[line].append((start, end, other))
    found: dict[int, set[frozenset[int]]] = defaultdict(set)
    for link in sorted(by_link):
        for members, start, end in _smoothed(_company(by_link[link]), km):
            later = frozenset(other for other in members if other > link) | {link}
            is_known = any(later <= each for other in members if other < link for each in found[other])
            if len(later) > 1 and not is_known and end - start > SAME_KM:
                found[link].add(later)
                yield _Stretch(tuple(sorted(later)), start, end)


def _company(runs: list[tuple[float, float, int]]) -> Iterator[_Stretch]:
    """The other links beside one, from each place where they change to the next."""
    events = sorted((at, change, other) for start, end, other in runs for at, change in ((start, 1), (end, -1)))
    beside = Counter[int]()
    for (start, change, other), (end, _, _) in pairwise(events):
        beside[other] += change
        if end > start and (members := tuple(sorted(+beside))):
            yield _Stretch(members, start, end)


def _smoothed(stretches: Iterator[_Stretch], km: float) -> list[_Stretch]:
    """Where one neighbour takes over from another, both are near for a while. That goes to the longer stretch."""
    kept: list[_Stretch] = []
    longest = 0.0  # Of those that make up the last one kept.
    for each in stretches:
        if kept and each.start - kept[-1].end <= SAME_KM:
            last = kept[-1]
            if last.members == each.members or (each.km <= 2.1 * km and each.km <= longest):
                kept[-1], longest = last._replace(end=each.end), max(longest, each.km)
                continue
            if last.km <= 2.1 * km:
                kept[-1], longest = each._replace(start=last.start), each.km
                continue
        kept.append(each)
        longest = each.km
    return kept


def _take_out(link: DraftLink, trench: float) -> bool:
    """Take a trench out of a link's own failures. False if that is more than a figure given for it leaves."""
    own = link.unreliability
    link.set_failure(without(own, trench))
    return link.fails_by_length or link.has_listed_trenches or trench <= 1.1 * own


def _name(links: Sequence[DraftLink], line: Array, points: dict[str, Point]) -> str:
    ends = dict.fromkeys(end for link in links for end in (link.source, link.target) if end in points)
    tips = point_of(line[0]), point_of(line[-1])
    nearest = min(ends, key=lambda name: min(great_circle_km(points[name], tip) for tip in tips), default="")
    return f"Trench by {nearest}" if nearest else "Trench"


def _note(trenches: Sequence[Risk], are_drawn: Sequence[bool], report: Report) -> None:
    drawn = [risk for risk, is_drawn in zip(trenches, are_drawn, strict=True) if is_drawn]
    if drawn:
        km = math.fsum(risk.length or 0 for risk in drawn)
        report.assume(
            f"routes run together for {distance_text(km)}, and are taken to share a trench there, which one cut "
            "takes down (--no-trenches)"
        )
    if rest := len(trenches) - len(drawn):
        report.notes.append(f"candidates would follow a route in {counted(rest, 'place')}, and share its risk there")
