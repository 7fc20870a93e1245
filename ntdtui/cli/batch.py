"""The loop of the commands that compute: load each scenario, work on it, print the outcome."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from core import Result, Scenario
from core.io.draft import counted
from ntdtui.cli import signals, streams
from ntdtui.cli.exits import ExitCode
from ntdtui.cli.outcome import Answered, Extras, Failed, Outcome, attempt, loaded
from ntdtui.cli.output_file import OutputFiles
from ntdtui.cli.printer import Printer
from ntdtui.cli.progress import Progress
from ntdtui.render.trace import Trace

Load = Callable[[str], Scenario]
Work = Callable[[Scenario, Progress], Outcome]


class Batch:
    """Takes outcomes as they come, wherever they were computed, to the printer, the --output file and the exit code."""

    def __init__(
        self, sources: Sequence[str], printer: Printer, output: Sequence[str] | None = None, command: str = ""
    ) -> None:
        self.sources, self.printer = sources, printer
        self._output = OutputFiles(output, sources, printer, command) if output else None
        self._codes: list[ExitCode] = []

    @property
    def extras(self) -> Extras:
        printer = self.printer
        # A written report searches other budgets for longer, and its advice is printed once it has.
        advice = printer.wants_advice and not (self._output and self._output.reports)
        return Extras(printer.wants_downtimes, not printer.downtimes, printer.style == "report", advice)

    def run(self, load: Load, work: Work, trace: bool = False) -> int:
        """Try every scenario in turn, until Ctrl+C. Returns the highest exit code."""
        try:
            with suppress(streams.ReaderLeft):
                for source in self.sources:
                    if scenario := self.load(source, load):
                        self._work_on(source, scenario, work, trace)
        except KeyboardInterrupt:
            return self.finish(interrupted=True)
        return self.finish()

    def load(self, source: str, load: Load) -> Scenario | None:
        """A scenario that does not load is delivered as its error. Notes come before the wait for the answer."""
        scenario = loaded(source, load, self.printer.quiet)
        if isinstance(scenario, Failed):
            self.deliver(source, scenario)
            return None
        self.protect(scenario)
        self.printer.reading_notes(source, scenario)
        return scenario

    def protect(self, scenario: Scenario) -> None:
        if self._output:
            self._output.protect(scenario.sources)
            self._output.check(scenario)

    def deliver(self, source: str, outcome: Outcome, traces: Sequence[Trace] = ()) -> None:
        self._codes.append(outcome.code)
        if self._output is None:
            self.printer.outcome(source, outcome, traces)
            return
        self._output.add(outcome)
        with suppress(streams.ReaderLeft):  # The file is still wanted.
            self.printer.outcome(source, outcome, traces)

    def finish(self, interrupted: bool = False) -> int:
        signals.finish_undisturbed()
        if interrupted and (left := len(self.sources) - len(self._codes)):
            streams.say("note", f"interrupted with {counted(left, 'scenario')} left")
        with suppress(streams.ReaderLeft):
            self.printer.finish()
        if self._output:
            interrupted |= self._output.write()
        return ExitCode.INTERRUPTED if interrupted else max(self._codes, default=ExitCode.OK)

    def _work_on(self, source: str, scenario: Scenario, work: Work, trace: bool) -> None:
        label = f"{len(self._codes) + 1}/{len(self.sources)} {source}" if self.printer.many else ""
        progress = Progress(scenario, label, self.printer.quiet, trace)
        # Printing is covered too, so that Ctrl+C never leaves half a line of JSON.
        with progress.catching_interrupts():
            outcome = self.extras.added_to(attempt(scenario, lambda: work(scenario, progress)), progress)
            progress.erase()
            if trace and not progress.traces and isinstance(outcome, Answered) and isinstance(outcome.answer, Result):
                self.printer.notes(source, ["the DP did not run, so --trace has no table to print"])
            self.deliver(source, outcome, progress.traces)
        if progress.interrupted:
            raise KeyboardInterrupt
