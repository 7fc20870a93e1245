"""One case of an experiment: the thesis's DP under each order, and then the proof."""

from dataclasses import dataclass, replace
from functools import cache

from core.api import evaluate, load, solve
from core.data.errors import Interrupted
from core.data.events import Event, Observer, Stage, TableRow
from core.data.network import Network
from core.data.problem import Problem
from core.data.result import Design, Result, Status
from core.data.settings import DEFAULT_TIME_LIMIT, Settings
from core.io.scenario.catalog import bundled
from core.studies.reproduce.published import Case
from core.studies.reproduce.questions import Question

# A long run is version 1 on a network with few trees or paths, and a patient version 2 on any other.
MOST_ITEMS, LONG_PATIENCE = 2000, 500
ROUNDING = 0.005  # The thesis rounds reliability to two decimals before it tests the floor.
GRID_SECONDS = 1.0  # Most grids are beyond a proof, and would take all of a longer limit.
_DP_SECONDS = 3600.0  # The DP ends by its own rule, so that its answer does not depend on the machine.


@dataclass(frozen=True)
class CaseTask:
    """One case of an experiment, ready to run.

    Of `settings`, the seed, patience and rank steer the DP, and the time limit and threads the proof.
    """

    part: str
    question: Question
    orders: tuple[str, ...]
    case: Case
    settings: Settings


@dataclass(frozen=True)
class Answer:
    """The DP's design under one order, reached in row `needed` of `used`. `pick` is that of the -P algorithm."""

    order: str
    design: Design | None
    pick: Design | None
    needed: int
    used: int


@dataclass(frozen=True)
class CaseResult:
    """What came of a case. A benchmark that cannot exist has no `limit`, and no status.

    `best` is the optimum only if the status says so. `total` counts the network's trees or paths. Where they
    apply, `benchmark` is the design that set the limit, `thorough` the answers of long runs, `rounded` the DP's
    best value under the thesis's rounding, and `whole` the reliability of all the links.
    """

    question: Question
    case: Case
    limit: float | None = None
    status: Status | None = None
    best: Design | None = None
    bound: float | None = None
    answers: tuple[Answer, ...] = ()
    total: int | None = None
    benchmark: Design | None = None
    thorough: tuple[Answer, ...] = ()
    rounded: float | None = None
    whole: float | None = None

    def value(self, design: Design | None) -> float | None:
        return None if design is None else self.question.value(design)

    def dp(self, pareto: bool = False) -> float | None:
        """The best value over the orders."""
        return self.question.best(*(self.value(each.pick if pareto else each.design) for each in self.answers))

    def miss(self, target: Design | None, pareto: bool = False) -> float:
        return 0.0 if target is None else self.question.miss(self.dp(pareto), self.question.value(target))

    @property
    def listable(self) -> bool:
        return self.total is not None and self.total <= MOST_ITEMS

    @property
    def at_length(self) -> "CaseResult":
        """The row as the long runs would have it."""
        return replace(self, answers=self.thorough)

    @property
    def needed(self) -> int:
        """The most that any order needed, as in the thesis's Table 4.4."""
        return max((answer.needed for answer in self.answers), default=0)


def carry_out(task: CaseTask, observer: Observer) -> CaseResult:
    """Run one case. Raises Interrupted if the observer stops it: half a case would bias the claims."""
    from core.studies.reproduce.deletion import best_without

    question, case = task.question, task.case
    network = _network(case.network, case.link_reliability)
    row, limit = CaseResult(question, case), case.limit
    if case.deleted:
        benchmark = best_without(network, question, case.deleted, task.settings.seed, _Watcher(observer))
        row, limit = replace(row, benchmark=benchmark), question.tightest_limit(benchmark) if benchmark else None
    if limit is None:
        return row
    problem = question.problem(network, limit)
    row = _with_dp(replace(row, limit=limit), task, network, problem, observer)
    if case.whole is not None:
        row = replace(row, whole=evaluate(network, None, problem.terminals, None, _Watcher(observer)).reliability)
    return _with_proof(row, task, network, problem, observer)


