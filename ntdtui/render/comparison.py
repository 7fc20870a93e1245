"""Methods, orders and evaluators side by side."""

import math
from collections.abc import Sequence

from rich.console import RenderableType

from core import Objective, Result, Scenario, Status
from core.io import figures
from core.report import cells
from core.report.tables import Cell, Claim, Column, Table
from core.studies.compare import MethodRun
from core.studies.distance import distances, mostly_down
from ntdtui.render.report import header
from ntdtui.render.tables import table_view
from ntdtui.render.text import claim_text, lines, paragraphs

_BEHIND = {
    Objective.MIN_COST: "the share by which the cost is above the best.",
    Objective.MIN_TOTAL_COST: "the share by which the total cost is above the best.",
    Objective.MAX_RELIABILITY: "the share by which the downtime is above the best.",
    Objective.MAX_BANDWIDTH: "the share by which the bandwidth is below the best.",
}
_BEHIND_FRONT = "the share of the best front's hypervolume that is missing."


def comparison_report(scenario: Scenario, runs: Sequence[MethodRun]) -> RenderableType:
    head = lines(claim_text(comparison_verdict(runs)), header(scenario, with_question=True))
    return paragraphs(head, table_view(comparison_table(scenario, runs), full=True, titled=False))


def comparison_verdict(runs: Sequence[MethodRun]) -> Claim:
    """Whether the best of the runs is the best there is, and how many reach it."""
    results = [run.result for run in runs if run.result]
    if proof := next((result for result in results if result.status is Status.INFEASIBLE), None):
        return Claim("bad", "Infeasible", str(proof.reason))
    if not any(result.design for result in results):
        return Claim("bad", "Unknown", "no run found a design")
    reached = f"{distances(results).count(0)} of {len(runs)} runs"
    if any(result.status is Status.OPTIMAL for result in results):
        return Claim("good", "Optimal", f"the best is proven, and is reached by {reached}")
    return Claim("doubt", "Feasible", f"the best found is not proven, and is reached by {reached}")


def comparison_table(scenario: Scenario, runs: Sequence[MethodRun]) -> Table:
    goal, kinds = scenario.goal, _item_kinds(runs)
    shares = dict(zip(map(id, runs), distances([run.result for run in runs]), strict=True))
    columns = [
        Column("Method", lambda run: run.settings.method),
        Column("Order", _order),
        Column("Eval.", lambda run: run.settings.evaluator),
        Column("Result", _status),
        Column("Designs" if goal.is_front else goal.axes[0].title(), _value, "number"),
        Column("Behind", lambda run: _behind(run.result, shares[id(run)]), "number"),
        Column(f"{kinds[0].title()}s" if len(kinds) == 1 else "Rows", _items, "number"),
        Column("Time", lambda run: figures.duration(run.result.seconds) if run.result else "", "number"),
    ]
    return Table("Methods", runs, columns, notes=[Cell(line, tone="quiet") for line in _legend(scenario, runs)])


def _item_kinds(runs: Sequence[MethodRun]) -> list[str]:
    return list(dict.fromkeys(run.result.dp.item_kind for run in runs if run.result and run.result.dp))


def _legend(scenario: Scenario, runs: Sequence[MethodRun]) -> list[str]:
    goal, results = scenario.goal, [run.result for run in runs if run.result]
    meaning = _BEHIND.get(goal, _BEHIND_FRONT)
    if goal is Objective.MAX_RELIABILITY and mostly_down([result.design for result in results if result.design]):
        meaning = "the share by which the reliability is below the best."
    legend = [f"Behind: {meaning}"]
    if len(kinds := _item_kinds(runs)) > 1:
        added = next(kind for kind in kinds if kind != "link")
        legend.append(f"Rows: the {added}s of the DP's table; for dp-delete, links.")
    if any(run.settings.order == "default" and run.result and run.result.dp for run in runs):
        legend.append("*: the default order.")
    if any(result.dp and not result.dp.finished for result in results):
        legend.append("+: the DP was cut short.")
    return legend


def _order(run: MethodRun) -> str:
    if run.settings.order != "default":
        return run.settings.order
    return f"{run.result.dp.order}*" if run.result and run.result.dp else ""  # A star keeps it within 80 columns.


def _status(run: MethodRun) -> Cell:
    if run.result is None:
        return cells.status("error")
    return cells.status(run.result.status, "stopped" if run.result.interrupted else "")


def _value(run: MethodRun) -> str:
    if (result := run.result) is None or result.design is None:
        return ""
    return f"{len(result.front):,}" if result.front else figures.on_axis(result.objective.axes[0], result.design)


def _items(run: MethodRun) -> str:
    dp = run.result.dp if run.result else None
    return f"{dp.items:,}{'' if dp.finished else '+'}" if dp else ""


def _behind(result: Result | None, share: float | None) -> Cell:
    if result is None or share is None:
        return Cell()
    designs = (result.design, *result.front)
    estimated = "reliability" in result.objective.axes and any(design and design.interval for design in designs)
    if share == 0:
        return Cell(figures.marked("best", estimated), tone="good")
    return Cell(figures.marked("inf" if share == math.inf else figures.gap(share), estimated))
