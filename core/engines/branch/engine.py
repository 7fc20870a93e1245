"""Branch and bound: a pool of unexplored nodes, shared by the threads, from which the most promising is searched next.

Each slice goes depth first and returns what it did not reach. Taking the lowest bound first makes the
bound on the whole problem rise as time passes.
"""

import heapq
import math
import threading
from itertools import count
from typing import NamedTuple

import numpy as np

from core.compiled.jit import Floats, Ints
from core.engines.arrays import FINISHED, FOUND, Question
from core.engines.branch.degrees import IN, OUT
from core.engines.branch.descent import branch
from core.engines.branch.rules import FRAME, PERFECT, Tree
from core.engines.branch.shares import degrees_of
from core.runtime.ledger import Run
from core.runtime.worker import Lane, boxes_of

_LARGEST_POOL = 100_000  # Beyond this the newest nodes go first, which keeps memory level on a long run.


class Open(NamedTuple):
    """An unexplored node: the decisions in `trail`, then `decision` unless it is -1."""

    bound: float
    age: int
    figures: tuple[float, float, float]
    trail: Ints
    decision: int


class Proof:
    def __init__(self, run: Run, question: Question) -> None:
        self.run = run
        # Any shares give valid bounds, so they may change at any time.
        self.shares: Floats = question.links["cost"] / 2
        self._ages = count()
        self._lock = threading.Lock()
        self._pool = [self._open((0.0, 0.0, -math.inf), np.empty(0, np.int32), -1)]
        self._overflow: list[Open] = []
        self._in_hand: dict[int, float] = {}
        self._undecided = math.inf  # The least bound of designs that were too wide to evaluate exactly.

    @property
    def exhausted(self) -> bool:
        with self._lock:
            return not (self._pool or self._overflow or self._in_hand)

    def _open(self, figures: tuple[float, float, float], trail: Ints, decision: int) -> Open:
        bound = -math.inf if self.run.archive.objective.is_front else figures[self.run.archive.axes[0]]
        return Open(bound, next(self._ages), figures, trail, decision)

    def take(self) -> Open | None:
        with self._lock:
            if not (self._overflow or self._pool):
                return None
            node = self._overflow.pop() if self._overflow else heapq.heappop(self._pool)
            self._in_hand[node.age] = node.bound
            return node

    def give_back(self, node: Open, trail: Ints, rest: list[tuple[tuple[float, float, float], int, int]]) -> None:
        """Replace a node by what is left of it: for each, its figures, its length of the trail, and a decision."""
        with self._lock:
            for figures, mark, decision in rest:
                child = self._open(figures, trail[:mark], decision)
                if self._overflow or len(self._pool) >= _LARGEST_POOL:
                    self._overflow.append(child)
                else:
                    heapq.heappush(self._pool, child)
            del self._in_hand[node.age]
            bounds = [*self._in_hand.values(), *(other.bound for other in self._pool[:1] + self._overflow)]
            if not bounds and self._undecided == math.inf:
                self.run.proven = not self.run.has_estimates
            self.run.raise_floor(min([*bounds, self._undecided]))

    def leave_undecided(self, figures: tuple[float, float, float]) -> None:
        with self._lock:
            self._undecided = min(self._undecided, figures[self.run.archive.axes[0]])


class Prover:
    """One thread's part in a proof."""

    def __init__(self, proof: Proof, lane: Lane) -> None:
        self.proof, self.lane = proof, lane
        self.tree = tree_of(lane.question, proof.shares, lane.run.instance.costs.whole)
        self.degrees = degrees_of(lane.question, self.tree.share_at_u)

    def advance(self, work: int) -> bool:
        """Search one node for a slice. False if the pool has none."""
        if (node := self.proof.take()) is None:
            return False
        lane, boxes = self.lane, boxes_of(self.lane.run.archive)
        if (shares := self.proof.shares) is not self.tree.share_at_u:
            self.tree, self.degrees = self.tree._replace(share_at_u=shares), degrees_of(lane.question, shares)
        if len(self.tree.alive) < len(boxes):
            self.tree = self.tree._replace(alive=np.empty(2 * len(boxes), np.int32))
        tree = self.tree
        trail = node.trail if node.decision < 0 else np.append(node.trail, node.decision)
        tree.trail[: len(trail)] = trail
        tree.state[:] = lane.question.fixed * IN
        tree.state[trail >> 1] = np.where(trail & 1, OUT, IN)
        tree.frames[0] = (*node.figures, True, len(trail), -1)

        ending, depth = branch(lane.question, tree, self.degrees, boxes, *lane.quotas(work), lane.room, lane.flow_room)
        lane.count_evaluations()
        lane.spend(2000)
        *above, current = tree.frames[: depth + 1].tolist()
        rest = [(frame[:3], frame[4], frame[5]) for frame in above if frame[5] >= 0]
        if ending == FOUND:
            self._judge(current[:3])
        elif ending != FINISHED:
            rest.append((current[:3], current[4], -1))
        self.proof.give_back(node, tree.trail[: current[4]].copy(), rest)
        return True

    def _judge(self, figures: tuple[float, float, float]) -> None:
        point, _ = self.lane.offer(self.lane.run.instance.from_flags(self.tree.state == IN))
        if point.reliability.interval is not None:
            self.proof.leave_undecided(figures)


def tree_of(question: Question, shares: Floats, whole: bool) -> Tree:
    links = question.links
    strengths, working = links.copy(), links["up"] > 0
    # The lower clip only makes links stronger, which keeps the bound valid.
    strength = np.clip(-np.log(np.maximum(links["down"], 1e-308)), 1e-6, PERFECT)
    strengths["bandwidth"] = strength * working
    return Tree(
        state=np.zeros(len(links), np.uint8),
        trail=np.empty(len(links) + 1, np.int32),
        frames=np.zeros(len(links) + 2, FRAME),
        by_cost=np.argsort(links["cost"], kind="stable").astype(np.int32),
        share_at_u=shares,
        strengths=strengths,
        weakest=strength[working].min(),
        strongest=strength[working].max(),
        whole=whole,
        picked=np.empty(len(links), np.int32),
        costs=np.empty(len(links)),
        alive=np.empty(16, np.int32),
    )
