"""How far each of several results for one problem is from the best of them."""

import math
from collections.abc import Sequence

from core.data.problem import Axis
from core.data.result import Design, Result, Status
from core.model.tolerances import NEGLIGIBLE
from core.report.designs import shortfall

Point = tuple[float, float]
_MARGIN = 0.1  # Of each axis's range, so that the ends of a front cover some area too.


def distances(results: Sequence[Result | None]) -> list[float | None]:
    """0 for the best, and None for a result without a design.

    With one objective it is the share by which the cost or the downtime is above the best (infinite if that is 0),
    or by which the bandwidth, or a reliability when the best is under a half, is below it. With two it is the share
    of the hypervolume of all the fronts together that this front lacks. A proven result is the yardstick, so that
    a lucky estimate cannot displace it.
    """
    found = [result for result in results if result and result.design]
    if not found:
        return [None] * len(results)
    rivals = [result for result in found if result.status is Status.OPTIMAL] or found
    shares = iter((_of_fronts if found[0].objective.is_front else _of_designs)(found, rivals))
    return [_denoised(next(shares)) if result and result.design else None for result in results]


def mostly_down(designs: Sequence[Design]) -> bool:
    """Whether all are down for so much of the year that their downtimes hardly tell them apart."""
    return bool(designs) and all(design.reliability < 0.5 for design in designs)


def _denoised(share: float) -> float:
    return share if share > NEGLIGIBLE else 0.0


def _of_designs(results: list[Result], rivals: list[Result]) -> list[float]:
    axis = results[0].objective.axes[0]
    if axis == "reliability" and mostly_down([result.design for result in results if result.design]):
        most = max(result.design.reliability for result in rivals if result.design)
        return [1 - result.design.reliability / most if most else 0.0 for result in results if result.design]
    best = min(shortfall(axis, result.design) for result in rivals if result.design)
    excesses = [shortfall(axis, result.design) - best for result in results if result.design]
    return [excess / abs(best) if best else math.inf if excess > 0 else 0.0 for excess in excesses]


def _of_fronts(results: list[Result], rivals: list[Result]) -> list[float]:
    designs = [design for result in results for design in result.front]
    xs, ys = (_places(axis, designs) for axis in results[0].objective.axes)
    points = {id(design): point for design, point in zip(designs, zip(xs, ys, strict=True), strict=True)}

    def area(*some: Result) -> float:
        return _hypervolume([points[id(design)] for result in some for design in result.front])

    whole = area(*rivals)
    return [1 - area(result) / whole for result in results]


def _places(axis: Axis, designs: list[Design]) -> list[float]:
    """From 0 for the best to 1 for the worst. Reliability goes by its nines, with certainty one beyond the rest."""
    values = [shortfall(axis, design) for design in designs]
    if axis == "reliability":
        certain = math.log(min((value for value in values if value > 0), default=1)) - math.log(10)
        values = [_log_unreliability(design) if design.unreliability else certain for design in designs]
    low, high = min(values), max(values)
    return [0.0 if math.isclose(low, high, rel_tol=NEGLIGIBLE) else (value - low) / (high - low) for value in values]


def _log_unreliability(design: Design) -> float:
    return math.log1p(-design.reliability) if design.reliability < 0.5 else math.log(design.unreliability)


def _hypervolume(points: list[Point]) -> float:
    """The area that the points dominate, where less is better."""
    area, ceiling = 0.0, 1 + _MARGIN
    for x, y in sorted(points):
        if y < ceiling:
            area, ceiling = area + (1 + _MARGIN - x) * (ceiling - y), y
    return area
