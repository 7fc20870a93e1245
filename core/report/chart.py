"""The geometry of the chart of what other budgets buy. The page's template draws it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from core.data.problem import Axis
from core.data.quantities import SECONDS_A_YEAR
from core.data.result import Design
from core.io import figures
from core.io.drawing.svg_front import round_values
from core.report import cells
from core.report.alternatives import is_featured
from core.report.findings import Findings
from core.report.summary import downtime_name

WIDTH, HEIGHT = 900, 340
LEFT, RIGHT, TOP, BOTTOM = 84, 876, 34, 290
_ROUND_TIMES = (
    *((10.0**power, figures.duration(10.0**power)) for power in range(-6, 2)),
    *((60, "1 min"), (600, "10 min"), (3600, "1 h"), (6 * 3600, "6 h"), (86400, "1 day")),
    *((7 * 86400, "7 days"), (30 * 86400, "30 days"), (SECONDS_A_YEAR, "all year")),
)
_WIDE_RANGE = 30  # Downtimes that differ by more than this factor get a logarithmic scale.
_LEAST_SECONDS = 1e-6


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


class Scale:
    """From one figure of the designs to the page, between `start` and `end`."""

    def __init__(self, axis: Axis, name: str, designs: Sequence[Design], start: float, end: float) -> None:
        self.axis, self.start, self.end = axis, start, end
        values = [self._figure(design) for design in designs]
        least, most = min((value for value in values if value), default=1), max(values) or 1
        self.logarithmic = axis == "reliability" and most > _WIDE_RANGE * max(least, _LEAST_SECONDS)
        self.name = name + " (logarithmic scale)" * self.logarithmic
        if self.logarithmic:
            self.low, self.high = max(least / 2, _LEAST_SECONDS), most * 1.5
        else:
            self.low, self.high = 0 if min(values) < most / 2 else min(values) * 0.95, most * 1.04

    def _figure(self, design: Design) -> float:
        if self.axis == "reliability":
            return cells.failure_of(design) * SECONDS_A_YEAR
        return getattr(design, self.axis) or 0

    def position(self, value: float) -> float:
        if self.logarithmic:
            share = math.log(max(value, self.low) / self.low) / math.log(self.high / self.low)
        else:
            share = (value - self.low) / (self.high - self.low)
        return self.start + share * (self.end - self.start)

    def of(self, design: Design) -> float:
        return self.position(self._figure(design))

    @property
    def ticks(self) -> list[tuple[float, str]]:
        if self.logarithmic:
            return [(self.position(time), text) for time, text in _ROUND_TIMES if self.low <= time <= self.high]
        size, unit = 1.0, ""
        if self.axis == "reliability":
            units = ((86400, " days"), (3600, " h"), (60, " min"), (1, " s"))
            size, unit = next((pair for pair in units if self.high >= 3 * pair[0]), (1e-3, " ms"))
        values = round_values(self.low / size, self.high / size)
        return [(self.position(value * size), f"{value:,.12g}{unit if value else ''}") for value in values]


def draw_chart(found: Findings) -> Chart | None:
    designs, scenario = found.others, found.scenario
    if len(designs) < 2:
        return None
    names = {
        "cost": cells.in_currency("Cost", scenario.currency),
        "reliability": f"{downtime_name(found).capitalize()} a year",
        "bandwidth": "Bandwidth",
    }
    first, second = found.trade_off.goal.axes
    across, up = Scale(first, names[first], designs, LEFT, RIGHT), Scale(second, names[second], designs, BOTTOM, TOP)
    marks = sorted((_mark(found, design, across, up) for design in designs), key=lambda mark: mark.x)
    # Between two plans one gets only the worse of each figure, so the line is a staircase.
    step = "H{0:.1f}V{1:.1f}" if first == "cost" else "V{1:.1f}H{0:.1f}"
    stairs = f"M{marks[0].x:.1f} {marks[0].y:.1f}" + "".join(step.format(mark.x, mark.y) for mark in marks[1:])
    limit = scenario.problem.max_cost
    budget = across.position(limit) if first == "cost" and limit and across.low <= limit <= across.high else None
    return Chart(across, up, sorted(marks, key=lambda mark: mark.featured), stairs, budget)


def _mark(found: Findings, design: Design, across: Scale, up: Scale) -> Mark:
    new = [link.id for link in design.links if not link.existing]
    facts = [
        f"{downtime_name(found).capitalize()} a year: {cells.downtime(design).text}",
        f"Availability: {cells.availability(design).text}",
        *([f"Bandwidth: {figures.bandwidth(design.bandwidth)}"] if "bandwidth" in (across.axis, up.axis) else []),
        f"Build: {cells.listed(new) or 'nothing'}",
    ]
    price = cells.money(design.cost, found.scenario.currency, design.links)
    return Mark(across.of(design), up.of(design), is_featured(found, design), price, facts)
