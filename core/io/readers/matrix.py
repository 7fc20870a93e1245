"""Matrices of costs or reliabilities: a row and a column for each site.

An empty cell, a dash, inf or 0 means that there is no link.
"""

from collections.abc import Sequence

from core.data.errors import InputError
from core.data.fields import LINK_FIELDS
from core.io import limits
from core.io.draft import Draft, DraftLink, DraftSite, Options, Report, counted
from core.io.numbers import written
from core.io.readers.headings import Match, role_of
from core.io.readers.table import Cell, Column, Row, Table, text_of
from core.io.readers.values import BLANKS, is_amount_or_blank, read_numbers

_NO_LINK = BLANKS | {"inf", "infinity", "∞", "x"}
_MOST_TITLE_ROWS = 20


def read_matrix(rows: Sequence[Row], options: Options, report: Report, prefers_comma: bool) -> Draft | None:
    """The network of a sheet that is a matrix. A title or its corner may say what it holds."""
    is_stated = options.file_format in ("matrix", "reliability-matrix")
    if not (found := _find_matrix(rows, is_stated)):
        if is_stated:
            raise InputError("it is not a square matrix; give it a row and a column for each site, in one order")
        return None
    titles = [text_of(cells[0]) for _, cells in rows[: len(rows) - len(found[1])]]
    labels = {meant[0]: title for title in titles if (meant := role_of(title)) and meant[1] > Match.GUESS}
    role = next((role for role in ("reliability", "failure", "cost") if role in labels), "cost")
    if is_stated:
        role = "cost" if options.file_format == "matrix" else "reliability"
    if traffic := [title for title in titles if "traffic" in title.lower() or "demand" in title.lower()]:
        if not is_stated and not labels:
            raise InputError(
                f"the matrix is headed {traffic[0][:60]!r}, so it holds demands; give it with --demands-file, "
                "or set --file-format matrix if it holds costs"
            )
        report.warn(f"took the matrix for the costs of links, though it is headed {traffic[0][:60]!r}")
    draft = matrix_draft(*found, options, report, prefers_comma, role, labels.get(role, role))
    costs = {link.cost for link in draft.links if link.cost is not None}
    if not is_stated and not labels and costs and max(costs) <= 1 and costs != {1}:
        raise InputError(
            f"{found[1][0][0]}: the matrix holds nothing above 1, so it may hold probabilities; set --file-format "
            "reliability-matrix, or --file-format matrix for costs"
        )
    return draft


def _find_matrix(rows: Sequence[Row], is_certain: bool) -> tuple[list[str], list[Row]] | None:
    """The sites' names, if it has any, and the rows of costs; None if the rows are not a matrix."""
    for start, (_, cells) in enumerate(rows[:_MOST_TITLE_ROWS]):
        header, body = [text_of(cell) for cell in cells], rows[start + 1 :]
        size = len(body)
        if size >= 2 and len(header) in (size, size + 1):
            is_bare = len(header) > size and _has_no_names(header, rows[start:])
            if not is_bare and (found := _labelled(header[-size:], body, is_certain or len(header) > 3)):
                return found
            if len(header) == size and not any(map(_is_cost, header)) and _is_square(body):
                return header, list(body)
        only_titles = all(len(cells) <= 2 or not _is_cost(cells[-1]) for _, cells in rows[:start])
        if only_titles and _is_square(rows[start:]) and (is_certain or size > 2 or _is_mirrored(rows[start:])):
            return [], list(rows[start:])
    return None


def _has_no_names(first: list[str], rows: Sequence[Row]) -> bool:
    """Whether the first row holds costs. By symmetry the first column repeats them, just as it would repeat names."""
    second = rows[1][1]
    if not all(map(_is_cost, first)) or not _is_square(rows) or first[0] != text_of(second[1] if second[1:] else ""):
        return False
    if first[0] or not all(name.isdecimal() for name in first[1:]):
        return True
    if first[1:] in ([str(i + start) for i in range(len(first) - 1)] for start in (0, 1)):
        return False
    raise InputError(f"{rows[0][0]}: these could be names or costs; write `site` in the corner, or 0 on the diagonal")


