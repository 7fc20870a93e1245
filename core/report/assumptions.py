"""What was asked, and what the figures rest on, in sentences."""

import re
from collections.abc import Iterator

from core.data.failures import can_terminals_fail, constant_factor_note, failing_sites
from core.data.problem import Objective, Problem
from core.data.quantities import SECONDS_A_YEAR, as_written, complement
from core.data.scenario import Scenario
from core.io import figures
from core.io.draft import counted
from core.report import cells
from core.report.findings import Findings

_FLAGS = re.compile(r" \(--[^()]*\)")  # The hint at the end of a note is not for the reader of a report.
_GOALS = {
    Objective.MAX_RELIABILITY: "the least downtime",
    Objective.MIN_COST: "the lowest cost",
    Objective.MAX_BANDWIDTH: "the most bandwidth",
    Objective.COST_RELIABILITY: "the trade-off between cost and downtime",
    Objective.COST_BANDWIDTH: "the trade-off between cost and bandwidth",
    Objective.BANDWIDTH_RELIABILITY: "the trade-off between bandwidth and downtime",
}


def requirements(found: Findings) -> list[str]:
    goal = [f"The search was for {_GOALS[found.result.objective]}."] if found.result else []
    return [*goal, *_limits(found.scenario), *(_rules(found.scenario.problem) if found.result else ())]


def _limits(scenario: Scenario) -> Iterator[str]:
    problem = scenario.problem
    if problem.max_cost is not None:
        yield f"The budget is {as_written(problem.max_cost).normalize():,f} {scenario.currency}".rstrip() + "."
    if (floor := problem.min_reliability) is not None:
        share = f"{(100 * as_written(floor)).normalize():f}"
        share = share if len(share) <= 13 else f"about {share[:11]}"  # The floor was given as a downtime.
        allowed = figures.duration(complement(floor) * SECONDS_A_YEAR)
        yield f"Availability must be at least {share}%, which allows {allowed} of downtime a year."
    if problem.min_bandwidth is not None:
        yield f"Bandwidth must be at least {figures.exact(problem.min_bandwidth)}."
    if problem.max_delay is not None:
        yield f"Delay must be at most {figures.exact(problem.max_delay)} ms, one way."
    if problem.max_hops:
        yield f"No traffic may have to cross more than {counted(problem.max_hops, 'link')}."
    if problem.min_throughput:
        yield f"The links must carry {figures.exact(problem.min_throughput)} times all traffic at once."
    if own := sum(bool(each.min_reliability) or each.max_delay is not None for each in problem.demands):
        yield f"Limits of their own apply to {counted(own, 'demand')}."
    if problem.survive:
        failures = "single failure" if problem.survive == 1 else f"{problem.survive} failures at once"
        yield f"The network must survive any {failures}."


def _rules(problem: Problem) -> Iterator[str]:
    for ids, rule in ((problem.require, "Links that must be built"), (problem.forbid, "Links that are ruled out")):
        if ids:
            yield f"{rule}: {cells.listed(ids, 30)}."


def assumptions(found: Findings) -> list[str]:
    scenario = found.scenario
    notes = filter(None, [*scenario.assumptions, constant_factor_note(scenario.network, scenario.problem)])
    noted = [_FLAGS.sub("", note) for note in notes]
    return [
        _size(scenario),
        *_meaning(scenario.problem),
        *_failures(scenario),
        *map(cells.sentence, dict.fromkeys(noted)),
    ]


def _size(scenario: Scenario) -> str:
    network = scenario.network
    existing = sum(link.existing for link in network.links)
    size = f"The data has {counted(len(network.nodes), 'site')} and {counted(len(network.links), 'link')}"
    if existing == 1:
        return f"{size}, of which 1 exists already and costs nothing more."
    return f"{size}, of which {existing:,} exist already and cost nothing more." if existing else f"{size}."


def _meaning(problem: Problem) -> Iterator[str]:
    named = cells.listed(problem.terminals, 12)
    one = "site" if problem.hubs else "demand" if problem.demands else "pair of sites"
    if problem.hubs:
        yield f"{f'Each of {named}' if named else 'Every site'} must reach a hub: {cells.listed(problem.hubs, 12)}."
    elif named:
        yield f"The sites that must stay connected are {named}."
    elif problem.demands:
        yield f"The sites that must stay connected are the ends of {counted(len(problem.demands), 'demand')}."
    if problem.measure == "worst":
        yield f"Downtime and availability are those of the worst {one}."
    elif problem.measure == "traffic":
        yield f"Downtime is an average, in which each {one} counts by its {'traffic' if problem.demands else 'weight'}."
    else:
        which = "of those sites" if named or problem.demands else "site"
        others = "the hubs" if problem.hubs else "another"
        yield f"The network counts as down whenever any {which} is cut off from {others}."
    yield "Downtime is the long-run average for a year. A single year can be better or much worse."


def _failures(scenario: Scenario) -> Iterator[str]:
    network, problem = scenario.network, scenario.problem
    if risks := sum(bool(risk.unreliability) for risk in network.risks):
        yield f"Apart from {counted(risks, 'shared risk')}, such as a duct, parts fail independently."
    else:
        yield "Links fail independently: no two share a duct or another risk."
    failing = len(failing_sites(network))
    yield f"Of the sites, {failing:,} can fail." if failing else "Sites themselves never fail."
    if can_terminals_fail(network, problem):
        counts = problem.terminal_failures == "count"
        yield f"A site that is itself down {'counts as downtime' if counts else 'counts only if that cuts others off'}."
