"""The Pareto set as a table and a plot, with one cursor for both."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Container

from core import Design, InputError, Objective, Result, Scenario
from core.io import figures
from core.io.draft import counted
from core.report.designs import cancellations, new_links
from core.report.front import buys, marked
from core.report.verdict import status
from core.report.words import ends
from ntdtui.render.command_line import command_line
from ntdtui.render.front import front_plot
from ntdtui.render.plot import Plot
from ntdtui.render.text import claim_text, listed, plain, safe
from ntdtui.tui.exports import Export, beyond_limits, export_of, gist
from ntdtui.tui.fronts import including
from ntdtui.tui.recording import Recording
from ntdtui.tui.scene import Scene, gone_since_pin
from ntdtui.tui.views.view import View, is_repeatable
from ntdtui.tui.widgets.lines import Caption
from ntdtui.tui.widgets.plot_pane import PlotPane
from ntdtui.tui.widgets.table import Column, Table, fitted
from ntdtui.tui.words import titled

_ROOMY = 100


class FrontTable(Table):
    """The table of a front's designs.

    Its rows are places in the front. Left and right follow the plot, whatever the table is sorted by.
    """

    BINDINGS = [Binding("enter", "choose", "set budget")]

    def mark_cursor(self, line: Text) -> None:
        line.stylize("not dim reverse default" if self.has_focus else "bold underline")

    def action_sideways(self, direction: int) -> None:
        if self.rows:
            self.select(min(max(self.current + direction, 0), len(self.rows) - 1))
            self.post_message(self.Moved())


class ParetoView(View):
    """The view of the trade-off. For a single objective it solves the trade-off against cost, as `ntd pareto` does."""

    TITLE, LETTER, JOB = "Pareto", "p", "trade-off"
    ABOUT = "The best design for each budget, also beyond yours. Past the knee, money buys less."
    KEYS = {
        "↑ ↓ ← →": "move through the table, or along the plot",
        "enter": "make that design's cost the budget",
        "x": "export the plan, the whole set, or the design under the cursor",
    }

    def __init__(self) -> None:
        super().__init__()
        self.status, self.table, self.plot = Caption(classes="status"), FrontTable(gap=1), PlotPane()
        self.details = Caption(classes="details")
        self._solve: Recording | None = None
        self._found: Result | None = None
        self._result: Result | None = None
        self._plot: Plot | None = None
        self._filled: object = None
        self._picked_cost: float | None = None

    def compose(self) -> ComposeResult:
        yield self.status
        yield Container(self.table, self.plot, id="front")
        yield self.details

    @property
    def _scenario(self) -> Scenario:
        """The scenario whose front is shown."""
        scenario = self.session.scenario
        return scenario if scenario.goal.is_front else replace(scenario, problem=scenario.problem.trade_off())

    def _recording(self) -> Recording:
        """The solve of the front, which is started if it has not been."""
        session, scenario = self.session, self._scenario
        if session.scenario.goal.is_front:
            session.jobs.abandon(self.JOB)
            return session.solve
        recording = Recording(scenario, start=[*session.starts_for(scenario.problem), *session.solve.designs])
        return session.jobs.ask(self.JOB, (session.identity, scenario.problem, scenario.settings), recording)

    @property
    def _own_design(self) -> Design | None:
        """The answer to the single objective, once there is one."""
        result = self.session.solve.answer
        return result.design if result and not result.front else None

    def _with_own_design(self, result: Result) -> Result:
        return including(result, self._own_design) if self._own_design else result

    def update(self) -> None:
        self.query_one("#front").set_class(self.has_map, "-split")
        solve = self._recording()
        result = solve.result
        if solve is not self._solve:
            self._solve, self._picked_cost = solve, None
        is_roomy = self.screen.size.width >= _ROOMY
        if result is not self._found or (is_roomy, self._own_design) != self._filled:
            self._found, self._filled = result, (is_roomy, self._own_design)
            self._fill(result and self._with_own_design(result), is_roomy)
            if solve is not self.session.solve:
                self.session.remember(solve)
        result = self._result
        if solve.answer:
            self.status.show(claim_text(status(result or solve.answer)))
        else:
            so_far = f": {counted(len(result.front), 'design')} so far" if result else ""
            self.status.show(plain(solve.error, "red") if solve.error else Text(f"{solve.activity}{so_far}…", "cyan"))
        design, plot = self._design, self._plot
        self.plot.show(replace(plot, cursor=plot.series[0].points[self.table.current]) if plot else None)
        self.details.show(self._describe(design) if design else "")

    def _fill(self, result: Result | None, is_roomy: bool) -> None:
        currency = self.session.scenario.cost_unit
        self._result, self._plot = result, front_plot(result, currency=currency) if result and result.front else None
        if not (result and result.front):
            self.table.fill([], [])
            return
        places, marks, cost = range(len(result.front)), marked(result), self._picked_cost
        ids = [design.link_ids for design in result.front]
        if (own := self._own_design) and own.link_ids in ids:
            marks.setdefault(ids.index(own.link_ids), []).append("plan")
            cost = own.cost if cost is None else cost
        self.table.fill(list(_columns(result, marks, currency, is_roomy)), places)
        self.table.styles.width = self.table.full_width + 2
        if cost is None:
            self.table.select(next(iter(marks), 0))
        else:  # The result's place in its trade-off, or where the cursor was before the front grew.
            self.table.select(min(places, key=lambda place: abs(result.front[place].cost - cost)))

    @property
    def _design(self) -> Design | None:
        return self._result.front[self.table.current] if self._result and self.table.rows else None

    def _describe(self, design: Design) -> Text:
        assert self._result
        place, facts = self.table.current, [f"down {figures.yearly_downtime(design)}"]
        if place and "cost" in self._result.objective.axes:
            each = buys(self._result, self._result.front[place - 1], design, safe(self.session.scenario.cost_unit))
            facts += [f"{each} over design {place}"] if each else []
        links = listed([ends(link) for link in new_links(design)], 30) or "nothing"
        if cancelled := cancellations(self.session.scenario.network, design.link_ids):
            links += f"; cancel {listed([ends(link) for link in cancelled], 30)}"
        missed = "".join(f", {limit}" for limit in beyond_limits(design, self.session.scenario))
        return Text.assemble(
            (f"Design {place + 1}", "bold"),
            (missed, "red"),
            f": build {links}. ",
            (f"It is {'; '.join(facts)}.", "dim"),
        )

    def on_table_moved(self) -> None:
        self._picked_cost = self._design.cost if self._design else None

    def on_plot_pane_clicked(self, event: PlotPane.Clicked) -> None:
        self.table.focus()
        self.table.select(event.index)
        self.table.post_message(Table.Moved())

    def on_table_chosen(self) -> None:
        """Ask for the best design at the selected one's cost."""
        if self._result and (design := self._design):
            if self._result.objective is Objective.COST_RELIABILITY:
                self.edit(objective="max-reliability", max_cost=design.cost, min_reliability=None)
            elif self._result.objective is Objective.COST_BANDWIDTH:
                self.edit(objective="max-bandwidth", max_cost=design.cost, min_bandwidth=None)
            else:
                self.edit(max_cost=design.cost)

    def scene(self) -> Scene:
        if design := self._design:
            ids, title = frozenset(design.link_ids), f"Design {self.table.current + 1} of {len(self.table.rows)}"
            return Scene(title, ids, went=gone_since_pin(self.session, ids))
        return Scene("No design")

    def unproven_links(self) -> Iterable[str] | None:
        return self._design.link_ids if self._design and self._solve and not is_repeatable(self._solve) else None

    def about_links(self) -> str:
        assert self._design
        return f"Design {self.table.current + 1}, under the cursor ({gist(self._design, self.session.scenario)})"

    def about_command(self) -> str:
        is_wider = self._scenario.problem != self.session.scenario.problem
        return "The trade-off, which is not held to your budget or floor" if is_wider else "The trade-off"

    def command(self) -> str:
        """The command for the front. It would keep a limit given as a flag, so those set aside are switched off."""
        asked, shown = self.session.scenario.problem, self._scenario.problem
        overrides = self.session.overrides
        if shown != asked:
            aside = [key for key in ("max_cost", "min_reliability", "min_bandwidth") if getattr(shown, key) is None]
            overrides |= {"objective": shown.goal} | dict.fromkeys(
                key for key in aside if getattr(asked, key) is not None
            )
        return command_line("pareto", self.session.entry.source, overrides)

    def exports(self) -> list[Export]:
        """The answer to what was asked comes first, as the front and the cursor may lie outside the limits."""
        session, solve, found = self.session, self._recording(), []
        if session.trial or solve is not session.solve:
            with suppress(InputError):
                found += super().exports()
        if solve.answer:
            found.append(
                export_of(self._with_own_design(solve.answer), solve.scenario, session.scenario, self.command())
            )
        if not found:
            raise InputError(solve.error or "the set is not finished; wait for it, or press h to take it as it is")
        if design := self._design:
            about = f"Under the cursor: {gist(design, session.scenario)}"
            command = self.command_on_links("evaluate", design.link_ids)
            found.append(Export(f"Design {self.table.current + 1}", about, session.scenario, design, command))
        return found


def _columns(result: Result, marks: dict[int, list[str]], currency: str, is_roomy: bool) -> Iterator[Column]:
    front, places = result.front, range(len(result.front))

    def column(title: str, cell: Callable[[Design], str], key: Callable[[Design], Any]) -> Column:
        return fitted(title, places, lambda place: cell(front[place]), lambda place: key(front[place]))

    def mark(place: int) -> Text:
        return Text(",".join(marks.get(place, ())), "bold yellow")

    yield fitted("#", places, lambda place: str(place + 1))
    yield column(titled("Cost", currency), figures.price, lambda design: design.cost)
    yield column("Availability", figures.availability_of, lambda design: -design.unreliability)
    if is_roomy:
        yield fitted("Downtime", places, lambda place: figures.downtime_of(front[place]))
    if any(design.bandwidth is not None for design in front):
        yield column("Bandwidth", lambda design: figures.bandwidth(design.bandwidth), lambda d: d.bandwidth or 0)
    yield Column("", max((mark(place).cell_len for place in marks), default=0), mark, align="left")
