"""Lists in which a letter leads each line: DIMACS's and PACE's graphs, SteinLib's STP, and RelNet's."""

import re
from dataclasses import dataclass, field

from core.data.errors import InputError
from core.io import limits
from core.io.draft import Draft, Options, Report, counted, some
from core.io.readers.graph import Attributes, Edge, Vertex, graph_draft

# What follows the two ends of a link, by the problem that the `p` line names.
_VALUES = {
    **dict.fromkeys(("edge", "edges", "col", "clq", "tw", "td", "tdp", "cep", "ds", "vc"), ("weight",)),
    "stp": ("cost",),
    "sp": ("weight",),
    "g": ("reliability",),
    "max": ("capacity",),
    "min": ("least flow", "capacity", "tariff"),  # Its cost is for each unit of flow, and not for building.
}
_COMMENT = re.compile(r"#|//|(?<!\S)%")  # It runs to the end of its line.
_STP_SECTIONS = ("comment", "comments", "graph", "terminals", "coordinates")


@dataclass
class _Listing:
    problem: str = "edge"
    counts: dict[str, tuple[str, int]] = field(default_factory=dict)  # Those that it states, each with its place.
    edges: list[Edge] = field(default_factory=list)
    terminals: dict[str, str] = field(default_factory=dict)  # The place of each.
    drawn: dict[str, Attributes] = field(default_factory=dict)
    unused: dict[str, None] = field(default_factory=dict)
    section: str = ""
    arcs: int = 0


def read(text: str, options: Options, report: Report) -> Draft:
    limits.ROWS.check(text.count("\n") // 2)  # A site may have a line too, and SteinLib gives it several.
    limits.LINKS.check_matches(r"(?m)^[eEaA][ \t]", text)
    listing = _Listing()
    for number, line in enumerate(text.split("\n"), 1):
        limits.LINE.check(len(line))
        if words := _COMMENT.split(line, 1)[0].split():
            _take(listing, f"line {number}", words)
    if listing.section:
        raise InputError(f"its section {listing.section[:40]} has no END; the file may be cut short")
    names = _names(listing)
    _check_counts(listing, names)
    if listing.unused:
        report.warn(f"not used in the figures: {some(listing.unused)}")
    vertices = [Vertex(f"node {name}", name, listing.drawn.get(name, {})) for name in names]
    draft = graph_draft(vertices, listing.edges, options, report, is_directed=0 < listing.arcs == len(listing.edges))
    if len(listing.terminals) == 1:
        report.warn("the file names only one terminal, so every site is one (--terminals)")
    else:
        draft.terminals = list(listing.terminals)
    return draft


def _take(listing: _Listing, place: str, words: list[str]) -> None:
    tag, rest = words[0].lower(), words[1:]
    if tag == "section" and rest:
        listing.problem, listing.section = "stp", rest[0].lower()
        if listing.section not in _STP_SECTIONS:
            listing.unused[f"the section {' '.join(rest)}"] = None
    elif tag in ("end", "eof", "33d32945"):
        listing.section = ""
    elif tag == "c" or listing.section not in ("", "graph", "terminals", "coordinates"):
        return
    elif tag == "p" and rest:
        _take_problem(listing, place, rest)
    elif tag in ("nodes", "edges", "arcs", "terminals") and len(rest) == 1:
        listing.counts["edges" if tag == "arcs" else tag] = place, _whole(rest[0], place)
    elif tag in ("e", "a") or (tag.isdecimal() and "nodes" in listing.counts):
        listing.arcs += tag == "a"
        _take_link(listing, place, words if tag.isdecimal() else rest)
    elif tag in ("t", "root") or (tag == "n" and listing.problem == "max"):
        listing.terminals |= {_name(word, place): place for word in (rest if tag == "t" else rest[:1])}
    elif tag in ("dd", "v") and len(rest) == 3:
        listing.drawn[_name(rest[0], place)] = {"x": rest[1], "y": rest[2]}
    elif tag in ("n", "tp", "rootp", "d", "ddd", "x", "obstacles"):
        listing.unused[f"the lines that start with {words[0]}"] = None
    else:
        raise InputError(f"{place}: {' '.join(words)[:40]!r} is no line of a DIMACS list; a link is `e 1 2`")


def _take_problem(listing: _Listing, place: str, words: list[str]) -> None:
    if words[0].lower() not in _VALUES or listing.edges or listing.counts:
        raise InputError(
            f"{place}: `p {' '.join(words)[:40]}` starts no DIMACS graph that ntd reads; a file has one such line, "
            "above its links, as in `p edge 5 6`"
        )
    listing.problem = words[0].lower()
    for name, word in zip(("nodes", "edges"), words[1:], strict=False):
        listing.counts[name] = place, _whole(word, place)


def _take_link(listing: _Listing, place: str, words: list[str]) -> None:
    headings = _VALUES[listing.problem]
    is_optional = headings == ("weight",) and listing.problem != "sp"
    if len(words) != 2 + len(headings) and not (is_optional and len(words) == 2):
        raise InputError(
            f"{place}: it has {counted(len(words), 'value')}; a link has from, to and {', '.join(headings)}"
        )
    attributes: Attributes = dict(zip(headings, words[2:], strict=False))
    listing.edges.append(Edge(place, _name(words[0], place), _name(words[1], place), attributes))
    limits.LINKS.check(len(listing.edges))


def _whole(word: str, place: str) -> int:
    if not word.isdecimal() or len(word) > 15:
        raise InputError(f"{place}: {word[:40]!r} is not a whole number; in DIMACS sites and counts are")
    return int(word)


def _name(word: str, place: str) -> str:
    return str(_whole(word, place))


def _names(listing: _Listing) -> list[str]:
    """Every site up to the stated count. They are numbered from 1, though some programs start at 0."""
    used = {int(end) for edge in listing.edges for end in (edge.source, edge.target)}
    if "nodes" not in listing.counts:
        return [str(number) for number in sorted(used)]
    count, first = listing.counts["nodes"][1], 0 if 0 in used else 1
    limits.NODES.check(count)
    return [str(number) for number in range(first, first + count)]


def _check_counts(listing: _Listing, names: list[str]) -> None:
    """A file that was cut short would otherwise read as a smaller network."""
    known, found = set(names), len(listing.edges)
    for name, place in listing.terminals.items():
        if name not in known:
            raise InputError(f"{place}: the terminal {name} is not a site of the graph; correct it")
    place, stated = listing.counts.get("edges", ("", found))
    pairs = {(edge.source, edge.target) for edge in listing.edges}
    is_doubled = 2 * stated == found and all(pair[::-1] in pairs for pair in pairs)
    if stated != found and not is_doubled:
        raise InputError(
            f"{place}: it counts {counted(stated, 'link')}, and lists {found:,}; correct the count or the list"
        )
    place, stated = listing.counts.get("terminals", ("", len(listing.terminals)))
    if stated != len(listing.terminals) and not listing.unused:
        raise InputError(
            f"{place}: it counts {counted(stated, 'terminal')}, and lists {len(listing.terminals):,}; correct one"
        )
