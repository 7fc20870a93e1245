"""The app's calls to the library. Each takes an observer last, and can be sent to the solver's process."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import core
from core import Analysis, Design, Observer, Reach, Result, Scenario, Settings
from core.data.sensitivity import Sensitivity
from core.report.designs import exactly
from core.report.downtime import DowntimeTable, downtime_table
from core.report.findings import Findings
from core.report.gather import gather_for_screen
from core.report.judging import breaches_of, verdicts
from core.studies.compare import MethodRun, compare
from core.studies.sensitivity import USUAL_FACTOR, vary_rates


def solve(scenario: Scenario, start: Sequence[Design], observer: Observer) -> Result:
    return core.solve(scenario.network, scenario.problem, scenario.settings, observer, start=start)


def reach(scenario: Scenario, observer: Observer) -> Reach:
    return core.reach(scenario.network, scenario.problem, observer)


def evaluate(scenario: Scenario, ids: frozenset[str], observer: Observer) -> Design:
    """As exactly as a solve gives its answer, whichever evaluator guides that."""
    settings = replace(scenario.settings, evaluator="exact")
    return core.evaluate(scenario, exactly(scenario.network, ids), settings=settings, observer=observer)


def try_links(scenario: Scenario, ids: frozenset[str], observer: Observer) -> Findings:
    """A design that the user made, and how it stands to the limits."""
    design = core.evaluate(scenario, exactly(scenario.network, ids), observer=observer)
    breaches = breaches_of(scenario, design, scenario.problem.survive, observer)
    return Findings.of(scenario, design, met=verdicts(scenario, design), breaches=breaches)


def analyze(scenario: Scenario, ids: frozenset[str] | None, observer: Observer) -> Analysis:
    return core.analyze(scenario, links=None if ids is None else exactly(scenario.network, ids), observer=observer)


def sections(scenario: Scenario, analysis: Analysis, observer: Observer) -> dict[str, object]:
    """What the sections of the report compute."""
    return gather_for_screen(Findings.of(scenario, analysis), False, observer).computed


def how_sure(scenario: Scenario, result: Result, observer: Observer) -> Sensitivity | None:
    """The rates vary as the tickets allow, or without any by the usual factor."""
    return vary_rates(scenario, result, None if scenario.tickets else USUAL_FACTOR, observer=observer).sensitivity


def downtimes(scenario: Scenario, design: Design, before: Design | None, observer: Observer) -> DowntimeTable | None:
    return downtime_table(scenario, design, before, observer, quick=False)


def run_method(scenario: Scenario, settings: Settings, observer: Observer) -> list[MethodRun]:
    """No run, if the observer stops it before it starts."""
    return list(compare(scenario, [settings], observer))


def export(
    path: Path, scenario: Scenario, answer: Result | Design | Analysis, command: str, observer: Observer
) -> list[str]:
    return core.save(path, scenario, answer, command=command, observer=observer)
