"""The plot of a front in SVG. Reliability is drawn in nines, since that is where designs differ."""

import math
from collections.abc import Sequence
from decimal import ROUND_FLOOR, Context, Decimal

from core.analysis.knee import featured, knee
from core.data.problem import Axis
from core.data.quantities import as_written
from core.data.result import Design, Result
from core.io import figures
from core.io.drawing.svg_parts import GREEN, MARGIN, WIDTH, Panel, cost_text, diamond, dot, label, line

_LEFT, _RIGHT, _TOP, _BOTTOM = 130, WIDTH - MARGIN, 24, 340
_GRID = 'stroke="#e3e6ea"'
_MOST_NINES = 30


def reliability_text(unreliability: float, digits: int = 3) -> str:
    """A reliability with that many digits after its nines, never rounded up."""
    failure = as_written(unreliability)
    if not failure or failure.adjusted() < -12:
        return f"1 - {unreliability:.{digits}g}" if failure else "1"
    exact = Context(prec=60).subtract(1, failure)
    return f"{exact.quantize(Decimal(1).scaleb(failure.adjusted() + 1 - digits), ROUND_FLOOR).normalize():f}"


class _Scale:
    """From an axis's figures to the page, between `start` and `end`."""

    def __init__(self, axis: Axis, designs: Sequence[Design], start: float, end: float) -> None:
        self.axis, self.start, self.end = axis, start, end
        finite = [design.unreliability for design in designs if design.unreliability]
        self.perfect = min(_nines(min(finite, default=1)) + 1, _MOST_NINES)  # Where a reliability of 1 is drawn.
        values = [self._value(design) for design in designs]
        margin = (max(values) - min(values)) * 0.05 or abs(values[0]) * 0.1 or 1
        self.low, self.high = min(values) - margin, max(values) + margin

    def _value(self, design: Design) -> float:
        if self.axis == "reliability":
            return min(_nines(design.unreliability), self.perfect)
        return getattr(design, self.axis) or 0

    def _position(self, value: float) -> float:
        return self.start + (value - self.low) / (self.high - self.low) * (self.end - self.start)

    def of(self, design: Design) -> float:
        return self._position(self._value(design))

    def ticks(self) -> list[tuple[float, str]]:
        if self.axis != "reliability":
            return [(self._position(value), f"{value:,.12g}") for value in round_values(self.low, self.high)]
        decades = range(max(math.floor(self.low), 0), math.ceil(self.high) + 1)
        if self.high - self.low > 1:
            firsts = (1,) if self.high - self.low > 3 else (1, 2, 5)
            failures = [float(f"{first}e{-nines}") for nines in decades for first in firsts]
        else:
            failures = round_values(10**-self.high, 10**-self.low)
        inside = [q for q in failures if 0 < q <= 1 and self.low <= _nines(q) <= min(self.high, self.perfect - 0.3)]
        ticks = [(self._position(_nines(failure)), reliability_text(failure, 8)) for failure in inside]
        if self.low <= self.perfect <= self.high < _MOST_NINES:
            ticks.append((self._position(self.perfect), "1"))
        return ticks


def _nines(unreliability: float) -> float:
    return -math.log10(unreliability) if unreliability else math.inf


def round_values(low: float, high: float) -> list[float]:
    """About six round values between two others, none negative."""
    rough = max((high - low) / 6, 1e-300)
    power = 10 ** math.floor(math.log10(rough))
    step = next(power * first for first in (1, 2, 5, 10, 20) if power * first >= rough)
    return [float(f"{i * step:.12g}") for i in range(max(math.ceil(low / step), 0), math.floor(high / step) + 1)]


def panel(result: Result) -> Panel:
    across, up = result.objective.axes
    xs, ys = _Scale(across, result.front, _LEFT, _RIGHT), _Scale(up, result.front, _BOTTOM, _TOP)
    elements = [label((_LEFT + _RIGHT) / 2, _BOTTOM + 40, across, "middle"), label(_LEFT - 8, _TOP - 10, up, "end")]
    for x, text in xs.ticks():
        elements += [line((x, _TOP), (x, _BOTTOM), _GRID), label(x, _BOTTOM + 18, text, "middle")]
    for y, text in ys.ticks():
        elements += [line((_LEFT, y), (_RIGHT, y), _GRID), label(_LEFT - 8, y + 4, text, "end")]
    elements.append(f'<path d="M{_LEFT} {_TOP} V{_BOTTOM} H{_RIGHT}" fill="none" stroke="#222"/>')
    points = [(xs.of(design), ys.of(design)) for design in result.front]
    # Between two designs one gets only the worse of each figure, so the line is a staircase.
    step = " H{0:.1f} V{1:.1f}" if across == "cost" else " V{1:.1f} H{0:.1f}"
    first, *rest = sorted(points)
    stairs = f"M{first[0]:.1f} {first[1]:.1f}" + "".join(step.format(*point) for point in rest)
    elements.append(f'<path d="{stairs}" fill="none" stroke="{GREEN}"/>')
    for design, at in zip(result.front, points, strict=True):
        elements.append(
            dot(at, 3.5, GREEN, f"cost {cost_text(design.cost, design.links)}, {figures.availability_of(design)}")
        )
    if shown := featured(result):
        x, y = xs.of(shown), ys.of(shown)
        elements += [diamond((x, y)), label(x, y - 13, "knee" if shown is knee(result) else "suggested", "middle")]
    return elements, _BOTTOM + 60
