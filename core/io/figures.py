"""Figures as plain strings. Where digits are dropped, a figure is rounded so that it never looks better than it is."""

import math
import sys
from collections.abc import Iterable
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from typing import Protocol

from core.data.parts import Link
from core.data.problem import Axis
from core.data.quantities import SECONDS_A_YEAR, as_written
from core.data.result import Design

UP, DOWN, NEAREST = ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN
_WIDE = Context(prec=60)
_MOST_NINES = 12  # More cannot be counted by eye, so they are written as 1 - 5e-20.
_TIME_UNITS = ((48 * 3600, 24 * 3600, "days"), (2 * 3600, 3600, "h"), (120, 60, "min"), (1, 1, "s"), (1e-6, 1e-3, "ms"))


class Chance(Protocol):
    """A design, a link or a cell of the DP's table."""

    @property
    def reliability(self) -> float: ...
    @property
    def unreliability(self) -> float: ...


class Figures(Chance, Protocol):
    @property
    def cost(self) -> float: ...
    @property
    def bandwidth(self) -> float | None: ...


class Evaluated(Protocol):
    """A design, or the service of a site or a demand. An estimate has an interval."""

    @property
    def unreliability(self) -> float: ...
    @property
    def interval(self) -> tuple[float, float] | None: ...


def rounded(value: float, digits: int, rounding: str = NEAREST) -> Decimal:
    """To significant digits. Noise goes first, so that 0.8747999999999999 is not cut to 0.874799."""
    return Context(prec=digits, rounding=rounding).plus(Decimal(f"{value:.{min(max(digits + 2, 13), 17)}g}"))


def _written(number: Decimal) -> str:
    number = number.normalize(_WIDE)
    if number and not -7 < number.adjusted() < 15:
        return f"{number:e}".replace("e+", "e")
    return f"{number:,f}" if abs(number) >= 10_000 else f"{number + 0:f}"


def number(value: float, digits: int = 3, rounding: str = NEAREST) -> str:
    return _written(rounded(value, digits, rounding))


def exact(value: float) -> str:
    """A limit, with every digit that the user gave."""
    return _written(as_written(value))


def amount(value: float, rounding: str = NEAREST) -> str:
    """Six significant digits, and never fewer than two decimals."""
    written = as_written(value)
    digits = max(6, written.adjusted() + 3) if written.adjusted() < 15 else 6
    return _written(Context(prec=digits, rounding=rounding).plus(written))


def cost(value: float) -> str:
    return amount(value, UP)


def price(of: Design | Link, currency: str = "") -> str:
    """What a design or a link costs to build, after a ~ if any of that is estimated."""
    links, value = (of.links, of.cost) if isinstance(of, Design) else ((of,), of.price)
    return f"{marked_cost(value, links)} {currency}".rstrip()


def marked_cost(value: float, links: Iterable[Link]) -> str:
    """A cost that includes these links, after a ~ if the price of any is estimated."""
    return "~" * any(link.has_estimated_price for link in links) + cost(value)


def bandwidth(value: float | None) -> str:
    return "-" if value is None else amount(value, DOWN)


def reliability(of: Chance) -> str:
    """Six decimals, or four digits after the nines. It is 1 only for what cannot fail."""
    return number(of.reliability, 6, DOWN) if of.reliability < 0.5 else one_minus(of.unreliability)


def one_minus(unreliability: float, rounding: str = DOWN) -> str:
    """The reliability that goes with an unreliability. Round UP only what is an upper limit."""
    failure = rounded(unreliability, 6 if unreliability >= 0.1 else 5 if unreliability >= 0.01 else 4, _other(rounding))
    if failure and failure.adjusted() < -_MOST_NINES:
        return f"1 - {_written(failure)}"
    return _written(_WIDE.subtract(1, failure))


def availability(of: Chance) -> str:
    """As 99.9912%: four decimals, or two digits after the nines. It is 100% only for what cannot fail."""
    if of.reliability < 0.5:
        return f"{number(100 * of.reliability, 6 if of.reliability >= 0.1 else 4, DOWN)}%"
    return percent_up(of.unreliability)


