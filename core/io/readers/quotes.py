"""Values in single quotes, as GridKit, PyPSA-Eur and SQL write them. Names have apostrophes too."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from functools import cache

from core.io.readers.table import Cell, Row, text_of

_SAMPLE = 60
_LINE = re.compile(r"(?i)'(?:SRID=\d+;)?(?:MULTI)?LINESTRING[ ZM]*\(")


def with_double_quotes(lines: Sequence[str], separator: str) -> Sequence[str]:
    """The lines as CSV quotes them.

    They stay as they are if their rows are then more even, as with the two names in `'s-Hertogenbosch,Forli',5`.
    """
    text = "\n".join(lines)
    changed = _quoted(separator).sub(lambda cell: _in_double_quotes(cell, separator), text) if "'" in text else text
    if changed == text:
        return lines
    requoted = changed.split("\n")
    return requoted if _even_rows(requoted, separator) >= _even_rows(lines, separator) else lines


def with_whole_lines(rows: Sequence[Row]) -> Sequence[Row]:
    """The rows with each 'LINESTRING(...)' in one cell again. A spreadsheet cuts it at every comma."""
    if not any(_starts_line(cell) for _, cells in rows[:_SAMPLE] for cell in cells):
        return rows
    return [(place, _rejoined(cells)) for place, cells in rows]


def _starts_line(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_LINE.match(cell))


def _rejoined(cells: Sequence[Cell]) -> Sequence[Cell]:
    first = next((i for i, cell in enumerate(cells) if _starts_line(cell)), len(cells))
    last = next((i for i in range(first, len(cells)) if text_of(cells[i]).endswith(")'")), None)
    if last is None:
        return cells
    return [*cells[:first], ",".join(map(text_of, cells[first : last + 1]))[1:-1], *cells[last + 1 :]]


@cache
def _quoted(separator: str) -> re.Pattern[str]:
    """A whole cell in double quotes, or else in single ones, whose text is the group."""
    mark = re.escape(separator)
    start = f"(?:^|(?<={mark}))" + ("" if separator == " " else " *+")
    end = f"(?= *(?:{mark}|$))"
    doubled = r"(?:[^'\n]|'')*+"
    undoubled = rf"(?:(?!{mark} *'|'{end}).)*+"  # As in 'L'Aquila'. It stops where another cell's quote would open.
    return re.compile(rf"""(?m){start}(?:"(?:[^"]|"")*+"|'({doubled}|{undoubled})'{end})""")


def _in_double_quotes(found: re.Match[str], separator: str) -> str:
    if found[1] is None:
        return found[0]
    text = found[1]
    if separator != " " and (start := _LINE.match(f"'{text}")):  # A spreadsheet has saved its commas as separators.
        text = text[: start.end() - 1] + text[start.end() - 1 :].replace(separator, ",")
    return '"' + text.replace("''", "'").replace('"', '""') + '"'


def _even_rows(lines: Sequence[str], separator: str) -> int:
    """How many rows have the usual number of cells."""
    try:
        widths = Counter(len(row) for row in csv.reader(lines, delimiter=separator, skipinitialspace=True) if row)
    except csv.Error:
        return 0
    return max(widths.values(), default=0)
