"""Who is told, and can give up, when a thread has to wait for a kernel."""

import threading
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, wait
from contextlib import AbstractContextManager, contextmanager, nullcontext

_POLL_SECONDS = 0.02


class Waiter:
    """What a thread does while it waits for a kernel. By default it waits in silence and to the end."""

    def off_the_clock(self) -> AbstractContextManager[None]:
        """Encloses the loading of a kernel, with any compilation."""
        return nullcontext()

    def while_compiling(self) -> None:
        """Called many times a second during a compilation. It may raise, to give up."""


class _Current(threading.local):
    waiter = Waiter()


current = _Current()


@contextmanager
def waiting_with(waiter: Waiter) -> Iterator[None]:
    """Give this thread another waiter for a while."""
    before, current.waiter = current.waiter, waiter
    try:
        yield
    finally:
        current.waiter = before


def wait_for(promises: Iterable[Future[None]]) -> None:
    for promise in promises:
        while not promise.done():
            current.waiter.while_compiling()
            wait([promise], _POLL_SECONDS)
        promise.result()
