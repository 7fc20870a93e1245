"""What every separator provides."""

from abc import ABC, abstractmethod
from typing import Protocol

import numpy as np

from core.compiled.jit import Floats, Matrix
from core.compiled.stop import StopFlag
from core.model.model import Model

MET = 1 - 1e-3  # A cover that a design misses by less is not worth having.
MOST_COVERS = 24  # From one separator in one round.


class Context(Protocol):
    """What a separator needs of an evaluator. Importing that class would make each kernel depend on all the others."""

    model: Model
    stop: StopFlag

    def spend(self, work: int) -> None: ...


class Separator(ABC):
    """A quick search for covers of one kind. It may overlook some, so it never shows that a design is feasible.

    It is for one thread, and counts its work on the evaluator.
    """

    def __init__(self, evaluator: Context) -> None:
        self.evaluator, self.model = evaluator, evaluator.model

    @abstractmethod
    def covers(self, amounts: Floats, random: np.random.Generator) -> Matrix:
        """A row of shares for each cover found that a design with so much of each link misses."""
