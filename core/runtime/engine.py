"""What every engine provides."""

import math
from abc import ABC, abstractmethod

from core.criteria.registry import Solution
from core.model.model import LinkSet
from core.runtime.progress import Progress
from core.runtime.worker import Worker

DONE = 0.0
_FRUITLESS_ATTEMPTS = 10


class Engine(ABC):
    """One way of finding designs or proofs, on one thread. Each subclass declares what it `assumes`."""

    def __init__(self, worker: Worker) -> None:
        self.worker, self.ledger, self.model = worker, worker.ledger, worker.ledger.model

    def head_start(self) -> int:
        """The work that it does before any other engine begins, which then may never have to be compiled or loaded."""
        return 0

    @abstractmethod
    def advance(self, work: int) -> float:
        """Do about this much work, count it on the worker, and tell the ledger what was found.

        Returns its weight, or DONE. Engines get work in proportion to their weights, and 1 is the usual one.
        """


class Search(Engine):
    """An engine that only looks for designs. Its weight grows with how much it has lately improved the answer."""

    def __init__(self, worker: Worker) -> None:
        super().__init__(worker)
        self._progress = worker.shared(Progress)

    def offer(self, links: LinkSet) -> Solution:
        archive, first = self.ledger.archive, self.ledger.archive.ranked[0]
        before = math.inf if archive.objective.is_front else archive.figures[:, first].min(initial=math.inf)
        solution, kept = self.worker.offer(links)
        if kept and solution.figures[first] < before:
            self._progress.record(type(self), before, solution.figures[first])
        return solution

    def weight(self, longest_attempt: float) -> float:
        """Its weight, or DONE once the work since the last better design is that of many of its longest attempts."""
        if self.worker.idle_work > _FRUITLESS_ATTEMPTS * longest_attempt:
            return DONE
        return self._progress.weight(type(self))
