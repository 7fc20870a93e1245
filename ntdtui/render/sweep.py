"""A sweep as a table and a plot."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from rich.console import RenderableType
from rich.text import Text

from core import Objective, Status
from core.data.problem import Axis
from core.data.quantities import complement
from core.io import figures
from core.io.draft import counted
from core.io.scenario.keys import KEYS
from core.studies.sweep.plan import Sweep
from core.studies.sweep.rows import SweepRow
from core.studies.sweep.variation import spelled
from ntdtui.render.plot import Plot, Point, Scale, Series
from ntdtui.render.report import assumptions
from ntdtui.render.text import STATUS_STYLES, lines, listed, paragraphs, plain, safe, table

MOST_ROWS = 100
_PENS = (("●", "cyan"), ("◆", "yellow"), ("■", "magenta"), ("▲", "green"), ("○", "red"), ("×", "blue"))


class _Design(NamedTuple):
    cost: float
    reliability: float
    unreliability: float
    bandwidth: float | None
    about: str
    is_cost_estimated: bool

    @property
    def availability(self) -> str:
        """A row has no interval, so an estimate of no downtime at all can only be put in words."""
        return "~ high" if self.about and not self.unreliability else self.about + figures.availability(self)

    @property
    def downtime(self) -> str:
        if self.about and not self.unreliability:
            return "~ little"
        return self.about + figures.downtime(self.unreliability)

    def on(self, axis: Axis) -> float:
        """The figure on an axis, as a plot takes it."""
        return self.unreliability if axis == "reliability" else self.cost if axis == "cost" else self.bandwidth or 0


@dataclass(frozen=True)
class _ShownRun:
    """A row's figures. They come from its CSV cells, which a run that was read back from a file has too."""

    source: str
    values: Mapping[str, Any]
    cells: Mapping[str, str]  # Those of the design, or of a front's pick.
    designs: Sequence[_Design]
    axes: tuple[Axis, ...]

    @classmethod
    def of(cls, sweep: Sweep, row: SweepRow) -> "_ShownRun":
        sheet = row.cells(sweep)
        cells = next((cells for cells in sheet if cells["pick"] == "true"), sheet[0])
        designs = [_design(each) for each in sheet if each["cost"]]
        return cls(*sweep.place(row.number), cells, designs, Objective(cells["objective"]).axes if designs else ())


def _design(cells: Mapping[str, str]) -> _Design:
    cost, reliability, unreliability = (float(cells[name]) for name in ("cost", "reliability", "unreliability"))
    bandwidth = float(cells["bandwidth"]) if cells["bandwidth"] else None
    about = "~" if cells["evaluation"] == "estimate" else ""
    return _Design(cost, reliability, unreliability, bandwidth, about, cells["message"].endswith(" is estimated"))


def sweep_report(
    sweep: Sweep, rows: Sequence[SweepRow], full: bool = False, assumed: Collection[str] = ()
) -> RenderableType:
    runs = [_ShownRun.of(sweep, row) for row in rows]
    head = lines(_tally(sweep, rows), plain(listed(sweep.sources), "dim"), assumptions(assumed))
    if not runs:
        return head
    shown = runs if full else runs[:MOST_ROWS]
    more = (
        Text(f"and {len(runs) - len(shown):,} more; --full prints them all", "dim") if len(shown) < len(runs) else None
    )
    plot = _plot(sweep, [run for run in runs if run.designs])
    return paragraphs(head, lines(_table(sweep, shown), more, _first_reason(runs)), plot)


def _first_reason(runs: Sequence[_ShownRun]) -> Text | None:
    reasons = (run.cells["message"] for run in runs if run.cells["status"] == Status.INFEASIBLE)
    return next((plain(f"The first infeasible run: {reason}.", "dim") for reason in reasons), None)


def _status(word: str) -> Text:
    return Text(word, "bold red" if word == "error" else STATUS_STYLES[Status(word)])


