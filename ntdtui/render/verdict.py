"""What a result amounts to, in sentences: its status, its bound, and what it gained on the DP."""

from rich.text import Text

from core import Design, Objective, Result, Settings, Status
from core.data.problem import Axis
from core.data.settings import ORDER_NAMES
from core.io import figures
from ntdtui.render.text import count, safe

STATUS_STYLES = {
    Status.OPTIMAL: "bold green",
    Status.FEASIBLE: "bold yellow",
    Status.INFEASIBLE: "bold red",
    Status.UNKNOWN: "bold red",
}
_BETTER = {"cost": "is cheaper", "reliability": "is more reliable", "bandwidth": "has more bandwidth"}


def verdict(result: Result) -> Text:
    """The status as one word, and what it means."""
    word = "Interrupted" if result.interrupted else result.status.title()
    return Text.assemble((word, STATUS_STYLES[result.status]), ": ", _meaning(result), ".", overflow="fold")


def _meaning(result: Result) -> str:
    if result.design is None:
        return safe(result.reason or "no design was found")
    proven = result.status is Status.OPTIMAL
    found = "so far" if result.interrupted else "found"
    if result.objective.is_front:
        designs = count(len(result.front), "design")
        return (
            f"the Pareto set of {designs} is proven complete" if proven else f"{designs} {found}, not proven complete"
        )
    if proven:
        return f"it is proven that no design within the limits {_BETTER[result.objective.axes[0]]}"
    return f"the best design {found}, not proven optimal{_room_left(result)}"


def _room_left(result: Result) -> str:
    """The gap in plain words. One that rounds to 100% limits nothing."""
    if result.gap is None:
        return ""
    if (gap := figures.gap(result.gap)) == "100%" or result.gap > 1:
        return "; a far better one may exist"
    if result.objective is Objective.MAX_BANDWIDTH:  # This gap is a share of the bound, and not of the design's.
        return f"; the best may carry up to {figures.gap(result.gap / (1 - result.gap))} more"
    if result.objective is Objective.MIN_COST:
        return f"; the best may cost up to {gap} less"
    return f"; the best may have up to {'~' * bool(result.design and result.design.interval)}{gap} less downtime"


def bound_figure(objective: Objective, bound: float, design: Design | None = None, gap: float | None = None) -> str:
    """The bound, rounded so that it still holds."""
    if objective is Objective.MIN_COST:
        return figures.amount(bound, figures.DOWN)
    if objective is Objective.MAX_BANDWIDTH:
        return figures.amount(bound, figures.UP)
    if bound < 0.5:
        return figures.number(bound, 6, figures.UP)
    # Near 1 a float has lost the digits of the unreliability, which the gap still holds.
    least = 1 - bound if design is None or gap is None else design.unreliability * (1 - gap)
    return figures.one_minus(least, figures.UP)


def bound_line(result: Result) -> Text | None:
    """What is proven about a design that is not proven optimal."""
    if result.bound is None or result.status in (Status.OPTIMAL, Status.INFEASIBLE):
        return None
    bound = bound_figure(result.objective, result.bound, result.design, result.gap)
    claim = {"cost": "costs less than", "reliability": "is more reliable than", "bandwidth": "carries more than"}
    return Text(f"No design within the limits {claim[result.objective.axes[0]]} {bound}.")


def order_name(order: str) -> str:
    return f"{order} ({ORDER_NAMES[order]})" if order in ORDER_NAMES else order


def dp_line(result: Result) -> Text | None:
    """What the thesis's DP found, and how much the other methods gained on it."""
    if (dp := result.dp) is None or result.design is None or Settings(method=result.method).is_dp:
        return None
    if dp.design is None:
        return Text("The DP found no design.")
    if dp.design.link_ids == result.design.link_ids:
        return Text(f"The DP found the same {'pick' if result.objective.is_front else 'design'}.")
    found = " and ".join(f"{axis} {axis_figure(axis, dp.design)}" for axis in result.objective.axes)
    if result.objective.is_front:
        return Text(f"The DP's pick has {found}.")
    if gain := _gain(result.objective, dp.design, result.design):
        return Text(f"The DP found {found}; {gain}.")
    return Text(f"The DP found another design with {found}.")


def axis_figure(axis: Axis, design: Design) -> str:
    return figures.reliability_of(design) if axis == "reliability" else figures.on_axis(axis, design)


def effort_line(result: Result) -> Text:
    """The method and its time, and the trees or paths that the DP took, or the links that it tried to delete."""
    line = Text(f"Method {result.method}, {figures.duration(result.seconds)}.", "dim")
    if dp := result.dp:
        end = "" if dp.finished else ", cut short"
        tried = "tried deleting " if dp.item_kind == "link" else ""
        line.append(f" DP: {tried}{count(dp.items, dp.item_kind)} in order {order_name(dp.order)}{end}.")
    return line


def _gain(objective: Objective, dp: Design, best: Design) -> str | None:
    if objective is Objective.MIN_COST and best.cost < dp.cost:
        return f"this design is {figures.saving(dp.cost, best.cost)} cheaper"
    if objective is Objective.MAX_RELIABILITY and best.unreliability < dp.unreliability * (1 - 1e-12):
        if best.interval and not best.unreliability:
            return "this design seems to have less downtime"
        about = "~" * bool(dp.interval or best.interval)
        return f"this design has {about}{figures.saving(dp.unreliability, best.unreliability)} less downtime"
    if objective is Objective.MAX_BANDWIDTH and (more := (best.bandwidth or 0) - (dp.bandwidth or 0)) > 0:
        return f"this design carries {figures.number(more, 6, figures.DOWN)} more"
    return None
