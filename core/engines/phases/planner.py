"""Branch and bound over the year in which each link is bought. It minimises the sum of the years' unreliabilities.

The best design for each year taken alone gives a bound. If each of those holds the purchases of the one before, they
are a plan. Otherwise some year buys a link that the next lacks, and a plan either has it from that year on, or lacks it
until then.
"""

import heapq
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, pairwise
from typing import NamedTuple

from core.compiled.loading import load
from core.data.events import Bounded, Improved, Stage
from core.data.failures import constant_factor_note
from core.data.money import yearly_limits
from core.data.network import Network
from core.data.problem import Problem
from core.data.result import Design, Result, Status
from core.data.settings import Settings
from core.engines.feasibility import rule_out_plain_obstacles
from core.engines.finish import measure_existing
from core.engines.phases.years import Answer, Phase, Question, Years
from core.evaluators.demands.groups import evaluate_demands
from core.model.model import Model
from core.model.tolerances import TIE
from core.runtime.control import Control
from core.runtime.ledger import ESTIMATE_NOTE, Ledger

# Shares of the run, each divided among the years: for a first plan, for the years alone, and for any other question.
_FIRST_SHARE, _ALONE_SHARE, _OTHER_SHARE = 0.03, 0.4, 0.12
_NODES_A_PLAN = 4  # Every so many nodes, one year's design is made into a plan.


class Node(NamedTuple):
    """The plans that meet a question for each year."""

    bound: float
    age: int
    questions: Sequence[Question]
    answers: Sequence[Answer]


class Plan(NamedTuple):
    unreliability: float  # Summed over the years.
    phases: Sequence[Phase] = ()
    designs: tuple[Design, ...] = ()


