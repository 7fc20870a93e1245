"""How a design stands to the limits. The criteria decide that, as in a solve; nothing here compares a figure."""

from dataclasses import replace

from core import api
from core.data.demand import Breach
from core.data.events import Observer
from core.data.network import Network
from core.data.problem import Problem
from core.data.result import Design
from core.data.scenario import Scenario

Verdicts = dict[str, bool | None]  # By the name of a criterion. None if an estimate is too close to tell.
ALL_MET: Verdicts = {
    "cost": True,
    "reliability": True,
    "bandwidth": True,
    "upfront": True,
}  # Of a design that the solver gave.


def verdicts(scenario: Scenario, design: Design) -> Verdicts:
    """On the budget and the floors. The limits on service are slow to judge, and are left to `breaches_of`."""
    problem = scenario.problem
    limits = {name: getattr(problem, name) for name in ("max_cost", "min_reliability", "min_bandwidth", "max_upfront")}
    if all(limit is None for limit in limits.values()):
        return ALL_MET
    return ALL_MET | api.judge(_without_floors(scenario.network), replace(problem.without_limits(), **limits), design)


def _without_floors(network: Network) -> Network:
    if not any(node.min_reliability for node in network.nodes):
        return network
    nodes = (replace(node, min_reliability=None) for node in network.nodes)
    return Network(network.links, nodes, network.geographic, network.risks)


def verdicts_on_alternative(scenario: Scenario, design: Design) -> Verdicts:
    """On a design from a search that set the budget and the floors aside, but kept the limits on service.

    One of those depends on a floor: the bandwidth must also last through the failures to be survived.
    """
    problem, met = scenario.problem, verdicts(scenario, design)
    if problem.survive and problem.min_bandwidth and met["bandwidth"]:
        return met | api.judge(scenario.network, problem, design)
    return met


def meets_targets(met: Verdicts) -> bool | None:
    """The verdict on all limits but those on money."""
    targets = [verdict for name, verdict in met.items() if name not in ("cost", "upfront")]
    if False in targets:
        return False
    return None if None in targets else True


def breaches_of(
    scenario: Scenario, design: Design, most_failures: int, observer: Observer | None = None
) -> tuple[Breach, ...]:
    """The limits on service that the design breaks, those that take the fewest failures first."""
    network, problem = scenario.network, scenario.problem
    if not scenario.limits_service:
        return ()
    return tuple(sorted(api.breaches(network, problem, design, most_failures, observer), key=failure_count))


def failure_count(breach: Breach) -> int:
    return len(breach.links) + len(breach.sites) + len(breach.risks)


def is_violation(breach: Breach, problem: Problem) -> bool:
    """Whether the problem asks the design to withstand so many failures."""
    return failure_count(breach) <= problem.survive
