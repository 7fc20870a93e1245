"""pymoo's GA and NSGA-II, set up for all-terminal network design as someone who knows the problem would.

A genome has a bit for each link. The first population and every child are repaired into a connected design within
the budget, by compiled code that favours cheap links. Reliability comes straight from ntd's kernel, with a cache.
Every design that was ever valued counts for the answer, not only the last population.
"""

import math
import time

import numpy as np
from numba import njit
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.mutation import Mutation
from pymoo.core.problem import Problem
from pymoo.core.repair import Repair
from pymoo.operators.crossover.ux import UniformCrossover

from core.compiled.stop import StopFlag
from core.evaluators.exact.evaluator import ExactEvaluator
from core.model.loss import loss_limit
from core.model.model import Model

POPULATION = 60
_NOISE = 0.5  # The spread of the log-normal factor on a link's cost, wherever cheap links are favoured.
_SWEEP_SECONDS = 0.02
_HOPELESS = 1e3  # The loss of a design too wide to sweep in that time.


@njit
def _root(parents, site):
    while parents[site] != site:
        parents[site] = parents[parents[site]]
        site = parents[site]
    return site


@njit
def _repair(genome, sites, ends, costs, fixed, keys, budget, fill):
    """Kruskal's tree, of the genome's links where it can; then its others, and to `fill` any, while they fit."""
    order = np.argsort(keys)
    parents, kept, spent = np.arange(sites), fixed.copy(), costs[fixed].sum()
    for pool in (fixed, genome, np.ones_like(fixed)):
        for link in order:
            a, b = _root(parents, ends[link, 0]), _root(parents, ends[link, 1])
            if pool[link] and a != b:
                parents[a] = b
                spent += 0 if kept[link] else costs[link]
                kept[link] = True
    for pool in (genome, np.full_like(fixed, fill)):
        for link in order:
            if pool[link] and not kept[link] and spent + costs[link] <= budget:
                kept[link] = True
                spent += costs[link]
    return kept


class Designs(Problem):
    """`known` maps each genome valued to its cost and loss, -log R."""

    def __init__(self, network, problem, seed):
        self.model = model = Model(network, problem)
        self.max_cost = math.inf if problem.max_cost is None else model.costs.at_most(problem.max_cost)
        self.max_loss = loss_limit(problem.min_reliability or 0)
        self.axes, self.known = problem.goal.axes, {}
        self.generator = np.random.default_rng(seed)
        self.costs, self.fixed = model.costs.values, model.flags(model.fixed).astype(bool)
        self._ends = np.column_stack([model.table["u"], model.table["v"]]).astype(np.int64)
        self._exact_evaluator = ExactEvaluator(model, StopFlag(), _SWEEP_SECONDS)
        super().__init__(n_var=len(self.costs), n_obj=len(self.axes), n_ieq_constr=1, xl=0, xu=1, vtype=bool)

    def noisy_costs(self):
        return self.costs * self.generator.lognormal(0, _NOISE, self.n_var)

    def repaired(self, genome, budget, fill):
        parts = self.model.node_count, self._ends, self.costs, self.fixed, self.noisy_costs()
        return _repair(np.ascontiguousarray(genome, bool), *parts, float(budget), fill)

    def first_population(self):
        """Noisy cheap designs: at the budget, or spread over the costs that are worth a look."""
        nothing = np.zeros(self.n_var, bool)
        tree = self.costs[self.repaired(nothing, 0, False)].sum()
        if self.axes == ("reliability",):
            budgets = [self.max_cost] * POPULATION
        else:
            top = self.costs.sum() if len(self.axes) == 2 else 3 * (tree or self.costs.sum() / 6)
            budgets = np.linspace(tree, min(top, self.max_cost), POPULATION)
        return np.array([self.repaired(nothing, budget, True) for budget in budgets])

    def _figures(self, genome):
        if (key := genome.tobytes()) not in self.known:
            loss, exact = self._exact_evaluator.loss(genome.nonzero()[0].astype(np.int32))
            self.known[key] = self.costs @ genome, loss if exact else _HOPELESS
        return self.known[key]

    def _evaluate(self, genomes, out, *_, **__):
        cost, loss = np.array([self._figures(genome) for genome in genomes]).T
        columns = {"cost": cost, "reliability": np.log(loss)}
        out["F"] = np.column_stack([columns[axis] for axis in self.axes])
        over_budget = np.maximum(cost / self.max_cost - 1, 0)
        out["G"] = over_budget + np.maximum(np.log(loss) - math.log(self.max_loss), 0)

    def answers(self):
        """The link ids of each feasible design that no other beats on both cost and reliability, cheapest first."""
        model, least, found = self.model, _HOPELESS, []
        for key, (cost, loss) in sorted(self.known.items(), key=lambda item: item[1]):
            if loss < least and loss <= self.max_loss and cost <= self.max_cost:
                least = loss
                found.append([model.links[i].id for i in np.frombuffer(key, bool).nonzero()[0]])
        return found


class Connect(Repair):
    def _do(self, problem, genomes, **_):
        fill = problem.axes == ("reliability",)  # Money left over can only add reliability.
        return np.array([problem.repaired(genome, problem.max_cost, fill) for genome in genomes])


class Swap(Mutation):
    """Drop up to two links and add up to two. Flipping bits would nearly always add a dear link to a sparse design."""

    def _do(self, problem, genomes, **_):
        genomes, generator = genomes.copy(), problem.generator
        for genome, (drops, adds) in zip(genomes, generator.integers(0, 3, (len(genomes), 2)), strict=True):
            used, unused = (genome & ~problem.fixed).nonzero()[0], (~genome).nonzero()[0]
            genome[generator.permutation(used)[:drops]] = False
            # The least of exponential draws scaled by cost squared: a link's chance goes as 1 / cost squared.
            draws = generator.exponential(size=len(unused)) * problem.costs[unused] ** 2
            genome[unused[np.argsort(draws)[:adds]]] = True
        return genomes


def evolve(network, problem, seconds, seed):
    """The link ids of its best design, or of each on its front. Setting up is off the clock."""
    designs = Designs(network, problem, seed)
    algorithm = (NSGA2 if problem.goal.is_front else GA)(
        pop_size=POPULATION,
        sampling=designs.first_population(),
        crossover=UniformCrossover(),
        mutation=Swap(),
        repair=Connect(),
        eliminate_duplicates=True,
    )
    algorithm.setup(designs, termination=("n_gen", 10**9), seed=seed)
    deadline = time.perf_counter() + seconds
    while time.perf_counter() < deadline and algorithm.has_next():
        algorithm.next()
    found = designs.answers()
    return {("cost",): found[:1], ("reliability",): found[-1:]}.get(problem.goal.axes, found)
