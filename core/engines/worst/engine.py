"""Two engines choose the targets: one for better designs, and one for higher bounds."""

import math
from abc import abstractmethod
from functools import cached_property
from typing import ClassVar

from core.compiled.jit import Floats
from core.criteria.registry import COST, LOSS
from core.data.problem import Objective
from core.engines.cover.engine import CoverSearch
from core.engines.cuts.engine import BranchAndCut
from core.engines.inputs import links_taken_as_given
from core.engines.worst.parameters import PARAMETERS
from core.engines.worst.trial import Trial
from core.evaluators.demands.evaluator import DemandEvaluator
from core.model.assumptions import Assumption, assumes
from core.model.loss import ANY_LOSS
from core.model.tolerances import COST_MARGIN, NOISE
from core.runtime.engine import DONE, Engine
from core.runtime.scheduler import thread_count
from core.runtime.worker import Worker

_ASSUMPTIONS = (Assumption.WORST_DEMAND, Assumption.COSTS_ADD_UP, Assumption.MONOTONE)


class _Targets(Engine):
    """Where cost is to fall, the target is the box's own loss. Where loss is to fall, it lies between that and the
    bound, nearer the easy end after a trial that ran out of work.
    """

    engine: ClassVar[type[Engine]]

    def __init__(self, worker: Worker) -> None:
        super().__init__(worker)
        self._trial: Trial | None = None
        self._seeks_cost, self._allowance = True, float(PARAMETERS.first_work)
        self._step = 0.5  # The share of the gap, in the logarithm, by which the target lies from the easy end.
        self._box, self._finished = self.ledger.archive.limits, set[bytes]()

    @cached_property
    def _demands(self) -> DemandEvaluator:
        return self.ledger.evaluator.for_model(self.model).demands

    def advance(self, work: int) -> float:
        ledger = self.ledger
        choices = (self.model.everything & ~links_taken_as_given(ledger)).bit_count()
        if choices < PARAMETERS.fewest_links or "bandwidth" in ledger.archive.objective.axes or self._weight() == DONE:
            return DONE
        if self._trial is None:
            has_line = ledger.criteria.total and ledger.archive.solutions
            wanted = self._boxes_for_the_total() if has_line else list(ledger.open_boxes)
            boxes = [box for box in wanted if box.tobytes() not in self._finished]
            if not boxes:
                return DONE
            self._box = self.worker.random.choice(boxes) if ledger.archive.objective.is_front else boxes[0]
            self._trial = Trial(self.worker, self._target_in(self._box), self.engine, self._demands)
        self._follow(self._trial, work)
        return self._weight()

    def _follow(self, trial: Trial, work: int) -> None:
        goes_on, is_whole_box = trial.advance(work), trial.box[LOSS] == self._box[LOSS]
        is_answered = trial.is_settled or (trial.has_design and not self._seeks_cost)
        is_patient = self._seeks_cost and self.ledger.archive.objective is Objective.MIN_COST
        if goes_on and not is_answered and (trial.work <= self._allowance or is_patient):
            return
        self._trial, self._step = None, min(0.5, 2 * self._step) if is_answered else self._step / 2
        if goes_on and not is_answered:
            self._allowance *= PARAMETERS.growth
        elif is_whole_box or self._step < PARAMETERS.least_step:
            self._finished.add(self._box.tobytes())

    def _target_in(self, box: Floats) -> Floats:
        archive, target = self.ledger.archive, box.copy()
        best = archive.solutions[0] if archive.solutions else None
        self._seeks_cost = True
        if best and archive.objective is Objective.MAX_RELIABILITY and box[LOSS] < min(best.figures[LOSS], ANY_LOSS):
            self._seeks_cost = False
            low = max(self.ledger.lower_bound, box[LOSS] / 1000)
            if box[LOSS] > low * (1 + PARAMETERS.least_step):
                target[LOSS] = min(box[LOSS], self._between(low, float(box[LOSS])))
        elif best and archive.objective is Objective.MIN_COST:
            self._seeks_cost = box[COST] < best.cost
        return target

    def _box_within(self, cost: float, loss: float) -> Floats:
        box = self.ledger.archive.limits.copy()
        box[COST] = min(box[COST], math.floor(cost) if self.model.costs.whole and cost < math.inf else cost)
        box[LOSS] = min(box[LOSS], loss)
        return box

    @abstractmethod
    def _boxes_for_the_total(self) -> list[Floats]:
        """Those whose cheapest design may lower the total cost or raise its bound, the most promising first."""

    @abstractmethod
    def _between(self, low: float, high: float) -> float:
        """The target."""

    @abstractmethod
    def _weight(self) -> float:
        """On this thread, or DONE."""

    @property
    def _is_last_thread(self) -> bool:
        return self.worker.number == thread_count(self.ledger) - 1


@assumes(*_ASSUMPTIONS)
class WorstSearch(_Targets):
    engine = CoverSearch

    def _boxes_for_the_total(self) -> list[Floats]:
        loss = self.ledger.archive.solutions[0].figures[LOSS]
        return [self._box_within(math.inf, loss * self.worker.random.lognormvariate(0, PARAMETERS.target_spread))]

    def _between(self, low: float, high: float) -> float:
        return high * (low / high) ** self._step

    def _weight(self) -> float:
        if self.worker.idle_work > PARAMETERS.fruitless_work:
            return DONE
        return 1.0 if self._is_last_thread and self.worker.number > 0 else PARAMETERS.search_weight


@assumes(*_ASSUMPTIONS)
class WorstBound(_Targets):
    engine = BranchAndCut

    def _boxes_for_the_total(self) -> list[Floats]:
        """The corner with the least total sets the bound. A wanted design beyond it has a loss within some range.

        The whole of that range removes the corner or moves it, and half of it splits the corner in two.
        """
        ledger, total, corners = self.ledger, self.ledger.criteria.total, self.ledger.open_corners
        if not (total and corners):
            return []
        cost, low = min(corners, key=lambda corner: total.of(*corner))
        best = ledger.archive.solutions[0].figures[ledger.archive.ranked[0]]
        # Without the margin, as the best design itself must stay out of the range, or the corner would never move.
        high = total.most_loss(best * (1 - 1.5 * NOISE) / (1 + COST_MARGIN), cost)
        high = min([high, *(loss for other, loss in corners if other < cost)])
        middle = math.sqrt(max(low, high / 100) * high) if 0 < high < ANY_LOSS else high
        targets = [middle, high] if high > low * PARAMETERS.narrowest_range else [high, middle]
        return [self._box_within(total.most_cost(best, low), target) for target in targets if target > low]

    def _between(self, low: float, high: float) -> float:
        return low * (high / low) ** self._step

    def _weight(self) -> float:
        if not self._is_last_thread:
            return DONE
        return PARAMETERS.proof_weight if self.worker.number > 0 else PARAMETERS.search_weight
