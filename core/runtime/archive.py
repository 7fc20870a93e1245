"""The best designs so far, and the region in which a better one would lie.

Every objective is handled in one space of three figures to minimise: cost, loss and minus bandwidth.
A *box* is an upper limit on each. A design improves the archive exactly when it lies in one of
`boxes`, so a search needs to know nothing of objectives, and proves the archive optimal by showing
that every box is empty.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.data.problem import Objective
from core.evaluators.evaluator import Point
from core.model.model import TIE, Instance

COST, LOSS, NARROWNESS = range(3)
Figures = NDArray[Any]  # A row for each design or box, and a column for each of the three figures.

# The figures that are optimised, then those that break ties: the cheaper, then the more reliable design.
_PRIORITIES = {
    Objective.MIN_COST: (COST, LOSS),
    Objective.MAX_RELIABILITY: (LOSS, COST),
    Objective.MAX_BANDWIDTH: (NARROWNESS, COST, LOSS),
    Objective.COST_RELIABILITY: (COST, LOSS),
    Objective.COST_BANDWIDTH: (COST, NARROWNESS, LOSS),
    Objective.BANDWIDTH_RELIABILITY: (LOSS, NARROWNESS, COST),
}


def figures_of(point: Point) -> tuple[float, float, float]:
    return point.cost, point.reliability.safe_loss, -point.bandwidth


class Archive:
    """`points` holds the one best feasible design, or for two objectives a front sorted by its first figure."""

    def __init__(self, instance: Instance) -> None:
        self.objective = instance.problem.goal
        self.axes = _PRIORITIES[self.objective]
        self.limits = np.array([instance.max_cost, instance.max_loss, -instance.min_bandwidth])
        self.points: tuple[Point, ...] = ()
        self.figures: Figures = np.empty((0, 3))
        self.boxes: Figures = self.limits[None].copy()
        self._whole = np.array([instance.costs.whole, False, instance.bandwidths.whole])

    def wants(self, figures: tuple[float, float, float]) -> bool:
        return bool((self.boxes >= figures).all(axis=1).any())

    def add(self, point: Point) -> bool:
        """Keep the point if it is feasible and improves on what is here."""
        figures = figures_of(point)
        if not self.wants(figures):
            return False
        if self.objective.is_front:
            pair = list(self.axes[:2])
            kept = np.flatnonzero((self._equal_to(self.figures) < figures)[:, pair].any(axis=1))
            place = int(np.searchsorted(self.figures[kept, pair[0]], figures[pair[0]]))
            points = [self.points[i] for i in kept.tolist()]
            self.points = (*points[:place], point, *points[place:])
            self.figures = np.concatenate([self.figures[kept[:place]], [figures], self.figures[kept[place:]]])
        else:
            self.points, self.figures = (point,), np.array([figures])
        self.boxes = self._boxes()
        return True

    def _equal_to(self, figures: Figures) -> Figures:
        return figures + np.where(self._whole, 0, np.abs(figures) * TIE)

    def _better_than(self, figures: Figures) -> Figures:
        return figures - np.where(self._whole, 1, np.abs(figures) * TIE + 5e-324)

    def _boxes(self) -> Figures:
        equal, better = self._equal_to(self.figures), self._better_than(self.figures)
        groups, ties_from = [], 0
        if self.objective.is_front:  # A box for each step of the staircase, and one beyond each end.
            first, second = self.axes[:2]
            steps = np.full((len(better) + 1, 3), math.inf)
            steps[:-1, first], steps[1:, second] = better[:, first], better[:, second]
            groups, ties_from = [steps], 2
        for rank in range(ties_from, len(self.axes)):  # As good on each earlier figure, and better on this one.
            tied = np.full_like(better, math.inf)
            tied[:, self.axes[:rank]] = equal[:, self.axes[:rank]]
            tied[:, self.axes[rank]] = better[:, self.axes[rank]]
            groups.append(tied)
        boxes = np.minimum(np.concatenate(groups), self.limits)
        return boxes[(boxes[:, COST] >= 0) & (boxes[:, LOSS] >= 0)]


def pick(objective: Objective, points: tuple[Point, ...]) -> Point:
    """The design with the highest quality index; of equals, the cheaper and then the more reliable."""
    if len(points) == 1:
        return points[0]
    indices = [log_index(objective, point.cost, point.reliability.loss, point.bandwidth) for point in points]
    least = max(indices) - TIE
    return min((point for point, index in zip(points, indices, strict=True) if index >= least), key=figures_of)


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
