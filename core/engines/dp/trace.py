"""A table's rows as events, for an observer that wants to show them."""

from core.data.events import Cell, TableRow, TableStarted
from core.engines.dp.ground import Ground
from core.engines.dp.rules import Rule
from core.engines.dp.table import Entry, Table
from core.evaluators.reliability import reliability_of, unreliability_of
from core.model.model import LinkSet
from core.runtime.ledger import Run


class Trace:
    def __init__(self, run: Run, ground: Ground, rule: Rule, order: str) -> None:
        self._instance, self._control = run.instance, run.control
        self._direction = 1 if rule.columns.axis == "cost" else -1
        self._cells: dict[tuple[int, ...], Cell] = {}  # By their rows.
        self._row: tuple[Cell | None, ...] = ()
        labels = tuple(map(rule.columns.label, rule.columns.limits[:: self._direction]))
        name = f"{rule.name}-{run.settings.dp_version}"
        self._control.emit(TableStarted(name, order, ground.item_kind, rule.columns.axis, rule.value, labels))

    def row(self, table: Table) -> None:
        cells = {entry.rows: self._cells.get(entry.rows) or self._cell(entry) for entry in table.entries}
        if not self._row or cells.keys() != self._cells.keys():
            row: list[Cell | None] = []
            for entry, width in table.cells():
                row += [cells[entry.rows] if entry else None] * width
            self._cells, self._row = cells, tuple(row[:: self._direction])
        self._control.emit(TableRow(len(table.items), self._ids(table.items[-1]), self._row))

    def _cell(self, entry: Entry) -> Cell:
        instance, (links, cost, reliability, bandwidth) = self._instance, entry.point
        return Cell(
            items=entry.rows,
            link_ids=self._ids(links),
            cost=instance.costs.amount(cost),
            reliability=reliability_of(reliability.loss),
            unreliability=unreliability_of(reliability.loss),
            bandwidth=instance.bandwidths.amount(bandwidth) if instance.problem.uses_bandwidth else None,
        )

    def _ids(self, links: LinkSet) -> tuple[str, ...]:
        return tuple(link.id for link in self._instance.links_of(links))
