"""How often a design connects its terminals, and the floor on that. The figure is the loss, -log R.

It leaves out the loss of the vital hazards, which is the same for every design.
"""

from core.criteria.criterion import Criterion
from core.data.result import Design
from core.evaluators.evaluator import Evaluator
from core.model.loss import ANY_LOSS, Reliability, loss_from, loss_limit, reliability_of, unreliability_of
from core.model.model import LinkSet
from core.model.tolerances import rounding_error


class Loss(Criterion):
    name = "reliability"

    def __init__(self, evaluator: Evaluator) -> None:
        super().__init__(evaluator)
        self._vital_loss = self.model.hazards.vital_loss
        self._whole_limit = loss_limit(self.model.problem.min_reliability or 0)
        self.limit = max(self._whole_limit - self._vital_loss, -1.0)

    def figure(self, links: LinkSet) -> float:
        return self.reliability(links).safe_loss

    def reliability(self, links: LinkSet) -> Reliability:
        """The evaluator's figure, on the right side of the floor."""
        found = self.evaluator.reliability(links)
        if (settled := self.settle(links, found)) is not found:
            self.evaluator.remember(links, settled)
        return settled

    def settle(self, links: LinkSet, found: Reliability) -> Reliability:
        """A design that misses the floor by less than rounding can add up to is evaluated again in more digits.

        One that is too wide for that gets the benefit of the doubt: "infeasible" is called only with a proof.
        """
        if found.interval or not self.limit < found.loss <= self.limit * (1 + rounding_error(links.bit_count())):
            return found
        from core.evaluators.exact.precise import precise_loss  # It loads NetworkX, which most runs do without.

        precise = precise_loss(self.model, self.model.indices(links), self.evaluator.stop)
        return Reliability(self.limit if precise is None else precise)

    def value(self, figure: float) -> float:
        return reliability_of(figure + self._vital_loss)

    def gap(self, lower_bound: float, figure: float) -> float:
        return super().gap(*(unreliability_of(loss + self._vital_loss) for loss in (lower_bound, figure)))

    def is_met_by(self, design: Design) -> bool | None:
        """The design's own figures are taken, since evaluating it again could take long."""
        if (limit := self._whole_limit) == ANY_LOSS:
            return True
        loss = loss_from(design.reliability, design.unreliability)
        if design.interval is not None:
            low, high = (loss_from(1 - end, end) for end in design.interval)
            if Reliability(loss, (low, high), design.guaranteed).safe_loss <= limit:
                return True
            return None if low <= limit else False
        # Reporting rounds a loss, so the limit is rounded in the same way.
        if loss <= loss_from(reliability_of(limit), unreliability_of(limit)):
            return True
        return self.settle(self.model.everything, Reliability(loss - self._vital_loss)).loss <= self.limit
