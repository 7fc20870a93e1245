"""What every engine provides."""

from abc import ABC, abstractmethod

from core.runtime.worker import Worker

DONE = 0.0


class Engine(ABC):
    """One way of finding designs or proofs, on one thread. Each subclass declares what it `assumes`."""

    def __init__(self, worker: Worker) -> None:
        self.worker, self.ledger, self.model = worker, worker.ledger, worker.ledger.model

    @abstractmethod
    def advance(self, work: int) -> float:
        """Do about this much work, count it on the worker, and tell the ledger what was found.

        Returns the engine's claim on further work, where 1 is an even share, or DONE.
        """
