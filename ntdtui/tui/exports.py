"""What can be exported or copied as a command, with the words that say which design it holds."""

from typing import NamedTuple

from core import Analysis, Design, Result, Scenario, Status
from core.io import figures
from core.model.tolerances import SAME_FIGURE
from core.report.front import marked
from core.report.money import exceeds_yearly_budgets
from ntdtui.render.text import safe


class Export(NamedTuple):
    """An answer to write to a file, with the command that gives it.

    Its `title` goes into the file's name, and `about` says what it holds.
    """

    title: str
    about: str
    scenario: Scenario
    answer: Result | Design | Analysis
    command: str

    @property
    def file_name(self) -> str:
        return self.title.lower().removeprefix("the ").removeprefix("your ").replace(" ", "-")


def export_of(result: Result, scenario: Scenario, asked: Scenario, command: str) -> Export:
    """The export of a solve of `scenario`. A front may lie beyond the limits that were `asked` for."""
    if result.front:
        place = next(iter(marked(result)), 0)
        lead = f"its report leads with design {place + 1}: {gist(result.front[place], asked)}"
        return Export("The trade-off", f"All {len(result.front):,} designs; {lead}", scenario, result, command)
    if result.design is None:
        return Export("The verdict", "There is no plan; the report says why", scenario, result, command)
    proof = "proven best" if result.status is Status.OPTIMAL else "not proven best"
    return Export("The plan", f"{gist(result.design, asked)}; {proof}", scenario, result, command)


def gist(design: Design, scenario: Scenario) -> str:
    cost = figures.price(design, safe(scenario.cost_unit))
    return ", ".join([cost, *beyond_limits(design, scenario), f"down {figures.yearly_downtime(design)}"])


def beyond_limits(design: Design, scenario: Scenario) -> list[str]:
    """Those limits which a trade-off sets aside, and which this design of it plainly misses.

    The criteria are not asked, since that would load the solver into the app's own process.
    """
    problem, missed = scenario.problem, []
    if problem.max_cost is not None and design.cost > problem.max_cost:
        missed.append("over the budget")
    if exceeds_yearly_budgets(design, problem):
        missed.append("over the yearly budgets")
    floor = problem.min_reliability or 0
    if design.reliability < floor - SAME_FIGURE * min(floor, 1 - floor):  # Reported figures are rounded.
        missed.append("below the reliability floor")
    if (design.bandwidth or 0) < (problem.min_bandwidth or 0):
        missed.append("below the bandwidth floor")
    return missed
