"""The one flag that stops all work. The time limit, Ctrl+C and the observer all raise it."""

import time

from core.data.errors import Interrupted

_TURN_SECONDS, _PAUSE_SECONDS = 0.002, 0.00005


class StopFlag:
    """Kernels read `byte` through `jit.raised`, and Python code calls `check`."""

    def __init__(self) -> None:
        self.byte = bytearray(1)
        self._pause_at = 0.0

    def set(self) -> None:
        self.byte[0] = 1

    @property
    def is_set(self) -> bool:
        return bool(self.byte[0])

    def check(self) -> None:
        """Raise Interrupted if the work should end, and give other threads a turn.

        A thread that calls short kernels drops the interpreter's lock and takes it back before a waiting
        thread has woken, which can starve the clock and the screen for seconds.
        """
        if time.perf_counter() > self._pause_at:
            time.sleep(_PAUSE_SECONDS)
            self._pause_at = time.perf_counter() + _TURN_SECONDS
        if self.is_set:
            raise Interrupted
