"""Local search: one anneal after another, each longer than the last, each aimed at a box of the archive."""

import math
import os
import random

import numpy as np

from core.archive import LOSS, NARROWNESS, Archive, figures_of
from core.instance import LinkSet
from core.kernels.anneal import CHAIN, MEMO, anneal
from core.kernels.moves import make_walk
from core.kernels.question import FINISHED, FOUND
from core.kernels.reliability import loss
from core.measures.evaluator import Point
from core.measures.reliability import Reliability
from core.search.lane import Lane, boxes_of

P = eval(os.environ.get("P", "{}"))
_NO_COSTS = np.empty(0)
_WORK_A_SECOND = 40_000_000
_SWEEP_LIMIT = 200_000
_SLOW_SWEEP = P.get("slow", 5000)  # From this much work a sweep, every other anneal guesses losses from their bounds.


class Annealer:
    """One thread's local search. `start` is where it begins while the archive is empty."""

    def __init__(self, lane: Lane, start: Point, seed: str) -> None:
        self.lane, self.start, self.random = lane, start, random.Random(seed)
        self.idle_work = 0  # Since the last improvement that this search made.
        self._chains = np.zeros(1, CHAIN)
        self._chain = self._chains[0]
        self._memos = np.zeros(2**16, MEMO)
        self._found = np.empty(len(lane.question.links), np.int32)
        self._guesses: Archive | None = None
        self._anneals = 0
        self._running = False
        self._length = 2000.0 * min(int((lane.question.fixed == 0).sum()), 4 * len(lane.question.terminal))
        self.longest = min(P.get("long", 0.15) * _WORK_A_SECOND * min(lane.run.settings.seconds, 600), self._length**2 / 200)

    def advance(self, work: int) -> None:
        lane, until = self.lane, self.lane.work + work
        self.idle_work += work
        while lane.work < until and not (lane.run.over or lane.run.proven) and len(lane.run.archive.boxes):
            if not self._running:
                self._begin()
            boxes = boxes_of(self._guesses or lane.run.archive)
            ending = anneal(
                lane.question, self._chains, self._walk, self._memos, boxes, self._found,
                *lane.quotas(until - lane.work), _NO_COSTS, lane.room, lane.flow_room,
            )  # fmt: skip
            lane.count_evaluations()
            if ending == FOUND:
                self._take(lane.run.instance.from_indices(self._found[: self._chain["found_size"]]))
            elif ending == FINISHED:
                self._end()
            self._follow_archive()

    def _take(self, links: LinkSet) -> None:
        run = self.lane.run
        self.lane.spend(2000)
        if self._guesses is not None:
            guess = Reliability(float(self._chain["found_loss"]))
            self._guesses.add(Point(links, run.instance.cost(links), guess, run.evaluator.bandwidth(links)))
        elif self.lane.offer(links):
            self.idle_work = 0

    def _follow_archive(self) -> None:
        """For one objective the aim moves on with each improvement."""
        archive = self._guesses or self.lane.run.archive
        if not archive.objective.is_front and archive.axes[0] == LOSS and len(boxes := archive.boxes):
            self._chain["aim_loss"] = boxes[0, LOSS]

    def _choose_aim(self) -> tuple[Point, float, float]:
        """A design to start from, and the loss and bandwidth to aim at."""
        with self.lane.lock:
            archive = self.lane.run.archive
            points, figures, boxes = archive.points, archive.figures, archive.boxes
        if not points or not len(boxes):
            return self.start, archive.limits[LOSS], -archive.limits[NARROWNESS]
        if not archive.objective.is_front:
            box = boxes[0] if self._anneals % 3 else boxes[self.random.randrange(len(boxes))]
            return points[0], box[LOSS], -box[NARROWNESS]
        axis = archive.axes[0]
        if self.random.random() < 0.5 and len(points) > 1:  # A place on the front, so that wide gaps fill first.
            place = np.interp(self.random.uniform(*figures[[0, -1], axis]), figures[:, axis], np.arange(len(points)))
            low = min(int(place), len(points) - 2)
            aim = figures[low] + (place - low) * (figures[low + 1] - figures[low])
            aim[LOSS] = figures[low, LOSS] ** (1 - place + low) * figures[low + 1, LOSS] ** (place - low)
            aim = np.where(np.isin(range(3), archive.axes[:2]), aim, archive.limits)
            return points[low], aim[LOSS], -aim[NARROWNESS]
        box = boxes[self.random.randrange(len(boxes))]
        near = int(np.searchsorted(figures[:, axis], box[axis])) - self.random.randrange(2)
        return points[min(max(near, 0), len(points) - 1)], box[LOSS], -box[NARROWNESS]

    def _begin(self) -> None:
        lane, chain, question = self.lane, self._chain, self.lane.question
        self._anneals += 1
        start, chain["aim_loss"], chain["aim_bandwidth"] = self._choose_aim()
        self._walk = make_walk(question, lane.run.instance.flags(start.links) | question.fixed, self.random.getrandbits(62))
        picked = self._walk.picked[: self._walk.tally[0]["size"]]
        began = lane.work
        value, exact = loss(question.links, picked, question.terminal, len(question.terminals), math.inf, _SWEEP_LIMIT, lane.room)
        sweep_work = lane.work - began
        chain["sweep_limit"], chain["stretch"], self._guesses = max(20_000, 4 * sweep_work), 1.0, None
        if not exact or (sweep_work > _SLOW_SWEEP and self._anneals % 2):
            value = start.reliability.safe_loss
            bound, _ = loss(question.links, picked, question.terminal, len(question.terminals), math.inf, 0, lane.room)
            chain["sweep_limit"], chain["stretch"] = 0, (value / bound if 0 < bound <= value < math.inf else 1.0)
            self._guesses = Archive(lane.run.instance)
        self._memos["hash"] = 1
        costs = question.links["cost"][picked][question.fixed[picked] == 0]
        scale = costs.mean() if len(costs) else np.median(question.links["cost"][question.fixed == 0])
        chain["hot"] = scale * math.exp(self.random.uniform(math.log(P.get("hot0", 0.03)), math.log(P.get("hot1", 0.6))))
        chain["cold"] = chain["hot"] / P.get("cool", 8)
        chain["loss"], chain["bandwidth"] = value, start.bandwidth
        chain["loss_weight"] = chain["bandwidth_weight"] = scale * max(3, len(costs) / 3)
        chain["pace"], chain["slope"] = P.get("pace", 1.01), P.get("slope", 0.3)
        chain["began"], chain["length"] = lane.work, self._length
        lane.spend(5000)
        self._length = min(self._length * (1.02 if lane.run.archive.objective.is_front else 1.5), max(self.longest, 1e4))
        self._running = True

    def _end(self) -> None:
        self._running = False
        if self._guesses is not None and (points := self._guesses.points):
            aim = (math.inf, self._chain["aim_loss"], -self._chain["aim_bandwidth"])
            best = min(points, key=lambda point: (np.greater(figures_of(point), aim).any(), point.cost))
            if self.lane.offer(best.links):
                self.idle_work = 0
