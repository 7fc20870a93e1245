"""What breaks the limits on service, and the single failures that need not be survived but would break them."""

from collections.abc import Iterator

from core.report.judging import is_violation
from core.report.sections.section import Section
from core.report.sections.sites import missed_floors
from core.report.tables import Column, Table
from core.report.words import sentence


class Breaches(Section):
    id = "breaches"

    def tables(self) -> Iterator[Table]:
        allowed = [breach for breach in self.found.breaches or () if not is_violation(breach, self.scenario.problem)]
        columns = [Column("What happens", lambda breach: sentence(str(breach)))]
        broken = self.found.violations
        if missed_floors(self.found):  # The table of downtimes has them.
            broken = [breach for breach in broken if breach.limit != "demands"]
        yield Table("Broken limits", broken, columns, tone="bad")
        yield Table("After a single failure", allowed, columns, "the requirements do not ask to survive one")
