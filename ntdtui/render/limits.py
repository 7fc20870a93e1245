"""How far a design stays inside each limit."""

import math

from core import Design, Problem
from core.frontend.figures import SECONDS_A_YEAR, Axis, complement, total
from ntdtui.render import figures

_NOISE = 2e-14  # A figure within this share of its limit differs from it only by rounding,
_LEAST_AMOUNT = 1e-6  # unless the difference is an amount that somebody could pay.


def limits(problem: Problem) -> dict[Axis, str]:
    """Each limit that is set, as "budget 18" or "floor 0.99"."""
    named: dict[Axis, tuple[str, float | None]] = {
        "cost": ("budget", problem.max_cost),
        "reliability": ("floor", problem.min_reliability),
        "bandwidth": ("floor", problem.min_bandwidth),
    }
    return {axis: f"{name} {figures.exact(limit)}" for axis, (name, limit) in named.items() if limit is not None}


def slack(problem: Problem, design: Design) -> dict[Axis, tuple[bool, str]]:
    """For each limit that is set, whether the design meets it, and by how much: "2 to spare", "3 over"."""
    found: dict[Axis, tuple[bool, str]] = {}
    if problem.max_cost is not None:
        found["cost"] = _amount_left(total([problem.max_cost, -design.cost]), problem.max_cost, "over")
    if problem.min_reliability is not None:
        found["reliability"] = _downtime_left(problem.min_reliability, design)
    if problem.min_bandwidth is not None and design.bandwidth is not None:
        left = total([design.bandwidth, -problem.min_bandwidth])
        found["bandwidth"] = _amount_left(left, problem.min_bandwidth, "short")
    return found


def _amount_left(left: float, limit: float, beyond: str) -> tuple[bool, str]:
    if abs(left) <= min(_NOISE * limit, _LEAST_AMOUNT):
        return True, "none to spare"
    if left < 0:
        return False, f"{figures.amount(-left, figures.UP)} {beyond}"
    return True, f"{figures.amount(left, figures.DOWN)} to spare"


def _downtime_left(floor: float, design: Design) -> tuple[bool, str]:
    """An estimate meets a floor only if the worse end of its interval does."""
    allowed = complement(floor)
    if design.interval is None and floor < 0.5:
        left, noise = design.reliability - floor, _NOISE * floor * (1 - math.log(floor or 1))
    else:
        left = allowed - (design.interval[1] if design.interval else design.unreliability)
        noise = _NOISE * allowed + 2.0**-54 if allowed else 0.0
    if abs(left) <= noise:
        return True, "none to spare"
    if left > 0:
        return True, f"{figures.duration(left * SECONDS_A_YEAR, figures.DOWN)} a year to spare"
    if design.interval and design.interval[0] <= allowed:
        return False, "too close to tell"
    return False, f"{figures.duration(-left * SECONDS_A_YEAR, figures.UP)} a year short"
