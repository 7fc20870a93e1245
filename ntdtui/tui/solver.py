"""Where the app's calls to the library run.

They run in a child process, since much of a solve is Python and would hold the interpreter against the keys.
The two sides exchange pickles: a request is (number, call), or (number, None) to stop that call, and a reply is
(number, event or Outcome).
"""

import itertools
import pickle
import subprocess
import threading
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import IO, Any, NamedTuple, TypeVar

from core import Cell, NtdError, Observer, TableRow
from core.compiled.child import child_command

Answer = TypeVar("Answer")
_POLL_SECONDS = 0.01


class SolverDied(NtdError):
    def __str__(self) -> str:
        return "the solver's process ended, perhaps for lack of memory; R solves again"


class Call(NamedTuple):
    """`function` takes the `arguments` and then an observer."""

    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    wants_table: bool


class Outcome(NamedTuple):
    answer: Any = None
    error: Exception | None = None


class RowChanges(NamedTuple):
    """A row of the DP's table, as the cells that differ from those of the row above."""

    number: int
    link_ids: tuple[str, ...]
    columns: int
    cells: dict[int, Cell | None]

    def applied_to(self, above: TableRow | None) -> TableRow:
        cells: list[Cell | None] = list(above.cells) if above and self.number > 1 else [None] * self.columns
        for column, cell in self.cells.items():
            cells[column] = cell
        return TableRow(self.number, self.link_ids, tuple(cells))


class Solver:
    """Runs each call on the caller's thread."""

    def call(self, function: Callable[..., Answer], arguments: tuple[Any, ...], observer: Observer) -> Answer:
        return function(*arguments, observer)

    def close(self) -> None:
        pass


class ChildSolver(Solver):
    """Runs calls in a child process, any number at once. A child that dies is replaced for the next call."""

    def __init__(self) -> None:
        self._numbers, self._starting = itertools.count(), threading.Lock()
        self._child = _Child()

    def call(self, function: Callable[..., Answer], arguments: tuple[Any, ...], observer: Observer) -> Answer:
        with self._starting:
            if self._child.has_ended:
                self._child = _Child()
            child, number = self._child, next(self._numbers)
        replies = child.inboxes[number] = SimpleQueue()
        try:
            child.send(number, Call(function, arguments, observer.wants_table))
            outcome = _follow(child, number, replies, observer)
        finally:
            del child.inboxes[number]
        if outcome.error:
            raise outcome.error
        return outcome.answer

    def close(self) -> None:
        self._child.process.kill()


def _follow(child: "_Child", number: int, replies: SimpleQueue[Any], observer: Observer) -> Outcome:
    """Pass events on to the observer, and its wish to stop on to the child, until the call ends."""
    is_stopping, row = False, None
    while not (child.has_ended and replies.empty()):
        if not is_stopping and observer.should_stop():
            is_stopping = True
            child.send(number, None)
        try:
            reply = replies.get(timeout=_POLL_SECONDS)
        except Empty:
            continue
        if isinstance(reply, Outcome):
            return reply
        if isinstance(reply, RowChanges):
            reply = row = reply.applied_to(row)
        observer.notify(reply)
    return Outcome(error=SolverDied())


class _Child:
    """It ends when its standard input closes, so it never outlives the app."""

    def __init__(self) -> None:
        pipe, command = subprocess.PIPE, child_command("ntdtui.tui.solver_child")
        self.process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL)
        self.inboxes: dict[int, SimpleQueue[Any]] = {}
        self.has_ended = False
        self._writing = threading.Lock()
        threading.Thread(target=self._listen, args=(self.process.stdout,), daemon=True, name="ntd-replies").start()

    def send(self, number: int, call: Call | None) -> None:
        message = pickle.dumps((number, call))
        with self._writing, suppress(OSError):  # If it has died, the listener says so.
            assert self.process.stdin
            self.process.stdin.write(message)
            self.process.stdin.flush()

    def _listen(self, replies: IO[bytes]) -> None:
        try:
            with suppress(OSError, EOFError, pickle.UnpicklingError):
                while True:
                    number, reply = pickle.load(replies)
                    if inbox := self.inboxes.get(number):
                        inbox.put(reply)
        finally:
            self.process.kill()
            self.process.wait()
            self.has_ended = True
