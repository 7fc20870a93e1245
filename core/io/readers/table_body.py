"""The rows under the header of a table of risks, demands or tickets."""

from collections.abc import Sequence

from core.io.draft import Report
from core.io.readers.headers import with_units_row
from core.io.readers.sheet import TOTAL_ALONE
from core.io.readers.table import Row, text_of


def header_and_body(rows: Sequence[Row], start: int, report: Report, quoted: str) -> tuple[list[str], list[Row]]:
    """Repeated headers and a last row of totals are left out. `quoted` names what a row with too many cells holds."""
    header = [text_of(cell) or f"column {i}" for i, cell in enumerate(rows[start][1], 1)]
    body = [row for row in rows[start + 1 :] if row[1] != rows[start][1]]
    header, body = with_units_row(header, body, report)
    if len(body) > 1 and TOTAL_ALONE.fullmatch(text_of(body[-1][1][0])):
        report.notes.append(f"skipped {body.pop()[0]}, a total")
    report.faults += [
        f"{place}: it has {len(cells)} cells for {len(header)} columns; put quotes around {quoted}"
        for place, cells in body
        if len(cells) > len(header)
    ]
    return header, body
