"""The usual work of an executor: solving a scenario that is already loaded, so that a worker reads no file."""

from core.events import Observer
from core.result import Result
from core.scenario import Scenario
from core.solve import solve


def solve_scenario(scenario: Scenario, observer: Observer) -> Result:
    return solve(scenario.network, scenario.problem, scenario.settings, observer)
