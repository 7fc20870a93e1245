"""Tables in text: cells apart by commas, semicolons, tabs, bars or spaces."""

import ast
import csv
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from core.data.errors import InputError
from core.io import limits
from core.io.draft import Draft, DraftDemand, DraftRisk, Options, Report, Ticket, some
from core.io.numbers import is_number
from core.io.placeholders import is_mark
from core.io.readers import demand_table, risk_table, sheet, ticket_table
from core.io.readers.headers import TOP_ROWS, find_header
from core.io.readers.headings import roles_of
from core.io.readers.paired_ends import find_pair_column
from core.io.readers.quotes import with_double_quotes
from core.io.readers.table import ERROR, Row, trimmed

_ALIGNED = "  "  # Columns lined up with spaces, in which a single space is part of a name.
_SEPARATORS = ("\t", ";", "|", ",", _ALIGNED, " ")
_NETWORKX_EDGE = re.compile(r"(\([^()]*\)|\S+) (\([^()]*\)|\S+) (\{.{0,2000}\})")
_DIRECTED = re.compile(r"(?im)^[#%] *(?:asym|directed)\b")  # As KONECT and SNAP say it.
_GEOMETRY = re.compile(rf'(?im)(^|[\t;|,]) *"?\'? *{sheet.WKT.pattern.removeprefix("(?i)")}')
_ENDS = ("from", "to")
_NUMBERED = re.compile(r"\s*#[\w-]")
# Drawn under the header of a table in a text or Markdown file, or around the table.
_RULE = re.compile(r"[-=+|:\s]*[-=]{3}[-=+|:\s]*|```\w*\s*")


def read(text: str, options: Options, report: Report) -> Draft:
    rows, separator = _rows(text, options, report, of_sites=False)
    if re.match(r"% *bip\b", text):
        raise InputError("line 1: it is one of KONECT's bipartite graphs, whose two sides share their numbers")
    draft = sheet.read_links(rows, options, report, prefers_comma=separator == ";")
    draft.is_directed = bool(_DIRECTED.search(text[:2000]))
    return draft


def read_sites(text: str, options: Options, report: Report, wanted: Collection[str]) -> Draft:
    rows, separator = _rows(text, options, report, of_sites=True)
    return sheet.read_sites(rows, options, report, wanted, prefers_comma=separator == ";")


def read_risks(text: str, options: Options, report: Report) -> list[DraftRisk]:
    rows, separator = _headed_rows(text, lambda top: risk_table.find_header(top, options) is not None, report)
    return risk_table.read_rows(rows, options, report, prefers_comma=separator == ";")


def read_demands(text: str, options: Options, report: Report) -> list[DraftDemand]:
    rows, separator = _headed_rows(text, lambda top: demand_table.is_table(top, options), report)
    return demand_table.read_rows(rows, options, report, prefers_comma=separator == ";")


def read_tickets(text: str, options: Options, report: Report) -> list[Ticket]:
    rows, separator = _headed_rows(text, lambda top: ticket_table.find_header(top, options) is not None, report)
    return ticket_table.read_rows(rows, options, report, prefers_comma=separator == ";")


def _headed_rows(text: str, has_header: Callable[[list[Row]], bool], report: Report) -> tuple[list[Row], str]:
    """The separator is the one that gives a header, since a cell may hold more of another."""
    lines = _lines(text)
    comments = _comments(lines)
    lines = ["" if i in comments else line for i, line in enumerate(lines)]
    for separator in _SEPARATORS:
        with suppress(InputError):  # A quote may close only with the right separator.
            if has_header(list(islice(_split(lines, separator), TOP_ROWS))):
                break
    else:
        separator = ","
    rows = list(_split(lines, separator))
    if hidden := [f"line {i + 1}" for i, line in comments.items() if separator != " " and separator in line]:
        report.warn(f"skipped {some(hidden, 3)} as comments; put a name that starts with # in quotes")
    return rows, separator


def _lines(text: str) -> list[str]:
    text = text.rstrip().replace("_x000D_", "")  # A workbook's carriage return, which pandas passes on as text.
    limits.ROWS.check(text.count("\n"))
    limits.VALUES.check(max(map(text.count, "\t;|,")))
    lines = ["" if len(line) < 1000 and _RULE.fullmatch(line) else line for line in text.split("\n")]
    limits.LINE.check(max(map(len, lines)))
    return lines


