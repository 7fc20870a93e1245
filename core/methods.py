"""The steps of each method, in order."""

import math

from core.archive import COST
from core.dp import run_dp
from core.events import Stage
from core.feasibility import obstacle
from core.run import Run
from core.search.connect import cheap_connection
from core.search.construct import construct
from core.search.improve import Team

_DP_SHARE = 0.1  # Of the time or work limit, when other methods follow.


def carry_out(run: Run) -> None:
    instance, method = run.instance, run.settings.method
    connection = cheap_connection(instance)
    run.reason = obstacle(run, connection)
    run.proven = run.reason is not None
    run.measure_existing()
    if run.proven or connection is None:
        return
    if method == "dp":
        run.control.emit(Stage("dp"))
        run_dp(run)
        return
    if run.archive.axes[0] == COST:
        run.raise_floor(math.ceil(connection.least_cost) if instance.costs.whole else connection.least_cost)
    start = construct(run, connection.links)
    if method != "exact":
        run.control.emit(Stage("dp"))
        _seed_with_dp(run)
    run.control.emit(Stage("proof" if method == "exact" else "search"))
    Team(run, start, search=method != "exact", prove=method != "search").work()


def _seed_with_dp(run: Run) -> None:
    if (limit := run.settings.max_evaluations) is not None:
        run_dp(run, lambda: run.evaluations > _DP_SHARE * limit)
    else:
        until = run.control.elapsed + _DP_SHARE * run.settings.seconds
        run_dp(run, lambda: run.control.elapsed > until)
