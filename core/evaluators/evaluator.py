"""The figures of link sets, exact where the sweep can hold them and estimated where it cannot."""

from typing import NamedTuple

from core.data.result import Design
from core.data.settings import Settings
from core.evaluators.bandwidth import max_flow
from core.evaluators.exact.evaluator import Sweeper
from core.evaluators.monte_carlo.estimate import estimate
from core.evaluators.reliability import Reliability, reliability_of, unreliability_of
from core.model.model import Instance, LinkSet
from core.runtime.control import Control

ESTIMATE_WORK = 5_000_000
_CALL_WORK = 2000
_CACHE_BITS = 2**29


class Point(NamedTuple):
    """A link set as the solvers compare it, in the instance's units. `bandwidth` is 0 if the problem ignores it."""

    links: LinkSet
    cost: float
    reliability: Reliability
    bandwidth: float


class Evaluator:
    """For one thread. Its methods raise Interrupted if the run is stopped part way."""

    def __init__(self, instance: Instance, settings: Settings, control: Control, sweep_seconds: float) -> None:
        self.instance, self.settings, self.control = instance, settings, control
        self.sweeper = Sweeper(instance, control, sweep_seconds)
        self.evaluations = self._estimates = 0
        self._known: dict[LinkSet, Reliability] = {}

    @property
    def work(self) -> int:
        """Roughly, in the kernels' unit."""
        return self.sweeper.work + self._estimates * ESTIMATE_WORK + self.evaluations * _CALL_WORK

    def reliability(self, links: LinkSet) -> Reliability:
        if (known := self._known.get(links)) is None:
            picked = self.instance.indices(links)
            loss, exact = self.sweeper.loss(picked)
            known = Reliability(loss) if exact else estimate(self.instance, picked, self.settings, self.control)
            self.evaluations += 1
            self._estimates += not exact
            if len(self._known) * (len(self.instance.links) + 2000) > _CACHE_BITS:
                self._known.clear()
            self._known[links] = known
        return known

    def bandwidth(self, links: LinkSet) -> float:
        if not self.instance.problem.uses_bandwidth:
            return 0.0
        return max_flow(self.instance, self.instance.indices(links))

    def point(self, links: LinkSet) -> Point:
        return Point(links, self.instance.cost(links), self.reliability(links), self.bandwidth(links))


def design_of(instance: Instance, links: LinkSet, reliability: Reliability) -> Design:
    """A link set in the user's terms."""
    chosen = instance.links_of(links)
    bandwidth = None
    if len(instance.terminals) == 2 and all(link.bandwidth is not None for link in chosen):
        bandwidth = instance.bandwidths.amount(max_flow(instance, instance.indices(links)))
    loss, interval = reliability
    return Design(
        links=chosen,
        cost=instance.costs.amount(instance.cost(links)),
        reliability=reliability_of(loss),
        unreliability=unreliability_of(loss),
        bandwidth=bandwidth,
        interval=interval and (unreliability_of(interval[0]), unreliability_of(interval[1])),
    )
