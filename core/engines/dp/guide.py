"""The reliability by which a table values its cells. It steers the table; a design's true figures come later."""

from dataclasses import replace

from core.evaluators.evaluator import Evaluator
from core.evaluators.monte_carlo.estimate import estimate
from core.evaluators.reliability import Reliability
from core.evaluators.sdp import DisjointProducts, network_reliability
from core.model.model import LinkSet
from core.runtime.ledger import Run

# A table values thousands of designs, so a wide one gets only a rough estimate.
_SWEEP_SECONDS = 0.005
_SAMPLES = 200


class Guide:
    """With `by_items`, as in the thesis, a cell is worth the chance that one of its own trees or paths works.

    That would ignore fixed links, so where there are any, "sdp" values all the trees of the cell's links.
    """

    def __init__(self, run: Run) -> None:
        self._run = run
        self.by_items = run.settings.evaluator == "sdp" and not run.instance.fixed
        rough = replace(run.settings, samples=min(run.settings.samples, _SAMPLES))
        self._evaluator = Evaluator(run.instance, rough, run.control, _SWEEP_SECONDS)

    def reliability(self, links: LinkSet, items: list[LinkSet]) -> Reliability:
        run, instance = self._run, self._run.instance
        run.extra_evaluations += 1
        if run.settings.evaluator == "exact":
            return self._evaluator.reliability(links)
        if run.settings.evaluator == "mc":
            return estimate(instance, instance.indices(links), run.settings, run.control)
        if self.by_items:
            return Reliability(DisjointProducts(instance, run.control.check).loss(items))
        return network_reliability(instance, instance.indices(links), run.control)

    def is_true(self, reliability: Reliability) -> bool:
        """Whether this is the very figure that the run's own evaluator would give."""
        return self._run.settings.evaluator == "exact" and reliability.interval is None

    def is_wide(self, reliability: Reliability) -> bool:
        """Whether the quick sweep gave up, so that the true figure will be dear."""
        return self._run.settings.evaluator == "exact" and reliability.interval is not None
