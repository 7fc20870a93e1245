"""Dividing threads and work among engines."""

import math
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from core.compiled.cores import cores
from core.compiled.records import WORK_A_SECOND
from core.compiled.waiting import waiting_with
from core.runtime.engine import DONE, Engine
from core.runtime.ledger import Ledger
from core.runtime.worker import Worker

_FIRST_SLICE, _LONGEST_SLICE = 20_000, 300_000  # The work between two looks at the ledger: some milliseconds.
_WORK_BEFORE_THREADS = 600_000  # Most small problems are proven within this, before a thread would pay.
_TIE_SHARE = 0.05  # Of the time limit, for breaking ties once the objective is proven.
_MOST_THREADS = 16  # Unless the settings ask for more.


class Scheduler:
    """Runs engines side by side until the ledger has a proof, all are done, or `should_end` says so.

    Every thread has an instance of each engine, and gives the next slice to the one that has had the least work for
    its weight. Work is counted and never timed, so one thread always does the same.
    """

    def __init__(self, ledger: Ledger, engines: Sequence[type[Engine]], should_end: Callable[[], bool]) -> None:
        self._ledger, self._should_end = ledger, should_end
        self._engines = [engine for engine in engines if ledger.allows(engine)]
        self._shared: dict[object, Any] = {}
        self._failed = False

    def run(self) -> None:
        own_slices = self._slices(0)
        for work in own_slices:
            if work > _WORK_BEFORE_THREADS:
                self._finish_on_all_threads(own_slices)

    def _finish_on_all_threads(self, own_slices: Iterator[int]) -> None:
        threads = thread_count(self._ledger)
        with ThreadPoolExecutor(threads, thread_name_prefix="ntd-worker") as pool:
            others = [pool.submit(self._finish, self._slices(number)) for number in range(1, threads)]
            self._finish(own_slices)
        for other in others:
            other.result()

    def _finish(self, slices: Iterator[int]) -> None:
        with waiting_with(self._ledger.control):
            for _ in slices:
                pass

    def _slices(self, number: int) -> Iterator[int]:
        """One thread's work. Between slices it yields how much it has done."""
        ledger, worker = self._ledger, Worker(self._ledger, number, self._shared)
        try:
            # Each engine's work so far, with every slice divided by the weight that it had then.
            charged = {engine(worker): 0.0 for engine in self._engines}
            head_starts = {engine: engine.head_start() if number == 0 else 0 for engine in charged}
            last_work = math.inf
            while charged:
                leaders = [engine for engine in charged if worker.work < head_starts[engine]]
                engine, before = min(leaders or charged, key=charged.__getitem__), worker.work
                work = min(_LONGEST_SLICE, _FIRST_SLICE + before // 2)
                weight = engine.advance(work)
                if weight == DONE:
                    del charged[engine]
                else:
                    # One that only waited is charged the whole slice, so that it loses its turn too.
                    charged[engine] += (worker.work - before or work) / weight
                if not charged or ledger.is_over or not len(ledger.open_boxes) or self._failed or self._should_end():
                    return
                ledger.report_designs()
                if ledger.is_objective_proven:
                    last_work = min(last_work, worker.work + _TIE_SHARE * ledger.settings.seconds * WORK_A_SECOND)
                    if worker.work > last_work:
                        return
                yield worker.work
        except BaseException:
            self._failed = True
            raise


def thread_count(ledger: Ledger) -> int:
    """A work limit promises the same answer on every run, which threads that race cannot give."""
    if ledger.settings.max_evaluations is not None:
        return 1
    return ledger.settings.threads or min(cores(), _MOST_THREADS)
