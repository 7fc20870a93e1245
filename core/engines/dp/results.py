"""From the designs that a table values to those that the ledger and the report get."""

from collections.abc import Iterable

from core.criteria.registry import LOSS, Solution
from core.data.result import DpSummary, ItemKind
from core.engines.dp.cell_evaluator import CellEvaluator
from core.engines.dp.staircase import Entry
from core.model.loss import ANY_LOSS
from core.model.model import LinkSet
from core.runtime.archive import Archive
from core.runtime.ledger import Ledger
from core.runtime.pick import pick


class Summary:
    """The DP's best design over all orders, and the first order that found it."""

    def __init__(self, ledger: Ledger, item_kind: ItemKind, first_order: str) -> None:
        self._ledger, self._item_kind = ledger, item_kind
        self._picks = Archive(ledger.criteria)
        self._orders: dict[LinkSet, str] = {}
        self._first_order = first_order
        self.rows: dict[str, int] = {}
        self.finished = False

    def add(self, solution: Solution, order: str) -> None:
        if self._picks.add(solution):
            self._orders[solution.links] = order
            self.publish()

    def publish(self) -> None:
        best = pick(self._ledger.criteria, self._picks.best()) if self._picks.solutions else None
        order = self._orders[best.links] if best else self._first_order
        self._ledger.dp = DpSummary(
            design=self._ledger.design(best) if best else None,
            order=order,
            items=self.rows.get(order, 0),
            item_kind=self._item_kind,
            finished=self.finished,
        )


class Results:
    """The designs of one table, in an archive of its own, so that neither other methods nor other orders steer it."""

    def __init__(self, ledger: Ledger, cell_evaluator: CellEvaluator, order: str, summary: Summary) -> None:
        self._ledger, self._cell_evaluator, self._order, self._summary = ledger, cell_evaluator, order, summary
        self._archive = Archive(ledger.criteria)
        self._reported = self.solutions

    @property
    def solutions(self) -> tuple[Solution, ...]:
        return self._archive.solutions

    def consider(self, solution: Solution) -> None:
        """A wide design is only looked at once it fills the answer's column, or the last row."""
        figures, cells = list(solution.figures), self._cell_evaluator
        if cells.by_items and self._ledger.criteria.loss.limit < ANY_LOSS:
            figures[LOSS] = 0.0  # The chosen items alone can be far below a floor that their links meet.
        if not cells.is_wide(solution.reliability) and self._archive.wants(figures):
            self._keep(
                solution if cells.is_true(solution.reliability) else self._ledger.criteria.evaluate(solution.links)
            )

    def evaluate(self, links: LinkSet) -> None:
        """Give a design its true figures, and keep it if it is wanted."""
        self._keep(self._ledger.criteria.evaluate(links))
        self.report()

    def wide_leftovers(self, last_row: Iterable[Entry]) -> list[LinkSet]:
        wide = (entry.solution for entry in last_row if self._cell_evaluator.is_wide(entry.solution.reliability))
        return [solution.links for solution in wide if self._archive.wants(solution.figures)]

    def start_row(self, number: int) -> None:
        self._summary.rows[self._order] = number

    def report(self) -> None:
        if self.solutions != self._reported:
            self._summary.add(pick(self._ledger.criteria, self._archive.best()), self._order)
            self._reported = self.solutions

    def _keep(self, solution: Solution) -> None:
        if self._archive.add(solution):
            self._ledger.offer(solution.links)
