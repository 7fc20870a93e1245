"""What local processes and a cluster share: runs travel as pickles, and a few more are sent than there are workers."""

import math
import pickle
import time
import traceback
from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import islice
from queue import Empty, SimpleQueue

from core.data.events import Observer
from core.studies.executors.base import Answer, Executor, Item, Work, attempt

Reply = bytes | Exception | None  # A pickled outcome, why there is none, or None for a run that never began.
_POLL = 0.02
_GRACE = 0.8  # Seconds that stopped runs have to hand in their best.


class Remote(Executor):
    @property
    @abstractmethod
    def slots(self) -> int:
        """How many runs can be under way at once."""

    @abstractmethod
    def _begin(self, observer: Observer) -> None:
        """Get ready for a batch of runs."""

    @abstractmethod
    def _send(self, payload: bytes, reply: Callable[[Reply], None]) -> None:
        """Have a worker `carry_out` the payload. `reply` is called once, from any thread."""

    @abstractmethod
    def _stop(self) -> None:
        """Tell the runs of this batch to stop."""

    def _check(self) -> None:
        """Raise if no more replies can come."""

    def finished(
        self, work: Work[Item, Answer], items: Iterable[Item], observer: Observer | None = None
    ) -> Iterator[tuple[int, Answer | Exception]]:
        observer = Observer() if observer is None else observer
        self._begin(observer)
        replies: SimpleQueue[tuple[int, Reply]] = SimpleQueue()
        waiting, awaited, leave_at = enumerate(items), 0, math.inf

        def reply_for(position: int) -> Callable[[Reply], None]:
            return lambda reply: replies.put((position, reply))

        try:
            while time.monotonic() < leave_at or not replies.empty():
                if leave_at == math.inf and observer.should_stop():
                    waiting, leave_at = enumerate(()), time.monotonic() + _GRACE
                    self._stop()
                for position, item in islice(waiting, max(0, 2 * self.slots - awaited)):
                    self._send(pickle.dumps((work, item)), reply_for(position))
                    awaited += 1
                if not awaited:
                    return
                self._check()
                reply = None
                with suppress(Empty):
                    position, reply = replies.get(timeout=_POLL)
                    awaited -= 1
                if reply is not None:
                    yield position, pickle.loads(reply) if isinstance(reply, bytes) else reply
        finally:
            if awaited:
                self._stop()


def carry_out(payload: bytes, observer: Observer) -> bytes | None:
    """The worker's side of a run."""
    if observer.should_stop():
        return None
    outcome = attempt(_unpacked, payload, observer)
    if isinstance(outcome, Exception):  # A traceback does not pickle.
        outcome.add_note("".join(traceback.format_tb(outcome.__traceback__)))
    try:
        packed = pickle.dumps(outcome)
        if isinstance(outcome, Exception):
            pickle.loads(packed)  # One whose constructor has arguments of its own fails only here.
    except Exception as error:  # noqa: BLE001 - pickling raises whatever the object's own code does
        cause = outcome if isinstance(outcome, Exception) else error
        return pickle.dumps(RuntimeError(f"{type(cause).__name__}: {cause}"))
    return packed


def _unpacked(payload: bytes, observer: Observer) -> object:
    work, item = pickle.loads(payload)
    return work(item, observer)
