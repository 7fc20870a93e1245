"""The solver's front door."""

from contextlib import suppress
from typing import TYPE_CHECKING

from core.control import Control
from core.errors import Interrupted
from core.events import Observer
from core.network import Network
from core.problem import Problem
from core.result import Result, Status
from core.settings import Settings

if TYPE_CHECKING:
    from core.run import Run


def solve(
    network: Network, problem: Problem | None = None, settings: Settings | None = None, observer: Observer | None = None
) -> Result:
    """Choose the links to build.

    The result is called optimal or infeasible only with a proof. When the time limit or the observer
    ends the run first, it holds the best design so far and, for one objective, a proven bound.

    >>> from core import Link
    >>> triangle = Network([Link("A", "B", 1, 0.9), Link("B", "C", 2, 0.9), Link("A", "C", 4, 0.9)])
    >>> result = solve(triangle, Problem(min_reliability=0.8))
    >>> str(result.status), result.design.link_ids, result.design.reliability
    ('optimal', ('1', '2'), 0.81)
    """
    problem, settings = problem or Problem(), settings or Settings()
    problem.check(network)
    control = Control(observer, settings.seconds)
    runs: list[Run] = []

    def work() -> None:
        from core.instance import Instance
        from core.methods import carry_out
        from core.run import Run

        runs.append(Run(Instance(network, problem), settings, control))
        carry_out(runs[0])

    with suppress(Interrupted):
        control.run(work, "core.methods")
    if runs:
        return runs[0].result()
    return Result(
        status=Status.UNKNOWN,
        objective=problem.goal,
        method=settings.method,
        seconds=control.elapsed,
        reason="stopped before the search began",
        interrupted=control.interrupted,
    )
