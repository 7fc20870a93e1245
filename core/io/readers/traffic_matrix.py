"""A traffic matrix: a row for each source and a column for each destination, under the sites' names.

An empty cell, a dash or 0 means that there is no demand.
"""

from collections import Counter
from collections.abc import Sequence

from core.data.errors import InputError
from core.data.units import GIGABITS
from core.io import limits
from core.io.demand_fields import TRAFFIC
from core.io.draft import DraftDemand, Options, Report, pair_of
from core.io.numbers import is_number
from core.io.readers.demand_headings import demand_role
from core.io.readers.headings import Match, parse_heading, role_of
from core.io.readers.sheet import TOTAL_ALONE
from core.io.readers.table import Cell, Column, Row, Table, text_of
from core.io.readers.values import BLANKS, is_amount_or_blank, read_numbers

_NO_DEMAND = BLANKS | {"x", "0"}
_MOST_TITLE_ROWS = 20


def find_header(rows: Sequence[Row]) -> int | None:
    """The index of the row of names, under which each row has a name and then amounts."""
    for index, (_, cells) in enumerate(rows[:_MOST_TITLE_ROWS]):
        below = rows[index + 1 : index + 6]
        names = _names(cells, rows[index + 1 :])
        has_corner = len(names) < len(cells)
        if len(set(names)) < 2 or (has_corner and is_number(text_of(cells[0]))):
            continue
        fits = [[is_amount_or_blank(cell, _NO_DEMAND) for cell in row[1:]] for _, row in below]
        # One slip is a fault, and no reason to doubt. A row or a column of words is another kind of table.
        is_list = all(fit[:1] == [False] for fit in fits)
        if not is_list and 2 * fits[0].count(False) <= len(fits[0]) and text_of(below[0][1][0]):
            return index
    return None


def _names(cells: Sequence[Cell], body: Sequence[Row]) -> list[str]:
    """The destinations. Where spaces part the cells, an empty corner leaves no trace."""
    has_no_corner = bool(text_of(cells[0])) and bool(body) and len(body[0][1]) == len(cells) + 1
    return [text_of(cell) for cell in (cells if has_no_corner else cells[1:])]


def read_rows(
    rows: Sequence[Row], options: Options, report: Report, prefers_comma: bool, title: str
) -> list[DraftDemand]:
    start = find_header(rows) or 0
    body = [row for row in rows[start + 1 :] if not TOTAL_ALONE.fullmatch(text_of(row[1][0]))]
    targets, sources = _names(rows[start][1], rows[start + 1 :]), [text_of(cells[0]) for _, cells in body]
    for kind, names in (("column", targets), ("row", sources)):
        if odd := [name for name, uses in Counter(names).items() if uses > 1 or not name]:
            why = f"names two {kind}s {odd[0]!r}" if odd[0] else f"has a {kind} with no name"
            raise InputError(f"{rows[start][0]}: the matrix {why}; give each a site of its own")
    titled = rows[: start + (len(targets) < len(rows[start][1]))]
    column = Column(_heading([*(text_of(cells[0]) for _, cells in reversed(titled)), title]))
    entries: list[tuple[str, str, str]] = []
    for source, (place, cells) in zip(sources, body, strict=True):
        if len(cells) > len(targets) + 1:
            raise InputError(f"{place}: it has {len(cells) - 1} values for {len(targets)} sites; check its separators")
        for target, cell in zip(targets, cells[1:], strict=False):
            if text_of(cell).lower() not in _NO_DEMAND and not TOTAL_ALONE.fullmatch(target):
                column.cells[len(entries)] = cell
                entries.append((place, source, target))
        limits.DEMANDS.check(len(entries) // 2)
    table = Table(
        [f"{place} ({source} - {target})" for place, source, target in entries], [column], True, prefers_comma
    )
    traffic = read_numbers(table, {TRAFFIC: column}, options, report)[TRAFFIC.name]
    demands = [DraftDemand(*entries[i], float(size), gigabits=traffic.gigabits) for i, size in traffic.items() if size]
    return _settle_symmetry(demands, options, report)


def _heading(titles: Sequence[str]) -> str:
    """The title that names the unit. One that names a figure of links shows that this is no traffic."""
    is_traffic = any((demand_role(title) or "?")[0] == "traffic" for title in titles)
    for title in () if is_traffic else titles:
        if (meant := role_of(title)) and meant[1] > Match.GUESS and meant[0] not in ("from", "to", "id"):
            raise InputError(f"the matrix is headed {title[:60]!r}, so it describes links; if not, head it Traffic")
    return next((title for title in titles if parse_heading(title).unit in GIGABITS.scales), TRAFFIC.name)


def _settle_symmetry(demands: list[DraftDemand], options: Options, report: Report) -> list[DraftDemand]:
    """A symmetric matrix may hold each direction's traffic, or the pair's total twice."""
    traffic = {(demand.source, demand.target): demand.traffic for demand in demands if demand.source != demand.target}
    if options.traffic_matrix == "total":
        for demand in demands:
            if (back := traffic.get((demand.target, demand.source), demand.traffic)) != demand.traffic:
                raise InputError(
                    f"{demand.where}: it has {demand.traffic:g} one way and {back:g} the other, which cannot both "
                    "be the pair's total; leave out --traffic-matrix total"
                )
        return _one_for_each_pair(demands)
    if not traffic or any(traffic.get((target, source)) != size for (source, target), size in traffic.items()):
        return demands
    if options.traffic_matrix is None:
        report.assume(
            "the traffic matrix is symmetric: took each cell for one direction, so a pair has twice its value "
            "(--traffic-matrix total if a cell holds both, or each-way)"
        )
    return [demand._replace(traffic=2 * demand.traffic) for demand in _one_for_each_pair(demands)]


def _one_for_each_pair(demands: Sequence[DraftDemand]) -> list[DraftDemand]:
    first: dict[frozenset[str], DraftDemand] = {}
    for demand in demands:
        first.setdefault(pair_of(demand), demand)
    return list(first.values())
