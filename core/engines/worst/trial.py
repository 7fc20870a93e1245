"""One question about the worst demand, answered in a ledger of its own.

A design's worst demand is within a target exactly when every demand is. So the designs of a box are those of a problem
in which each demand has that floor, and the engines for limits on service can look for the cheapest.
"""

import math
from dataclasses import replace

from core.compiled.jit import Floats
from core.criteria.registry import COST, LOSS
from core.data.problem import Objective
from core.engines.worst.parameters import PARAMETERS
from core.evaluators.demands.evaluator import DemandEvaluator
from core.model.covers import NO_COVERS, Covers
from core.runtime.engine import DONE, Engine
from core.runtime.ledger import Ledger
from core.runtime.worker import Worker

_SETUP_WORK = 150_000


class PastTrials:
    """The covers that earlier trials have learnt. Those for one target hold for every lower one."""

    def __init__(self, ledger: Ledger) -> None:
        self._trials: list[tuple[float, Covers]] = []

    def covers_for(self, target: float) -> Covers:
        usable = [trial for trial in self._trials if trial[0] >= target]
        nearest = min(reversed(usable), key=lambda trial: trial[0])[1].arrays if usable else NO_COVERS
        covers = Covers(nearest)
        self._trials = [*self._trials[-PARAMETERS.kept_trials :], (target, covers)]
        return covers


class Trial:
    """Runs an engine on a box, and passes on to the worker's own ledger each design and bound that it finds."""

    def __init__(self, worker: Worker, box: Floats, kind: type[Engine], demands: DemandEvaluator) -> None:
        """`demands` outlives the trial, since its workspaces are large."""
        ledger, model = worker.ledger, worker.ledger.model
        self.box, self.work, self._worker = box, 0, worker
        budget = model.costs.amount(box[COST]) if box[COST] < math.inf else None
        problem = replace(model.problem, objective=Objective.MIN_COST, max_cost=budget, min_reliability=None)
        within = model.with_every_demand_within(box[LOSS], problem)
        self._ledger = Ledger(within, replace(ledger.settings, max_evaluations=None, threads=1), ledger.control, True)
        self._ledger.evaluator.demands = demands
        self._ledger.evaluator.learn_from(ledger.evaluator)
        assert self._ledger.criteria.service
        self._ledger.criteria.service.covers = worker.shared(PastTrials).covers_for(box[LOSS])
        self._engine = kind(Worker(self._ledger, random=worker.random))
        self._offered: object = None
        worker.spend(_SETUP_WORK)

    @property
    def has_design(self) -> bool:
        return bool(self._ledger.archive.solutions)

    @property
    def is_settled(self) -> bool:
        """Whether the cheapest design of the box is known, or that it has none."""
        return self._ledger.is_objective_proven or self._ledger.is_proven

    def advance(self, work: int) -> bool:
        """False once the engine can do no more."""
        worker, own = self._worker, self._ledger
        before, evaluations = self._engine.worker.work, own.evaluations
        weight = self._engine.advance(work)
        spent = self._engine.worker.work - before or work
        self.work += spent
        worker.spend(spent)
        worker.ledger.count_evaluations(own.evaluations - evaluations)
        if own.archive.solutions and (best := own.archive.solutions[0]) is not self._offered:
            self._offered = best
            worker.offer(best.links)
        if own.is_proven and not own.archive.solutions:
            worker.ledger.rule_out(self.box[None])
        elif own.lower_bound > 0:
            least = own.lower_bound
            if own.archive.solutions and own.archive.solutions[0].cost - least <= own.criteria.cost.clearance:
                least = max(least, own.archive.solutions[0].cost)  # No design costs anything in between.
            worker.ledger.raise_bound_within(self.box, COST, least)
        return weight != DONE and not self.is_settled
