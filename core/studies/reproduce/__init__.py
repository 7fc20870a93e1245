"""The thesis's experiments run again, with its claims held to what comes out."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from core.data.errors import Interrupted
from core.data.events import Observer
from core.data.settings import Settings
from core.studies.executors import Executor, Serial
from core.studies.reproduce.claims import Verdict, judge
from core.studies.reproduce.published import Claim, Experiment
from core.studies.reproduce.trial import CaseResult, CaseTask, carry_out


@dataclass(frozen=True)
class Reproduction:
    """The results of one experiment. An experiment that was stopped part way has the rows so far, and no verdicts."""

    experiment: Experiment
    rows: tuple[CaseResult, ...]

    @property
    def finished(self) -> bool:
        return len(self.rows) == len(self.experiment.cases)

    @property
    def verdicts(self) -> tuple[tuple[Claim, Verdict], ...]:
        return judge(self.experiment, self.rows) if self.finished else ()


def reproduce(
    experiments: Sequence[Experiment],
    settings: Settings | None = None,
    observer: Observer | None = None,
    executor: Executor | None = None,
    on_row: Callable[[], None] = lambda: None,
) -> Iterator[Reproduction]:
    """A report for each experiment as it ends. After the observer says stop, the one under way is the last."""
    executor = executor or Serial()
    settings = executor.fit(settings or Settings())
    tasks = (
        CaseTask(each.part, each.question, each.orders, case, settings) for each in experiments for case in each.cases
    )
    outcomes = executor.map(carry_out, tasks, observer)
    for experiment in experiments:
        rows = []
        for outcome in islice(outcomes, len(experiment.cases)):
            if isinstance(outcome, Interrupted):
                break
            if isinstance(outcome, Exception):
                raise outcome
            rows.append(outcome)
            on_row()
        report = Reproduction(experiment, tuple(rows))
        if rows:
            yield report
        if not report.finished:
            return
