"""Lists of names in one cell or flag. As in CSV, commas part them and quotes keep a comma inside a name."""

import csv
import io
from collections.abc import Iterable

_INVISIBLE = str.maketrans("\u00a0\u2007\u2009\u202f", "    ", "\u200b\u2060\u00ad")


def plain_spaces(text: str) -> str:
    """Text with ordinary spaces for no-break ones, which would make two sites of one that nobody can tell apart."""
    return text if text.isascii() else text.translate(_INVISIBLE)


def split_names(text: str) -> list[str]:
    rows = csv.reader(text.splitlines(), skipinitialspace=True)
    return [name.strip() for row in rows for name in row if name.strip()]


def join_names(names: Iterable[str]) -> str:
    line = io.StringIO()
    names = list(names)
    is_comment = bool(names) and names[0].startswith("#")  # As it would be read without quotes.
    csv.writer(line, lineterminator="\n", quoting=csv.QUOTE_ALL if is_comment else csv.QUOTE_MINIMAL).writerow(names)
    return line.getvalue()[:-1]
