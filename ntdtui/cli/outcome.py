"""What became of one scenario. An outcome is plain data, so it can come back from another process."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import core
from core import Analysis, Design, InputError, Interrupted, Observer, Result, Scenario, Stage, Status
from core.analysis.knee import featured
from core.data.demand import Breach
from core.data.failures import constant_factor_note
from core.report.downtime import DowntimeTable, downtime_table
from core.report.service import is_violation
from ntdtui.cli.exits import ExitCode, explain

STATUS_CODES: dict[str, ExitCode] = {Status.INFEASIBLE: ExitCode.INFEASIBLE, Status.UNKNOWN: ExitCode.NONE_FOUND}


@dataclass(frozen=True)
class Answered:
    """A scenario and its answer.

    `seconds` and `before`, the figures of the existing links alone, go with a Design; a Result has its own.
    `breaches` are those of links that the user gave. `downtimes` are those of `design`, which JSON and CSV hold;
    `knee_downtimes` are those of the featured design of a front, where that is another.
    """

    scenario: Scenario
    answer: Result | Design | Analysis
    seconds: float = 0.0
    before: Design | None = None
    breaches: tuple[Breach, ...] = ()
    downtimes: DowntimeTable | None = None
    knee_downtimes: DowntimeTable | None = None
    advice: tuple[str, ...] = ()

    @property
    def design(self) -> Design | None:
        return self.answer if isinstance(self.answer, Design) else self.answer.design

    @property
    def featured(self) -> Design | None:
        """The design that people see first."""
        return featured(self.answer) if isinstance(self.answer, Result) else self.design

    @property
    def featured_downtimes(self) -> DowntimeTable | None:
        return self.downtimes if self.featured == self.design else self.knee_downtimes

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
        from core.io.records.service import breach_record, downtimes_record

        record, problem = self._answer_record(), self.scenario.problem
        if problem.limits_service and not isinstance(self.answer, Result):
            record["breaches"] = [breach_record(breach, is_violation(breach, problem)) for breach in self.breaches]
        if self.downtimes:
            record["downtimes"] = downtimes_record(self.downtimes.centre, self.downtimes.rows)
        return record

    def _answer_record(self) -> dict[str, Any]:
        from core.io.records.analysis import analysis_record
        from core.io.records.results import evaluation_record, result_record

        if isinstance(self.answer, Result):
            return result_record(self.scenario, self.answer)
        if isinstance(self.answer, Analysis):
            return analysis_record(self.scenario, self.answer)
        return evaluation_record(self.scenario, self.answer, self.seconds)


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
    return attempt(scenario, lambda: Answered(scenario, core.solve(network, problem, settings, observer)))


def with_downtimes(outcome: Outcome, observer: Observer, quick: bool) -> Outcome:
    """The outcome with the downtime of each site or demand, or as it is after Ctrl+C."""
    if isinstance(outcome, Failed) or outcome.design is None or observer.should_stop():
        return outcome
    before = outcome.answer.before if isinstance(outcome.answer, Result) else outcome.before
    try:
        return replace(outcome, downtimes=downtime_table(outcome.scenario, outcome.design, before, observer, quick))
    except Interrupted:
        return outcome


def for_people(outcome: Outcome, observer: Observer, quick: bool, advise: bool) -> Outcome:
    """The outcome with what only a printed report shows, or as it is after Ctrl+C."""
    if isinstance(outcome, Failed) or not isinstance(result := outcome.answer, Result) or observer.should_stop():
        return outcome
    scenario, design = outcome.scenario, outcome.featured
    if outcome.downtimes and design and design != outcome.design:
        with suppress(Interrupted):
            return replace(outcome, knee_downtimes=downtime_table(scenario, design, result.before, observer, quick))
    if advise and design and not result.front:
        from core.report.advice import advice
        from core.report.budgets import other_budgets

        observer.notify(Stage("evaluate"))
        others = other_budgets(scenario, result, observer, nearby=True)
        return replace(outcome, advice=advice(scenario, result, others))
    return outcome


def attempt(scenario: Scenario, work: Callable[[], Outcome]) -> Outcome:
    try:
        return work()
    except Exception as error:  # noqa: BLE001 - one failing scenario must not stop the rest
        return failed(scenario.name, error)


def failed(name: str, error: Exception) -> Failed:
    code, faults = explain(error)
    return Failed(name, code, tuple(f"{name}: {fault}" for fault in faults))
