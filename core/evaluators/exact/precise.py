"""The frontier algorithm again, slowly and in 50 digits, for a design that floats put just beyond its floor."""

import math
from collections import defaultdict
from dataclasses import replace
from decimal import MAX_EMAX, MIN_EMIN, Decimal, localcontext
from typing import NamedTuple

import networkx as nx
import numpy as np

from core.compiled.jit import Ints
from core.compiled.stop import StopFlag
from core.data.parts import Link, Node, Risk
from core.data.quantities import as_written
from core.evaluators.any_loss import measure_loss
from core.measures.measure import Formula
from core.model.loss import loss_from
from core.model.model import Model

Component = tuple[frozenset[int], bool]  # Its nodes that still have links to decide, and whether it has a terminal.
_MOST_WORK = 100_000  # States over all steps: about a second.


class State(NamedTuple):
    """`struck` are the hazards that are down and still matter. `closed` says that a terminal's component has ended."""

    components: frozenset[Component] = frozenset()
    struck: frozenset[int] = frozenset()
    closed: bool = False


class Step(NamedTuple):
    """A link, and the hazards that take it down."""

    link: int
    u: int
    v: int
    hazards: frozenset[int]


def precise_loss(model: Model, picked: Ints, stop: StopFlag) -> float | None:
    """The loss of links that connect the terminals, to a rounding or two. None if they are too wide for this."""
    if model.measure.counts_congestion:  # It comes from linear programs, which have no more digits.
        return None
    if not model.measure.uses_demands:
        return _precise_connection(model, picked, stop)
    losses: list[float] = []
    for demand in range(len(model.demands)):
        if (
            len(losses) * len(picked) > _MOST_WORK // 10
            or (loss := precise_demand_loss(model, picked, demand, stop)) is None
        ):
            return None
        losses.append(loss)
    if model.measure.formula is Formula.WORST:
        return max(losses)
    if model.measure.formula is Formula.MEAN:
        shares = list(zip(model.demands.table.shares.tolist(), losses, strict=True))
        works, fails = (math.fsum(share * chance(-loss) for share, loss in shares) for chance in (math.exp, math.expm1))
        return loss_from(works, -fails)
    return measure_loss(model, -np.expm1(-np.array(losses)))


def precise_demand_loss(model: Model, picked: Ints, demand: int, stop: StopFlag) -> float | None:
    ends = (int(model.demands.sources[demand]), int(model.demands.targets[demand]))
    terminals = [model.sites[end].name for end in ends if end != model.root]
    alone = Model(
        model.network, replace(model.problem.without_limits(), terminals=terminals, demands=(), measure="connected")
    )
    loss = _precise_connection(alone, picked, stop)
    return None if loss is None else loss + alone.hazards.vital_loss


def _precise_connection(model: Model, picked: Ints, stop: StopFlag) -> float | None:
    steps = _ordered(model, picked)
    last_link = {end: step.link for step in steps for end in (step.u, step.v)}
    last_use = {hazard: step.link for step in steps for hazard in step.hazards}
    states, entered, drawn, work = {State(): Decimal(1)}, set[int](), set[int](), 0
    fails = Decimal(0)
    with localcontext(prec=50, Emin=MIN_EMIN, Emax=MAX_EMAX):
        for link, u, v, hazards in steps:
            if (work := work + len(states) * 2 ** len(hazards - drawn)) > _MOST_WORK:
                return None
            for hazard in hazards - drawn:
                states = _with_draw(states, hazard, *_chances(model.hazards.parts[hazard]))
            entering, leaving = {u, v} - entered, {end for end in (u, v) if last_link[end] == link}
            forgotten = {hazard for hazard in hazards if last_use[hazard] == link}
            entered, drawn = entered | entering, drawn | hazards
            up, down = _chances(model.links[link])
            following: dict[State, Decimal] = defaultdict(Decimal)
            for state, mass in states.items():
                stop.check()
                apart = state.components | {_alone(model, node, state.struck) for node in entering}
                for outcome, chance in ((apart if hazards & state.struck else _joined(apart, u, v), up), (apart, down)):
                    if after := _after(outcome, leaving, state.struck - forgotten, state.closed):
                        following[after] += mass * chance
                    else:
                        fails += mass * chance
            states = following
        return float(fails if fails < Decimal("1e-25") else -sum(states.values(), Decimal(0)).ln())


def _ordered(model: Model, picked: Ints) -> list[Step]:
    """From one end of the network to the other."""
    ends = list(zip(model.table["u"][picked].tolist(), model.table["v"][picked].tolist(), strict=True))
    place = {node: i for i, node in enumerate(nx.utils.reverse_cuthill_mckee_ordering(nx.Graph(ends)))}
    steps = [Step(link, u, v, model.hazards_on(link)) for link, (u, v) in zip(picked.tolist(), ends, strict=True)]
    return sorted(steps, key=lambda step: sorted((place[step.u], place[step.v]), reverse=True))


def _chances(part: Link | Node | Risk) -> tuple[Decimal, Decimal]:
    """That the part works and that it fails, from the one that the user wrote."""
    if part.failure is None:
        return as_written(part.reliability or 0), 1 - as_written(part.reliability or 0)
    return 1 - as_written(part.failure), as_written(part.failure)


def _with_draw(states: dict[State, Decimal], hazard: int, up: Decimal, down: Decimal) -> dict[State, Decimal]:
    spared = {state: mass * up for state, mass in states.items()}
    return spared | {state._replace(struck=state.struck | {hazard}): mass * down for state, mass in states.items()}


def _alone(model: Model, node: int, struck: frozenset[int]) -> Component:
    is_down = bool(struck) and not struck.isdisjoint(model.hazards.of_sites[node])
    return frozenset([node]), bool(model.is_terminal[node]) and not is_down


def _joined(components: frozenset[Component], u: int, v: int) -> frozenset[Component]:
    touched = {component for component in components if u in component[0] or v in component[0]}
    nodes = frozenset(node for component in touched for node in component[0])
    return components - touched | {(nodes, any(marked for _, marked in touched))}


def _after(components: frozenset[Component], leaving: set[int], struck: frozenset[int], closed: bool) -> State | None:
    """The state once some nodes have left, or None if terminals are then apart for good."""
    rest = [(nodes - leaving, marked) for nodes, marked in components]
    closes = any(marked and not nodes for nodes, marked in rest)
    if (closed or closes) and closed + sum(marked for _, marked in rest) > 1:
        return None
    return State(frozenset(component for component in rest if component[0]), struck, closed or closes)
