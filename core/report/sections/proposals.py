"""Several designs of the user's, side by side."""

from collections.abc import Iterator

from core.report import cells, money
from core.report.findings import Findings
from core.report.limits import limits
from core.report.sections.section import Section
from core.report.tables import Cell, Column, Parts, Table
from core.report.verdict import faults
from core.report.words import heading


class Proposals(Section):
    id = "proposals"

    def tables(self) -> Iterator[Table]:
        found, scenario = self.found, self.scenario
        currency, proposals = scenario.cost_unit, found.proposals
        columns = [
            Column("#", lambda row: cells.amount(row[0]), "number"),
            Column("Build", lambda row: cells.names([link.id for link in row[1].new_links] or ["nothing"], 3)),
        ]
        rows = [(number, each, each.design) for number, each in enumerate(proposals, 1) if each.design]
        columns += [
            *money.cost_columns(scenario, lambda row: row[2]),
            Column(heading("With downtime", currency), lambda row: cells.total_cost(row[2]), "money"),
            Column("Availability", lambda row: cells.availability(row[2]), "number", minor=True),
            Column(found.downtime_label.capitalize(), lambda row: cells.downtime(row[2]), "time", bars=True),
            Column("Limits", lambda row: self._verdict(row[1]), "remark"),
        ]
        notes = [
            Cell(f"#{number}: {'; '.join(broken)}.", tone="bad")
            for number, each, design in rows
            if (broken := faults(each, design))
        ]
        yield Table("Proposals", rows, columns, notes=notes, top=len(rows), parts=lambda row: Parts(row[1].new_links))

    def _verdict(self, proposal: Findings) -> Cell:
        if not limits(self.scenario) or proposal.design is None:
            return Cell()
        if faults(proposal, proposal.design):
            return Cell("missed", tone="bad")
        return Cell("too close", tone="doubt") if None in (proposal.met or {}).values() else Cell("met")
