"""Finding the header among the titles, counts and empty rows at the top of a sheet."""

from collections.abc import Sequence

from core.io.draft import Options
from core.io.numbers import is_number
from core.io.readers.columns import is_by_name, stated_columns
from core.io.readers.headings import Match, role_of
from core.io.readers.table import Row, text_of

TOP_ROWS = 60


def find_header(rows: Sequence[Row], options: Options, of_sites: bool = False) -> int | None:
    """The index of the row that names the two ends of a link, or the coordinates of a site."""
    for index, (_, cells) in enumerate(rows[:TOP_ROWS]):
        header = [text_of(cell) for cell in cells]
        roles = dict(filter(None, (role_of(text, of_sites) for text in header if not text[:1].isdigit())))
        stated = {role for entry, role, _ in stated_columns(header, options, of_sites) if is_by_name(entry)}
        if of_sites:
            if {"lat", "lon"} <= {*roles, *stated} or {"x", "y"} <= {*roles, *stated}:
                return index
        elif {"from", "to"} <= {*roles, *stated}:
            has_values = any(match > Match.GUESS for role, match in roles.items() if role not in ("from", "to"))
            if has_values or {"from", "to"} <= stated or not _is_link(header, rows[index + 1 : index + 1000], index):
                return index
    return None


def _is_link(header: list[str], below: Sequence[Row], index: int) -> bool:
    """Whether a row such as "A, B" is data after all: it holds a number, or its names come up again."""
    ends = {text: found[1] for text in header if (found := role_of(text)) and found[0] in ("from", "to")}
    if {"from", "to"} <= {text.lower() for text in ends} or {"source", "target"} <= {text.lower() for text in ends}:
        return False
    recur = any(text_of(cell) in ends for _, cells in below for cell in cells if list(cells) != header)
    has_number = any(text[:1].isdigit() or is_number(text) for text in header)
    return recur or has_number or (Match.GUESS in ends.values() and (index > 0 or len(header) == 2))
