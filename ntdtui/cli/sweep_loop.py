"""The loop of `ntd sweep`: rows go to the file as they finish, and to standard output in order."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import chain

from core import InputError, Result, Scenario
from core.io.draft import counted
from core.studies.executors import Executor, in_order
from core.studies.sweep.journal import Journal
from core.studies.sweep.plan import Sweep, SweepRun
from core.studies.sweep.rows import SweepRow, csv_header, new_row
from ntdtui.cli import streams
from ntdtui.cli.exits import ExitCode
from ntdtui.cli.outcome import STATUS_CODES, Answered, Failed, Outcome, failed
from ntdtui.cli.printer import Printer
from ntdtui.cli.run_counter import RunCounter
from ntdtui.render.sweep import sweep_report


class SweepLoop:
    def __init__(self, sweep: Sweep, printer: Printer, journal: Journal | None = None) -> None:
        self._sweep, self._printer, self._journal = sweep, printer, journal
        self._earlier = dict(journal.rows) if journal else {}
        self._code = max((STATUS_CODES.get(row.status, ExitCode.OK) for row in self._earlier.values()), default=0)
        self._said: set[str] = set()
        self._assumed: dict[str, None] = {}

    def run(self, executor: Executor) -> int:
        """Carry out the runs that are left, and return the highest exit code among all."""
        sweep, style, shown = self._sweep, self._printer.style, []
        with RunCounter(sweep.size, executor, self._printer.quiet, len(self._earlier)) as counter:
            if self._earlier:
                counter.note(f"resuming with {counter.done:,} of {counted(sweep.size, 'run')} done")
            self._emit(csv_header(sweep) if style == "csv" else "")
            rows = chain(self._earlier.items(), counter.counting(self._new_rows(executor, counter)))
            for _, row in in_order(rows, first=1):
                if style == "report":
                    shown.append(row)
                else:
                    counter.erase()
                    self._emit(row.csv if style == "csv" else row.json or "")
            if self._journal and not counter.failure:
                self._journal.sort()
        if shown:
            with suppress(streams.ReaderLeft):
                streams.show(sweep_report(sweep, shown, self._printer.full, self._assumed))
        if counter.failure:
            raise counter.failure
        if left := sweep.size - counter.done:
            remedy = "; --resume continues" if self._journal else ""
            streams.say("note", f"interrupted with {counted(left, 'run')} left{remedy}")
        elif self._journal:
            counter.note(f"wrote {self._journal.path}")
        return ExitCode.INTERRUPTED if left else self._code

    def _new_rows(self, executor: Executor, counter: RunCounter) -> Iterator[tuple[int, SweepRow]]:
        numbers = (number for number in self._sweep.numbers if number not in self._earlier)
        for run, answer in self._sweep.carry_out(numbers, executor, counter):
            outcome = _outcome(run, answer)
            row = new_row(self._sweep, run, outcome.record())
            if self._journal:
                self._journal.add(row)
            self._code = max(self._code, outcome.code)
            self._remark(run, outcome, counter)
            yield run.number, row

    def _remark(self, run: SweepRun, outcome: Outcome, counter: RunCounter) -> None:
        """Many runs share their notes and errors, so each is said once."""
        if isinstance(outcome, Answered):
            lead = f"{run.source}: " if self._printer.many else ""
            self._assumed |= {lead + note: None for note in outcome.scenario.assumptions}
            if outcome.notes:
                counter.erase()
                self._printer.reading_notes(run.source, outcome.scenario)
                self._printer.notes(run.source, outcome.notes)
            return
        for fault in outcome.faults:
            if fault not in self._said:
                self._said.add(fault)
                counter.erase()
                streams.say("error", f"run {run.number}: {fault}")

    def _emit(self, text: str) -> None:
        try:
            streams.emit(text)
        except streams.ReaderLeft:
            if self._journal is None:  # Otherwise the file is still wanted.
                raise


def _outcome(run: SweepRun, answer: Result | Exception) -> Outcome:
    if isinstance(run.scenario, InputError):  # Its faults name the file already.
        return Failed(run.source, ExitCode.BAD_INPUT, run.scenario.faults)
    if isinstance(answer, Result):
        assert isinstance(run.scenario, Scenario)
        return Answered.of(run.scenario, answer)
    return failed(run.source, answer)
