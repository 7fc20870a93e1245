"""Between the line of equal total cost and the boxes on cost and loss, which are all that most engines know."""

import math

import numpy as np

from core.compiled.jit import Floats, Matrix
from core.criteria.registry import COST, LOSS, Criteria

_OFFSETS = 0.75 ** np.arange(24)  # Of the steps from the best design's cost, as shares of the whole range.


def steps_over(criteria: Criteria, box: Floats, near_cost: float) -> Matrix:
    """Boxes that together hold this one by their cost and loss alone. They are finest near one cost.

    A design that is too dear for one step has so little of the total left that it meets the next step's limit on loss.
    """
    assert criteria.total
    total = box[criteria.places["total_cost"]]
    dearest = min(box[COST], criteria.total.most_cost(total, 0))
    costs = np.concatenate([near_cost * (1 - _OFFSETS), near_cost + (dearest - near_cost) * _OFFSETS])
    costs = np.minimum(np.append(costs, [near_cost, dearest]), dearest)
    costs = np.unique(np.floor(costs) if criteria.cost.whole else costs)
    least_costs = np.append(0.0, costs[:-1] + criteria.cost.whole)
    steps = np.tile(box, (len(costs), 1))
    steps[:, COST] = costs
    steps[:, LOSS] = [min(box[LOSS], criteria.total.most_loss(total, cost)) for cost in least_costs.tolist()]
    is_needed = steps[:, LOSS] > np.append(steps[1:, LOSS], -math.inf)  # Or else it lies within the next.
    return steps[is_needed & (steps[:, LOSS] >= 0)]


def open_corners(criteria: Criteria, empty: Matrix, limits: Floats) -> list[tuple[float, float]]:
    """Pairs of cost and loss, such that every feasible design reaches both figures of some pair.

    They are the corners of the staircase that the `empty` boxes leave, of those that span all other `limits`.
    """
    empty = empty[np.delete(empty >= limits, [COST, LOSS], axis=1).all(axis=1)]
    empty = empty[np.argsort(empty[:, LOSS])]
    costs = np.append(np.maximum.accumulate(empty[::-1, COST])[::-1], -math.inf)
    losses = np.append(-math.inf, empty[:, LOSS])
    is_open = (costs < limits[COST]) & (losses < limits[LOSS])
    costs = np.floor(costs) + 1 if criteria.cost.whole else costs
    return list(zip(np.maximum(costs[is_open], 0).tolist(), np.maximum(losses[is_open], 0).tolist(), strict=True))
