"""The loop of `ntd solve` with --jobs or --scheduler. Scenarios are loaded here, and printed in the order given."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from core import Observer, Scenario
from core.studies.executors import Executor, in_order
from ntdtui.cli import streams
from ntdtui.cli.batch import Batch, Load
from ntdtui.cli.outcome import Extras, Failed, Outcome, failed, loaded, solved
from ntdtui.cli.progress import Progress
from ntdtui.cli.run_counter import RunCounter
from ntdtui.render.trace import Trace


def run_in_parallel(batch: Batch, load: Load, executor: Executor, trace: bool) -> int:
    """Solve every scenario, and return the highest exit code. After Ctrl+C the runs under way give their best."""

    def scenarios() -> Iterator[Scenario | Failed]:
        for source in batch.sources:
            scenario = loaded(source, load, batch.printer.quiet)
            if isinstance(scenario, Scenario):
                batch.protect(scenario)
                scenario = replace(scenario, settings=executor.fit(scenario.settings))
            yield scenario

    work = partial(_solve, trace=trace, extras=batch.extras)
    with suppress(streams.ReaderLeft), RunCounter(len(batch.sources), executor, batch.printer.quiet) as counter:
        for position, answer in in_order(counter.counting(executor.finished(work, scenarios(), counter))):
            source = batch.sources[position]
            outcome, traces = (failed(source, answer), []) if isinstance(answer, Exception) else answer
            counter.erase()
            batch.deliver(source, outcome, traces)
    code = batch.finish(counter.interrupted)
    if counter.failure:
        raise counter.failure
    return code


def _solve(scenario: Scenario | Failed, observer: Observer, trace: bool, extras: Extras) -> tuple[Outcome, list[Trace]]:
    if isinstance(scenario, Failed):
        return scenario, []
    recorder = _Recorder(scenario, observer, trace)
    return extras.added_to(solved(scenario, recorder), recorder), recorder.traces


class _Recorder(Progress):
    """Keeps the DP's tables on a worker, and shows nothing there."""

    def __init__(self, scenario: Scenario, observer: Observer, trace: bool) -> None:
        super().__init__(scenario, quiet=True, trace=trace)
        self._observer = observer

    def should_stop(self) -> bool:
        return self._observer.should_stop()
