"""Local search: one anneal after another, as `plan` orders them.

Where sweeps are slow or impossible, an anneal *guesses* each loss from its lower bound, keeps what it
finds in an archive of its own, and has only its best design evaluated.
"""

import math
from random import Random

import numpy as np

from core.compiled.jit import Ints
from core.engines.anneal.chain import CHAIN, MEMO, anneal
from core.engines.anneal.moves import make_walk
from core.engines.anneal.plan import Plan
from core.engines.arrays import FINISHED, FOUND
from core.evaluators.bandwidth import UNPRICED
from core.evaluators.evaluator import ESTIMATE_WORK, Point
from core.evaluators.reliability import Reliability
from core.model.model import LinkSet
from core.runtime.archive import LOSS, Archive, figures_of
from core.runtime.worker import Lane, boxes_of

# An anneal starts at a random heat, as a share of a chosen link's mean cost, and cools by a fixed factor.
_LEAST_HEAT, _MOST_HEAT, _COOLING = 0.03, 0.6, 6
_SWEEP_LIMIT = 200_000
_SLOW_SWEEP = 5000  # From this much work a sweep, every other anneal guesses.


class Annealer:
    """One thread's local search. `fallback` is where it starts while the archive is empty."""

    def __init__(self, lane: Lane, fallback: Point, seed: str) -> None:
        self.lane, self.random = lane, Random(seed)
        self.plan = Plan(lane, fallback, self.random)
        self.idle_work = 0  # Since the last improvement that this search made.
        self._chains = np.zeros(1, CHAIN)
        self._chain = self._chains[0]
        self._memos = np.zeros(2**15, MEMO)
        self._found = np.empty(len(lane.question.links), np.int32)
        self._guesses: Archive | None = None
        self._last_guess: Point | None = None
        self._anneals = 0
        self._running = False
        self._chain["base"] = (1 - 1e-6) * lane.run.least_loss

    def advance(self, work: int) -> None:
        lane, run, until = self.lane, self.lane.run, self.lane.work + work
        self.idle_work += work
        while lane.work < until and not (run.over or run.proven):
            if not self._running:
                self._begin()
            ending = anneal(
                lane.question, self._chains, self._walk, self._memos, boxes_of(self._guesses or run.archive),
                self._found, *lane.quotas(until - lane.work), UNPRICED, lane.room, lane.flow_room,
            )  # fmt: skip
            lane.count_evaluations()
            if ending == FOUND:
                self._take(run.instance.from_indices(self._found[: self._chain["found_size"]]))
            elif ending == FINISHED:
                self._end()

    def _begin(self) -> None:
        lane, chain, question = self.lane, self._chain, self.lane.question
        aim, length = self.plan.next()
        chosen = lane.run.instance.flags(aim.start.links) | question.fixed
        self._walk = make_walk(question, chosen, self.random.getrandbits(62))
        picked = self._walk.picked[: self._walk.tally[0]["size"]]
        self._anneals += 1
        wide = self._choose_evaluation(aim.start, picked)
        self._memos["hash"] = 1

        # Temperatures and weights are in cost units, so they scale with the links that the design chooses.
        costs = question.links["cost"][picked][question.fixed[picked] == 0]
        scale = costs.mean() if len(costs) else np.median(question.links["cost"][question.fixed == 0])
        chain["hot"] = scale * _LEAST_HEAT * (_MOST_HEAT / _LEAST_HEAT) ** self.random.random()
        chain["cold"] = chain["hot"] / _COOLING
        chain["loss_weight"] = chain["bandwidth_weight"] = scale * max(3, len(costs) / 3)
        chain["aim_loss"], chain["aim_bandwidth"], chain["bandwidth"] = aim.loss, aim.bandwidth, aim.start.bandwidth
        chain["began"], chain["length"] = lane.work, max(length, ESTIMATE_WORK * wide)
        self._running = True

    def _choose_evaluation(self, start: Point, picked: Ints) -> bool:
        """Set the chain to sweep or to guess. True if the start is too wide to sweep."""
        lane, chain, began = self.lane, self._chain, self.lane.work
        loss, exact = lane.loss(picked, _SWEEP_LIMIT)
        sweep_work = lane.work - began
        chain["sweep_limit"], chain["stretch"], self._guesses = max(20_000, 4 * sweep_work), 1.0, None
        if not exact or self.plan.dense or (sweep_work > _SLOW_SWEEP and self._anneals % 2):
            # Guessing drifts toward designs that the bound flatters, so the last one is the best guide.
            chain["sweep_limit"], chain["stretch"] = 0, self._stretch_of(self._last_guess or start)
            loss = lane.loss(picked, 0)[0] * chain["stretch"]
            self._guesses = Archive(lane.run.instance)
        chain["loss"] = loss
        return not exact

    def _take(self, links: LinkSet) -> None:
        run = self.lane.run
        self.lane.spend(1000)
        if self._guesses is None:
            self._offer(links)
        else:
            guess = Reliability(float(self._chain["found_loss"]))
            self._guesses.add(Point(links, run.instance.cost(links), guess, run.evaluator.bandwidth(links)))
        archive = self._guesses or run.archive
        if archive.axes[0] == LOSS and not archive.objective.is_front and len(boxes := archive.boxes):
            self._chain["aim_loss"] = boxes[0, LOSS]  # The most reliable design so far moves the aim.

    def _end(self) -> None:
        """Have the best guess evaluated; on a front, all that promise something, unless that is slow."""
        self._running = False
        if self._guesses is None or not (guesses := self._guesses.points):
            return
        aim = (math.inf, self._chain["aim_loss"], -self._chain["aim_bandwidth"])
        best = min(guesses, key=lambda guess: (np.greater(figures_of(guess), aim).any(), guess.cost))
        point = self._offer(best.links)
        if not self._guesses.objective.is_front:
            self._last_guess = point
        elif point.reliability.interval is None and not self.plan.dense:
            for guess in guesses:
                if self.lane.run.archive.wants(figures_of(guess)):
                    self._offer(guess.links)

    def _offer(self, links: LinkSet) -> Point:
        point, kept = self.lane.offer(links)
        if kept:
            self.idle_work = 0
        return point

    def _stretch_of(self, point: Point) -> float:
        """How far a design's loss lies above its lower bound."""
        loss, (bound, _) = point.reliability.safe_loss, self.lane.loss(self.lane.run.instance.indices(point.links), 0)
        return loss / bound if 0 < bound <= loss < math.inf else 1.0
