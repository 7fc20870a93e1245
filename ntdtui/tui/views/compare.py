"""Methods, orders and evaluators side by side, as `ntd compare` shows them."""

from collections.abc import Sequence
from operator import itemgetter

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding

from core import Scenario
from core.studies.compare import MethodRun, contenders
from ntdtui.render.command_line import command_line
from ntdtui.render.comparison import comparison_table, comparison_verdict
from ntdtui.render.tables import cell_text, grid_of
from ntdtui.render.text import claim_text, plain
from ntdtui.tui import tasks
from ntdtui.tui.jobs import Job, explain
from ntdtui.tui.scene import Scene
from ntdtui.tui.views.view import View
from ntdtui.tui.widgets.lines import Caption
from ntdtui.tui.widgets.table import Table, fitted

_VARIED = ("method", "order", "evaluator")


class Comparison(Job[None]):
    def __init__(self, scenario: Scenario) -> None:
        super().__init__(self._compare)
        self.scenario, self.ways = scenario, contenders(scenario)
        self.runs: list[MethodRun] = []

    def _compare(self, job: Job[None]) -> None:
        for settings in self.ways:
            if not self.stopped:
                self.runs += self.compute(tasks.run_method, self.scenario, settings)


def folded(runs: Sequence[MethodRun]) -> list[list[int]]:
    """The places of the runs, in groups that differ only in their order and effort."""
    groups: dict[object, list[int]] = {}
    for place, run in enumerate(runs):
        result = run.result
        designs = tuple(design.link_ids for design in result.front or (result.design,) if design) if result else ()
        outcome = (result.status, result.interrupted, designs) if result else str(run.outcome)
        groups.setdefault((run.settings.method, run.settings.evaluator, outcome), []).append(place)
    return list(groups.values())


class CompareView(View):
    """The view of methods side by side.

    It starts when the main solve has ended, so that the times are not shared with it.
    """

    TITLE, LETTER, JOB = "Compare", "c", "compare"
    ABOUT = "Methods, orders and evaluators side by side. Rows with the same answer are folded."
    KEYS = {
        "space": "solve with the row's settings",
    }
    WIDTH_FOR_MAP = 180
    BINDINGS = [Binding("space", "adopt", "use this way")]

    def __init__(self) -> None:
        super().__init__()
        self.status, self.table, self.details = Caption(classes="status"), Table(2, gap=1), Caption(classes="details")
        self._job: Comparison | None = None
        self._runs: list[MethodRun] = []
        self._groups: list[list[int]] = []
        self._legend = ""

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
            self._fill(job.scenario)
        if (run := self._run) and isinstance(run.outcome, Exception):
            self.details.show(plain(explain(run.outcome), "red"))
        else:
            self.details.show(Text.assemble(self._alike(), (self._legend if run else "", "dim")))

    def _fill(self, scenario: Scenario) -> None:
        grid = grid_of(comparison_table(scenario, self._runs), full=True)
        self._groups, rows = folded(self._runs), []
        self._legend = " ".join(note.text for note in grid.notes)
        for first, *alike in self._groups:
            method, order, *rest = map(cell_text, grid.rows[first].cells)
            rows.append([method, order.append(f" +{len(alike)}" if alike else ""), *rest])
        columns = [
            fitted(column.heading, rows, itemgetter(place), align="right" if column.is_figure else "left")
            for place, column in enumerate(grid.columns)
        ]
        self.table.fill(columns, rows)

    def _alike(self) -> str:
        places = self._groups[self.table.cursor][1:] if self._groups else []
        orders = ", ".join(self._runs[place].settings.order for place in places)
        return f"The same with {orders}. " if orders else ""

    @property
    def _run(self) -> MethodRun | None:
        return self._runs[self._groups[self.table.cursor][0]] if self._runs else None

    def action_adopt(self) -> None:
        if run := self._run:
            self.edit(**{key: getattr(run.settings, key) for key in _VARIED})

    def on_table_chosen(self) -> None:
        self.action_adopt()

    def scene(self) -> Scene:
        if (run := self._run) and run.result and run.result.design:
            return Scene(f"Found by {run.settings.method}", frozenset(run.result.design.link_ids))
        return Scene("No design")

    def unproven_links(self) -> None:
        """Its command gives no one design."""

    def about_command(self) -> str:
        return "The comparison of methods"

    def command(self) -> str:
        """The command for the table, without the flags of the varied keys, which would narrow it."""
        overrides = {key: value for key, value in self.session.overrides.items() if key not in _VARIED}
        return command_line("compare", self.session.entry.source, overrides)


def _status(job: Comparison) -> Text:
    if job.error:
        return plain(job.error, "red")
    if job.done:
        return claim_text(comparison_verdict(job.runs))
    number = min(len(job.runs) + 1, len(job.ways))
    return Text(f"Run {number} of {len(job.ways)}, method {job.ways[number - 1].method}…", "cyan")
