"""The observer of a command with many runs."""

import time
from collections.abc import Iterable, Iterator
from typing import Self, TypeVar

from core import Event, NtdError, Stage
from core.io import figures
from core.io.draft import counted
from core.studies.executors import Executor
from ntdtui.cli import signals
from ntdtui.cli.status import COMPILING, StatusLine

Item = TypeVar("Item")
_ENOUGH_TO_GUESS = 3  # Runs, before the time left is shown.


class RunCounter(StatusLine):
    """Counts runs on the status line. In a `with` block, Ctrl+C or SIGTERM stops them."""

    def __init__(self, total: int, executor: Executor, quiet: bool = False, done: int = 0) -> None:
        super().__init__(quiet)
        self.total, self.done, self._done_before, self._executor = total, done, done, executor
        self._compiling = self._stalled = False
        self.failure: NtdError | None = None
        self._interrupts = self.catching_interrupts()

    def __enter__(self) -> Self:
        self._interrupts.__enter__()
        return self

    def __exit__(self, *_: object) -> None:
        signals.finish_undisturbed()
        self._interrupts.__exit__(None, None, None)

    def advance(self) -> None:
        self.done += 1
        if self._compiling:  # Its wait says nothing of the runs to come.
            self._compiling, self._started, self._done_before = False, time.perf_counter(), self.done

    def counting(self, outcomes: Iterable[Item]) -> Iterator[Item]:
        """An error that ends them all, such as a lost scheduler, waits in `failure` while what is done is printed."""
        try:
            for outcome in outcomes:
                self.advance()
                yield outcome
        except NtdError as error:
            self.failure = error

    def notify(self, event: Event) -> None:
        if event == Stage("compile") and not self._compiling:
            self._compiling = True
            self.note(COMPILING)

    def should_stop(self) -> bool:
        if (cause := self._executor.stalled) and not self._stalled:
            self.note(f"{cause}; waiting for one")
        self._stalled = bool(cause)
        return super().should_stop()

    def line(self) -> str:
        seconds, new = self.seconds, self.done - self._done_before
        line = f"{self.done:,} of {counted(self.total, 'run')}, {figures.duration(max(round(seconds), 1))}"
        if new < _ENOUGH_TO_GUESS:
            return line
        return f"{line}, about {figures.duration(max(round(seconds / new * (self.total - self.done)), 1))} left"

    def hint(self) -> str:
        return "Ctrl+C keeps what is done"
