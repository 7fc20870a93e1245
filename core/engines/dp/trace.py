"""A table's rows as events, for an observer that wants to show them."""

from core.data.events import Cell, TableRow, TableStarted
from core.data.result import ItemKind
from core.engines.dp.rules import Rule
from core.engines.dp.staircase import Entry, Staircase
from core.model.loss import reliability_of, unreliability_of
from core.model.model import LinkSet
from core.runtime.ledger import Ledger


class Trace:
    def __init__(self, ledger: Ledger, name: str, item_kind: ItemKind, rule: Rule, order: str) -> None:
        self._model, self._control = ledger.model, ledger.control
        self._criteria = ledger.criteria
        self._direction = 1 if rule.columns.axis == "cost" else -1
        self._cells: dict[Entry, Cell] = {}
        self._row: tuple[Cell | None, ...] = ()
        labels = tuple(map(rule.columns.label, rule.columns.limits[:: self._direction]))
        self._control.emit(TableStarted(name, order, item_kind, rule.columns.axis, rule.value, labels))

    def row(self, table: Staircase) -> None:
        cells = {entry: self._cells.get(entry) or self._cell(entry) for entry in table.entries}
        if not self._row or cells.keys() != self._cells.keys():
            row: list[Cell | None] = []
            for entry, width in table.cells():
                row += [cells[entry] if entry else None] * width
            self._cells, self._row = cells, tuple(row[:: self._direction])
        self._control.emit(TableRow(len(table.items), self._ids(table.items[-1]), self._row))

    def _cell(self, entry: Entry) -> Cell:
        model, (links, figures, reliability) = self._model, entry.solution
        bandwidth = model.bandwidths.amount(self._criteria.bandwidth(figures))
        loss = reliability.loss + model.hazards.vital_loss
        return Cell(
            items=entry.rows,
            link_ids=self._ids(links),
            cost=model.costs.amount(entry.solution.cost),
            reliability=reliability_of(loss),
            unreliability=unreliability_of(loss),
            bandwidth=bandwidth if model.problem.uses_bandwidth else None,
        )

    def _ids(self, links: LinkSet) -> tuple[str, ...]:
        return tuple(link.id for link in self._model.links_of(links))
