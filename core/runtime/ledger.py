"""The record of one solve. It alone judges a design, and alone says what is proven.

Engines tell it what they find: designs through `offer`, and regions without any through `raise_bound` and
`rule_out`. The answer is proven when every box of the archive lies in such a region, whoever showed it.
"""

import math
import threading
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np

from core.compiled.jit import Floats, Matrix
from core.compiled.stop import StopFlag
from core.criteria.registry import COST, LOSS, Criteria, Solution
from core.criteria.report import with_judged_demands
from core.data.events import Bounded, Event, Improved
from core.data.problem import Objective
from core.data.result import Design, DpSummary, Result, Status
from core.data.settings import Settings
from core.evaluators.evaluator import Evaluator
from core.model.assumptions import is_valid
from core.model.loss import Reliability
from core.model.model import LinkSet, Model
from core.model.tolerances import NOISE
from core.runtime.archive import Archive
from core.runtime.boxes import outside
from core.runtime.control import Control
from core.runtime.pick import pick
from core.runtime.total_line import open_corners

ESTIMATE_NOTE = "a design is too wide for exact evaluation, so its reliability is an estimate"
_SECONDS_BETWEEN_FRONTS = 0.1
_REPORTING_SHARE = 0.1  # Of the time, at most.
_SAMPLES_FOR_A_SECOND = 100_000
_SECONDS_AT_THE_END, _SAMPLES_AT_THE_END = 0.2, 5000  # For the figures of each demand.
_OPEN_TIE = {
    "cost": "no design is cheaper; it is not proven that none of the same cost is more reliable",
    "reliability": "no design is more reliable; it is not proven that none as reliable is cheaper",
    "bandwidth": "no design has more bandwidth; it is not proven that none with as much is cheaper or more reliable",
    "total_cost": "no design has a lower total cost; it is not proven that none with the same is cheaper",
}


