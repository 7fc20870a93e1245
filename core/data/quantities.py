"""Arithmetic on numbers as the user wrote them, so that 0.1 + 0.2 is 0.3 and 1 - 0.999999 is 1e-06."""

import math
from collections.abc import Iterable, Iterator
from decimal import Context, Decimal
from fractions import Fraction
from functools import lru_cache, reduce
from numbers import Real

_WIDE = Context(prec=60)


def as_written(value: float) -> Decimal:
    """The shortest decimal that reads back as `value`."""
    return Decimal(repr(float(value)))


@lru_cache(maxsize=4096, typed=True)
def as_fraction(value: float | Fraction) -> Fraction:
    """The number that was written, exactly."""
    return value if isinstance(value, Fraction) else Fraction(as_written(value))


@lru_cache(maxsize=4096)
def complement(probability: float) -> float:
    return float(_WIDE.subtract(Decimal(1), as_written(probability)))


def total(values: Iterable[float]) -> float:
    return float(reduce(_WIDE.add, map(as_written, values), Decimal(0)))


def rounded(value: float, digits: int = 15) -> float:
    """To so many significant digits. Fifteen take away the error of one operation on floats."""
    return float(f"{value:.{digits}g}")


def range_faults(name: str, value: object, most: float = math.inf) -> Iterator[str]:
    """The fault, if `value` is not a finite number from 0 to `most`."""
    if isinstance(value, bool) or not isinstance(value, float | int | Real):
        yield f"{name} is {value!r}; it must be a number"
    elif not 0 <= float(value) <= most or value == math.inf:
        yield f"{name} is {value}; it must be " + (f"from 0 to {most:g}" if most < math.inf else "finite and 0 or more")


def count_faults(name: str, value: object, least: int, most: int) -> Iterator[str]:
    """The fault, if `value` is not a whole number from `least` to `most`."""
    if isinstance(value, bool) or not isinstance(value, int) or not least <= value <= most:
        yield f"{name} is {value!r}; it must be a whole number from {least} to {most}"
