"""REPETITA's and DEFO's files: sections of NODES and directed EDGES in a .graph, and of DEMANDS in a .demands.

A section has a line with its name and count, a line of headings, and its rows. A row names a node by its position.
"""

import re
from dataclasses import dataclass, field

from core.data.errors import InputError
from core.io import limits
from core.io.draft import Draft, DraftDemand, Options, Report, counted
from core.io.readers import demand_table
from core.io.readers.graph import Attributes, Edge, Vertex, graph_draft
from core.io.readers.table import Row

_HEADINGS = {
    "nodes": ["label", "x", "y"],
    "edges": ["label", "src", "dest", "weight", "bw", "delay"],
    "demands": ["label", "src", "dest", "bw"],
}
_WITH_UNIT = {"bw": "bw (kbps)", "delay": "delay (us)"}  # Those of REPETITA's own files. The format has none.
_START = re.compile(r"(?i)(nodes|edges|demands)(?: (\d{1,9}))?")


@dataclass
class _Section:
    place: str
    count: int
    headings: list[str]
    rows: list[tuple[str, list[str]]] = field(default_factory=list)


def read(text: str, options: Options, report: Report) -> Draft:
    sections = _sections(text)
    if "nodes" not in sections and "demands" in sections:
        raise InputError("it lists REPETITA's demands; open their .graph, and give this with --demands-file")
    if missing := [name for name in ("nodes", "edges") if name not in sections]:
        raise InputError(f"it has no section {missing[0].upper()}, which a REPETITA graph has; it may be cut short")
    nodes, edges = sections["nodes"], sections["edges"]
    headings = [_WITH_UNIT.get(heading, heading) for heading in edges.headings]
    links = []
    for place, (label, source, target, *values) in edges.rows:
        attributes: Attributes = {"label": label, **dict(zip(headings[3:], values, strict=True))}
        links.append(Edge(place, source, target, attributes))
    draft = graph_draft(_vertices(nodes, report), links, options, report, is_directed=True)
    for index, site in enumerate(draft.nodes):
        site.aliases = (str(index),)
    if "delay" in edges.headings:
        report.when_used("delay").assume(
            "took the delays for microseconds, as is usual in REPETITA's files (or head them delay_ms)"
        )
    if "demands" in sections:
        draft.demands = _demands(sections["demands"], options, draft.demand_report)
    return draft


def read_demands(text: str, options: Options, report: Report) -> list[DraftDemand]:
    if "demands" not in (sections := _sections(text)):
        raise InputError("it has no section DEMANDS; REPETITA keeps them in a file that ends in .demands")
    return _demands(sections["demands"], options, report)


def _sections(text: str) -> dict[str, _Section]:
    limits.ROWS.check(text.count("\n") // 3)  # A link has two lines, and a site one.
    sections: dict[str, _Section] = {}
    section = None
    for number, line in enumerate(text.split("\n"), 1):
        limits.LINE.check(len(line))
        place, words = f"line {number}", line.split()
        if not words or words[0].startswith("#"):
            continue
        if start := _START.fullmatch(" ".join(words)):
            if (name := start[1].lower()) in sections:
                raise InputError(f"{place}: it starts a second section {name.upper()}; keep one network in a file")
            section = sections[name] = _Section(place, int(start[2] or 0), _HEADINGS[name])
        elif section is None:
            raise InputError(f"{place}: a REPETITA file starts with NODES or DEMANDS, and their count")
        elif not section.rows and [word.lower() for word in words[:3]] == section.headings[:3]:
            limits.COLUMNS.check(len(words))
            section.headings = [word.lower() for word in words]
        elif len(words) == len(section.headings):
            section.rows.append((place, words))
        else:
            raise InputError(
                f"{place}: it has {counted(len(words), 'value')}, for {', '.join(section.headings)[:80]}; "
                "write each, and no spaces in a label"
            )
    for name, section in sections.items():
        # A node too many would shift the positions. Some programs count a link's two directions as one.
        if len(section.rows) < section.count or (name == "nodes" and 0 < section.count < len(section.rows)):
            raise InputError(
                f"{section.place}: it counts {section.count:,} {name}, and lists {len(section.rows):,}; "
                "correct the count or the list"
            )
    return sections


def _vertices(nodes: _Section, report: Report) -> list[Vertex]:
    rows: list[Attributes] = [dict(zip(nodes.headings, words, strict=True)) for _, words in nodes.rows]
    positions = {str(index) for index in range(len(rows))}
    if any(row["label"] in positions and row["label"] != str(index) for index, row in enumerate(rows)):
        report.warn("named the sites by their positions from 0, as links and demands do, since labels are numbers too")
        rows = [row | {"label": str(index)} for index, row in enumerate(rows)]
    if len({(row["x"], row["y"]) for row in rows}) == 1:  # Sites with no known place are all put at 0, 0.
        rows = [row | {"x": None, "y": None} for row in rows]
    return [Vertex(nodes.rows[index][0], str(index), row) for index, row in enumerate(rows)]


def _demands(section: _Section, options: Options, report: Report) -> list[DraftDemand]:
    """Their unit is that of the links' bandwidth, whichever that is."""
    is_stated = options.states("demand_traffic")
    header = ["traffic" if heading == "bw" and not is_stated else heading for heading in section.headings]
    rows: list[Row] = [(section.place, header), *section.rows]
    return demand_table.read_rows(rows, options, report)
