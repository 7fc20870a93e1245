"""Compiling kernels into the cache when they are first needed, in child processes.

A child can be stopped at once and leaves the interpreter free to draw; numba in a thread can do neither.
"""

import os
import pickle
import subprocess
import threading
from collections import deque
from concurrent.futures import Future
from contextlib import suppress

from core.compiled import cache
from core.compiled.child import start_detached
from core.compiled.cores import cores
from core.compiled.lock import lock_on
from core.compiled.order import Order
from core.compiled.sources import numba_options
from core.data.errors import NtdError

_MOST_CHILDREN = 4
_IDLE_SECONDS = 3.0  # The next kernel is mostly wanted soon, and a child takes seconds to start.


class Builder:
    """A queue of orders, and a thread with a child for each core while there are any."""

    def __init__(self) -> None:
        self.reset()
        cache.remove_unused()

    def reset(self) -> None:
        """Forget all orders and threads. A forked process has none of the threads, and would wait for them forever."""
        self._changed = threading.Condition()
        self._queue: deque[Order] = deque()
        self._promised: dict[Order, Future[None]] = {}
        self._threads = self._idle = 0

    def submit(self, order: Order, is_urgent: bool = False) -> Future[None]:
        with self._changed:
            if order not in self._promised:
                self._promised[order] = Future()
                self._queue.append(order)
            if is_urgent and order in self._queue:
                self._queue.remove(order)
                self._queue.appendleft(order)
            if len(self._queue) > self._idle and self._threads < min(cores(), _MOST_CHILDREN):
                threading.Thread(target=self._work, daemon=True, name="ntd-builder").start()
                self._threads += 1  # Only now, since starting one can fail.
            self._changed.notify()
            return self._promised[order]

    def _next(self) -> Order | None:
        """The next order, or None if none has come for a while, after which the thread must end."""
        with self._changed:
            self._idle += 1
            has_order = self._changed.wait_for(lambda: self._queue, _IDLE_SECONDS)
            self._idle -= 1
            if has_order:
                return self._queue.popleft()
            self._threads -= 1
            return None

    def _work(self) -> None:
        child = _Child()
        while order := self._next():
            failure = None
            try:
                with lock_on(order.file):
                    if cache.read(order.file) is None:  # Another process may have held the lock.
                        child.compile(order)
            except Exception as error:  # noqa: BLE001 - it is raised on the threads that wait
                failure = error
            with self._changed:
                promise = self._promised.pop(order)
            if failure:
                promise.set_exception(failure)
            else:
                promise.set_result(None)
        child.close()


BUILDER = Builder()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=BUILDER.reset)


class _Child:
    """A process that compiles. It ends when its standard input closes, so it never outlives this one."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None

    def compile(self, order: Order) -> None:
        try:
            self._process = self._process or _started()
            assert self._process.stdin and self._process.stdout
            pickle.dump((order, list(cache.folders())), self._process.stdin)
            self._process.stdin.flush()
            failure = pickle.load(self._process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            self.close()
            raise NtdError("the process that compiles the solver ended early, perhaps for lack of memory") from None
        if failure:
            raise failure

    def close(self) -> None:
        process, self._process = self._process, None
        if process:
            with suppress(OSError), process:
                process.kill()


def _started() -> subprocess.Popen[bytes]:
    environment = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_")}
    return start_detached("core.compiled.build", environment | numba_options(), stderr=subprocess.DEVNULL)
