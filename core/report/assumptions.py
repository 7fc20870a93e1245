"""What was asked, and what the figures rest on."""

import re
from collections.abc import Iterator

from core.data.failures import constant_factor_note, failing_sites, failure_model
from core.data.network import Network
from core.data.problem import Objective, Problem, measure_of
from core.data.result import Design
from core.data.scenario import Scenario
from core.io import figures
from core.io.draft import counted
from core.report.designs import is_fullest
from core.report.findings import Findings
from core.report.limits import limits
from core.report.words import listed, sentence

_FLAGS = re.compile(r" \(--[^()]*\)")  # The hint at the end of a note is not for the reader of a document.
_GOALS = {
    Objective.MAX_RELIABILITY: "the least downtime",
    Objective.MIN_COST: "the lowest cost",
    Objective.MIN_TOTAL_COST: "the lowest total cost",
    Objective.MAX_BANDWIDTH: "the most bandwidth",
    Objective.COST_RELIABILITY: "the trade-off between cost and downtime",
    Objective.COST_BANDWIDTH: "the trade-off between cost and bandwidth",
    Objective.BANDWIDTH_RELIABILITY: "the trade-off between bandwidth and downtime",
}


def size(network: Network) -> str:
    sites, links = counted(len(network.nodes), "site"), counted(len(network.links), "link")
    if failing := len(failing_sites(network)):
        sites += " (all can fail)" if failing == len(network.nodes) else f" ({failing:,} can fail)"
    if existing := sum(link.existing for link in network.links):
        links += ", all existing" if existing == len(network.links) else f", {existing:,} existing"
    others = {"risk": network.risks, "choice": network.choices}
    return ", ".join([sites, links, *(counted(len(members), noun) for noun, members in others.items() if members)])


def between(problem: Problem, most: int = 6) -> str:
    """Whose connection the problem is about."""
    terminals = listed(problem.terminals, most) or "all sites"
    if problem.hubs:
        hubs = f"hub {problem.hubs[0]}" if len(problem.hubs) == 1 else f"any hub ({listed(problem.hubs, most)})"
        return f"from {terminals} to {hubs}"
    if problem.demands:
        return f"for {counted(len(problem.demands), 'demand')}"
    return "between " + " and ".join(problem.terminals) if len(problem.terminals) == 2 else f"among {terminals}"


def question(scenario: Scenario) -> str:
    return f"Goal: {goal(scenario)}"


def goal(scenario: Scenario) -> str:
    """The problem in a line, as in "the lowest cost among all sites, availability floor 99%"."""
    problem, named = scenario.problem, [limit.name for limit in limits(scenario).values()]
    if problem.downtime_cost is not None:
        named.append(f"downtime at {figures.money(problem.downtime_cost, scenario.cost_unit)} an hour")
    named += [f"{word} {listed(ids)}" for word, ids in (("with", problem.require), ("without", problem.forbid)) if ids]
    return ", ".join([f"{_GOALS[scenario.goal]} {between(problem)}", *named])


def meaning(problem: Problem) -> str:
    """A sentence on what downtime is."""
    measure = measure_of(problem)
    if problem.hubs and not measure.uses_demands:
        return "Downtime is the time in which any terminal is without a hub."
    if not measure.uses_demands:
        return measure.meaning("terminal" if problem.terminals or problem.demands else "site", "weight")
    if problem.hubs:
        return measure.meaning("site", "weight")
    return measure.meaning("demand", "traffic") if problem.demands else measure.meaning("pair of terminals", "weights")


def unusual_meaning(problem: Problem) -> str | None:
    """The `meaning`, unless downtime is simply that of the terminals' connection."""
    return meaning(problem) if measure_of(problem).uses_demands or problem.hubs or problem.demands else None


def options_taken(network: Network, design: Design, most: int | None = 6) -> str | None:
    """A sentence on what "the whole network" means where it cannot be all links."""
    if len(design.links) == len(network.links) or not is_fullest(network, design):
        return None
    taken = [f"{link.id} for {link.choice}" for link in design.links if link.choice is not None]
    return f"It takes the most reliable link of each choice: {listed(taken, most or len(taken))}."


def requirements(found: Findings) -> list[str]:
    problem = found.scenario.problem
    said = [f"The search was for {_GOALS[found.result.objective]}."] if found.result else []
    said += [limit.sentence for limit in limits(found.scenario).values()]
    if problem.downtime_cost is not None:
        said.append(f"An hour of downtime costs {figures.money(problem.downtime_cost, found.scenario.cost_unit)}.")
    rules = {"Links that must be built": problem.require, "Links that are ruled out": problem.forbid}
    return said + [f"{rule}: {listed(ids, 30)}." for rule, ids in rules.items() if ids]


def assumptions(found: Findings) -> list[str]:
    scenario = found.scenario
    notes = filter(None, [*scenario.assumptions, constant_factor_note(scenario.network, scenario.problem)])
    return [*_model(found), *dict.fromkeys(sentence(_FLAGS.sub("", note)) for note in notes)]


def _model(found: Findings) -> Iterator[str]:
    network, problem = found.scenario.network, found.scenario.problem
    yield f"The data has {size(network)}."
    if network.has_rents:
        yield (
            "A cost is what a design costs more than today's network: its one-off prices and new rents, less the rents "
            "that end. A rent stays the same for all the years, whatever its contract's term."
        )
    elif any(link.existing for link in network.links):
        yield "Existing links cost nothing more."
    if found.design and not found.result and (options := options_taken(network, found.design)):
        yield options
    yield f"The figures are those of the connection {between(problem, 12)}. {meaning(problem)}"
    yield "Downtime is the long-run average for a year. A single year can be better or much worse."
    yield f"Parts fail independently, unless they share a risk such as a duct. {failure_model(network, problem)}"
