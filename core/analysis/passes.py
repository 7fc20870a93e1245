"""Every link's importance and every candidate's gain, exactly, from a few passes over the frontier's states."""

from collections.abc import Callable

from core.compiled.jit import Ints
from core.compiled.stop import StopFlag
from core.data.analysis import Addition, Importance
from core.evaluators.diagram.joins import Join, Joins, TooWide
from core.evaluators.diagram.plan import in_parallel, plan_of
from core.evaluators.exact.workspace import make_workspace
from core.model.loss import loss_from, unreliability_of
from core.model.model import Model


class Passes:
    """The passes over `picked` links, which connect the terminals and fail with chance `fails`. Raises TooWide."""

    def __init__(
        self, model: Model, picked: Ints, fails: float, work_limit: int, stop: StopFlag, check: Callable[[], None]
    ) -> None:
        self._model, self._fails = model, fails
        plan = plan_of(model, picked, work_limit, make_workspace(model.node_count, len(model.links), stop))
        check()
        if plan is None:
            raise TooWide
        self._bundle_of = {link: step.links for step in plan.steps for link in step.links}
        others = (model.table[link].item()[:2] for link in range(len(model.links)) if link not in self._bundle_of)
        pairs = [(u, v) for u, v in others if u in plan.visits and v in plan.visits]
        self._joins = Joins(model, plan, pairs, work_limit, check)

    def importance(self, link: int) -> Importance:
        """One of several parallel links is critical when they are together, and the others fail."""
        if bundle := self._bundle_of.get(link):
            _, others_fail = in_parallel(self._model, [other for other in bundle if other != link])
            return Importance(self._model.links[link], self._joins.of_steps[bundle] * others_fail, False)
        return Importance(self._model.links[link], self._join(link).critical, False)

    def addition(self, link: int) -> Addition:
        added, join = self._model.links[link], self._join(link)
        fails = min(self._fails, added.reliability * join.fails + added.unreliability * self._fails)
        return Addition(added, added.reliability * join.critical, unreliability_of(loss_from(1 - fails, fails)), False)

    def _join(self, link: int) -> Join:
        """A link to a site that nothing else joins to the terminals is on no path between them."""
        return self._joins.of_pairs.get(frozenset(self._model.table[link].item()[:2]), Join(0.0, self._fails))
