"""The downtime of each site or demand, before and after, beside a map that shades the sites by it."""

from dataclasses import replace

from rich.text import Text
from textual.app import ComposeResult

from core import Link
from core.report.downtime import DowntimeTable
from core.report.sections.outages import outage_columns
from core.report.sections.sites import site_table
from ntdtui.render.tables import title_of
from ntdtui.render.text import plain
from ntdtui.tui import tasks
from ntdtui.tui.jobs import computing
from ntdtui.tui.scene import Scene, design_scene
from ntdtui.tui.table_rows import list_column
from ntdtui.tui.views.view import View
from ntdtui.tui.widgets.lines import Caption
from ntdtui.tui.widgets.table import Column, Table

_WIDTH_FOR_OUTAGES = 100


class DowntimeView(View):
    TITLE, LETTER, JOB = "Downtime", "n", "downtime"
    ABOUT = "The downtime of each site or demand, today and with the design. The map shades the sites by it."
    KEYS = {
        "enter > <": "zoom in on the row, sort by the next column, reverse",
    }
    WIDTH_FOR_MAP = 0

    def __init__(self) -> None:
        super().__init__()
        self.status, self.table = Caption(id="subject"), Table(gap=1)
        self._downtimes: DowntimeTable | None = None
        self._by_site: dict[str, float] = {}
        self._shown: object = None

    def compose(self) -> ComposeResult:
        yield self.status
        yield self.table

    def update(self) -> None:
        downtimes, title = self._answer()
        self.status.show(title)
        if downtimes is not self._downtimes or self.size.width != self._shown:
            self._downtimes, self._shown = downtimes, self.size.width
            self._by_site = downtimes.by_site() if downtimes else {}
            self.table.fill(self._columns(downtimes) if downtimes else [], downtimes.rows if downtimes else [])

    def _answer(self) -> tuple[DowntimeTable | None, Text]:
        """The table and its title, or why there is none."""
        session, scenario, design = self.session, self.session.scenario, self.session.design
        is_done = (session.trial or session.solve).done
        if design is None or not is_done:
            session.jobs.abandon(self.JOB)
            return None, Text("No design.", "dim") if is_done else Text("Waiting for the design; h halts.", "cyan")
        before = session.solve.answer.before if session.solve.answer else None
        job = session.jobs.ask(
            self.JOB, session.trial or session.solve, computing(tasks.downtimes, scenario, design, before)
        )
        if not job.done or job.error:
            return None, plain(job.error or "Evaluating…", "red" if job.error else "cyan")
        if job.answer is None:
            return None, Text("With two terminals, their downtime is the one above.", "dim")
        return job.answer, title_of(site_table(job.answer))

    def _columns(self, downtimes: DowntimeTable) -> list[Column]:
        rows, columns = downtimes.rows, [column for column in site_table(downtimes).columns if not column.minor]
        # The figures above may be compared with a pinned design, so "before" would not say enough.
        columns = [replace(column, heading="Today") if column.heading == "Before" else column for column in columns]
        if self.size.width >= _WIDTH_FOR_OUTAGES:
            columns += [column for column in outage_columns() if any(column.of(row).text for row in rows)]
        names = [column for column in columns if column.kind == "text"]
        numbers = [list_column(column, rows) for column in columns if column.kind != "text"]

        def room() -> int:
            return self.size.width - sum(column.width + 1 for column in numbers) - len(names)

        if columns[len(names)].kind == "number" and room() < 12 * len(names):  # Names matter more than the traffic.
            del numbers[0]
        return [*(list_column(column, rows, room() // len(names)) for column in names), *numbers]

    def on_table_chosen(self) -> None:
        self.post_message(self.CloseUpWanted())

    def reveal(self, found: Link | str) -> None:
        self.table.select(next((row for row in self.table.rows if found in (row.after.source, row.after.target)), None))

    def scene(self) -> Scene:
        row = self.table.current if self.table.has_focus else None
        sites = frozenset({row.after.source, row.after.target} - {None} if row else ())
        return replace(design_scene(self.session), sites=sites, downtimes=self._by_site)

    def command(self) -> str:
        return f"{super().command()} --downtimes"
