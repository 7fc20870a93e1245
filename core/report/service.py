"""How a given design stands to the limits on delay, hops and throughput, to survival and to the demands' floors."""

from core.api import breaches
from core.data.demand import Breach
from core.data.events import Observer
from core.data.problem import Problem
from core.data.result import Design
from core.data.scenario import Scenario


def breaches_of(
    scenario: Scenario, design: Design, most_failures: int, observer: Observer | None = None
) -> tuple[Breach, ...]:
    """The limits on service that the design breaks, those that take the fewest failures first."""
    network, problem = scenario.network, scenario.problem
    if not problem.limits_service:
        return ()
    return tuple(sorted(breaches(network, problem, design, most_failures, observer), key=failure_count))


def failure_count(breach: Breach) -> int:
    return len(breach.links) + len(breach.sites) + len(breach.risks)


def is_violation(breach: Breach, problem: Problem) -> bool:
    """Whether the problem asks the design to withstand so many failures."""
    return failure_count(breach) <= problem.survive
