"""Calls to the library, on threads that neither the keys nor quitting wait for."""

import threading
import time
from collections.abc import Callable
from typing import Any, Generic, TypeVar, cast

from core import Event, Interrupted, NtdError, Observer, Stage
from ntdtui.tui.solver import Solver

Answer = TypeVar("Answer")
Part = TypeVar("Part")
AnyJob = TypeVar("AnyJob", bound="Job")
_ACTIVITIES = {"dp": "Running the DP", "search": "Searching", "proof": "Proving", "evaluate": "Evaluating"}


def explain(error: Exception) -> str:
    """A message for the user, also when the error is a bug."""
    if isinstance(error, NtdError):
        return str(error)
    if isinstance(error, OSError):
        return f"{error.filename}: {error.strerror}" if error.filename else str(error)
    return f"a bug in ntd: {type(error).__name__}: {error}"


class Job(Observer, Generic[Answer]):
    """One call. Its thread writes these attributes, `done` last, and the screen reads them when it next draws."""

    def __init__(self, work: Callable[["Job[Answer]"], Answer]) -> None:
        self.work = work
        self.solver = Solver()
        self.question: object = None
        self.stage: str | None = None
        self.answer: Answer | None = None
        self.error: str | None = None
        self.stopped = False
        self.done = False
        self._made = self._started = self._stage_began = time.monotonic()

    @property
    def age(self) -> float:
        return time.monotonic() - self._made

    @property
    def seconds(self) -> float:
        """Since the work began, without the compilation."""
        return time.monotonic() - self._started

    @property
    def activity(self) -> str:
        """What it is doing, for the user."""
        if self.stage == "compile":
            return "Compiling the solver, each part once"
        return _ACTIVITIES.get(self.stage or "", "Starting") + (f", {self.seconds:.0f} s" if self.seconds >= 1 else "")

    def compute(self, task: Callable[..., Part], *arguments: Any) -> Part:
        """The answer of one of `tasks`, from the solver."""
        return self.solver.call(task, arguments, self)

    def notify(self, event: Event) -> None:
        if isinstance(event, Stage):
            now = time.monotonic()
            if self.stage in (None, "compile"):
                self._started += now - self._stage_began
            self.stage, self._stage_began = event.name, now

    def should_stop(self) -> bool:
        return self.stopped

    def run(self) -> None:
        try:
            if self.stopped:
                raise Interrupted
            self.answer = self.work(self)
        except Exception as error:  # noqa: BLE001 - whatever goes wrong in a solver is a message, never a crash
            self.error = explain(error)
        self.done = True


def computing(task: Callable[..., Answer], *arguments: Any) -> Job[Answer]:
    """A job that is one call of one of `tasks`."""
    return Job(lambda job: job.compute(task, *arguments))


class Jobs:
    """The latest job of each name. Starting one stops and forgets the last, so a stale answer has nowhere to appear."""

    def __init__(self, finished: Callable[[], object], solver: Solver) -> None:
        self._finished, self._solver = finished, solver
        self._latest: dict[str, Job] = {}
        self._turns: dict[str, threading.Semaphore] = {}

    @property
    def busy(self) -> bool:
        return any(not job.done for job in self._latest.values())

    def is_running(self, *names: str) -> bool:
        return any(not self._latest[name].done for name in self._latest.keys() & names)

    def start(self, name: str, job: AnyJob) -> AnyJob:
        self.cancel(name)
        self._latest[name], job.solver = job, self._solver
        # One job may wind down while the next starts. The rest of a drag's jobs are stopped before their turn.
        turn = self._turns.setdefault(name, threading.Semaphore(2))
        threading.Thread(target=self._run, args=(name, job, turn), daemon=True, name=f"ntd-{name}").start()
        return job

    def wake(self) -> None:
        """Have the screen look at the jobs, as it does when one ends."""
        self._finished()

    def was_asked(self, name: str, question: object) -> bool:
        return name in self._latest and self._latest[name].question == question

    def ask(self, name: str, question: object, job: AnyJob) -> AnyJob:
        """The last job of this name if it was asked the same question; or else this one, started."""
        if self.was_asked(name, question):
            return cast(AnyJob, self._latest[name])
        job.question = question
        return self.start(name, job)

    def halt(self, *names: str) -> None:
        """Have these jobs end with the best that they have."""
        for name in self._latest.keys() & names:
            self._latest[name].stopped = True

    def cancel(self, name: str) -> None:
        if job := self._latest.pop(name, None):
            job.stopped = True

    def cancel_all(self, but: tuple[str, ...] = ()) -> None:
        for name in self._latest.keys() - but:
            self.cancel(name)

    def forget_failed(self) -> None:
        self._latest = {name: job for name, job in self._latest.items() if not job.error}

    def abandon(self, name: str) -> None:
        """Cancel a job that is still running; a finished one's answer stays."""
        if self.is_running(name):
            self.cancel(name)

    def _run(self, name: str, job: Job, turn: threading.Semaphore) -> None:
        with turn:
            job.run()
        if self._latest.get(name) is job:
            self._finished()
