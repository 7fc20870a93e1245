"""The thesis's benchmarks (3.4.2, 4.4.3 and 5.7.2): the best design that lacks exactly so many of a network's links.

Its figures become the limit of a problem. The thesis takes that design for the problem's optimum, but it is only
the best of its size: one with more or fewer links may meet the same limit and be better.
"""

import math
import random

from core.data.events import Observer
from core.data.network import Network
from core.data.problem import Problem
from core.data.result import Design
from core.data.settings import Settings
from core.evaluators.bandwidth import max_flow
from core.evaluators.design import design_of
from core.evaluators.evaluator import Evaluator
from core.model.model import LinkSet, Model
from core.model.tolerances import TIE
from core.runtime.control import Control
from core.studies.reproduce.questions import Question


def best_without(
    network: Network, question: Question, deleted: int, seed: int = 0, observer: Observer | None = None
) -> Design | None:
    """The most reliable such design or, for two objectives, that with the highest index; the seed breaks ties.

    None if every choice of links disconnects the terminals.
    """
    control = Control(observer)
    model = Model(network, Problem(terminals=question.terminals(network)))
    return control.run(lambda: _Search(model, question, control).best(deleted, random.Random(seed)))


class _Search:
    """The thesis values every subset. Pruning gives the same best, because deleting a link never adds worth."""

    def __init__(self, model: Model, question: Question, control: Control) -> None:
        self._model, self._question, self._control = model, question, control
        self._evaluator = Evaluator(model, Settings(), control.stop, math.inf)
        self._costs = model.costs.values.tolist()
        self._value = 0.0
        self._links: LinkSet | None = None

    def best(self, deleted: int, generator: random.Random) -> Design | None:
        model = self._model
        candidates = generator.sample(range(len(model.links)), len(model.links))
        self._delete(model.everything, candidates, deleted)
        if self._links is None:
            return None
        return design_of(model, self._links, self._evaluator.reliability(self._links))

    def _delete(self, links: LinkSet, candidates: list[int], count: int) -> None:
        self._control.stop.check()
        if len(candidates) < count or (bound := self._bound(links, candidates, count)) <= self._value * (1 + TIE):
            return
        if count == 0:
            self._value, self._links = bound, links
            return
        for place, link in enumerate(candidates):
            self._delete(links & ~(1 << link), candidates[place + 1 :], count - 1)

    def _bound(self, links: LinkSet, candidates: list[int], count: int) -> float:
        """At best the dearest candidates go, and take no worth with them."""
        model = self._model
        if self._question.figure == "bandwidth / cost":
            worth = max_flow(model, model.indices(links))
        else:
            worth = math.exp(-self._evaluator.reliability(links).loss)
        if not worth or not self._question.objective.is_front:
            return worth
        saved = sum(sorted((self._costs[link] for link in candidates), reverse=True)[:count])
        cost = model.cost(links) - saved
        return worth / cost if cost else math.inf
