"""Methods, orders and evaluators side by side."""

import math
from collections.abc import Sequence

from rich.console import RenderableType
from rich.text import Text

from core import Objective, Result, Scenario, Status
from core.io import figures
from core.studies.compare import MethodRun
from core.studies.distance import distances, mostly_down
from ntdtui.render.report import header
from ntdtui.render.text import STATUS_STYLES, lines, paragraphs, plain, table

_BEHIND = {
    Objective.MIN_COST: "the share by which the cost is above the best.",
    Objective.MAX_RELIABILITY: "the share by which the downtime is above the best.",
    Objective.MAX_BANDWIDTH: "the share by which the bandwidth is below the best.",
}
_BEHIND_FRONT = "the share of the best front's hypervolume that is missing."


def comparison_report(scenario: Scenario, runs: Sequence[MethodRun], errors: bool = True) -> RenderableType:
    asked = header(scenario, with_question=True)
    return paragraphs(lines(comparison_verdict(runs), asked), comparison_table(scenario, runs, errors))


def comparison_verdict(runs: Sequence[MethodRun]) -> Text:
    """Whether the best of the runs is the best there is, and how many reach it."""
    results = [run.result for run in runs if run.result]
    if proof := next((result for result in results if result.status is Status.INFEASIBLE), None):
        return Text.assemble(("Infeasible", STATUS_STYLES[proof.status]), plain(f": {proof.reason}."))
    if not any(result.design for result in results):
        return Text.assemble(("Unknown", STATUS_STYLES[Status.UNKNOWN]), ": no run found a design.")
    reached = f"{distances(results).count(0)} of {len(runs)} runs"
    if any(result.status is Status.OPTIMAL for result in results):
        status, meaning = Status.OPTIMAL, f"the best is proven, and is reached by {reached}"
    else:
        status, meaning = Status.FEASIBLE, f"the best found is not proven, and is reached by {reached}"
    return Text.assemble((status.title(), STATUS_STYLES[status]), f": {meaning}.")


def comparison_table(scenario: Scenario, runs: Sequence[MethodRun], errors: bool = True) -> RenderableType:
    """The runs so far, with what the columns mean and, with `errors`, why any failed."""
    headings, rows = comparison_cells(scenario, runs)
    legend = (Text(line, "dim") for line in comparison_legend(scenario, runs))
    causes = dict.fromkeys(str(run.outcome) for run in runs if errors and run.result is None)
    return paragraphs(
        table(headings, rows, headings[4:]), lines(*legend, *(plain(f"error: {cause}", "red") for cause in causes))
    )


def comparison_cells(scenario: Scenario, runs: Sequence[MethodRun]) -> tuple[Sequence[str], list[list[str | Text]]]:
    """The headings, and a row for each run."""
    goal = scenario.problem.goal
    kinds = _item_kinds(runs) or ["tree"]
    items = f"{kinds[0].title()}s" if len(kinds) == 1 else "Rows"
    value = "Designs" if goal.is_front else goal.axes[0].title()
    headings = ("Method", "Order", "Eval.", "Result", value, "Behind", items, "Time")
    shares = distances([run.result for run in runs])
    return headings, [_row(run, share) for run, share in zip(runs, shares, strict=True)]


def _item_kinds(runs: Sequence[MethodRun]) -> list[str]:
    return list(dict.fromkeys(run.result.dp.item_kind for run in runs if run.result and run.result.dp))


def comparison_legend(scenario: Scenario, runs: Sequence[MethodRun]) -> list[str]:
    goal, results = scenario.problem.goal, [run.result for run in runs if run.result]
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


def _row(run: MethodRun, share: float | None) -> list[str | Text]:
    settings, result = run.settings, run.result
    order = settings.order
    if order == "default":  # A star keeps the table within 80 columns.
        order = f"{result.dp.order}*" if result and result.dp else ""
    way = [settings.method, order, settings.evaluator]
    if result is None:
        return [*way, Text("error", "bold red"), "", "", "", ""]
    status = Text("stopped" if result.interrupted else result.status, STATUS_STYLES[result.status])
    items = f"{result.dp.items:,}{'' if result.dp.finished else '+'}" if result.dp else ""
    return [*way, status, _value(result), _behind(result, share), items, figures.duration(result.seconds)]


def _value(result: Result) -> str:
    if result.design is None:
        return ""
    if result.front:
        return f"{len(result.front):,}"
    axis = result.objective.axes[0]
    return figures.on_axis(axis, result.design)


def _behind(result: Result, share: float | None) -> Text:
    if share is None:
        return Text()
    estimated = "reliability" in result.objective.axes and any(
        design and design.interval for design in (result.design, *result.front)
    )
    sign = "~" if estimated else ""
    if share == 0:
        return Text(f"{sign}best", "green")
    return Text(sign + ("inf" if share == math.inf else figures.gap(share)))
