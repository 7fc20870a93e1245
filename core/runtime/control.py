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

from core.data.errors import Interrupted
from core.data.events import Event, Observer, Stage

Answer = TypeVar("Answer")
_POLL = 0.01
_TURN, _PAUSE = 0.001, 0.00005
_GRACE = 0.25  # How long stopped work may take to wind up before it is left behind.


def cores() -> int:
    """Those that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Control:
    """What the working thread sees of the caller."""

    kernels_loaded = False  # In this process.

    def __init__(self, observer: Observer | None = None, seconds: float = math.inf) -> None:
        self.observed = observer is not None
        self.wants_table = observer is not None and observer.wants_table
        self.seconds = seconds
        self.flag = bytearray(1)
        self.interrupted = False
        self._observer = observer or Observer()
        self._events: SimpleQueue[Event | None] = SimpleQueue()
        self._started: float | None = None
        self._pause_at = 0.0

    @property
    def elapsed(self) -> float:
        """Seconds of work, without loading or compiling kernels."""
        return 0.0 if self._started is None else time.perf_counter() - self._started

    @property
    def stopped(self) -> bool:
        return bool(self.flag[0])

    def check(self) -> None:
        """Raise Interrupted if the work should end. Python code calls this often, and gives other threads a turn.

        A thread that calls short kernels drops the interpreter's lock and takes it back before a waiting
        thread has woken, which can starve the clock and the screen for seconds.
        """
        if time.perf_counter() > self._pause_at:
            time.sleep(_PAUSE)
            self._pause_at = time.perf_counter() + _TURN
        if self.flag[0]:
            raise Interrupted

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
            self.flag[0] = 1
        if not answer.done():
            raise Interrupted
        return answer.result()

    def _work(self, work: Callable[[], Answer], modules: tuple[str, ...], answer: Future[Answer]) -> None:
        try:
            self._load_kernels()
            for module in modules:
                import_module(module)
            self._started = time.perf_counter()
            answer.set_result(work())
        except BaseException as error:  # noqa: BLE001 - it is raised again on the calling thread
            answer.set_exception(error)
        self._events.put(None)

    def _load_kernels(self) -> None:
        from core.compiled.cache import compiling

        if compiling():
            self.emit(Stage("compile"))
            while compiling():
                self.check()
                time.sleep(5 * _POLL)
        from core.compiled.build import load_all

        load_all()
        Control.kernels_loaded = True
        self.check()

    def _watch(self) -> None:
        """Pass events on until the work ends, or has been told to stop for longer than the grace."""
        leave_at = math.inf
        while time.perf_counter() < leave_at:
            if not self.stopped:
                self.interrupted = self._observer.should_stop()
                if self.interrupted or self.elapsed > self.seconds:
                    self.flag[0] = 1
                    leave_at = time.perf_counter() + _GRACE
            with suppress(Empty):
                if (event := self._events.get(timeout=_POLL)) is None:
                    return
                self._observer.notify(event)
