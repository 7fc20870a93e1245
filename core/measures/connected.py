"""The measure of the literature: the network is down while any terminal is cut off."""

from collections.abc import Sequence

from core.measures.measure import Formula, Measure


class Connected(Measure):
    label = "downtime"
    description = "Down while any terminal is cut off"
    formula = Formula.CONNECTION
    is_linear = True

    def meaning(self, demand: str, weight: str) -> str:
        return f"The network counts as down whenever any {demand} is cut off."

    def unreliability(self, failures: Sequence[float], shares: Sequence[float]) -> float:
        raise TypeError("demands fail together, so their chances do not give that of the terminals' connection")
