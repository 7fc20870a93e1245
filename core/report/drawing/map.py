"""The geometry of the map. `assets/drawing.svg` draws it."""

import math
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import pairwise

from core.data.failures import failing_sites
from core.data.parts import Link, Risk
from core.io import figures
from core.io.build.geography import Point, positions
from core.io.layout import Routes, fitting, places, routes
from core.io.names import printable
from core.report.designs import junctions, marked_terminals, replacements, shared_trenches
from core.report.drawing.labels import ZOOMS, Label, place_labels
from core.report.findings import Findings
from core.report.sections.weak_points import suggestions
from core.report.words import ends

WIDTH = 900
_LOWEST, _SIDE, _EDGE = 260, 80, 34
_FEW_SITES = 8
_MANY_SITES = 60  # Beyond this, dots are small, and only those that matter are named before zooming in.
_MANY_ON_ROUTES = 150  # Sites along routes leave more room than those of a mesh.
_MOST_OFFERS = 40
# In the order of drawing, so that the later ones lie on top.
LINK_KINDS = {
    "offered": "Offered, not built",
    "replaced": "Replaced",
    "cancelled": "To cancel",
    "existing": "Existing",
    "critical": "Single point of failure",
    "suggested": "Suggested",
    "new": "To build",
}
SITE_KINDS = {
    "hub": "Hub",
    "terminal": "Must stay connected",
    "paid": "To set up",
    "failing": "Can fail",
    "guessed": "Position unknown",
}


@dataclass(frozen=True)
class Stroke:
    id: str
    kind: str
    path: str
    title: str
    facts: list[str]


@dataclass(frozen=True)
class Dot:
    """An `end` is one of a link that the report proposes."""

    name: str
    at: Point
    kinds: list[str]
    end: bool
    labels: list[Label]
    facts: list[str]


@dataclass(frozen=True)
class Map:
    width: int
    height: int
    links: list[Stroke]
    sites: list[Dot]
    legend: dict[str, str]
    crowded: bool
    schematic: bool
    trenches: list[Stroke]


def draw_map(found: Findings, zoomable: bool = True) -> Map:
    """A map that is not `zoomable` names at once all sites that it has room for."""
    network = found.scenario.network
    every_point, lines, height = _placed(found)
    links = _links_by_kind(found)
    proposed, kept = [*links["new"], *links["suggested"]], [*links["existing"], *links["critical"]]
    marked = dict.fromkeys(end for link in proposed for end in (link.source, link.target))
    unnamed = junctions(network, found.scenario.problem) - marked.keys()
    points = {name: at for name, at in every_point.items() if name not in unnamed}
    kinds, crowded = _site_kinds(found), len(points) > (_MANY_ON_ROUTES if lines.links else _MANY_SITES)
    named = [name for name, own in kinds.items() if "hub" in own or "terminal" in own]
    first = list(dict.fromkeys([*marked, *(named if len(named) <= _MANY_SITES else ()), *(() if crowded else points)]))
    # A name takes the room of the text that is shown, in which control codes are spelled out.
    labels = place_labels(
        {printable(name): at for name, at in points.items()},
        list(map(printable, first)),
        [segment for link in proposed for segment in _segments(link, every_point, lines)],
        [segment for link in (() if crowded else kept) for segment in _segments(link, every_point, lines)],
        (WIDTH, height),
        others_from=2 if marked and zoomable else 1,
        zooms=ZOOMS if zoomable else ZOOMS[:1],
    )
    facts = _site_facts(found, kinds)
    sites = [
        Dot(name, at, kinds[name], name in marked, labels[printable(name)], facts[name])
        for name, at in sorted(points.items(), key=lambda item: item[0] in marked)
    ]
    legend = {kind: name for kind, name in reversed(LINK_KINDS.items()) if links[kind]}
    if "existing" in legend and not any(link.existing for link in network.links):
        legend["existing"] = "Link"
    if trenches := _trenches(found, lines):
        legend["trench"] = "Shared trench"
    legend |= {kind: name for kind, name in SITE_KINDS.items() if any(kind in own for own in kinds.values())}
    schematic = len(set(positions(network.nodes).values())) < 2
    strokes = _strokes(found, links, every_point, lines)
    return Map(WIDTH, height, strokes, sites, legend, crowded, schematic, trenches)


def _placed(found: Findings) -> tuple[dict[str, Point], Routes, int]:
    """Each site's place and each route, at one scale across and down, and the height of the map."""
    network = found.scenario.network
    tallest = 360 if len(network.nodes) <= _FEW_SITES else 600 if len(network.nodes) <= _MANY_SITES else 840
    points, lines = places(network), routes(network)
    everything = [*points.values(), *lines.points()]
    fit = fitting(everything, WIDTH - 2 * _SIDE, (840 if lines.links and tallest > 360 else tallest) - 2 * _EDGE)
    across, down = map(max, zip(*map(fit, everything), strict=True))
    height = max(_LOWEST, math.ceil(down) + 2 * _EDGE)

    def on_page(point: Point) -> Point:
        x, y = fit(point)
        return x + (WIDTH - across) / 2, (height + down) / 2 - y

    links = {id: list(map(on_page, line)) for id, line in lines.links.items()}
    trenches = {name: [list(map(on_page, line)) for line in own] for name, own in lines.trenches.items()}
    return {name: on_page(point) for name, point in points.items()}, Routes(links, trenches), height


