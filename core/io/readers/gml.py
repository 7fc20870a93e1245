"""GML, as the Topology Zoo, yEd, Gephi and NetworkX write it. NetworkX's reader refuses most of the Zoo."""

import html
import re
from dataclasses import dataclass, field

from core.data.errors import InputError
from core.io import limits
from core.io.draft import Draft, DraftRisk, Options, Report
from core.io.names import join_names
from core.io.readers import risk_table
from core.io.readers.graph import Attributes, Edge, Vertex, graph_draft
from core.io.readers.nested import nested_attributes
from core.io.text import line_of

# Possessive throughout, so that damaged text takes linear time. \" is a quote unless the string plainly ends there.
_ITEM = re.compile(
    r"""\s*+(?: \#[^\n]*+ | (?P<close>\]) | \Z
    | (?P<key>[^\s\[\]"]++) \s*+
      (?: (?P<open>\[) | "(?P<text>(?:[^"\\]++|\\"(?![ \t]*+[\n\]])|\\)*+)" | (?P<word>[^\s\[\]"]++) )
    | (?P<stray>\S) )""",
    re.VERBOSE,
)
_ENTITY = re.compile(r"&(?:\w{1,30}|#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6});")
_NOT_MEMBERS = {"_networkx_list_start", "[]", "()"}
_RISK_KEYS = ("risks", "risk", "srlg", "srlgs", "duct", "ducts")


@dataclass(slots=True)
class _Block:
    key: str
    line: int
    values: list[tuple[str, str]] = field(default_factory=list)
    blocks: list["_Block"] = field(default_factory=list)

    def children(self, key: str) -> list["_Block"]:
        return [block for block in self.blocks if block.key == key]


def read(text: str, options: Options, report: Report) -> Draft:
    graphs = _parse(text).children("graph")
    if not graphs:
        raise InputError("it has no `graph [ ... ]`, so it is not GML; name its format with --file-format")
    if len(graphs) > 1:
        report.warn(f"read the first of its {len(graphs)} graphs")
    vertices = [_vertex(block) for block in graphs[0].children("node")]
    edges = [_edge(block) for block in graphs[0].children("edge")]
    is_directed = _split(graphs[0], "directed")[0] == ["1"]
    return graph_draft(vertices, edges, options, report, is_directed, _risks(graphs[0], options, report))


def _risks(graph: _Block, options: Options, report: Report) -> list[DraftRisk]:
    blocks = graph.children("risks") + graph.children("risk")
    items = [_split(block)[1] | _lists(block, ("links", "sites", "nodes")) for block in blocks]
    return risk_table.read_list(items, options, report, [f"line {block.line}" for block in blocks])


def _lists(block: _Block, keys: tuple[str, ...]) -> Attributes:
    """GML has no lists, so a key is repeated. NetworkX marks a list of one, and writes an empty one as text."""
    lists = {key: [value for name, value in block.values if name == key] for key in keys}
    return {
        key: join_names(value for value in values if value not in _NOT_MEMBERS)
        for key, values in lists.items()
        if len(values) > 1 or _NOT_MEMBERS.intersection(values)
    }


def _parse(text: str) -> _Block:
    limits.LINKS.check_matches(r"[eE]dge\s*\[", text)
    limits.NODES.check_matches(r"[nN]ode\s*\[", text)
    limits.VALUES.check(max(text.count("\n"), text.count("[")))
    stack, line, counted_to = [_Block("", 1)], 1, 0
    for count, item in enumerate(_ITEM.finditer(text)):
        kind = item.lastgroup
        if kind == "word":
            stack[-1].values.append((item["key"], item["word"]))
        elif kind == "text":
            value = _ENTITY.sub(lambda entity: html.unescape(entity[0]), item["text"].replace('\\"', '"'))
            stack[-1].values.append((item["key"], value))
        elif kind == "open":
            line, counted_to = line + text.count("\n", counted_to, item.end()), item.end()
            stack[-1].blocks.append(_Block(item["key"].lower(), line))
            stack.append(stack[-1].blocks[-1])
            limits.NESTING.check(len(stack))
        elif kind == "close" and len(stack) > 1:
            stack.pop()
        elif kind:
            found = text[item.start(kind) :][:40].split("\n")[0]
            raise InputError(
                f"line {line_of(text, item.end())}: not valid GML at {found!r}; "
                "check that each key has a value, and that quotes and brackets pair up"
            )
        limits.VALUES.check(count)
    if len(stack) > 1:
        raise InputError(f"line {stack[-1].line}: `{stack[-1].key[:40]} [` is never closed; the file may be cut short")
    return stack[0]


def _split(block: _Block, *keys: str) -> tuple[list[str], Attributes]:
    """The values of these keys, in any case, and the other attributes."""
    named = {key.lower(): value.strip() for key, value in block.values}
    attributes: Attributes = {key: value for key, value in block.values if key.lower() not in keys}
    if risk_keys := tuple(key for key in attributes if key.lower() in _RISK_KEYS):
        attributes |= _lists(block, risk_keys)
    return [named.get(key, "") for key in keys], attributes


def _vertex(block: _Block) -> Vertex:
    (key, is_group, _), attributes = _split(block, "id", "isgroup", "pos")
    if len(position := [value for name, value in block.values if name == "pos"]) >= 2:  # NetworkX's lists repeat a key.
        attributes = {"x": position[0], "y": position[1], **attributes}
    for label in block.children("labelgraphics")[:1]:
        attributes.setdefault("label", dict(label.values).get("text"))
    graphics = dict(value for child in block.children("graphics") for value in child.values)
    drawn = (graphics["x"], graphics["y"]) if "x" in graphics and "y" in graphics else None
    return Vertex(f"line {block.line}", key, attributes, drawn, is_group == "1")


def _edge(block: _Block) -> Edge:
    (source, target), attributes = _split(block, "source", "target")
    for inner in block.blocks:
        if not inner.key.endswith(("graphics", "anchor")):
            attributes = nested_attributes({inner.key: dict(inner.values)}) | attributes
    return Edge(f"line {block.line}", source, target, attributes)
