"""The two DPs as engines. Each fills a table for every order that is asked for."""

from collections.abc import Callable
from contextlib import suppress

from core.data.errors import Interrupted
from core.data.events import Stage
from core.engines.dp.adding import AddingPass
from core.engines.dp.cell_evaluator import CellEvaluator
from core.engines.dp.deleting import DeletingPass, deleting_rule
from core.engines.dp.dp_model import DpModel
from core.engines.dp.orders import orders_to_try
from core.engines.dp.results import Results, Summary
from core.engines.dp.rules import rule_for
from core.model.assumptions import Assumption, assumes
from core.runtime.engine import DONE, Engine
from core.runtime.ledger import Ledger

_SHARE = 0.1  # Of the time or work limit, when other engines follow.
_BLIND_SHARE = 0.01  # Where service, congestion, total cost or the worst demand decide, which it does not aim at.


@assumes(Assumption.COSTS_ADD_UP)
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
        is_blind = (
            ledger.criteria.service
            or ledger.criteria.total
            or Assumption.WORST_DEMAND in ledger.criteria.assumptions
            or self.model.measure.counts_congestion
        )
        share = _BLIND_SHARE if is_blind else _SHARE
        if (limit := settings.max_evaluations) is not None:
            run_dp(ledger, lambda: ledger.evaluations > share * limit)
        else:
            until = ledger.control.elapsed + share * settings.seconds
            run_dp(ledger, lambda: ledger.control.elapsed > until)
        return DONE


@assumes(Assumption.COSTS_ADD_UP)
class DeletingProgram(Engine):
    """The DP that deletes links, in one slice."""

    def advance(self, work: int) -> float:
        self.ledger.emit(Stage("dp"))
        run_dp(self.ledger, deletes=True)
        return DONE


def run_dp(ledger: Ledger, out_of_share: Callable[[], bool] = lambda: False, deletes: bool = False) -> None:
    """Offer the designs that the DP finds, and keep `ledger.dp` up to date. The links must connect the terminals."""

    def check() -> None:
        ledger.control.stop.check()
        if ledger.is_over or out_of_share():
            raise Interrupted

    with suppress(Interrupted):
        dp_model, cells = DpModel(ledger.criteria, check), CellEvaluator(ledger, has_items=not deletes)
        rule = rule_for(dp_model, ledger.settings.rank == "lagrange")
        if deletes:
            rule = deleting_rule(dp_model, rule, cells)
        orders = orders_to_try(dp_model.model, ledger.settings.order, rule.order)
        summary = Summary(ledger, "link" if deletes else dp_model.item_kind, orders[0])
        try:
            for order in orders:
                results = Results(ledger, cells, order, summary)
                (DeletingPass if deletes else AddingPass)(ledger, dp_model, rule, cells, order, results).fill()
            summary.finished = True
        finally:
            summary.publish()
    ledger.control.stop.check()