def _tally(sweep: Sweep, rows: Sequence[SweepRow]) -> Text:
    counts = Counter(row.status for row in rows)
    parts = [Text.assemble(f"{counts[word]:,} ", _status(word)) for word in (*Status, "error") if counts[word]]
    total = counted(sweep.size, "run") if len(rows) == sweep.size else f"{len(rows):,} of {counted(sweep.size, 'run')}"
    return Text.assemble((total, "bold"), ": " if parts else "", Text(", ").join(parts), ".")


def _table(sweep: Sweep, runs: Sequence[_ShownRun]) -> RenderableType:
    """A column that says nothing is left out."""
    sheet = [_cells(run) for run in runs]
    with_bandwidth = any("bandwidth" in run.axes for run in runs) or "min_bandwidth" in sweep.keys
    left_out = {"Scenario": len(sweep.sources) == 1, "Bandwidth": not with_bandwidth}
    headings = [name for name in sheet[0] if not left_out.get(name) and any(cells[name] for cells in sheet)]
    words = ("Scenario", "Result", *(name for name in sweep.keys if not _is_numeric(name)))
    rows = ([cells[name] for name in headings] for cells in sheet)
    pick = Text("The figures of a front are those of its pick.", "dim") if "Designs" in headings else None
    return lines(table(headings, rows, (name for name in headings if name not in words)), pick)


def _cells(run: _ShownRun) -> dict[str, str | Text]:
    design, gap = _design(run.cells) if run.designs else None, float(run.cells["gap"] or 0)
    return {
        "Scenario": run.source,
        **{name: spelled(KEYS[name], value) for name, value in run.values.items()},
        "Result": _status(run.cells["status"]),
        "Designs": f"{len(run.designs):,}" if len(run.axes) == 2 else "",
        "Cost": figures.marked(figures.cost(design.cost), design.is_cost_estimated) if design else "",
        "Availability": design.availability if design else "",
        "Downtime": design.downtime if design else "",
        "Bandwidth": figures.bandwidth(design.bandwidth) if design else "",
        "Gap": figures.gap(gap) if gap else "",
        "Time": figures.duration(float(run.cells["seconds"])) if run.cells["status"] != "error" else "",
    }


def _is_numeric(name: str) -> bool:
    return KEYS[name].kind in ("amount", "probability", "integer", "count")


def _plot(sweep: Sweep, runs: Sequence[_ShownRun]) -> RenderableType | None:
    """Fronts are drawn whole. One objective is drawn against the numeric key that has the most values."""
    if len(kinds := {run.axes for run in runs}) != 1:
        return None
    axes, across = kinds.pop(), None
    if len(axes) == 1:
        numeric = [each for each in sweep.variations if _is_numeric(each.key.name) and len(each.values) > 1]
        if not numeric:
            return None
        across = max(numeric, key=lambda each: len(each.values)).key.name
    x = Scale(across, KEYS[across].kind == "probability") if across else Scale(axes[0], axes[0] == "reliability")
    others = [each.key.name for each in sweep.variations if each.key.name != across and len(each.values) > 1]
    curves: dict[tuple[str, ...], list[Point]] = {}
    for run in runs:
        name = (*([run.source] if len(sweep.sources) > 1 else []), *(spelled(KEYS[k], run.values[k]) for k in others))
        if across is None:
            curves.setdefault(name, []).extend((design.on(axes[0]), design.on(axes[1])) for design in run.designs)
        elif isinstance(value := run.values[across], int | float):
            curves.setdefault(name, []).append((complement(value) if x.nines else value, run.designs[0].on(axes[0])))
    if sum(map(len, curves.values())) < 2:
        return None
    series = [
        Series(sorted(points), safe(" ".join(name)), style, glyph, "line" if across else "steps")
        for (name, points), (glyph, style) in zip(curves.items(), _PENS, strict=False)
    ]
    keys = ["scenario", *others] if len(sweep.sources) > 1 else others
    legend = f"Curves by {' and '.join(keys)}"
    legend += f"; these are the first {len(series)} of {len(curves):,}." if len(series) < len(curves) else "."
    plot = Plot(x, Scale("downtime a year", nines=True) if axes[-1] == "reliability" else Scale(axes[-1]), series)
    return lines(plot, Text(legend, "dim") if len(curves) > 1 else None)
