"""One line on each large public type, for its repr."""

from core.data.analysis import Analysis
from core.data.network import Network
from core.data.result import Design, Result
from core.data.scenario import Scenario
from core.io import figures
from core.io.draft import counted
from core.report.sections.weak_points import single_point_count

Large = Network | Scenario | Design | Result | Analysis
_LONGEST_REASON = 200


def summary(thing: Large) -> str:
    match thing:
        case Network():
            return _network(thing)
        case Scenario():
            notes = f", {counted(len(thing.notes), 'note')}" if thing.notes else ""
            return f"{thing.name!r}, {thing.goal}, {_network(thing.network)}{notes}"
        case Design():
            return _design(thing)
        case Result():
            return _result(thing)
        case Analysis():
            return _analysis(thing)


def _network(network: Network) -> str:
    existing = sum(link.existing for link in network.links)
    links = counted(len(network.links), "link") + (f" ({existing:,} existing)" if existing else "")
    risks = f", {counted(len(network.risks), 'risk')}" if network.risks else ""
    return f"{counted(len(network.nodes), 'site')}, {links}{risks}"


def _design(design: Design) -> str:
    new = sum(not link.existing for link in design.links)
    parts = [
        counted(len(design.links), "link") + (f" ({new:,} new)" if new < len(design.links) else ""),
        f"cost {figures.price(design)}",
        *([] if design.upfront in (None, design.cost) else [f"upfront {figures.cost(design.upfront or 0)}"]),
        *([] if design.total_cost is None else [f"total cost {figures.cost(design.total_cost)}"]),
        f"reliability {figures.reliability_of(design)}",
        f"downtime {figures.yearly_downtime(design)}",
    ]
    if design.bandwidth is not None:
        parts.append(f"bandwidth {figures.bandwidth(design.bandwidth)}")
    return ", ".join(parts)


def _result(result: Result) -> str:
    status = f"{result.status} (interrupted)" if result.interrupted else result.status
    head = f"{status}, {result.objective}"
    if result.front:
        first, last = result.front[0], result.front[-1]
        ends = [
            f"{axis} {figures.on_axis(axis, first)} to {figures.on_axis(axis, last)}" for axis in result.objective.axes
        ]
        estimates = sum(design.evaluation == "estimate" for design in result.front)
        designs = counted(len(result.front), "design") + (f" ({estimates:,} estimated)" if estimates else "")
        return f"{head}, a front of {designs}, {', '.join(ends)}"
    if result.design:
        return f"{head}, {_design(result.design)}" + (f", gap {figures.gap(result.gap)}" if result.gap else "")
    reason = result.reason or "no design"
    return f"{head}, {reason if len(reason) <= _LONGEST_REASON else reason[:_LONGEST_REASON] + '...'}"


def _analysis(analysis: Analysis) -> str:
    critical = single_point_count(analysis)
    weak_points = [f"{counted(critical, 'single point')} of failure", counted(len(analysis.cuts), "cut")]
    parts = [
        f"downtime {figures.yearly_downtime(analysis.design)}",
        *(weak_points if analysis.connected else ["not connected"]),
        counted(len(analysis.additions), "addition"),
    ]
    return ", ".join(parts) + ("" if analysis.complete else ", incomplete")
