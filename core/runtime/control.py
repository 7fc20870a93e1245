"""Running work on a thread of its own while the caller's thread keeps the clock and talks to the observer.

Kernels release the interpreter's lock and poll one flag, so the time limit, Ctrl+C and the observer
all stop the work the same way, also in the middle of one long evaluation.
"""

import math
import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from importlib import import_module
from queue import Empty, SimpleQueue
from typing import TypeVar

from core.compiled.stop import StopFlag
from core.data.errors import Interrupted
from core.data.events import Event, Observer, Stage

Answer = TypeVar("Answer")
_POLL_SECONDS = 0.01
_GRACE_SECONDS = 0.25  # How long stopped work may take to wind up before it is left behind.


def cores() -> int:
    """The number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Control:
    """What the working thread sees of the caller."""

    _kernels_loaded = False  # In this process.

    def __init__(self, observer: Observer | None = None, seconds: float = math.inf) -> None:
        self.observed = observer is not None
        self.wants_table = observer is not None and observer.wants_table
        self.seconds = seconds
        self.stop = StopFlag()
        self.interrupted = False
        self._observer = observer or Observer()
        self._events: SimpleQueue[Event | None] = SimpleQueue()
        self._started: float | None = None

    @property
    def elapsed(self) -> float:
        """Seconds of work, without loading or compiling kernels."""
        return 0.0 if self._started is None else time.perf_counter() - self._started

    def emit(self, event: Event) -> None:
        if self.observed:
            self._events.put(event)

    def run(self, work: Callable[[], Answer], *modules: str) -> Answer:
        """The answer of `work`, once the kernels and `modules` are loaded. Raises Interrupted if there is none."""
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
        if not Control._kernels_loaded or self._observer.should_stop():
            return self.run(work)
        answer = work()
        while not self._events.empty():
            if event := self._events.get():
                self._observer.notify(event)
        return answer

    def _work(self, work: Callable[[], Answer], modules: tuple[str, ...], answer: Future[Answer]) -> None:
        try:
            self._wait_for_compilation()
            self._load_kernels(modules)
            self._started = time.perf_counter()
            answer.set_result(work())
        except BaseException as error:  # noqa: BLE001 - it is raised again on the calling thread
            answer.set_exception(error)
        self._events.put(None)

    def _wait_for_compilation(self) -> None:
        from core.compiled.cache import compiling

        if compiling():
            self.emit(Stage("compile"))
            while compiling():
                self.stop.check()
                time.sleep(5 * _POLL_SECONDS)

    def _load_kernels(self, modules: tuple[str, ...]) -> None:
        from core.compiled.build import load_largest

        for module in ("core.evaluators.exact.loss", *modules):
            import_module(module)
        load_largest()
        Control._kernels_loaded = True
        self.stop.check()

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
