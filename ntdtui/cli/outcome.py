"""What became of one scenario. An outcome is plain data, so it can come back from another process."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import core
from core import Analysis, Design, InputError, Interrupted, Observer, Result, Scenario, Status
from core.data.failures import constant_factor_note
from core.report.downtime import DowntimeTable, downtime_table
from core.report.findings import Findings
from core.report.saving import answer_record
from ntdtui.cli.exits import ExitCode, explain

STATUS_CODES: dict[str, ExitCode] = {Status.INFEASIBLE: ExitCode.INFEASIBLE, Status.UNKNOWN: ExitCode.NONE_FOUND}


@dataclass(frozen=True)
class Answered:
    """A scenario and its answer, with what has been `found` about them. `seconds` go with a Design.

    `downtimes` are those of `design`, which JSON and CSV hold. People see those of the findings, whose design is
    another if a front's pick is not featured.
    """

    scenario: Scenario
    answer: Result | Design | Analysis
    found: Findings
    seconds: float = 0.0
    downtimes: DowntimeTable | None = None

    @staticmethod
    def of(scenario: Scenario, answer: Result | Design | Analysis, seconds: float = 0.0, **known: object) -> "Answered":
        return Answered(scenario, answer, Findings.of(scenario, answer, **known), seconds)

    @property
    def design(self) -> Design | None:
        return self.answer if isinstance(self.answer, Design) else self.answer.design

    @property
    def code(self) -> ExitCode:
        if not isinstance(self.answer, Result):
            return ExitCode.OK
        return ExitCode.INTERRUPTED if self.answer.interrupted else STATUS_CODES.get(self.answer.status, ExitCode.OK)

    @property
    def notes(self) -> tuple[str, ...]:
        if not isinstance(self.answer, Design):
            return (*self.scenario.notes, *self.answer.notes)
        note = constant_factor_note(self.scenario.network, self.scenario.problem)
        return (*self.scenario.notes, *([note] if note else []))

    def record(self) -> dict[str, Any]:
        """The JSON object."""
        return answer_record(self.scenario, self.answer, self.seconds, self.found.breaches, self.downtimes)


@dataclass(frozen=True)
class Failed:
    name: str
    code: ExitCode
    faults: tuple[str, ...]

    def record(self) -> dict[str, Any]:
        from core.io.records.results import error_record

        return error_record(self.name, "\n".join(self.faults))


Outcome = Answered | Failed


def loaded(source: str, load: Callable[[str], Scenario]) -> Scenario | Failed:
    try:
        return load(source)
    except InputError as error:  # Its faults name the file already.
        return Failed(source, ExitCode.BAD_INPUT, error.faults)
    except Exception as error:  # noqa: BLE001 - one failing scenario must not stop the rest
        return failed(source, error)


def solved(scenario: Scenario, observer: Observer | None = None) -> Outcome:
    """Solve a loaded scenario. It prints nothing, and an error is an outcome too."""
    network, problem, settings = scenario.network, scenario.problem, scenario.settings
    return attempt(scenario, lambda: Answered.of(scenario, core.solve(network, problem, settings, observer)))


def with_downtimes(outcome: Outcome, observer: Observer, quick: bool) -> Outcome:
    """The outcome with the downtime of each site or demand, or as it is after Ctrl+C."""
    if isinstance(outcome, Failed) or outcome.design is None or observer.should_stop():
        return outcome
    try:
        downtimes = downtime_table(outcome.scenario, outcome.design, outcome.found.before, observer, quick)
    except Interrupted:
        return outcome
    return replace(outcome, downtimes=downtimes)


def for_people(outcome: Outcome, observer: Observer, quick: bool, advise: bool) -> Outcome:
    """The outcome with what only a printed report shows. After Ctrl+C it lacks what would take time."""
    from core.report.gather import gather_for_screen

    if isinstance(outcome, Failed):
        return outcome
    found = replace(outcome.found)
    if found.design == outcome.design:
        found.downtimes = outcome.downtimes
    elif outcome.downtimes and found.design and not observer.should_stop():
        with suppress(Interrupted):
            found.downtimes = downtime_table(found.scenario, found.design, found.before, observer, quick)
    return replace(outcome, found=gather_for_screen(found, advise, observer))


def attempt(scenario: Scenario, work: Callable[[], Outcome]) -> Outcome:
    try:
        return work()
    except Exception as error:  # noqa: BLE001 - one failing scenario must not stop the rest
        return failed(scenario.name, error)


def failed(name: str, error: Exception) -> Failed:
    code, faults = explain(error)
    return Failed(name, code, tuple(f"{name}: {fault}" for fault in faults))
