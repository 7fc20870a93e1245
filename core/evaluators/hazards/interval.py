"""A guaranteed interval on the loss of a design with hazards, from runs that drop ever fewer states."""

import math

from core.compiled.jit import Ints
from core.compiled.stop import StopFlag
from core.evaluators.any_loss import make_workspaces
from core.evaluators.hazards.loss import hazard_loss
from core.model.assumptions import Assumption, assumes
from core.model.loss import Reliability
from core.model.model import Model
from core.model.tolerances import BOUND_MARGIN

_RAREST = (1e-6, 1e-8, 1e-10, 1e-12, 1e-15)  # Of each run.
_MOST_STATES = 2**20
_WIDEST_INTERVAL = 0.25  # That is of use, as a share of the figure.
_NARROW = 1e-7


@assumes(Assumption.CONNECTS_TERMINALS)
def interval_with_hazards(
    model: Model, picked: Ints, work_limit: int, stop: StopFlag
) -> tuple[Reliability | None, int]:
    """The narrowest interval within the work, if any is of use, and the work spent."""
    _, space, workspace, _ = make_workspaces(model, stop, _MOST_STATES)
    arguments = model.table, picked, model.is_terminal, len(model.terminals), math.inf
    found, spent = None, 0
    for rarest in _RAREST:
        low, high = hazard_loss(*arguments, max(1, work_limit - spent), rarest, space, workspace)
        stop.check()
        spent = int(workspace.meter["work"][0])
        if high == math.inf:
            break
        if high - low <= _WIDEST_INTERVAL * min(high, 1.0):
            found = Reliability(
                (low + high) / 2, (low * (1 - BOUND_MARGIN), high * (1 + BOUND_MARGIN)), guaranteed=True
            )
        if high - low <= _NARROW * min(high, 1.0):
            break
    return found, spent
