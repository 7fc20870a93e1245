"""The unexplored nodes of the branch and bound, which all threads share."""

import heapq
import math
import threading
from collections.abc import Iterable
from itertools import count
from typing import NamedTuple

import numpy as np

from core.compiled.jit import Floats, Ints
from core.engines.branch.parameters import PARAMETERS
from core.engines.branch.tree import NO_DECISION
from core.model.tolerances import COST_MARGIN
from core.runtime.ledger import Ledger


class Subproblem(NamedTuple):
    """The decisions in `trail`, then `decision`. No design with them beats `cost`, `loss` or `bandwidth`."""

    cost: float
    loss: float
    bandwidth: float
    trail: Ints
    decision: int


class Entry(NamedTuple):
    bound: float
    age: int
    subproblem: Subproblem


class Pool:
    """The lowest bound is taken first, so that the bound on the whole problem rises as time passes."""

    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self.shares: Floats = ledger.model.table["cost"] / 2
        self._ages = count()
        self._lock = threading.Lock()
        self._heap = [self._entry(Subproblem(0.0, 0.0, math.inf, np.empty(0, np.int32), NO_DECISION))]
        self._overflow: list[Entry] = []
        self._in_hand: dict[int, float] = {}
        self._undecided = math.inf  # The least bound of designs that were too wide to evaluate exactly.
        self.bound = -math.inf

    @property
    def is_exhausted(self) -> bool:
        with self._lock:
            return not (self._heap or self._overflow or self._in_hand)

    def take(self) -> Entry | None:
        with self._lock:
            if not (self._overflow or self._heap):
                return None
            entry = self._overflow.pop() if self._overflow else heapq.heappop(self._heap)
            self._in_hand[entry.age] = entry.bound
            return entry

    def give_back(self, taken: Entry, rest: Iterable[Subproblem]) -> None:
        """Replace a node by what is left of it, and tell the ledger what that proves."""
        with self._lock:
            for entry in map(self._entry, rest):
                if self._overflow or len(self._heap) >= PARAMETERS.largest_pool:
                    self._overflow.append(entry)
                else:
                    heapq.heappush(self._heap, entry)
            del self._in_hand[taken.age]
            waiting = (entry.bound for entry in self._heap[:1] + self._overflow)
            bound = min([*self._in_hand.values(), *waiting, self._undecided])
            if bound > self.bound:
                self.bound = bound
                self._ledger.raise_bound(bound)

    def leave_undecided(self, subproblem: Subproblem) -> None:
        with self._lock:
            self._undecided = min(self._undecided, self._entry(subproblem).bound)

    def _entry(self, subproblem: Subproblem) -> Entry:
        """A front has no one figure to bound, so its nodes are taken as they came."""
        goal = self._ledger.archive.objective
        bounds = {"cost": subproblem.cost, "reliability": subproblem.loss, "bandwidth": -subproblem.bandwidth}
        if total := self._ledger.criteria.total:
            bounds["total_cost"] = total.of(subproblem.cost, subproblem.loss) * (1 - COST_MARGIN)
        return Entry(-math.inf if goal.is_front else bounds[goal.axes[0]], next(self._ages), subproblem)
