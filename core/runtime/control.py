"""Running work on a thread of its own while the caller's thread keeps the clock and talks to the observer.

Kernels release the interpreter's lock and poll one flag, so the time limit, Ctrl+C and the observer
all stop the work the same way, also in the middle of one long evaluation.
"""

import math
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from importlib import import_module
from queue import Empty, SimpleQueue
from typing import TypeVar

from core.compiled.stop import StopFlag
from core.compiled.waiting import Waiter, waiting_with
from core.data.errors import Interrupted
from core.data.events import Event, Observer, Stage

Answer = TypeVar("Answer")
_POLL_SECONDS = 0.01
_GRACE_SECONDS = 0.25  # How long stopped work may take to wind up before it is left behind.


class _NotCompiled(Exception):
    """Work that was to be brief needs a kernel that is not in the cache."""


class _Impatient(Waiter):
    def while_compiling(self) -> None:
        raise _NotCompiled


class Control(Waiter):
    """What the working thread sees of the caller."""

    def __init__(self, observer: Observer | None = None, seconds: float = math.inf) -> None:
        self.observed = observer is not None
        self.wants_table = getattr(observer, "wants_table", False)  # Any object with the two methods is an observer.
        self.seconds = seconds
        self.stop = StopFlag()
        self.interrupted = False
        self._observer = Observer() if observer is None else observer
        self._events: SimpleQueue[Event | None] = SimpleQueue()
        self._started: float | None = None
        self._stage: Stage | None = None
        self._is_compiling = False
        self._pausing = threading.Lock()
        self._waiting_threads, self._paused_at = 0, 0.0

    @property
    def elapsed(self) -> float:
        """Seconds of work, without the waits for kernels."""
        with self._pausing:
            now = self._paused_at if self._waiting_threads else time.perf_counter()
            return 0.0 if self._started is None else now - self._started

    @contextmanager
    def off_the_clock(self) -> Iterator[None]:
        with self._pausing:
            self._paused_at = self._paused_at if self._waiting_threads else time.perf_counter()
            self._waiting_threads += 1
        try:
            yield
        finally:
            with self._pausing:
                self._waiting_threads -= 1
                if not self._waiting_threads:
                    self._resume()

    def _resume(self) -> None:
        if self._started is not None:
            self._started += time.perf_counter() - self._paused_at
        if self._is_compiling and self._stage:
            self.emit(self._stage)
        self._is_compiling = False

    def while_compiling(self) -> None:
        self.stop.check()
        if not self._is_compiling:
            self._is_compiling = True
            self.emit(Stage("compile"))

    def emit(self, event: Event) -> None:
        if isinstance(event, Stage) and event.name != "compile":
            self._stage = event
        if self.observed:
            self._events.put(event)

    def run(self, work: Callable[[], Answer], *modules: str) -> Answer:
        """The answer of `work`, whose clock starts once `modules` are imported. Raises Interrupted if there is none."""
        answer: Future[Answer] = Future()
        threading.Thread(target=self._work, args=(work, modules, answer), daemon=True, name="ntd-solver").start()
        try:
            self._watch()
        finally:
            self.stop.set()
        if not answer.done():
            raise Interrupted
        return answer.result()

    def run_briefly(self, work: Callable[[], Answer]) -> Answer:
        """The answer of work that is over in moments. It stays on this thread, since starting one takes longer."""
        if self._observer.should_stop():
            return self.run(work)
        try:
            with waiting_with(_Impatient()):
                answer = work()
        except _NotCompiled:
            return self.run(work)
        while not self._events.empty():
            if event := self._events.get():
                self._observer.notify(event)
        return answer

    def _work(self, work: Callable[[], Answer], modules: tuple[str, ...], answer: Future[Answer]) -> None:
        try:
            for module in ("core.evaluators.exact.loss", *modules):
                import_module(module)
            self.stop.check()
            self._started = time.perf_counter()
            with waiting_with(self):
                answer.set_result(work())
        except BaseException as error:  # noqa: BLE001 - it is raised again on the calling thread
            answer.set_exception(error)
        self._events.put(None)

    def _watch(self) -> None:
        """Pass events on until the work ends, or has been told to stop for longer than the grace."""
        leave_at = math.inf
        while time.perf_counter() < leave_at:
            if not self.stop.is_set:
                self.interrupted = self._observer.should_stop()
                if self.interrupted or self.elapsed > self.seconds:
                    self.stop.set()
                    leave_at = time.perf_counter() + _GRACE_SECONDS
            with suppress(Empty):
                if (event := self._events.get(timeout=_POLL_SECONDS)) is None:
                    return
                self._observer.notify(event)
