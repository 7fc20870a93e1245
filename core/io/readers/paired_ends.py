"""Tables with both ends of a link in one column, such as From-To or Route, with cells such as "Alder - Birch"."""

import re
from collections.abc import Container, Sequence
from typing import NamedTuple

from core.data.errors import InputError
from core.io.draft import Options, Report
from core.io.readers.columns import is_by_name, stated_columns
from core.io.readers.headers import TOP_ROWS, find_header, has_numbers
from core.io.readers.headings import Match, parse_heading, role_name, role_of
from core.io.readers.table import TOTAL, Cell, Row, text_of
from core.io.readers.values import is_amount_or_blank

Pair = tuple[str, str]
_ARROW = "<[-=]+>?|[-=]+>|<>|[→↔⇄⇔⟷]"
_JOINER = re.compile(f"{_ARROW}|[-–—]+|>")
_CLEAR = re.compile(rf"(?i){_ARROW}|(?<= )(?:[-–—]+|[/>]|to|nach)(?= )")  # No name holds these.
_UNCLEAR = re.compile("[-–—/>]+")  # Many do, as Baden-Baden and Frankfurt/Oder.
_SURE_HEADINGS = {"ends", "endpoints", "endsites", "sitepair", "nodepair", "citypair", "odpair"}
_LOOSE_HEADINGS = {"route", "link", "span", "section", "segment", "connection", "path", "circuit", "line", "edge"}
_LOOSE_HEADINGS |= {"cable", "hop", "leg", "pair", "sites", "nodes", "between", "relation", "strecke", "verbindung"}


class PairColumn(NamedTuple):
    """Where the heading is. It `is_sure` if that, or the user, says that the column holds both ends."""

    row: int
    column: int
    is_sure: bool


def names_both_ends(heading: str) -> bool:
    """Whether it is such as From-To, "Site A / Site Z" or Endpoints."""
    if re.fullmatch("(?i)from[ _]?to", heading) or not parse_heading(heading).names.isdisjoint(_SURE_HEADINGS):
        return True
    return any([role_name(half) for half in pair] == ["from", "to"] for pair in _halves(heading))


def find_pair_column(rows: Sequence[Row], options: Options) -> PairColumn | None:
    """The column of both ends, in a table that has none for each."""
    if any(_numbers_an_end(entry) for entry in options.columns):
        return None
    start = find_header(rows, options)
    for index, (_, cells) in enumerate(rows[:TOP_ROWS]):
        header = [text_of(cell) for cell in cells]
        stated = {role: column for _, role, column in stated_columns(header, options, of_sites=False)}
        if (column := stated.get("from")) is not None and column == stated.get("to"):
            return PairColumn(index, column, is_sure=True)
        if start is not None or "from" in stated or has_numbers(header):
            continue
        below = [row for row in rows[index + 1 : index + 1 + TOP_ROWS] if row[1] != cells]
        if (column := _column_under(header, below)) is not None:
            return PairColumn(index, column, names_both_ends(header[column]))
    return None


def with_two_ends(rows: Sequence[Row], options: Options, report: Report) -> Sequence[Row]:
    """The rows with a column for each end. The second goes last, so that the other columns keep their numbers."""
    if not (found := find_pair_column(rows, options)):
        return rows
    (place, header), column = rows[found.row], found.column
    heading = text_of(header[column])
    stated = stated_columns([text_of(cell) for cell in header], options, of_sites=False)
    report.columns_found.update(entry for entry, role, _ in stated if role in ("from", "to"))
    body = [row for row in rows[found.row + 1 :] if row[1] != header]
    texts = [_text(cells, column) for _, cells in body]
    pairs = _pairs(texts)
    if pairs and not found.is_sure and not _are_surely_ends(texts, pairs):
        raise InputError(
            f"{place}: {heading!r} may hold both ends of each link, or its name; for the ends set "
            f'--columns "from={heading},to={heading}", or else add the columns From and To'
        )
    split: list[Row] = [(place, _with_ends(header, column, len(header), ("from", "to")))]
    for (own_place, cells), text in zip(body, texts, strict=True):
        filled = list(filter(None, map(text_of, cells)))
        is_link = bool(text) and len(filled) > 1 and not any(map(TOTAL.fullmatch, filled))
        if text in pairs:
            cells = _with_ends(cells, column, len(header), pairs[text])
        elif is_link or (len(header) == 1 and _halves(text)):
            raise InputError(
                f"{own_place}: {heading!r} holds both ends, but {text[:60]!r} does not show which two sites they "
                'are; write one link a row, as in "Baden-Baden - Ulm", or use the columns From and To'
            )
        split.append((own_place, cells))
    note = report.notes.append if found.is_sure else report.assume
    example = " and ".join(map(repr, next(iter(pairs.values()), ())))
    note(f'read {heading!r} as both ends, such as {example} (--columns "from={heading},to={heading}")')
    return [*rows[: found.row], *split]


