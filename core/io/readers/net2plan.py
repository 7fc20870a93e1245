"""Net2Plan's .n2p: the links of one layer, which are directed, with the shared-risk groups and the demands."""

from statistics import median
from xml.etree.ElementTree import Element

from core.data.errors import InputError
from core.data.fields import SITE_VALUE_NAMES
from core.data.quantities import rounded
from core.data.units import GIGABITS
from core.io import limits
from core.io.build.geography import Point, are_degrees, great_circle_km
from core.io.build.tidy import distinct_names
from core.io.draft import Draft, DraftDemand, DraftRisk, Options, Report, counted, some
from core.io.readers.graph import Attributes, Edge, Vertex, graph_draft
from core.io.readers.headings import role_name
from core.io.readers.layers import chosen_layer
from core.io.readers.sndlib import finite_number
from core.io.readers.xml import parse, place_of

_UNLIMITED = 1e100
_GROWTH = "offeredTrafficGrowthFactorPerPeriodZeroIsNoGrowth"
_ROUTING = ("route", "forwardingRule")


def read(text: str, options: Options, report: Report) -> Draft:
    root = parse(text)
    nodes = _by_id(root.findall("node") + root.findall("physicalTopology/node"))
    if root.tag != "network" or not nodes:
        raise InputError(f"its <{root.tag}> has no <node>; of Net2Plan's files, ntd reads those with a topology")
    layer = _layer(root, options, report)
    links = _by_id(layer.findall("link") + layer.findall("physicalTopology/link"))
    edges = [_edge(id, link, layer) for id, link in links]
    points = {id: (_figure(node, "xCoord"), _figure(node, "yCoord")) for id, node in nodes}
    axes = ("lon", "lat") if _is_map(points, edges) else ("x", "y")
    vertices = [
        Vertex(place_of(node), id, {"name": node.get("name"), **dict(zip(axes, points[id], strict=True))})
        for id, node in nodes
    ]
    draft = graph_draft(vertices, edges, options, report, is_directed=True)
    names = dict(zip(points, (site.name for site in draft.nodes), strict=False))
    gigabits = GIGABITS.scales.get(layer.get("demandTrafficUnitsName", "").strip().lower())
    draft.demands = [_demand(each, names, gigabits) for tag in ("demand", "demandEntry") for each in layer.iter(tag)]
    _note_limits(draft.demands, layer, draft.demand_report)
    _note_left_out(root, layer, report)
    ids = {id for id, _ in links}
    if not options.leaves_out("risks"):
        draft.risks = [_risk(id, group, layer, ids, names) for id, group in _by_id(list(root.iter("srg")))]
        _settle_risks(draft.risks, options, report)
    if down := sum(element.get("isUp") == "false" for _, element in (*nodes, *links)):
        report.warn(f"took {counted(down, 'part')} that the file has as down to be in working order")
    return draft


def _note_limits(demands: list[DraftDemand], layer: Element, report: Report) -> None:
    """What differs from Net2Plan once the demands are used."""
    if limited := sum(demand.max_delay is not None for demand in demands):
        report.warn(
            f"took the latency limits of {counted(limited, 'demand')} as limits on the fastest path; Net2Plan holds "
            "every route that carries traffic to them"
        )
    own = layer.findall("demand")
    counts = {
        "service chains": sum(each.find("serviceChainResourceTypeOfSequence") is not None for each in own),
        "growth": sum(_optional(each, _GROWTH) != 0 for each in own),
        "routes": len({each.get("demandId") for tag in _ROUTING for each in layer.iter(tag)}),
    }
    if unused := [f"the {what} of {counted(count, 'demand')}" for what, count in counts.items() if count]:
        report.warn(f"not used in the figures: {', '.join(unused)}")


def _note_left_out(root: Element, layer: Element, report: Report) -> None:
    unused = []
    if upper := [each for other in root.findall("layer") if other is not layer for each in other.iter("demand")]:
        limited = sum(_latency_limit(each) is not None for each in upper)
        with_limits = f" ({limited:,} with a limit on latency)" if limited else ""
        unused.append(f"{counted(len(upper), 'demand')} of other layers{with_limits}")
    if multicast := layer.findall("multicastDemand"):
        unused.append(counted(len(multicast), "multicast demand"))
    if dynamic := sum(each.get("isDynamic") == "true" for each in root.iter("srg")):
        unused.append(f"the members of {counted(dynamic, 'dynamic risk group')}")
    keys = dict.fromkeys(each.get("key", "") for each in root.findall("node/attribute"))
    unused += [f"the nodes' {key[:60]!r}" for key in keys if role_name(key, of_sites=True) in SITE_VALUE_NAMES]
    if unused:
        report.warn(f"not used in the figures: {some(unused)}")
    ids = {link.get("id") for link in layer.findall("link")}
    if bundles := sum(each.get("layerLinkId") in ids for each in root.findall("sameLayerCouplingDemand")):
        report.warn(
            f"took {counted(bundles, 'link')} that the file routes over other links to fail independently of those "
            "(--without leaves a link out)"
        )
    if any(_optional(node, "population") for node in root.findall("node")):
        report.when_used("weight").warn("not used in the figures: the nodes' population (give weights in --nodes-file)")


def _settle_risks(risks: list[DraftRisk], options: Options, report: Report) -> None:
    """Net2Plan lets groups share a name, and lets nothing fail but through them."""
    limits.RISKS.check(len(risks))
    for risk, name in zip(risks, distinct_names([risk.name for risk in risks], report, "risk"), strict=True):
        risk.name = name
    if risks and options.link_reliability is None:
        report.warn(
            f"read {counted(len(risks), 'shared-risk group')} as risks, and links also fail on their own "
            "(--link-reliability 1 if only the groups fail, or --columns risks= to leave them out)"
        )


