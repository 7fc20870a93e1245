"""Where a problem's demands come from: the scenario's list, a table, or the network file."""

from contextlib import nullcontext
from dataclasses import dataclass, replace
from pathlib import Path

from core.data.demand import Demand
from core.data.errors import InputError
from core.data.problem import Problem
from core.io.build import demands
from core.io.draft import Caveat, Draft, DraftDemand, Report, counted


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


def unused_traffic(source: DemandSource, draft: Draft) -> tuple[tuple[Demand, ...], tuple[str, ...]]:
    """The file's own traffic and the caveats on it, where only the links' loads need it. With a fault there is none."""
    if source.demands or source.path or not draft.demands or all(link.bandwidth is None for link in draft.links):
        return (), ()
    report = Report()
    report.take(draft.demand_report)
    tidied = demands.tidied(draft.demands, draft, True, report)
    caveats = tuple(str(note) for note in report.notes if isinstance(note, Caveat))
    return ((), ()) if report.faults else (tuple(tidied), caveats)


def with_demands(problem: Problem, source: DemandSource, draft: Draft, report: Report, for_loads: bool) -> Problem:
    """The problem with the source's demands. The draft must have all of its sites by now."""
    if draft.demands and not source.is_network_file:
        but = ", only in the loads of an analysis (--measure carried)" if for_loads else ""
        report.warn(f"the file's traffic ({counted(len(draft.demands), 'demand')}) is not used in the figures{but}")
        if limited := sum(each.max_delay is not None or each.min_reliability is not None for each in draft.demands):
            remedy = "" if source.demands or source.path or problem.hubs else " (--measure traffic uses them)"
            report.warn(f"the file's own limits on {counted(limited, 'demand')} are not checked{remedy}")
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
