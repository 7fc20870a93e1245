"""The limit on one-off prices, where rents make those differ from the cost."""

from dataclasses import replace

import numpy as np

from core.criteria.criterion import Criterion
from core.evaluators.evaluator import Evaluator
from core.model.model import LinkSet, Model
from core.model.tolerances import COST_MARGIN


class Upfront(Criterion):
    """The figure is the cost in `without_rents`, a model of the same links. Like cost, it grows with every link.

    The engines prune by `prices` and `most`. Those are in the units of the cost, as the sites' prices are.
    """

    name = "upfront"

    def __init__(self, evaluator: Evaluator) -> None:
        super().__init__(evaluator)
        model, unit = self.model, float(self.model.costs.unit)
        self.amount = model.problem.max_upfront or 0.0
        self.without_rents = Model(model.network, replace(model.problem, years=0))
        self.whole, self.limit = self.without_rents.costs.whole, self.without_rents.costs.at_most(self.amount)
        self.prices = np.array([link.price for link in model.links], float) / unit
        self.most = self.amount / unit * (1 + COST_MARGIN)

    @staticmethod
    def applies(model: Model) -> bool:
        return model.problem.max_upfront is not None and model.has_rents

    def figure(self, links: LinkSet) -> float:
        return self.without_rents.cost(links)

    def value(self, figure: float) -> float:
        return self.without_rents.costs.amount(figure)
