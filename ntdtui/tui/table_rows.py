"""The tables of a report in the app: as sortable columns, or as rows with a subject, a figure and a remark."""

from collections.abc import Sequence
from dataclasses import dataclass

from rich.text import Text

from core import Design, Link, Network
from core.report.tables import Column, Parts, Row
from core.report.words import ends
from ntdtui.render.text import STYLES, safe
from ntdtui.tui.widgets import table
from ntdtui.tui.words import both_ends

_LEAST_FOR_ENDS = 9


def list_column(column: Column, rows: Sequence[object], most: int = 24) -> table.Column:
    def text(row: object) -> str:
        return safe(column.of(row).text)

    def toned(row: object) -> Text:
        return Text(text(row), STYLES[column.of(row).tone])

    if column.kind == "remark":
        return table.fitted(safe(column.heading), rows, toned, text, "left", most)
    if column.is_figure:
        return table.fitted(safe(column.heading), rows, text, lambda row: column.of(row).value or 0, most=most)
    return table.fitted(safe(column.heading), rows, text, text, "left", most)


@dataclass(frozen=True)
class ListRow:
    subject: str
    figure: str
    remark: str
    parts: Parts

    def within(self, width: int) -> str:
        """The subject, with the ends of its links shortened alike if it is too long."""
        links = _named_links(self.parts)
        if len(self.subject) <= width or not links:
            return self.subject
        each = (width + 2) // len(links) - 2
        if each < _LEAST_FOR_ENDS:
            return ", ".join(f"#{safe(link.id)}" for link in links)
        return ", ".join(both_ends(link, each) for link in links)

    def marks(self, network: Network, design: Design) -> tuple[frozenset[str], frozenset[str]]:
        """The ids of the links, and the sites, that it stands for on the map."""
        links, sites, names = self.parts
        risks = [risk for risk in network.risks if risk.name in names]
        shared = {id for risk in risks for id in risk.links}
        down = [link for link in design.links if link.id in shared or link.source in sites or link.target in sites]
        return frozenset(link.id for link in (*links, *down)), frozenset(sites).union(*(risk.sites for risk in risks))


def list_row(columns: Sequence[Column], row: Row) -> ListRow:
    """The subject is the first cell, or the links that the row is about. The figure is the first time."""
    links = _named_links(row.parts)
    subject = ", ".join(f"#{link.id} {ends(link)}" for link in links) or row.cells[0].text
    figure, remarks = "", []
    for column, cell in zip(columns[1:], row.cells[1:], strict=True):
        labelled = f"{column.heading[:1].lower()}{column.heading[1:]} {cell.text}"
        if column.kind == "time" and not figure:
            figure = cell.text if column.heading.endswith("a year") else labelled
        elif cell.text and cell.text not in map(ends, links):
            remarks.append(cell.text if column.kind == "remark" else labelled)
    return ListRow(safe(subject), figure, safe(", ".join(remarks)), row.parts)


def _named_links(parts: Parts) -> Sequence[Link]:
    return () if parts.sites or parts.risks else parts.links
