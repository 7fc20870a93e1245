"""A table's columns: budgets, reliability floors or bandwidth floors. The last is always the true limit."""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.data.problem import Axis
from core.data.quantities import complement
from core.engines.dp.dp_model import DpModel
from core.model.loss import ANY_LOSS

MOST_COLUMNS = 1000
_STEPS = 100  # Of a reliability floor.


@dataclass(frozen=True)
class Columns:
    """`limits` are upper limits on cost, loss or minus bandwidth, tightest first.

    A design that fits one column fits all the later ones. So floors stand in the reverse of their printed order.
    """

    axis: Axis
    limits: list[float]
    label: Callable[[float], float]  # A limit in the user's terms.

    def place(self, figure: float) -> int:
        """The first column that the figure fits, or the number of columns if it fits none."""
        return bisect_left(self.limits, figure)


def budgets(dp_model: DpModel, least: float) -> Columns:
    """From `least`, the cost of the cheapest tree or path, to the budget or the cost of all links."""
    model = dp_model.model
    most = min(dp_model.max_cost, model.cost(model.everything))
    return Columns("cost", steps(min(least, most), most, model.costs.whole), model.costs.amount)


def bandwidth_floors(dp_model: DpModel) -> Columns:
    model = dp_model.model
    floors = steps(0.0, dp_model.min_bandwidth, model.bandwidths.whole)
    return Columns("bandwidth", [-floor for floor in reversed(floors)], lambda limit: model.bandwidths.amount(-limit))


def reliability_floors(dp_model: DpModel) -> Columns:
    """Steps of 0.01; above a floor of 0.99, even steps in the logarithm of the failure probability."""
    floor = dp_model.model.problem.min_reliability or 0.0
    if floor > 0.99:
        failure = max(complement(floor), 1e-16)
        floors = [1 - failure ** (step / _STEPS) for step in range(1, _STEPS)]
    else:
        floors = [step / _STEPS for step in range(1, _STEPS)]
    vital_loss = dp_model.model.hazards.vital_loss
    labels = {ANY_LOSS: 0.0} | {
        -math.log(step) + 1e-15 * (1 - step) - vital_loss: step for step in floors if step < floor
    }
    labels = {limit: step for limit, step in labels.items() if limit > dp_model.max_loss} | {dp_model.max_loss: floor}
    return Columns("reliability", sorted(labels), labels.__getitem__)


def steps(least: float, most: float, whole: bool, count: int = MOST_COLUMNS) -> list[float]:
    """Every whole unit from one to the other, or even steps if those are too many."""
    if whole and most - least < count:
        return [float(units) for units in range(int(least), int(most) + 1)]
    even = np.linspace(least, most, count)
    return np.unique(np.floor(even) if whole else even).tolist()
