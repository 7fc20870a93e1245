"""The values at which each slider stops. They are evenly spaced on its track."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from core.data.problem import MOST_FAILURES

# Failure probabilities within one nine: round numbers, about evenly spaced in their logarithm.
_WITHIN_A_NINE = ("9", "8", "7", "6", "5", "4.5", "4", "3.5", "3", "2.5", "2", "1.8", "1.6", "1.4", "1.2", "1")
_MOST_NINES = 14  # A floor is a float, which tells no more nines apart.


@dataclass(frozen=True)
class Track:
    """Fine and coarse stops, ascending. No design meets a limit outside `least` to `most`."""

    stops: Sequence[float]
    coarse: Sequence[float]
    least: float = -math.inf
    most: float = math.inf

    def step(self, value: float, direction: int, coarse: bool = False) -> float:
        """The next stop that way, or the value itself at the end."""
        stops = sorted({self.stops[0], *self.coarse, self.stops[-1]}) if coarse else self.stops
        index = bisect_right(stops, value) if direction > 0 else bisect_left(stops, value) - 1
        return stops[index] if 0 <= index < len(stops) else value

    def share(self, value: float) -> float:
        """How far along the track a value lies, from 0 to 1."""
        return min(bisect_left(self.stops, value) / max(len(self.stops) - 1, 1), 1)

    def at(self, share: float) -> float:
        return self.stops[round(min(max(share, 0), 1) * (len(self.stops) - 1))]

    def allows(self, value: float) -> bool:
        return self.least <= value <= self.most

    @property
    def middle(self) -> float:
        """Where a slider that was never on starts: a limit that can be met, if there is one."""
        allowed = [stop for stop in self.stops if self.allows(stop)] or self.stops
        return allowed[len(allowed) // 2]


TIME_TRACK = Track((0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 1800, 3600), (1, 10, 60, 600))
SITE_TRACK = Track(
    (0.9, 0.95, 0.98, 0.99, 0.995, 0.998, 0.999, 0.9995, 0.9998, 0.9999, 0.99995, 0.99998, 0.99999, 0.999995, 0.999999),
    (0.99, 0.999, 0.9999, 0.99999),
)
THROUGHPUT_TRACK = Track(
    (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.75, 2, 2.5, 3, 4, 5, 7, 10),
    (0.5, 1, 2, 5),
)
YEARS_TRACK = Track((*range(11), 12, 15, 20, 25, 30), (5, 10, 20))
HOUR_PRICE_TRACK = Track(
    [digit * 10**power for power in range(7) for digit in (1, 2, 5)], [10**power for power in range(7)]
)
SURVIVE_TRACK = Track(range(1, MOST_FAILURES + 1), ())


def _with_jumps(stops: Sequence[float], least: float = -math.inf, most: float = math.inf) -> Track:
    """A track that takes about eight coarse steps from end to end."""
    return Track(stops, stops[:: max(len(stops) // 8, 2)], least, most)


def delay_track(delays: Sequence[float], sites: int) -> Track:
    """A track up to a path of the slowest of these links, long enough to cross a mesh of so many sites."""
    stops = _amounts(0, sum(sorted(delays)[-math.isqrt(sites) - 1 :]) or 10, delays)[1:]
    return _with_jumps(stops)


def hops_track(sites: int) -> Track:
    stops = range(1, max(min(sites, 4 * math.isqrt(sites)), 3))
    return Track(stops, stops[::3])


def site_cost_track(prices: Sequence[float]) -> Track:
    """A track from nothing to twice the dearest of these links."""
    stops = _amounts(0, 2 * max(prices, default=0) or 10, prices)
    return _with_jumps(stops)


def budget_track(cheapest: float, everything: float, prices: Sequence[float], proven: bool = True) -> Track:
    """A track from just under the cheapest design to the cost of every link. If `proven`, none is cheaper."""
    if cheapest < 0:  # Leases can be cancelled.
        savings = [-stop for stop in reversed(_amounts(0, -cheapest, prices)[1:])]
        return _with_jumps([*savings, *_amounts(0, everything, prices)], least=cheapest if proven else -math.inf)
    stops = _amounts(cheapest - min(cheapest, everything - cheapest or cheapest) / 4, everything, prices)
    return _with_jumps(stops, least=cheapest if proven else -math.inf)


def bandwidth_track(most: float, bandwidths: Sequence[float]) -> Track:
    stops = _amounts(0, most * 1.2, bandwidths)
    return _with_jumps(stops, most=most)


def reliability_track(worst: float, best: float, most: float) -> Track:
    """A track from just under the unreliability `worst` to just beyond `best`; a coarse step is a whole nine."""
    failures = [Decimal(digits).scaleb(-nine) for nine in range(1, _MOST_NINES + 1) for digits in _WITHIN_A_NINE]
    first = max(sum(failure >= worst for failure in failures) - 4, 0)
    last = sum(failure > best for failure in failures)
    last += max(3, (last - first) // 8)
    stops = [float(1 - failure) for failure in failures[min(first, len(failures) - 16) : last]]
    nines = [float(1 - Decimal(1).scaleb(-nine)) for nine in range(1, _MOST_NINES + 1)]
    return Track(stops, [value for value in (0.5, *nines) if stops[0] < value < stops[-1]], most=most)


def _amounts(low: float, high: float, parts: Sequence[float]) -> list[float]:
    """Round values that grow by 1 to 2.5% at a step, but by no less than matters for sums of these parts."""
    parts = sorted(part for part in parts if part > 0) or [1]
    finest = max(parts[len(parts) // 2] / 4, high / 1e5, 1 if all(part == int(part) for part in parts) else 1e-300)
    step = _round_step(max(low / 40, finest))
    stops = [Decimal(low) // step * step]
    while stops[-1] < high or len(stops) < 2:
        step = _round_step(max(float(stops[-1]) / 40, finest))
        stops.append((stops[-1] // step + 1) * step)
    return [float(stop) for stop in stops]


def _round_step(most: float) -> Decimal:
    """The greatest of 1, 2 or 5 times a power of ten that is at most `most`."""
    exact = Decimal(repr(float(most)))
    return next(step for digit in (5, 2, 1) if (step := Decimal(digit).scaleb(exact.adjusted())) <= exact)
