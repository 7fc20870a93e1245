"""The best designs so far, and the region in which a better one would lie.

A *box* is an upper limit on each criterion's figure. A design is wanted exactly when it lies in one of `boxes`.
So an engine needs to know nothing of objectives, and proves the archive optimal by showing that every box is empty.

Boxes only ever shrink, or a proof would not hold for later ones. That is why ties are not settled as designs
arrive: the archive keeps every design that may yet win one, and `best` settles them.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import compress
from operator import le

import numpy as np

from core.compiled.jit import Matrix
from core.criteria.registry import COST, LOSS, Criteria, Solution
from core.data.problem import Objective
from core.model.tolerances import NOISE, TIE, rounding_error
from core.runtime.boxes import is_beyond, outside, without_cones
from core.runtime.total_line import steps_over

# The criteria that are optimised, then those that break ties: the cheaper, then the more reliable design.
_RANKED = {
    Objective.MIN_COST: ("cost", "reliability"),
    Objective.MAX_RELIABILITY: ("reliability", "cost"),
    Objective.MAX_BANDWIDTH: ("bandwidth", "cost", "reliability"),
    Objective.COST_RELIABILITY: ("cost", "reliability"),
    Objective.COST_BANDWIDTH: ("cost", "bandwidth", "reliability"),
    Objective.BANDWIDTH_RELIABILITY: ("reliability", "bandwidth", "cost"),
    Objective.MIN_TOTAL_COST: ("total_cost", "cost", "reliability"),
}


class Archive:
    """`solutions` and `boxes` are sorted by the figure at `ranked[0]`, and `figures` has a row for each solution.

    `limits` is the first box. It is a little wider than the true limits, as kernels round in their own ways.
    """

    def __init__(self, criteria: Criteria) -> None:
        model = criteria.model
        self.criteria, self.objective = criteria, model.problem.goal
        self.ranked = [criteria.places[name] for name in _RANKED[self.objective]]
        self._optimised = self.ranked[: len(self.objective.axes)]
        self._whole = [criterion.whole for criterion in criteria.all]
        margin = 2 * rounding_error(len(model.links))
        self.limits = np.array([self._widened(limit, i, margin) for i, limit in enumerate(criteria.limits)], float)
        self._least = np.array([0.0 if i in (COST, LOSS) else -math.inf for i in range(len(self.limits))])
        self.solutions: tuple[Solution, ...] = ()
        self.figures: Matrix = np.empty((0, len(self.limits)))
        self.boxes: Matrix = self.limits[None].copy()

    def wants(self, figures: Sequence[float]) -> bool:
        """Whether these figures are feasible and lie in a box."""
        is_feasible = all(map(le, figures, self.criteria.limits))
        return is_feasible and not len(outside(np.array([figures], float), self.boxes))

    def add(self, solution: Solution) -> bool:
        """Keep the solution if it is wanted, and has no two links of one choice."""
        if not (self.wants(solution.figures) and self.criteria.model.choices.allow(solution.links)):
            return False
        first, beaten = self.ranked[0], is_beyond(self.figures, self._corners(solution.figures, noise=0.0))
        solutions, figures = tuple(compress(self.solutions, (~beaten).tolist())), self.figures[~beaten]
        place = figures[:, first].searchsorted(solution.figures[first])
        self.solutions = (*solutions[:place], solution, *solutions[place:])
        self.figures = np.concatenate([figures[:place], [solution.figures], figures[place:]])
        boxes = without_cones(self.boxes, self._corners(solution.figures, NOISE), self._least)
        self.boxes = boxes[boxes[:, first].argsort(kind="stable")]
        return True

    def by_cost_and_loss(self, boxes: Matrix) -> Matrix:
        """Boxes that hold every wanted design of these, for an engine that knows nothing of the total cost."""
        if not (self.criteria.total and len(boxes) and (solutions := self.solutions)):
            return boxes
        best, hull = solutions[0], boxes.max(axis=0)
        if hull[self.ranked[0]] == math.inf:
            return boxes
        corner = np.full((1, len(hull)), -math.inf)
        for place in (COST, LOSS):
            corner[0, place] = self._better_than(best.figures[place], place, NOISE)
        return without_cones(steps_over(self.criteria, hull, best.cost), corner, self._least)

    def substitute(self, old: Solution, new: Solution) -> None:
        """Report `new` in place of a solution that has the same figures, but for noise."""
        self.solutions = tuple(new if solution is old else solution for solution in self.solutions)

    def best(self) -> tuple[Solution, ...]:
        """The best design, or for two objectives the front, sorted by its first figure. Empty if there is none."""
        solutions = self.solutions
        if not self.objective.is_front:
            return (self._winner(solutions, self.ranked),) if solutions else ()
        first, second = self._optimised
        front: list[Solution] = []
        for tied in self._ties(solutions, second):
            winner = self._winner(tied, [first, *self.ranked[2:]])
            if not front or front[-1].figures[first] > self._widened(winner.figures[first], first, TIE):
                front.append(winner)
        return tuple(reversed(front))

    def _corners(self, figures: Sequence[float], noise: float) -> Matrix:
        """A design that lies beyond one of these corners on every figure can never be reported beside this one.

        Either it is no better on any ranked figure, or it is no better on the objectives and loses one by more
        than a tie.
        """
        no_better = [self._better_than(figure, i, noise) for i, figure in enumerate(figures)]
        corners = [[no_better[i] if i in self.ranked else -math.inf for i in range(len(figures))]]
        if self.ranked != self._optimised:
            for lost in self._optimised:
                corner = [no_better[i] if i in self._optimised else -math.inf for i in range(len(figures))]
                corner[lost] = self._widened(figures[lost], lost, TIE)
                corners.append(corner)
        return np.array(corners, float)

    def _better_than(self, figure: float, place: int, tolerance: float) -> float:
        clearance = self.criteria.all[place].clearance
        if self._whole[place]:
            return figure - max(1, math.floor(clearance))
        return math.nextafter(figure - max(abs(figure) * tolerance, clearance), -math.inf)

    def _widened(self, figure: float, place: int, tolerance: float) -> float:
        return figure if self._whole[place] else figure + abs(figure) * tolerance

    def _ties(self, solutions: Sequence[Solution], place: int) -> Iterator[list[Solution]]:
        """Groups that tie on one figure, the best first. Each is measured from its own best, so ties do not chain."""
        group: list[Solution] = []
        for solution in sorted(solutions, key=lambda solution: solution.figures[place]):
            if group and solution.figures[place] > self._widened(group[0].figures[place], place, TIE):
                yield group
                group = []
            group.append(solution)
        if group:
            yield group

    def _winner(self, solutions: Sequence[Solution], places: list[int]) -> Solution:
        """Of those that tie for the best on each figure in turn, one that no other dominates."""
        if len(solutions) == 1:
            return solutions[0]
        for place in places:
            solutions = next(self._ties(solutions, place))
        return min(solutions, key=lambda solution: [solution.figures[place] for place in self.ranked])
