"""The geometry of the chart of what other budgets buy. `assets/drawing.svg` draws it."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.data.problem import Axis
from core.data.result import Design
from core.io import figures
from core.report import money
from core.report.designs import cancellations, new_links
from core.report.drawing.ruler import DowntimeRuler, Ruler
from core.report.findings import Findings
from core.report.words import heading, listed

WIDTH, HEIGHT = 900, 340
LEFT, RIGHT, TOP, BOTTOM = 84, 876, 34, 290
_INSET = 0.03  # The share of an axis that stays free at each end.
_TICKS = 8


@dataclass(frozen=True)
class Mark:
    x: float
    y: float
    featured: bool
    title: str
    facts: list[str]


@dataclass(frozen=True)
class Chart:
    """`budget` is where the budget lies across, if it is in the chart."""

    across: "Scale"
    up: "Scale"
    marks: list[Mark]
    stairs: str
    budget: float | None
    width: int = WIDTH
    height: int = HEIGHT


def plotted(axis: Axis, design: Design) -> float:
    """The figure by which a design is placed. For reliability it is the unreliability that is shown."""
    return figures.failure_of(design) if axis == "reliability" else getattr(design, axis) or 0


class Scale:
    """From one figure of the designs to the page, between `start` and `end`."""

    def __init__(self, axis: Axis, name: str, designs: Sequence[Design], start: float, end: float) -> None:
        self.axis, self.start, self.end = axis, start, end
        values = [plotted(axis, design) for design in designs]
        self.ruler = DowntimeRuler(values) if axis == "reliability" else Ruler(values, nines=False)
        self.name = f"{name} (logarithmic scale)" if self.ruler.nines else name
        self.ticks = [(self._at(share), text) for share, text in self.ruler.ticks(_TICKS)]

    def _at(self, share: float) -> float:
        return self.start + (_INSET + share * (1 - 2 * _INSET)) * (self.end - self.start)

    def position(self, value: float) -> float:
        return self._at(self.ruler.share(value))

    def of(self, design: Design) -> float:
        return self.position(plotted(self.axis, design))


def draw_chart(found: Findings) -> Chart | None:
    designs, scenario = found.others, found.scenario
    if len(designs) < 2:
        return None
    names = {
        "cost": money.total_heading(scenario),
        "reliability": f"{found.downtime_label.capitalize()} a year",
        "bandwidth": heading("Bandwidth", scenario.bandwidth_unit),
    }
    first, second = found.trade_off.goal.axes
    across, up = Scale(first, names[first], designs, LEFT, RIGHT), Scale(second, names[second], designs, BOTTOM, TOP)
    marks = sorted((_mark(found, design, across, up) for design in designs), key=lambda mark: mark.x)
    # Between two plans one gets only the worse of each figure, so the line is a staircase.
    step = "H{0:.1f}V{1:.1f}" if first == "cost" else "V{1:.1f}H{0:.1f}"
    stairs = f"M{marks[0].x:.1f} {marks[0].y:.1f}" + "".join(step.format(mark.x, mark.y) for mark in marks[1:])
    limit = scenario.problem.max_cost if first == "cost" else None
    budget = across.position(limit) if limit and across.ruler.low <= limit <= across.ruler.high else None
    return Chart(across, up, sorted(marks, key=lambda mark: mark.featured), stairs, budget)


def _mark(found: Findings, design: Design, across: Scale, up: Scale) -> Mark:
    facts = [
        f"{found.downtime_label.capitalize()} a year: {figures.downtime_of(design)}",
        f"Availability: {figures.availability_of(design)}",
    ]
    if "bandwidth" in (across.axis, up.axis):
        facts.append(f"Bandwidth: {figures.bandwidth(design.bandwidth, found.scenario.bandwidth_unit)}")
    facts.append(f"Build: {listed([link.id for link in new_links(design)]) or 'nothing'}")
    if cancelled := cancellations(found.scenario.network, design.link_ids):
        facts.append(f"Cancel: {listed([link.id for link in cancelled])}")
    price = figures.price(design, found.scenario.cost_unit)
    return Mark(across.of(design), up.of(design), found.is_featured(design), price, facts)
