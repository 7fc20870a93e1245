"""Sharing threads and time between local search and proof."""

import os
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import numpy as np

from core.archive import LOSS
from core.search.shares import tuned_shares
from core.errors import Interrupted
from core.events import Stage
from core.measures.evaluator import Point
from core.run import Run
from core.search.lane import SLICE, Lane, question_of
from core.search.local import Annealer, P
from core.search.proof import Proof, Prover

_ALONE = 1_000_000  # Most small problems are proven within this much work, before other threads would pay.


class Team:
    """Runs the local search, the proof or both, until the proof ends, the search alone dries up, or the run is over.

    Work is shared out by the kernels' own count, never by the clock, so one thread always does the same.
    """

    def __init__(self, run: Run, start: Point, search: bool, prove: bool) -> None:
        self.run, self.start, self.question = run, start, question_of(run.instance)
        self.free_links = int((self.question.fixed == 0).sum())
        self.search = search and self.free_links > 0
        self.proof = Proof(run, self.question) if prove else None
        self._lock = threading.Lock()
        self._failed = False

    def work(self) -> None:
        threads = thread_count(self.run)
        with ThreadPoolExecutor(threads, thread_name_prefix="ntd-search") as pool:
            alone, others = True, []
            for done in self._slices(0):
                if done > _ALONE and alone:
                    alone = False
                    others = [pool.submit(self._help, number) for number in range(1, threads)]
                    self._tune_bounds()
        for other in others:
            other.result()

    def _tune_bounds(self) -> None:
        if self.proof and len(boxes := self.run.archive.boxes):
            self.proof.shares = tuned_shares(self.question, np.median(boxes[:, LOSS]), lambda: self.run.over)

    def _help(self, number: int) -> None:
        for _ in self._slices(number):
            pass

    def _slices(self, number: int):
        run, proof = self.run, self.proof
        lane = Lane(run, self.question, self._lock)
        annealer = Annealer(lane, self.start, f"{run.settings.seed} {number}") if self.search else None
        prover = Prover(proof, lane) if proof else None
        searched = proved = 0
        try:
            while not (run.over or self._failed or (proof and proof.exhausted)):
                before, work = lane.work, min(SLICE, 20_000 + lane.work // 2)
                if prover and (not annealer or proved < self._proof_share(annealer, searched) * (searched + proved)):
                    if prover.advance(work):
                        lane.spend(2000)
                        proved += lane.work - before
                        yield lane.work
                        continue
                if annealer and len(run.archive.boxes):
                    annealer.advance(work)
                    searched += lane.work - before
                    if not prover and annealer.idle_work > 10 * annealer.longest:
                        return
                elif prover:
                    searched += work
                    time.sleep(0.001)
                else:
                    return
                yield lane.work
        except BaseException:
            self._failed = True
            raise

    def _proof_share(self, annealer: Annealer, searched: int) -> float:
        if self.free_links > 50:
            return P.get("share", 0.12)
        return 0.5 if annealer.idle_work < searched / 2 else 0.9


def thread_count(run: Run) -> int:
    """A work limit promises the same answer on every run, which threads that race cannot give."""
    if run.settings.max_evaluations is not None:
        return 1
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return run.settings.threads or min(cores, 16)
