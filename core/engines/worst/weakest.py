"""What all links together can do for the worst demand. One site that nothing can help often decides the figure."""

from typing import NamedTuple

import numpy as np

from core.criteria.floors import Floors, at_most
from core.criteria.registry import LOSS
from core.criteria.violations import name_of
from core.data.demand import Breach
from core.model.assumptions import Assumption, assumes
from core.model.tolerances import rounding_error
from core.runtime.ledger import Ledger

_DECIDING = 1.02  # A design within this factor of the bound owes nearly all its downtime to that demand.


class Weakest(NamedTuple):
    loss: float
    note: str

    def decides(self, ledger: Ledger) -> bool:
        return any(0 < solution.figures[LOSS] <= _DECIDING * self.loss for solution in ledger.archive.best())


@assumes(Assumption.WORST_DEMAND, Assumption.MONOTONE)
def demand_out_of_reach(ledger: Ledger) -> Breach | None:
    model = ledger.model
    within = model.with_every_demand_within(ledger.archive.limits[LOSS], model.problem)
    return Floors(ledger.evaluator.for_model(within)).out_of_reach(model.indices(model.everything))


@assumes(Assumption.WORST_DEMAND, Assumption.MONOTONE)
def bound_by_weakest_demand(ledger: Ledger) -> Weakest | None:
    """Raise the bound, where the one objective is reliability or the total cost."""
    if ledger.archive.objective.axes != ("reliability",) and not ledger.criteria.total:
        return None
    model, floors = ledger.model, Floors(ledger.evaluator)
    picked = model.indices(model.everything)
    losses, _ = floors.least_losses(picked, np.arange(len(model.demands)))
    demand, loss = int(losses.argmax()), float(losses.max())
    ledger.raise_bound_on(LOSS, loss * (1 - rounding_error(len(picked))))
    note = f"more money would hardly help: even if all links are built, {name_of(model, demand)} has a reliability of "
    return Weakest(loss, f"{note}at most {at_most(loss)}{floors.likeliest_outage(picked, demand)}")
