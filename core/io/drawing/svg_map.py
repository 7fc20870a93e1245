"""The map in SVG. Width and dashes tell the links apart as well as colour, so that it prints in grey."""

from collections import Counter
from collections.abc import Iterator

from core.data.failures import failing_sites
from core.data.parts import Link
from core.data.result import Design
from core.data.scenario import Scenario
from core.io import figures
from core.io.build.geography import Point, positions
from core.io.drawing.svg_parts import GREEN, MARGIN, WIDTH, Panel, cost_text, diamond, dot, label, line, ring, square
from core.io.layout import fitted, places

_RED = "#c0392b"
# In the order of drawing, so that the later ones lie on top.
_STYLES = {
    "not built": 'stroke="#b8bec6" stroke-dasharray="3 4"',
    "replaced": f'stroke="{_RED}" stroke-width="1.5" stroke-dasharray="9 3 2 3"',
    "existing": 'stroke="#4a6785" stroke-width="1.5"',
    "to build": f'stroke="{GREEN}" stroke-width="3.5" stroke-linecap="round"',
}
_TALLEST, _ROOM_FOR_NAMES = 640, 60
_MOST_UNBUILT_PER_SITE, _MOST_NAMES = 8, 300
_LETTER, _LINE = 6.8, 12
_GUESSED = "no coordinates: drawn near its neighbours"


def panel(scenario: Scenario, design: Design | None) -> Panel:
    network, problem = scenario.network, scenario.problem
    terminals = problem.terminals_in(network)
    if not problem.terminals and len(terminals) + len(problem.hubs) == len(network.nodes):
        terminals = ()  # Marks on all sites would say nothing.
    points = fitted(places(network), WIDTH - 2 * (MARGIN + _ROOM_FOR_NAMES), _TALLEST)
    across, height = map(max, zip(*points.values(), strict=True))
    points = {name: (x + (WIDTH - across) / 2, 24 + height - y) for name, (x, y) in points.items()}
    chosen = set(design.link_ids) if design else set()
    kinds: dict[str, list[Link]] = {kind: [] for kind in _STYLES}
    for link in network.links:
        if link.existing:
            kinds["replaced" if design and link.choice and link.id not in chosen else "existing"].append(link)
        else:
            kinds["to build" if link.id in chosen else "not built"].append(link)
    if design and len(kinds["not built"]) > _MOST_UNBUILT_PER_SITE * len(points):
        kinds["not built"] = []
    guessed = points.keys() - positions(network.nodes).keys() if network.geographic else set()
    failing, paid = failing_sites(network), (design and design.sites) or ()
    marks = {"hub": problem.hubs, "terminal": terminals, "can fail": failing, "to set up": paid, _GUESSED: guessed}
    elements = [
        *_links(kinds, points),
        *(ring(points[name], 10, GREEN, f"{name}: to set up") for name in paid),
        *(
            diamond(at, name) if name in terminals else dot(at, 4, "#999" if name in guessed else "#222", name)
            for name, at in points.items()
        ),
        *(square(points[name], f"{name}: hub") for name in problem.hubs),
        *(dot(at, 2.5, "white", f"{name}: can fail") for name, at in points.items() if name in failing),
        *(_names(points) if len(points) <= _MOST_NAMES else ()),
        *_legend([name for name, members in (*reversed(kinds.items()), *marks.items()) if members], height + 66),
    ]
    return elements, int(height) + 90


def _links(kinds: dict[str, list[Link]], points: dict[str, Point]) -> Iterator[str]:
    seen = Counter[tuple[str, str]]()
    for kind, links in kinds.items():
        for link in links:
            a, b = sorted((link.source, link.target))
            earlier = seen[a, b]
            seen[a, b] += 1
            tip = f"{link.id}: {a} - {b}, cost {cost_text(link.price, [link])}"
            tip += f", reliability {figures.reliability(link)}"
            tip += f", risks {', '.join(link.risks)}" if link.risks else ""
            yield line(points[a], points[b], _STYLES[kind], tip, bend=7 * ((earlier + 1) // 2) * (-1) ** earlier)


def _names(points: dict[str, Point]) -> Iterator[str]:
    """Each name takes the first corner of its site that is free. One with no room is left to its tooltip."""
    taken = [(x - 4, x + 4, y - 4, y + 4) for x, y in points.values()]
    for name, (x, y) in points.items():
        width = _LETTER * len(name)
        for left, base in ((x + 7, y - 5), (x - 7 - width, y - 5), (x + 7, y + 14), (x - 7 - width, y + 14)):
            right, top = left + width, base - _LINE + 2
            if (
                left > 0
                and right < WIDTH
                and not any(a < right and left < b and c < base and top < d for a, b, c, d in taken)
            ):
                taken.append((left, right, top, base))
                start, anchor = (left, "start") if left > x else (right, "end")
                yield label(start, base, name, anchor, 'stroke="white" stroke-width="3" aria-hidden="true"')
                yield label(start, base, name, anchor)
                break


def _legend(entries: list[str], y: float) -> Iterator[str]:
    pitch = 130 if len(entries) <= 5 else 92 if len(entries) <= 8 else 84  # All must fit one row.
    for i, entry in enumerate(entries):
        x = MARGIN + pitch * i
        if entry in _STYLES:
            yield line((x, y), (x + 28, y), _STYLES[entry])
        elif entry == "hub":
            yield square((x + 20, y))
        elif entry == "terminal":
            yield diamond((x + 20, y))
        elif entry == "to set up":
            yield ring((x + 20, y), 10, GREEN)
        elif entry == "can fail":
            yield from (dot((x + 24, y), 4, "#222"), dot((x + 24, y), 2.5, "white"))
        else:
            yield dot((x + 24, y), 4, "#999")
        yield label(x + 36, y + 4, entry)
