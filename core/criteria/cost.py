"""What a design costs, and the budget."""

from core.criteria.criterion import Criterion
from core.data.result import Design
from core.evaluators.evaluator import Evaluator
from core.model.model import LinkSet
from core.model.rents import least_difference


class Cost(Criterion):
    """Without rents the cost is all paid once, so `max_upfront` is a `budget` too."""

    name = "cost"

    def __init__(self, evaluator: Evaluator) -> None:
        super().__init__(evaluator)
        model, problem = self.model, self.model.problem
        self.whole = model.costs.whole
        budgets = [problem.max_cost] if model.has_rents else [problem.max_cost, problem.max_upfront]
        self.budget = min((budget for budget in budgets if budget is not None), default=None)
        if self.budget is not None:
            self.limit = model.costs.at_most(self.budget)
        if model.has_rents:  # Discounted costs have too fine a unit, or none, for bounds to round up to.
            self.clearance = float(least_difference(model.network, problem) / model.costs.unit / 2)

    def figure(self, links: LinkSet) -> float:
        return self.model.cost(links)

    def value(self, figure: float) -> float:
        return self.model.costs.amount(figure)

    def gap(self, lower_bound: float, figure: float) -> float:
        """Where either may be below 0, it is a share of the one that is farther from 0."""
        if not self.model.costs.origin:
            return super().gap(lower_bound, figure)
        least, cost = self.value(lower_bound), self.value(figure)
        return (cost - least) / max(abs(cost), abs(least)) if cost != least else 0.0

    def is_met_by(self, design: Design) -> bool | None:
        """The design's own figure is taken, since the model lacks the links that it gives up."""
        return self.model.problem.max_cost is None or design.cost <= self.model.problem.max_cost
