"""Exact reliability: the probability that the links which work connect all the terminals."""

import math

import numpy as np

from core.compiled.jit import Ints
from core.evaluators.exact import loss as reliability
from core.evaluators.exact.workspace import WORK, Room, make_room
from core.model.model import Instance
from core.runtime.control import Control

MOST_STATES = 2**23  # 320 MiB, touched only as far as a sweep needs.
FEW_STATES = 2**15
WORK_A_SECOND = 40_000_000
_QUICK_WORK = 200_000


def room_for(instance: Instance, control: Control, states: int = FEW_STATES) -> Room:
    return make_room(instance.node_count, len(instance.links), states, np.frombuffer(control.flag, np.uint8))


class Sweeper:
    """Sweeps link sets of one instance, on one thread. It gives up on a block that needs more than about `seconds`.

    The allowance is counted in work, not on a clock, so the same links always get the same treatment.
    """

    def __init__(self, instance: Instance, control: Control, seconds: float) -> None:
        self._instance, self._control = instance, control
        self._work_limit = int(min(seconds, 1e6) * WORK_A_SECOND)
        self._room = room_for(instance, control)
        self._large_room: Room | None = None

    def loss(self, picked: Ints) -> tuple[float, bool]:
        """The loss and True, or a lower bound on it and False if the links are too wide to sweep."""
        loss, exact = self._sweep(picked, min(_QUICK_WORK, self._work_limit), self._room)
        if not exact and self._work_limit > _QUICK_WORK:
            self._large_room = self._large_room or room_for(self._instance, self._control, MOST_STATES)
            loss, exact = self._sweep(picked, self._work_limit, self._large_room)
        return loss, exact

    @property
    def work(self) -> int:
        return sum(int(room.meter[WORK]) for room in (self._room, self._large_room) if room)

    def least_loss(self, picked: Ints) -> float:
        """A lower bound, in linear time. It is infinite exactly when the links do not connect the terminals."""
        return self._sweep(picked, 0, self._room)[0]

    def _sweep(self, picked: Ints, work_limit: int, room: Room) -> tuple[float, bool]:
        instance = self._instance
        loss, exact = reliability.loss(
            instance.table, picked, instance.terminal, len(instance.terminals), math.inf, work_limit, room
        )
        if not exact and work_limit:
            self._control.check()
        return loss, exact
