"""The figures of link sets: exact where the frontier algorithm can hold them, and estimated where it cannot."""

from core.compiled.stop import StopFlag
from core.data.result import Design
from core.data.settings import Settings
from core.evaluators.bandwidth import max_flow
from core.evaluators.exact.evaluator import ExactEvaluator
from core.evaluators.monte_carlo.estimate import estimate
from core.model.loss import Reliability, reliability_of, unreliability_of
from core.model.model import LinkSet, Model

ESTIMATE_WORK = 5_000_000  # Of a Monte Carlo estimate, roughly.
_CALL_WORK = 2000  # Of the Python around an evaluation.
_CACHE_BITS = 2**29


class Evaluator:
    """For one thread. A design that would take more than about `seconds` to evaluate exactly is estimated.

    Its methods raise Interrupted if the run is stopped part way.
    """

    def __init__(self, model: Model, settings: Settings, stop: StopFlag, seconds: float) -> None:
        self.model, self.settings, self.stop = model, settings, stop
        self.exact = ExactEvaluator(model, stop, seconds)
        self.evaluations = self._estimates = 0
        self._known: dict[LinkSet, Reliability] = {}

    @property
    def work(self) -> int:
        """What it has done so far, in the kernels' unit."""
        return self.exact.work + self._estimates * ESTIMATE_WORK + self.evaluations * _CALL_WORK

    def reliability(self, links: LinkSet) -> Reliability:
        if (known := self._known.get(links)) is None:
            picked = self.model.indices(links)
            loss, exact = self.exact.loss(picked)
            known = Reliability(loss) if exact else estimate(self.model, picked, self.settings, self.stop)
            self.evaluations += 1
            self._estimates += not exact
            self.remember(links, known)
        return known

    def remember(self, links: LinkSet, reliability: Reliability) -> None:
        """Keep a figure, such as a better one that was found in another way."""
        if len(self._known) * (len(self.model.links) + 2000) > _CACHE_BITS:
            self._known.clear()
        self._known[links] = reliability


def design_of(model: Model, links: LinkSet, reliability: Reliability) -> Design:
    """A link set in the user's terms."""
    picked = model.indices(links)
    chosen = tuple(model.links[link] for link in picked.tolist())
    bandwidth = None
    if len(model.terminals) == 2 and all(link.bandwidth is not None for link in chosen):
        bandwidth = model.bandwidths.amount(max_flow(model, picked))
    loss, interval = reliability
    return Design(
        links=chosen,
        cost=model.costs.amount(model.costs.total(picked)),
        reliability=reliability_of(loss),
        unreliability=unreliability_of(loss),
        bandwidth=bandwidth,
        interval=interval and (unreliability_of(interval[0]), unreliability_of(interval[1])),
    )
