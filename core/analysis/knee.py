"""The knee of a trade-off against cost: the design beyond which money buys less than it does on average."""

from core.data.result import Design, Result

_NOISE = 1e-9  # A front that bulges by less than this share of its height is a straight line.


def knee(result: Result) -> Design | None:
    """The design that lies farthest above the straight line between the ends of the front.

    The gain is downtime saved or bandwidth won, on a linear scale, so the choice does not depend on units.
    There is none if cost is not one of the two objectives, or if the returns do not diminish.
    """
    if "cost" not in result.objective.axes or len(result.front) < 3:
        return None
    first, *inner, last = result.front
    spent, gained = last.cost - first.cost, gain(result, first, last)
    if spent <= 0 or gained <= 0:
        return None

    def lead(design: Design) -> float:
        return gain(result, first, design) / gained - (design.cost - first.cost) / spent

    best = max(inner, key=lead)
    return best if lead(best) > _NOISE else None


def gain(result: Result, cheaper: Design, dearer: Design) -> float:
    """The bandwidth or reliability that the dearer of two designs on the front adds."""
    if "bandwidth" in result.objective.axes:
        return (dearer.bandwidth or 0) - (cheaper.bandwidth or 0)
    if dearer.reliability < 0.5:  # Subtract whichever figures are the smaller, since they hold the digits.
        return dearer.reliability - cheaper.reliability
    return cheaper.unreliability - dearer.unreliability
