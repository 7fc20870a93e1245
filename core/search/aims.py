"""Where the next anneal starts, and what it aims at."""

import math
from random import Random
from typing import NamedTuple

import numpy as np

from core.archive import LOSS, NARROWNESS, Archive, Figures
from core.measures.evaluator import Point
from core.problem import Objective

_CLIMBING = 0.9  # The share of aims on a cost-reliability front that follow the climb.
_STEP = 0.025  # The share by which a step of the climb should grow the design.


class Aim(NamedTuple):
    start: Point
    loss: float
    bandwidth: float
    climbing: bool = False


class Aims:
    """Aims are boxes of the archive, places in the gaps of a front, and steps of a climb.

    The climb goes up a cost-reliability front a link or a few at a time, again and again, so each
    anneal starts from a design that the last one has just improved, and has little to change.
    """

    def __init__(self, fallback: Point, random: Random) -> None:
        self._fallback, self._random = fallback, random
        self._loss, self._stride, self._size = math.inf, 0.0, 0

    def restart_climb(self) -> None:
        self._loss = math.inf

    def next(self, archive: Archive) -> Aim:
        points, boxes, random = archive.points, archive.boxes, self._random
        if not points or not len(boxes):
            return _aim(self._fallback, archive.limits)
        box = boxes[random.randrange(len(boxes))]
        if not archive.objective.is_front:
            return _aim(points[0], boxes[0] if random.random() < 0.6 else box)  # The other boxes only break ties.
        if archive.objective is Objective.COST_RELIABILITY and random.random() < _CLIMBING:
            return self._climb(archive)
        if len(points) > 1 and random.random() < 0.5:
            return self._in_a_gap(archive)
        axis = archive.axes[0]
        near = int(np.searchsorted(archive.figures[:, axis], box[axis])) - random.randrange(2)
        return _aim(points[min(max(near, 0), len(points) - 1)], box)

    def _climb(self, archive: Archive) -> Aim:
        losses = archive.figures[:, LOSS]
        if not max(losses[-1] * 1.001, 1e-200) < self._loss < math.inf:
            start, self._loss, self._stride = archive.points[0], losses[0], 0.3 / max(1.0, losses[0])
            self._size = start.links.bit_count()
        else:
            reached = int(np.searchsorted(-losses, -self._loss))  # The cheapest design that met the last aim.
            size = archive.points[reached].links.bit_count()
            grown, wanted = size - self._size, max(1.0, _STEP * size)
            self._stride = min(3.0, self._stride * min(1.5, max(0.6, wanted / max(grown, 0.1))))
            step_back = grown > 4 * wanted or self._random.random() < 0.2
            start = archive.points[max(0, reached - step_back)]
            self._size = min(size, start.links.bit_count() + 2)
        self._loss *= math.exp(-self._stride * self._random.uniform(0.5, 1.5))
        return Aim(start, self._loss, -archive.limits[NARROWNESS], climbing=True)

    def _in_a_gap(self, archive: Archive) -> Aim:
        """Gaps are drawn by their width on a logarithmic scale, so that the wide ones fill first."""
        figures, pair = archive.figures, list(archive.axes[:2])
        along = np.log(np.maximum(figures[:, pair[0]], figures[1, pair[0]] / 4))
        place = float(np.interp(self._random.uniform(along[0], along[-1]), along, np.arange(len(along))))
        low = min(int(place), len(along) - 2)
        (one, other), part = figures[low : low + 2], place - low
        between = one + part * (other - one)
        between[LOSS] = one[LOSS] ** (1 - part) * other[LOSS] ** part
        limits = archive.limits.copy()
        limits[pair] = between[pair]
        return _aim(archive.points[low], limits)


def _aim(start: Point, limits: Figures) -> Aim:
    return Aim(start, float(limits[LOSS]), float(-limits[NARROWNESS]))
