"""What tells the thesis's algorithms apart: the columns, how designs rank within a column, and the best order."""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass

from core.data.problem import Axis, Objective
from core.engines.dp.columns import Columns, bandwidth_floors, budgets, reliability_floors
from core.engines.dp.dp_model import DpModel
from core.evaluators.bandwidth import max_flow
from core.model.loss import ANY_LOSS
from core.runtime.pick import log_index

Rank = Callable[[float, float, float], tuple[float, ...]]  # Of cost, loss and bandwidth. Less is better.


@dataclass(frozen=True)
class Rule:
    name: str
    columns: Columns
    value: Axis  # The figure that its cells show.
    rank: Rank
    order: str
    heaviest_first: bool = False


def rule_for(dp_model: DpModel, lagrange: bool) -> Rule:
    model, goal = dp_model.model, dp_model.model.problem.goal
    paths = dp_model.item_kind == "path"
    reliability_floor, bandwidth_floor = dp_model.max_loss < ANY_LOSS, dp_model.min_bandwidth > 0

    def by_index(cost: float, loss: float, bandwidth: float) -> tuple[float, ...]:
        # Equal indices go to the design with more of the figure that the index leaves out.
        spare = {Objective.COST_RELIABILITY: -bandwidth, Objective.COST_BANDWIDTH: loss}.get(goal, cost)
        return -log_index(goal, cost, loss, bandwidth), spare, loss, -bandwidth

    if goal is Objective.MIN_COST:
        if bandwidth_floor and not reliability_floor:
            return Rule("DPC/B", bandwidth_floors(dp_model), "cost", _by_cost, "oc10")
        order = "oc2" if not reliability_floor else "oc6" if paths else "oc1"
        return Rule("DPC/R", reliability_floors(dp_model), "cost", _by_cost, order)
    if goal is Objective.COST_RELIABILITY and bandwidth_floor:
        rank = _by_weight_for_bandwidth_floor(dp_model) if lagrange else by_index
        return Rule("DPCR/B", bandwidth_floors(dp_model), "reliability", rank, "oc7", heaviest_first=True)
    if goal is Objective.COST_BANDWIDTH and reliability_floor:
        rank = _by_weight_for_reliability_floor(dp_model) if lagrange else by_index
        return Rule("DPCB/R", reliability_floors(dp_model), "bandwidth", rank, "oc8", heaviest_first=True)
    # Without chapter 5's floor, a trade-off against cost is the last row of a table of budgets.
    columns = budgets(dp_model, model.cost(dp_model.cheapest.links | model.fixed))
    if goal is Objective.BANDWIDTH_RELIABILITY:
        return Rule("DPBR/C", columns, "reliability", by_index, "oc10")
    if "bandwidth" in goal.axes:
        return Rule("DPB/C", columns, "bandwidth", _by_bandwidth, "oc10")
    return Rule("DPR/C", columns, "reliability", _by_reliability, "oc1" if paths else "oc2")


def _by_cost(cost: float, loss: float, bandwidth: float) -> tuple[float, ...]:
    return cost, loss


def _by_reliability(cost: float, loss: float, bandwidth: float) -> tuple[float, ...]:
    return loss, cost


def _by_bandwidth(cost: float, loss: float, bandwidth: float) -> tuple[float, ...]:
    return -bandwidth, cost, loss


def _by_weight_for_bandwidth_floor(dp_model: DpModel) -> Rank:
    """Eq. 5.9 and 5.10. The weight is in the model's units, which scales all weights alike."""
    model = dp_model.model
    multiplier = model.cost(dp_model.cheapest.links) * math.exp(-dp_model.least_risk()) / dp_model.min_bandwidth
    return lambda cost, loss, bandwidth: _heaviest(cost * math.exp(-loss) + multiplier * bandwidth)


def _by_weight_for_reliability_floor(dp_model: DpModel) -> Rank:
    """Eq. 5.12 and 5.13."""
    model = dp_model.model
    multiplier = model.cost(dp_model.cheapest.links) * _widest_path(dp_model) / math.exp(-dp_model.max_loss)
    return lambda cost, loss, bandwidth: _heaviest(cost * bandwidth + multiplier * math.exp(-loss))


def _heaviest(weight: float) -> tuple[float, ...]:
    return (-math.log(weight) if weight > 0 else math.inf,)


def _widest_path(dp_model: DpModel) -> float:
    """The greatest width at which the links that are at least as wide still carry something."""
    widths = dp_model.model.bandwidths.values
    levels = sorted(set(widths.tolist()), reverse=True)
    found = bisect_left(
        levels, True, key=lambda w: max_flow(dp_model.model, (widths >= w).nonzero()[0].astype("i4")) > 0
    )
    return levels[found] if found < len(levels) else 0.0
