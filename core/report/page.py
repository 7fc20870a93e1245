"""The report as one HTML page. Its policy lets it run only its own script and style, and request nothing."""

import re
from base64 import b64encode
from hashlib import sha256
from importlib.resources import files

from markupsafe import Markup

from core.report.contents import contents
from core.report.drawing.chart import draw_chart
from core.report.drawing.map import draw_map
from core.report.findings import Findings
from core.report.tables import Cell, Grid, Table
from core.report.templates import template

_MOST_COLUMNS, _MOST_LETTERS = 9, 110  # What fits across a sheet of paper.
_LONGEST_LIST = 60  # A longer one is shown in short, and whole under the pointer.


def page(found: Findings) -> str:
    style, script = _asset("page.css"), _asset("page.js")
    policy = (
        f"default-src 'none'; style-src {_digest(style)}; script-src {_digest(script)}; img-src data:; "
        "base-uri 'none'; form-action 'none'"
    )
    return template("page.html").render(
        report=contents(found),
        map=draw_map(found),
        chart=draw_chart(found),
        layout=_Layout,
        unbroken=_unbroken,
        policy=Markup(policy),
        style=Markup(style),
        script=Markup(script),
    )


class _Layout:
    """How one table is set on the page."""

    def __init__(self, table: Table) -> None:
        self.grid: Grid = table.document().transposed() if table.sideways else table.document()
        self.folded = sum(row.folded for row in self.grid.rows)
        cells = list(zip(*(row.cells for row in self.grid.rows), strict=True))
        columns = list(zip(self.grid.columns, cells, strict=True))
        self.longest_bar = max((cell.value or 0 for each, own in columns if each.bars for cell in own), default=0) or 1
        self._has_cents = [each.kind == "money" and any("." in cell.text for cell in own) for each, own in columns]
        letters = sum(max(len(each.heading), *(len(cell.text) for cell in own)) + 2 for each, own in columns)
        is_full = len(columns) > _MOST_COLUMNS or letters > _MOST_LETTERS
        self.is_wide = is_full and any(column.own for column in self.grid.columns)

    def text(self, cell: Cell, position: int) -> str:
        """Where one amount of a column has cents, all have them, so that they line up."""
        if self._has_cents[position] and cell.value is not None and "e" not in cell.text:
            units, _, cents = cell.text.partition(".")
            return f"{units}.{cents:0<2}"
        return cell.whole if 0 < len(cell.whole) <= _LONGEST_LIST else cell.text


def _asset(name: str) -> str:
    return (files("core.report") / "assets" / name).read_text("utf-8")


def _digest(text: str) -> str:
    return f"'sha256-{b64encode(sha256(text.encode()).digest()).decode()}'"


def _unbroken(text: str) -> str:
    """A number stays on the line of its unit."""
    return re.sub(r"(?<=\d) (?=(?:days|h|min|m?s|[A-Z]{3})\b|[€$£¥])", "\u00a0", text)
