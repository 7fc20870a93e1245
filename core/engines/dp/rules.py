"""What tells the thesis's algorithms apart: the columns, how designs rank within a column, and the best order."""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass

from core.data.problem import Axis, Objective
from core.engines.dp.columns import Columns, bandwidth_floors, budgets, reliability_floors
from core.engines.dp.ground import Ground
from core.evaluators.bandwidth import max_flow
from core.model.model import ANY_LOSS
from core.runtime.archive import log_index

Rank = Callable[[float, float, float], tuple[float, ...]]  # Of cost, loss and bandwidth. Less is better.


@dataclass(frozen=True)
class Rule:
    name: str
    columns: Columns
    value: Axis  # The figure that its cells show.
    rank: Rank
    order: str
    heaviest_first: bool = False


def rule_for(ground: Ground, lagrange: bool) -> Rule:
    instance, goal = ground.instance, ground.instance.problem.goal
    paths = ground.item_kind == "path"
    reliability_floor, bandwidth_floor = instance.max_loss < ANY_LOSS, instance.min_bandwidth > 0

    def by_index(cost: float, loss: float, bandwidth: float) -> tuple[float, ...]:
        # Equal indices go to the design with more of the figure that the index leaves out.
        spare = {Objective.COST_RELIABILITY: -bandwidth, Objective.COST_BANDWIDTH: loss}.get(goal, cost)
        return -log_index(goal, cost, loss, bandwidth), spare, loss, -bandwidth

    if goal is Objective.MIN_COST:
        if bandwidth_floor and not reliability_floor:
            return Rule("DPC/B", bandwidth_floors(instance), "cost", _by_cost, "oc10")
        order = "oc2" if not reliability_floor else "oc6" if paths else "oc1"
        return Rule("DPC/R", reliability_floors(instance), "cost", _by_cost, order)
    if goal is Objective.COST_RELIABILITY and bandwidth_floor:
        rank = _by_weight_for_bandwidth_floor(ground) if lagrange else by_index
        return Rule("DPCR/B", bandwidth_floors(instance), "reliability", rank, "oc7", heaviest_first=True)
    if goal is Objective.COST_BANDWIDTH and reliability_floor:
        rank = _by_weight_for_reliability_floor(ground) if lagrange else by_index
        return Rule("DPCB/R", reliability_floors(instance), "bandwidth", rank, "oc8", heaviest_first=True)
    # Without chapter 5's floor, a trade-off against cost is the last row of a table of budgets.
    columns = budgets(instance, instance.cost(ground.cheapest.links | instance.fixed))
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


def _by_weight_for_bandwidth_floor(ground: Ground) -> Rank:
    """Eq. 5.9 and 5.10. The weight is in the instance's units, which scales all weights alike."""
    instance = ground.instance
    multiplier = instance.cost(ground.cheapest.links) * math.exp(-ground.least_risk()) / instance.min_bandwidth
    return lambda cost, loss, bandwidth: _heaviest(cost * math.exp(-loss) + multiplier * bandwidth)


def _by_weight_for_reliability_floor(ground: Ground) -> Rank:
    """Eq. 5.12 and 5.13."""
    instance = ground.instance
    multiplier = instance.cost(ground.cheapest.links) * _widest_path(ground) / math.exp(-instance.max_loss)
    return lambda cost, loss, bandwidth: _heaviest(cost * bandwidth + multiplier * math.exp(-loss))


def _heaviest(weight: float) -> tuple[float, ...]:
    return (-math.log(weight) if weight > 0 else math.inf,)


def _widest_path(ground: Ground) -> float:
    """The greatest width at which the links that are at least as wide still carry something."""
    widths = ground.instance.bandwidths.values
    levels = sorted(set(widths.tolist()), reverse=True)
    found = bisect_left(
        levels, True, key=lambda w: max_flow(ground.instance, (widths >= w).nonzero()[0].astype("i4")) > 0
    )
    return levels[found] if found < len(levels) else 0.0
