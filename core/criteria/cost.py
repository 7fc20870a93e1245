"""What a design costs, and the budget."""

from core.criteria.criterion import Criterion
from core.data.result import Design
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

    def is_met_by(self, design: Design) -> bool | None:
        """Links that leave out a terminal do not pay for it."""
        picked = self.model.indices(self.model.everything)
        return self.model.costs.total(picked, self.model.paid_sites(picked)) <= self.limit
