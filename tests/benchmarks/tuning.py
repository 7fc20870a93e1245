"""What each of the local search's tuning constants is worth: the search with it changed, against the defaults.

python -m tests.benchmarks.tuning [--quick] [NAME=VALUE ...]
"""

import math
import statistics
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import cache

from core import Problem, load, solve
from core.compiled.cores import cores
from core.compiled.records import WORK_A_SECOND
from core.engines.anneal import parameters
from core.engines.anneal.engine import Annealer
from core.engines.construct.engine import Construction
from core.runtime.engine import DONE
from core.runtime.worker import Worker
from tests.benchmarks.markdown import heading, row
from tests.support import complete, grid, ledger_of, scattered

DEFAULTS = parameters.PARAMETERS
SECONDS, SEEDS = 1, 3
# Each disables one heuristic.
CHANGES = [
    {"surplus_reward": 1.0},
    {"surplus_reward": 0.001},
    {"closed_walks": 0.0},
    {"mean_rank": 100.0},
    {"growth": 1.0},
    {"cooling": 1.0},
    {"slow_work": 10**9},
    {"memo_size": 1},
]


@cache
def cases():
    geant = load("geant").network
    single = [
        (complete(30, 0.95, 1), Problem(min_reliability=0.9)),
        (complete(60, 0.95, 2), Problem(max_cost=330)),
        (scattered(50, 3), Problem(min_reliability=0.99)),
        (scattered(100, 4), Problem(max_cost=9500)),
        (scattered(60, 5, 1e-3), Problem(terminals=range(6), max_cost=5000)),
        (geant, Problem(max_cost=9000)),
        (grid(8, 8), Problem(max_cost=88)),
        (grid(13, 13), Problem(max_cost=260)),
    ]
    fronts = [(network, Problem()) for network in (complete(15, 0.9, 6), scattered(50, 7), geant, grid(7, 7))]
    return single + fronts


def run(task):
    """The designs' costs and losses."""
    change, number, seed = task
    parameters.PARAMETERS = DEFAULTS._replace(**change)
    network, problem = cases()[number]
    worker = Worker(ledger_of(network, problem, time_limit=SECONDS, seed=seed))
    Construction(worker).advance(0)
    annealer = Annealer(worker)
    while worker.work < SECONDS * WORK_A_SECOND and annealer.advance(300_000) != DONE:
        pass
    return [(solution.cost, solution.reliability.loss) for solution in worker.ledger.archive.best()]


def excess(problem, found, rivals):
    """By how much the designs are dearer, or lose more, than the best of all runs; for a front, on average."""
    if problem.max_cost is not None:
        return math.log(found[0][1] / min(loss for _, loss in rivals))
    if problem.min_reliability is not None:
        return math.log(found[0][0] / min(rivals)[0])

    def least_loss(designs, budget):
        return min(loss for cost, loss in designs if cost <= budget)

    low, high = found[0][0], found[-1][0]
    budgets = [low + (high - low) * (step / 100) ** 2 for step in range(1, 100)]  # Most are spent at the cheap end.
    return statistics.fmean(min(1, math.log(least_loss(found, b) / least_loss(rivals, b))) for b in budgets)


def main():
    named = [dict(part.split("=") for part in word.split(",")) for word in sys.argv[1:] if "=" in word]
    named = [{name: type(getattr(DEFAULTS, name))(float(value)) for name, value in each.items()} for each in named]
    changes = [{}, *(named or CHANGES[: 2 if "--quick" in sys.argv else None])]
    problems = [problem for _, problem in cases()]
    tasks = [(change, number, seed) for change in changes for number in range(len(problems)) for seed in range(SEEDS)]
    solve(grid(2, 2))
    with ProcessPoolExecutor(cores()) as pool:
        outcomes = list(zip(tasks, pool.map(run, tasks), strict=True))
    rivals = [[design for task, found in outcomes if task[1] == n for design in found] for n in range(len(problems))]
    print(
        f"{len(problems)} problems, {SEEDS} seeds, and the work of {SECONDS} s for each. Mean excess over the best run."
    )
    heading("Change", "Cost", "Downtime", "Fronts")
    for change in changes:
        columns = {"cost": [], "reliability": [], "front": []}
        for (tried, number, _), found in outcomes:
            if tried is change:
                problem = problems[number]
                kind = "front" if problem.goal.is_front else problem.goal.axes[0]
                columns[kind].append(excess(problem, found, rivals[number]))
        name = ", ".join(f"{key} = {value}" for key, value in change.items()) or "none"
        row(name, *(f"{statistics.fmean(values):.1%}" for values in columns.values()))


if __name__ == "__main__":
    main()
