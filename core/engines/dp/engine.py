"""Running the table for each order: feeding it rows, stopping it, and reporting what it finds."""

import math
from collections.abc import Callable
from contextlib import suppress

from core.criteria.registry import LOSS, Solution
from core.data.errors import Interrupted
from core.data.events import Stage
from core.data.result import DpSummary
from core.engines.dp.cell_evaluator import CellEvaluator
from core.engines.dp.dp_model import DpModel
from core.engines.dp.items import AllItems, LazyItems
from core.engines.dp.orders import link_weights, orders_to_try
from core.engines.dp.rules import Rule, rule_for
from core.engines.dp.table import Entry, Table
from core.engines.dp.trace import Trace
from core.model.assumptions import Assumption, assumes
from core.model.loss import ANY_LOSS
from core.model.model import LinkSet
from core.runtime.archive import Archive
from core.runtime.engine import DONE, Engine
from core.runtime.ledger import Ledger
from core.runtime.pick import pick

_SIGNIFICANT = math.log(1.005)  # The thesis's 0.5%. Ranks by reliability, index and weight are logarithms.
_SHARE = 0.1  # Of the time or work limit, when other engines follow.


@assumes(Assumption.INDEPENDENT_LINKS, Assumption.COSTS_ADD_UP, Assumption.ANY_UNION)
class DynamicProgram(Engine):
    """The thesis's DP, in one slice."""

    def advance(self, work: int) -> float:
        ledger, settings = self.ledger, self.ledger.settings
        ledger.emit(Stage("dp"))
        if settings.method == "dp":
            run_dp(ledger)
            return DONE
        if settings.evaluator != "exact":
            ledger.notes.append(
                f"the evaluator {settings.evaluator!r} guides only the DP; the search uses the exact one"
            )
        if (limit := settings.max_evaluations) is not None:
            run_dp(ledger, lambda: ledger.evaluations > _SHARE * limit)
        else:
            until = ledger.control.elapsed + _SHARE * settings.seconds
            run_dp(ledger, lambda: ledger.control.elapsed > until)
        return DONE


def run_dp(ledger: Ledger, out_of_share: Callable[[], bool] = lambda: False) -> None:
    """Offer the designs that the DP finds, and keep `ledger.dp` up to date. The links must connect the terminals."""

    def check() -> None:
        ledger.control.stop.check()
        if ledger.is_over or out_of_share():
            raise Interrupted

    with suppress(Interrupted):
        dp_model = DpModel(ledger.criteria, check)
        rule, cell_evaluator = rule_for(dp_model, ledger.settings.rank == "lagrange"), CellEvaluator(ledger)
        orders = orders_to_try(dp_model.model, ledger.settings.order, rule.order)
        summary = _Summary(ledger, dp_model, orders[0])
        try:
            for order in orders:
                _Pass(ledger, dp_model, rule, cell_evaluator, order, summary).fill()
            summary.finished = True
        finally:
            summary.publish()
    ledger.control.stop.check()


class _Summary:
    """The DP's best design over all orders, and the first order that found it."""

    def __init__(self, ledger: Ledger, dp_model: DpModel, first_order: str) -> None:
        self._ledger, self._item_kind = ledger, dp_model.item_kind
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


class _Pass:
    """One table. It has an archive of its own, so that neither other methods nor other orders steer it."""

    def __init__(
        self,
        ledger: Ledger,
        dp_model: DpModel,
        rule: Rule,
        cell_evaluator: CellEvaluator,
        order: str,
        summary: _Summary,
    ) -> None:
        self._ledger, self._rule, self._cell_evaluator, self._order, self._summary = (
            ledger,
            rule,
            cell_evaluator,
            order,
            summary,
        )
        self._check, settings = dp_model.check, ledger.settings
        weights = link_weights(dp_model, order, ledger.notes)
        heaviest_first = rule.heaviest_first and order not in ("random", "lexicographic")
        kind = AllItems if settings.dp_version == 1 else LazyItems
        self._items = kind(dp_model, order, weights, heaviest_first, settings.seed)
        self._archive = Archive(ledger.criteria)
        self._table = Table(dp_model, rule, cell_evaluator, self._consider)
        self._trace = Trace(ledger, dp_model, rule, order) if ledger.control.wants_table else None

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
        model, solutions = self._ledger.model, self._archive.solutions
        last_row = [entry.solution for entry in self._table.entries]
        leftovers = [
            p.links for p in last_row if self._cell_evaluator.is_wide(p.reliability) and self._archive.wants(p.figures)
        ]
        if not solutions and model.cost(model.everything) <= self._ledger.criteria.cost.limit:
            # A link that no path was found through, or that never works but has bandwidth, may still be needed.
            leftovers.append(model.everything)
        for links in leftovers:
            self._check()
            solutions = self._archive.solutions
            self._keep(self._ledger.criteria.evaluate(links))
            self._report(solutions)

    def _short_of_links(self, seen: LinkSet) -> bool:
        """Whether there is no design yet, or a budget would still buy all the links seen."""
        columns = self._rule.columns
        return not self._archive.solutions or (
            columns.axis == "cost" and self._ledger.model.cost(seen) < columns.limits[-1]
        )

    def _add_row(self, item: LinkSet) -> bool:
        """Returns whether the row made progress."""
        table = self._table
        before, solutions = table.answer, self._archive.solutions
        self._summary.rows[self._order] = len(table.items) + 1
        try:
            table.add(item, feasible=bool(solutions))
            if (
                (answer := table.answer)
                and answer is not before
                and not self._cell_evaluator.is_true(answer.solution.reliability)
            ):
                self._keep(self._ledger.criteria.evaluate(answer.solution.links))
        finally:
            self._report(solutions)
        if self._trace:
            self._trace.row(table)
        return self._archive.solutions is not solutions or _gained(before, answer)

    def _consider(self, solution: Solution) -> None:
        """A wide design is only looked at once it fills the last column, or the last row."""
        figures = list(solution.figures)
        if self._cell_evaluator.by_items and self._ledger.criteria.loss.limit < ANY_LOSS:
            figures[LOSS] = 0.0  # The chosen items alone can be far below a floor that their links meet.
        if not self._cell_evaluator.is_wide(solution.reliability) and self._archive.wants(figures):
            self._keep(
                solution
                if self._cell_evaluator.is_true(solution.reliability)
                else self._ledger.criteria.evaluate(solution.links)
            )

    def _keep(self, solution: Solution) -> None:
        if self._archive.add(solution):
            self._ledger.offer(solution.links)

    def _report(self, earlier: tuple[Solution, ...]) -> None:
        if self._archive.solutions != earlier:
            self._summary.add(pick(self._ledger.criteria, self._archive.best()), self._order)


def _gained(before: Entry | None, after: Entry | None) -> bool:
    """Whether the last column came nearer to a floor, or its value rose significantly."""
    if before is None or after is None:
        return before is not after
    return after.rank[0] < before.rank[0] or after.rank[1] < before.rank[1] - _SIGNIFICANT
