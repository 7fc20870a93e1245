"""Costs and bandwidths in units that add up exactly, so that 0.1 + 0.2 meets a budget of 0.3."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

import numpy as np

from core.compiled.jit import Ints
from core.data.quantities import as_written


@lru_cache(maxsize=4096, typed=True)
def _ratio(amount: float | Fraction) -> tuple[int, int]:
    return (amount if isinstance(amount, Fraction) else as_written(amount)).as_integer_ratio()


class Units:
    """`values` are the amounts as whole multiples of their greatest common divisor, so that bounds round up.

    Amounts with too many digits for a float to hold those multiples stay as they are, and `whole` is False.
    `extra_values` are those of further amounts that add up with them. The user counts from the `origin`.
    """

    def __init__(
        self, amounts: Sequence[float | Fraction], extras: Sequence[float] = (), origin: Fraction = Fraction(0)
    ) -> None:
        self.origin = origin
        self._first_extra, amounts = len(amounts), [*amounts, *extras]
        ratios = {amount: _ratio(amount) for amount in set(amounts)}
        self._denominator = math.lcm(*{below for _, below in ratios.values()})
        scaled = {amount: above * (self._denominator // below) for amount, (above, below) in ratios.items()}
        self._divisor = math.gcd(*scaled.values()) or 1
        self._counts = [scaled[amount] // self._divisor for amount in amounts]
        self.whole = sum(self._counts) < 2**52
        self.unit = Fraction(self._divisor, self._denominator) if self.whole else Fraction(1)
        self._values = np.array(self._counts if self.whole else amounts, dtype=float)
        self.values, self.extra_values = self._values[: self._first_extra], self._values[self._first_extra :]

    def total(self, picked: Ints, extras: Ints | None = None) -> float:
        """The sum of the picked amounts as they were written, rounded once at most."""
        if extras is not None:
            picked = np.concatenate([picked, extras + self._first_extra])
        if self.whole:
            return float(self._values[picked].sum())
        return sum(self._counts[i] for i in picked.tolist()) * self._divisor / self._denominator

    def amount(self, units: float) -> float:
        """So many units in the user's terms."""
        if self.origin and math.isfinite(units):
            return float(Fraction(units) * self.unit - self.origin)
        if not self.whole:
            return units
        above, below = float(units).as_integer_ratio()
        return above * self._divisor / (below * self._denominator)

    def at_most(self, amount: float) -> float:
        """The most units whose `amount` stays within this one. Give a floor as its negative."""
        if not self.whole and self.origin:  # An amount is reported rounded, by up to half of its last bit.
            return float(Fraction(amount) + Fraction(math.ulp(amount)) / 2 + self.origin)
        if not self.whole:
            return amount
        units = max(-(2**53), min(2**53, math.floor((Fraction(as_written(amount)) + self.origin) / self.unit)))
        return float(units + 1 if self.amount(units + 1) == amount else units)
