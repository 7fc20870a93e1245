"""The loop of `ntd solve` with --jobs or --scheduler. Scenarios are loaded here, and printed in the order given."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from core import Observer, Scenario
from core.studies.executors import Executor, in_order
from ntdtui.cli import streams
from ntdtui.cli.batch import Batch, Load
from ntdtui.cli.outcome import Failed, Outcome, failed, loaded, solved
from ntdtui.cli.progress import Progress
from ntdtui.cli.tally import Tally
from ntdtui.render.trace import Trace


def spread(batch: Batch, load: Load, executor: Executor, trace: bool) -> int:
    """Returns the highest exit code. After Ctrl+C the runs under way give their best so far."""

    def scenarios() -> Iterator[Scenario | Failed]:
        for source in batch.sources:
            if isinstance(scenario := loaded(source, load), Scenario):
                batch.protect(scenario)
                scenario = replace(scenario, settings=executor.fit(scenario.settings))
            yield scenario

    with suppress(streams.ReaderLeft), Tally(len(batch.sources), executor, batch.printer.quiet) as tally:
        for position, answer in in_order(tally.counting(executor.finished(partial(_solve, trace), scenarios(), tally))):
            source = batch.sources[position]
            outcome, traces = (failed(source, answer), []) if isinstance(answer, Exception) else answer
            tally.erase()
            batch.deliver(source, outcome, traces)
    code = batch.finish(tally.interrupted)
    if tally.failure:
        raise tally.failure
    return code


def _solve(trace: bool, scenario: Scenario | Failed, observer: Observer) -> tuple[Outcome, list[Trace]]:
    if isinstance(scenario, Failed):
        return scenario, []
    recorder = _Recorder(scenario, observer, trace)
    return solved(scenario, recorder), recorder.traces


class _Recorder(Progress):
    """Keeps the DP's tables on a worker, and shows nothing there."""

    def __init__(self, scenario: Scenario, observer: Observer, trace: bool) -> None:
        super().__init__(scenario, quiet=True, trace=trace)
        self._observer = observer

    def should_stop(self) -> bool:
        return self._observer.should_stop()
