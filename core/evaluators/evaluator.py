"""The figures of link sets: exact where that is affordable, and else with an interval."""

import math
from functools import cached_property

from core.compiled.jit import Ints
from core.compiled.records import WORK_A_SECOND
from core.compiled.stop import StopFlag
from core.data.settings import Settings
from core.evaluators.demands.evaluator import DemandEvaluator
from core.evaluators.exact.evaluator import ExactEvaluator
from core.evaluators.monte_carlo.estimate import estimate
from core.evaluators.truncated.interval import guaranteed_interval, relative_width
from core.model.loss import Reliability
from core.model.model import LinkSet, Model

ESTIMATE_WORK = 5_000_000  # Of a Monte Carlo estimate, roughly.
_INTERVAL_SHARE = 0.1  # Of the work allowed for an exact figure.
_BEYOND_SAMPLING = 0.3  # Over the root of the samples: a seventeenth of the width that an estimate aims at.
_CALL_WORK = 2000  # Of the Python around an evaluation.
_CACHE_BITS = 2**29


class Evaluator:
    """For one thread. A design that would take more than about `seconds` to evaluate exactly is estimated.

    Its methods raise Interrupted if the run is stopped part way.
    """

    def __init__(self, model: Model, settings: Settings, stop: StopFlag, seconds: float) -> None:
        self.model, self.settings, self.stop = model, settings, stop
        self._seconds = seconds
        self._other_work = 0  # All but that of the exact evaluator.
        self.exact = ExactEvaluator(model, stop, seconds)
        self.evaluations = 0
        self._interval_work = max(ESTIMATE_WORK, int(_INTERVAL_SHARE * min(seconds, 1e6) * WORK_A_SECOND))
        self._whole_work = int(min(seconds, 1e6) * WORK_A_SECOND)
        self._known: dict[LinkSet, Reliability] = {}

    def for_model(self, model: Model) -> "Evaluator":
        return Evaluator(model, self.settings, self.stop, self._seconds)

    @cached_property
    def demands(self) -> DemandEvaluator:
        return DemandEvaluator(self.model, self.settings, self.stop, self._seconds)

    def learn_from(self, other: "Evaluator") -> None:
        """Keep figures in common with an evaluator of the same network and measure."""
        self._known = other._known

    def spend(self, work: int) -> None:
        """Count work that the exact evaluator has not done."""
        self._other_work += work

    @property
    def work(self) -> int:
        """What it has done so far, in the kernels' unit."""
        return self.exact.work + self._other_work + self.evaluations * _CALL_WORK

    def reliability(self, links: LinkSet) -> Reliability:
        if (known := self._known.get(links)) is None:
            picked = self.model.indices(links)
            loss, exact = self.exact.loss(picked)
            known = Reliability(loss) if exact else self._approximate(picked, loss)
            self.evaluations += 1
            self.remember(links, known)
        return known

    def _approximate(self, picked: Ints, least_loss: float) -> Reliability:
        """A guaranteed interval, unless a Monte Carlo estimate has a narrower one."""
        if self.exact.congestion:
            return self.exact.congestion.interval(picked, least_loss, self._whole_work)
        if self.model.measure.uses_demands:
            self.spend(ESTIMATE_WORK + self._interval_work)
            return self.demands.approximate(picked).measure
        bounded, work = guaranteed_interval(self.model, picked, self._interval_work, self.stop)
        self.spend(work)
        if bounded and relative_width(bounded) < _BEYOND_SAMPLING / math.sqrt(self.settings.samples):
            return bounded
        estimated = estimate(self.model, picked, self.settings, self.stop)
        self.spend(ESTIMATE_WORK)
        return bounded if bounded and relative_width(bounded) <= relative_width(estimated) else estimated

    def with_congestion(self, picked: Ints, of_demands: Reliability) -> Reliability:
        """The measure of links that leave a terminal out, given their figure without congestion."""
        if not (congestion := self.exact.congestion):
            return of_demands
        if of_demands.interval:
            return congestion.interval(picked, 0.0, self._whole_work)
        loss = congestion.exact_loss(picked, of_demands.loss, self._whole_work)
        return congestion.interval(picked, of_demands.loss, self._whole_work) if loss is None else Reliability(loss)

    def remember(self, links: LinkSet, reliability: Reliability) -> None:
        """Keep a figure, such as a better one that was found in another way."""
        if len(self._known) * (len(self.model.links) + 2000) > _CACHE_BITS:
            self._known.clear()
        self._known[links] = reliability
