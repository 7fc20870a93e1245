"""Figures as plain strings. Where digits are dropped, a figure is rounded so that it never looks better than it is."""

import math
import sys
from collections.abc import Iterable
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from typing import Protocol

from core.data.parts import Link
from core.data.problem import Axis
from core.data.quantities import as_written
from core.data.result import Design
from core.data.units import SECONDS_A_DAY, SECONDS_A_MINUTE, SECONDS_A_YEAR, SECONDS_AN_HOUR

UP, DOWN, NEAREST = ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN
_WIDE = Context(prec=60)
_MOST_NINES = 12  # More cannot be counted by eye, so they are written as 1 - 5e-20.
TIME_UNITS = {"days": SECONDS_A_DAY, "h": SECONDS_AN_HOUR, "min": SECONDS_A_MINUTE, "s": 1, "ms": 1e-3}
_LEAST_OF_UNIT = {"days": 2, "h": 2, "min": 2, "s": 1, "ms": 1e-3}  # A shorter time is written in the next unit.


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
    return with_currency(marked_cost(value, links), currency)


def marked_cost(value: float, links: Iterable[Link]) -> str:
    """A cost that includes these links, after a ~ if the price of any is estimated."""
    return marked(cost(value), any(link.has_estimated_price for link in links))


def bandwidth(value: float | None, unit: str = "") -> str:
    return "-" if value is None else f"{amount(value, DOWN)} {unit}".rstrip()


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
    unit = next((unit for unit, size in TIME_UNITS.items() if seconds >= _LEAST_OF_UNIT[unit] * size), "s")
    if 0 < seconds < 1e-6:
        return f"{rounded(seconds, 2, rounding).normalize():e} s"
    return f"{number(seconds / TIME_UNITS[unit], 3, rounding)} {unit}"


def downtime(unreliability: float) -> str:
    """The downtime in a year."""
    if unreliability * SECONDS_A_YEAR > 365 * SECONDS_A_DAY:
        return "all year"
    return duration(unreliability * SECONDS_A_YEAR, UP)


def marked(figure: str, is_estimate: bool) -> str:
    return f"~{figure}" if is_estimate else figure


def about(of: Evaluated) -> str:
    """The sign that goes before its figures, if they are estimated."""
    return "~" if of.interval else ""


def is_rough(of: Evaluated) -> bool:
    """Whether an estimate may be off by more than its own size. It is then given as the worst that it can be."""
    return of.interval is not None and (of.interval[1] > 2 * of.unreliability or not of.unreliability)


def least_unreliability(of: Evaluated) -> float:
    return of.interval[0] if of.interval else of.unreliability


def most_unreliability(of: Evaluated) -> float:
    return of.interval[1] if of.interval else of.unreliability


def failure_of(of: Evaluated) -> float:
    """The unreliability to show. That of an estimate is never 0, which would call it certain."""
    return max(most_unreliability(of), sys.float_info.min) if is_rough(of) else of.unreliability


def downtime_of(of: Evaluated) -> str:
    """The downtime in a year."""
    return ("~ up to " if is_rough(of) else about(of)) + downtime(failure_of(of))


def yearly_downtime(of: Evaluated) -> str:
    """The downtime as a phrase: "3 h a year", or "all year"."""
    text = downtime_of(of)
    return text if text.endswith("all year") else f"{text} a year"


def availability_of(of: Evaluated) -> str:
    if is_rough(of):
        return f"~ at least {percent_up(failure_of(of))}"
    return about(of) + (availability(of) if isinstance(of, Design) else percent_up(of.unreliability))


def reliability_of(design: Design) -> str:
    return f"~ at least {one_minus(failure_of(design))}" if is_rough(design) else about(design) + reliability(design)


def nines_of(design: Design) -> str:
    return ("~ at least " if is_rough(design) else about(design)) + nines(failure_of(design))


def money(value: float, currency: str = "") -> str:
    return with_currency(cost(value), currency)


def with_currency(amount: str, currency: str) -> str:
    """Cents come in pairs."""
    if not currency:
        return amount
    return f"{amount}0 {currency}" if amount[-2:-1] == "." and currency != "km" else f"{amount} {currency}"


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
        return reliability_of(of) if isinstance(of, Design) else reliability(of)
    if axis == "cost":
        return price(of) if isinstance(of, Design) else cost(of.cost)
    if axis == "total_cost" and isinstance(of, Design):
        return cost(of.total_cost or 0.0)
    return bandwidth(of.bandwidth)
