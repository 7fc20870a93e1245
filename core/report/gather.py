"""Computing what a report adds to an answer: all of it for a document, and for a screen only what that shows."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TypeVar

from core import api
from core.data.errors import Interrupted
from core.data.events import Event, Observer, Stage
from core.data.result import Design, Result
from core.data.scenario import Scenario
from core.data.settings import Settings
from core.report.advice import advice, takes_advice
from core.report.budgets import other_budgets
from core.report.contents import SECTIONS
from core.report.downtime import downtime_table
from core.report.findings import Answer, Findings
from core.report.judging import ALL_MET, breaches_of, verdicts, verdicts_on_alternative

Found = TypeVar("Found")

NETWORK, LIMITS, SITES = "the figures of today's network", "the check of the limits", "each site's downtime"
WEAK_POINTS, BUDGETS = "the weak points", "what other budgets buy"
_SECONDS = 4.0  # The time limit of one step, within which it settles for estimates.
_MOST_SECONDS = 20.0  # A step that overruns its limit is given up after this.


class _Steps(Observer):
    """Runs the steps of a report, each against a deadline, and keeps their events from the caller's observer."""

    def __init__(self, observer: Observer, announce: Callable[[str], None], found: Findings) -> None:
        self._observer, self._announce, self.missing = observer, announce, found.missing
        self._deadline = math.inf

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
    proposals: tuple[Findings, ...] = (),
) -> Findings:
    """The findings for a document. `announce` hears the name of each step as it begins.

    With no answer the network is analysed, and only stopping that raises Interrupted.
    """
    network, problem = scenario.network, scenario.problem
    if answer is None:
        answer = api.analyze(scenario, observer=observer)
    found = Findings.of(scenario, answer, command=command, proposals=proposals)
    steps = _Steps(Observer() if observer is None else observer, announce, found)
    brief = replace(scenario, settings=_brief(scenario.settings))
    if (given := found.design) and not found.result:
        found.met = verdicts(scenario, given)
        if scenario.limits_service:
            found.breaches = steps.run(LIMITS, lambda: breaches_of(scenario, given, max(1, problem.survive), steps))
    is_upgrade = any(link.existing for link in network.links) and (found.is_change or not found.design)
    if is_upgrade and found.before is None:
        found.before = steps.run(NETWORK, lambda: api.evaluate(network, (), (), brief.settings, steps, problem=problem))
    if design := found.shown:
        found.downtimes = steps.run(SITES, lambda: downtime_table(brief, design, found.before, steps, quick=False))
        if found.analysis is None:
            found.analysis = steps.run(WEAK_POINTS, lambda: api.analyze(brief, (), design, observer=steps))
    if isinstance(answer, Result) and not answer.front and not answer.phases:
        found.others = steps.run(BUDGETS, lambda: _other_budgets(found, answer, steps)) or ()
        found.others_met = tuple(
            ALL_MET if found.is_featured(other) else verdicts_on_alternative(scenario, other) for other in found.others
        )
        found.advice = advice(scenario, answer, found.others)
    _compute_sections(found, steps)
    return found


def gather_for_screen(known: Findings, advise: bool, observer: Observer) -> Findings:
    """Add the verdicts, what the sections compute and, on request, the advice. A stop leaves the last two out."""
    found = replace(known, computed={}, missing=[])
    scenario, design, result = found.scenario, found.design, found.result
    if design is None:
        return found
    found.met = found.met or verdicts(scenario, design)
    if advise and result and takes_advice(result) and not observer.should_stop():
        observer.notify(Stage("evaluate"))
        found.advice = advice(scenario, result, other_budgets(scenario, result, observer, nearby=True))
    _compute_sections(found, _Steps(observer, lambda step: None, found))
    return found


def _compute_sections(found: Findings, steps: _Steps) -> None:
    for section in (kind(found) for kind in SECTIONS):
        if section.is_due():
            found.computed[section.id] = steps.run(section.computes, partial(section.compute, steps))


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
