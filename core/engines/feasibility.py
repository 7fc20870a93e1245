"""The plain reasons why a problem has no design, each with what can be reached instead."""

import math
from collections.abc import Callable
from decimal import ROUND_FLOOR, Decimal

from core.criteria.registry import LOSS
from core.criteria.violations import listed
from core.data.parts import Risk
from core.data.problem import Problem
from core.data.quantities import as_written
from core.engines.construct.connect import cheap_connection
from core.engines.worst.weakest import demand_out_of_reach
from core.model.assumptions import Assumption, assumes
from core.model.loss import Reliability, reliability_of, unreliability_of
from core.model.model import Model
from core.runtime.ledger import Ledger

_FEW_LINKS_A_NODE = 4  # A denser network is too slow to evaluate for a check that it nearly always passes.


def rule_out_plain_obstacles(ledger: Ledger) -> None:
    """Prove the problem infeasible if some limit cannot be met even when taken alone."""
    checks = _CHECKS
    if cheap_connection(ledger.model) is None:
        checks = (terminals_apart,)
    elif ledger.model.hazards.vital_loss == math.inf:
        checks = (terminal_never_up,)
    if reasons := [reason for check in checks if ledger.allows(check) and (reason := check(ledger))]:
        ledger.reason = "; ".join(reasons)
        ledger.rule_out(ledger.archive.boxes)


@assumes()
def terminals_apart(ledger: Ledger) -> str:
    """Which terminals cannot be connected, given that some cannot."""
    import networkx as nx  # A tenth of a second that most runs need not spend.

    model = ledger.model
    graph = nx.Graph((link.source, link.target) for link in model.links if link.reliability > 0)
    names = [model.sites[terminal].name for terminal in model.terminals]
    graph.add_nodes_from(names)
    main = max(
        nx.connected_components(graph),
        key=lambda part: (names[-1] in part and bool(model.hubs), len(part.intersection(names))),
    )
    apart = [name for name in names if name not in main]
    other = "a hub" if model.hubs else repr(next(name for name in names if name in main))
    return f"no links that work and are allowed join {listed(apart)} to {other}"


@assumes()
def terminal_never_up(ledger: Ledger) -> str:
    part = next(part for part in ledger.model.hazards.vital if not part.reliability)
    cause = f"risk {part.name!r} takes down a terminal and" if isinstance(part, Risk) else f"terminal {part.name!r}"
    return f"{cause} is never up; excuse terminals that are down to connect the others (--terminal-failures excuse)"


@assumes(Assumption.COSTS_ADD_UP)
def budget_too_small(ledger: Ledger) -> str | None:
    budget = ledger.criteria.cost
    cost = _cost_of_connecting(ledger.model, budget.limit)
    return cost and f"the cheapest connected design costs {cost}, above the budget of {_spelled(budget.budget)}"


@assumes(Assumption.COSTS_ADD_UP)
def upfront_too_small(ledger: Ledger) -> str | None:
    if not (upfront := ledger.criteria.upfront):
        return None
    cost = _cost_of_connecting(upfront.without_rents, upfront.limit)
    return cost and f"connecting the terminals takes {cost} up front, above the limit of {_spelled(upfront.amount)}"


def _cost_of_connecting(model: Model, limit: float) -> str | None:
    """In words, if it is above the limit."""
    connection = cheap_connection(model)
    if connection is None or connection.least_cost <= limit:
        return None
    is_known = connection.least_cost == model.cost(connection.links) and not model.choices
    return ("" if is_known else "at least ") + _spelled(model.costs.amount(connection.least_cost))


@assumes(Assumption.MONOTONE)
def reliability_out_of_reach(ledger: Ledger) -> str | None:
    model, criterion = ledger.model, ledger.criteria.loss
    if not model.problem.min_reliability:
        return None
    if ledger.allows(demand_out_of_reach) and (breach := demand_out_of_reach(ledger)):
        return f"even if all links are built, {breach}"
    loss, exact = ledger.least_loss, False
    if loss > criterion.limit or len(model.links) <= _FEW_LINKS_A_NODE * model.node_count:
        loss, exact = ledger.evaluator.exact.loss(model.indices(model.everything))
    if exact:
        loss = criterion.settle(model.everything, Reliability(loss)).loss
    if loss <= (criterion.limit if exact else ledger.archive.limits[LOSS]):
        return None
    is_reached = exact and not model.choices
    most = _rounded_down(loss + model.hazards.vital_loss, is_reached)
    reason = f"all links together reach {'' if is_reached else 'at most '}{most}"
    reason += f", below the floor of {model.problem.min_reliability}"
    if criterion.limit < 0:
        reason += ", as the terminals are too seldom all up (--terminal-failures excuse leaves that out)"
    return reason


@assumes(Assumption.MONOTONE)
def bandwidth_out_of_reach(ledger: Ledger) -> str | None:
    if not (floor := ledger.model.problem.min_bandwidth):
        return None
    criterion = ledger.criteria.all[ledger.criteria.places["bandwidth"]]
    if (figure := criterion.figure(ledger.model.everything)) <= criterion.limit:
        return None
    most = ("at most " if ledger.model.choices else "") + _spelled(criterion.value(figure))
    return f"all links together carry a bandwidth of {most}, below the floor of {_spelled(floor)}"


@assumes(Assumption.MONOTONE)
def service_out_of_reach(ledger: Ledger) -> str | None:
    service, model = ledger.criteria.service, ledger.model
    if service is None or (breach := service.sure_breach(model.everything)) is None:
        return None
    failures = len(breach.links) + len(breach.sites) + len(breach.risks)
    most = f"; the most failures that can be survived is {failures - 1}" if failures else ""
    return f"even if all links are built, {breach}{most}"


_CHECKS: tuple[Callable[[Ledger], str | None], ...] = (
    budget_too_small,
    upfront_too_small,
    reliability_out_of_reach,
    bandwidth_out_of_reach,
    service_out_of_reach,
)


def explain_conflict(problem: Problem, without_budget: Ledger) -> str | None:
    """Why limits that can each be met cannot be met together, from a search for the cheapest design at the floors."""
    if not (best := without_budget.archive.best()):
        return None
    cost = _spelled(without_budget.criteria.cost.value(best[0].cost))
    floors = (("a reliability", problem.min_reliability), ("a bandwidth", problem.min_bandwidth))
    wanted = " and ".join(f"{name} of {_spelled(floor)}" for name, floor in floors if floor)
    design = f"design with {wanted}" if wanted else "connected design"
    if without_budget.criteria.service:
        design = f"{design} that meets the other limits" if wanted else "design that meets the other limits"
    cheapest = f"the cheapest {design}" if without_budget.is_proven else f"the cheapest {design} that was found"
    if problem.max_cost is None:
        return f"no design within {_spelled(problem.max_upfront)} up front meets the limits; {cheapest} takes {cost}"
    return f"no design within the budget of {_spelled(problem.max_cost)} meets the limits; {cheapest} costs {cost}"


def _spelled(amount: float | None) -> str:
    return f"{amount:.15g}"


def _rounded_down(loss: float, exact: bool) -> str:
    """A reliability cut to four digits after its nines. Typed back as a floor, it can be met."""
    failure = unreliability_of(loss)
    if failure < 1e-12 or failure > 0.9999 or not exact:
        return f"1 - {failure:.4g}" if failure < 1e-12 else f"{reliability_of(loss):.12g}"
    places = 4 + max(0, math.floor(-math.log10(failure)) - 1)
    return f"{as_written(reliability_of(loss)).quantize(Decimal(10) ** -places, ROUND_FLOOR).normalize():f}"
