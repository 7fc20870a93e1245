"""Where the next anneal starts, and what it aims at."""

from random import Random
from typing import NamedTuple

import numpy as np

from core.archive import LOSS, NARROWNESS, Archive, Figures
from core.measures.evaluator import Point


class Aim(NamedTuple):
    start: Point
    loss: float
    bandwidth: float


def choose_aim(archive: Archive, fallback: Point, random: Random) -> Aim:
    """A box of the archive and a design beside it; on a front, as often a place in a gap between two designs."""
    points, boxes = archive.points, archive.boxes
    if not points or not len(boxes):
        return _aim(fallback, archive.limits)
    box = boxes[random.randrange(len(boxes))]
    if not archive.objective.is_front:
        return _aim(points[0], boxes[0] if random.random() < 0.6 else box)  # The other boxes only break ties.
    if len(points) > 1 and random.random() < 0.5:
        return _in_a_gap(archive, random)
    axis = archive.axes[0]
    near = int(np.searchsorted(archive.figures[:, axis], box[axis])) - random.randrange(2)
    return _aim(points[min(max(near, 0), len(points) - 1)], box)


def _in_a_gap(archive: Archive, random: Random) -> Aim:
    """Gaps are drawn by their width on a logarithmic scale, so that the wide ones fill first."""
    figures, pair = archive.figures, list(archive.axes[:2])
    along = figures[:, pair[0]]
    along = np.log(np.maximum(along, along[1] / 4))
    place = float(np.interp(random.uniform(along[0], along[-1]), along, np.arange(len(along))))
    low = min(int(place), len(along) - 2)
    (one, other), part = figures[low : low + 2], place - low
    between = one + part * (other - one)
    between[LOSS] = one[LOSS] ** (1 - part) * other[LOSS] ** part
    limits = archive.limits.copy()
    limits[pair] = between[pair]
    return _aim(archive.points[low], limits)


def _aim(start: Point, limits: Figures) -> Aim:
    return Aim(start, float(limits[LOSS]), float(-limits[NARROWNESS]))