def percent_up(unreliability: float, rounding: str = DOWN) -> str:
    """The availability that goes with an unreliability. Round UP only what is an upper limit."""
    if 0 < unreliability < 10.0**-_MOST_NINES:
        return "nearly 100%" if rounding == UP else f">99.{'9' * (_MOST_NINES - 2)}%"
    digits = max(2, rounded(unreliability, 13).adjusted() + 7)
    return f"{_written(_WIDE.subtract(100, 100 * rounded(unreliability, digits, _other(rounding))))}%"


def _other(rounding: str) -> str:
    return {UP: DOWN, DOWN: UP}.get(rounding, rounding)


def nines(unreliability: float) -> str:
    """-log10 of the unreliability: 0.999 has 3.00 nines."""
    if unreliability <= 0:
        return "inf"
    return f"{math.floor(-100 * math.log10(min(unreliability, 1)) + 1e-10) / 100:.2f}"


def duration(seconds: float, rounding: str = NEAREST) -> str:
    size, unit = next(((size, unit) for least, size, unit in _TIME_UNITS if seconds >= least), (1, "s"))
    if 0 < seconds < 1e-6:
        return f"{rounded(seconds, 2, rounding).normalize():e} s"
    return f"{number(seconds / size, 3, rounding)} {unit}"


def downtime(unreliability: float) -> str:
    """The downtime in a year."""
    if unreliability > 365 / 365.25:
        return "all year"
    return duration(unreliability * SECONDS_A_YEAR, UP)


def downtime_of(of: Evaluated) -> str:
    """The downtime in a year, after a ~ if it is estimated. An estimate of none is given as the most that it can be."""
    if of.interval and not of.unreliability:
        return f"~ up to {downtime(_most_unreliability(of))}"
    return "~" * bool(of.interval) + downtime(of.unreliability)


def yearly_downtime(of: Evaluated) -> str:
    """The downtime as a phrase: "3 h a year", or "all year"."""
    text = downtime_of(of)
    return text if text.endswith("all year") else f"{text} a year"


def availability_of(design: Design) -> str:
    """After a ~ if it is estimated. An estimate of 100% is given as the least that it can be."""
    if design.interval and not design.unreliability:
        return f"~ at least {percent_up(_most_unreliability(design))}"
    return "~" * bool(design.interval) + availability(design)


def reliability_of(design: Design) -> str:
    """After a ~ if it is estimated. An estimate of 1 is given as the least that it can be."""
    if design.interval and not design.unreliability:
        return f"~ at least {one_minus(_most_unreliability(design))}"
    return "~" * bool(design.interval) + reliability(design)


def _most_unreliability(of: Evaluated) -> float:
    """Never 0, which would call an estimate certain."""
    return max(of.interval[1] if of.interval else of.unreliability, sys.float_info.min)


def money(value: float, currency: str = "") -> str:
    return f"{cost(value)} {currency}".rstrip()


def for_each(value: float, currency: str = "") -> str:
    """The amount of money in a rate, as "for each 10,000 EUR"."""
    return f"for each {money(value, currency)}" + ("" if currency else " spent")


def floor_percent(floor: float) -> str:
    """A floor on reliability, with every digit that the user gave."""
    return f"{_written(_WIDE.multiply(100, as_written(floor)))}%"


def round_sum(costs: Iterable[float]) -> float:
    """The power of ten at or below the middle one of these costs: a natural amount by which to state what they buy."""
    positive = sorted(value for value in costs if value > 0)
    return float(f"1e{as_written(positive[len(positive) // 2]).adjusted()}") if positive else 1.0


def percent(share: float, rounding: str = DOWN) -> str:
    """Three digits. The default suits a saving, which is then 100% only when nothing is left."""
    return f"{number(100 * share, 3, rounding)}%"


def saving(before: float, after: float) -> str:
    """The share by which a cost or an unreliability fell."""
    return percent(min(1 - after / before, 0.999) if after else 1)


def gap(share: float) -> str:
    return f"{number(100 * share, 3 if share >= 0.1 else 2, UP)}%"


def on_axis(axis: Axis, of: Figures) -> str:
    """One figure of a design or cell, by its name."""
    if axis == "reliability":
        return reliability(of)
    if axis == "cost":
        return price(of) if isinstance(of, Design) else cost(of.cost)
    return bandwidth(of.bandwidth)
