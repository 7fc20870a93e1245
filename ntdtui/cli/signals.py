"""The signals that end a command: Ctrl+C, and a termination by `kill`, a job scheduler or a closed terminal.

A termination stops the work as Ctrl+C does. Unlike Ctrl+C it is not made harsher by coming twice, which it often
does: `timeout` sends it to the command and then to its group.
"""

import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass

# SIGBREAK is Ctrl+Break on Windows, which has no SIGHUP.
_TERMINATIONS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]


@dataclass
class _State:
    termination: int | None = None
    stop_work: Callable[[], None] | None = None
    is_finishing: bool = False


_state = _State()


def termination() -> int | None:
    """The signal that has told the command to end, other than Ctrl+C."""
    return _state.termination


def finish_undisturbed() -> None:
    """Only output is left, so from now on a termination lets the command write it."""
    _state.is_finishing = True


@contextmanager
def catching_terminations() -> Iterator[None]:
    """Within this, a termination raises KeyboardInterrupt, unless there is work to stop or output to finish."""
    global _state
    heeded = [number for number in _TERMINATIONS if signal.getsignal(number) != signal.SIG_IGN]  # As under nohup.
    _state = _State()
    try:
        with _handling(heeded, _terminate):
            yield
    finally:
        _state = _State()


@contextmanager
def stopping_work(on_ctrl_c: Callable[[], None], on_termination: Callable[[], None]) -> Iterator[None]:
    """Within this, signals call these functions. A termination that came earlier counts too."""
    previous, _state.stop_work = _state.stop_work, on_termination
    try:
        if _state.termination:
            on_termination()
        with _handling([signal.SIGINT], lambda _: on_ctrl_c()):
            yield
    finally:
        _state.stop_work = previous


def _terminate(number: int) -> None:
    if _state.termination:
        return
    _state.termination = number
    if _state.stop_work:
        _state.stop_work()
    elif not _state.is_finishing:
        raise KeyboardInterrupt


@contextmanager
def _handling(numbers: Iterable[int], handler: Callable[[int], None]) -> Iterator[None]:
    with ExitStack() as restore:
        if threading.current_thread() is threading.main_thread():  # No other may handle signals.
            for number in numbers:
                if (previous := signal.signal(number, lambda received, _: handler(received))) is not None:
                    restore.callback(signal.signal, number, previous)
        yield
