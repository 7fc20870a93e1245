"""What the design on the screen is compared with. Both are always measured by the same problem on the same network."""

from dataclasses import replace
from typing import NamedTuple

from core import Design, Problem, Scenario
from core.io.draft import counted
from ntdtui.tui import tasks
from ntdtui.tui.jobs import computing
from ntdtui.tui.session import Session, without_limits


class Baseline(NamedTuple):
    """It has no `design` while that is being evaluated, or if an `obstacle` prevents it."""

    name: str
    design: Design | None = None
    obstacle: str = ""


def baseline_of(session: Session) -> Baseline | None:
    """The first that there is of: a pin, the solver's design beside the user's, today's network, the last result."""
    if (pin := session.pin) and pin.lost:
        return Baseline("pinned", obstacle=f"the network now lacks {counted(pin.lost, 'link')} of it")
    if pin:
        return _evaluated("pinned", pin.ids, session)
    if session.trial and session.solve.design:
        return Baseline("solver", session.solve.design)
    if session.existing_ids:
        result = session.solve.answer
        if result and result.before:  # As in the report, even if it is an estimate.
            return Baseline("today", result.before)
        return _evaluated("today", session.existing_ids, session)
    previous = session.previous
    if previous and previous.was_asked_for and _measure_alike(previous.scenario, session.scenario):
        return Baseline("last", previous.design)
    return None


def _evaluated(name: str, ids: frozenset[str], session: Session) -> Baseline:
    if ids == session.link_ids:
        return Baseline(name, session.design)
    scenario = replace(session.scenario, problem=_measured(session.scenario.problem))
    question = session.identity, scenario.problem, ids
    job = session.jobs.ask("baseline", question, computing(tasks.evaluate, scenario, ids))
    return Baseline(name, job.answer, job.error or "")


def _measured(problem: Problem) -> Problem:
    """All of a problem that gives a set of links its figures."""
    return replace(without_limits(problem), require=(), forbid=())


def _measure_alike(one: Scenario, other: Scenario) -> bool:
    is_same_network = one.network is other.network or one.network == other.network
    return is_same_network and _measured(one.problem) == _measured(other.problem)