class Planner:
    """Any thread may ask for its `result`. Its ledger holds no design, and serves for reports."""

    def __init__(self, network: Network, problem: Problem, settings: Settings, control: Control) -> None:
        money = min(yearly_limits(problem)[-1], math.inf if problem.max_upfront is None else problem.max_upfront)
        self._ledger = Ledger(Model(network, replace(problem, require=(), max_upfront=money)), settings, control)
        self._years = Years(self._ledger, problem)
        self._new_links = {link.id: link for link in network.links if not link.existing}
        self._best, self._bound, self._ages = Plan(math.inf), 0.0, count()

    def carry_out(self, starts: Sequence[Sequence[str]]) -> None:
        """`starts` are the link ids of designs for the last year to begin from."""
        ledger, model = self._ledger, self._ledger.model
        if note := constant_factor_note(model.network, model.problem):
            ledger.notes.append(note)
        if model.has_rents and model.problem.max_cost is None:
            ledger.notes.append(
                "the yearly budgets limit only one-off prices; a budget limits the rents as well (--budget)"
            )
        rule_out_plain_obstacles(ledger)
        measure_existing(ledger)
        if ledger.is_proven:
            self._bound = math.inf
            return
        if model.problem.demands or model.hubs:
            load(evaluate_demands)  # The result needs it, and by then a wait could be neither shown nor stopped.
        ledger.emit(Stage("search"))
        root = self._each_year_alone(starts)
        if root and ledger.settings.method in ("auto", "exact"):
            ledger.emit(Stage("proof"))
            self._branch_and_bound(root)

    def _each_year_alone(self, starts: Sequence[Sequence[str]]) -> Node | None:
        """The root, with a plan made from each year's design. None if the run is over, or some year has no design."""
        years = len(self._years)
        questions, answers = [Question(year) for year in range(years)], dict[int, Answer]()
        first = self._years.answer(questions[-1], _FIRST_SHARE / years, starts)
        self._plan_around(years - 1, first.phase, _FIRST_SHARE / years)
        for year in reversed(range(years)):
            if self._ledger.is_over:
                return None
            answers[year] = answer = self._answer(questions[year], _ALONE_SHARE / years)
            if answer.bound == math.inf:
                self._ledger.reason = f"in year {year + 1}, {answer.reason or 'no design meets all the limits'}"
            self._raise_bound(sum(each.bound for each in answers.values()))
            if self._is_proven:
                return None
            self._plan_around(year, answer.phase, _OTHER_SHARE / years)
        return self._node(questions, [answers[year] for year in range(years)])

    def _branch_and_bound(self, root: Node) -> None:
        waiting = [root]
        for number in count(1):
            self._raise_bound(waiting[0].bound if waiting else math.inf)
            if self._is_proven or self._ledger.is_over:
                return
            node = heapq.heappop(waiting)
            if number % _NODES_A_PLAN == 0:
                year = number // _NODES_A_PLAN % len(self._years)
                self._plan_around(year, node.answers[year].phase, _OTHER_SHARE / len(self._years))
            for child in self._children(node):
                heapq.heappush(waiting, child)

    def _children(self, node: Node) -> Iterator[Node]:
        """Two branches; or the node with more work done, if most of its gap lies within single years."""
        phases = [answer.phase for answer in node.answers if answer.phase]
        lost = self._lost_purchase(phases) if len(phases) == len(self._years) else None
        unproven = sum(phase.unreliability for phase in phases) - node.bound
        is_settled = all(answer.is_settled for answer in node.answers)
        if lost and (is_settled or unproven < (self._best.unreliability - node.bound) / 2):
            year, link = lost
            bought = [q._replace(require=q.require | {link}) if q.year >= year else q for q in node.questions]
            unbought = [q._replace(forbid=q.forbid | {link}) if q.year <= year else q for q in node.questions]
            for questions in (bought, unbought):
                yield self._node(questions, list(map(self._narrowed, questions, node.answers)))
        elif not is_settled:
            yield self._node(node.questions, list(map(self._deepened, node.questions, node.answers)))

    def _node(self, questions: Sequence[Question], answers: Sequence[Answer]) -> Node:
        self._offer([answer.phase for answer in answers])
        return Node(sum(answer.bound for answer in answers), next(self._ages), questions, answers)

    def _lost_purchase(self, phases: Sequence[Phase]) -> tuple[int, str] | None:
        """The first year that buys links which the next lacks, and the dearest of those."""
        for year, (phase, following) in enumerate(pairwise(phases)):
            if lost := phase.bought - following.bought:
                return year, max(sorted(lost), key=lambda id: self._new_links[id].cost)
        return None

    def _narrowed(self, question: Question, wider: Answer) -> Answer:
        """The answer to a question, given that to one with fewer conditions."""
        if wider.phase and question.require <= wider.phase.bought and question.forbid.isdisjoint(wider.phase.bought):
            return wider
        answer = self._answer(question, _OTHER_SHARE / len(self._years), wider.phase)
        return answer._replace(bound=max(answer.bound, wider.bound))

    def _deepened(self, question: Question, before: Answer) -> Answer:
        if before.is_settled:
            return before
        answer = self._answer(question, 2 * before.share, before.phase)
        return answer._replace(bound=max(answer.bound, before.bound))

    def _answer(self, question: Question, share: float, near: Phase | None = None) -> Answer:
        starts = filter(None, [near, *self._best.phases[question.year : question.year + 1]])
        return self._years.answer(question, share, [phase.link_ids for phase in starts])

    def _plan_around(self, year: int, phase: Phase | None, share: float) -> None:
        """Offer the plan in which each earlier year takes the best part of the next, and each later one adds to it."""
        phases = {year: phase}
        for other in (*reversed(range(year)), *range(year + 1, len(self._years))):
            neighbour = phases[other + 1 if other < year else other - 1]
            if neighbour is None or self._ledger.control.stop.is_set:
                return
            if other < year:
                question = Question(other, forbid=frozenset(self._new_links.keys() - neighbour.bought))
            else:
                question = Question(other, require=neighbour.bought)
            phases[other] = self._answer(question, share, neighbour).phase
        self._offer([phases[each] for each in sorted(phases)])

    def _offer(self, designs: Sequence[Phase | None]) -> None:
        """Keep these designs if they are a plan, and the best so far."""
        phases, ledger = [phase for phase in designs if phase], self._ledger
        unreliability = sum(phase.unreliability for phase in phases)
        if len(phases) == len(designs) and unreliability < self._best.unreliability and not self._lost_purchase(phases):
            reported = tuple(ledger.criteria.design(self._links_of(phase), phase.reliability) for phase in phases)
            self._best = Plan(unreliability, phases, reported)
            ledger.emit(Improved(ledger.elapsed, reported[-1], ()))

    def _links_of(self, phase: Phase) -> int:
        model, ids = self._ledger.model, set(phase.link_ids)
        return model.from_indices(place for place, link in enumerate(model.links) if link.id in ids) | model.virtual

    def _raise_bound(self, bound: float) -> None:
        """Record that no plan is better than this, unless it is no better than the best so far."""
        if bound > self._bound:
            self._bound = bound
            if self._best.phases:
                self._ledger.emit(Bounded(self._ledger.elapsed, *self._bound_and_gap(self._bound, self._best)))

    @property
    def _is_proven(self) -> bool:
        return _proves(self._bound, self._best)

    def _bound_and_gap(self, bound: float, plan: Plan) -> tuple[float, float]:
        """The bound is on the mean reliability."""
        if _proves(bound, plan):
            return 1 - plan.unreliability / len(self._years), 0.0
        bound = min(bound, plan.unreliability)
        return 1 - bound / len(self._years), 1 - bound / plan.unreliability if plan.unreliability else 0.0

    def result(self) -> Result:
        """The answer so far. It does not wait for the search, so the bound is read before the plan."""
        least, plan, ledger = self._bound, self._best, self._ledger
        result = ledger.result()
        if not plan.phases:
            if least < math.inf:
                return replace(result, bound=None)
            reason = ledger.reason or "no plan keeps each year's purchases and meets all the limits"
            return replace(result, status=Status.INFEASIBLE, reason=reason, bound=None, interrupted=False)
        last = ledger.with_demands(self._links_of(plan.phases[-1]), plan.designs[-1])
        is_proven, (bound, gap) = _proves(least, plan), self._bound_and_gap(least, plan)
        is_estimated = any(design.interval for design in plan.designs)
        return replace(
            result,
            status=Status.OPTIMAL if is_proven else Status.FEASIBLE,
            design=last,
            phases=(*plan.designs[:-1], last),
            bound=bound,
            gap=gap,
            reason=None,
            notes=(*result.notes, ESTIMATE_NOTE) if is_estimated else result.notes,
            interrupted=result.interrupted and not is_proven,
        )


def _proves(bound: float, plan: Plan) -> bool:
    """Whether the plan is the best, or there is none. An estimate cannot be known to be best."""
    return bound >= plan.unreliability * (1 - TIE) and not any(phase.reliability.interval for phase in plan.phases)
