"""How a result was found, for those who compare methods: its bound, its time, and what it gained on the DP."""

from core.data.problem import Objective
from core.data.result import Design, Result, Status
from core.data.settings import ORDER_NAMES, Settings
from core.io import figures
from core.io.draft import counted
from core.model.tolerances import SAME_FIGURE


def account(result: Result) -> list[str]:
    return [line for line in (bound_line(result), dp_line(result), effort_line(result)) if line]


def bound_figure(objective: Objective, bound: float, design: Design | None = None, gap: float | None = None) -> str:
    """The bound, rounded so that it still holds."""
    if objective in (Objective.MIN_COST, Objective.MIN_TOTAL_COST):
        return figures.amount(bound, figures.DOWN)
    if objective is Objective.MAX_BANDWIDTH:
        return figures.amount(bound, figures.UP)
    if bound < 0.5:
        return figures.number(bound, 6, figures.UP)
    # Near 1 a float has lost the digits of the unreliability, which the gap still holds.
    least = 1 - bound if design is None or gap is None else design.unreliability * (1 - gap)
    return figures.one_minus(least, figures.UP)


def bound_line(result: Result) -> str | None:
    """What is proven about a design that is not proven optimal."""
    if result.bound is None or result.status in (Status.OPTIMAL, Status.INFEASIBLE):
        return None
    bound = bound_figure(result.objective, result.bound, result.design, result.gap)
    claim = {
        "cost": "costs less than",
        "reliability": "is more reliable than",
        "bandwidth": "carries more than",
        "total_cost": "has a total cost below",
    }
    return f"No design within the limits {claim[result.objective.axes[0]]} {bound}."


def order_name(order: str) -> str:
    return f"{order} ({ORDER_NAMES[order]})" if order in ORDER_NAMES else order


def dp_line(result: Result) -> str | None:
    """What the thesis's DP found, and how much the other methods gained on it."""
    if (dp := result.dp) is None or result.design is None or Settings(method=result.method).is_dp:
        return None
    if dp.design is None:
        return "The DP found no design."
    if dp.design.link_ids == result.design.link_ids:
        return f"The DP found the same {'pick' if result.objective.is_front else 'design'}."
    found = " and ".join(f"{axis} {figures.on_axis(axis, dp.design)}" for axis in result.objective.axes)
    if result.objective.is_front:
        return f"The DP's pick has {found}."
    if gain := _gain(result.objective, dp.design, result.design):
        return f"The DP found {found}; {gain}."
    return f"The DP found another design with {found}."


def effort_line(result: Result) -> str:
    """The method and its time, and the trees or paths that the DP took, or the links that it tried to delete."""
    line = f"Method {result.method}, {figures.duration(result.seconds)}."
    if dp := result.dp:
        end = "" if dp.finished else ", cut short"
        tried = "tried deleting " if dp.item_kind == "link" else ""
        line += f" DP: {tried}{counted(dp.items, dp.item_kind)} in order {order_name(dp.order)}{end}."
    return line


def _gain(objective: Objective, dp: Design, best: Design) -> str | None:
    if objective is Objective.MIN_COST and best.cost < dp.cost:
        return f"this design is {figures.saving(dp.cost, best.cost)} cheaper"
    if objective is Objective.MAX_RELIABILITY and best.unreliability < dp.unreliability * (1 - SAME_FIGURE):
        if figures.is_rough(best) or figures.is_rough(dp):
            return "this design seems to have less downtime"
        about = figures.about(dp) or figures.about(best)
        return f"this design has {about}{figures.saving(dp.unreliability, best.unreliability)} less downtime"
    if objective is Objective.MAX_BANDWIDTH and (more := (best.bandwidth or 0) - (dp.bandwidth or 0)) > 0:
        return f"this design carries {figures.number(more, 6, figures.DOWN)} more"
    return None
