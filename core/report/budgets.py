"""What other budgets buy: a short search of the trade-off against cost, around a result."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from core.api import solve
from core.data.events import Observer
from core.data.problem import Axis, Objective, Problem
from core.data.repairs import without_repair_times
from core.data.result import Design, Result, Status
from core.data.scenario import Scenario
from core.data.settings import DEFAULT_TIME_LIMIT, Settings
from core.data.units import SECONDS_A_MINUTE, SECONDS_A_YEAR
from core.io.figures import most_unreliability
from core.model.tolerances import NEGLIGIBLE

_SHARE_OF_TIME_LIMIT = 0.1
NEXT_TO_NOTHING = SECONDS_A_MINUTE / SECONDS_A_YEAR  # A minute of downtime a year.
_WIDEST = 2.0  # The dearest design that is looked for, as a multiple of the budget.
_NEARBY = (1.1, 0.75, 1.25)  # Multiples of the budget that get a search after its half, the likeliest advice first.
_PROVEN = (Status.OPTIMAL, Status.INFEASIBLE)
# Small networks reach this limit on work long before the clock's, and so give the same answer on every run.
_EVALUATIONS_A_SECOND = 12_000


class _StopOnly(Observer):
    """Passes on the wish to stop, but no events: these designs are no answer to the caller's problem."""

    def __init__(self, observer: Observer | None) -> None:
        self._observer = observer

    def should_stop(self) -> bool:
        return self._observer is not None and self._observer.should_stop()


def other_budgets(
    scenario: Scenario,
    result: Result,
    observer: Observer | None = None,
    seconds: float | None = None,
    nearby: bool = False,
) -> tuple[Design, ...]:
    """Designs for up to twice the budget, by rising cost, each better than the one before. Of a front, the front.

    They keep to every limit but the budget and, for min-cost, the floor. They are the best found in about `seconds`,
    and are not proven best. That is by default a tenth of the time limit, at most one, and half as much after a proof.
    The result's own design is always among them, even if it is unproven and another beats it. If the observer stops
    the search, it returns what it has. If only `nearby` budgets are wanted, a proven result gets a few more proofs
    and no search.
    """
    if result.front or result.design is None:
        return result.front
    is_proven = result.status is Status.OPTIMAL
    if seconds is None:
        seconds = _SHARE_OF_TIME_LIMIT * min(scenario.settings.seconds, DEFAULT_TIME_LIMIT)
        seconds /= 2 if is_proven else 1
    scenario = replace(scenario, network=without_repair_times(scenario.network))
    search = partial(_search, scenario, result.design, is_proven, not (nearby and is_proven))
    found = [] if result.interrupted else search(_StopOnly(observer), seconds)
    return _undominated(result.design, found, bought(scenario.problem))


def bought(problem: Problem) -> Axis:
    """The figure that money buys in a problem with one objective."""
    return problem.trade_off().goal.axes[1]


def budget_of(scenario: Scenario, design: Design) -> float:
    """The money that the planner had in mind: the budget, or the design's cost if that was to be least."""
    budget = scenario.problem.max_cost
    return design.cost if scenario.goal is Objective.MIN_COST or budget is None else budget


def _search(
    scenario: Scenario, own: Design, is_proven: bool, with_front: bool, observer: Observer, seconds: float
) -> list[Design]:
    """Half of the time goes to the front. Unless that is proven, the rest goes to a few budgets nearby."""
    problem, budget = scenario.problem, budget_of(scenario, own)
    trade_off = problem.trade_off() if scenario.goal is Objective.MIN_COST else _with_floors(problem)
    left, found = seconds, [own]

    def run(asked: Problem, share: float) -> Result:
        nonlocal left
        if left <= 0 or observer.should_stop():
            return Result(status=Status.UNKNOWN, objective=asked.goal, method="auto")
        settings = Settings(
            # Where one budget was proven, a proof is also the shortest way to the next.
            method="exact" if is_proven and not asked.goal.is_front else "auto",
            time_limit=min(left, max(share * seconds, left / 2)),
            max_evaluations=max(1, int(min(share * seconds, 1e6) * _EVALUATIONS_A_SECOND)),
            seed=scenario.settings.seed,
        )
        affordable = [design for design in found if asked.max_cost is None or design.cost <= asked.max_cost]
        start = max(affordable, key=lambda design: _merit(design, bought(problem)), default=own)
        answer = solve(scenario.network, asked, settings, observer, start=start)
        left -= answer.seconds
        found.extend(answer.front or filter(None, [answer.design]))
        return answer

    def run_for(multiple: float) -> Result:
        asked = replace(trade_off, objective=f"max-{bought(problem)}", max_cost=multiple * budget)
        return run(asked, 0.5 / (1 + len(_NEARBY)))

    widest = _WIDEST * budget if budget > 0 else None
    is_whole = with_front and run(replace(trade_off, max_cost=widest), 0.5).status is Status.OPTIMAL
    if budget > 0 and not is_whole:
        floor = max(1 - own.unreliability - NEXT_TO_NOTHING, problem.min_reliability or 0)
        half = run_for(0.5)
        is_half_too_little = half.status in _PROVEN and (half.design is None or half.design.reliability < floor)
        may_be_cheap = scenario.goal is Objective.MAX_RELIABILITY and own.cost > 0 and own.unreliability < 0.5
        if may_be_cheap and not is_half_too_little:
            # A far smaller budget may do all but as well, and no multiple of this one would find it.
            run(replace(trade_off, objective=Objective.MIN_COST, max_cost=own.cost / 2, min_reliability=floor), 0.25)
        for multiple in _NEARBY:
            run_for(multiple)
    return found


def _with_floors(problem: Problem) -> Problem:
    return replace(problem.trade_off(), min_reliability=problem.min_reliability, min_bandwidth=problem.min_bandwidth)


def _merit(design: Design, axis: Axis) -> float:
    """More is better. The odds keep the digits of a reliability near 0 and of one near 1."""
    if axis == "bandwidth":
        return design.bandwidth or 0
    failure = design.unreliability or most_unreliability(design)
    return design.reliability / failure if failure else float("inf")


def _undominated(own: Design, found: Iterable[Design], axis: Axis) -> tuple[Design, ...]:
    """A design that only equals the result's own gives way to it."""
    merit = _merit(own, axis)
    kept: list[Design] = []
    others = (design for design in found if set(design.link_ids) != set(own.link_ids))
    for design in sorted(others, key=lambda design: (design.cost, -_merit(design, axis))):
        is_beaten = design.cost >= own.cost and _merit(design, axis) <= merit * (1 + NEGLIGIBLE)
        if not is_beaten and (not kept or _merit(design, axis) > _merit(kept[-1], axis) * (1 + NEGLIGIBLE)):
            kept.append(design)
    return tuple(sorted([own, *kept], key=lambda design: design.cost))
