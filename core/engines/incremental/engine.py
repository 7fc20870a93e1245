"""One incremental anneal after another. Only the design that each ends with is evaluated whole."""

import math

import numpy as np

from core.compiled.records import WORK_A_SECOND, i4
from core.criteria.registry import COST, LOSS, Solution
from core.engines.anneal.moves import make_design
from core.engines.anneal.parameters import PARAMETERS as MOVE_PARAMETERS
from core.engines.arrays import FINISHED
from core.engines.incremental.chain import STATE, Chain, anneal_incrementally, load_design
from core.engines.incremental.classes import make_labelling
from core.engines.incremental.parameters import PARAMETERS
from core.engines.inputs import problem_arrays, typical_cost
from core.model.assumptions import Assumption, assumes
from core.runtime.engine import DONE, Search
from core.runtime.worker import Worker


@assumes(
    Assumption.CONNECTS_TERMINALS,
    Assumption.ALL_TERMINAL,
    Assumption.COSTS_ADD_UP,
    Assumption.ANY_UNION,
    Assumption.TWO_CRITERIA,
)
class IncrementalSearch(Search):
    """For large problems. It sees only links fail."""

    def __init__(self, worker: Worker) -> None:
        super().__init__(worker)
        seconds = min(max(1, self.ledger.settings.seconds), 600)
        self._longest = PARAMETERS.longest_share * seconds * WORK_A_SECOND
        self._length = PARAMETERS.first_length * self.model.node_count
        self._chain: Chain | None = None
        self._log_price: float | None = None  # As the last anneal left it.
        self._margin = PARAMETERS.first_margin

    def advance(self, work: int) -> float:
        if self._chain is None:
            start = self.ledger.archive.solutions or self.ledger.fallback
            is_small = self.model.node_count < PARAMETERS.fewest_sites
            if not start or is_small or self.worker.shared(problem_arrays).fixed.all():
                return DONE
            self._chain = self._begin(*self._start_and_budget())
        ending = anneal_incrementally(self._chain, *self.worker.quotas(work))
        self.worker.report_evaluations()
        if ending == FINISHED:
            self._end(self._chain)
            self._chain = None
        return self.weight(self._longest)

    def _start_and_budget(self) -> tuple[Solution, float]:
        """The budget is infinite if the limit to keep to is the floor."""
        archive, solutions = self.ledger.archive, self.ledger.archive.solutions
        budget = min(self.ledger.criteria.cost.limit, self.model.cost(self.model.everything))
        if not solutions:
            assert self.ledger.fallback
            return self.ledger.fallback, math.inf
        if archive.objective.is_front:  # Most networks are built near the cheap end.
            budget = solutions[0].cost + (budget - solutions[0].cost) * self.worker.random.random() ** 2
            self._log_price = None
            return min(solutions, key=lambda solution: abs(solution.cost - budget)), budget
        if self.ledger.criteria.total:  # The best budget is near the best design's.
            spent = max(solutions[0].cost, self.model.cost(self.model.fixed) + float(self.model.costs.values.mean()))
            return solutions[0], min(budget, spent * self.worker.random.lognormvariate(0, PARAMETERS.budget_spread))
        return solutions[0], math.inf if archive.ranked[0] == COST else budget

    def _begin(self, start: Solution, budget: float) -> Chain:
        worker, problem = self.worker, self.worker.shared(problem_arrays)
        # A link that never works must stay out of the labelling, though one that is required is paid for.
        works = problem.links["up"] > 0
        chosen = (self.model.flags(start.links) | problem.fixed) & works
        budget -= problem.links["cost"][(problem.fixed > 0) & ~works].sum()
        chain = Chain(
            problem=problem._replace(fixed=problem.fixed | ~works),
            parameters=PARAMETERS,
            move_parameters=MOVE_PARAMETERS,
            state=np.zeros(1, STATE),
            design=make_design(problem, chosen, worker.random.getrandbits(62)),
            labelling=make_labelling(problem.links, problem.first, worker.random.getrandbits(62)),
            alone=np.empty(self.model.node_count),
            net_changes=np.empty(len(problem.links), i4),
            meter=worker.workspace.meter,
            stop=worker.workspace.stop,
        )
        state, score = chain.state[0], max(load_design(chain), 1e-300)
        state["link_cost"] = link_cost = typical_cost(problem, chosen)
        state["most_cost"], state["most_score"] = budget, math.inf
        if budget == math.inf:  # The score is taken to fall as far short of the loss as it does at the start.
            share_scored = min(1.0, score / max(start.figures[LOSS], 1e-300))
            state["most_score"] = self.ledger.criteria.loss.limit * share_scored * (1 - self._margin)
        if self._log_price is None:
            self._log_price = math.log(link_cost * max(3, (chosen > problem.fixed).sum() / 3)) - math.log(score)
        state["log_price"], state["began"], state["length"] = self._log_price, worker.work, self._length
        return chain

    def _end(self, chain: Chain) -> None:
        solution = self.offer(self.model.from_indices(chain.design.picked[: chain.design.status[0]["size"]]))
        self._log_price = float(chain.state[0]["log_price"])
        growth = PARAMETERS.growth ** (0.1 if self.ledger.archive.objective.is_front else 1)
        self._length = min(self._length * growth, self._longest)
        limit = self.ledger.criteria.loss.limit
        if solution.figures[LOSS] > limit:
            self._margin = min(
                0.9, 1 - (1 - self._margin) * limit / solution.figures[LOSS] * (1 - PARAMETERS.first_margin)
            )
        else:
            self._margin /= 4