def _map_rows(text: str) -> tuple[list[Row], str] | None:
    """The rows of a table with a column of lines, whose cells are long and full of commas and spaces."""
    if not (found := _GEOMETRY.search(text[:65536])) or not re.search("(?i)LINESTRING", text):
        return None
    limits.ROWS.check(text.count("\n"))
    limits.VERTICES.check(max(map(text.count, "\t;|,")) // 2)
    lines = ["" if line.startswith(("# ", "sep=")) else line for line in text.rstrip().split("\n")]
    above = text[: text.rfind("\n", 0, found.start()) + 1].rstrip().rpartition("\n")[2]
    separator = found[1] if found[1] in ("\t", ";", "|", ",") else max("\t;|,", key=above.count)
    usual = csv.field_size_limit(max(csv.field_size_limit(), len(text)))
    try:
        return list(_split(lines, separator)), separator
    finally:
        csv.field_size_limit(usual)


def _rows(text: str, options: Options, report: Report, of_sites: bool) -> tuple[list[Row], str]:
    if rows_of_map := _map_rows(text):
        return rows_of_map
    lines = _lines(text)
    separators: Sequence[str] = _SEPARATORS
    if hint := re.fullmatch(r'"?sep=([^"\w])"?[,;\s]*', lines[0]):  # Excel's way to name the separator.
        lines[0], separators = "", [hint[1]]
    comments = _comments(lines)
    written, lines = lines, ["" if i in comments else line for i, line in enumerate(lines)]
    if not of_sites and (edges := _networkx_rows(lines)):
        return edges, " "
    filled = [i for i, line in enumerate(lines) if line.strip()]
    top = lines[: filled[: 2 * TOP_ROWS][-1] + 1] if filled else []
    limits.COLUMNS.check(max((line.rstrip(mark).count(mark) + 1 for line in top for mark in "\t;|,"), default=0))
    separator = max(separators, key=lambda separator: _fit(top, separator, options, of_sites))
    rows = list(_split(lines, separator))
    start = find_header(rows, options, of_sites)
    hidden = [i for i, line in comments.items() if filled and i > filled[0] and separator in line.strip()]
    # Where the first column is no site, "#12" there is an id.
    is_labelled = start is not None and (roles_of([str(cell) for cell in rows[start][1]])[0] or "?")[0] not in _ENDS
    if is_labelled and not of_sites and (ids := {i for i in hidden if _NUMBERED.match(written[i])}):
        rows = list(_split([written[i] if i in ids else line for i, line in enumerate(lines)], separator))
        hidden = [i for i in hidden if i not in ids]
        note = report.warn if len(ids) < len(rows) - 1 else report.notes.append
        note(f"read {some([f'line {i + 1}' for i in sorted(ids)], 3)} as links; a comment starts with '# '")
    if start is None and filled and (above := [i for i in comments if i < filled[0]]):
        # A header may be written as the last comment above the data.
        header = [(f"line {above[-1] + 1}", cells) for _, cells in _split([comments[above[-1]]], separator)]
        if rows and find_header(header + rows, options, of_sites) == 0 and len(header[0][1]) >= len(rows[0][1]):
            is_whole = len(header[0][1]) == len(rows[0][1]) or not separator.isspace()
            rows = header + rows if is_whole else rows
    if hidden:
        places = some([f"line {i + 1}" for i in hidden], 3)
        note = report.warn if any(_NUMBERED.match(written[i]) for i in hidden) else report.notes.append
        note(f"skipped {places}, as {written[hidden[0]].lstrip()[0]} starts a comment; put such a name in quotes")
    if separator.isspace() and separator != "\t":
        _check_widths(rows, find_header(rows, options, of_sites), report)
    return rows, separator


def _comments(lines: Sequence[str]) -> dict[int, str]:
    """The text of each comment, by its line. Among the data, % and // start one only before a space."""
    comments, plain = {}, list[int]()
    for i, line in enumerate(lines):
        if not (line := line.lstrip()):
            continue
        is_marked = line.startswith(("%", "//")) and (not plain or not line.lstrip("%/")[:1].strip())
        if is_marked or (line[0] == "#" and not ERROR.match(line)):
            comments[i] = line.lstrip("#%/")
        else:
            plain.append(i)
    if len(plain) == 1:  # Every row starts with an id such as #12.
        return {i: line for i, line in comments.items() if i < plain[0] or not _NUMBERED.match(lines[i])}
    return comments


def _split(lines: Sequence[str], separator: str) -> Iterator[Row]:
    if separator == _ALIGNED:
        lines, separator = [re.sub(r"\s{2,}|\t", "\t", line.strip()) for line in lines], "\t"
    elif separator == " ":
        lines = [line.strip().replace("\t", " ") for line in lines]
    lines = with_double_quotes(lines, separator)
    reader = csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True)
    start = 1
    try:
        for cells in reader:
            if reader.line_num - start > 20 or (reader.line_num == len(lines) > start and cells[-1].endswith("\n")):
                raise csv.Error
            if row := trimmed(cells):
                yield f"line {start}", row
            start = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"line {start}: a quote is never closed, or a cell is far too long; check its quotes"
        ) from None


