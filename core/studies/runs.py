"""The usual work of an executor: solving a scenario that is already loaded, so that a worker reads no file."""

from core.api import solve
from core.data.events import Observer
from core.data.result import Design, Result
from core.data.scenario import Scenario


def solve_scenario(scenario: Scenario, observer: Observer, start: tuple[Design, ...] = ()) -> Result:
    return solve(scenario.network, scenario.problem, scenario.settings, observer, start=start)
