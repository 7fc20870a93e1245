"""A front together with a design that was found apart from it."""

from dataclasses import replace

from core import Design, Result
from core.model.tolerances import SAME_FIGURE
from core.report.designs import shortfall


def including(result: Result, design: Design) -> Result:
    """The front with this design in place of those that are no better. It must meet the front's limits.

    A search for a whole front may miss the design that was proven for one budget.
    """
    axis = result.objective.axes[1]

    def is_as_good(one: Design, other: Design) -> bool:
        allowed = shortfall(axis, other)
        return one.cost <= other.cost and shortfall(axis, one) <= allowed + SAME_FIGURE * abs(allowed)

    if not result.front or any(is_as_good(other, design) and not is_as_good(design, other) for other in result.front):
        return result
    kept = [other for other in result.front if not is_as_good(design, other)]
    pick = result.design if result.design and not is_as_good(design, result.design) else design
    return replace(result, front=tuple(sorted([*kept, design], key=lambda each: each.cost)), design=pick)
