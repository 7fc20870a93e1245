"""Where the network or the design is weak, and which single link would help it most."""

from dataclasses import replace

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding

from core import Analysis, InputError
from ntdtui.render.analysis import headline
from ntdtui.render.choices import options_taken
from ntdtui.render.text import plain
from ntdtui.tui import tasks
from ntdtui.tui.findings import Finding, Findings
from ntdtui.tui.jobs import computing
from ntdtui.tui.scene import Scene
from ntdtui.tui.views.view import Export, View
from ntdtui.tui.widgets.grouped_table import GroupedTable, heading
from ntdtui.tui.widgets.lines import Caption
from ntdtui.tui.widgets.table import fitted

_TOP = 5  # So that all four lists fit a screen.


class AnalysisView(View):
    """The view of weak points. It starts on the network if some links exist or nothing is asked, else on the design."""

    TITLE, LETTER, JOB = "Analysis", "a", "analysis"
    BINDINGS = [Binding("space", "switch", "design/network"), Binding("asterisk", "full", "full lists")]

    def __init__(self) -> None:
        super().__init__()
        self.status, self.table, self.details = Caption(id="headline"), GroupedTable(), Caption(classes="details")
        self._switched = self._full = False
        self._analysis: Analysis | None = None
        self._shown: object = None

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
        measured = replace(scenario.problem.without_limits(), require=())
        job, question = computing(tasks.analyze, scenario, ids), (session.identity, ids, measured, scenario.settings)
        if ids is None or session.trial or session.solve.done:
            job, waiting = session.jobs.ask(self.JOB, question, job), "Analysing…"
        else:
            session.jobs.abandon(self.JOB)
            waiting = "Waiting for the solver; h halts it."
        self._analysis = analysis = job.answer
        found = (
            headline(scenario, analysis) if analysis else plain(job.error or waiting, "red" if job.error else "cyan")
        )
        self.status.show(Text.assemble((f"{name}. ", "bold"), found))
        if (shown := (job if analysis else None, self._full, self.size.width)) != self._shown:
            self._shown = shown
            self._fill(analysis)
        options = options_taken(scenario.network, analysis.design) if analysis and ids is None else None
        finding, notes = self.table.current, " ".join(filter(None, (options, *analysis.notes))) if analysis else ""
        self.details.show(
            Text.assemble(f"{finding.subject}: {finding.remark}. " if finding else "", plain(notes, "yellow"))
        )

    def _fill(self, analysis: Analysis | None) -> None:
        rows: list[Text | Finding] = []
        sections = Findings(self.session.scenario.network, analysis).sections() if analysis else ()
        for title, meaning, findings in sections:
            shown = findings if self._full else findings[:_TOP]
            part = f" ({len(shown)} of {len(findings):,})" if len(shown) < len(findings) else ""
            rows += [heading(title + part, meaning), *shown] if shown else []
        findings = [row for row in rows if isinstance(row, Finding)]
        downtimes = fitted("Down a year", findings, lambda finding: finding.downtime)
        room = max(self.size.width - downtimes.width - 5, 20)
        most = room * 3 // 5
        subjects = fitted("", findings, lambda finding: f" {finding.within(most - 1)}", align="left", most=most)
        remarks = fitted("", findings, lambda f: Text(f.remark, "dim"), align="left", most=room - subjects.width)
        self.table.fill([subjects, downtimes, remarks], rows)
        self.table.go_to(self.table.cursor)

    def on_resize(self) -> None:
        self.changed()

    def scene(self) -> Scene:
        name, finding = self._subject()[0], self.table.current
        chosen = frozenset(self._analysis.design.link_ids if self._analysis else ())
        return Scene(name, chosen, finding.links, sites=finding.sites) if finding else Scene(name, chosen)

    def command(self) -> str:
        return self.command_on_links("analyze", self._subject()[1])

    def unproven_links(self) -> None:
        """Its command names the links."""

    def export(self) -> Export:
        if self._analysis is None:
            raise InputError("there is no analysis yet")
        return Export(self.session.scenario, self._analysis, self.command())

    def on_table_chosen(self) -> None:
        self.post_message(self.CloseUpWanted())

    def action_switch(self) -> None:
        self._switched = not self._switched
        self.changed()

    def action_full(self) -> None:
        self._full = not self._full
        self.changed()
