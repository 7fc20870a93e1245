"""The criteria that there are, and those of one problem."""

from typing import NamedTuple

from core.compiled.jit import Floats
from core.criteria.bandwidth import Bandwidth
from core.criteria.cost import Cost
from core.criteria.criterion import Criterion
from core.criteria.reliability import Loss
from core.criteria.service import ServiceLimits
from core.criteria.total_cost import TotalCost
from core.criteria.upfront import Upfront
from core.data.result import Design
from core.evaluators.design import design_of
from core.evaluators.evaluator import Evaluator
from core.model.assumptions import Assumption
from core.model.covers import NO_COVERS, CoverArrays
from core.model.loss import Reliability
from core.model.model import LinkSet

# Those that a problem may have, beside cost and reliability.
OPTIONAL: list[type[Criterion]] = [
    Bandwidth,
    ServiceLimits,
    Upfront,
]
COST, LOSS = 0, 1  # The places of the two that every problem has.


class Solution(NamedTuple):
    """A set of links with a figure for each criterion."""

    links: LinkSet
    figures: tuple[float, ...]
    reliability: Reliability

    @property
    def cost(self) -> float:
        return self.figures[COST]

    @property
    def is_estimated(self) -> bool:
        return self.reliability.interval is not None


class Criteria:
    """The criteria of one problem. `assumptions` are those that hold for both its network and its criteria."""

    def __init__(self, evaluator: Evaluator) -> None:
        self.model = model = evaluator.model
        self.cost, self.loss = Cost(evaluator), Loss(evaluator)
        self.optional = [kind(evaluator) for kind in OPTIONAL if kind.applies(model)]
        self.all: list[Criterion] = [self.cost, self.loss, *self.optional]
        self.total = TotalCost(evaluator) if TotalCost.applies(model) else None
        if self.total:  # It asks nothing further of a design, so it is not one of the optional ones.
            self.all.append(self.total)
        self.places = {criterion.name: place for place, criterion in enumerate(self.all)}
        self.service = next((each for each in self.optional if isinstance(each, ServiceLimits)), None)
        self.upfront = next((each for each in self.optional if isinstance(each, Upfront)), None)
        self.limits = tuple(criterion.limit for criterion in self.all)
        self.assumptions = model.assumptions
        if self.optional:
            self.assumptions &= ~Assumption.TWO_CRITERIA
        for criterion in self.all:
            self.assumptions &= ~criterion.breaks

    @property
    def covers(self) -> CoverArrays:
        """The covers that are known so far."""
        return self.service.covers.arrays if self.service else NO_COVERS

    def design(self, links: LinkSet, reliability: Reliability) -> Design:
        return design_of(self.model, links, reliability, self.service.throughput(links) if self.service else None)

    def evaluate(self, links: LinkSet, reliability: Reliability | None = None) -> Solution:
        """The links with their figures. A `reliability` that is known, or guessed, is taken as it is."""
        reliability = reliability or self.loss.reliability(links)
        cost, loss = self.cost.figure(links), reliability.safe_loss
        others = [criterion.figure(links) for criterion in self.optional]
        if self.total:
            others.append(self.total.of(cost, loss))
        return Solution(links, (cost, loss, *others), reliability)

    def is_over_upfront(self, links: LinkSet) -> bool:
        return self.upfront is not None and self.upfront.figure(links) > self.upfront.limit

    def is_doubtful(self, links: LinkSet) -> bool:
        """Whether these links were held to the limits on service without certainty."""
        return self.service is not None and links in self.service.doubtful

    def breaks_service(self, solution: Solution) -> bool:
        return self.service is not None and solution.figures[self.places["service"]] > 0

    def bandwidth(self, figures: tuple[float, ...] | Floats) -> float:
        """The bandwidth in these figures or limits, or 0 if the problem ignores it."""
        return -figures[self.places["bandwidth"]] if "bandwidth" in self.places else 0.0
