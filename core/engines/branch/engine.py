"""Branch and bound. Each slice takes a node from the pool, goes depth first, and returns what it did not reach."""

import math
import time
from typing import Any

import numpy as np

from core.compiled.records import WORK_A_SECOND
from core.criteria.registry import LOSS
from core.data.events import Stage
from core.engines.arrays import FINISHED, FOUND
from core.engines.branch import rules
from core.engines.branch.descent import Descent, descend
from core.engines.branch.parameters import PARAMETERS
from core.engines.branch.pool import Pool, Subproblem
from core.engines.branch.shares import make_isolation, tuned_shares
from core.engines.branch.tree import IN, NO_DECISION, OUT, make_tree
from core.engines.inputs import kernel_boxes, problem_arrays
from core.model.assumptions import assumes
from core.runtime.engine import DONE, Engine
from core.runtime.worker import Worker

_SLICE_WORK = 2000  # Of the Python around a slice.


@assumes()  # With every rule switched off it still tries every design.
class BranchAndBound(Engine):
    def __init__(self, worker: Worker) -> None:
        super().__init__(worker)
        self._pool = worker.shared(Pool)
        self._descent = make_descent(worker)
        self._free_links = int((self._descent.problem.fixed == 0).sum())
        self._must_tune = worker.number == 0
        self._work, self._work_allowed = 0, min(self.ledger.settings.seconds, 600) * WORK_A_SECOND
        self._history: list[tuple[int, float]] = []  # The pool's bound, after so much of this engine's work.
        if worker.number == 0:
            self.ledger.emit(Stage("proof"))

    def advance(self, work: int) -> float:
        if self._must_tune and self.worker.work > PARAMETERS.work_before_tuning:
            self._tune()
        if entry := self._pool.take():
            before = self.worker.work
            self._pool.give_back(entry, self._explore(entry.subproblem, work))
            self._work += self.worker.work - before
        elif not self._pool.is_exhausted:  # Other threads hold every node.
            time.sleep(0.0005)
        return DONE if self._pool.is_exhausted else self._claim()

    def _claim(self) -> float:
        """Most of the work if a proof looks likely, and little if it looks hopeless."""
        if self._free_links <= PARAMETERS.few_links or self._work_to_finish() < self._work_allowed:
            return PARAMETERS.likely_claim
        return PARAMETERS.opening_claim if self.worker.work < PARAMETERS.opening_work else PARAMETERS.unlikely_claim

    def _work_to_finish(self) -> float:
        """A guess: the bound goes on rising as much with each doubling of the work as it did with the last two."""
        history, bound = self._history, self._pool.bound
        if not history or self._work > 1.2 * history[-1][0]:
            history.append((self._work, bound))
        earlier = next((old for work, old in reversed(history) if work <= self._work / 4), -math.inf)
        gap, earlier_gap = self.ledger.gap_of(bound), self.ledger.gap_of(earlier)
        if gap is None or earlier_gap is None or earlier_gap <= gap:
            return math.inf
        return self._work * 4 ** min(50, gap / (earlier_gap - gap))

    def _tune(self) -> None:
        self._must_tune = False
        if len(boxes := self.ledger.open_boxes):
            most_loss = float(np.median(boxes[:, LOSS]))
            self._pool.shares = tuned_shares(self._descent.problem, most_loss, self.ledger.control.stop)

    def _explore(self, subproblem: Subproblem, work: int) -> list[Subproblem]:
        """Search below a node for a slice. Returns the parts that are still unexplored."""
        boxes = kernel_boxes(self.ledger.criteria, self.ledger.open_boxes)
        self._load(subproblem, len(boxes))
        ending, depth = descend(self._descent, boxes, *self.worker.quotas(work))
        self.worker.report_evaluations()
        self.worker.spend(_SLICE_WORK)

        tree = self._descent.tree
        path = tree.path[: depth + 1]
        trail = tree.trail[: path[-1]["trail_length"]].copy()
        rest = _subproblems(path[:-1][path["untried"][:-1] != NO_DECISION], trail)
        current = _subproblems(path[-1:], trail)[0]._replace(decision=NO_DECISION)
        if ending == FOUND:
            solution, _ = self.worker.offer(self.model.from_flags(tree.state == IN))
            if solution.is_estimated:
                self._pool.leave_undecided(current)
        elif ending != FINISHED:
            rest.append(current)
        return rest

    def _load(self, subproblem: Subproblem, box_count: int) -> None:
        descent = self._descent
        if (shares := self._pool.shares) is not descent.isolation.share_at_u:
            descent = descent._replace(isolation=make_isolation(descent.problem, shares))
        if len(descent.tree.reachable) < box_count:
            descent = descent._replace(tree=descent.tree._replace(reachable=np.empty(2 * box_count, np.int32)))
        self._descent, tree = descent, descent.tree
        cost, loss, bandwidth, trail, decision = subproblem
        if decision != NO_DECISION:
            trail = np.append(trail, decision)
        tree.trail[: len(trail)] = trail
        tree.state[:] = descent.problem.fixed * IN
        tree.state[trail // 2] = np.where(trail % 2, OUT, IN)
        tree.path[0] = (cost, loss, bandwidth, True, len(trail), NO_DECISION)


def make_descent(worker: Worker) -> Descent:
    ledger, problem = worker.ledger, worker.shared(problem_arrays)
    switches = rules.Switches(*(ledger.allows(getattr(rules, name)) for name in rules.Switches._fields))
    tree, isolation = make_tree(problem, ledger.model.costs.whole), make_isolation(problem, worker.shared(Pool).shares)
    return Descent(problem, switches, tree, isolation, worker.workspace, worker.flow_workspace)


def _subproblems(nodes: Any, trail: Any) -> list[Subproblem]:
    """The untried branch of each of these nodes of a path."""
    return [
        Subproblem(cost, loss, bandwidth, trail[:trail_length], untried)
        for cost, loss, bandwidth, _, trail_length, untried in nodes.tolist()
    ]
