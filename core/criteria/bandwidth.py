"""The bandwidth between two terminals, and its floor. The figure is its negative, so that less is better."""

from core.criteria.criterion import Criterion
from core.evaluators.bandwidth import max_flow
from core.evaluators.evaluator import Evaluator
from core.model.model import LinkSet, Model


class Bandwidth(Criterion):
    name = "bandwidth"

    def __init__(self, evaluator: Evaluator) -> None:
        super().__init__(evaluator)
        self.whole = self.model.bandwidths.whole
        self.limit = self.model.bandwidths.at_most(-(self.model.problem.min_bandwidth or 0))

    @staticmethod
    def applies(model: Model) -> bool:
        return model.problem.uses_bandwidth

    def figure(self, links: LinkSet) -> float:
        return -max_flow(self.model, self.model.indices(links))

    def value(self, figure: float) -> float:
        return self.model.bandwidths.amount(abs(figure))

    def gap(self, lower_bound: float, figure: float) -> float:
        return 1 - figure / lower_bound if lower_bound else 0.0