def without_joiners(rows: Sequence[Row]) -> Sequence[Row]:
    """A list with no header, whose lines are such as `Alder - Birch 20` or `Alder - Birch,20`, in plain columns."""
    if all(len(cells) > 2 and _JOINER.fullmatch(text_of(cells[1])) for _, cells in rows):
        return [(place, [cells[0], *cells[2:]]) for place, cells in rows]
    if all(len(_cuts(_text(cells, 0), _CLEAR)) == 1 and is_amount_or_blank(_text(cells, 1)) for _, cells in rows):
        return [(place, [*_cuts(_text(cells, 0), _CLEAR)[0], *cells[1:]]) for place, cells in rows]
    return rows


def _numbers_an_end(entry: str) -> bool:
    return not is_by_name(entry) and entry.partition("=")[0].strip().lower() in ("from", "to")


def _is_loose_heading(heading: str) -> bool:
    return "".join(parse_heading(heading).words).removesuffix("name") in _LOOSE_HEADINGS


def _text(cells: Sequence[Cell], column: int) -> str:
    return text_of(cells[column]) if column < len(cells) else ""


def _cuts(text: str, between: re.Pattern[str]) -> list[Pair]:
    """Each way to part a text into two names."""
    halves = ((text[: cut.start()].strip(), text[cut.end() :].strip()) for cut in between.finditer(text[:300]))
    return [pair for pair in halves if all(pair)]


def _halves(text: str) -> list[Pair]:
    return _cuts(text, _CLEAR) or _cuts(text, _UNCLEAR)


def _column_under(header: list[str], below: Sequence[Row]) -> int | None:
    """The column that most surely holds pairs, if this row is a header."""
    is_known = [(role_of(heading) or ("", Match.GUESS))[1] > Match.GUESS for heading in header]
    ranks = {}
    for column, heading in enumerate(header):
        is_sure, is_loose = names_both_ends(heading), _is_loose_heading(heading)
        if not (is_sure or is_loose or any(is_known[:2])):  # Or the first two columns may be the ends.
            continue
        texts = [text for _, cells in below if (text := _text(cells, column))]
        if not texts or _is_other_table(header, column, texts, any(is_known)):
            continue
        is_clear = 2 * sum(bool(_cuts(text, _CLEAR)) for text in texts) >= len(texts)
        has_halves = 2 * sum(bool(_halves(text)) for text in texts) >= len(texts)
        if is_clear or (has_halves and (is_sure or is_loose)) or (is_sure and any(is_known)):
            ranks[column] = is_sure, is_clear, is_loose
    return max(ranks, key=ranks.__getitem__, default=None)


def _is_other_table(header: list[str], column: int, texts: list[str], has_known_headings: bool) -> bool:
    """From/To may also be the corner of a matrix, and A-B the first link of a list with no header."""
    names = {name for text in texts for pair in _halves(text) for name in pair}
    is_link = not has_known_headings and any(name in names for pair in _halves(header[column]) for name in pair)
    return is_link or not set(map(str.casefold, header)).isdisjoint(map(str.casefold, texts))


def _pairs(texts: Sequence[str]) -> dict[str, Pair]:
    """The ends of each text that has just one reading. A hyphen parts names only if it does so throughout."""
    has_clear = any(map(_CLEAR.search, texts))
    ways = {text: _halves(text) for text in texts}
    pairs = {text: own[0] for text, own in ways.items() if len(own) == 1 and (_CLEAR.search(text) or not has_clear)}
    sites = {name for pair in pairs.values() for name in pair}
    for text, own in ways.items():
        if text not in pairs and len(between_sites := [pair for pair in own if _are_in(pair, sites)]) == 1:
            pairs[text] = between_sites[0]
    return pairs


def _are_in(pair: Pair, sites: Container[str]) -> bool:
    return pair[0] in sites and pair[1] in sites


def _are_surely_ends(texts: Sequence[str], pairs: dict[str, Pair]) -> bool:
    """Names such as L-1 and "Link - 2" have two halves too. Sites come up on both sides, or are clearly joined."""
    firsts, seconds = ({pair[side] for pair in pairs.values()} for side in (0, 1))
    is_joined = any(map(_CLEAR.search, texts)) and not all(map(str.isdecimal, seconds))
    return is_joined or not firsts.isdisjoint(seconds)


def _with_ends(cells: Sequence[Cell], column: int, width: int, ends: Pair) -> list[Cell]:
    row = [*cells, *[None] * (width - len(cells))]
    row[column] = ends[0]
    row.insert(width, ends[1])
    return row
