"""Methods, orders and evaluators side by side, as `ntd compare` shows them."""

from operator import itemgetter

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding

from core import Observer, Scenario
from core.frontend.compare import MethodRun, compare, contenders
from ntdtui.render.comparison import comparison_cells, comparison_legend, comparison_verdict
from ntdtui.render.text import plain
from ntdtui.tui.command_line import command_line
from ntdtui.tui.jobs import Job, explain
from ntdtui.tui.views.view import View
from ntdtui.tui.widgets.lines import Caption
from ntdtui.tui.widgets.map_pane import Scene
from ntdtui.tui.widgets.table import Table, fitted

_VARIED = ("method", "order", "evaluator")
_WORD_COLUMNS = 4  # The rest hold figures.


class Comparison(Job[None]):
    def __init__(self, scenario: Scenario) -> None:
        super().__init__(self._compare)
        self.scenario, self.ways = scenario, contenders(scenario)
        self.runs: list[MethodRun] = []

    def _compare(self, observer: Observer) -> None:
        for run in compare(self.scenario, self.ways, observer):
            self.runs.append(run)


class CompareView(View):
    """The view of methods side by side.

    It starts when the main solve has ended, so that the times are not shared with it.
    """

    TITLE, LETTER, JOB = "Compare", "c", "compare"
    WIDTH_FOR_MAP = 180
    BINDINGS = [Binding("space", "adopt", "use this way")]

    def __init__(self) -> None:
        super().__init__()
        self.status, self.table, self.details = Caption(classes="status"), Table(2, gap=1), Caption(classes="details")
        self._job: Comparison | None = None
        self._runs: list[MethodRun] = []

    def compose(self) -> ComposeResult:
        yield self.status
        yield self.table
        yield self.details

    def update(self) -> None:
        session, job = self.session, Comparison(self.session.scenario)
        question = session.identity, job.scenario.problem, job.ways
        if session.solve.done or session.jobs.was_asked(self.JOB, question):
            job = session.jobs.ask(self.JOB, question, job)
            self.status.show(_status(job))
        else:
            session.jobs.cancel(self.JOB)
            self.status.show(Text("Waiting for the solver; h halts it.", "cyan"))
        if job is not self._job or len(job.runs) != len(self._runs):
            self._job, self._runs = job, list(job.runs)
            headings, rows = comparison_cells(job.scenario, self._runs)
            columns = [
                fitted(title, rows, itemgetter(place), align="left" if place < _WORD_COLUMNS else "right")
                for place, title in enumerate(headings)
            ]
            self.table.fill(columns, rows)
        if (run := self._run) and isinstance(run.outcome, Exception):
            self.details.show(plain(explain(run.outcome), "red"))
        else:
            self.details.show(Text(" ".join(comparison_legend(job.scenario, self._runs)) if run else "", "dim"))

    @property
    def _run(self) -> MethodRun | None:
        return self._runs[self.table.cursor] if self._runs else None

    def action_adopt(self) -> None:
        if run := self._run:
            self.session.change(**{key: getattr(run.settings, key) for key in _VARIED})
            self.changed()

    def on_table_chosen(self) -> None:
        self.action_adopt()

    def scene(self) -> Scene:
        if (run := self._run) and run.result and run.result.design:
            return Scene(f"Found by {run.settings.method}", frozenset(run.result.design.link_ids))
        return Scene("No design")

    def command(self) -> str:
        """There the flags of the varied keys would narrow the table."""
        overrides = {key: value for key, value in self.session.overrides.items() if key not in _VARIED}
        return command_line("compare", self.session.entry.source, overrides)


def _status(job: Comparison) -> Text:
    if job.error:
        return plain(job.error, "red")
    if job.done:
        return comparison_verdict(job.runs)
    number = min(len(job.runs) + 1, len(job.ways))
    return Text(f"Run {number} of {len(job.ways)}, method {job.ways[number - 1].method}…", "cyan")
