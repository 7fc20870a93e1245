"""The reliability by which a table values its cells. It steers the table; a design's true figures come later."""

from dataclasses import replace

from core.evaluators.evaluator import Evaluator
from core.evaluators.monte_carlo.estimate import estimate
from core.evaluators.sdp import DisjointProducts, network_reliability
from core.model.loss import Reliability
from core.model.model import LinkSet
from core.runtime.ledger import Ledger

# A table values thousands of designs, so a wide one gets only a rough estimate.
_EXACT_SECONDS = 0.005
_SAMPLES = 200


class CellEvaluator:
    """With `by_items`, as in the thesis, a cell is worth the chance that one of its own trees or paths works.

    That would ignore fixed links and choices, so where there are any, "sdp" values all of the cell's trees.
    """

    def __init__(self, ledger: Ledger, has_items: bool = True) -> None:
        self._ledger = ledger
        has_other_links = bool(ledger.model.fixed or ledger.model.choices)
        self.by_items = ledger.settings.evaluator == "sdp" and has_items and not has_other_links
        rough = replace(ledger.settings, samples=min(ledger.settings.samples, _SAMPLES))
        self._evaluator = Evaluator(ledger.model, rough, ledger.control.stop, _EXACT_SECONDS)

    def reliability(self, links: LinkSet, items: list[LinkSet]) -> Reliability:
        ledger, model = self._ledger, self._ledger.model
        ledger.count_evaluations(1)
        if ledger.settings.evaluator == "exact":
            return self._evaluator.reliability(links)
        if ledger.settings.evaluator == "mc":
            return estimate(model, model.indices(links), ledger.settings, ledger.control.stop)
        if self.by_items:
            return Reliability(DisjointProducts(model, ledger.control.stop.check).loss(items))
        return network_reliability(model, model.indices(links), ledger.control.stop)

    def is_true(self, reliability: Reliability) -> bool:
        """Whether this is the very figure that the ledger's evaluator would give."""
        return self._ledger.settings.evaluator == "exact" and reliability.interval is None

    def is_wide(self, reliability: Reliability) -> bool:
        """Whether the quick exact evaluation gave up, so that the true figure will be dear."""
        return self._ledger.settings.evaluator == "exact" and reliability.interval is not None
