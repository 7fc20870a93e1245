"""The order and the length of one thread's anneals."""

from random import Random

from core.data.problem import Objective
from core.engines.anneal.targets import Aim, Climb, aim_at, random_aim
from core.evaluators.evaluator import ESTIMATE_WORK, Point
from core.evaluators.exact.evaluator import WORK_A_SECOND
from core.runtime.worker import Lane

_LONGEST_SHARE = 0.15  # Of the time limit, for one anneal.
_CLIMBING = 0.9  # The share of aims on a cost-reliability front that follow a climb.
_DENSE_SHARE = 0.4
_DENSE_SWEEP = 20_000  # A design that takes more work than this to sweep is dense.


class Plan:
    """For one objective each anneal is longer than the last. A front needs many short ones at first.

    The dense end of a front is slow to evaluate and seldom built. It gets a set share of the work, and
    a climb of its own with longer steps.
    """

    def __init__(self, lane: Lane, fallback: Point, random: Random) -> None:
        self._lane, self._fallback, self._random = lane, fallback, random
        self._is_front = lane.run.archive.objective.is_front
        self._sparse_climb, self._dense_climb = Climb(0.025, random), Climb(0.12, random)
        choices = min(int((lane.question.fixed == 0).sum()), 4 * len(lane.question.terminal))
        most = _LONGEST_SHARE * WORK_A_SECOND * min(max(1, lane.run.settings.seconds), 600)
        self.longest = min(most, 20_000.0 * choices**2)
        self._length = (400.0 if self._is_front else 2000.0) * choices
        self.dense = False  # Whether the current anneal is at the dense end of a front.
        self._dense_work = self._began = 0

    def next(self) -> tuple[Aim, float]:
        """The next anneal's aim, and its length in work."""
        lane, length = self._lane, self._length
        self._dense_work += (lane.work - self._began) * self.dense
        self._began = lane.work
        dense_is_due = self._dense_work + ESTIMATE_WORK < _DENSE_SHARE * lane.work
        for _ in range(8):
            lane.spend(3000)
            with lane.lock:
                aim, climb = self._draw(dense_is_due)
            self.dense = self._is_front and (climb is self._dense_climb or self._is_dense(aim.start))
            if self.dense and climb is self._sparse_climb:
                self._dense_climb.foot = aim.start.reliability.safe_loss
                climb.restart()
            if dense_is_due or not self.dense:
                break
        return aim, max(length, ESTIMATE_WORK * self.dense)

    def _is_dense(self, point: Point) -> bool:
        return not self._lane.loss(self._lane.run.instance.indices(point.links), _DENSE_SWEEP)[1]

    def _draw(self, dense_is_due: bool) -> tuple[Aim, Climb | None]:
        archive, climb = self._lane.run.archive, None
        growth = 1.02 if self._is_front else 1.5
        if not archive.points or not len(archive.boxes):
            aim = aim_at(self._fallback, archive.limits)
        elif archive.objective is Objective.COST_RELIABILITY and self._random.random() < _CLIMBING:
            has_dense_end = self._dense_climb.foot < float("inf")
            climb = self._dense_climb if dense_is_due and has_dense_end else self._sparse_climb
            rounds = self._sparse_climb.rounds
            aim = climb.next_aim(archive)
            growth = 1.7 if self._sparse_climb.rounds > rounds else 1.0
        else:
            aim = random_aim(archive, self._random)
        self._length = min(self._length * growth, self.longest)
        return aim, climb
