"""The app's calls to the library. Each takes an observer last, and can be sent to the solver's process."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import core
from core import Analysis, Design, Observer, Reach, Result, Scenario, Settings
from core.data.demand import Breach
from core.report.downtime import DowntimeTable, downtime_table
from core.report.service import breaches_of
from core.studies.compare import MethodRun, compare
from ntdtui.render.limits import Verdicts, verdicts


class Trial(NamedTuple):
    """A design that the user made, and how it stands to the limits."""

    design: Design
    verdicts: Verdicts
    breaches: Sequence[Breach]


def solve(scenario: Scenario, start: Sequence[Design], observer: Observer) -> Result:
    return core.solve(scenario.network, scenario.problem, scenario.settings, observer, start=start)


def reach(scenario: Scenario, observer: Observer) -> Reach:
    return core.reach(scenario.network, scenario.problem, observer)


def try_links(scenario: Scenario, ids: frozenset[str], observer: Observer) -> Trial:
    problem = scenario.problem
    design = core.evaluate(scenario.network, ids, problem.terminals, scenario.settings, observer, problem=problem)
    return Trial(design, verdicts(scenario, design), breaches_of(scenario, design, problem.survive, observer))


def analyze(scenario: Scenario, ids: frozenset[str] | None, observer: Observer) -> Analysis:
    problem = scenario.problem
    return core.analyze(scenario.network, problem.terminals, ids, scenario.settings, observer, problem=problem)


def downtimes(scenario: Scenario, design: Design, before: Design | None, observer: Observer) -> DowntimeTable | None:
    return downtime_table(scenario, design, before, observer, quick=False)


def run_method(scenario: Scenario, settings: Settings, observer: Observer) -> list[MethodRun]:
    """No run, if the observer stops it before it starts."""
    return list(compare(scenario, [settings], observer))


def export(
    path: Path, scenario: Scenario, answer: Result | Design | Analysis, command: str, observer: Observer
) -> list[str]:
    return core.save(path, scenario, answer, command=command, observer=observer)
