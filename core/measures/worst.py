"""The downtime of the demand that is served least often."""

from collections.abc import Sequence

from core.measures.measure import Formula, Measure


class Worst(Measure):
    label = "worst downtime"
    description = "The downtime of the worst demand"
    formula = Formula.WORST

    def meaning(self, demand: str, weight: str) -> str:
        return f"Downtime and availability are those of the worst {demand}."

    def unreliability(self, failures: Sequence[float], shares: Sequence[float]) -> float:
        return max(failures)

    def weights(self, shares: Sequence[float]) -> Sequence[float]:
        """The worst is no better than the mean."""
        return [1 / len(shares)] * len(shares)
