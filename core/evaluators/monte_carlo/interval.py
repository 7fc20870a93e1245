"""A confidence interval for the mean of skewed samples that are never negative."""

import math
from statistics import NormalDist

from core.compiled.jit import Floats
from core.data.result import CONFIDENCE

TAIL = (1 - CONFIDENCE) / 2
_Z = NormalDist().inv_cdf(1 - TAIL)
_FEWEST_EFFECTIVE = 10


def mean_interval(values: Floats) -> tuple[float, float] | None:
    """None if so few values carry the mean that their spread says little about the values not seen.

    These are Fay and Feuer's gamma limits, which allow for one more sample as large as the largest.
    """
    if (largest := float(values.max())) == 0:
        return None
    shares = values / largest  # Squares of the values themselves could underflow.
    if shares.sum() ** 2 < _FEWEST_EFFECTIVE * (shares * shares).sum():
        return None
    low, high = _sum_interval(float(shares.sum()), float(shares.var()) * len(shares))
    return low * largest / len(values), high * largest / len(values)


def greatest_mean(values: Floats) -> float:
    """The upper limit on the mean of values from 0 to 1, however large those not seen may be."""
    return _sum_interval(float(values.sum()), float(values.var()) * len(values))[1] / len(values)


def _sum_interval(total: float, variance: float) -> tuple[float, float]:
    """Limits on the expected sum of values from 0 to 1."""
    return _gamma_quantile(total, variance + 4, -_Z), _gamma_quantile(total + 1, variance + 4, _Z)


def _gamma_quantile(mean: float, variance: float, z: float) -> float:
    """By Wilson and Hilferty's cube. It holds for a shape of 1 or more, so a lesser mean is raised or given up."""
    if mean * mean < variance:
        if z < 0:
            return 0.0
        mean = math.sqrt(variance)
    spread = math.sqrt(variance) / mean / 3
    return mean * max(0.0, 1 - spread * spread + z * spread) ** 3
