"""How the DP's table stands to the answer, and why it may end short of it."""

from core import Cell, Design
from core.data.problem import Axis
from core.io import figures
from core.model.tolerances import SAME_FIGURE
from ntdtui.render.trace import WHY_SHORT
from ntdtui.tui.recording import DpTable, Recording


def outcome(table: DpTable, solve: Recording) -> str:
    result, settings = solve.answer, solve.scenario.settings
    if result is None or result.design is None or result.dp is None or not 0 < table.count == len(table.rows):
        return WHY_SHORT
    if settings.is_dp:
        return f"{WHY_SHORT} Method auto (M) searches on from there, and proves its answer."
    axis, last = result.objective.axes[0], table.rows[-1].cells[-1]
    if result.front or axis == "total_cost":
        return f"{WHY_SHORT} The answer above comes from the search that follows."
    if last and set(last.link_ids) == set(result.design.link_ids):
        return "The table ends at the plan above, though only the search that follows can prove it best."
    if last and not _is_worse(axis, last, result.design):
        return "The table ends at another design than the plan above, which the search that follows preferred."
    ends = f"at {axis} {figures.on_axis(axis, last)}" if last else "with no design"
    why = "a cell keeps only one design" + (" and the DP stops when idle" if settings.dp_version == 2 else "")
    if solve.scenario.limits_service:
        why = "the DP does not aim at SLAs or other limits on service"
    elif not result.dp.finished:
        why = "the DP was cut short"
    return f"The table ends {ends}, as {why}. The solver's search goes on to {figures.on_axis(axis, result.design)}."


def _is_worse(axis: Axis, cell: Cell, design: Design) -> bool:
    if axis == "reliability":
        return cell.unreliability > design.unreliability * (1 + SAME_FIGURE)
    return cell.cost > design.cost if axis == "cost" else (cell.bandwidth or 0) < (design.bandwidth or 0)
