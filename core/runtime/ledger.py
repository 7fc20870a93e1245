"""One solve in progress: what every method reads, and where it puts what it finds."""

import math
from functools import cached_property

from core.data.events import Bounded, Event, Improved
from core.data.result import Design, DpSummary, Result, Status
from core.data.settings import Settings
from core.evaluators.evaluator import Evaluator, Point, design_of
from core.evaluators.reliability import Reliability, reliability_of, unreliability_of
from core.model.model import Instance, LinkSet
from core.runtime.archive import COST, LOSS, Archive, figures_of, pick
from core.runtime.control import Control

_FRONT_REPORTS = 0.1  # Seconds between events about a front, which can change thousands of times a second.


class Run:
    def __init__(self, instance: Instance, settings: Settings, control: Control, silent: bool = False) -> None:
        self.instance, self.settings, self.control = instance, settings, control
        # One sweep may take a small share of the run; a wider design is estimated.
        self.evaluator = Evaluator(instance, settings, control, min(max(0.05, settings.seconds / 50), 2.0))
        self.archive = Archive(instance)
        self.displaced: list[Point] = []  # Best designs of the past that gave way to an estimate.
        self.notes: list[str] = []
        self.dp: DpSummary | None = None
        self.before: Design | None = None
        self.reason: str | None = None
        self.proven = False  # No box of the archive holds a design.
        self.floor = -math.inf  # No better design has a lower first figure; see `Archive.axes`.
        self.extra_evaluations = 0  # Those made outside the evaluator.
        self._observed = control.observed and not silent
        self._designs: dict[Point, Design] = {}
        self._reported = -math.inf

    @property
    def evaluations(self) -> int:
        return self.evaluator.evaluations + self.extra_evaluations

    @property
    def over(self) -> bool:
        """Whether time or the work limit has run out, or the observer has stopped the run."""
        return self.control.stopped or self.evaluations >= (self.settings.max_evaluations or math.inf)

    @cached_property
    def least_loss(self) -> float:
        """A quick lower bound for every design."""
        return self.evaluator.sweeper.least_loss(self.instance.indices(self.instance.everything))

    @property
    def has_estimates(self) -> bool:
        return any(point.reliability.interval for point in self.archive.points)

    @property
    def gap(self) -> float | None:
        return self._bound_and_gap(self.floor, self.archive.points)[1]

    def emit(self, event: Event) -> None:
        if self._observed:
            self.control.emit(event)

    def offer(self, links: LinkSet) -> bool:
        """Evaluate the links, with the fixed ones, and keep them if they are feasible and an improvement."""
        return self.keep(self.evaluator.point(links | self.instance.fixed))

    def keep(self, point: Point) -> bool:
        before = self.archive.points
        if not self.archive.add(point):
            return False
        if point.reliability.interval and not self.archive.objective.is_front:
            self.displaced += before
        now = self.control.elapsed
        if self._observed and (not self.archive.objective.is_front or now > self._reported + _FRONT_REPORTS):
            self.emit(Improved(now, *self.designs(self.archive.points)))
            self._reported = self.control.elapsed
        return True

    def raise_floor(self, floor: float) -> None:
        if floor > self.floor:
            self.floor = floor
            bound, gap = self._bound_and_gap(floor, self.archive.points)
            if bound is not None:
                self.emit(Bounded(self.control.elapsed, bound, gap))

    def measure_existing(self) -> None:
        existing = self.instance.from_indices(i for i, link in enumerate(self.instance.links) if link.existing)
        if existing:
            self.before = design_of(self.instance, existing, self.evaluator.reliability(existing))

    def result(self) -> Result:
        """The answer so far. It does not wait for the working thread, so `proven` is read before the designs."""
        proven, floor, points = self.proven, self.floor, self.archive.points
        estimated = any(point.reliability.interval for point in points)
        proven = proven and not estimated  # An estimate cannot be known to beat its rivals.
        design, front = self.designs(points) if points else (None, ())
        bound, gap = self._bound_and_gap(math.inf if proven else floor, points)
        reason, notes = None, list(self.notes)
        if points:
            status = Status.OPTIMAL if proven else Status.FEASIBLE
        elif proven:
            status, reason = Status.INFEASIBLE, self.reason or "no design meets all the limits together"
        else:
            status, reason = Status.UNKNOWN, "no design was found, and none is proven impossible"
        if estimated:
            notes.append("a design is too wide for the exact sweep, so its reliability is a Monte Carlo estimate")
        return Result(
            status=status,
            objective=self.archive.objective,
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

    def design(self, point: Point) -> Design:
        return self._designs.get(point) or design_of(self.instance, point.links, point.reliability)

    def designs(self, points: tuple[Point, ...]) -> tuple[Design, tuple[Design, ...]]:
        """The best design or the pick, and the front if there are two objectives."""
        objective = self.archive.objective
        if objective.is_front and any(point.reliability.interval for point in points):
            points = self._undominated_as_reported(points)
        self._designs = designs = {point: self.design(point) for point in points}
        front = tuple(designs.values()) if objective.is_front else ()
        return designs[pick(objective, points)], front

    def _undominated_as_reported(self, points: tuple[Point, ...]) -> tuple[Point, ...]:
        """The archive ranks an estimate by its cautious end, but the user sees its middle."""
        reported = Archive(self.instance)
        for point in points:
            reported.add(point._replace(reliability=Reliability(point.reliability.loss)))
        kept = {point.links for point in reported.points}
        return tuple(point for point in points if point.links in kept)

    def _bound_and_gap(self, floor: float, points: tuple[Point, ...]) -> tuple[float | None, float | None]:
        """In the user's terms. The best design is no better than the floor, or else it is the one in hand."""
        axis = self.archive.axes[0]
        found = figures_of(points[0])[axis] if points else math.inf
        least = min(floor, found)
        if self.archive.objective.is_front or not math.isfinite(least):
            return None, None
        if axis == COST:
            bound, low, high = self.instance.costs.amount(least), least, found
        elif axis == LOSS:
            bound, low, high = reliability_of(least), unreliability_of(least), unreliability_of(found)
        else:
            bound, low, high = self.instance.bandwidths.amount(-least), -found, -least
        return bound, (1 - low / high if high else 0.0) if points else None
