"""CSV: a row for each design, or for each link. No text cell is ever a formula."""

import re
from collections.abc import Iterable, Sequence

from core.data.fields import LINK_ATTRIBUTES
from core.data.scenario import Scenario
from core.io.names import join_names, printable
from core.io.readers.table import FORMULA
from core.io.records.text import Record
from core.io.writers.fields import one_way_fields, spelled

_LINK_COLUMNS = ("id", "from", "to", *(field.name for field in LINK_ATTRIBUTES))


def csv_line(cells: Iterable[object]) -> str:
    """One row, without its line end. None is an empty cell."""
    return join_names(map(_cell, cells))


def csv_lines(columns: Sequence[str], rows: Iterable[Record], header: bool = True) -> str:
    """Rows with their line ends, after the header if it is wanted."""
    lines = [csv_line(map(row.get, columns)) for row in rows]
    return "".join(line + "\n" for line in ([csv_line(columns), *lines] if header else lines))


def _cell(value: object) -> str:
    if value is None or isinstance(value, int | float):
        return "" if value is None else spelled(value)
    text = printable(str(value).replace("\n", "; "))
    return "'" + text if FORMULA.match(text) else text


def links_text(scenario: Scenario) -> str:
    links = one_way_fields(scenario)
    used = dict.fromkeys(name for link in links for name in link)
    for link in links if scenario.currency else ():
        for name in ("cost", "monthly_cost"):
            if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", str(link.get(name))):  # Beside a currency it could be thousands.
                link[name] = f"{link[name]}0"
    own = [name for name in _LINK_COLUMNS if name in used or (not links and name != "cost_estimated")]
    columns = [*own, *(name for name in used if name not in own)]
    # Earlier releases wrote the same networks without it, and programs may go by position.
    return table_text(sorted(columns, key=lambda name: name == "mttr"), links)


def table_text(columns: Sequence[str], rows: Iterable[Record]) -> str:
    """A whole CSV file."""
    return marked_for_excel(csv_lines(columns, rows))


def marked_for_excel(text: str) -> str:
    """Excel takes a file for UTF-8 only after a byte-order mark, which plain ASCII is spared."""
    return text if text.isascii() else "\ufeff" + text
