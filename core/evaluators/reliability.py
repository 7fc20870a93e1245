"""A reliability, held as its loss, -log R, which keeps its digits at both ends of the scale."""

import math
from typing import NamedTuple

from core.data.quantities import complement

# A search looks at many estimates, and would pick the lucky ones. So it widens each interval by this factor.
_CAUTION = 1.75


class Reliability(NamedTuple):
    """An estimate has an `interval`: the least and the greatest loss, at the level `core.data.result.CONFIDENCE`."""

    loss: float
    interval: tuple[float, float] | None = None

    @property
    def safe_loss(self) -> float:
        """The loss by which a design is ranked and held to a floor."""
        if self.interval is None or self.loss == math.inf:
            return self.loss
        return self.loss + _CAUTION * (self.interval[1] - self.loss)


def unreliability_of(loss: float) -> float:
    # Fifteen digits are all that is right, and they print 0.1576 as 0.1576.
    return float(f"{-math.expm1(-loss):.15g}") + 0.0


def reliability_of(loss: float) -> float:
    if loss < 0.5:
        return complement(unreliability_of(loss))
    exact = math.exp(-loss)
    short = float(f"{exact:.14g}")
    return short if abs(short - exact) <= 1e-15 * exact else exact
