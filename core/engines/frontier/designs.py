"""Sets of partial designs. Each has decided the links from some step to the last, and grows towards the first."""

from typing import NamedTuple

import numpy as np

from core.compiled.jit import Flags, Floats, Ints, Matrix
from core.criteria.registry import COST, LOSS
from core.engines.frontier.stages import Stage, check_no_underflow
from core.evaluators.diagram.layers import FAILED, backward
from core.model.loss import minus_log


class Designs(NamedTuple):
    """`works` and `fails` have a row for each design and a column for each state of the frontier.

    Its `origin` is its last option's number times the size of the set that it grew from, plus its place there.
    """

    costs: Floats
    works: Matrix
    fails: Matrix
    origins: Ints

    def take(self, places: Ints) -> "Designs":
        return Designs(*(field[places] for field in self))


def nothing_decided(cost: float, state_count: int) -> Designs:
    fails = (np.arange(state_count) == FAILED).astype(float)[None]
    return Designs(np.array([cost]), 1 - fails, fails, np.zeros(1, np.int32))


def extended(designs: Designs, stage: Stage) -> Designs:
    """Each design with each option of the step before it."""
    check_no_underflow(np.minimum(designs.works, designs.fails), stage.options)
    works, fails = (
        np.concatenate([backward(chances, stage.successors, option.up, option.down) for option in stage.options])
        for chances in (designs.works, designs.fails)
    )
    costs = np.concatenate([designs.costs + option.cost for option in stage.options])
    return Designs(costs, works, fails, np.arange(len(costs), dtype=np.int32))


def least_figures(designs: Designs, stage: Stage) -> tuple[Floats, Floats]:
    """Lower bounds on the cost and the loss of any whole design that connects the terminals and ends in each of these.

    It connects them in some outcome, whose state here its earlier links make possible and its later ones complete.
    And it is no more reliable than with the best option at every earlier step.
    """
    costs = designs.costs + np.where(designs.works > 0, stage.least_costs, np.inf).min(axis=1)
    works, fails = (np.einsum("ds,s->d", chances, stage.masses) for chances in (designs.works, designs.fails))
    return costs, minus_log(np.maximum(works, 1e-290), fails)  # Below that the products may have underflowed.


def in_boxes(costs: Floats, losses: Floats, boxes: Matrix) -> Flags:
    """Which of these figures lie in some box."""
    boxes = boxes[np.argsort(boxes[:, COST])]
    most_losses = np.append(np.maximum.accumulate(boxes[::-1, LOSS])[::-1], -np.inf)
    return np.isfinite(costs) & (losses <= most_losses[np.searchsorted(boxes[:, COST], costs)])
