"""Tightening a row over links that are built or not: the sum of their `sizes` must reach some amount.

Mixed-integer rounding (Nemhauser and Wolsey 1990) counts in units of a divisor d. If the amount is a little more than
m such units, by a fraction f of one, then m + 1 are needed, and a link counts for its whole units and for its remainder
divided by f, up to 1. No link need count for more than the whole amount. And as a link is built at most once, those
that a design has may be taken as built, which leaves a smaller amount for the others.
"""

import math

import numpy as np

from core.compiled.jit import Floats, Ints, inline, inner, kernel

_BUILT = 0.99
_LEAST_FRACTION = 1e-3  # Dividing by a smaller one would magnify rounding errors.
_MOST_DIVISORS = 6


@inline
def _share(size: float, needed: float, divisor: float) -> float:
    """What a link counts for. A divisor of 0 means no rounding."""
    size = min(size, needed)
    if divisor == 0:
        return size / needed
    units = np.ceil(needed / divisor)
    whole, fraction = np.floor(size / divisor), needed / divisor - (units - 1)
    return min(1.0, (whole + min(1.0, (size / divisor - whole) / fraction)) / units)


@inline
def _total(links: Ints, sizes: Floats, amounts: Floats, needed: float, divisor: float, most: float) -> float:
    total = 0.0
    for link in links:
        if 0 < amounts[link] <= most:
            total += _share(sizes[link], needed, divisor) * amounts[link]
    return total


@inner
def best_rounding(links: Ints, sizes: Floats, amounts: Floats, needed: float) -> tuple[float, float, float, float]:
    """Of the rows that follow, the one that a design with these amounts misses by most.

    Returns its sum for that design, and for `write_rounded` what it needs, its divisor, and the amount above which
    links are taken as built.
    """
    best = math.inf, needed, 0.0, math.inf
    for most in (math.inf, _BUILT):
        left, all_sizes = needed, abs(needed)
        for link in links:
            if amounts[link] > most:
                left, all_sizes = left - sizes[link], all_sizes + sizes[link]
        if left <= 1e-6 * all_sizes or (most == _BUILT and left == needed):
            continue
        total = _total(links, sizes, amounts, left, 0.0, most)
        if total < best[0]:
            best = total, left, 0.0, most
        tried, last, before_last = 0, 0.0, 0.0
        for link in links:
            divisor = sizes[link]
            is_new = divisor != last and divisor != before_last
            if 0 < amounts[link] <= most and is_new and left / 64 < divisor < left and tried < _MOST_DIVISORS:
                tried, last, before_last = tried + 1, divisor, last
                is_safe = left / divisor - (np.ceil(left / divisor) - 1) > _LEAST_FRACTION
                total = _total(links, sizes, amounts, left, divisor, most) if is_safe else math.inf
                if total < best[0]:
                    best = total, left, divisor, most
    return best


@inner
def write_rounded(
    links: Ints, sizes: Floats, amounts: Floats, needed: float, divisor: float, most: float, shares: Floats
) -> None:
    for link in range(len(shares)):
        shares[link] = 0.0
    for link in links:
        if amounts[link] <= most:
            shares[link] = _share(sizes[link], needed, divisor)


@kernel
def write_best(links: Ints, sizes: Floats, amounts: Floats, needed: float, shares: Floats) -> float:
    """Write the cover of `best_rounding`, and return its sum. That is infinite if there is none."""
    total, left, divisor, most = best_rounding(links, sizes, amounts, needed)
    if total < math.inf:
        write_rounded(links, sizes, amounts, left, divisor, most, shares)
    return total
