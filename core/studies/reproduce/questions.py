"""The six questions that the thesis's experiments ask, and the one figure by which each ranks its answers."""

from dataclasses import dataclass
from typing import Literal

from core.data.network import Network
from core.data.problem import Objective, Problem
from core.data.result import Design
from core.model.tolerances import SAME_FIGURE


@dataclass(frozen=True)
class Question:
    name: str
    objective: Objective
    limit: Literal["max_cost", "min_reliability", "min_bandwidth"]
    figure: Literal["reliability", "cost", "reliability / cost", "bandwidth / cost"]
    two_terminal: bool = True

    @property
    def item_kind(self) -> str:
        return "path" if self.two_terminal else "tree"

    def terminals(self, network: Network) -> tuple[str, ...]:
        """The thesis joins the lowest site number to the highest."""
        names = sorted((node.name for node in network.nodes), key=int)
        return (names[0], names[-1]) if self.two_terminal else ()

    def problem(self, network: Network, limit: float) -> Problem:
        return Problem(self.objective, self.terminals(network), **{self.limit: limit})  # type: ignore[arg-type]

    def tightest_limit(self, design: Design) -> float:
        """The limit that the design only just meets."""
        if self.limit == "max_cost":
            return design.cost
        return design.reliability if self.limit == "min_reliability" else design.bandwidth or 0.0

    def value(self, design: Design) -> float:
        if self.figure == "cost":
            return design.cost
        worth = design.bandwidth or 0.0 if self.figure == "bandwidth / cost" else design.reliability
        return worth if self.figure == "reliability" else worth / design.cost

    def merit(self, value: float) -> float:
        """More is better."""
        return -value if self.figure == "cost" else value

    def best(self, *values: float | None) -> float | None:
        return max((value for value in values if value is not None), key=self.merit, default=None)

    def miss(self, value: float | None, target: float) -> float:
        """The share by which a value is worse than the target: 0 if it is as good, and 1 if there is none."""
        share = 1.0 if value is None else (self.merit(target) - self.merit(value)) / target
        return share if share > SAME_FIGURE else 0.0


# By the endings of the bundled examples' names.
QUESTIONS = {
    "rc": Question("R/C, all-terminal", Objective.MAX_RELIABILITY, "max_cost", "reliability", two_terminal=False),
    "rc2": Question("R/C, two-terminal", Objective.MAX_RELIABILITY, "max_cost", "reliability"),
    "cr": Question("C/R, all-terminal", Objective.MIN_COST, "min_reliability", "cost", two_terminal=False),
    "cr2": Question("C/R, two-terminal", Objective.MIN_COST, "min_reliability", "cost"),
    "crb": Question("CR/B", Objective.COST_RELIABILITY, "min_bandwidth", "reliability / cost"),
    "cbr": Question("CB/R", Objective.COST_BANDWIDTH, "min_reliability", "bandwidth / cost"),
}
