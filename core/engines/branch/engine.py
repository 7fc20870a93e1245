"""Branch and bound. Each slice takes a node from the pool, goes depth first, and returns what it did not reach."""

import math
import time

import numpy as np

from core.compiled.jit import Matrix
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

    def head_start(self) -> int:
        return PARAMETERS.head_start if self._free_links <= PARAMETERS.few_links_for_a_head_start else 0

    def advance(self, work: int) -> float:
        if self._must_tune and self.worker.work > PARAMETERS.work_before_tuning:
            self._tune()
        if entry := self._pool.take():
            before = self.worker.work
            self._pool.give_back(entry, self._explore(entry.subproblem, work))
            self._work += self.worker.work - before
        elif not self._pool.is_exhausted:  # Other threads hold every node.
            time.sleep(0.0005)
        return DONE if self._pool.is_exhausted else self._weight()

    def _weight(self) -> float:
        """Most of the work if a proof looks likely, and little if it looks hopeless."""
        is_stalled = self.worker.idle_work > self.worker.work / 4
        few = PARAMETERS.few_links_with_covers if self.ledger.criteria.service else PARAMETERS.few_links
        if self._free_links <= few or self._work_to_finish() < self._work_allowed:
            return PARAMETERS.stalled_weight if is_stalled else PARAMETERS.likely_weight
        if is_stalled and self._deserves_a_trial():
            return PARAMETERS.trial_weight
        return PARAMETERS.opening_weight if self.worker.work < PARAMETERS.opening_work else PARAMETERS.unlikely_weight

    def _deserves_a_trial(self) -> bool:
        """A narrow gap can stand still for long and then close at once, which `_work_to_finish` cannot foresee."""
        gap = self.ledger.gap_of(self._pool.bound)
        is_narrow = gap is not None and gap * self.model.node_count < PARAMETERS.narrow_gap
        return is_narrow and self._work < PARAMETERS.trial_share * self._work_allowed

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

    @property
    def _boxes(self) -> Matrix:
        return self.ledger.archive.by_cost_and_loss(self.ledger.open_boxes)

    def _tune(self) -> None:
        self._must_tune = False
        if len(boxes := self._boxes):
            most_loss = float(np.median(boxes[:, LOSS]))
            self._pool.shares = tuned_shares(self._descent.problem, most_loss, self.ledger.control.stop)

    def _explore(self, subproblem: Subproblem, work: int) -> list[Subproblem]:
        """Search below a node for a slice. Returns the parts that are still unexplored."""
        self._load(subproblem)
        worker, until = self.worker, self.worker.work + work
        ending, depth = self._descend(-1, work)
        while ending == FOUND:
            solution, _ = worker.offer(self.model.from_flags(self._descent.tree.state == IN))
            if solution.is_estimated:
                self._pool.leave_undecided(self._unexplored(depth)[-1])
            if worker.work >= until or self.ledger.is_over:
                return self._unexplored(depth)[:-1]
            ending, depth = self._descend(depth, until - worker.work)
        return [] if ending == FINISHED else self._unexplored(depth)

    def _load(self, subproblem: Subproblem) -> None:
        if (shares := self._pool.shares) is not self._descent.isolation.share_at_u:
            self._descent = self._descent._replace(isolation=make_isolation(self._descent.problem, shares))
        tree, (cost, loss, bandwidth, trail, decision) = self._descent.tree, subproblem
        if decision != NO_DECISION:
            trail = np.append(trail, decision)
        tree.trail[: len(trail)] = trail
        tree.state[:] = self._descent.problem.fixed * IN
        tree.state[trail // 2] = np.where(trail % 2, OUT, IN)
        tree.path[0] = (cost, loss, bandwidth, True, len(trail), NO_DECISION)

    def _descend(self, last_found: int, work: int) -> tuple[int, int]:
        boxes, tree = kernel_boxes(self.ledger.criteria, self._boxes), self._descent.tree
        if len(tree.reachable) < len(boxes):
            self._descent = self._descent._replace(tree=tree._replace(reachable=np.empty(2 * len(boxes), np.int32)))
        if (covers := self.ledger.criteria.covers) is not self._descent.covers:
            self._descent = self._descent._replace(covers=covers)
        outcome = descend(self._descent, boxes, last_found, *self.worker.quotas(work))
        self.worker.report_evaluations()
        self.worker.spend(PARAMETERS.call_work)
        return outcome

    def _unexplored(self, depth: int) -> list[Subproblem]:
        """The untried branches along the path, and last the node at this depth."""
        tree = self._descent.tree
        *above, (cost, loss, bandwidth, _, length, _) = tree.path[: depth + 1].tolist()
        trail = tree.trail[:length].copy()
        current = Subproblem(cost, loss, bandwidth, trail, NO_DECISION)
        branches = [
            Subproblem(cost, loss, bandwidth, trail[:length], untried)
            for cost, loss, bandwidth, _, length, untried in above
            if untried != NO_DECISION
        ]
        return [*branches, current]


def make_descent(worker: Worker) -> Descent:
    ledger, problem = worker.ledger, worker.shared(problem_arrays)
    switches = rules.Switches(*(ledger.allows(getattr(rules, name)) for name in rules.Switches._fields))
    tree, isolation = make_tree(problem, ledger.model.costs.whole), make_isolation(problem, worker.shared(Pool).shares)
    return Descent(problem, switches, tree, isolation, ledger.criteria.covers, worker.workspaces, worker.flow_workspace)
