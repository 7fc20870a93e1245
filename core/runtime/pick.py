"""The one design of a front that is reported as its answer, by the thesis's quality index."""

import math

from core.criteria.registry import Criteria, Solution
from core.data.problem import Objective
from core.model.tolerances import TIE


def pick(criteria: Criteria, solutions: tuple[Solution, ...]) -> Solution:
    """The design with the highest index; of equals, the cheaper and then the more reliable."""
    if len(solutions) == 1:
        return solutions[0]
    goal = criteria.model.problem.goal
    indices = [
        log_index(goal, each.cost, each.reliability.loss, criteria.bandwidth(each.figures)) for each in solutions
    ]
    least = max(indices) - TIE
    tied = (solution for solution, index in zip(solutions, indices, strict=True) if index >= least)
    return min(tied, key=lambda solution: solution.figures)


def log_index(objective: Objective, cost: float, loss: float, bandwidth: float) -> float:
    """The logarithm of R / C, B / C or B x R. Something for nothing beats any price."""
    worth = -loss if "reliability" in objective.axes else 0.0
    if "bandwidth" in objective.axes:
        if bandwidth == 0:
            return -math.inf
        worth += math.log(bandwidth)
    if "cost" in objective.axes:
        return worth - math.log(cost) if cost > 0 else math.inf
    return worth
