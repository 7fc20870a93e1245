"""What the graph formats share: nodes with keys and labels, and edges between keys, each with attributes."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from core.io import limits
from core.io.build import tidy
from core.io.build.geography import flip
from core.io.draft import Draft, DraftRisk, Options, Report, counted, some
from core.io.names import one_line, plain_spaces
from core.io.readers.angles import split_positions
from core.io.readers.columns import assign
from core.io.readers.meaning import links_of, place_sites, sites_of
from core.io.readers.statuses import set_status
from core.io.readers.table import Cell, Table, text_of

Attributes = dict[str, Cell]
_NOT_YET = re.compile(r"(?i)\b(future|planned|proposed|under construction)\b")


class Vertex(NamedTuple):
    """A node of a graph file. `drawn` is where a diagram editor put it, with y growing downwards."""

    place: str
    key: str
    attributes: Attributes
    drawn: tuple[Cell, Cell] | None = None
    is_group: bool = False


class Edge(NamedTuple):
    place: str
    source: str
    target: str
    attributes: Attributes


def graph_draft(
    vertices: Sequence[Vertex],
    edges: Sequence[Edge],
    options: Options,
    report: Report,
    is_directed: bool = False,
    risks: Sequence[DraftRisk] = (),
) -> Draft:
    """The draft has a site for each vertex that is no group, in their order. Risks may name sites by their keys."""
    limits.NODES.check(len(vertices))
    limits.LINKS.check(len(edges))
    groups = {vertex.key for vertex in vertices if vertex.is_group}
    if groups:
        report.notes.append(f"left out {counted(len(groups), 'group')} of the diagram, as a group is not a site")
    if to_groups := [edge.place for edge in edges if edge.source in groups or edge.target in groups]:
        report.warn(f"dropped {counted(len(to_groups), 'link')} drawn to a group: {some(to_groups, 3)}")
    sites = _distinct([vertex for vertex in vertices if not vertex.is_group], report)
    draft = _sites(sites, options, report)
    names = {vertex.key: node.name for vertex, node in zip(sites, draft.nodes, strict=True)}
    edges = [edge for edge in edges if groups.isdisjoint((edge.source, edge.target)) and _joins(edge, names, report)]
    table = Table.of_attributes((edge.place, edge.attributes) for edge in edges)
    ends = [(names[edge.source], names[edge.target]) for edge in edges]
    draft.links = links_of(table, *assign(table, options, report), ends, options, report)
    draft.is_directed, draft.risks = is_directed, list(risks)
    for risk in risks:
        risk.sites = [names.get(key, key) for key in risk.sites]
    for link in draft.links:
        # The Topology Zoo often says so only in a link's label or note.
        remarks = " ".join(link.details.get(name, "") for name in ("LinkLabel", "LinkNote", "LinkType"))
        if link.existing is None and link.details and _NOT_YET.search(remarks):
            set_status(link, "planned")
    return draft


def _distinct(vertices: list[Vertex], report: Report) -> list[Vertex]:
    by_key: dict[str, Vertex] = {}
    for vertex in vertices:
        if not vertex.key:
            report.faults.append(f"{vertex.place}: the node has no id; give it one")
        elif (first := by_key.setdefault(vertex.key, vertex)) is not vertex:
            report.faults.append(f"{vertex.place}: node id {vertex.key!r} is also that of {first.place}; change one")
    return list(by_key.values())


def _sites(vertices: list[Vertex], options: Options, report: Report) -> Draft:
    table = Table.of_attributes((vertex.place, vertex.attributes) for vertex in vertices)
    split_positions(table, report)
    roles, _ = assign(table, options, report, of_sites=True)
    stated = roles["name"].cells if "name" in roles else {}
    labels = [text_of(stated.get(index)) or _label(vertex) for index, vertex in enumerate(vertices)]
    names = tidy.distinct_names(
        [unicodedata.normalize("NFC", one_line(plain_spaces(label))) for label in labels], report
    )
    draft = sites_of(table, roles, names, options, report)
    if any(node.x is not None for node in draft.nodes) or not any(vertex.drawn for vertex in vertices):
        return draft
    table = Table.of_attributes(
        (vertex.place, dict(zip("xy", vertex.drawn or (), strict=False))) for vertex in vertices
    )
    place_sites(draft.nodes, table, {column.heading: column for column in table.columns}, options, report)
    flip(draft.nodes)
    return Draft(nodes=draft.nodes, coordinates="pixels")


def _label(vertex: Vertex) -> str:
    attributes = {name.lower(): text_of(value) for name, value in vertex.attributes.items()}
    return attributes.get("label") or attributes.get("name") or vertex.key


def _joins(edge: Edge, names: dict[str, str], report: Report) -> bool:
    for side, key in (("source", edge.source), ("target", edge.target)):
        if not key:
            report.faults.append(f"{edge.place}: the link has no {side}; name both of its nodes")
        elif key not in names:
            report.faults.append(f"{edge.place}: the link's {side} {key!r} is not a node; declare it, or correct it")
    return edge.source in names and edge.target in names
