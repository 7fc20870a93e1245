"""The mean customer's downtime: each demand counts by its traffic."""

import math
from collections.abc import Sequence

from core.measures.measure import Formula, Measure


class Traffic(Measure):
    label = "mean downtime"
    description = "The mean customer's downtime"
    formula = Formula.MEAN
    uses_traffic = True
    is_linear = True

    def meaning(self, demand: str, weight: str) -> str:
        return f"Downtime is the mean customer's: each {demand} counts by its {weight}."

    def unreliability(self, failures: Sequence[float], shares: Sequence[float]) -> float:
        return math.fsum(share * failure for share, failure in zip(shares, failures, strict=True))

    def weights(self, shares: Sequence[float]) -> Sequence[float]:
        return shares
