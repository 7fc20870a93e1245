"""Where the next anneal starts, and what it aims at."""

import math
from random import Random
from typing import NamedTuple

import numpy as np

from core.evaluators.evaluator import Point
from core.runtime.archive import LOSS, NARROWNESS, Archive, Figures


class Aim(NamedTuple):
    start: Point
    loss: float
    bandwidth: float


def aim_at(start: Point, box: Figures) -> Aim:
    return Aim(start, float(box[LOSS]), float(-box[NARROWNESS]))


def random_aim(archive: Archive, random: Random) -> Aim:
    """A box and a design beside it; on a front, as often a place in a gap between two designs."""
    points, boxes = archive.points, archive.boxes
    box = boxes[random.randrange(len(boxes))]
    if not archive.objective.is_front:
        return aim_at(points[0], boxes[0] if random.random() < 0.6 else box)  # The other boxes only break ties.
    if len(points) > 1 and random.random() < 0.5:
        return _in_a_gap(archive, random)
    axis = archive.axes[0]
    near = int(np.searchsorted(archive.figures[:, axis], box[axis])) - random.randrange(2)
    return aim_at(points[min(max(near, 0), len(points) - 1)], box)


def _in_a_gap(archive: Archive, random: Random) -> Aim:
    """Gaps are drawn by their width on a logarithmic scale, so that the wide ones fill first."""
    figures, pair = archive.figures, list(archive.axes[:2])
    along = np.log(np.maximum(figures[:, pair[0]], figures[1, pair[0]] / 4))
    place = float(np.interp(random.uniform(along[0], along[-1]), along, np.arange(len(along))))
    low = min(int(place), len(along) - 2)
    (one, other), part = figures[low : low + 2], place - low
    between = one + part * (other - one)
    between[LOSS] = one[LOSS] ** (1 - part) * other[LOSS] ** part
    limits = archive.limits.copy()
    limits[pair] = between[pair]
    return aim_at(archive.points[low], limits)


class Climb:
    """Aims that go up a cost-reliability front from the loss `foot`, again and again.

    Each anneal then starts from a design that the last one has just improved, and has little to change.
    The stride adapts so that a step adds about the share `step` of the design's links, or one link.
    """

    def __init__(self, step: float, random: Random) -> None:
        self.foot, self.loss, self.rounds = math.inf, math.inf, 0
        self._step, self._random = step, random
        self._stride, self._size = 0.0, 0

    def restart(self) -> None:
        self.loss = math.inf

    def next_aim(self, archive: Archive) -> Aim:
        losses = archive.figures[:, LOSS]
        if not max(losses[-1] * 1.001, 1e-200) < self.loss < math.inf:
            self.loss, self.rounds = min(self.foot, losses[0]), self.rounds + 1
            start = archive.points[max(0, int(np.searchsorted(-losses, -self.loss, "right")) - 1)]
            self._stride, self._size = 12 * self._step / max(1.0, self.loss), start.links.bit_count()
        else:
            reached = int(np.searchsorted(-losses, -self.loss))  # The cheapest design that met the last aim.
            size = archive.points[reached].links.bit_count()
            grown, wanted = size - self._size, max(1.0, self._step * size)
            self._stride = min(4.0, self._stride * min(1.5, max(0.6, wanted / max(grown, 0.1))))
            step_back = grown > 3 * max(1.3, self._step * self._size) or self._random.random() < 0.2
            start = archive.points[max(0, reached - step_back)]
            self._size = min(size, start.links.bit_count() + 2)
        self.loss *= math.exp(-self._stride * self._random.uniform(0.5, 1.5))
        return Aim(start, self.loss, -archive.limits[NARROWNESS])
