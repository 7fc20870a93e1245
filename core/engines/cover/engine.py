"""The search keeps some of the known covers in view. A design that meets those is checked, which teaches it more."""

import math

import numpy as np

from core.compiled.records import i4, i8
from core.criteria.registry import LOSS
from core.data.problem import Objective
from core.engines.arrays import FOUND
from core.engines.cover.parameters import PARAMETERS
from core.engines.cover.weighting import STATE, Columns, Walk, index_covers, search
from core.engines.inputs import problem_arrays
from core.model.assumptions import Assumption, assumes
from core.model.covers import NO_COVERS, sums_of
from core.model.model import LinkSet
from core.runtime.engine import DONE, Search
from core.runtime.scheduler import thread_count
from core.runtime.worker import Worker

_ROUND_WORK = 6000  # Of the Python around a design that the kernel finds.


@assumes(Assumption.COSTS_ADD_UP, Assumption.MONOTONE)
class CoverSearch(Search):
    """It knows nothing of reliability. So unless that is free and cost is the objective, it only gives a start."""

    def __init__(self, worker: Worker) -> None:
        super().__init__(worker)
        self._service = self.ledger.criteria.service
        self._walk: Walk | None = None
        self._budget = math.inf

    def advance(self, work: int) -> float:
        worker, ledger, until = self.worker, self.ledger, self.worker.work + work
        if self._service is None:
            return DONE
        walk = self._walk = self._walk or self._begin()
        while worker.work < until and not ledger.is_over:
            if ledger.archive.solutions:
                if ledger.archive.objective is not Objective.MIN_COST:
                    return DONE
                self._budget = min(self._budget, self._cheaper_than(ledger.archive.solutions[0].cost))
            if self._budget < self.model.cost(self.model.fixed) or ledger.is_objective_proven:
                return DONE
            ending = search(walk, self._budget, *worker.quotas(until - worker.work))
            worker.report_evaluations()
            if ending == FOUND:
                if not self._take_find(walk):
                    return DONE
                walk = self._walk
        choices = int((walk.problem.fixed == 0).sum())
        if self.weight(PARAMETERS.longest_attempt * choices**2) == DONE:
            return DONE
        return PARAMETERS.leading_weight if worker.number < thread_count(ledger) - 1 else 1.0

    def _begin(self) -> Walk:
        model, problem = self.model, self.worker.shared(problem_arrays)
        is_built = model.flags(model.least) | problem.fixed
        ends = np.concatenate([model.table[end][is_built > 0] for end in ("u", "v")])
        state = np.array([(model.cost(model.from_flags(is_built)), 0, self.worker.random.getrandbits(62), 0)], STATE)
        return Walk(
            problem=problem,
            covers=NO_COVERS,
            active=np.empty(0, i4),
            columns=Columns(np.zeros(len(is_built) + 1, i4), np.empty(0, i4), np.empty(0)),
            sums=np.empty(0),
            weights=np.empty(0),
            missed_at=np.empty(0, i8),
            is_built=is_built,
            tabu_until=np.zeros(len(is_built), i8),
            degrees=np.bincount(ends, minlength=model.node_count).astype(i4),
            state=state,
            meter=self.worker.workspace.meter,
        )

    def _cheaper_than(self, cost: float) -> float:
        return cost - 1 if self.model.costs.whole else cost - 1e-9 * cost - 1e-300

    def _take_find(self, walk: Walk) -> bool:
        """Offer the design, or bring the covers that it misses into view. False if the search can do no more."""
        assert self._service
        ledger, links = self.ledger, self.model.from_flags(walk.is_built)
        self.worker.spend(_ROUND_WORK)
        if self._look_at_missed_covers(walk):
            return True
        before = ledger.evaluator.work
        breaks_service = self._service.figure(links) > 0
        self.worker.spend(ledger.evaluator.work - before)
        if breaks_service:
            if not self._look_at_missed_covers(walk):  # It has taught nothing, so it is left behind.
                self._budget = self._cheaper_than(self.model.cost(links))
            return True
        return self._offer(links)

    def _offer(self, links: LinkSet) -> bool:
        ledger, solution = self.ledger, self.offer(links)
        self._budget = self._cheaper_than(solution.cost)
        if not ledger.archive.solutions and solution.figures[LOSS] < math.inf:
            ledger.fallback = solution
        others = zip(solution.figures[LOSS:], ledger.criteria.limits[LOSS:], strict=True)
        return all(figure <= limit for figure, limit in others)

    def _look_at_missed_covers(self, walk: Walk) -> bool:
        """Make room for them among those that were missed longest ago. False if there are none."""
        covers = self.ledger.criteria.covers
        sums = sums_of(covers, walk.is_built)
        self.worker.spend(len(covers.links) // 16)
        if not len(missed := np.flatnonzero(sums < 1)):
            return False
        new = missed[np.lexsort((np.diff(covers.first)[missed], sums[missed]))[: PARAMETERS.new_a_round]]
        kept = np.argsort(-walk.missed_at, kind="stable")[: PARAMETERS.most_active - len(new)]
        kept = kept[~np.isin(walk.active[kept], new)]
        active, weights = np.append(walk.active[kept], new).astype(i4), walk.weights[kept]
        typical = float(weights.mean()) if len(weights) else 1.0
        if typical > PARAMETERS.most_weight:
            weights, typical = weights / 2, typical / 2
        entries = int(np.diff(covers.first)[active].sum())
        self._walk = walk._replace(
            covers=covers,
            active=active,
            columns=Columns(walk.columns.first, np.empty(entries, i4), np.empty(entries)),
            sums=np.empty(len(active)),
            weights=np.append(weights, np.full(len(new), typical)),
            missed_at=np.append(walk.missed_at[kept], np.full(len(new), walk.state["step"][0])),
        )
        index_covers(self._walk)
        self.worker.spend(_ROUND_WORK + entries // 4)
        return True
