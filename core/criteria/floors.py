"""The reliability floors of single demands."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from core.compiled.flow import NO_COSTS, channels_of, flow, make_flow_workspace
from core.compiled.jit import Floats, Ints
from core.criteria.violations import Violation, name_of
from core.criteria.wording import reliability_below
from core.data.demand import Breach
from core.evaluators.evaluator import Evaluator
from core.model.loss import loss_limit, minus_log, reliability_of, unreliability_of
from core.model.model import Model
from core.model.tolerances import BOUND_MARGIN, rounding_error

_STRONGEST = 700.0  # Stands for -log q of a link that never fails.
_CALL_WORK = 3000  # Of the Python around an evaluation.


def missed_floors(evaluator: Evaluator, picked: Ints, doubt: Callable[[], None]) -> Iterator[Violation]:
    """The demands that are below their own floors.

    `doubt` is called where only an estimate says on which side of its floor a demand is. That gives no cover.
    """
    model, before = evaluator.model, evaluator.demands.work
    figures = evaluator.demands.figures(picked)
    evaluator.spend(evaluator.demands.work - before + _CALL_WORK)
    for demand, floor in model.demands.floors.items():
        found, limit = figures.reliability(demand), loss_limit(floor)
        loss = found.safe_loss
        if not found.interval and limit < loss <= limit * (1 + rounding_error(len(picked))):
            from core.evaluators.exact.precise import precise_demand_loss

            precise = precise_demand_loss(model, picked, demand, evaluator.stop)
            loss = limit if precise is None else precise
        is_sure = not found.interval or (found.guaranteed and not found.interval[0] <= limit < found.interval[1])
        if not is_sure:
            doubt()
        if loss > limit:
            # An estimate is judged by its cautious end, and its middle may well be above the floor.
            figure = reliability_below(reliability_of(loss), unreliability_of(loss))
            has = "may have a reliability as low as" if found.interval else "has a reliability of"
            what = f"{name_of(model, demand)} {has} {figure}, below its floor of {floor}"
            yield Violation(
                Breach(limit="demands", what=what), [_cover(model, picked, demand, limit)] if is_sure else []
            )


def _cover(model: Model, picked: Ints, demand: int, most_loss: float) -> Floats:
    """No cut of links between its ends may fail too often. If none of the design's does, it needs some other link."""
    hazards, ends = model.all_hazards, (int(model.demands.sources[demand]), int(model.demands.targets[demand]))
    both_up = float(hazards.table.chances["up"][list({*hazards.of_site(ends[0]), *hazards.of_site(ends[1])})].prod())
    most_fails = -math.expm1(-most_loss) * (1 + BOUND_MARGIN) / max(both_up, 1e-300)
    needed = min(_STRONGEST, -math.log(max(most_fails, 1e-308)))
    strengths = np.minimum(minus_log(model.table["down"], model.table["up"]), _STRONGEST)
    workspace = make_flow_workspace(model.node_count, len(picked))
    flow(channels_of(model.table, np.ceil(strengths * 2**20)), picked, NO_COSTS, *ends, math.inf, workspace)
    near = np.isfinite(workspace.nodes["distance"])
    shares = strengths * (near[model.table["u"]] != near[model.table["v"]])
    if shares[picked].sum() < needed * (1 - 1e-6):
        return shares / needed
    others = np.ones(len(shares))
    others[picked] = 0
    return others