def _with_dp(row: CaseResult, task: CaseTask, network: Network, problem: Problem, observer: Observer) -> CaseResult:
    def answers(problem: Problem, **changes: int) -> tuple[Answer, ...]:
        settings = replace(task.settings, method="dp", time_limit=_DP_SECONDS, **changes)  # type: ignore[arg-type]
        return tuple(_answer(network, problem, replace(settings, order=order), observer) for order in task.orders)

    if task.part == "grids":
        return replace(row, answers=answers(problem))
    row = replace(row, total=_count_items(network, tuple(problem.terminals)))
    thorough = answers(problem, dp_version=1) if row.listable else answers(problem, patience=LONG_PATIENCE)
    if task.part == "twenty":
        return replace(row, answers=thorough)
    row = replace(row, answers=answers(problem), thorough=thorough)
    if task.part == "complete" and problem.min_reliability:
        lowered = replace(problem, min_reliability=round(problem.min_reliability - ROUNDING, 3))
        return replace(row, rounded=replace(row, answers=answers(lowered)).dp())
    return row


def _with_proof(row: CaseResult, task: CaseTask, network: Network, problem: Problem, observer: Observer) -> CaseResult:
    seconds = task.settings.time_limit
    if seconds is None:
        seconds = GRID_SECONDS if task.part == "grids" else DEFAULT_TIME_LIMIT
    settings = Settings(time_limit=seconds, seed=task.settings.seed, threads=task.settings.threads)
    result = _solved(network, problem, settings, _Watcher(observer))
    if result.status in (Status.OPTIMAL, Status.INFEASIBLE):
        return replace(row, status=result.status, best=result.design, bound=result.bound)
    picks = (answer.pick for answer in row.answers + row.thorough)
    known = [design for design in (result.design, row.benchmark, *picks) if design]
    best = max(known, key=lambda design: row.question.merit(row.question.value(design)), default=None)
    return replace(row, status=Status.FEASIBLE if best else Status.UNKNOWN, best=best, bound=result.bound)


def _answer(network: Network, problem: Problem, settings: Settings, observer: Observer) -> Answer:
    watcher = _Watcher(observer)
    watcher.wants_table = True
    design = pick = _solved(network, problem, settings, watcher).design
    if problem.goal.is_front:  # Without its Pareto set, chapter 5's algorithm answers with its last cell.
        design = evaluate(network, watcher.links, problem.terminals) if watcher.links else None
    return Answer(settings.order, design, pick, watcher.needed or watcher.rows, watcher.rows)


def _solved(network: Network, problem: Problem, settings: Settings, observer: Observer) -> Result:
    result = solve(network, problem, settings, observer)
    if result.interrupted:
        raise Interrupted
    return result


class _Watcher(Observer):
    """Follows the table's last column. The outer observer may stop the work, and hears only of compilation."""

    def __init__(self, outer: Observer) -> None:
        self._outer = outer
        self.links: tuple[str, ...] = ()
        self.needed = self.rows = 0

    def notify(self, event: Event) -> None:
        if event == Stage("compile"):
            self._outer.notify(event)
        elif isinstance(event, TableRow):
            self.rows = event.number
            if (cell := event.cells[-1]) and cell.link_ids != self.links:
                self.links, self.needed = cell.link_ids, event.number

    def should_stop(self) -> bool:
        return self._outer.should_stop()


@cache
def _network(name: str, link_reliability: float | None) -> Network:
    """A bundled network, loaded by its path since a file of the user's would win over a bundled name."""
    path = next(entry.path for entry in bundled() if entry.name == name)
    return load(path, {"link_reliability": link_reliability}).network


@cache
def _count_items(network: Network, terminals: tuple[str, ...]) -> int:
    from core.evaluators.trees import count_trees
    from core.model.model import Model

    return count_trees(Model(network, Problem(terminals=terminals)))
