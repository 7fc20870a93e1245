"""The arithmetic of an axis, for the terminal's plots and the page's chart."""

import math
from collections.abc import Sequence
from decimal import Decimal

from core.data.units import SECONDS_A_YEAR
from core.io import figures
from core.io.figures import TIME_UNITS

_ROUND_AMOUNTS = ((1, "min"), (10, "min"), (1, "h"), (10, "h"), (4, "days"), (30, "days"), (300, "days"))
ROUND_TIMES = (*(10.0**power for power in range(-30, 2)), *(count * TIME_UNITS[unit] for count, unit in _ROUND_AMOUNTS))


class Ruler:
    """Where values fall along an axis, from 0 to 1, and its round values.

    With `nines`, the values are unreliabilities, and are spaced by their nines.
    """

    def __init__(self, values: Sequence[float], nines: bool) -> None:
        self.nines = nines
        # Certainty has endless nines, so it stands one nine beyond all else.
        self.certain = math.floor(max((-math.log10(v) for v in values if v > 0), default=0)) + 1
        self.has_certain = self.nines and 0 in values
        places = [self._place(value) for value in values] or [0.0]
        self.low, self.high = min(places), max(places)
        self.only = values[0] if values and math.isclose(self.low, self.high, rel_tol=1e-9) else None

    def _place(self, value: float) -> float:
        return value if not self.nines else -math.log10(value) if value > 0 else self.certain

    def share(self, value: float) -> float:
        if self.only is not None or self.low == self.high:
            return 0.5
        return (self._place(value) - self.low) / (self.high - self.low)

    def ticks(self, most: int) -> list[tuple[float, str]]:
        """About `most` round values, each as its share and its label."""
        if self.only is not None:
            values = [self.only]
        elif self.low == self.high:
            values = []
        else:
            values = self._round_nines(most) if self.nines else _round_values(self.low, self.high, most)
        return [(self.share(value), _reliability(value) if self.nines else _amount(value)) for value in values]

    def _round_nines(self, most: int) -> list[float]:
        ends = [0.0] if self.has_certain else []
        top = self.high - (0.5 if self.has_certain else -1e-9)
        for digits in ((1,), (5, 2, 1)):
            powers = range(math.floor(self.low), math.ceil(self.high) + 1)
            values = [float(f"{digit}e-{power}") for power in powers for digit in digits]
            values = [value for value in values if value > 0 and self.low - 1e-9 <= self._place(value) <= top]
            if len(values) >= 3:
                return ends + values[:: math.ceil(len(values) / most)]
        return ends + _round_values(10 ** -max(top, self.low), 10**-self.low, most)


class DowntimeRuler(Ruler):
    """Unreliabilities, rising along the axis and labelled as downtime a year. A wide range is spaced by its nines."""

    def __init__(self, values: Sequence[float]) -> None:
        failing = [value for value in values if value > 0]
        super().__init__(values, nines=bool(failing) and max(failing) > 30 * min(failing))

    def share(self, value: float) -> float:
        return 1 - super().share(value) if self.nines else super().share(value)

    def ticks(self, most: int) -> list[tuple[float, str]]:
        if self.only is not None:
            return [(0.5, figures.downtime(self.only))]
        if self.low == self.high:
            return []
        times = self._round_times(most) if self.nines else self._even_times(most)
        unit = _unit_for(max(times)) if times and not self.nines else None
        return [(self.share(time / SECONDS_A_YEAR), time_label(time, unit)) for time in times]

    def _even_times(self, most: int) -> list[float]:
        size = TIME_UNITS[_unit_for(self.high * SECONDS_A_YEAR)]
        low, high = (end * SECONDS_A_YEAR / size for end in (self.low, self.high))
        return [value * size for value in _round_values(low, high, most)]

    def _round_times(self, most: int) -> list[float]:
        top = self.high - (0.5 if self.has_certain else -1e-9)
        times = [time for time in ROUND_TIMES if self.low - 1e-9 <= self._place(time / SECONDS_A_YEAR) <= top]
        times = times[:: math.ceil(len(times) / most) or 1]
        return [0.0, *times] if self.has_certain else times


def _unit_for(seconds: float) -> str:
    return next((unit for unit, size in TIME_UNITS.items() if seconds >= size * (2 if unit == "days" else 1)), "ms")


def time_label(seconds: float, unit: str | None = None) -> str:
    unit = unit or _unit_for(seconds)
    return f"{seconds / TIME_UNITS[unit]:.6g} {unit}" if seconds else "0"


def _round_values(low: float, high: float, most: int) -> list[float]:
    """Multiples of 1, 2 or 5 times a power of ten; at least two, so that the scale can be read."""
    if high - low < 1e-300:
        return [low]
    power = math.floor(math.log10((high - low) / most))
    found: list[float] = []
    for step in (Decimal(digit).scaleb(power - 1) for digit in (100, 50, 20, 10, 5, 2)):
        first, last = math.ceil(low / float(step) - 1e-9), math.floor(high / float(step) + 1e-9)
        if len(found) >= 2 and last - first >= most:
            break
        found = [float(step * i) for i in range(first, last + 1)]
    return found


def _amount(value: float) -> str:
    for least, size, suffix in ((1e12, 1e12, "T"), (1e9, 1e9, "G"), (1e6, 1e6, "M"), (1e4, 1e3, "k")):
        if least <= abs(value) < 1e15:
            return f"{value / size:.10g}{suffix}"
    return f"{value:.10g}"


def _reliability(unreliability: float) -> str:
    if 0 < unreliability < 1e-8:
        return f"1-{unreliability:.4g}"
    return f"{1 - Decimal(f'{unreliability:.6g}'):f}"
