"""The plain reasons why a problem has no design, each with what can be reached instead."""

import math
from decimal import ROUND_FLOOR, Decimal

from core.data.problem import Problem
from core.data.quantities import as_written
from core.engines.construct.connect import Connection
from core.evaluators.reliability import reliability_of, unreliability_of
from core.model.model import Instance
from core.runtime.ledger import Run

_FEW_LINKS_A_NODE = 4  # A denser network is too slow to sweep for a check that it nearly always passes.


def obstacle(run: Run, connection: Connection | None) -> str | None:
    """Each limit that no design meets even when taken alone."""
    instance, problem = run.instance, run.instance.problem
    if connection is None:
        return _cut_off(instance)
    reasons = []
    if connection.least_cost > instance.max_cost:
        known = connection.least_cost == instance.cost(connection.links)
        cost = amount(instance.costs.amount(connection.least_cost))
        reasons.append(
            f"the cheapest connected design costs {'' if known else 'at least '}{cost}, "
            f"above the budget of {amount(problem.max_cost)}"
        )
    if problem.min_reliability:
        picked, sweeper = instance.indices(instance.everything), run.evaluator.sweeper
        loss, exact = run.least_loss, False
        if loss > instance.max_loss or len(picked) <= _FEW_LINKS_A_NODE * instance.node_count:
            loss, exact = sweeper.loss(picked)
        if loss > instance.max_loss:
            reasons.append(
                f"all links together reach {'' if exact else 'at most '}"
                f"{_rounded_down(loss, exact)}, below the floor of {problem.min_reliability}"
            )
    if problem.min_bandwidth and (most := run.evaluator.bandwidth(instance.everything)) < instance.min_bandwidth:
        reasons.append(
            f"all links together carry a bandwidth of {amount(instance.bandwidths.amount(most))}, "
            f"below the floor of {amount(problem.min_bandwidth)}"
        )
    return "; ".join(reasons) or None


def conflict(problem: Problem, without_budget: Run) -> str | None:
    """Why limits that can each be met cannot be met together, from a search for the cheapest design at the floors."""
    if not without_budget.archive.points:
        return None
    cost = amount(without_budget.instance.costs.amount(without_budget.archive.points[0].cost))
    floors = (("a reliability", problem.min_reliability), ("a bandwidth", problem.min_bandwidth))
    wanted = " and ".join(f"{name} of {amount(floor)}" for name, floor in floors if floor)
    design = f"design with {wanted}" if wanted else "connected design"
    cheapest = f"the cheapest {design}" if without_budget.proven else f"the cheapest {design} that was found"
    return f"no design within the budget of {amount(problem.max_cost)} meets the limits; {cheapest} costs {cost}"


def _cut_off(instance: Instance) -> str:
    import networkx as nx  # A tenth of a second that most runs need not spend.

    graph = nx.Graph((link.source, link.target) for link in instance.links if link.reliability > 0)
    names = [instance.network.nodes[terminal].name for terminal in instance.terminals]
    graph.add_nodes_from(names)
    main = max(nx.connected_components(graph), key=lambda part: len(part.intersection(names)))
    apart = [name for name in names if name not in main]
    listed = ", ".join(map(repr, apart[:5])) + (f" and {len(apart) - 5} more" if len(apart) > 5 else "")
    return f"no links that work and are allowed join {listed} to {next(name for name in names if name in main)!r}"


def amount(value: float | None) -> str:
    return f"{value:.15g}"


def _rounded_down(loss: float, exact: bool) -> str:
    """A reliability cut to four digits after its nines. Typed back as a floor, it can be met."""
    failure = unreliability_of(loss)
    if failure < 1e-12 or failure > 0.9999 or not exact:
        return f"1 - {failure:.4g}" if failure < 1e-12 else f"{reliability_of(loss):.12g}"
    places = 4 + max(0, math.floor(-math.log10(failure)) - 1)
    return f"{as_written(reliability_of(loss)).quantize(Decimal(10) ** -places, ROUND_FLOOR).normalize():f}"
