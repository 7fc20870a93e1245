"""Local search: one anneal after another.

Where exact evaluation is slow or impossible, an anneal *guesses* each loss from its lower bound, keeps what it
finds in an archive of its own, and offers the ledger only its best.
"""

import math

import numpy as np

from core.compiled.flow import NO_COSTS
from core.criteria.registry import COST, LOSS, Solution
from core.data.events import Stage
from core.engines.anneal import parameters
from core.engines.anneal.chain import MEMO, STATE, Chain, anneal
from core.engines.anneal.moves import make_design, trim_dead_ends
from core.engines.anneal.targets import Target, Targets
from core.engines.arrays import FINISHED, FOUND
from core.engines.inputs import kernel_boxes, problem_arrays, typical_cost
from core.evaluators.evaluator import ESTIMATE_WORK
from core.model.assumptions import Assumption, assumes
from core.model.loss import Reliability
from core.model.model import LinkSet
from core.model.tolerances import COST_MARGIN
from core.runtime.archive import Archive
from core.runtime.engine import DONE, Search
from core.runtime.worker import Worker


@assumes(Assumption.COMPILED_MEASURE, Assumption.COSTS_ADD_UP)
class Annealer(Search):
    def __init__(self, worker: Worker) -> None:
        super().__init__(worker)
        self._parameters = parameters.PARAMETERS
        self._problem = problem = worker.shared(problem_arrays)
        self._choices = min(int((problem.fixed == 0).sum()), 4 * self.model.node_count)
        self._targets = Targets(worker, self._choices, self._parameters)
        self._memos = np.zeros(self._parameters.memo_size, MEMO)
        self._chain: Chain | None = None
        self._guesses: Archive | None = None
        self._anneals = 0
        if worker.number == 0:
            self.ledger.emit(Stage("search"))

    def advance(self, work: int) -> float:
        worker, ledger, until = self.worker, self.ledger, self.worker.work + work
        while worker.work < until and not ledger.is_over and len(ledger.open_boxes):
            if self._chain is None:
                if not self._choices or (target := self._targets.next()) is None:
                    return DONE
                self._chain = self._begin(target)
            if self._chain.covers is not ledger.criteria.covers:
                self._chain = self._chain._replace(covers=ledger.criteria.covers)
            chain = self._chain
            boxes = (self._guesses or ledger.archive).boxes
            if (total := ledger.criteria.total) and len(boxes):
                chain.state[0]["most_total"] = boxes[0, ledger.archive.ranked[0]] * (1 - COST_MARGIN) - total.base
            ending = anneal(chain, kernel_boxes(ledger.criteria, boxes), *worker.quotas(until - worker.work))
            worker.report_evaluations()
            if ending == FOUND:
                self._take_find(chain)
            elif ending == FINISHED:
                self._offer_guesses(chain)
                self._chain = None
        return self.weight(self._targets.longest)

    def _begin(self, target: Target) -> Chain:
        worker, problem, tuning = self.worker, self._problem, self._parameters
        chosen = self.model.flags(target.start.links) | problem.fixed
        self._anneals += 1
        worker.spend(tuning.anneal_work)
        self._memos["hash"] = 1
        chain = Chain(
            problem=problem,
            parameters=tuning,
            trims_dead_ends=self.ledger.allows(trim_dead_ends),
            state=np.zeros(1, STATE),
            design=make_design(problem, chosen, worker.random.getrandbits(62)),
            memos=self._memos,
            found=np.empty(len(problem.links), np.int32),
            no_costs=NO_COSTS,
            covers=self.ledger.criteria.covers,
            workspaces=worker.workspaces,
            flows=worker.flow_workspace,
        )
        state = chain.state[0]
        is_too_wide = self._choose_evaluation(chain, target.start, self.model.from_flags(chosen))

        # Temperatures and weights are in cost units, so they scale with the links that the design chooses.
        scale = typical_cost(problem, chosen)
        state["hot"], state["cold"] = scale * tuning.temperature, scale * tuning.temperature / tuning.cooling
        state["loss_weight"] = state["bandwidth_weight"] = scale * max(3, (chosen > problem.fixed).sum() / 3)
        state["cover_weight"] = state["link_cost"] = scale
        state["most_cost"] = state["most_total"] = math.inf
        if total := self.ledger.criteria.total:
            state["worth"], state["most_cost"] = total.worth, self.ledger.archive.limits[COST]
        state["target_loss"], state["target_bandwidth"] = target.loss, target.bandwidth
        state["bandwidth"] = self.ledger.criteria.bandwidth(target.start.figures)
        state["began"], state["length"] = (
            worker.work,
            max(target.length, ESTIMATE_WORK) if is_too_wide else target.length,
        )
        return chain

    def _choose_evaluation(self, chain: Chain, start: Solution, links: LinkSet) -> bool:
        """Set the chain to evaluate or to guess. True if the start is too wide to evaluate."""
        worker, state, began = self.worker, chain.state[0], self.worker.work
        loss, exact = worker.loss(self.model.indices(links), self._parameters.exact_work)
        work = worker.work - began
        state["work_limit"] = max(self._parameters.least_work_limit, 4 * work)
        state["stretch"], self._guesses = 1.0, None
        sees_all = not (self.model.hazards or self.model.measure.uses_demands or self.ledger.criteria.service)
        is_slow = work > self._parameters.slow_work and sees_all  # A guess looks only at links that fail.
        if not exact or (is_slow and self._anneals % 2):
            state["work_limit"], state["stretch"] = 0, self._stretch_of(start)
            loss = worker.loss(self.model.indices(links), 0)[0] * state["stretch"]
            self._guesses = Archive(self.ledger.criteria)
        state["loss"] = loss
        return not exact

    def _stretch_of(self, solution: Solution) -> float:
        """How far a design's loss lies above its lower bound."""
        loss, (bound, _) = solution.figures[LOSS], self.worker.loss(self.model.indices(solution.links), 0)
        return loss / bound if 0 < bound <= loss < math.inf else 1.0

    def _take_find(self, chain: Chain) -> None:
        state = chain.state[0]
        links = self.model.from_indices(chain.found[: state["found_size"]])
        self.worker.spend(self._parameters.find_work)
        if self._guesses is None:
            self.offer(links)
        else:
            links = self.model.choices.completed(links)
            self._guesses.add(self.ledger.criteria.evaluate(links, Reliability(float(state["found_loss"]))))
        archive = self._guesses or self.ledger.archive
        if archive.objective.axes == ("reliability",) and len(boxes := archive.boxes):
            state["target_loss"] = boxes[0, LOSS]  # The most reliable design so far moves the target.

    def _offer_guesses(self, chain: Chain) -> None:
        """Offer the best guess; on a front, all that promise something, unless they are slow to evaluate."""
        if self._guesses is None or not (guesses := self._guesses.solutions):
            return
        state, criteria = chain.state[0], self.ledger.criteria

        def misses_target(guess: Solution) -> bool:
            too_narrow = criteria.bandwidth(guess.figures) < state["target_bandwidth"]
            return guess.figures[LOSS] > state["target_loss"] or too_narrow

        offered = self.offer(min(guesses, key=lambda guess: (misses_target(guess), guess.cost)).links)
        if self._guesses.objective.is_front and not offered.is_estimated:
            for guess in guesses:
                if self.ledger.archive.wants(guess.figures):
                    self.offer(guess.links)
