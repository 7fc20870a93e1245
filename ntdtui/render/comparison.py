"""Methods, orders and evaluators side by side."""

import math
from collections.abc import Sequence

from rich.console import RenderableType
from rich.text import Text

from core import Objective, Result, Scenario, Status
from core.studies.compare import Trial
from core.studies.distance import distances, mostly_down
from ntdtui.render import figures
from ntdtui.render.design import about
from ntdtui.render.report import question, subject
from ntdtui.render.text import lines, paragraphs, plain, table
from ntdtui.render.verdict import STATUS_STYLES

_BEHIND = {
    Objective.MIN_COST: "the share by which the cost is above the best.",
    Objective.MAX_RELIABILITY: "the share by which the downtime is above the best.",
    Objective.MAX_BANDWIDTH: "the share by which the bandwidth is below the best.",
}
_BEHIND_FRONT = "the share of the best front's hypervolume that is missing."


def comparison_report(scenario: Scenario, trials: Sequence[Trial], errors: bool = True) -> RenderableType:
    asked = lines(subject(scenario), plain(question(scenario.problem), "dim"))
    return paragraphs(lines(comparison_verdict(trials), asked), comparison_table(scenario, trials, errors))


def comparison_verdict(trials: Sequence[Trial]) -> Text:
    """Whether the best of the trials is the best there is, and how many reach it."""
    results = [trial.result for trial in trials if trial.result]
    if proof := next((result for result in results if result.status is Status.INFEASIBLE), None):
        return Text.assemble(("Infeasible", STATUS_STYLES[proof.status]), plain(f": {proof.reason}."))
    if not any(result.design for result in results):
        return Text.assemble(("Unknown", STATUS_STYLES[Status.UNKNOWN]), ": no run found a design.")
    reached = f"{distances(results).count(0)} of {len(trials)} runs"
    if any(result.status is Status.OPTIMAL for result in results):
        status, meaning = Status.OPTIMAL, f"the best is proven, and is reached by {reached}"
    else:
        status, meaning = Status.FEASIBLE, f"the best found is not proven, and is reached by {reached}"
    return Text.assemble((status.title(), STATUS_STYLES[status]), f": {meaning}.")


def comparison_table(scenario: Scenario, trials: Sequence[Trial], errors: bool = True) -> RenderableType:
    """The trials so far, with what the columns mean and, with `errors`, why any failed."""
    headings, rows = comparison_cells(scenario, trials)
    legend = (Text(line, "dim") for line in comparison_legend(scenario, trials))
    causes = dict.fromkeys(str(trial.outcome) for trial in trials if errors and trial.result is None)
    return paragraphs(
        table(headings, rows, headings[4:]), lines(*legend, *(plain(f"error: {cause}", "red") for cause in causes))
    )


def comparison_cells(scenario: Scenario, trials: Sequence[Trial]) -> tuple[Sequence[str], list[list[str | Text]]]:
    """The headings, and a row for each trial."""
    goal = scenario.problem.goal
    kind = next((trial.result.dp.item_kind for trial in trials if trial.result and trial.result.dp), "tree")
    value = "Designs" if goal.is_front else goal.axes[0].title()
    headings = ("Method", "Order", "Evaluator", "Result", value, "Behind", f"{kind.title()}s", "Time")
    shares = distances([trial.result for trial in trials])
    return headings, [_row(trial, share) for trial, share in zip(trials, shares, strict=True)]


def comparison_legend(scenario: Scenario, trials: Sequence[Trial]) -> list[str]:
    goal, results = scenario.problem.goal, [trial.result for trial in trials if trial.result]
    meaning = _BEHIND.get(goal, _BEHIND_FRONT)
    if goal is Objective.MAX_RELIABILITY and mostly_down([result.design for result in results if result.design]):
        meaning = "the share by which the reliability is below the best."
    legend = [f"Behind: {meaning}"]
    if any(trial.settings.order == "default" and trial.result and trial.result.dp for trial in trials):
        legend.append("*: the default order.")
    if any(result.dp and not result.dp.finished for result in results):
        legend.append("+: the DP was cut short.")
    return legend


def _row(trial: Trial, share: float | None) -> list[str | Text]:
    settings, result = trial.settings, trial.result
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
    return (about(result.design) if axis == "reliability" else "") + figures.on_axis(axis, result.design)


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
