"""The chance that one year has more downtime than an SLA allows.

It takes a service to be simply up or down, for exponential times with the right means. Then more than T of a year is
down if fewer repairs fall into T of downtime than failures into the rest of the year (Takács, 1957), and both counts
are Poisson. A network has outages of several kinds, and real repairs have other distributions, so it is an estimate.
"""

import math
from itertools import accumulate

from core.data.quantities import complement
from core.data.units import HOURS_A_YEAR

ASSUMPTION = "outages come at random, and their lengths vary exponentially around the mean"
_MANY = 10_000  # From so many events, their count is as good as normal.


def mean_hours(unreliability: float, outages_a_year: float | None) -> float | None:
    """The mean length of an outage."""
    return unreliability * HOURS_A_YEAR / outages_a_year if outages_a_year and unreliability else None


def chance_of_missing(floor: float | None, unreliability: float, outages_a_year: float | None) -> float | None:
    """None without a floor or a rate.

    >>> round(chance_of_missing(1, 1e-9, 0.5), 4)  # No outage at all is allowed.
    0.3935
    """
    if not floor or outages_a_year is None:
        return None
    if not outages_a_year or not 0 < unreliability < 1:
        return float(unreliability > complement(floor))
    failures = outages_a_year / (1 - unreliability) * floor
    repairs = outages_a_year / unreliability * complement(floor)
    # A year that starts in an outage needs one failure less.
    chance = (1 - unreliability) * _leads(failures, repairs, 1) + unreliability * _leads(failures, repairs, 0)
    return min(1.0, chance)


def _leads(one: float, other: float, lead: int) -> float:
    """The chance that a Poisson count with the first mean is at least so much above one with the second."""
    if max(one, other) > _MANY:
        return math.erfc((lead - 0.5 - one + other) / math.sqrt(2 * (one + other))) / 2
    counts = range(int(one + 12 * math.sqrt(one)) + 40)
    at_most = list(accumulate(_poisson(other, count) for count in counts))
    return math.fsum(_poisson(one, count) * at_most[count - lead] for count in counts[lead:])


def _poisson(mean: float, count: int) -> float:
    return math.exp(count * math.log(mean) - mean - math.lgamma(count + 1)) if mean else float(count == 0)
