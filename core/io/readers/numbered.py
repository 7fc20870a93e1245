"""Lists of links between numbered sites, under a preamble: Pajek, Matrix Market, UCINET's DL and Trivial Graph.

Only their plain lists are read. A link's line has its two ends and perhaps a number, as in a list with no header.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from core.data.errors import InputError
from core.io import limits
from core.io.build.tidy import distinct_names
from core.io.draft import Draft, DraftSite, Options, Report
from core.io.numbers import is_number
from core.io.readers import sheet
from core.io.readers.columns import is_by_name
from core.io.readers.formats import numbered_dialect, unread
from core.io.readers.headerless import assumed_header
from core.io.readers.table import Row

Lines = list[tuple[str, str]]  # Each with its place.
_PAJEK_SITE = re.compile(r'(\d+)(?:\s+(?:"([^"]*)"|(\S+)).*)?')
_DL_PREAMBLE = re.compile(r"(?i)dl[\s,]+n\s*=\s*(\d{1,9})[\s,]+format\s*=?\s*edgelist1[\s,]+data:")


@dataclass
class _Listing:
    labels: dict[str, str]  # Of every site, by its number.
    links: Lines = field(default_factory=list)
    is_directed: bool = False


def read(text: str, options: Options, report: Report) -> Draft:
    limits.ROWS.check(text.count("\n") // 2)  # A site may have a line too.
    lines = [(f"line {number}", line.strip()) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    limits.LINE.check(max(len(line) for _, line in lines))
    dialect = numbered_dialect(text)
    if not (listing := _LISTINGS[dialect](lines)):
        raise unread(f"{dialect} with more than a plain list of links")
    rows: list[Row] = [(place, line.split()) for place, line in listing.links]
    for place, cells in rows:
        if len(cells) < 2 or not listing.labels.keys() >= set(cells[:2]):
            raise InputError(f"{place}: in {dialect} a link starts with the numbers of two of the file's sites")
        if not all(is_number(str(cell)) for cell in cells[2:]):
            raise InputError(f"{place}: of a link in {dialect}, ntd reads only numbers; remove its label or style")
    draft = sheet.read_links([("", _header(rows, options, report)), *rows], options, report) if rows else Draft()
    names = dict(zip(listing.labels, distinct_names(list(listing.labels.values()), report), strict=True))
    for link in draft.links:
        link.source, link.target = names[link.source], names[link.target]
    draft.nodes = [DraftSite(name, aliases=(number,)) for number, name in names.items()]
    draft.is_directed = listing.is_directed
    return draft


def _header(rows: list[Row], options: Options, report: Report) -> list[str]:
    width = max(len(cells) for _, cells in rows)
    if width > 2 and all(map(is_by_name, options.columns)):
        return assumed_header(rows, width, report)
    return ["from", "to", *(f"column {number}" for number in range(3, width + 1))]


def _from_one(count: str) -> dict[str, str]:
    limits.NODES.check(int(count))
    return {str(number): str(number) for number in range(1, int(count) + 1)}


def _pajek(lines: Lines) -> _Listing | None:
    listing, section, kinds = _Listing({}), "", set()
    for place, line in lines:
        if line.startswith("%") or line.lower().startswith("*network"):
            continue
        if not section and (count := re.fullmatch(r"(?i)\*vertices\s+(\d{1,9})", line)):
            listing.labels, section = _from_one(count[1]), "*vertices"
        elif section and line.lower() in ("*edges", "*arcs"):
            section = line.lower()
        elif section == "*vertices" and (site := _PAJEK_SITE.fullmatch(line)) and site[1] in listing.labels:
            listing.labels[site[1]] = (site[2] or site[3] or "").strip() or site[1]
        elif section in ("*edges", "*arcs") and not line.startswith("*"):
            listing.links.append((place, line))
            kinds.add(section)
        else:
            return None
    listing.is_directed = kinds == {"*arcs"}
    return listing


def _matrix_market(lines: Lines) -> _Listing | None:
    kind = re.search(r"(?i)matrix\s+coordinate\s+(?:pattern|real|integer)\s+(general|symmetric)", lines[0][1])
    entries = [(place, line) for place, line in lines if not line.startswith("%")]
    size = re.fullmatch(r"(\d{1,9})\s+\1\s+(\d{1,9})", entries[0][1]) if entries else None
    if not kind or not size:
        return None
    if int(size[2]) != len(entries) - 1:
        raise InputError(
            f"{entries[0][0]}: it counts {int(size[2]):,} entries, and lists {len(entries) - 1:,}; "
            "correct the count or the list"
        )
    return _Listing(_from_one(size[1]), entries[1:], is_directed=kind[1].lower() == "general")


def _dl(lines: Lines) -> _Listing | None:
    end = next((index + 1 for index, (_, line) in enumerate(lines) if line.lower().endswith("data:")), 0)
    preamble = _DL_PREAMBLE.fullmatch(" ".join(line for _, line in lines[:end]))
    return _Listing(_from_one(preamble[1]), lines[end:]) if preamble else None


def _trivial(lines: Lines) -> _Listing | None:
    end = next((index for index, (_, line) in enumerate(lines) if line == "#"), 0)
    limits.NODES.check(end)
    sites = [line.split(maxsplit=1) for _, line in lines[:end]]
    labels = {words[0]: words[-1] for words in sites}
    return _Listing(labels, lines[end + 1 :]) if 0 < len(labels) == len(sites) else None


_LISTINGS: dict[str, Callable[[Lines], _Listing | None]] = {
    "Pajek": _pajek,
    "Matrix Market": _matrix_market,
    "UCINET's DL": _dl,
    "the Trivial Graph Format": _trivial,
}
