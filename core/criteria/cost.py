"""What a design costs, and the budget."""

from core.criteria.criterion import Criterion
from core.evaluators.evaluator import Evaluator
from core.model.model import LinkSet


class Cost(Criterion):
    name = "cost"

    def __init__(self, evaluator: Evaluator) -> None:
        super().__init__(evaluator)
        self.whole = self.model.costs.whole
        if (budget := self.model.problem.max_cost) is not None:
            self.limit = self.model.costs.at_most(budget)

    def figure(self, links: LinkSet) -> float:
        return self.model.cost(links)

    def value(self, figure: float) -> float:
        return self.model.costs.amount(figure)
