"""The cost with the worth of the downtime, in the units of the cost. It follows from the cost and the loss."""

import math

from core.criteria.cost import Cost
from core.data.money import downtime_worth
from core.data.problem import Objective
from core.evaluators.evaluator import Evaluator
from core.model.loss import ANY_LOSS
from core.model.model import LinkSet, Model
from core.model.tolerances import COST_MARGIN


class TotalCost(Cost):
    """The figure is cost + `base` + `worth` * (1 - exp(-loss)). `base` is for the vital hazards."""

    name = "total_cost"

    def __init__(self, evaluator: Evaluator) -> None:
        super().__init__(evaluator)
        self.limit, self.whole, self.clearance = math.inf, False, 0.0
        always_down = downtime_worth(self.model.problem, 1) / float(self.model.costs.unit)
        vital_loss = self.model.hazards.vital_loss
        self.base, self.worth = always_down * -math.expm1(-vital_loss), always_down * math.exp(-vital_loss)

    @staticmethod
    def applies(model: Model) -> bool:
        return model.problem.goal is Objective.MIN_TOTAL_COST

    def figure(self, links: LinkSet) -> float:
        return self.of(self.model.cost(links), self.evaluator.reliability(links).safe_loss)

    def of(self, cost: float, loss: float) -> float:
        return cost + self.base + self.worth * -math.expm1(-loss)

    def most_loss(self, total: float, cost: float) -> float:
        """No design within this total that costs at least so much loses more. It is below 0 if there is none."""
        left = total * (1 + COST_MARGIN) - cost - self.base
        if left < 0:
            return -1.0
        return -math.log1p(-left / self.worth) if left < self.worth else ANY_LOSS

    def most_cost(self, total: float, loss: float) -> float:
        """No design within this total that loses at least so much costs more."""
        return total * (1 + COST_MARGIN) - self.of(0, loss)

    def rate(self, most_loss: float) -> float:
        """Up to this loss, each unit of it adds at least so much. The worth is concave, so it lies above its chord."""
        return self.worth * (-math.expm1(-most_loss) / most_loss if most_loss > 0 else 1.0)
