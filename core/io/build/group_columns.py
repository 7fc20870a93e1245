"""What the columns of risks and of choices share. Each is judged whole, across all sheets and files."""

from collections import defaultdict
from collections.abc import Sequence
from typing import TypeVar

from core.io.draft import DraftLink, DraftPart

Parts = Sequence[DraftPart]
Cells = Sequence[tuple[DraftPart, str]]
_Part = TypeVar("_Part", bound=DraftPart)


def columns_of(parts: Sequence[_Part], role: str) -> dict[tuple[str, bool], list[tuple[_Part, str]]]:
    """The parts with their cells, by the column's heading and by whether its role is stated."""
    columns = defaultdict(list)
    for part in parts:
        for cell in dict.fromkeys(part.group_cells):
            if cell.role == role:
                columns[cell.heading, cell.is_stated].append((part, cell.text))
    return columns


def drop_detail(part: DraftPart, heading: str) -> None:
    """A column that is used is no longer one of a link's other columns."""
    if isinstance(part, DraftLink):
        part.details = {name: text for name, text in part.details.items() if name != heading}
