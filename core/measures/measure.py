"""What every measure provides. The defaults claim nothing, so an engine that needs more of a measure is off."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from enum import Enum, auto
from typing import ClassVar


class Formula(Enum):
    """The figures that the compiled evaluators give."""

    CONNECTION = auto()  # The chance that the terminals are not all connected.
    MEAN = auto()  # The demands' chances of failing, weighted by their traffic.
    WORST = auto()  # The greatest of those chances.


class Measure(ABC):
    """The unreliability of a design. Another link must never raise it."""

    label: ClassVar[str]  # Its downtime, as a sentence names it.
    description: ClassVar[str]  # A line for a list of the measures.
    formula: ClassVar[Formula | None] = None  # The compiled evaluator that gives it, if any does.
    counts_congestion: ClassVar[bool] = False  # Whether traffic that does not fit is lost too, beyond the formula.
    uses_traffic: ClassVar[bool] = False
    is_linear: ClassVar[bool] = False  # Whether it is an expected value, and so linear in each part's reliability.

    @property
    def uses_demands(self) -> bool:
        return self.formula is not Formula.CONNECTION

    @abstractmethod
    def meaning(self, demand: str, weight: str) -> str:
        """A sentence on what downtime is. `demand` is the problem's word for one, and `weight` for its traffic."""

    @abstractmethod
    def unreliability(self, failures: Sequence[float], shares: Sequence[float]) -> float:
        """From each demand's chance of failing, and its share of the traffic. It must not fall as a chance rises."""

    def weights(self, shares: Sequence[float]) -> Sequence[float]:
        """For some of the demands, weights such that the unreliability is at least the weighted sum of their chances.

        The engines' bounds rest on these.
        """
        return [0.0] * len(shares)
