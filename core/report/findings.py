"""All that a report says, computed once: the answer, and the further tables around it."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import TypeVar

from core import api
from core.analysis.knee import featured
from core.data.analysis import Analysis
from core.data.demand import Breach
from core.data.errors import Interrupted
from core.data.events import Event, Observer, Stage
from core.data.parts import Link
from core.data.problem import Objective, Problem
from core.data.result import Design, Result
from core.data.scenario import Scenario
from core.data.settings import Settings
from core.report.advice import advice
from core.report.budgets import other_budgets
from core.report.downtime import DowntimeTable, downtime_table
from core.report.service import breaches_of

Answer = Result | Design | Analysis
Found = TypeVar("Found")

NETWORK, LIMITS, SITES = "the figures of today's network", "the check of the limits", "each site's downtime"
WEAK_POINTS, BUDGETS = "the weak points", "what other budgets buy"
_SECONDS = 4.0  # The time limit of one step, within which it settles for estimates.
_MOST_SECONDS = 20.0  # A step that overruns its limit is given up after this.


@dataclass
class Findings:
    """An answer with its context. `design` is the one to show, and `before` has the existing links alone.

    `others` are the designs that other budgets buy. `met` says for "cost", "reliability" and "bandwidth" whether links
    that the user gave keep to the limit. `missing` pairs each part that could not be computed with the reason.
    """

    scenario: Scenario
    answer: Answer
    command: str = ""
    design: Design | None = None
    before: Design | None = None
    analysis: Analysis | None = None
    downtimes: DowntimeTable | None = None
    others: tuple[Design, ...] = ()
    advice: tuple[str, ...] = ()
    met: dict[str, bool | None] = field(default_factory=dict)
    breaches: tuple[Breach, ...] | None = None
    missing: list[tuple[str, str]] = field(default_factory=list)

    @property
    def result(self) -> Result | None:
        return self.answer if isinstance(self.answer, Result) else None

    @property
    def new_links(self) -> tuple[Link, ...]:
        """The links to build. A whole network that marks none as existing is being described, not planned."""
        network, design = self.scenario.network, self.design
        if design is None:
            return ()
        is_bare = not any(link.existing for link in network.links)
        if self.result is None and is_bare and set(design.link_ids) == {link.id for link in network.fullest}:
            return ()
        return tuple(link for link in design.links if not link.existing)

    @property
    def trade_off(self) -> Problem:
        """The problem whose front `others` lie on. With no plan it is one against cost, to show what one takes."""
        problem = self.scenario.problem
        if self.design is None and problem.goal.is_front:
            problem = replace(problem, objective=Objective.MIN_COST)
        return problem.trade_off()

    @property
    def shown(self) -> Design | None:
        """The design that the tables describe: without a plan, today's network."""
        return self.design or self.before


class _Steps(Observer):
    """Runs the steps of a report, each against a deadline, and keeps their events from the caller's observer."""

    def __init__(self, observer: Observer, announce: Callable[[str], None]) -> None:
        self._observer, self._announce = observer, announce
        self._deadline = math.inf
        self.missing: list[tuple[str, str]] = []

    def notify(self, event: Event) -> None:
        if isinstance(event, Stage) and event.name == "compile":
            self._observer.notify(event)
            self._deadline = math.inf
        elif self._deadline == math.inf:
            self._deadline = time.perf_counter() + _MOST_SECONDS

    def should_stop(self) -> bool:
        return self._observer.should_stop() or time.perf_counter() > self._deadline

    def run(self, what: str, work: Callable[[], Found]) -> Found | None:
        """None if the step was stopped, which is then recorded."""
        self._announce(what)
        self._deadline = time.perf_counter() + _MOST_SECONDS
        try:
            if self.should_stop():
                raise Interrupted
            return work()
        except Interrupted:
            self.missing.append((what, "it was interrupted" if self._observer.should_stop() else "it took too long"))
            return None


def gather(
    scenario: Scenario,
    answer: Answer | None,
    command: str = "",
    observer: Observer | None = None,
    announce: Callable[[str], None] = lambda step: None,
) -> Findings:
    """Compute what a report adds to an answer. `announce` hears the name of each step as it begins.

    With no answer the network is analysed, and only stopping that raises Interrupted.
    """
    network, problem = scenario.network, scenario.problem
    if answer is None:
        answer = api.analyze(network, problem.terminals, None, scenario.settings, observer, problem=problem)
    steps = _Steps(Observer() if observer is None else observer, announce)
    found = Findings(scenario, answer, command, missing=steps.missing)
    brief = replace(scenario, settings=_brief(scenario.settings))
    if isinstance(answer, Result):
        found.design, found.before = featured(answer), answer.before
    else:
        found.design = answer if isinstance(answer, Design) else answer.design
        _judge(found, found.design, steps)
    is_upgrade = any(link.existing for link in network.links) and (found.new_links or not found.design)
    if is_upgrade and found.before is None:
        found.before = steps.run(NETWORK, lambda: api.evaluate(network, (), (), brief.settings, steps, problem=problem))
    if design := found.shown:
        found.downtimes = steps.run(SITES, lambda: downtime_table(brief, design, found.before, steps, quick=False))
        if isinstance(answer, Analysis):
            found.analysis = answer
        else:
            found.analysis = steps.run(
                WEAK_POINTS, lambda: api.analyze(network, (), design.link_ids, brief.settings, steps, problem=problem)
            )
    if isinstance(answer, Result):
        found.others = answer.front or steps.run(BUDGETS, lambda: _other_budgets(found, answer, steps)) or ()
        found.advice = advice(scenario, answer, found.others)
    return found


def _brief(settings: Settings) -> Settings:
    seconds = min(_SECONDS, max(1.0, settings.seconds))
    return Settings(time_limit=seconds, seed=settings.seed, samples=min(settings.samples, Settings().samples))


def _other_budgets(found: Findings, result: Result, steps: _Steps) -> tuple[Design, ...]:
    """Whoever stopped the search does not want to wait for another. One cut short would understate what money buys."""
    if result.interrupted:
        steps.missing.append((BUDGETS, "the search was interrupted"))
        return ()
    scenario, settings = found.scenario, _brief(found.scenario.settings)
    if result.design:
        others = other_budgets(scenario, result, steps, settings.seconds)
    else:  # The trade-off shows how far a requirement would have to give.
        others = api.solve(scenario.network, found.trade_off, settings, steps).front
    if steps.should_stop():
        raise Interrupted
    return others


def _judge(found: Findings, design: Design, steps: _Steps) -> None:
    """Hold links that the user gave against the limits, which a solver's design always keeps."""
    scenario, problem = found.scenario, found.scenario.problem
    limits = {name: getattr(problem, name) for name in ("max_cost", "min_reliability", "min_bandwidth")}
    if any(limit is not None for limit in limits.values()):
        found.met = api.judge(scenario.network, replace(problem.without_limits(), **limits), design)
    if problem.limits_service:
        found.breaches = steps.run(LIMITS, lambda: breaches_of(scenario, design, max(1, problem.survive), steps))
