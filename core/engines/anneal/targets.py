"""Where the next anneal starts, what it aims at, and how long it lasts."""

import math
from typing import NamedTuple

import numpy as np

from core.compiled.records import WORK_A_SECOND
from core.criteria.registry import LOSS, Solution
from core.data.problem import Objective
from core.engines.anneal.parameters import Parameters
from core.runtime.archive import Archive
from core.runtime.worker import Worker


class Target(NamedTuple):
    """An anneal's start, the loss and bandwidth that it must reach, and its `length` in work."""

    start: Solution
    loss: float
    bandwidth: float
    length: float


class Targets:
    """The targets of one thread's anneals, which grow longer with each round. There are `choices` links to choose."""

    def __init__(self, worker: Worker, choices: int, parameters: Parameters) -> None:
        self._ledger, self._random, self._parameters = worker.ledger, worker.random, parameters
        seconds = min(max(1, worker.ledger.settings.seconds), 600)
        self.longest = min(parameters.longest_share * seconds * WORK_A_SECOND, parameters.longest_a_pair * choices**2)
        is_front = worker.ledger.archive.objective.is_front
        self._length = (parameters.first_front_length if is_front else parameters.first_length) * choices
        # Of the climb: the last target, the next step in the logarithm of the loss, and the last design's size.
        self._loss, self._stride, self._size = 0.0, 0.0, 0

    def next(self) -> Target | None:
        """The next target, or None if there is no design to start from."""
        with self._ledger.lock:
            archive, fallback = self._ledger.archive, self._ledger.fallback
            if archive.solutions and archive.objective is Objective.COST_RELIABILITY:
                start, loss, box = self._climb(archive), self._loss, archive.limits
            elif archive.solutions and len(archive.boxes):
                start, box = self._beside_a_box(archive)
                loss = box[LOSS]
                self._lengthen(1 / len(archive.best()))
            elif fallback:
                start, loss, box = fallback, archive.limits[LOSS], archive.limits
                self._lengthen(1)
            else:
                return None
        return Target(start, float(loss), archive.criteria.bandwidth(box), self._length)

    def _lengthen(self, rounds: float) -> None:
        self._length = min(self._length * self._parameters.growth**rounds, self.longest)

    def _beside_a_box(self, archive: Archive) -> tuple[Solution, np.ndarray]:
        """For one objective the box that is no tie, and for a front any box, with a design next to it."""
        if not archive.objective.is_front:
            return archive.solutions[0], archive.boxes[0]
        box, first = archive.boxes[self._random.randrange(len(archive.boxes))], archive.ranked[0]
        near = int(np.searchsorted(archive.figures[:, first], box[first])) - self._random.randrange(2)
        return archive.solutions[min(max(near, 0), len(archive.solutions) - 1)], box

    def _climb(self, archive: Archive) -> Solution:
        """Lower the target loss by a step, from the cheap end of the front to the other, again and again.

        Each anneal then starts from the design that the last one has just improved, and has little to change.
        """
        losses, step = archive.figures[:, LOSS], self._parameters.climb_step
        if self._loss <= max(losses[-1] * 1.001, 1e-200):
            self._lengthen(1)
            start, self._loss = archive.solutions[0], float(losses[0])
            self._stride = 12 * step / max(1.0, self._loss)
        else:
            reached = int(np.searchsorted(-losses, -self._loss))  # The cheapest design that met the last target.
            size = archive.solutions[reached].links.bit_count()
            grown, wanted = size - self._size, max(1.0, step * size)
            self._stride = min(4.0, self._stride * min(1.5, max(0.6, wanted / max(grown, 0.1))))
            has_leapt = grown > 4 * wanted  # The target was missed, and only a far larger design meets it.
            start = archive.solutions[max(0, reached - 1) if has_leapt else reached]
        self._size = start.links.bit_count()
        self._loss *= math.exp(-self._stride * self._random.uniform(0.5, 1.5))
        return start
