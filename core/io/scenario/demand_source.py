"""Where a problem's demands come from: the scenario's list, a table, or the network file."""

from contextlib import nullcontext
from dataclasses import dataclass, replace
from pathlib import Path

from core.data.errors import InputError
from core.data.problem import Problem
from core.io.build import demands
from core.io.draft import Draft, DraftDemand, Report, counted


@dataclass(frozen=True)
class DemandSource:
    """`path` is the file that has the `demands`, unless that is the one that was opened."""

    demands: list[DraftDemand]
    path: Path | None = None
    is_network_file: bool = False

    @property
    def limits_delay(self) -> bool:
        return any(demand.max_delay is not None for demand in self.demands)


def wants_files_own(problem: Problem, draft: Draft) -> bool:
    """Whether the problem needs demands, and the network file has some. It may have failed to read them."""
    return problem.uses_demands and not problem.hubs and bool(draft.demands or draft.demand_report.faults)


def with_demands(problem: Problem, source: DemandSource, draft: Draft, report: Report) -> Problem:
    """The problem with the source's demands. The draft must have all of its sites by now."""
    if draft.demands and not source.is_network_file:
        report.warn(f"the file's traffic ({counted(len(draft.demands), 'demand')}) is not used in the figures")
    if not source.path and not source.is_network_file:
        return replace(problem, demands=demands.as_listed(source.demands, draft, report))
    with report.within(str(source.path)) if source.path else nullcontext():
        if source.is_network_file:
            report.take(draft.demand_report)
        if report.faults and not source.demands:
            raise InputError  # The reason is in the report already.
        tidied = demands.tidied(source.demands, draft, problem.routes_traffic, report)
    if source.is_network_file:
        report.warn(f"used the file's traffic, {counted(len(tidied), 'demand')} (--terminals all takes every pair)")
    return replace(problem, demands=tidied)
