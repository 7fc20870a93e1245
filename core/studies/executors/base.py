"""The one interface of executors, and the one that needs no workers."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Self, TypeVar

from core.data.errors import NtdError
from core.data.events import Observer
from core.data.settings import Settings

Item = TypeVar("Item")
Answer = TypeVar("Answer")
Work = Callable[[Item, Observer], Answer]


class RunLost(NtdError):
    """The process that had a run ended without an answer."""


class Executor(ABC):
    """Calls `work(item, observer)` for each item. An exception is that item's outcome, and the rest go on.

    `work` is a function of an importable module; it, the items and the answers must pickle. Items are
    drawn only a little ahead of need. Once the observer says stop, the runs under way give what they
    have, and the others have no outcome. Only `Serial` passes the runs' events on to the observer.
    """

    threads: int | None = None  # What one run may use without crowding the others.

    @property
    def stalled(self) -> str | None:
        """Why no run can go on just now, if that is so."""
        return None

    def fit(self, settings: Settings) -> Settings:
        """The settings with a run's share of the cores, unless they name a number of threads."""
        return settings if settings.threads else replace(settings, threads=self.threads)

    @abstractmethod
    def finished(
        self, work: Work[Item, Answer], items: Iterable[Item], observer: Observer | None = None
    ) -> Iterator[tuple[int, Answer | Exception]]:
        """Each item's position and outcome, as soon as it is there."""

    def map(
        self, work: Work[Item, Answer], items: Iterable[Item], observer: Observer | None = None
    ) -> Iterator[Answer | Exception]:
        """The outcomes in the order of the items. After a stop they end before the first that is missing."""
        for due, (position, outcome) in enumerate(in_order(self.finished(work, items, observer))):
            if position == due:
                yield outcome

    def close(self) -> None:  # noqa: B027 - only workers need ending
        """End whatever is still running."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class Serial(Executor):
    def finished(
        self, work: Work[Item, Answer], items: Iterable[Item], observer: Observer | None = None
    ) -> Iterator[tuple[int, Answer | Exception]]:
        observer = Observer() if observer is None else observer
        for position, item in enumerate(items):
            if observer.should_stop():
                return
            yield position, attempt(work, item, observer)


def attempt(work: Work[Item, Answer], item: Item, observer: Observer) -> Answer | Exception:
    try:
        return work(item, observer)
    except Exception as error:  # noqa: BLE001 - one failing run must not stop the rest
        return error


def in_order(pairs: Iterable[tuple[int, Answer]], first: int = 0) -> Iterator[tuple[int, Answer]]:
    """Each pair as soon as those before it have come, and at the end those that wait behind a gap."""
    early: dict[int, Answer] = {}
    due = first
    for position, answer in pairs:
        early[position] = answer
        while due in early:
            yield due, early.pop(due)
            due += 1
    yield from ((position, early[position]) for position in sorted(early))
