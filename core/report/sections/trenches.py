"""The trenches in which links of a design run together."""

from collections.abc import Iterator

from core.data.parts import Link, Risk
from core.report import cells
from core.report.designs import shared_trenches
from core.report.sections.section import Section
from core.report.tables import Column, Parts, Table


class Trenches(Section):
    id = "trenches"

    def tables(self) -> Iterator[Table]:
        if (design := self.found.design) is None:
            return
        by_id = {link.id: link for link in design.links}

        def links(trench: Risk) -> list[Link]:
            return [by_id[id] for id in trench.links if id in by_id]

        trenches = sorted(shared_trenches(self.scenario.network, by_id), key=lambda trench: -(trench.length or 0))
        columns = [
            Column("Trench", lambda trench: trench.name),
            Column("km", lambda trench: cells.amount(round(trench.length or 0, 1)), "number"),
            Column("Cut a year", lambda trench: cells.time_down(trench.unreliability), "time"),
            Column("Links", lambda trench: cells.names([link.id for link in links(trench)])),
        ]
        yield Table(
            "Shared trenches",
            trenches,
            columns,
            "one cut takes every link in it",
            top=3,
            top_on_page=10,
            parts=lambda trench: Parts(links(trench), risks=[trench.name]),
        )
