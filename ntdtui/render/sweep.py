"""A sweep as a table and a plot."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise, zip_longest
from typing import Any, NamedTuple

from rich.console import RenderableType
from rich.text import Text

from core import Design, Objective, Scenario, Status
from core.data.problem import Axis
from core.data.quantities import complement
from core.data.units import MONEY, MONEY_PER_KM, PLAIN
from core.io import figures
from core.io.draft import counted
from core.io.key_names import in_words
from core.io.scenario.keys import KEYS
from core.report import cells
from core.report.drawing.chart import plotted
from core.report.limits import as_downtime
from core.report.tables import Cell, Column, Table
from core.report.words import heading
from core.studies.sweep.plan import Sweep
from core.studies.sweep.rows import SweepRow
from core.studies.sweep.variation import spelled
from ntdtui.render.plot import Plot, Point, Scale, Series
from ntdtui.render.report import assumptions
from ntdtui.render.sweep_changes import Plan, change, changes_table, plan_of
from ntdtui.render.tables import cell_text, table_view
from ntdtui.render.text import lines, listed, paragraphs, plain, safe

MOST_ROWS = 100
_FIGURE = re.compile(r"(?<= )\d[\d,.]*(?= )")
_PENS = (("●", "cyan"), ("◆", "yellow"), ("■", "magenta"), ("▲", "green"), ("○", "red"), ("×", "blue"))


@dataclass(frozen=True)
class _ShownRun:
    """A row's figures. They come from its CSV cells, which a run that was read back from a file has too."""

    number: int
    source: str
    values: Mapping[str, Any]
    cells: Mapping[str, str]  # Those of the `design`, which of a front is its pick.
    design: Design | None
    designs: Sequence[Design]
    axes: tuple[Axis, ...]

    @classmethod
    def of(cls, sweep: Sweep, row: SweepRow) -> "_ShownRun":
        sheet = row.cells(sweep)
        designs = [_design(line, interval) for line, interval in zip_longest(sheet, row.intervals) if line["cost"]]
        pick = next((place for place, line in enumerate(sheet) if line["pick"] == "true"), 0)
        axes = Objective(sheet[pick]["objective"]).axes if designs else ()
        if axes == ("total_cost",) and not sheet[pick].get("total_cost"):
            axes = ("cost",)
        design = designs[pick] if designs else None
        return cls(row.number, *sweep.place(row.number), sheet[pick], design, designs, axes)


class _Units(NamedTuple):
    cost: str
    bandwidth: str

    @classmethod
    def shared_by(cls, scenarios: Collection[Scenario]) -> "_Units":
        """A column has a unit only if all of its runs do."""
        costs, bandwidths = {each.cost_unit for each in scenarios}, {each.bandwidth_unit for each in scenarios}
        return cls(costs.pop() if len(costs) == 1 else "", bandwidths.pop() if len(bandwidths) == 1 else "")

    def of(self, name: str) -> str:
        """The unit of a key or a figure."""
        if name.endswith("bandwidth"):
            return self.bandwidth
        unit = KEYS[name].unit if name in KEYS else MONEY
        if unit is MONEY or unit is MONEY_PER_KM:
            return self.cost
        return "" if unit is PLAIN else unit.name

    def label(self, name: str) -> str:
        return heading(in_words(name), self.of(name))

    def heading(self, name: str) -> str:
        label = self.label(name)
        return label[0].upper() + label[1:]


def _design(line: Mapping[str, str], interval: tuple[float, float] | None) -> Design:
    """The figures alone, without the links."""
    cost, reliability, unreliability = (float(line[name]) for name in ("cost", "reliability", "unreliability"))
    bandwidth = float(line["bandwidth"]) if line["bandwidth"] else None
    once, whole = (float(text) if (text := line.get(name)) else None for name in ("upfront", "total_cost"))
    return Design((), cost, reliability, unreliability, bandwidth, interval, upfront=once, total_cost=whole)


