"""Exact reliability: the probability that the parts which work connect the terminals."""

import math

from core.compiled.jit import Ints
from core.compiled.records import WORK_A_SECOND
from core.compiled.stop import StopFlag
from core.evaluators.any_loss import Workspaces, loss_within, make_workspaces
from core.evaluators.carried.evaluator import Congestion
from core.model.model import Model

_MOST_STATES = 2**23  # 384 MiB, touched only as far as it is needed.
_QUICK_WORK = 1_000_000  # About what it takes to outgrow the small table.


class ExactEvaluator:
    """Evaluates link sets of one model, on one thread. It gives up on a block that needs more than about `seconds`.

    The allowance is counted in work, not on a clock, so the same links always get the same treatment.
    """

    def __init__(self, model: Model, stop: StopFlag, seconds: float) -> None:
        self._model, self._stop = model, stop
        self._work_limit = int(min(seconds, 1e6) * WORK_A_SECOND)
        self._small = make_workspaces(model, stop)
        self._large: Workspaces | None = None
        self.congestion = Congestion(model, stop) if model.measure.counts_congestion else None

    def loss(self, picked: Ints) -> tuple[float, bool]:
        """The loss and True, or a lower bound on it and False if the links are too wide."""
        value, exact = self._loss(picked, min(_QUICK_WORK, self._work_limit), self._small)
        if not exact and self._work_limit > _QUICK_WORK:
            self._large = self._large or make_workspaces(self._model, self._stop, _MOST_STATES)
            value, exact = self._loss(picked, self._work_limit, self._large)
        if exact and self.congestion and value < math.inf:
            whole = self.congestion.exact_loss(picked, value, self._work_limit)
            return (value, False) if whole is None else (whole, True)
        return value, exact

    def least_loss(self, picked: Ints) -> float:
        """A lower bound, in linear time. It is infinite when the links do not connect the terminals."""
        return self._loss(picked, 0, self._small)[0]

    @property
    def work(self) -> int:
        work = sum(int(spaces.exact.meter["work"][0]) for spaces in (self._small, self._large) if spaces)
        return work + (self.congestion.work if self.congestion else 0)

    def _loss(self, picked: Ints, work_limit: int, workspaces: Workspaces) -> tuple[float, bool]:
        if len(chances := workspaces.hazards.table.chances):
            chances[:] = self._model.hazards.table.chances  # An analysis changes them between calls.
        value, exact = loss_within(self._model, picked, work_limit, workspaces)
        if not exact and work_limit:
            self._stop.check()
        return value, exact
