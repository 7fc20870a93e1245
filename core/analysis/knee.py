"""The knee of a trade-off against cost, and the design of a result that people see first."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from core.data.result import Design, Result
from core.model.graph import find
from core.model.tolerances import NEGLIGIBLE

_DWARFING = 0.9  # A first step with this share of the whole gain makes all later ones look flat.
_FIVE_NINES = 1e-5  # Below 5 minutes a year, what is left is no reason to spend more.


def knee(result: Result) -> Design | None:
    """The design that lies farthest above the straight line between the ends of the front.

    The gain is downtime saved or bandwidth won, on a linear scale, so the choice does not depend on units.
    There is none if cost is not one of the two objectives, or if the returns do not diminish.
    """
    return _farthest_above_the_line(result, result.front[1:-1])


def featured(result: Result) -> Design | None:
    """The design that people see first: the result's own, or of a front its knee.

    It never builds nothing, nor is it a tree, while the front offers better. If the first step dwarfs the rest and
    leaves much downtime, it is the knee of the rest. With no knee it is the best for its price.
    """
    if not result.front:
        return result.design
    if "cost" not in result.objective.axes:
        meshed = [design for design in result.front if _builds(design) and _has_cycle(design)]
        if result.design in meshed or not meshed:
            return result.design
        return max(meshed, key=lambda design: (design.bandwidth or 0) * design.reliability)
    is_worthy = _worthiness(result.front)
    bend = knee(result)
    if bend is None or not is_worthy(bend):
        worthy = [design for design in result.front if is_worthy(design)]
        bend = _farthest_above_the_line(result, worthy) or min(worthy, key=lambda each: _price_of_quality(result, each))
    if _is_dwarfing_first_step(result, bend):
        later = knee(replace(result, front=result.front[1:]))
        if later and is_worthy(later) and later.unreliability <= bend.unreliability / 2:
            return later
    return bend


def gain(result: Result, cheaper: Design, dearer: Design) -> float:
    """The bandwidth or reliability that the dearer of two designs on the front adds."""
    if "bandwidth" in result.objective.axes:
        return (dearer.bandwidth or 0) - (cheaper.bandwidth or 0)
    if dearer.reliability < 0.5:  # Subtract whichever figures are the smaller, since they hold the digits.
        return dearer.reliability - cheaper.reliability
    return cheaper.unreliability - dearer.unreliability


def _farthest_above_the_line(result: Result, designs: Sequence[Design]) -> Design | None:
    if "cost" not in result.objective.axes or not designs:
        return None
    first, last = result.front[0], result.front[-1]
    spent, gained = last.cost - first.cost, gain(result, first, last)
    if spent <= 0 or gained <= 0:
        return None

    def lead(design: Design) -> float:
        return gain(result, first, design) / gained - (design.cost - first.cost) / spent

    best = max(designs, key=lead)
    return best if lead(best) > NEGLIGIBLE else None  # A front that bulges less is a straight line.


def _worthiness(front: Sequence[Design]) -> Callable[[Design], bool]:
    """A test of whether a design builds something and has a spare path, or else no dearer one does better."""
    last_mesh = next((design for design in reversed(front) if _builds(design) and _has_cycle(design)), None)

    def is_worthy(design: Design) -> bool:
        if not _builds(design):
            return not _builds(front[-1])
        return last_mesh is None or design.cost > last_mesh.cost or _has_cycle(design)

    return is_worthy


def _builds(design: Design) -> bool:
    """Giving up a lease counts too."""
    return design.cost < 0 or not all(link.existing for link in design.links)


def _has_cycle(design: Design) -> bool:
    number: dict[str, int] = {}
    roots = list(range(2 * len(design.links)))
    for link in design.links:
        source, target = (find(roots, number.setdefault(end, len(number))) for end in (link.source, link.target))
        if source == target:
            return True
        roots[source] = target
    return False


def _price_of_quality(result: Result, design: Design) -> float:
    """Less for a dearer design if it improves by a larger factor than its cost grows."""
    if "bandwidth" in result.objective.axes:
        return design.cost / design.bandwidth if design.bandwidth else math.inf
    return design.cost * design.unreliability / design.reliability if design.reliability else math.inf


def _is_dwarfing_first_step(result: Result, design: Design) -> bool:
    front = result.front
    if "reliability" not in result.objective.axes or len(front) < 2 or design is not front[1]:
        return False
    is_dwarfing = gain(result, front[0], design) >= _DWARFING * gain(result, front[0], front[-1])
    return is_dwarfing and design.unreliability > _FIVE_NINES
