"""The thesis's DP for one order: feeding the table its trees or paths, and deciding when to stop."""

import math

from core.engines.dp.cell_evaluator import CellEvaluator
from core.engines.dp.dp_model import DpModel
from core.engines.dp.items import AllItems, LazyItems
from core.engines.dp.orders import link_weights
from core.engines.dp.results import Results
from core.engines.dp.rules import Rule
from core.engines.dp.staircase import Entry
from core.engines.dp.table import Table
from core.engines.dp.trace import Trace
from core.model.model import LinkSet
from core.runtime.ledger import Ledger

_SIGNIFICANT = math.log(1.005)  # The thesis's 0.5%. Ranks by reliability, index and weight are logarithms.


class AddingPass:
    def __init__(
        self, ledger: Ledger, dp_model: DpModel, rule: Rule, cells: CellEvaluator, order: str, results: Results
    ) -> None:
        self._ledger, self._rule, self._cells, self._results = ledger, rule, cells, results
        self._check, settings = dp_model.check, ledger.settings
        weights = link_weights(dp_model, order, ledger.notes)
        heaviest_first = rule.heaviest_first and order not in ("random", "lexicographic")
        kind = AllItems if settings.dp_version == 1 else LazyItems
        self._items = kind(dp_model, order, weights, heaviest_first, settings.seed)
        self._table = Table(dp_model, rule, cells, results.consider)
        name = f"{rule.name}-{settings.dp_version}"
        self._trace = Trace(ledger, name, dp_model.item_kind, rule, order) if ledger.control.wants_table else None

    def fill(self) -> None:
        """Version 2 ends after `patience` idle rows; while it is short of links, it jumps to a new one instead."""
        items, settings = self._items, self._ledger.settings
        idle, jump = 0, False
        seen = self._ledger.model.fixed
        while (item := items.take(jump)) is not None:
            new, seen = item & ~seen, seen | item
            progress = self._add_row(item)
            short = items.links_left and self._short_of_links(seen)
            idle = 0 if progress or (short and new) else idle + 1
            jump = short and idle >= settings.patience
            if settings.dp_version == 2 and idle >= settings.patience and not short:
                break
        self._finish()

    def _finish(self) -> None:
        model, leftovers = self._ledger.model, self._results.wide_leftovers(self._table.entries)
        if not self._results.solutions and model.cost(model.fullest) <= self._ledger.criteria.cost.limit:
            # A link that no path was found through, or that never works but has bandwidth, may still be needed.
            leftovers.append(model.fullest)
        for links in leftovers:
            self._check()
            self._results.evaluate(links)

    def _short_of_links(self, seen: LinkSet) -> bool:
        """Whether there is no design yet, or a budget would still buy all the links seen."""
        columns = self._rule.columns
        return not self._results.solutions or (
            columns.axis == "cost" and self._ledger.model.cost(seen) < columns.limits[-1]
        )

    def _add_row(self, item: LinkSet) -> bool:
        """Fill the item's row. Returns whether it made progress."""
        table, results = self._table, self._results
        before, solutions = table.answer, results.solutions
        results.start_row(len(table.items) + 1)
        try:
            table.add(item, feasible=bool(solutions))
            answer = table.answer
            if answer and answer is not before and not self._cells.is_true(answer.solution.reliability):
                results.evaluate(answer.solution.links)
        finally:
            results.report()
        if self._trace:
            self._trace.row(table)
        return results.solutions is not solutions or _gained(before, answer)


def _gained(before: Entry | None, after: Entry | None) -> bool:
    """Whether the last column came nearer to a floor, or its value rose significantly."""
    if before is None or after is None:
        return before is not after
    return after.rank[0] < before.rank[0] or after.rank[1] < before.rank[1] - _SIGNIFICANT
