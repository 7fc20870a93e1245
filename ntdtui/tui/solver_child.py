"""The child's side of `solver.ChildSolver`."""

import os
import pickle
import signal
import threading
import time
from collections.abc import Callable
from importlib import import_module
from typing import BinaryIO

from core import Event, Improved, NtdError, Observer, TableRow
from core.compiled.child import take_pipes
from ntdtui.tui.jobs import explain
from ntdtui.tui.solver import Call, Outcome, RowChanges

_SECONDS_BETWEEN_FRONTS = 0.25  # A front is large, and improves far more often than the screen is drawn.
_NICENESS = 5


class _Relay(Observer):
    def __init__(self, reply: Callable[[object], None], wants_table: bool) -> None:
        self.wants_table, self.stopped = wants_table, False
        self._reply = reply
        self._above: TableRow | None = None
        self._front: Improved | None = None
        self._next_front = 0.0

    def notify(self, event: Event) -> None:
        if isinstance(event, Improved) and event.front:
            self._front = event
        elif isinstance(event, TableRow):
            above = self._above.cells if self._above and event.number > 1 else (None,) * len(event.cells)
            changed = {column: cell for column, cell in enumerate(event.cells) if cell is not above[column]}
            self._reply(RowChanges(event.number, event.link_ids, len(event.cells), changed))
            self._above = event
        else:
            self._reply(event)

    def should_stop(self) -> bool:
        if self._front and time.monotonic() >= self._next_front:
            self._reply(self._front)
            self._front, self._next_front = None, time.monotonic() + _SECONDS_BETWEEN_FRONTS
        return self.stopped


class _Server:
    def __init__(self, replies: BinaryIO) -> None:
        self._replies, self._writing = replies, threading.Lock()
        self._relays: dict[int, _Relay] = {}

    def take(self, number: int, call: Call | None) -> None:
        if call:
            self._relays[number] = _Relay(lambda reply: self._send(number, reply), call.wants_table)
            threading.Thread(target=self._carry_out, args=(number, call), daemon=True).start()
        elif relay := self._relays.get(number):
            relay.stopped = True

    def _carry_out(self, number: int, call: Call) -> None:
        try:
            self._send(number, Outcome(call.function(*call.arguments, self._relays[number])))
        except Exception as error:  # noqa: BLE001 - it is raised again in the app, and only ours are sure to be pickled
            self._send(number, Outcome(error=error if isinstance(error, NtdError) else NtdError(explain(error))))
        del self._relays[number]

    def _send(self, number: int, reply: object) -> None:
        message = pickle.dumps((number, reply))
        with self._writing:
            self._replies.write(message)
            self._replies.flush()


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C in the user's editor reaches this process too.
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    import_module("numba")  # While the app starts; and on Windows, NumPy cannot load while a thread reads a pipe.
    requests, replies = take_pipes()
    server = _Server(replies)
    try:
        while True:
            server.take(*pickle.load(requests))
    finally:
        os._exit(0)