def sweep_report(
    sweep: Sweep, rows: Sequence[SweepRow], full: bool = False, assumed: Collection[str] = ()
) -> RenderableType:
    runs = [_ShownRun.of(sweep, row) for row in rows]
    head = lines(
        _tally(sweep, rows), plain(listed(sweep.sources), "dim"), assumptions(assumed if full else _folded(assumed))
    )
    has_fronts = any(len(run.axes) == 2 for run in runs)
    notes = [Cell("The figures of a front are those of its pick.", tone="quiet")] if has_fronts else []
    shown = [run for run in (runs if full else runs[: MOST_ROWS + 1]) if run.design]
    scenarios = {run.number: found for run in shown if isinstance(found := sweep.run(run.number).scenario, Scenario)}
    plans = dict(_plans(shown, scenarios))
    units = _Units.shared_by(scenarios.values())
    table = Table("Runs", runs, list(_columns(sweep, runs, plans, units)), notes=notes, top=MOST_ROWS)
    changes = None
    if len(plans) > 1 and any(plans.values()):
        last = max(plans)
        has_later_runs = any(run.design for run in runs if run.number > last)
        changes = table_view(changes_table(plans, len(sweep.sources) > 1, has_later_runs), full)
    plot = _plot(sweep, [run for run in runs if run.designs], units)
    return paragraphs(head, lines(table_view(table, full, titled=False), _first_reason(runs)), changes, plot)


def _folded(notes: Collection[str]) -> list[str]:
    """Of the notes that differ only in their figures, as the runs' do, the first stands for all."""
    alike: dict[str, list[str]] = {}
    for note in notes:
        alike.setdefault(_FIGURE.sub("0", note), []).append(note)
    return [f"{first}; other runs have other figures" if others else first for first, *others in alike.values()]


def _plans(runs: Sequence[_ShownRun], scenarios: Mapping[int, Scenario]) -> Iterator[tuple[int, Plan]]:
    for run in runs:
        if run.number in scenarios:
            plan = plan_of(run.source, scenarios[run.number].network, run.cells["links"])
            if plan is not None:
                yield run.number, plan


def _first_reason(runs: Sequence[_ShownRun]) -> Text | None:
    reasons = (run.cells["message"] for run in runs if run.cells["status"] == Status.INFEASIBLE)
    return next((plain(f"The first infeasible run: {reason}.", "dim") for reason in reasons), None)


def _tally(sweep: Sweep, rows: Sequence[SweepRow]) -> Text:
    counts = Counter(row.status for row in rows)
    words = (word for word in (*Status, "error") if counts[word])
    parts = [Text.assemble(f"{counts[word]:,} ", cell_text(cells.status(word))) for word in words]
    total = counted(sweep.size, "run") if len(rows) == sweep.size else f"{len(rows):,} of {counted(sweep.size, 'run')}"
    return Text.assemble((total, "bold"), ": " if parts else "", Text(", ").join(parts), ".")


def _columns(sweep: Sweep, runs: Sequence[_ShownRun], plans: Mapping[int, Plan], units: _Units) -> Iterator[Column]:
    has_totals = any(run.cells.get("total_cost") for run in runs)
    is_wide = has_totals or any(run.cells.get("upfront") for run in runs)
    planned = [run for run in runs if run.number in plans]
    changes = {
        after.number: change(plans[before.number], plans[after.number])
        for before, after in pairwise(planned)
        if before.source == after.source
    }
    yield Column("Run", lambda run: str(run.number), "number")
    if len(sweep.sources) > 1:
        yield Column("Scenario", lambda run: run.source)
    for name in sweep.keys:
        yield Column(units.heading(name), partial(_varied, name), "number" if _is_numeric(name) else "text")
    yield Column("Result", lambda run: cells.status(run.cells["status"]))
    yield Column("Designs", lambda run: f"{len(run.designs):,}" if len(run.axes) == 2 else "", "number")
    yield Column(units.heading("upfront"), _one_off, "money", minor=has_totals)
    yield Column(units.heading("cost"), _cost, "money")
    yield Column(units.heading("total_cost"), lambda run: cells.total_cost(run.design) if run.design else "", "money")
    yield Column("Availability", partial(_chance, figures.availability_of, "~ high"), "number", minor=is_wide)
    yield Column("Down a year", partial(_chance, figures.downtime_of, "~ little"), "time")
    if any("bandwidth" in run.axes for run in runs) or "min_bandwidth" in sweep.keys:
        yield Column(units.heading("bandwidth"), _bandwidth, "number")
    yield Column("Gap", lambda run: figures.gap(gap) if (gap := float(run.cells["gap"] or 0)) else "", "number")
    yield Column("Links", lambda run: changes.get(run.number, ""))
    # The time matters to those who vary the solver.
    yield Column("Time", _time, "number", minor=all(KEYS[name].table != "solver" for name in sweep.keys))


