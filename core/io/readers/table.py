"""Named columns of raw values: what every format's links and sites are before they mean anything."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from core.io import limits
from core.io.names import one_line, plain_spaces
from core.io.numbers import Written

Cell = str | float | int | bool | Decimal | None
Row = tuple[str, Sequence[Cell]]  # Its place in the file, and its cells.
# A spreadsheet runs text that starts like this, so it is written after an apostrophe, which is not part of it.
FORMULA = re.compile(r"'*\s*[=+\-@]")
TOTAL = re.compile(r"(?i)(grand |sub-?)?(totals?|sum|summe|gesamt\w*|average|mean)\b.{0,20}")  # Leads a row of sums.
# What a spreadsheet shows where a formula failed.
ERROR = re.compile(r"#(?:N/A|NV|(?:REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC|BEZUG|WERT|ZAHL)!|NAME\?)")


class Shown(str):
    """The text of a workbook's cell, with what the text alone does not tell."""

    number: Written | None = None  # Its value, with the unit that its format shows.
    is_merged = False  # It is part of a merged cell that starts in a row above.
    is_error = False  # A formula that failed, or was never computed.


@dataclass
class Column:
    """A heading and its values. `cells` holds the cells that are not empty, by the index of their row.

    `units` holds the unit of each row, where another column gives it. `group` is "risks" or "choice" if it may name
    those, and `is_stated` if the user says that it does.
    """

    heading: str
    cells: dict[int, Cell] = field(default_factory=dict)
    units: dict[int, str] = field(default_factory=dict)
    group: str = ""
    is_stated: bool = False


@dataclass
class Table:
    """Columns of raw values, with the place of each row in the file.

    `is_sheet` marks a table that a person laid out, as against the attributes that a program wrote.
    """

    places: list[str]
    columns: list[Column]
    is_sheet: bool = False
    prefers_comma: bool = False  # Semicolons between cells hint at decimal commas.

    @classmethod
    def of_rows(cls, header: Sequence[str], rows: Sequence[Row], prefers_comma: bool = False) -> "Table":
        columns = [Column(heading) for heading in header]
        for index, (_, cells) in enumerate(rows):
            for column, cell in zip(columns, cells, strict=False):
                if cell is not None and cell != "":
                    column.cells[index] = cell
        return cls([place for place, _ in rows], columns, True, prefers_comma)

    @classmethod
    def of_attributes(cls, entries: Iterable[tuple[str, Mapping[str, Cell]]]) -> "Table":
        places, columns = [], dict[str, Column]()
        for index, (place, attributes) in enumerate(entries):
            places.append(place)
            for name, cell in attributes.items():
                if name not in columns:
                    columns[name] = Column(name)
                    limits.COLUMNS.check(len(columns))
                if (cell := cell.strip() if isinstance(cell, str) else cell) is not None and cell != "":
                    columns[name].cells[index] = cell
        return cls(places, list(columns.values()))


def text_of(cell: Cell) -> str:
    """A cell as a name: the number 7.0 is the name 7."""
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    return "" if cell is None else str(cell).strip()


def trimmed(cells: Iterable[Cell]) -> list[Cell]:
    """A row without stray spaces, apostrophes that guard text, or empty cells at its end."""
    row = [bare_text(cell) if type(cell) is str else cell for cell in cells]
    while row and row[-1] in (None, ""):
        row.pop()
    limits.COLUMNS.check(len(row))
    return row


def bare_text(text: str) -> str:
    text = text.strip() if text.isascii() and text.isprintable() else one_line(plain_spaces(text)).strip()
    if not text.startswith(("'", "=")):
        return text
    if text.startswith("'") and FORMULA.match(text):
        return text[1:]
    return text[2:-1] if text.startswith('="') and text.endswith('"') and text[2:-1].isdigit() else text  # ="007"
