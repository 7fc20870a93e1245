"""The loop of the commands that compute: load each scenario, work on it, print the outcome."""

from collections.abc import Callable, Sequence

from core import Result, Scenario
from ntdtui.cli import streams
from ntdtui.cli.exits import ExitCode
from ntdtui.cli.outcome import Answered, Failed, Outcome, failed
from ntdtui.cli.printer import Printer
from ntdtui.cli.progress import Progress
from ntdtui.cli.target import Target
from ntdtui.render.text import count

Load = Callable[[str], Scenario]
Work = Callable[[Scenario, Progress], Outcome]


def run_each(
    sources: Sequence[str], load: Load, work: Work, printer: Printer, output: str | None = None, trace: bool = False
) -> int:
    """Every scenario is tried, until Ctrl+C. Returns the highest exit code."""
    target = None if output is None else Target(output, sources, printer)
    codes: list[ExitCode] = []
    try:
        for number, source in enumerate(sources, 1):
            scenario = loaded(source, load)
            if isinstance(scenario, Failed):
                codes.append(_deliver(scenario, printer, target))
                continue
            if target:
                target.protect(scenario.sources)
            printer.notes(scenario.name, scenario.notes)
            label = f"{number}/{len(sources)} {scenario.name}" if printer.many else ""
            progress = Progress(scenario.problem.goal, label, printer.quiet, trace)
            # Printing is covered too, so that Ctrl+C never leaves half a line of JSON.
            with progress.catching_interrupts():
                outcome = _attempt(scenario, work, progress)
                progress.erase()
                codes.append(_deliver(outcome, printer, target, progress))
            if progress.interrupted:
                raise KeyboardInterrupt
    except KeyboardInterrupt:
        if left := len(sources) - len(codes):
            streams.say("note", f"interrupted with {count(left, 'scenario')} left")
        codes.append(ExitCode.INTERRUPTED)
    printer.finish()
    if target:
        written = target.write()
        if not printer.quiet:
            streams.say("note", f"wrote {output}" if written else f"{output} was not written, as there is no design")
    return max(codes)


def loaded(source: str, load: Load) -> Scenario | Failed:
    try:
        return load(source)
    except Exception as error:  # noqa: BLE001 - one failing scenario must not stop the rest
        return failed(source, error)


def _attempt(scenario: Scenario, work: Work, progress: Progress) -> Outcome:
    try:
        return work(scenario, progress)
    except Exception as error:  # noqa: BLE001 - as above
        return failed(scenario.name, error, loaded=True)


def _deliver(outcome: Outcome, printer: Printer, target: Target | None, progress: Progress | None = None) -> ExitCode:
    traces = progress.traces if progress else []
    solved = isinstance(outcome, Answered) and isinstance(outcome.answer, Result)
    if progress and progress.wants_table and solved and not traces:
        printer.notes(outcome.name, ["the DP did not run, so --trace has no table to print"])
    for each in traces:
        each.full = printer.full
    if target:
        target.add(outcome)
    printer.outcome(outcome, traces)
    return outcome.code
