"""Running the table for each order: feeding it rows, stopping it, and reporting what it finds."""

import math
from collections.abc import Callable
from contextlib import suppress

from core.data.errors import Interrupted
from core.data.result import DpSummary
from core.engines.dp.ground import Ground
from core.engines.dp.guide import Guide
from core.engines.dp.items import AllItems, LazyItems
from core.engines.dp.orders import link_weights, orders_to_try
from core.engines.dp.rules import Rule, rule_for
from core.engines.dp.table import Entry, Table
from core.engines.dp.trace import Trace
from core.evaluators.evaluator import Point
from core.model.model import ANY_LOSS, LinkSet
from core.runtime.archive import Archive, figures_of, pick
from core.runtime.ledger import Run

_SIGNIFICANT = math.log(1.005)  # The thesis's 0.5%. Ranks by reliability, index and weight are logarithms.


def run_dp(run: Run, out_of_share: Callable[[], bool] = lambda: False) -> None:
    """Give `run` the designs that the DP finds, and keep `run.dp` up to date. The links must connect the terminals."""

    def check() -> None:
        run.control.check()
        if run.over or out_of_share():
            raise Interrupted

    with suppress(Interrupted):
        ground = Ground(run.instance, check)
        rule, guide = rule_for(ground, run.settings.rank == "lagrange"), Guide(run)
        orders = orders_to_try(run.instance, run.settings.order, rule.order)
        summary = _Summary(run, ground, orders[0])
        try:
            for order in orders:
                _Pass(run, ground, rule, guide, order, summary).fill()
            summary.finished = True
        finally:
            summary.publish()
    run.control.check()


class _Summary:
    """The DP's best design over all orders, and the first order that found it."""

    def __init__(self, run: Run, ground: Ground, first_order: str) -> None:
        self._run, self._item_kind = run, ground.item_kind
        self._picks = Archive(run.instance)
        self._orders: dict[LinkSet, str] = {}
        self._first_order = first_order
        self.rows: dict[str, int] = {}
        self.finished = False

    def add(self, point: Point, order: str) -> None:
        if self._picks.add(point):
            self._orders[point.links] = order
            self.publish()

    def publish(self) -> None:
        best = pick(self._picks.objective, self._picks.points) if self._picks.points else None
        order = self._orders[best.links] if best else self._first_order
        self._run.dp = DpSummary(
            design=self._run.design(best) if best else None,
            order=order,
            items=self.rows.get(order, 0),
            item_kind=self._item_kind,
            finished=self.finished,
        )


class _Pass:
    """One table. It has an archive of its own, so that neither other methods nor other orders steer it."""

    def __init__(self, run: Run, ground: Ground, rule: Rule, guide: Guide, order: str, summary: _Summary) -> None:
        self._run, self._rule, self._guide, self._order, self._summary = run, rule, guide, order, summary
        self._check, settings = ground.check, run.settings
        weights = link_weights(ground, order, run.notes)
        heaviest_first = rule.heaviest_first and order not in ("random", "lexicographic")
        kind = AllItems if settings.dp_version == 1 else LazyItems
        self._items = kind(ground, order, weights, heaviest_first, settings.seed)
        self._archive = Archive(run.instance)
        self._table = Table(ground, rule, guide, self._consider)
        self._trace = Trace(run, ground, rule, order) if run.control.wants_table else None

    def fill(self) -> None:
        """Version 2 ends after `patience` idle rows; while it is short of links, it jumps to a new one instead."""
        items, settings = self._items, self._run.settings
        idle, jump = 0, False
        seen = self._run.instance.fixed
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
        instance, points = self._run.instance, self._archive.points
        last_row = [entry.point for entry in self._table.entries]
        leftovers = [
            p.links for p in last_row if self._guide.is_wide(p.reliability) and self._archive.wants(figures_of(p))
        ]
        if not points and instance.cost(instance.everything) <= instance.max_cost:
            # A link that no path was found through, or that never works but has bandwidth, may still be needed.
            leftovers.append(instance.everything)
        for links in leftovers:
            self._check()
            points = self._archive.points
            self._keep(self._run.evaluator.point(links))
            self._report(points)

    def _short_of_links(self, seen: LinkSet) -> bool:
        """Whether there is no design yet, or a budget would still buy all the links seen."""
        columns = self._rule.columns
        return not self._archive.points or (
            columns.axis == "cost" and self._run.instance.cost(seen) < columns.limits[-1]
        )

    def _add_row(self, item: LinkSet) -> bool:
        """Returns whether the row made progress."""
        table = self._table
        before, points = table.answer, self._archive.points
        self._summary.rows[self._order] = len(table.items) + 1
        try:
            table.add(item, feasible=bool(points))
            if (answer := table.answer) and answer is not before and not self._guide.is_true(answer.point.reliability):
                self._keep(self._run.evaluator.point(answer.point.links))
        finally:
            self._report(points)
        if self._trace:
            self._trace.row(table)
        return self._archive.points is not points or _gained(before, answer)

    def _consider(self, point: Point) -> None:
        """A wide design is only looked at once it fills the last column, or the last row."""
        cost, loss, narrowness = figures_of(point)
        if self._guide.by_items and self._run.instance.max_loss < ANY_LOSS:
            loss = 0.0  # The chosen items alone can be far below a floor that their links meet.
        if not self._guide.is_wide(point.reliability) and self._archive.wants((cost, loss, narrowness)):
            self._keep(point if self._guide.is_true(point.reliability) else self._run.evaluator.point(point.links))

    def _keep(self, point: Point) -> None:
        if self._archive.add(point):
            self._run.keep(point)

    def _report(self, earlier: tuple[Point, ...]) -> None:
        if self._archive.points != earlier:
            self._summary.add(pick(self._archive.objective, self._archive.points), self._order)


def _gained(before: Entry | None, after: Entry | None) -> bool:
    """Whether the last column came nearer to a floor, or its value rose significantly."""
    if before is None or after is None:
        return before is not after
    return after.rank[0] < before.rank[0] or after.rank[1] < before.rank[1] - _SIGNIFICANT
