"""The steps of each method, in order."""

import math
from dataclasses import replace

from core.data.events import Stage
from core.data.problem import Objective
from core.engines.construct.connect import Connection, cheap_connection
from core.engines.construct.engine import construct, outline_front
from core.engines.dp import run_dp
from core.engines.feasibility import conflict, obstacle
from core.engines.finish import drop_idle_links, replace_estimates
from core.model.model import Instance
from core.runtime.archive import COST, LOSS
from core.runtime.ledger import Run
from core.runtime.scheduler import Team

_DP_SHARE = 0.1  # Of the time or work limit, when other methods follow.
_SEARCH_SHARE = 0.88  # The rest of the time goes to an exact figure, if the best design has only an estimate.
_EXPLAINING = 100_000  # Evaluations spent on saying what limits that conflict would cost.


def carry_out(run: Run) -> None:
    connection = cheap_connection(run.instance)
    run.reason = obstacle(run, connection)
    run.proven = run.reason is not None
    run.measure_existing()
    if run.proven or connection is None:
        return
    if run.settings.method == "dp":
        run.control.emit(Stage("dp"))
        run_dp(run)
    else:
        _optimise(run, connection)
        drop_idle_links(run)
    replace_estimates(run)
    if run.proven and not run.archive.points:
        run.reason = conflict(run.instance.problem, _cheapest_at_the_floors(run, connection))


def _optimise(run: Run, connection: Connection) -> None:
    method, control, seconds = run.settings.method, run.control, run.settings.seconds
    if run.archive.axes[0] == COST:
        run.raise_floor(math.ceil(connection.least_cost) if run.instance.costs.whole else connection.least_cost)
    if run.archive.axes[0] == LOSS:
        run.raise_floor(run.least_loss)
    fallback = construct(run, connection.links)
    if run.archive.objective.is_front:
        outline_front(run, connection.links)
    if method != "exact":
        control.emit(Stage("dp"))
        _seed_with_dp(run)
        if run.settings.evaluator != "exact":
            run.notes.append(
                f"the evaluator {run.settings.evaluator!r} guides only the DP; the search uses the exact one"
            )

    def time_to_finish() -> bool:
        return control.elapsed > _SEARCH_SHARE * seconds and run.has_estimates

    Team(run, fallback, search=method != "exact", prove=method != "search", done=time_to_finish).work()


def _seed_with_dp(run: Run) -> None:
    if (limit := run.settings.max_evaluations) is not None:
        run_dp(run, lambda: run.evaluations > _DP_SHARE * limit)
    else:
        until = run.control.elapsed + _DP_SHARE * run.settings.seconds
        run_dp(run, lambda: run.control.elapsed > until)


def _cheapest_at_the_floors(run: Run, connection: Connection) -> Run:
    problem = replace(run.instance.problem, objective=Objective.MIN_COST, max_cost=None)
    settings = replace(run.settings, method="exact", max_evaluations=_EXPLAINING)
    aside = Run(Instance(run.instance.network, problem), settings, run.control, silent=True)
    _optimise(aside, connection)
    return aside