def _by_id(elements: list[Element]) -> list[tuple[str, Element]]:
    """Before version 3 an element's id is its position."""
    return [(element.get("id", str(index)).strip(), element) for index, element in enumerate(elements)]


def _figure(element: Element, *names: str) -> float:
    """The first of these attributes that the element has. The format has renamed some."""
    text = next((element.get(name) for name in names if name in element.attrib), None)
    if text is None:
        raise InputError(f"{place_of(element)}: <{element.tag}> has no {names[0]}; add it")
    return finite_number(text, place_of(element))


def _optional(element: Element, name: str) -> float:
    """A figure that older versions do not write; 0 where it is left out."""
    return _figure(element, name) if name in element.attrib else 0.0


def _latency_limit(demand: Element) -> float | None:
    """In ms and one way. No limit is written as 0 or less, or as the largest float."""
    limit = _optional(demand, "maximumAcceptableE2EWorstCaseLatencyInMs")
    return limit if 0 < limit < _UNLIMITED else None


def _hours(element: Element, *names: str) -> float:
    if (hours := _figure(element, *names)) < 0:
        raise InputError(f"{place_of(element)}: {names[0]} is {hours:g}; it must be 0 or more")
    return hours


def _layer(root: Element, options: Options, report: Report) -> Element:
    """The links of an upper layer ride on those of a lower one, and do not fail by themselves."""
    layers = {id: layer for id, layer in _by_id(root.findall("layer")) if layer.find("link") is not None}
    if len(layers) < 2:
        return next(iter(layers.values()), root)
    names = {id: layer.get("name", "") for id, layer in layers.items()}
    carried = {each.get("upperLayerLinkId") for each in root.findall("layerCouplingDemand")}
    lowest = [id for id, layer in layers.items() if carried.isdisjoint(link.get("id") for link in layer.iter("link"))]
    if options.sheet is None and len(lowest) == 1 and carried:
        report.assume(f"read the lowest of its {len(layers)} layers, {names[lowest[0]] or lowest[0]!r} (--sheet)")
        return layers[lowest[0]]
    return layers[chosen_layer(names, "layer", options, report)]


def _edge(id: str, link: Element, layer: Element) -> Edge:
    attributes: Attributes = {each.get("key", ""): each.get("value") for each in link.findall("attribute")}
    length = _figure(link, "lengthInKm", "linkLengthInKm")
    capacity = next((link.get(name) for name in ("capacity", "linkCapacityInErlangs") if name in link.attrib), None)
    # Net2Plan writes 0 for a length that nobody gave, and the largest float for a capacity without a limit.
    attributes |= {"id": id, "name": link.get("name"), "length (km)": length or None}
    if capacity is not None and (size := finite_number(capacity, place_of(link))) < _UNLIMITED:
        attributes[f"capacity ({layer.get('linkCapacityUnitsName', '')})".removesuffix(" ()")] = size
    speed = _optional(link, "propagationSpeedInKmPerSecond")
    if length > 0 and 0 < speed < _UNLIMITED and not any(role_name(key) == "delay" for key in attributes):
        attributes["delay"] = rounded(1000 * length / speed)  # That against which Net2Plan holds the limits on latency.
    return Edge(place_of(link), link.get("originNodeId", ""), link.get("destinationNodeId", ""), attributes)


def _is_map(points: dict[str, Point], edges: list[Edge]) -> bool:
    """The format does not say what its coordinates are. They are degrees if the links' lengths bear that out."""
    if not all(map(are_degrees, points.values())):
        return False
    ratios = [
        length / km
        for edge in edges
        if edge.source in points and edge.target in points
        if isinstance(length := edge.attributes["length (km)"], float)
        if (km := great_circle_km(points[edge.source], points[edge.target]))
    ]
    return bool(ratios) and 0.95 < median(ratios) < 2


def _site(element: Element, id: str | None, names: dict[str, str]) -> str:
    if id is None or id not in names:
        raise InputError(f"{place_of(element)}: <{element.tag}> names the node {id!r}, which the file does not have")
    return names[id]


def _demand(demand: Element, names: dict[str, str], gigabits: float | None) -> DraftDemand:
    source, target = (_site(demand, demand.get(end), names) for end in ("ingressNodeId", "egressNodeId"))
    return DraftDemand(
        place_of(demand),
        source,
        target,
        _figure(demand, "offeredTraffic", "offeredTrafficInErlangs"),
        max_delay=_latency_limit(demand),
        gigabits=gigabits,
    )


def _risk(id: str, group: Element, layer: Element, links: set[str], names: dict[str, str]) -> DraftRisk:
    """Its members are listed in attributes, or as elements. Links of other layers are left out."""
    nodes = [*group.get("nodes", "").split(), *(each.get("id") for each in group.findall("node"))]
    members = group.get("links", "").split() + [
        each.get("linkId", each.get("id", ""))
        for each in group.findall("link")
        if each.get("layerId") in (None, layer.get("id"))
    ]
    return DraftRisk(
        place_of(group),
        group.get("name", "").strip() or f"SRG {id}",
        [member for member in members if member in links],
        [_site(group, node, names) for node in nodes],
        mtbf=_hours(group, "meanTimeToFailInHours", "mttf"),
        mttr=_hours(group, "meanTimeToRepairInHours", "mttr"),
    )