def _fit(lines: Sequence[str], separator: str, options: Options, of_sites: bool) -> tuple[int, float, bool, int]:
    """How well a separator splits the top of the file: a known header counts most, then rows of one width."""
    try:
        rows = list(_split(lines, separator))
    except InputError:
        return 0, 0, False, 0
    if separator != " " and not of_sites and (pairs := find_pair_column(rows, options)):
        return 1, 1.0, True, len(rows[pairs.row][1])  # Or the spaces in "Alder - Birch" could pass for separators.
    widths = Counter(len(cells) for _, cells in rows if len(cells) > 1)
    if not widths or (
        separator.isspace() and any(str(cell)[:1] in ",;" for _, cells in rows[:1] for cell in cells[1:] if cell)
    ):
        return 0, 0, False, 0
    width, count = widths.most_common(1)[0]
    start = find_header(rows, options, of_sites)
    known = 0 if start is None else len(set(roles_of([str(cell) for cell in rows[start][1]], of_sites)) - {None})
    if separator in (" ", _ALIGNED):
        known *= start is not None and len(rows[start][1]) == width  # Else a title such as "links from A to B" passes.
        if start is not None and any(is_mark(str(cell)) for cell in rows[start][1]):  # "From - To" is one heading.
            known = min(known, 1)
        share = count / len(rows)
    else:  # Empty cells at the end of a row make it shorter, and are no sign of a wrong separator.
        share = widths.total() / len(rows)
    # Commas and spaces also stand inside values, so they need more to show for themselves than the others.
    is_plain = separator not in (",", " ", _ALIGNED)
    ends_in_number = is_number(str(rows[-1][1][-1]))
    return min(known, 2), round(share, 1), is_plain, width if ends_in_number and not is_plain else 0


def _check_widths(rows: Sequence[Row], start: int | None, report: Report) -> None:
    """Between spaces a missing value leaves no trace, and the next would take its place."""
    if start is not None:
        width = len(rows[start][1])
        report.faults += [
            f"{place}: it has {len(cells)} values for {width} columns; write - for one that is missing"
            for place, cells in rows[start + 1 :]
            if 2 < len(cells) < width
        ]


def _networkx_rows(lines: Sequence[str]) -> list[Row] | None:
    """NetworkX's edge lists end each line with a dict."""
    edges = {}
    for number, line in enumerate(lines, 1):
        if line.strip():
            if not (found := _NETWORKX_EDGE.fullmatch(line.strip())):
                if re.search(r" \{(?:'.*)?\}$", line.rstrip()[-2000:]) and line.partition(" {")[0].count(" ") > 1:
                    raise InputError(
                        f"line {number}: a name in this edge list has spaces, so {line[:40]!r} can be split in "
                        "several ways; write it with delimiter=',' and a header, or as GraphML"
                    )
                return None
            try:
                data = {str(name): str(value) for name, value in ast.literal_eval(found[3]).items()}
            except (ValueError, TypeError, SyntaxError, AttributeError, RecursionError, MemoryError):
                raise InputError(f"line {number}: {found[3][:40]!r} is not a dict of plain values") from None
            edges[f"line {number}"] = {"from": found[1], "to": found[2]} | data
    header = list(dict.fromkeys(name for edge in edges.values() for name in edge))
    limits.COLUMNS.check(len(header))
    return (
        [("", header), *((place, [edge.get(name) for name in header]) for place, edge in edges.items())]
        if edges
        else None
    )
