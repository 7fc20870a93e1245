"""A guaranteed interval on the loss, from runs on ever more states."""

import math
from dataclasses import dataclass

from core.compiled.jit import Ints
from core.compiled.stop import StopFlag
from core.evaluators.exact.loss import loss
from core.evaluators.exact.workspace import make_workspace
from core.evaluators.hazards.interval import interval_with_hazards
from core.evaluators.monte_carlo.sampling import simplify
from core.evaluators.truncated.frontier import STATE_WORK, make_table, plan_wide, run_truncated
from core.model.assumptions import Assumption, assumes, is_valid
from core.model.loss import Reliability, loss_from
from core.model.model import Model
from core.model.tolerances import BOUND_MARGIN

_LEAST_CHANCE = 1e-280  # Beside a smaller one, masses that underflowed could count.


@dataclass(frozen=True)
class Parameters:
    states: tuple[int, ...] = (2**8, 2**10, 2**12, 2**14, 2**16)  # Of each run.
    hopeless_at: int = 2**12  # If a run on so many gives up, no larger one is tried.
    most_share: float = 0.25  # A run gives up on an interval this wide, relative to the figure,
    narrow: float = 1e-5  # and no further run follows one this narrow.


PARAMETERS = Parameters()


def guaranteed_interval(model: Model, picked: Ints, work_limit: int, stop: StopFlag) -> tuple[Reliability | None, int]:
    """The narrowest interval within the work, if any is of use, and the work spent. The links must connect."""
    for method in (interval_of_links, interval_with_hazards):
        if is_valid(method, model.assumptions):
            return method(model, picked, work_limit, stop)
    return None, 0


@assumes(Assumption.CONNECTS_TERMINALS, Assumption.INDEPENDENT_LINKS)
def interval_of_links(model: Model, picked: Ints, work_limit: int, stop: StopFlag) -> tuple[Reliability | None, int]:
    workspace = make_workspace(model.node_count, len(model.links), stop)
    least, _ = loss(model.table, picked, model.is_terminal, len(model.terminals), math.inf, 0, workspace)
    removed, count = simplify(model.table, picked, model.is_terminal, workspace)
    step_count, marked = plan_wide(workspace.blocks.links[:count], workspace.blocks.is_terminal, workspace)
    if step_count <= 0:
        stop.check()
        return None, int(workspace.meter["work"][0])
    steps, least_fails = workspace.steps[:step_count], -math.expm1(-max(0.0, least - removed))
    found, meter = None, workspace.meter
    for states in PARAMETERS.states:
        if meter["work"][0] + STATE_WORK * states * step_count > work_limit:
            break
        table = make_table(states)
        masses = run_truncated(steps, marked, least_fails, PARAMETERS.most_share, table, meter, workspace.stop)
        found = _interval(removed, *masses) or found
        if (relative_width(found) < PARAMETERS.narrow) if found else (states >= PARAMETERS.hopeless_at):
            break
    stop.check()
    return found, int(meter["work"][0])


def relative_width(reliability: Reliability) -> float:
    """The width of its interval, as a share of whichever is smaller: the reliability, or its complement."""
    low, high = reliability.interval or (reliability.loss, reliability.loss)
    return (high - low) / min(high, 1.0) if high > low else 0.0


def _interval(removed: float, works: float, fails: float, dropped: float) -> Reliability | None:
    if min(works, fails) < _LEAST_CHANCE:
        return None
    low, high = removed + loss_from(works + dropped, fails), removed + loss_from(works, fails + dropped)
    return Reliability((low + high) / 2, (low * (1 - BOUND_MARGIN), high * (1 + BOUND_MARGIN)), guaranteed=True)