def _segments(link: Link, points: dict[str, Point], lines: Routes) -> list[tuple[Point, Point]]:
    """Roughly where a link runs, for names to keep clear of."""
    line = lines.links.get(link.id) or [points[link.source], points[link.target]]
    return list(pairwise([*line[: -1 : math.ceil(len(line) / 6)], line[-1]]))


def _path(line: Sequence[Point]) -> str:
    return "M" + "L".join(f"{x:.2f} {y:.2f}" for x, y in line)


def _trenches(found: Findings, lines: Routes) -> list[Stroke]:
    ids = {*found.shown.link_ids} if found.shown else lines.links
    return [
        Stroke(
            "", "trench", "".join(map(_path, own)), risk.name, [f"Shared for {risk.length:g} km", _members(risk, ids)]
        )
        for risk in shared_trenches(found.scenario.network, ids)
        if (own := lines.trenches.get(risk.name))
    ]


def _members(risk: Risk, ids: Collection[str]) -> str:
    return f"Links: {', '.join(id for id in risk.links if id in ids)}"


def _links_by_kind(found: Findings) -> dict[str, list[Link]]:
    kinds = dict.fromkeys(found.shown.link_ids if found.shown else (), "existing")
    kinds |= {link.id: "replaced" for link in replacements(found.scenario.network, kinds).values()}
    kinds |= {link.id: "cancelled" for link in found.cancelled}
    kinds |= {link.id: "critical" for link in (found.analysis.critical_links if found.analysis else ())}
    kinds |= {link.id: "new" for link in found.new_links}
    kinds |= {each.link.id: "suggested" for each in suggestions(found)}
    links: dict[str, list[Link]] = {kind: [] for kind in LINK_KINDS}
    for link in found.scenario.network.links:
        links[kinds.get(link.id, "existing" if link.existing else "offered")].append(link)
    if len(links["offered"]) > _MOST_OFFERS and (found.shown or len(links["offered"]) > 50 * _MOST_OFFERS):
        links["offered"] = []  # They would hide the plan.
    return links


def _strokes(found: Findings, links: dict[str, list[Link]], points: dict[str, Point], lines: Routes) -> list[Stroke]:
    """A link follows its route. Without one, links between the same two sites bend to either side."""
    strokes, seen = [], Counter[tuple[str, str]]()
    for kind in reversed(links):  # What lies on top gets the straight line.
        for link in links[kind]:
            title, facts = f"{link.id}: {ends(link)}", _facts(found, link, kind)
            if link.id in lines.links:
                strokes.append(Stroke(link.id, kind, _path(lines.links[link.id]), title, facts))
                continue
            a, b = sorted((link.source, link.target))
            (ax, ay), (bx, by), earlier = points[a], points[b], seen[a, b]
            seen[a, b] += 1
            bend = min(0.3, 18 / (math.hypot(bx - ax, by - ay) or 1)) * ((earlier + 1) // 2) * (-1) ** earlier
            through = (
                f"Q{(ax + bx) / 2 - (by - ay) * bend:.2f} {(ay + by) / 2 + (bx - ax) * bend:.2f} " if bend else "L"
            )
            path = f"M{ax:.2f} {ay:.2f}{through}{bx:.2f} {by:.2f}"
            strokes.append(Stroke(link.id, kind, path, title, facts))
    return strokes[::-1]


def _facts(found: Findings, link: Link, kind: str) -> list[str]:
    scenario = found.scenario
    facts = [] if kind == "existing" and not link.existing else [LINK_KINDS[kind]]
    if not link.existing:
        facts.append(f"Cost: {figures.price(link, scenario.cost_unit)}")
    if link.monthly_cost:
        facts.append(f"Rent: {figures.money(link.monthly_cost, scenario.cost_unit)} a month")
    facts.append(f"Availability: {figures.availability(link)}")
    if link.risks:
        facts.append(f"Shared risks: {', '.join(link.risks)}")
    return facts + [f"{heading}: {text}" for heading, text in scenario.details.get(link.id, {}).items()]


def _site_kinds(found: Findings) -> dict[str, list[str]]:
    network, problem = found.scenario.network, found.scenario.problem
    names, known = [node.name for node in network.nodes], positions(network.nodes)
    members = {
        "hub": set(problem.hubs),
        "terminal": set(marked_terminals(network, problem)),
        "paid": set((found.design and found.design.sites) or ()),
        "failing": failing_sites(network),
        "guessed": set(names) - set(known) if len(known) > 1 else set(),
    }
    return {name: [kind for kind in SITE_KINDS if name in members[kind]] for name in names}


def _site_facts(found: Findings, kinds: dict[str, list[str]]) -> dict[str, list[str]]:
    facts: dict[str, list[str]] = {name: [] for name in kinds}
    if (table := found.downtimes) and table.is_of_sites:
        for after, before in table.rows:
            facts[after.source].append(f"Downtime a year: {figures.downtime_of(after)}")
            if before:
                facts[after.source].append(f"Today: {figures.downtime_of(before)}")
        if table.centre is not None:
            facts[table.centre].append("The best-connected site")
    for name in found.analysis.critical_sites if found.analysis else ():
        facts[name].append(LINK_KINDS["critical"])
    return {name: [*facts[name], *(SITE_KINDS[kind] for kind in own)] for name, own in kinds.items()}
