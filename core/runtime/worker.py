"""One thread of a solve: its workspaces, and the count of its work."""

import math
from collections.abc import Callable
from functools import cached_property
from random import Random
from typing import Any, TypeVar

from core.compiled.flow import FlowWorkspace, make_flow_workspace
from core.compiled.jit import Ints
from core.criteria.registry import Solution
from core.evaluators.any_loss import Workspaces, loss_within, make_workspaces
from core.evaluators.exact.workspace import Workspace
from core.model.model import LinkSet
from core.runtime.ledger import Ledger

Shared = TypeVar("Shared")
_MOST_STATES = 2**17


class Worker:
    """`number` counts the workers from 0. `shared` is one dictionary for all of them."""

    def __init__(
        self, ledger: Ledger, number: int = 0, shared: dict[object, Any] | None = None, random: Random | None = None
    ) -> None:
        self.ledger, self.number = ledger, number
        self.random = random or Random(f"{ledger.settings.seed} {number}")
        self._shared = {} if shared is None else shared
        self._improved_at = 0

    def shared(self, make: Callable[[Ledger], Shared]) -> Shared:
        """The one object that `make` builds for all workers."""
        with self.ledger.lock:
            if make not in self._shared:
                self._shared[make] = make(self.ledger)
            return self._shared[make]

    @cached_property
    def workspaces(self) -> Workspaces:
        return make_workspaces(self.ledger.model, self.ledger.control.stop, _MOST_STATES)

    @property
    def workspace(self) -> Workspace:
        return self.workspaces.exact

    @cached_property
    def flow_workspace(self) -> FlowWorkspace:
        return make_flow_workspace(self.ledger.model.node_count, len(self.ledger.model.links))

    @cached_property
    def _meter(self) -> Any:
        return self.workspace.meter[0]

    @property
    def work(self) -> int:
        return int(self._meter["work"])

    @property
    def idle_work(self) -> int:
        """The work since this worker last found a better design."""
        return self.work - self._improved_at

    def spend(self, work: float) -> None:
        """Count work done outside the kernels."""
        self._meter["work"] += int(work)

    def quotas(self, work: int) -> tuple[int, int]:
        """The work and the evaluations on the meter at which a slice of this much work must pause."""
        evaluations_left = (self.ledger.settings.max_evaluations or math.inf) - self.ledger.evaluations
        return self.work + work, int(min(evaluations_left, 2**62))

    def report_evaluations(self) -> None:
        """Move the evaluations that kernels have counted to the ledger."""
        self.ledger.count_evaluations(int(self._meter["evaluations"]))
        self._meter["evaluations"] = 0

    def offer(self, links: LinkSet) -> tuple[Solution, bool]:
        """Give the ledger a design, and count the work of judging it. Returns its figures, and whether it was kept."""
        with self.ledger.evaluator_lock:
            before = self.ledger.evaluator.work
            solution, kept = self.ledger.offer(links)
            self.spend(self.ledger.evaluator.work - before)
        if kept:
            self._improved_at = self.work
        return solution, kept

    def loss(self, picked: Ints, work_limit: int) -> tuple[float, bool]:
        """The loss and True, or a lower bound on it and False if that would take more work."""
        return loss_within(self.ledger.model, picked, work_limit, self.workspaces)
