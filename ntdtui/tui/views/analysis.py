"""Where the network or the design is weak, and which single link would help it most."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from textwrap import wrap

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding

from core import Analysis, InputError
from core.data.sensitivity import Sensitivity
from core.report.assumptions import options_taken
from core.report.contents import SECTIONS, chapters
from core.report.findings import Findings
from core.report.sections.effect import Effect
from core.report.sections.loads import TrafficLoads
from core.report.sections.outages import Outages
from core.report.sections.plan import Plan
from core.report.sections.sensitivity import HowSure
from core.report.sections.sites import SiteDowntimes
from core.report.summary import weakness
from core.report.tables import Cell
from ntdtui.render.tables import title_of
from ntdtui.render.text import STYLES, plain
from ntdtui.tui import tasks
from ntdtui.tui.exports import Export
from ntdtui.tui.jobs import computing
from ntdtui.tui.scene import Scene
from ntdtui.tui.session import without_limits
from ntdtui.tui.table_rows import ListRow, list_row
from ntdtui.tui.views.view import View
from ntdtui.tui.widgets.grouped_table import GroupedTable
from ntdtui.tui.widgets.lines import Caption
from ntdtui.tui.widgets.table import fitted

_TOP = 5  # So that all four lists fit a screen.
_SHOWN_ELSEWHERE = (Plan.id, Effect.id, SiteDowntimes.id)
_WITH_NOTES = (Outages.id, TrafficLoads.id, HowSure.id)  # Their figures rest on what their notes say.


class AnalysisView(View):
    """The weak points, and any other section of the report that has no view of its own.

    It starts on the network if some links exist or nothing is asked, else on the design.
    """

    TITLE, LETTER, JOB = "Analysis", "a", "analysis"
    ABOUT = "Single points of failure, cuts, causes of downtime, links to add, order of building, outages and loads."
    KEYS = {
        "space": "switch between the network and the design",
        "* enter": "show the full lists, zoom in on the row",
        "V": "how sure is the plan? Rates vary as the tickets allow, or else by a factor of 3",
    }
    BINDINGS = [
        Binding("space", "switch", "design/network"),
        Binding("asterisk", "full", "full lists"),
        Binding("V", "how_sure", "how sure"),
    ]

    def __init__(self) -> None:
        super().__init__()
        self.status, self.table, self.details = Caption(id="headline"), GroupedTable(), Caption(classes="details")
        self._switched = self._full = False
        self._analysis: Analysis | None = None
        self._shown: object = None
        self._doubted: object = None  # The solve whose plan is to be tried under other rates.

    def compose(self) -> ComposeResult:
        yield self.status
        yield self.table
        yield self.details

    def _subject(self) -> tuple[str, frozenset[str] | None]:
        """The name and the link ids of what is analysed. None stands for the existing links, or else all."""
        session = self.session
        is_upgrade = any(link.existing for link in session.scenario.network.links)
        lacks_design = session.solve.done and not (session.trial or session.design)
        if (is_upgrade or session.is_bare) != self._switched or lacks_design:
            return "The existing links" if is_upgrade else "The whole network", None
        return "Your design" if session.trial else "The design", session.link_ids

    def update(self) -> None:
        session, scenario = self.session, self.session.scenario
        name, ids = self._subject()
        measured = replace(without_limits(scenario.problem), require=())
        job, question = computing(tasks.analyze, scenario, ids), (session.identity, ids, measured, scenario.settings)
        if ids is None or session.trial or session.solve.done:
            job, waiting = session.jobs.ask(self.JOB, question, job), "Analysing…"
        else:
            session.jobs.abandon(self.JOB)
            waiting = "Waiting for the solver; h halts it."
        self._analysis = analysis = job.answer
        found = self._findings(job, analysis) if analysis else None
        said = plain(job.error or waiting, "red" if job.error else "cyan")
        if found and analysis:
            said = plain(weakness(found, analysis))
        sensitivity, doing = self._sensitivity()
        if found:
            found.sensitivity = sensitivity
        self.status.show(Text.assemble((f"{name}. ", "bold"), doing or said))
        shown = found and (job, scenario.problem, list(found.computed), sensitivity), self._full, self.size.width
        if shown != self._shown:
            self._shown = shown
            self._fill(found)
        options = options_taken(scenario.network, analysis.design) if analysis and ids is None else None
        finding, notes = self.table.current, " ".join(filter(None, (options, *analysis.notes))) if analysis else ""
        selected = f"{finding.subject}: {finding.remark or finding.figure}. " if finding else ""
        self.details.show(Text.assemble(selected, plain(notes, "yellow")))

    def _findings(self, job: object, analysis: Analysis) -> Findings:
        """The analysis outlasts a change to the limits, but what other sections compute may not."""
        scenario = self.session.scenario
        found, question = Findings.of(scenario, analysis), (job, scenario.problem)
        if any(section(found).is_due() for section in SECTIONS):
            further = self.session.jobs.ask("sections", question, computing(tasks.sections, scenario, analysis))
            found.computed = further.answer or {}
        return found

    def _sensitivity(self) -> tuple[Sensitivity | None, Text | None]:
        """How sure the plan is, once that has been asked and found out. Until then, what is being done."""
        session, solve = self.session, self.session.solve
        if self._doubted is not solve:
            return None, None
        if not solve.done:
            return None, Text("Waiting for the plan; h halts the solver.", "cyan")
        if solve.answer is None or solve.answer.design is None:
            return None, Text("There is no plan to try under other rates.", "yellow")
        job = session.jobs.ask("draws", solve, computing(tasks.how_sure, session.scenario, solve.answer))
        if not job.done:
            return None, Text("Solving again under other failure rates; h keeps what is done.", "cyan")
        return job.answer, plain(job.error, "red") if job.error else None

    def _fill(self, found: Findings | None) -> None:
        rows: list[Text | ListRow] = []
        for chapter in sorted(chapters(found), key=lambda each: each.id != HowSure.id) if found else ():
            for table in chapter.tables if chapter.id not in _SHOWN_ELSEWHERE else ():
                grid = table.grid(table.items if self._full else table.selection or table.items[:_TOP], table.columns)
                part = f" ({len(grid.rows)} of {len(table.items):,})" if grid.left_out else ""
                rows.append(title_of(replace(table, title=table.title + part), "bold cyan"))
                rows += [list_row(grid.columns, row) for row in grid.rows]
                rows += self._notes(grid.notes) if chapter.id in _WITH_NOTES else []
        findings = [row for row in rows if isinstance(row, ListRow)]
        downtimes = fitted("Down a year", findings, lambda finding: finding.figure)
        room = max(self.size.width - downtimes.width - 5, 20)
        most = room * 3 // 5
        subjects = fitted("", findings, lambda finding: f" {finding.within(most - 1)}", align="left", most=most)
        remarks = fitted("", findings, lambda f: Text(f.remark, "dim"), align="left", most=room - subjects.width)
        self.table.fill([subjects, downtimes, remarks], rows)
        self.table.go_to(self.table.cursor)

    def _notes(self, notes: Sequence[Cell]) -> list[Text]:
        lines = ((line, note.tone) for note in notes for line in wrap(note.text, max(self.size.width - 4, 20)))
        return [plain(f" {line}", STYLES[tone]) for line, tone in lines]

    def scene(self) -> Scene:
        name, finding = self._subject()[0], self.table.current
        if self._analysis is None:
            return Scene(name)
        design = self._analysis.design
        links, sites = finding.marks(self.session.scenario.network, design) if finding else (frozenset(), frozenset())
        return Scene(name, frozenset(design.link_ids), links, sites=sites)

    def command(self) -> str:
        return self.command_on_links("analyze", self._subject()[1])

    def about_command(self) -> str:
        return f"The weak points of {self._subject()[0].lower()}"

    def unproven_links(self) -> None:
        """Its command names the links."""

    def exports(self) -> list[Export]:
        if self._analysis is None:
            raise InputError("there is no analysis yet")
        analysis = Export("The analysis", self.about_command(), self.session.scenario, self._analysis, self.command())
        if not self.session.is_bare:
            with suppress(InputError):
                return [analysis, *super().exports()]
        return [analysis]

    def on_table_chosen(self) -> None:
        self.post_message(self.CloseUpWanted())

    def action_switch(self) -> None:
        self._switched = not self._switched
        self.changed()

    def action_how_sure(self) -> None:
        self.session.jobs.abandon("draws")
        self._doubted = None if self._doubted is self.session.solve else self.session.solve
        self.changed()

    def action_full(self) -> None:
        self._full = not self._full
        self.changed()
