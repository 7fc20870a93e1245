"""Reliability as a *loss*, -log R.

The losses of independent parts add, and a loss keeps all its digits both at twenty nines, where it equals
1 - R, and where R itself would underflow.
"""

import math
from typing import NamedTuple

import numpy as np

from core.compiled.jit import Floats
from core.data.quantities import complement
from core.model.tolerances import FLOOR_TOLERANCE

ANY_LOSS = 1e300  # The limit when there is no floor. A design must still connect its terminals.
TINIEST = 5e-324  # A probability that underflows is held here, since 0 would mean that it cannot happen.
_CAUTION = 1.75  # A search sees many estimates and would pick the lucky ones, so it widens each interval this much.


class Reliability(NamedTuple):
    """A loss. An estimate has an `interval`: the least and the greatest loss.

    That holds for certain if it is `guaranteed`, and else at the level `CONFIDENCE`.
    """

    loss: float
    interval: tuple[float, float] | None = None
    guaranteed: bool = False

    @property
    def least_loss(self) -> float:
        """What it loses for certain."""
        if self.interval is None:
            return self.loss
        return self.interval[0] if self.guaranteed else 0.0

    @property
    def safe_loss(self) -> float:
        """The loss by which a design is ranked and held to a floor."""
        if self.interval is None or self.loss == math.inf:
            return self.loss
        if self.guaranteed:
            return self.interval[1]
        return self.loss + _CAUTION * (self.interval[1] - self.loss)


def loss_limit(floor: float) -> float:
    """The greatest loss that meets a reliability floor."""
    if floor == 0:
        return ANY_LOSS
    if floor == 1:
        return 0.0
    half_of_last_bit = 2.0**-54  # A reliability that is reported as the floor may be this far below it.
    loss = -math.log1p(floor - 1 - half_of_last_bit) if floor > 0.5 else -math.log(floor)
    return loss * (1 + FLOOR_TOLERANCE)


def unreliability_of(loss: float) -> float:
    # Fifteen digits are all that is right, and they print 0.1576 as 0.1576.
    return float(f"{-math.expm1(-loss):.15g}") + 0.0


def reliability_of(loss: float) -> float:
    if loss < 0.5:
        return complement(unreliability_of(loss))
    exact = math.exp(-loss)
    short = float(f"{exact:.14g}")
    return short if abs(short - exact) <= 1e-15 * exact else exact


def loss_from(up: float, down: float) -> float:
    """-log `up`, from whichever of two complementary probabilities holds more digits."""
    if down < 0.5:
        return -math.log1p(-down)
    return -math.log(up) if up else math.inf


def minus_log(chances: Floats, complements: Floats) -> Floats:
    """`loss_from`, for arrays."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(complements < 0.5, -np.log1p(-complements), -np.log(chances))
