"""Printing outcomes: as reports for people, or as JSON or CSV for programs."""

import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from rich.console import RenderableType
from rich.rule import Rule
from rich.text import Text

from core import InputError, Result, Scenario
from core.io import figures
from ntdtui.cli import streams
from ntdtui.cli.outcome import Answered, Failed, Outcome
from ntdtui.render.text import STATUS_STYLES, lines, paragraphs, plain, safe, table
from ntdtui.render.trace import Trace

Style = Literal["report", "json", "csv"]
Record = dict[str, Any]
Sheet = tuple[Sequence[str], Callable[[Record], list[Record]]]  # CSV columns, and the rows of one record.


def style_of(json: bool, csv: bool) -> Style:
    if json and csv:
        raise InputError("--json and --csv both print to standard output; choose one, and --output for the other")
    return "json" if json else "csv" if csv else "report"


@dataclass
class Printer:
    """Prints outcomes in one style. With `many` scenarios, each report and note is named, and `finish` sums them up."""

    style: Style = "report"
    many: bool = False
    quiet: bool = False
    full: bool = False
    map: bool = False
    downtimes: bool = False
    sheet: Sheet | None = None
    _noted: set[tuple[str, str]] = field(default_factory=set)
    _held_back: set[tuple[str, str]] = field(default_factory=set)
    _summary: list[Sequence[str | Text]] = field(default_factory=list)
    _printed: bool = False

    @property
    def wants_downtimes(self) -> bool:
        """Unasked, the table is made only for one scenario, so that a batch is no slower for it."""
        return self.downtimes or not (self.many or self.style == "csv")

    @property
    def wants_advice(self) -> bool:
        """It takes a search of its own, which only someone who reads one report should wait for."""
        return self.style == "report" and not (self.many or self.quiet)

    def notes(self, name: str, notes: Iterable[str]) -> None:
        """Each note is printed once, however often it is passed."""
        for note in notes:
            if not self.quiet and (name, note) not in self._noted and (name, note) not in self._held_back:
                self._noted.add((name, note))
                streams.say("note", f"{name}: {note}" if self.many else note)

    def reading_notes(self, name: str, scenario: Scenario) -> None:
        """The notes that can change the answer, and a count of the others.

        Where a report goes to the same place as the notes, it alone shows the former.
        """
        if self.style == "report" and streams.are_joined():
            self._held_back.update((name, note) for note in scenario.assumptions)
        routine = [note for note in scenario.notes if note not in scenario.assumptions]
        if len(routine) > 1 and not self.full:
            self._held_back.update((name, note) for note in routine)
            self.notes(name, [f"{len(routine):,} routine notes on how the file was read; --full prints them"])
        self.notes(name, scenario.notes)

    def outcome(self, name: str, outcome: Outcome, traces: Sequence[Trace] = ()) -> None:
        """Print one outcome. `name` is the argument as given, since scenarios may share their own."""
        traces = [replace(trace, full=self.full) for trace in traces]
        if isinstance(outcome, Failed):
            for fault in outcome.faults:
                streams.say("error", fault)
        else:
            self.reading_notes(name, outcome.scenario)
            self.notes(name, outcome.notes)
            if self.downtimes and outcome.design and not outcome.downtimes:
                self.notes(name, ["--downtimes has no table: there are only two terminals, or it was interrupted"])
        if self.style != "report":
            if traces:
                streams.show(paragraphs(*traces), sys.stderr)
            streams.emit(self.text(outcome, self.style, first=not self._printed))
            self._printed = True
            return
        self._summary.append(_summary_row(name, outcome))
        if isinstance(outcome, Answered):
            self._show(name, paragraphs(*traces, self._report(outcome, bool(traces)), self._map(outcome)))

    def advice(self, sentences: Sequence[str]) -> None:
        """The advice of a written report, which is then the only one."""
        from ntdtui.render.report import advice_text

        if sentences and self.wants_advice:
            streams.show(lines(Text(), paragraphs(*map(advice_text, sentences))))

    def finish(self) -> None:
        if self._printed and len(self._summary) > 1:
            headings = ("Scenario", "Result", "Cost", "Availability", "Downtime a year")
            self._show("Summary", table(headings, self._summary, headings[2:]))

    def text(self, outcome: Outcome, style: Style, first: bool) -> str:
        """The outcome's lines of JSON or CSV; the first outcome brings the CSV header."""
        from core.io.records.service import DOWNTIME_COLUMNS, downtime_rows
        from core.io.records.summary import SUMMARY_COLUMNS, summary_columns, summary_rows
        from core.io.records.text import json_line
        from core.io.writers.csv import csv_lines

        if style == "json":
            return json_line(outcome.record()) + "\n"
        record = outcome.record()
        columns, rows_of = self.sheet or (SUMMARY_COLUMNS if self.many else summary_columns(record), summary_rows)
        if self.downtimes:
            columns, rows_of = DOWNTIME_COLUMNS, downtime_rows
        return csv_lines(columns, rows_of(record), header=first)

    def _show(self, title: str, body: RenderableType) -> None:
        rule = Rule(plain(title, "bold"), align="left", style="dim") if self.many else None
        after_notes = self._noted and sys.stdout.isatty() and sys.stderr.isatty()
        streams.show(lines(Text() if self._printed or after_notes else None, rule, body))
        self._printed = True

    def _report(self, outcome: Answered, traced: bool) -> RenderableType:
        # The renderers are imported where they are used, so that the help and JSON do not wait for them.
        from ntdtui.render.report import report

        # How a result was found is told only on request, or if the user chose one of the thesis's methods or orders.
        settings = outcome.scenario.settings
        is_thesis = isinstance(outcome.answer, Result) and (settings.is_dp or settings.order != "default")
        return report(replace(outcome.found, technical=self.full or traced or is_thesis), self.full, self.downtimes)

    def _map(self, outcome: Answered) -> RenderableType | None:
        """Of a front it draws the featured design."""
        if not self.map or (design := outcome.found.design) is None:
            return None

        from core.io.layout import places, routes
        from core.report.designs import junctions, marked_terminals
        from core.report.front import mark_title, marked
        from ntdtui.render.map import NetworkMap

        network, problem = outcome.scenario.network, outcome.scenario.problem
        height = 24 if len(network.nodes) > 12 else 14
        title = None
        if isinstance(outcome.answer, Result) and outcome.answer.front:
            title = Text(mark_title(*marked(outcome.answer).popitem()), "bold")
        shaded = outcome.found.downtimes if self.downtimes else None
        drawing = NetworkMap(
            network,
            places(network),
            design.link_ids,
            marked_terminals(network, problem),
            height=height,
            width=120,
            hubs=problem.hubs,
            downtimes=shaded.by_site() if shaded else {},
            routes=routes(network),
            junctions=junctions(network, problem),
        )
        return lines(title, drawing)


def _summary_row(name: str, outcome: Outcome) -> Sequence[str | Text]:
    if isinstance(outcome, Failed):
        return name, Text("error", "bold red"), "", "", ""
    design, answer = outcome.found.design, outcome.answer
    status = Text(design.evaluation if design else "")
    if isinstance(answer, Result):
        status = Text("interrupted" if answer.interrupted else answer.status, STATUS_STYLES[answer.status])
        status.append(f", one of {len(answer.front):,}" if answer.front else "")
    if design is None:
        return name, status, "", "", ""
    return (
        name,
        status,
        figures.price(design, safe(outcome.scenario.cost_unit)),
        figures.availability_of(design),
        figures.downtime_of(design),
    )