def _labelled(above: list[str], body: Sequence[Row], is_wide: bool) -> tuple[list[str], list[Row]] | None:
    """A matrix with names above and beside it, in any order and case. A narrow one must also have an empty diagonal."""
    beside = [text_of(cells[0]) for _, cells in body]
    rows: list[Row] = [(place, cells[1:]) for place, cells in body]
    for fold in (str, str.casefold):
        index = {fold(name): i for i, name in enumerate(beside)}
        if sorted(index) == sorted(map(fold, above)):
            order = [index[fold(name)] for name in above]
            rows = [rows[i] for i in order]
            return ([beside[i] for i in order], rows) if is_wide or _is_square(rows) else None
    odd = [i for i, name in enumerate(beside) if name != above[i]]
    if is_wide and 0 < len(odd) < len(beside) / 2 and _is_square(rows):
        place, row, column = body[odd[0]][0], beside[odd[0]], above[odd[0]]
        raise InputError(f"{place}: the matrix calls this row {row!r} and its column {column!r}; use one name")
    return None


def _is_cost(cell: Cell) -> bool:
    return is_amount_or_blank(cell, _NO_LINK)


def _is_empty(cells: Sequence[Cell], index: int) -> bool:
    text = text_of(cells[index]) if index < len(cells) else ""
    return text.lower() in _NO_LINK or bool((number := written(text)) and number.value() == 0)


def _is_square(rows: Sequence[Row]) -> bool:
    """Whether it is as wide as high, with nothing on its diagonal. Rows may lack their last, empty cells."""
    return (
        len(rows) >= 2
        and max(len(cells) for _, cells in rows) in (len(rows), len(rows) - 1)
        and all(_is_empty(cells, i) and all(map(_is_cost, cells[:3])) for i, (_, cells) in enumerate(rows))
    )


def _is_mirrored(rows: Sequence[Row]) -> bool:
    cells = [cells for _, cells in rows]
    pairs = [(i, j) for i in range(len(rows)) for j in range(i)]
    return (
        all(_is_empty(cells[i], j) for i, j in pairs)
        or all(_is_empty(cells[j], i) for i, j in pairs)
        or all(cells[i][j : j + 1] == cells[j][i : i + 1] for i, j in pairs)
    )


def matrix_draft(
    names: Sequence[str],
    rows: Sequence[Row],
    options: Options,
    report: Report,
    prefers_comma: bool = False,
    role: str = "cost",
    heading: str = "cost",
) -> Draft:
    """Either triangle may be empty; where both give a cost they must agree. Without names, sites are 1, 2, ..."""
    names = names or [str(i) for i in range(1, len(rows) + 1)]
    if len(set(names)) < len(names) or not all(names):
        raise InputError("the matrix repeats a site's name, or leaves one out; give each its own")
    pairs, places, column = list[tuple[int, int]](), [], Column(heading)
    limits.LINKS.check(sum(sum(cell not in ("", "0", 0, None) for cell in cells) for _, cells in rows) // 2)
    for i, (place, cells) in enumerate(rows):
        if len(cells) > len(names):
            raise InputError(f"{place}: it has {len(cells)} costs for {len(names)} sites; check its separators")
        for j, cell in enumerate(cells):
            if text_of(cell).lower() not in _NO_LINK:
                column.cells[len(pairs)] = cell
                pairs.append((i, j))
                places.append(f"{place} ({names[i]} - {names[j]})")
    table = Table(places, [column], True, prefers_comma)
    known_faults = len(report.faults)
    numbers = read_numbers(table, {LINK_FIELDS[role]: column}, options, report)[role]
    costs = {pairs[index]: cost for index, cost in numbers.items() if float(cost)}
    if len(report.faults) > known_faults:  # A cell that could not be read would only mislead the checks below.
        raise InputError
    if len(diagonal := {costs.get((i, i)) for i in range(len(names))}) > 1:
        raise InputError("the matrix has costs on its diagonal; check that its rows line up, and put 0 there")
    if diagonal != {None}:
        report.notes.append("dropped the costs on the matrix's diagonal")
    linked = sorted({(min(pair), max(pair)) for pair in costs if pair[0] != pair[1]})
    if zeros := {(min(pair), max(pair)) for pair in pairs if pair[0] != pair[1]}.difference(linked):
        report.warn(f"took a {role} of 0 to mean no link, for {counted(len(zeros), 'pair')} of sites")
    links = []
    for i, j in linked:
        cost = costs.get((i, j)) or costs[j, i]
        if costs.get((j, i), cost) != cost:
            report.faults.append(
                f"{rows[i][0]}: {names[i]} - {names[j]} "
                f"{'costs' if role == 'cost' else 'is'} {float(cost):g} one way and "
                f"{float(costs[j, i]):g} the other; "
                "links have no direction, so make them equal"
            )
        links.append(link := DraftLink(rows[i][0], names[i], names[j]))
        if role == "cost":
            link.cost = float(cost)
        else:
            (link.set_reliability if role == "reliability" else link.set_failure)(cost)
    return Draft(links, [DraftSite(name) for name in names])
