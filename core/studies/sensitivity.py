"""How sure is a plan? Failure rates are guesses, so the problem is solved again under others."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from random import Random

from core import api
from core.analysis.knee import featured
from core.data.errors import InputError, Interrupted, refuse
from core.data.events import Event, Observer, Stage
from core.data.network import Network
from core.data.parts import Link
from core.data.problem import Objective, Problem
from core.data.quantities import count_faults
from core.data.repairs import Part, with_more_failure, without_repair_times
from core.data.result import Design, Result, Status
from core.data.scenario import Scenario
from core.data.sensitivity import Draw, LinkChoice, Sensitivity, Tickets
from core.studies.executors import Executor, Serial

DRAWS, MOST_DRAWS = 20, 10_000
USUAL_FACTOR, MOST_FACTOR = 3.0, 1000.0
_SECONDS = 2.0  # For each draw, unless the settings give a limit.


def vary_rates(
    scenario: Scenario,
    result: Result,
    factor: float | None = None,
    draws: int = DRAWS,
    observer: Observer | None = None,
    executor: Executor | None = None,
    announce: Callable[[int], None] = lambda done: None,
) -> Result:
    """The result with its `sensitivity`. Each rate is off by up to the `factor`; without one, as the tickets allow.

    The plan of a trade-off is the design that it features, whose cost is then the budget. The draws follow from the
    settings' seed. If the observer stops it, the result has those that were finished. `announce` hears their number.
    """
    check_request(scenario, factor, draws)
    if (plan := featured(result)) is None:
        return result
    executor, settings = executor or Serial(), scenario.settings
    if settings.time_limit is None and settings.max_evaluations is None:
        settings = replace(settings, time_limit=_SECONDS)
    asked = Scenario(
        name=scenario.name,
        network=without_repair_times(scenario.network),
        problem=_single_objective(result.problem or scenario.problem, plan),
        settings=executor.fit(settings),
        tickets=scenario.tickets,
    )
    finished: dict[int, Draw] = {}
    announce(0)
    for number, outcome in executor.finished(partial(_draw, asked, plan, factor), range(draws), observer):
        if isinstance(outcome, Draw):
            finished[number] = outcome
            announce(len(finished))
        elif not isinstance(outcome, Interrupted):
            raise outcome
    if not finished:
        return result
    done = tuple(finished[number] for number in sorted(finished))
    choices = _choices(scenario.network, plan, done)
    return replace(result, sensitivity=Sensitivity(factor, settings.seed, done, choices, plan.link_ids))


def check_request(scenario: Scenario, factor: float | None, draws: int) -> None:
    refuse(count_faults("draws", draws, 1, MOST_DRAWS))
    if factor is None and scenario.tickets is None:
        raise InputError("no rate comes from tickets; vary the rates by a factor, such as 3, or give --tickets-file")
    if factor is not None and not 1 < factor <= MOST_FACTOR:
        raise InputError(f"the factor of the rates is {factor:g}; it must be above 1 and at most {MOST_FACTOR:g}")


def drawn_network(network: Network, factor: float | None, tickets: Tickets | None, random: Random) -> Network:
    """Each part's odds of being down, which are its failure rate times its time to repair, times a random number."""
    if factor is None and tickets:
        # The tickets' number and their mean length are both uncertain, and move all links together.
        shared = math.prod(random.gammavariate(tickets.count, 1 / tickets.count) for _ in range(2))

    def multiple(part: Part) -> float:
        if factor is not None:
            return factor ** random.uniform(-1, 1)
        shape = tickets.shapes.get(part.id) if tickets and isinstance(part, Link) else None
        return shared * random.gammavariate(shape, 1 / shape) if shape else 1.0

    def rise(part: Part) -> float:
        up, down, times = part.reliability or 0.0, part.unreliability, multiple(part)
        return up * down * (times - 1) / (up + down * times) if up and down else 0.0

    return with_more_failure(network, rise)


def _single_objective(problem: Problem, plan: Design) -> Problem:
    axes = problem.goal.axes
    if len(axes) == 1:
        return problem
    return replace(
        problem,
        objective=Objective.MAX_RELIABILITY,
        max_cost=plan.cost if "cost" in axes else problem.max_cost,
        min_bandwidth=plan.bandwidth if "bandwidth" in axes else problem.min_bandwidth,
    )


class _Quiet(Observer):
    """A draw's designs are not those of the answer, so only a wait for the compiler is passed on."""

    def __init__(self, observer: Observer) -> None:
        self._observer = observer

    def notify(self, event: Event) -> None:
        if event == Stage("compile"):
            self._observer.notify(event)

    def should_stop(self) -> bool:
        return self._observer.should_stop()


def _draw(scenario: Scenario, plan: Design, factor: float | None, number: int, observer: Observer) -> Draw:
    problem, settings, quiet = scenario.problem, scenario.settings, _Quiet(observer)
    network = drawn_network(scenario.network, factor, scenario.tickets, Random(f"{settings.seed} {number}"))
    planned = api.evaluate(network, plan, (), settings, quiet, problem=problem)
    result = api.solve(network, problem, settings, quiet, start=plan)
    if result.interrupted:
        raise Interrupted
    best = result.design
    return Draw(
        unreliability=planned.unreliability,
        meets_limits=all(api.judge(network, problem, planned).values()),
        best_unreliability=best.unreliability if best else None,
        best_cost=best.cost if best else None,
        best_link_ids=best.link_ids if best else None,
        is_proven=result.status in (Status.OPTIMAL, Status.INFEASIBLE),
        estimated=bool(planned.interval or (best and best.interval)),
    )


def _choices(network: Network, plan: Design, draws: Sequence[Draw]) -> tuple[LinkChoice, ...]:
    """A lease counts only if the plan or some draw cancels it."""
    designs = [draw.best_link_ids for draw in draws if draw.best_link_ids is not None]
    counts, planned = Counter(id for ids in designs for id in ids), set(plan.link_ids)
    choices = [
        LinkChoice(link, link.id in planned, counts[link.id] / len(designs))
        for link in network.links
        if designs and not link.must_stay
    ]
    open_choices = [
        choice
        for choice in choices
        if ((not choice.in_plan or choice.share < 1) if choice.link.existing else (choice.in_plan or choice.share > 0))
    ]
    return tuple(sorted(open_choices, key=lambda choice: (-choice.share, not choice.in_plan)))
