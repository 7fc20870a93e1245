"""Rows and columns as a person laid them out, in text or a workbook: a list of links or sites, or a matrix."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace

from core.data.errors import InputError
from core.io import limits
from core.io.build.sites import add_sites
from core.io.draft import Draft, Options, Report, counted, some
from core.io.placeholders import is_mark, placeholder_ends
from core.io.readers.angles import split_positions
from core.io.readers.columns import assign
from core.io.readers.demand_headings import traffic_heading
from core.io.readers.headerless import numbered, quoted, without_header
from core.io.readers.headers import TOP_ROWS, find_header, has_numbers, with_one_header_row, with_units_row
from core.io.readers.headings import Match, role_name, roles_of
from core.io.readers.matrix import read_matrix
from core.io.readers.meaning import links_of, sites_of
from core.io.readers.outline import header_of
from core.io.readers.paired_ends import with_two_ends, without_joiners
from core.io.readers.quotes import with_whole_lines
from core.io.readers.statuses import meaning_of
from core.io.readers.table import ERROR, TOTAL, Cell, Column, Row, Shown, Table, text_of

TRAFFIC = re.compile(r"(?i)demand|traffic|\bflows?\b|verkehr")
TOTAL_ALONE = re.compile(r"(?i)(grand |sub-?)?(totals?|summe|gesamt)\W*")
_COUNT = re.compile(r"(?i)\(?\d[\d.,]*(?: [a-z]+)?\)?|all(?: links)?|links|costs?|network|[:=]")
_RTS_GMLC = {"Cont Rating", "Perm OutRate", "Tran OutRate", "Length"}
_LINKS_TITLE = re.compile(r"(?i)\W*(links|edges|arcs|lines|branches|circuits|cables|spans)(?![a-z])")
_EXPORTED = ["id", "from", "to", "cost"]
_DITTO = re.compile(r'(?i)["”“„〃]|-"-|\'\'|ditto|dito|dto\.?|as above|same as above')
WKT = re.compile(
    r"(?i)(?:SRID=\d+;)?(?:(?:MULTI)?(?:POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION) ?[ZM]{0,2} ?\([ (]*[-+.\dPLM]"
)
_SEVERAL_TABLES = "the file holds several tables; keep the links alone in it, and give the sites with --nodes-file"


def read_links(rows: Sequence[Row], options: Options, report: Report, prefers_comma: bool = False) -> Draft:
    rows = with_whole_lines(rows)
    if "LINE" in (kinds := geometry_kinds(rows)) or (kinds and find_header(rows, options) is None):
        return _read_map(rows, options, report, prefers_comma)
    is_matrix = options.file_format in ("matrix", "reliability-matrix")
    start = None if is_matrix else find_header(rows, options)
    report.contents.unread = header_of(_first_rows(rows, start))
    is_list = options.file_format == "list" or options.columns or (start is not None and names_ends(rows[start]))
    if (is_matrix or not is_list) and (draft := read_matrix(rows, options, report, prefers_comma)):
        return draft
    rows = with_one_header_row(with_two_ends(rows, options, report), options, report)
    sites: Sequence[Row] = ()
    if (start := find_header(rows, options)) is None:
        header, body = without_header(rows if options.columns else without_joiners(rows), options, report)
    else:
        sites = _sites_above(rows[:start], options)
        header, body = _split(rows[start:], 0, report) if sites else _split(rows, start, report)
    if options.file_format != "list" and not options.states("from") and (heading := traffic_heading(header)):
        raise InputError(
            f"with {heading!r} and no figure of a link, it looks like a list of demands; give it with --demands-file, "
            "or set --file-format list if its rows are links"
        )
    if _RTS_GMLC.issubset(header) and not options.length_unit:
        options = replace(options, length_unit="mi")
        report.assume("took 'Length' for miles, as in the tables of RTS-GMLC (--length-unit)")
    limits.LINKS.check(len(body))
    table = Table.of_rows(header, body, prefers_comma)
    roles, others = assign(table, options, report)
    if "from" not in roles or "to" not in roles:
        if not body:
            return Draft()
        raise InputError(
            f"under the header ({some(header, 8)}) a column for the links' ends is empty or missing; fill it, or set "
            "--columns from=1,to=2"
        )
    ends = _ends(roles, body, report)
    _check_widths(header, body, report)
    is_bare = roles.keys() <= {"from", "to", "id", "reliability", "downtime", "delay"}
    if is_bare and (traffic := next((c.heading for c in others if TRAFFIC.search(c.heading)), None)):
        report.warn(f"took each row for a link, though {traffic!r} suggests a table of demands")
    sources, targets = (dict.fromkeys(pair[side] for pair in ends.values()) for side in (0, 1))
    limits.NODES.check(len(sources | targets))
    is_export = header[:4] == _EXPORTED and "existing" in header and not {"reliability", "failure"}.isdisjoint(header)
    table = _only(table, [*roles.values(), *others], list(ends))
    links = links_of(table, roles, others, list(ends.values()), options, report)
    draft = Draft(links, is_sheet=True, placeholders=placeholder_ends(sources, targets, is_export))
    if sites:
        add_sites(draft, read_sites(sites, options, report, draft.site_names(), prefers_comma), report)
        report.notes.append(f"read the table in {sites[0][0]} as the sites")
    return draft


def _first_rows(rows: Sequence[Row], start: int | None) -> Table:
    """The top of a table. Without a known header, the first full row is taken for one unless it has numbers."""
    top = rows[: 2 * TOP_ROWS]
    header = numbered([row for row in top if len(row[1]) > 1])
    if start is None:
        start = next((index for index, (_, cells) in enumerate(top) if len(cells) >= len(header)), 0)
        if not top or has_numbers(top[start][1]):
            return Table.of_rows(header, top[start:])
    header, body = _split(top, start, Report())
    return Table.of_rows(header, body)


def _sites_above(rows: Sequence[Row], options: Options) -> Sequence[Row]:
    """A table of sites with coordinates that stands above the links, without the title of the links."""
    if (start := find_header(rows, options, of_sites=True)) is None:
        return ()
    sites = list(rows[start:])
    while len(sites[-1][1]) < 3 <= len(sites[0][1]) and _LINKS_TITLE.match(text_of(sites[-1][1][0])):
        sites.pop()
    if len(sites) < 2 or any(len(cells) < 3 or not has_numbers(cells[1:]) for _, cells in sites[1:]):
        raise InputError(f"{quoted(rows[start])}: {_SEVERAL_TABLES}")
    return sites


def read_sites(
    rows: Sequence[Row], options: Options, report: Report, wanted: Collection[str], prefers_comma: bool = False
) -> Draft:
    """The sites of a table. `wanted` holds the names that the links use, which may be its codes."""
    if "LINE" in (kinds := geometry_kinds(rows)) or (kinds and find_header(rows, options, of_sites=True) is None):
        return _read_map(rows, options, report, prefers_comma).without_links()
    start = find_header(rows, options, of_sites=True)
    if start is None:  # A list of names alone, or one whose columns the user has numbered.
        names = (i for i, (_, cells) in enumerate(rows[:TOP_ROWS]) if _heads_sites(cells))
        start = next(names, 0 if rows and not has_numbers(rows[0][1]) else None)
    header, body = (numbered(rows), list(rows)) if start is None else _split(rows, start, report)
    header, body = with_units_row(header, body, report)
    limits.NODES.check(len(body))
    _check_widths(header, body, report)
    table = Table.of_rows(header, body, prefers_comma)
    split_positions(table, report)
    roles, others = assign(table, options, report, of_sites=True)
    if not {"lat", "lon"} <= roles.keys() and not {"x", "y"} <= roles.keys():
        if "name" not in roles:
            raise InputError(
                f"the header ({some(header, 8)}) does not name the sites' columns; add name, latitude and longitude, "
                "or set --columns"
            )
        if len(roles) == 1:
            report.notes.append("the table of sites has no coordinates (--columns lat=...,lon=...)")
    names_column, aliases = _name_columns(roles.get("name", table.columns[0]), others, wanted, options)
    first: dict[str, int] = {}
    for index, cell in names_column.cells.items():
        if _is_error(cell):
            report.faults.append(f"{body[index][0]}: {names_column.heading} is {text_of(cell)!r}; name the site")
        elif is_mark(text_of(cell)):
            continue
        elif text_of(cell) in wanted or index < len(body) - 1 or not TOTAL.fullmatch(text_of(cell)):
            other = first.setdefault(text_of(cell), index)
            if body[other][1] != body[index][1]:
                report.faults.append(
                    f"{body[index][0]}: site {text_of(cell)!r} is also in {body[other][0]}; rename one"
                )
    if nameless := [row[0] for index, row in enumerate(body) if text_of(names_column.cells.get(index)) not in first]:
        report.notes.append(f"skipped {some(nameless, 3)}, with no site's name")
    table = _only(table, [*roles.values(), *aliases, *(each for each in others if each.group)], list(first.values()))
    draft = sites_of(table, roles, list(first), options, report)
    for index, site in enumerate(draft.nodes):
        site.aliases = tuple(text_of(column.cells[index]) for column in aliases if index in column.cells)
    return draft


def _geometry_cell(rows: Sequence[Row]) -> tuple[int, int] | None:
    """The row and the column of the first cell of well-known text."""
    cells = ((i, j, cell) for i, row in enumerate(rows[:TOP_ROWS]) for j, cell in enumerate(row[1]))
    return next(((i, j) for i, j, cell in cells if isinstance(cell, str) and WKT.match(cell)), None)


def geometry_kinds(rows: Sequence[Row]) -> set[str]:
    """POINT and LINE, if a table has a column of geometry with those."""
    column = first[1] if (first := _geometry_cell(rows)) else None
    texts = (text_of(cells[column]) for _, cells in rows if len(cells) > column) if column is not None else ()
    return {kind for text in texts if WKT.match(text) for kind in ("POINT", "LINE") if kind in text[:50].upper()}


def _read_map(rows: Sequence[Row], options: Options, report: Report, prefers_comma: bool) -> Draft:
    from core.io.readers import wkt_table

    first, column = _geometry_cell(rows) or (0, 0)
    return wkt_table.read(rows, first, column, options, report, prefers_comma)


def _heads_sites(cells: Sequence[Cell]) -> bool:
    return role_name(text_of(cells[0]), of_sites=True) in ("name", "lat", "lon", "x", "y")


def _name_columns(
    usual: Column, others: list[Column], wanted: Collection[str], options: Options
) -> tuple[Column, list[Column]]:
    """The column whose names the links use, and the other columns of names or codes."""

    def found(column: Column) -> int:
        return len({text for cell in column.cells.values() if (text := text_of(cell)) in wanted})

    named = [column for column in others if role_name(column.heading, of_sites=True) == "name"]
    unique = [column for column in others if len(set(column.cells.values())) == len(column.cells)]
    rivals = [*named, *(column for column in unique if found(column) > len(wanted) / 2)]
    best = usual if options.states("name") else max([usual, *rivals], key=found)
    return best, [column for column in (usual, *named) if column is not best]


def names_ends(row: Row) -> bool:
    """Whether a row surely names the ends of links. A and B alone could as well head a matrix."""
    return ("from", Match.WHOLE) in roles_of([text_of(cell) for cell in row[1]])


def _split(rows: Sequence[Row], start: int, report: Report) -> tuple[list[str], list[Row]]:
    """The header, and the rows below it but for its repeats."""
    header = [text_of(cell) or f"column {i}" for i, cell in enumerate(rows[start][1], 1)]
    if above := [place for place, cells in rows[:start] if len(cells) == len(header) and has_numbers(cells)]:
        report.warn(f"skipped {some(above, 3)}, above the header")
    return header, [row for row in rows[start + 1 :] if row[1] != rows[start][1]]


def _check_widths(header: list[str], body: Sequence[Row], report: Report) -> None:
    """A cell beyond the header usually means that a separator inside a value has shifted the others."""
    report.faults += [
        f"{place}: it has {len(cells)} cells for {counted(len(header), 'column')}; give each column a heading, "
        "and put quotes around a value that holds a separator"
        for place, cells in body
        if len(cells) > len(header)
    ]


def _is_error(cell: object) -> bool:
    return cell.is_error if isinstance(cell, Shown) else isinstance(cell, str) and bool(ERROR.fullmatch(cell))


def _ends(roles: dict[str, Column], body: Sequence[Row], report: Report) -> dict[int, tuple[str, str]]:
    """The ends of each row that is a link. Totals and footnotes are not."""
    sources, targets = ({index: text_of(cell) for index, cell in roles[role].cells.items()} for role in ("from", "to"))
    uses = Counter((*sources.values(), *targets.values()))
    marks = {name for name in uses if is_mark(name) or _DITTO.fullmatch(name)}
    for mark in marks:
        del uses[mark]
    for role in ("from", "to"):
        report.faults += [
            f"{body[index][0]}: {roles[role].heading} is {text_of(cell)[:80]!r}, which is no site; mend the formula"
            for index, cell in roles[role].cells.items()
            if isinstance(cell, str) and cell.startswith(("#", "=")) and _is_error(cell)
        ]
    ends, skipped = {}, []
    for index, row in enumerate(body):
        source, target = sources.get(index, ""), targets.get(index, "")
        if source and target and uses[source] > 1 and uses[target] > 1:
            ends[index] = source, target
            continue
        texts = [text for cell in row[1] if (text := text_of(cell))]
        is_title = len(texts) == 1 and len(texts[0].split()) <= 4 and index < len(body) - 1
        is_header = _is_header(texts) and max(uses[source], uses[target]) < 2
        if index and (is_header or (is_title and TRAFFIC.search(texts[0]))):
            raise InputError(f"{quoted(row)}: {_SEVERAL_TABLES}")
        is_named = bool(source and target) and marks.isdisjoint((source, target))
        if is_named and not (index and _is_total(texts, source, target, uses)):
            ends[index] = source, target
        elif len(texts) == 1 or any(map(TOTAL.fullmatch, texts)):
            skipped.append(f"{row[0]} ({texts[0][:30]!r})")
            if is_named and not any(map(_COUNT.fullmatch, (source, target))):
                report.warn(f"took {quoted(row)} for a total, and no link")
            _check_section(texts, row, index < len(body) - 1, uses, report)
        elif ditto := next(filter(_DITTO.fullmatch, (source, target)), None):
            report.faults.append(f"{row[0]}: an end is {ditto!r}; write out the name of the site")
        elif source and target:
            ends[index] = source, target  # It is left out, with the other links that lack an end, once it has its id.
        else:
            heading = roles["to" if source else "from"].heading
            report.faults.append(f"{row[0]}: {heading!r} is empty; name both sites of the link, or remove the row")
    if skipped:
        report.notes.append(f"skipped {counted(len(skipped), 'row')} with no link: {some(skipped, 3)}")
    return ends


def _check_section(texts: list[str], row: Row, has_more: bool, uses: Counter[str], report: Report) -> None:
    """A lone cell may be a link that lost its other end, or a title that says what the rows below it are."""
    if len(texts) == 1 and uses[texts[0]] > 1:
        report.warn(f"skipped {quoted(row)}, which names only one site")
    elif (
        len(texts) == 1
        and has_more
        and any(meaning_of(word.removesuffix("s")) for word in texts[0].split() if word[2:])
    ):
        report.warn(f"the title in {quoted(row)} does not mark the links below it; give them a column Status")


def _is_header(texts: list[str]) -> bool:
    """Whether a row among the links heads another table, of links, demands or sites."""
    if len(texts) < 2 or any(text[0].isdigit() for text in texts) or has_numbers(texts):
        return False
    words = {text.lower() for text in texts}
    of_sites = {role[0] for role in roles_of(texts, of_sites=True) if role and role[1] is Match.WHOLE}
    names_ends = bool(
        words & {"from", "source", "src", "origin"} and words & {"to", "target", "dst", "dest", "destination"}
    )
    return names_ends or {"lat", "lon"} <= of_sites or texts[0].lower() in ("site", "node", "name", "site name")


def _is_total(texts: list[str], source: str, target: str, uses: Counter[str]) -> bool:
    """Whether a row such as "Total, 3 links, 1005" sums up the others. A site may be called Total too."""
    others = [name for name in (source, target) if name != texts[0]]
    if not TOTAL.fullmatch(texts[0]) or any(uses[name] > 1 for name in others):
        return False
    if len(others) == 2:  # The word stands where an id would.
        return all(map(_COUNT.fullmatch, others)) and not all(map(str.isdecimal, others))
    return all(map(_COUNT.fullmatch, others)) or bool(TOTAL_ALONE.fullmatch(texts[0]))


def _only(table: Table, columns: list[Column], indices: list[int]) -> Table:
    """The table of these rows. The columns are cut down to them in place."""
    if len(indices) < len(table.places):
        for column in {id(column): column for column in columns}.values():
            column.cells = {new: column.cells[old] for new, old in enumerate(indices) if old in column.cells}
            column.units = {new: column.units[old] for new, old in enumerate(indices) if old in column.units}
    return Table([table.places[i] for i in indices], columns, True, table.prefers_comma)
