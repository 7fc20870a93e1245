"""Where the next anneal starts, what it aims at, and how long it lasts."""

import math
from random import Random
from typing import NamedTuple

import numpy as np

from core.compiled.jit import Floats
from core.compiled.records import WORK_A_SECOND
from core.criteria.registry import LOSS, Solution
from core.data.problem import Objective
from core.engines.anneal.parameters import Parameters
from core.evaluators.evaluator import ESTIMATE_WORK
from core.runtime.archive import Archive
from core.runtime.worker import Worker


class Target(NamedTuple):
    start: Solution
    loss: float
    bandwidth: float


def aim_at(archive, start: Solution, box: Floats) -> Target:
    return Target(start, float(box[LOSS]), archive.criteria.bandwidth(box))


def random_aim(archive: Archive, random: Random, P) -> Target:
    points, boxes = archive.solutions, archive.boxes
    box = boxes[random.randrange(len(boxes))]
    if not archive.objective.is_front:
        return aim_at(archive, points[0], boxes[0] if random.random() >= P.tie_targets else box)
    if len(points) > 1 and random.random() < P.gap_targets:
        return _in_a_gap(archive, random)
    axis = archive.ranked[0]
    near = int(np.searchsorted(archive.figures[:, axis], box[axis])) - random.randrange(2)
    return aim_at(archive, points[min(max(near, 0), len(points) - 1)], box)


def _in_a_gap(archive: Archive, random: Random) -> Target:
    figures, pair = archive.figures, list(archive.ranked[:2])
    along = np.log(np.maximum(figures[:, pair[0]], max(1e-300, figures[1, pair[0]] / 4)))
    place = float(np.interp(random.uniform(along[0], along[-1]), along, np.arange(len(along))))
    low = min(int(place), len(along) - 2)
    (one, other), part = figures[low : low + 2], place - low
    between = one + part * (other - one)
    between[LOSS] = one[LOSS] ** (1 - part) * other[LOSS] ** part
    limits = archive.limits.copy()
    limits[pair] = between[pair]
    return aim_at(archive, archive.solutions[low], limits)


class Climb:
    def __init__(self, step: float, random: Random) -> None:
        self.foot, self.loss, self.rounds = math.inf, math.inf, 0
        self._step, self._random = step, random
        self._stride, self._size = 0.0, 0

    def restart(self) -> None:
        self.loss = math.inf

    def next_aim(self, archive: Archive) -> Target:
        losses = archive.figures[:, LOSS]
        if not max(losses[-1] * 1.001, 1e-200) < self.loss < math.inf:
            self.loss, self.rounds = min(self.foot, losses[0]), self.rounds + 1
            start = archive.solutions[max(0, int(np.searchsorted(-losses, -self.loss, "right")) - 1)]
            self._stride, self._size = 12 * self._step / max(1.0, self.loss), start.links.bit_count()
        else:
            reached = int(np.searchsorted(-losses, -self.loss))  # The cheapest design that met the last aim.
            size = archive.solutions[reached].links.bit_count()
            grown, wanted = size - self._size, max(1.0, self._step * size)
            self._stride = min(4.0, self._stride * min(1.5, max(0.6, wanted / max(grown, 0.1))))
            step_back = grown > 3 * max(1.3, self._step * self._size) or self._random.random() < 0.2
            start = archive.solutions[max(0, reached - step_back)]
            self._size = min(size, start.links.bit_count() + 2)
        self.loss *= math.exp(-self._stride * self._random.uniform(0.5, 1.5))
        return Target(start, self.loss, archive.criteria.bandwidth(archive.limits))


class Targets:
    def __init__(self, worker: Worker, choices: int, P: Parameters) -> None:
        self._lane, self._random, self.P = worker, worker.random, P
        self._is_front = worker.ledger.archive.objective.is_front
        self._sparse_climb, self._dense_climb = Climb(0.025, worker.random), Climb(0.12, worker.random)
        most = P.longest_share * WORK_A_SECOND * min(max(1, worker.ledger.settings.seconds), 600)
        self.longest = min(most, 20_000.0 * choices**2)
        self._length = (P.first_front_length if self._is_front else P.first_length) * choices
        self.dense = False
        self._dense_work = self._began = 0

    def next(self) -> tuple[Target, float]:
        lane, length = self._lane, self._length
        self._dense_work += (lane.work - self._began) * self.dense
        self._began = lane.work
        dense_is_due = self._dense_work + ESTIMATE_WORK < self.P.dense_share * lane.work
        for _ in range(8):
            lane.spend(3000)
            with lane.ledger.lock:
                aim, climb = self._draw(dense_is_due)
            self.dense = (
                self._is_front and self.P.dense_share > 0 and (climb is self._dense_climb or self._is_dense(aim.start))
            )
            if self.dense and climb is self._sparse_climb:
                self._dense_climb.foot = aim.start.reliability.safe_loss
                climb.restart()
            if dense_is_due or not self.dense:
                break
        return aim, max(length, ESTIMATE_WORK * self.dense)

    def _is_dense(self, point: Solution) -> bool:
        return not self._lane.loss(self._lane.ledger.model.indices(point.links), self.P.dense_work)[1]

    def _draw(self, dense_is_due: bool):
        archive, climb = self._lane.ledger.archive, None
        growth = self.P.front_growth if self._is_front else self.P.growth
        if not archive.solutions or not len(archive.boxes):
            aim = aim_at(archive, self._lane.ledger.fallback, archive.limits)
        elif archive.objective is Objective.COST_RELIABILITY and self._random.random() < self.P.climbing:
            has_dense_end = self._dense_climb.foot < float("inf")
            climb = self._dense_climb if dense_is_due and has_dense_end else self._sparse_climb
            rounds = self._sparse_climb.rounds
            aim = climb.next_aim(archive)
            growth = self.P.climb_growth if self._sparse_climb.rounds > rounds else 1.0
        else:
            aim = random_aim(archive, self._random, self.P)
        self._length = min(self._length * growth, self.longest)
        return aim, climb