class Ledger:
    """Any thread may call its methods. `lock` guards the archive, and `evaluator_lock` the evaluator.

    A `silent` ledger tells the observer nothing.
    """

    def __init__(self, model: Model, settings: Settings, control: Control, silent: bool = False) -> None:
        self.model, self.settings, self.control = model, settings, control
        self.evaluator = _evaluator_for(model, settings, control)
        self.criteria = Criteria(self.evaluator)
        self.archive = Archive(self.criteria)
        self.lock, self.evaluator_lock = threading.RLock(), threading.RLock()
        self.notes: list[str] = []
        self.dp: DpSummary | None = None
        self.before: Design | None = None
        self.reason: str | None = None  # Why there is no design, should that be proven.
        self.fallback: Solution | None = None  # Where a search can start while there is no feasible design.
        self.lower_bound = -math.inf  # On the first ranked figure of every feasible design.
        self._empty: Matrix = self.archive.boxes[:0]  # Boxes that hold no design.
        self._open = (self.archive.boxes, self._empty, self.archive.boxes)
        self._displaced: list[Solution] = []  # Designs that gave way to an estimate, which may yet prove wrong.
        self._engine_evaluations = 0
        self._observed = control.observed and not silent
        self._designs: dict[Solution, Design] = {}
        self._reported: tuple[Solution, ...] = ()
        self._solutions_reported, self._next_report = self.archive.solutions, -math.inf

    def allows(self, rule: object) -> bool:
        """Whether the assumptions that a rule or an engine has declared hold for this problem."""
        return is_valid(rule, self.criteria.assumptions)

    def emit(self, event: Event) -> None:
        if self._observed:
            self.control.emit(event)

    def count_evaluations(self, count: int) -> None:
        """Count candidates that an engine has looked at by itself."""
        with self.lock:
            self._engine_evaluations += count

    @property
    def evaluations(self) -> int:
        return self.evaluator.evaluations + self._engine_evaluations

    @property
    def elapsed(self) -> float:
        """The seconds that count against the time limit."""
        return self.control.elapsed

    @property
    def is_over(self) -> bool:
        """Whether time or the work limit has run out, or the observer has stopped the run."""
        return self.control.stop.is_set or self.evaluations >= (self.settings.max_evaluations or math.inf)

    @cached_property
    def least_loss(self) -> float:
        """A quick lower bound on the loss of all links together."""
        with self.evaluator_lock:
            return self.evaluator.exact.least_loss(self.model.indices(self.model.everything))

    # Designs

    def offer(self, links: LinkSet) -> tuple[Solution, bool]:
        """Evaluate the links, with the fixed ones and the existing ones that they do not replace.

        Returns their figures, and whether they were kept.
        """
        with self.evaluator_lock:
            solution = self.criteria.evaluate(self.model.choices.completed(links | self.model.fixed))
        with self.lock:
            before = self.archive.solutions
            if not self.archive.add(solution):
                return solution, False
            if solution.is_estimated:
                self._displaced += [other for other in before if other not in self.archive.solutions]
            self.report_designs()
            return solution, True

    @property
    def has_estimates(self) -> bool:
        return any(solution.is_estimated for solution in self.archive.solutions)

    def correct(self, links: LinkSet, better: Reliability) -> None:
        """Put a surer figure in place of an estimate. If it is worse, the designs that it displaced come back.

        Boxes can then grow, so no engine may be at work.
        """
        with self.lock:
            self.evaluator.remember(links, better)
            others = [other for other in (*self.archive.solutions, *self._displaced) if other.links != links]
            self.archive, self._displaced = self._archive_of([self.criteria.evaluate(links), *others]), others

    def _archive_of(self, solutions: Iterable[Solution]) -> Archive:
        archive = Archive(self.criteria)
        for solution in solutions:
            archive.add(solution)
        return archive

    # Proofs

    def raise_bound(self, bound: float) -> None:
        """Record that no feasible design in the archive's boxes has a first ranked figure below `bound`."""
        with self.lock:
            archive, first = self.archive, self.archive.ranked[0]
            self.rule_out(archive.boxes if bound == math.inf else archive.boxes[archive.boxes[:, first] < bound])
            # A design outside the boxes is no better than the best in hand.
            self.raise_bound_within(archive.limits, first, min([bound, *archive.figures[:1, first].tolist()]))

    def raise_bound_within(self, box: Floats, place: int, bound: float) -> None:
        """Record that no feasible design in this box has a figure below `bound` at this place."""
        below = box.copy()
        below[place] = min(box[place], math.nextafter(bound, -math.inf) if bound < math.inf else bound)
        if self.criteria.all[place].whole:
            below[place] = np.floor(below[place])
        self.rule_out(below[None])

    def rule_out(self, boxes: Matrix) -> None:
        """Record that these boxes hold no feasible design."""
        if (service := self.criteria.service) and (doubtful := service.least_doubtful_cost) < math.inf:
            boxes = boxes.copy()
            cheaper = doubtful - 1 if self.criteria.cost.whole else math.nextafter(doubtful, -math.inf)
            boxes[:, COST] = np.minimum(boxes[:, COST], cheaper)
        with self.lock:
            if not len(new := outside(boxes, self._empty)):
                return
            self._empty = np.concatenate([outside(self._empty, new), new])
            # An empty box that reaches every other limit is a bound on the first figure.
            first = self.archive.ranked[0]
            spanning = np.delete(new >= self.archive.limits, first, axis=1).all(axis=1)
            bound = float(new[spanning, first].max(initial=-math.inf))
            bound = bound + 1 if self.criteria.all[first].whole else math.nextafter(bound, math.inf)
            if spanning.any() and bound > self.lower_bound:
                self.lower_bound = bound
                value, gap = self._bound_and_gap(self.archive)
                if value is not None:
                    self.emit(Bounded(self.control.elapsed, value, gap))
            if self.criteria.total and (new[:, first] == math.inf).any():
                totals = (self.criteria.total.of(*corner) for corner in self.open_corners)
                self.raise_bound_within(self.archive.limits, first, min(totals, default=math.inf))

    def raise_bound_on(self, place: int, bound: float) -> None:
        """Record that no feasible design has a figure below `bound` at this place, where that helps the objective."""
        if place == self.archive.ranked[0]:
            self.raise_bound(bound)
        elif self.criteria.total:
            self.raise_bound_within(self.archive.limits, place, bound)

    @property
    def open_corners(self) -> list[tuple[float, float]]:
        """Pairs of cost and loss, such that every feasible design reaches both figures of some pair."""
        return open_corners(self.criteria, self._empty, self.archive.limits)

    @property
    def open_boxes(self) -> Matrix:
        """The archive's boxes that may still hold a design."""
        boxes, empty, found = self._open
        if boxes is not self.archive.boxes or empty is not self._empty:
            boxes, empty = self.archive.boxes, self._empty
            found = outside(boxes, empty)
            self._open = boxes, empty, found
        return found

    @property
    def is_proven(self) -> bool:
        """Whether the designs in hand are the best, or there are none. An estimate cannot be known to be best."""
        return len(self.open_boxes) == 0 and not self.has_estimates

    @property
    def is_objective_proven(self) -> bool:
        """Whether no design is better by a single objective, though one may yet win a tie."""
        archive = self.archive
        if archive.objective.is_front or not archive.solutions or self.has_estimates:
            return False
        if any(self.criteria.is_doubtful(solution.links) for solution in archive.solutions):
            return False
        first = archive.ranked[0]
        best = archive.solutions[0].figures[first]
        bound = max(self.lower_bound, 0.0) if first in (COST, LOSS) else self.lower_bound
        criterion = self.criteria.all[first]
        return bound >= best - max(criterion.clearance, 0 if criterion.whole else 2 * NOISE * abs(best))

    def gap_of(self, bound: float) -> float | None:
        """The gap that this bound on a single objective leaves, if there is a design."""
        archive, first = self.archive, self.archive.ranked[0]
        if archive.objective.is_front or not archive.solutions or not math.isfinite(bound):
            return None
        return self.criteria.all[first].gap(bound, archive.solutions[0].figures[first])

    def _bound_and_gap(self, archive: Archive, proven: bool = False) -> tuple[float | None, float | None]:
        """Both in the user's terms. A design that wins a tie may be a shade worse than the bound, and has no gap."""
        if archive.objective.is_front:
            return None, None
        first, best = archive.ranked[0], archive.best()
        criterion = self.criteria.all[first]
        bound = min([math.inf if proven else self.lower_bound, *archive.figures[:1, first].tolist()])
        if not math.isfinite(bound):
            return None, None
        if not best:
            return criterion.value(bound), None
        figure = best[0].figures[first]
        if figure - bound <= 2 * NOISE * abs(bound):
            bound = figure
        return criterion.value(bound), 0.0 if proven else criterion.gap(bound, figure)

    # Reports

    def result(self) -> Result:
        """The answer so far. It does not wait for the engines, so the proof is read before the designs."""
        is_tie_open = not self.is_proven
        proven, archive = not is_tie_open or self.is_objective_proven, self.archive
        best = self._reportable(archive)
        design, front = self._designs_of(best) if best else (None, ())
        if design:
            design = self.with_demands(pick(self.criteria, best).links, design)
        bound, gap = self._bound_and_gap(archive, proven)
        if design and bound is not None and self.model.uses_money and not archive.objective.is_front:
            bound = _within_own_figure(archive.objective, design, bound, proven)
        reason, notes = None, list(self.notes)
        if best:
            status = Status.OPTIMAL if proven else Status.FEASIBLE
        elif proven:
            status, reason = Status.INFEASIBLE, self.reason or "no design meets all the limits together"
        else:
            status, reason = Status.UNKNOWN, "no design was found, and none is proven impossible"
        if proven and is_tie_open:
            notes.append(_OPEN_TIE[self.criteria.all[archive.ranked[0]].name])
        if any(solution.is_estimated for solution in best):
            notes.append(ESTIMATE_NOTE)
        return Result(
            status=status,
            objective=archive.objective,
            method=self.settings.method,
            design=design,
            front=front,
            bound=bound,
            gap=gap,
            seconds=self.control.elapsed,
            reason=reason,
            notes=tuple(notes),
            before=self.before,
            dp=self.dp,
            evaluations=self.evaluations,
            interrupted=self.control.interrupted and not proven,
        )

    def with_demands(self, links: LinkSet, design: Design) -> Design:
        """The design with each demand's figures. The run may be over, so this has its own flag, and little time."""
        if not (self.model.problem.demands or self.model.hubs):
            return design
        settings = replace(self.settings, samples=min(self.settings.samples, _SAMPLES_AT_THE_END))
        evaluator = Evaluator(self.model, settings, StopFlag(), _SECONDS_AT_THE_END)
        return with_judged_demands(evaluator, links, design)

    def design(self, solution: Solution) -> Design:
        return self._designs.get(solution) or self.criteria.design(solution.links, solution.reliability)

    def report_designs(self) -> None:
        """Tell the observer of the best designs if they are new, unless the last report is too recent."""
        if not self._observed or self.archive.solutions is self._solutions_reported:
            return
        with self.lock:
            if (began := self.control.elapsed) < self._next_report:
                return
            self._solutions_reported = self.archive.solutions
            if (best := self._reportable(self.archive)) != self._reported:
                self.emit(Improved(began, *self._designs_of(best)))
                # A front can change thousands of times a second, and the throughput of a large design takes long.
                taken, is_front = self.control.elapsed - began, self.archive.objective.is_front
                pause = taken / _REPORTING_SHARE if taken > _SECONDS_BETWEEN_FRONTS / 2 else 0.0
                self._reported, self._next_report = best, began + max(pause, _SECONDS_BETWEEN_FRONTS if is_front else 0)

    def _reportable(self, archive: Archive) -> tuple[Solution, ...]:
        """The archive ranks an estimate by its cautious end. The user sees its middle, and no dominated design."""
        best = archive.best()
        if not (archive.objective.is_front and any(solution.is_estimated for solution in best)):
            return best
        as_seen = self._archive_of(self.criteria.evaluate(s.links, Reliability(s.reliability.loss)) for s in best)
        kept = {solution.links for solution in as_seen.best()}
        return tuple(solution for solution in best if solution.links in kept)

    def _designs_of(self, best: tuple[Solution, ...]) -> tuple[Design, tuple[Design, ...]]:
        """The best design or the pick, and the front if there are two objectives."""
        self._designs = designs = {solution: self.design(solution) for solution in best}
        front = tuple(designs.values()) if self.archive.objective.is_front else ()
        return designs[pick(self.criteria, best)], front


def _within_own_figure(objective: Objective, design: Design, bound: float, is_proven: bool) -> float:
    """A design's money is added exactly, and a bound in floats, so their last digits may differ."""
    figure = {Objective.MIN_COST: design.cost, Objective.MIN_TOTAL_COST: design.total_cost}.get(objective)
    if figure is None:
        return bound
    return figure if is_proven else min(bound, figure)


def _evaluator_for(model: Model, settings: Settings, control: Control) -> Evaluator:
    """One evaluation may take only a small part of the time limit, whether it is exact or an estimate."""
    seconds = min(max(0.05, settings.seconds / 50), 2.0)
    samples = min(settings.samples, int(seconds * _SAMPLES_FOR_A_SECOND))
    return Evaluator(model, replace(settings, samples=samples), control.stop, seconds)
