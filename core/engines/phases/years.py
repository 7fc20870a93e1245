"""One year taken alone: the most reliable design for all the money until then. Any method can solve that."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from core.criteria.registry import LOSS
from core.data.errors import Interrupted
from core.data.money import yearly_limits
from core.data.network import Network, by_choice
from core.data.problem import Objective, Problem
from core.engines.feasibility import rule_out_plain_obstacles
from core.engines.methods import find_designs
from core.model.loss import Reliability, unreliability_of
from core.model.model import Model
from core.runtime.ledger import Ledger


class Question(NamedTuple):
    """A year, from 0, with the ids of new links that must be bought by then, and of those that must not."""

    year: int
    require: frozenset[str] = frozenset()
    forbid: frozenset[str] = frozenset()


class Phase(NamedTuple):
    """A year's design. `bought` are its new links. Of an estimate, `unreliability` is the cautious end."""

    link_ids: tuple[str, ...]
    bought: frozenset[str]
    reliability: Reliability
    unreliability: float


class Answer(NamedTuple):
    """The best design that was found in this `share` of the run, and a `bound` on the unreliability of all.

    If it `is_settled`, that design is the best. Or else there is none, for this `reason`, and the bound is infinite.
    """

    phase: Phase | None
    bound: float
    is_settled: bool
    share: float
    reason: str | None = None


class _ShareOfRun(Ledger):
    """A ledger with its own clock, for a share of another's time and work."""

    def __init__(self, model: Model, whole: Ledger, share: float) -> None:
        settings = whole.settings
        if settings.seconds < math.inf:
            settings = replace(settings, time_limit=share * settings.seconds)
        if most := settings.max_evaluations:
            settings = replace(settings, max_evaluations=max(1, min(int(share * most), most - whole.evaluations)))
        super().__init__(model, settings, whole.control, silent=True)
        self._began = whole.control.elapsed

    @property
    def elapsed(self) -> float:
        return self.control.elapsed - self._began

    @property
    def is_over(self) -> bool:
        return super().is_over or self.elapsed > self.settings.seconds


class Years:
    """Answers questions, and remembers the answers. Their work is counted on the `ledger`."""

    def __init__(self, ledger: Ledger, problem: Problem) -> None:
        network = ledger.model.network
        self._ledger, self._answers = ledger, dict[Question, Answer]()
        self._limits = [min(limit, ledger.model.problem.max_upfront or 0) for limit in yearly_limits(problem)]
        decided = by_choice(network.select(problem.require))
        rivals = [link.id for link in network.links if link.choice in decided and not link.existing]
        forbid = [*problem.forbid, *(id for id in rivals if id not in problem.require)]
        last = replace(problem, objective=Objective.MAX_RELIABILITY, budgets=(), downtime_cost=None, forbid=forbid)
        # Where no limit counts the rents, they can be left out, and nothing is gained by giving up a lease.
        links = [replace(link, cancellable=link.id in forbid) if link.cancellable else link for link in network.links]
        without_floors = [replace(node, min_reliability=None) for node in network.nodes]
        early = replace(last.without_limits(), objective=Objective.MAX_RELIABILITY, require=(), years=0)
        self._early = Network(links, without_floors, network.geographic, network.risks), early
        self._last = network, last
        if problem.max_cost is None:
            self._last = Network(links, network.nodes, network.geographic, network.risks), replace(last, years=0)

    def __len__(self) -> int:
        return len(self._limits)

    def answer(self, question: Question, share: float, starts: Sequence[Sequence[str]]) -> Answer:
        """It is solved again only with a larger share, and is then no worse. `starts` are designs to begin from."""
        known = self._answers.get(question)
        if known and (known.is_settled or known.share >= share):
            return known
        found = self._solve(question, share, [*starts, known.phase.link_ids] if known and known.phase else starts)
        if known:
            found = found._replace(phase=found.phase or known.phase, bound=max(found.bound, known.bound))
        self._answers[question] = found
        return found

    def _solve(self, question: Question, share: float, starts: Sequence[Sequence[str]]) -> Answer:
        network, problem = self._last if question.year == len(self) - 1 else self._early
        require, forbid = [*problem.require, *sorted(question.require)], [*problem.forbid, *sorted(question.forbid)]
        has_rivals = any(len(options) > 1 for options in by_choice(network.select(require)).values())
        if has_rivals or not set(require).isdisjoint(forbid):
            return Answer(None, math.inf, True, share)
        problem = replace(problem, require=require, forbid=forbid, max_upfront=self._limits[question.year])
        ledger = _ShareOfRun(Model(network, problem), self._ledger, share)
        with suppress(Interrupted):
            rule_out_plain_obstacles(ledger)
            if not ledger.is_proven:
                find_designs(ledger, starts)
        self._ledger.count_evaluations(max(1, ledger.evaluations))
        return _answer_of(ledger, share)


def _answer_of(ledger: Ledger, share: float) -> Answer:
    model, is_settled = ledger.model, ledger.is_proven or ledger.is_objective_proven
    least_loss = min([math.inf if is_settled else max(0.0, ledger.lower_bound), *ledger.archive.figures[:1, LOSS]])
    bound = unreliability_of(least_loss + model.hazards.vital_loss)
    if not (best := ledger.archive.best()):
        return Answer(None, math.inf if is_settled else bound, is_settled, share, ledger.reason)
    links = model.links_of(best[0].links)
    phase = Phase(
        link_ids=tuple(link.id for link in links),
        bought=frozenset(link.id for link in links if not link.existing),
        reliability=best[0].reliability,
        unreliability=unreliability_of(best[0].figures[LOSS] + model.hazards.vital_loss),
    )
    return Answer(phase, phase.unreliability if is_settled else bound, is_settled, share)
