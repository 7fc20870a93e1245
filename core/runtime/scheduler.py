"""Sharing threads and time between local search and proof."""

import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from core.data.events import Stage
from core.engines.anneal.engine import Annealer
from core.engines.branch.engine import Proof, Prover
from core.engines.branch.shares import tuned_shares
from core.evaluators.evaluator import Point
from core.runtime.archive import LOSS
from core.runtime.control import cores
from core.runtime.ledger import Run
from core.runtime.worker import SLICE, Lane, question_of

_ALONE = 600_000  # Most small problems are proven within this much work, before threads or tuning would pay.
_OPENING = 30_000_000  # Work that is shared evenly, whatever the outlook of the proof.
_FEW_LINKS = 50
_NEAR = 0.06  # A gap that a proof may well close.


class Team:
    """Runs the local search, the proof or both, until the proof ends, the search alone dries up, or `done` says so.

    Work is shared out by the kernels' own count, never by the clock, so one thread always does the same.
    """

    def __init__(self, run: Run, fallback: Point, search: bool, prove: bool, done: Callable[[], bool]) -> None:
        self.run, self.fallback, self.done = run, fallback, done
        self.question = question_of(run.instance)
        self.free_links = int((self.question.fixed == 0).sum())
        self.search = search and self.free_links > 0
        self.proof = Proof(run, self.question) if prove else None
        self._lock = threading.Lock()
        self._failed = False

    def work(self) -> None:
        self.run.emit(Stage("search" if self.search else "proof"))
        threads, slices = thread_count(self.run), self._slices(0)
        if not any(work > _ALONE for work in slices):
            return
        with ThreadPoolExecutor(threads, thread_name_prefix="ntd-search") as pool:
            others = [pool.submit(_exhaust, self._slices(number)) for number in range(1, threads)]
            if self.proof and len(boxes := self.run.archive.boxes):
                if self.search:
                    self.run.emit(Stage("proof"))
                self.proof.shares = tuned_shares(self.question, np.median(boxes[:, LOSS]), lambda: self.run.over)
            _exhaust(slices)
        for other in others:
            other.result()

    def _slices(self, number: int) -> Iterator[int]:
        """One thread's work. Yields how much it has done after each slice."""
        run, proof = self.run, self.proof
        lane = Lane(run, self.question, self._lock)
        annealer = Annealer(lane, self.fallback, f"{run.settings.seed} {number}") if self.search else None
        prover = Prover(proof, lane) if proof else None
        proved = 0
        try:
            while not (run.over or self._failed or self.done() or (proof and proof.exhausted)):
                before, work = lane.work, min(SLICE, 20_000 + lane.work // 2)
                if prover and proved <= self._proof_share(annealer) * before and prover.advance(work):
                    proved += lane.work - before
                elif (
                    annealer and len(run.archive.boxes) and (prover or annealer.idle_work < 10 * annealer.plan.longest)
                ):
                    annealer.advance(work)
                elif prover:  # Other threads hold every open node.
                    lane.spend(1000)
                    time.sleep(0.0005)
                else:
                    return
                yield lane.work
        except BaseException:
            self._failed = True
            raise

    def _proof_share(self, annealer: Annealer | None) -> float:
        """Most of the work once the search has stalled and a proof looks possible; little if it looks hopeless."""
        if annealer is None:
            return 1.0
        work, gap = annealer.lane.work, self.run.gap
        if self.free_links <= _FEW_LINKS or (gap is not None and gap < _NEAR):
            return 0.4 if annealer.idle_work < work / 8 else 0.85
        return 0.4 if work < _OPENING else 0.15


def _exhaust(slices: Iterator[int]) -> None:
    for _ in slices:
        pass


def thread_count(run: Run) -> int:
    """A work limit promises the same answer on every run, which threads that race cannot give."""
    if run.settings.max_evaluations is not None:
        return 1
    return run.settings.threads or min(cores(), 16)
