"""What every criterion provides."""

import math
from abc import ABC, abstractmethod
from typing import ClassVar

from core.data.result import Design
from core.evaluators.evaluator import Evaluator
from core.model.assumptions import NOTHING, Assumption
from core.model.model import LinkSet, Model


class Criterion(ABC):
    """One *figure* of a design, in a unit of the criterion's own choice in which less is better.

    A design is feasible if each figure is at most its criterion's `limit`. Several threads may ask for figures
    at once.
    """

    name: ClassVar[str]
    breaks: ClassVar[Assumption] = NOTHING  # What engines may no longer assume once this criterion applies.
    limit = math.inf
    whole = False  # Whether figures are whole numbers, so that a better one is better by 1.
    clearance = 0.0  # A better figure is better by more than this.

    def __init__(self, evaluator: Evaluator) -> None:
        self.evaluator, self.model = evaluator, evaluator.model

    @staticmethod
    def applies(model: Model) -> bool:
        return True

    @abstractmethod
    def figure(self, links: LinkSet) -> float:
        """The figure by which these links are ranked and held to the limit."""

    def value(self, figure: float) -> float:
        """A figure in the user's terms."""
        return figure

    def gap(self, lower_bound: float, figure: float) -> float:
        """The share by which a design with this figure may miss the best."""
        return 1 - lower_bound / figure if figure else 0.0

    def is_met_by(self, design: Design) -> bool | None:
        """Whether a design that holds all the model's links meets the limit. None if it is too close to tell."""
        return self.figure(self.model.everything) <= self.limit
