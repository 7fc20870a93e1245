"""What became of one scenario. An outcome is plain data, so it can come back from another process."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import core
from core import Analysis, Design, InputError, Interrupted, Observer, Result, Scenario, Status
from core.data.failures import constant_factor_note
from core.report.downtime import DowntimeTable, downtime_table
from core.report.findings import Findings
from core.report.saving import answer_record
from ntdtui.cli.exits import ExitCode, explain
from ntdtui.cli.reading_progress import reading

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
        record = answer_record(self.scenario, self.answer, self.seconds, self.found.breaches, self.downtimes)
        if self.found.proposals:
            record["proposals"] = [_proposal_record(each, each.design) for each in self.found.proposals if each.design]
        return record


def _proposal_record(found: Findings, design: Design) -> dict[str, Any]:
    record = answer_record(found.scenario, design, 0.0, found.breaches, None)
    return {key: record[key] for key in ("design", "breaches") if key in record}


@dataclass(frozen=True)
class Failed:
    name: str
    code: ExitCode
    faults: tuple[str, ...]

    def record(self) -> dict[str, Any]:
        from core.io.records.results import error_record

        return error_record(self.name, "\n".join(self.faults))


Outcome = Answered | Failed


def loaded(source: str, load: Callable[[str], Scenario], quiet: bool = False) -> Scenario | Failed:
    """A terminal shows the wait, unless it is to be `quiet`."""
    try:
        with reading(source, quiet):
            return load(source)
    except InputError as error:  # Its faults name the file already.
        return Failed(source, ExitCode.BAD_INPUT, error.faults)
    except Exception as error:  # noqa: BLE001 - one failing scenario must not stop the rest
        return failed(source, error)


def with_caveats(scenario: Scenario, *notes: str) -> Scenario:
    """With a command's own notes, which bear on the answer."""
    return replace(scenario, notes=(*scenario.notes, *notes), assumptions=(*scenario.assumptions, *notes))


def solved(scenario: Scenario, observer: Observer | None = None) -> Outcome:
    """Solve a loaded scenario. It prints nothing, and an error is an outcome too."""
    network, problem, settings = scenario.network, scenario.problem, scenario.settings
    return attempt(scenario, lambda: Answered.of(scenario, core.solve(network, problem, settings, observer)))


@dataclass(frozen=True)
class Extras:
    """What is computed about an answer before it is printed. After Ctrl+C, what would take time is left out.

    The `downtimes` of each site or demand may be `quick` estimates. `advice` goes only with a `report` for people.
    """

    downtimes: bool
    quick: bool
    report: bool
    advice: bool

    def added_to(self, outcome: Outcome, observer: Observer) -> Outcome:
        if isinstance(outcome, Failed):
            return outcome
        return attempt(outcome.scenario, partial(self._completed, outcome, observer))

    def _completed(self, outcome: Answered, observer: Observer) -> Answered:
        found = outcome.found
        if self.downtimes:
            outcome = replace(outcome, downtimes=self._downtimes_of(outcome.design, found, observer))
        if not self.report:
            return outcome
        from core.report.gather import gather_for_screen

        shown = outcome.downtimes
        if shown and found.design != outcome.design:
            shown = self._downtimes_of(found.design, found, observer)
        return replace(outcome, found=gather_for_screen(replace(found, downtimes=shown), self.advice, observer))

    def _downtimes_of(self, design: Design | None, found: Findings, observer: Observer) -> DowntimeTable | None:
        if design and not observer.should_stop():
            with suppress(Interrupted):
                return downtime_table(found.scenario, design, found.before, observer, self.quick)
        return None


def attempt(scenario: Scenario, work: Callable[[], Outcome]) -> Outcome:
    try:
        return work()
    except Exception as error:  # noqa: BLE001 - one failing scenario must not stop the rest
        return failed(scenario.name, error)


def failed(name: str, error: Exception) -> Failed:
    code, faults = explain(error)
    return Failed(name, code, tuple(f"{name}: {fault}" for fault in faults))