def _varied(name: str, run: _ShownRun) -> str:
    key, value = KEYS[name], run.values[name]
    if isinstance(value, int | float) and key.kind == "amount":
        return figures.exact(value)
    if isinstance(value, int | float) and key.kind == "probability":
        time = as_downtime(value) if name == "min_reliability" else None
        return f"{time} a year" if time else figures.floor_percent(value)
    return spelled(key, value)


def _one_off(run: _ShownRun) -> Cell:
    return cells.amount(run.design.upfront if run.design else None, figures.UP)


def _bandwidth(run: _ShownRun) -> str:
    return figures.bandwidth(run.design.bandwidth) if run.design else ""


def _cost(run: _ShownRun) -> str:
    is_estimated = run.cells["message"].endswith(" is estimated")
    return figures.marked(figures.cost(run.design.cost), is_estimated) if run.design else ""


def _chance(figure: Callable[[Design], str], if_never_seen_down: str, run: _ShownRun) -> str:
    """An estimate that was read back from CSV has lost its interval, so one of no downtime can only be put in words."""
    if run.design is None:
        return ""
    if run.design.evaluation == run.cells["evaluation"]:
        return figure(run.design)
    return f"~{figure(run.design)}" if run.design.unreliability else if_never_seen_down


def _time(run: _ShownRun) -> str:
    return "" if run.cells["status"] == "error" else figures.duration(float(run.cells["seconds"]))


def _is_numeric(name: str) -> bool:
    return KEYS[name].kind in ("amount", "probability", "integer", "count")


def _plot(sweep: Sweep, runs: Sequence[_ShownRun], units: _Units) -> RenderableType | None:
    """Fronts are drawn whole. One objective is drawn against the numeric key that has the most values."""
    if len(kinds := {run.axes for run in runs}) != 1:
        return None
    axes, across = kinds.pop(), None
    if len(axes) == 1:
        numeric = [each for each in sweep.variations if _is_numeric(each.key.name) and len(each.values) > 1]
        if not numeric:
            return None
        across = max(numeric, key=lambda each: len(each.values)).key.name
    is_chance = KEYS[across].kind == "probability" if across else axes[0] == "reliability"
    x = Scale(safe(units.label(across or axes[0])), is_chance)
    others = [each.key.name for each in sweep.variations if each.key.name != across and len(each.values) > 1]
    curves: dict[tuple[str, ...], list[Point]] = {}
    for run in runs:
        name = (*([run.source] if len(sweep.sources) > 1 else []), *(_varied(key, run) for key in others))
        if across is None:
            curves.setdefault(name, []).extend((plotted(axes[0], each), plotted(axes[1], each)) for each in run.designs)
        elif isinstance(value := run.values[across], int | float):
            point = complement(value) if x.nines else value, plotted(axes[0], run.designs[0])
            curves.setdefault(name, []).append(point)
    if sum(map(len, curves.values())) < 2:
        return None
    series = [
        Series(sorted(points), safe(" ".join(name)), style, glyph, "line" if across else "steps")
        for (name, points), (glyph, style) in zip(curves.items(), _PENS, strict=False)
    ]
    keys = ["scenario", *others] if len(sweep.sources) > 1 else others
    legend = f"Curves by {' and '.join(map(in_words, keys))}"
    legend += f"; these are the first {len(series)} of {len(curves):,}." if len(series) < len(curves) else "."
    y = Scale("downtime a year", nines=True) if axes[-1] == "reliability" else Scale(safe(units.label(axes[-1])))
    plot = Plot(x, y, series)
    return lines(plot, Text(legend, "dim") if len(curves) > 1 else None)
