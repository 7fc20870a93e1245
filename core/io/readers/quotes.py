"""Values in single quotes, as GridKit, PyPSA-Eur and SQL write them. Names have apostrophes too."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from functools import cache


def with_double_quotes(lines: Sequence[str], separator: str) -> Sequence[str]:
    """The lines as CSV quotes them.

    They stay as they are if their rows are then more even, as with the two names in `'s-Hertogenbosch,Forli',5`.
    """
    text = "\n".join(lines)
    if "'" not in text or (changed := _quoted(separator).sub(_in_double_quotes, text)) == text:
        return lines
    requoted = changed.split("\n")
    return requoted if _even_rows(requoted, separator) >= _even_rows(lines, separator) else lines


@cache
def _quoted(separator: str) -> re.Pattern[str]:
    """A whole cell in double quotes, or else in single ones, whose text is the group."""
    mark = re.escape(separator)
    start = f"(?:^|(?<={mark}))" + ("" if separator == " " else " *+")
    end = f"(?= *(?:{mark}|$))"
    doubled = r"(?:[^'\n]|'')*+"
    undoubled = rf"(?:(?!{mark} *'|'{end}).)*+"  # As in 'L'Aquila'. It stops where another cell's quote would open.
    return re.compile(rf"""(?m){start}(?:"(?:[^"]|"")*+"|'({doubled}|{undoubled})'{end})""")


def _in_double_quotes(found: re.Match[str]) -> str:
    if found[1] is None:
        return found[0]
    return '"' + found[1].replace("''", "'").replace('"', '""') + '"'


def _even_rows(lines: Sequence[str], separator: str) -> int:
    """How many rows have the usual number of cells."""
    try:
        widths = Counter(len(row) for row in csv.reader(lines, delimiter=separator, skipinitialspace=True) if row)
    except csv.Error:
        return 0
    return max(widths.values(), default=0)
