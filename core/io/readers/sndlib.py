"""SNDlib's networks, native and XML. Routing costs belong to another problem, and are left out."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from core.data.errors import InputError
from core.data.quantities import rounded, total
from core.io import limits
from core.io.build.geography import Point, are_degrees
from core.io.draft import Draft, DraftDemand, Options, Report, Size, counted
from core.io.readers.graph import Attributes, Edge, Vertex, graph_draft
from core.io.text import line_of

_WORD = r"\s*+([^\s()]++)"
_NODE = re.compile(rf"{_WORD}(?:\s*+\((?:{_WORD}{_WORD})?\s*+\))?")
_LINK = re.compile(rf"{_WORD}\s*+\({_WORD}{_WORD}\s*+\){_WORD * 4}\s*+\(([^()]*+)\)")
_DEMAND = re.compile(rf"{_WORD}\s*+\({_WORD}{_WORD}\s*+\){_WORD * 3}")
_HOP_LIMIT = r"<maxPathLength>|(?m:^[ \t]*+[^\s()#]++[ \t]*+\([^()\n]*+\)(?:[ \t]++[0-9.]++){3}[ \t\r]*+$)"
_END = re.compile(r"\s*+\)")


class _Node(NamedTuple):
    place: str
    name: str
    point: Point | None


class _Link(NamedTuple):
    place: str
    id: str
    source: str
    target: str
    installed: float
    setup_cost: float
    modules: list[tuple[float, float]]  # The cost and the capacity of each.


def read(text: str, options: Options, report: Report) -> Draft:
    nodes, links, demands, kind = _read_xml(text) if text.lstrip().startswith("<") else _read_native(text)
    points = [node.point for node in nodes if node.point]
    # The native format calls all coordinates longitude and latitude, though many instances hold whole pixels.
    looks_drawn = kind is None and all(value.is_integer() for point in points for value in point)
    is_map = kind != "pixel" and not looks_drawn and all(map(are_degrees, points))
    vertices = [
        Vertex(place, name, {"lon": point[0], "lat": point[1]}) if point and is_map else Vertex(place, name, {}, point)
        for place, name, point in nodes
    ]
    if existing := sum(link.installed > 0 for link in links):
        report.notes.append(f"{counted(existing, 'link')} with pre-installed capacity: taken as existing")
    _note_modules(links, options, report)
    edges = [Edge(link.place, link.source, link.target, _attributes(link)) for link in links]
    draft = graph_draft(vertices, edges, options, report)
    draft.demands = demands
    for drafted, link in zip(draft.links, links, strict=True) if options.modules == "all" else ():
        drafted.other_sizes = _sizes(link)
    if re.search(_HOP_LIMIT, text):
        draft.demand_report.warn("left out the demands' own limits on path length (--max-hops sets one for all)")
    return draft


def _note_modules(links: list[_Link], options: Options, report: Report) -> None:
    if options.modules == "all" and any(link.modules for link in links):
        report.warn("a link gets at most one of its modules, and that once, though SNDlib allows several (--modules)")
        return
    if modular := sum(bool(link.modules) and not link.installed and not link.setup_cost for link in links):
        report.notes.append(f"{counted(modular, 'link')} with no set-up cost: the cheapest module's cost and capacity")
    if fitted := sum(bool(link.modules and link.setup_cost) and not link.installed for link in links):
        report.notes.append(f"{counted(fitted, 'link')} with a set-up cost: that plus the cheapest module's")
    if sized := sum(bool(_sizes(link)) for link in links):
        report.notes.append(f"left out the other modules of {counted(sized, 'link')} (--modules all offers them)")


def _attributes(link: _Link) -> Attributes:
    cost, capacity = min(link.modules, key=lambda module: (module[0], -module[1]), default=(None, None))
    return {
        "id": link.id,
        "cost": total([link.setup_cost, cost or 0]) if link.setup_cost else cost,
        "bandwidth": link.installed or capacity,
        "existing": link.installed > 0 or None,
    }


def _sizes(link: _Link) -> tuple[Size, ...]:
    """Its other ways to be built. A module adds to what is installed, whose set-up is paid."""
    modules = sorted(set(link.modules), key=lambda module: (module[0], -module[1]))
    if link.installed:
        return tuple(Size(cost, total([link.installed, capacity])) for cost, capacity in modules)
    return tuple(Size(total([link.setup_cost, cost]), capacity) for cost, capacity in modules[1:])


def _demand(place: str, source: str, target: str, routing_unit: str, value: str) -> DraftDemand:
    """Its value counts routing units, each of which takes so much capacity."""
    if (unit := finite_number(routing_unit, place)) <= 0:
        raise InputError(f"{place}: the routing unit is {unit:g}; it must be above 0, and is usually 1")
    amount = finite_number(value, place)
    return DraftDemand(place, source, target, amount if unit == 1 else rounded(unit * amount))


def finite_number(text: str, place: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f"{place}: {text.strip()[:40]!r} is not a number; write it as in 1200.50")
    return value


def _read_native(text: str) -> tuple[list[_Node], list[_Link], list[DraftDemand], None]:
    text = re.sub(r"#[^\n]*", "", text)
    nodes = [
        _Node(place, name, (finite_number(x, place), finite_number(y, place)) if x else None)
        for place, (name, x, y) in _section(text, "NODES", _NODE, "name ( longitude latitude )", limits.NODES)
    ]
    links = []
    form = "id ( source target ) capacity capacity_cost routing_cost setup_cost ( modules )"
    for place, (id, source, target, installed, _, _, setup, rest) in _section(text, "LINKS", _LINK, form, limits.LINKS):
        numbers = [finite_number(word, place) for word in rest.split()]
        if len(numbers) % 2:
            raise InputError(f"{place}: a module has a capacity and no cost; list them in pairs")
        modules = list(zip(numbers[1::2], numbers[::2], strict=True))
        links.append(
            _Link(place, id, source, target, finite_number(installed, place), finite_number(setup, place), modules)
        )
    form = "id ( source target ) routing_unit value max_path_length"
    listed = (
        _section(text, "DEMANDS", _DEMAND, form, limits.VALUES) if re.search(r"(?m)^[ \t]*+DEMANDS\s*+\(", text) else ()
    )
    demands = [_demand(place, *words[1:5]) for place, words in listed]
    return nodes, links, demands, None


def _section(
    text: str, name: str, entry: re.Pattern[str], form: str, limit: limits.Limit
) -> Iterator[tuple[str, tuple[str, ...]]]:
    start = re.search(rf"(?m)^[ \t]*+{name}\s*+\(", text)
    if not start:
        raise InputError(f"it has no {name} section; an SNDlib network has NODES and LINKS")
    position, line, count = start.end(), line_of(text, start.end()), 0
    while not _END.match(text, position):
        found = entry.match(text, position)
        if not found:
            line = line_of(text, len(text) - len(text[position:].lstrip()))
            raise InputError(f"line {line}: in {name}, expected `{form}` or the closing bracket")
        line += text.count("\n", position, found.end())
        position, count = found.end(), count + 1
        limit.check(count)
        yield f"line {line}", found.groups()


def _read_xml(text: str) -> tuple[list[_Node], list[_Link], list[DraftDemand], str | None]:
    from core.io.readers.xml import parse, place_of

    root = parse(text)
    listed = root.find(".//networkStructure/nodes")
    if listed is None:
        raise InputError("it has no <networkStructure> with <nodes>; of SNDlib's files, ntd reads the networks")
    nodes, links = [], []
    for node in listed.findall("node"):
        place, x, y = place_of(node), node.findtext("coordinates/x"), node.findtext("coordinates/y")
        nodes.append(
            _Node(
                place,
                node.get("id", "").strip(),
                (finite_number(x, place), finite_number(y, place)) if x and y else None,
            )
        )
    for link in root.findall(".//networkStructure/links/link"):
        place = place_of(link)
        source, target = (link.findtext(tag, "").strip() for tag in ("source", "target"))
        installed, setup = (
            finite_number(link.findtext(tag, "0"), place) for tag in ("preInstalledModule/capacity", "setupCost")
        )
        modules = [
            (finite_number(module.findtext("cost", ""), place), finite_number(module.findtext("capacity", ""), place))
            for module in link.iter("addModule")
        ]
        links.append(_Link(place, link.get("id", ""), source, target, installed, setup, modules))
    demands = [
        _demand(
            place_of(demand),
            demand.findtext("source", "").strip(),
            demand.findtext("target", "").strip(),
            demand.findtext("routingUnit", "1"),
            demand.findtext("demandValue", "0"),
        )
        for demand in root.findall(".//demands/demand")
    ]
    return nodes, links, demands, listed.get("coordinatesType")
