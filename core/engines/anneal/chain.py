"""Simulated annealing toward the cheapest design that meets a *target*: a loss, a bandwidth and the covers.

A design's energy is its cost plus penalties for missing the target. Their weights rise while it is missed and
fall while it is met, so the chain keeps crossing its boundary. Every objective is served by making a box of the
archive the target. Money beyond a limit counts like a missed cover. Where downtime has a price, its worth adds to the
energy.
"""

import math
from typing import Annotated, Any, NamedTuple

from numpy.typing import NDArray

from core.compiled.flow import FlowWorkspace, flow
from core.compiled.jit import Floats, Ints, array_of, inline, kernel, raised, record
from core.compiled.records import f8, i8
from core.engines.anneal.moves import (
    WorkingDesign,
    draw,
    settle_choices,
    strands_a_terminal,
    trim_dead_ends,
    undo,
    walk,
)
from core.engines.anneal.parameters import Parameters
from core.engines.arrays import COVER_ENTRIES_A_UNIT, FINISHED, FOUND, PAUSED, Boxes, ProblemArrays, in_a_box
from core.evaluators.any_loss import Workspaces, design_loss
from core.model.covers import CoverArrays, shortfall

STATE = record(
    target_loss=f8, target_bandwidth=f8, loss_weight=f8, bandwidth_weight=f8, cover_weight=f8,
    hot=f8, cold=f8, temperature=f8, began=i8, length=i8,  # Temperatures are in cost units, and lengths in work.
    work_limit=i8, stretch=f8,  # With a limit of 0, a loss is guessed as its lower bound times `stretch`.
    loss=f8, bandwidth=f8, excess=f8, shortfall=f8,  # Of the current design.
    link_cost=f8, most_cost=f8,  # A typical link's, and the budget if the energy is not cost alone.
    worth=f8, most_total=f8,  # Of being always down, and the most that a find may cost with its downtime.
    found_size=i8, found_loss=f8,
)  # fmt: skip
MEMO = record(hash=i8, loss=f8, exact=i8)  # The loss of a design seen before, or a lower bound on it.
States = Annotated[NDArray[Any], array_of(STATE)]
Memos = Annotated[NDArray[Any], array_of(MEMO)]

_MOVES_A_ROUND = 16
_LEAST_EXCESS = -3.0  # Or else a design that cannot fail would earn a reward without end.


class Chain(NamedTuple):
    """All that one thread's kernel works with. `found` gets the links of a design that lies in a box."""

    problem: ProblemArrays
    parameters: Parameters
    trims_dead_ends: bool
    state: States
    design: WorkingDesign
    memos: Memos
    found: Ints
    no_costs: Floats
    covers: CoverArrays
    workspaces: Workspaces
    flows: FlowWorkspace


@inline
def _excess(chain: Chain, loss: float) -> float:
    """How far a loss lies above the target, in its logarithm."""
    ratio = max(loss, 1e-300) / max(chain.state[0].target_loss, 1e-300)
    return max(_LEAST_EXCESS, math.log(min(ratio, 1e300)))


@inline
def _loss_penalty(chain: Chain, excess: float) -> float:
    return chain.state[0].loss_weight * max(excess, chain.parameters.surplus_reward * excess)


@inline
def _loss_at_penalty(chain: Chain, penalty: float) -> float:
    """The inverse of `_excess` and `_loss_penalty`."""
    state = chain.state[0]
    excess = penalty / state.loss_weight / (1.0 if penalty > 0 else chain.parameters.surplus_reward)
    return max(state.target_loss, 1e-300) * math.exp(min(690.0, excess))


@inline
def _bandwidth_penalty(chain: Chain, bandwidth: float) -> float:
    state = chain.state[0]
    if bandwidth >= state.target_bandwidth:
        return 0.0
    return state.bandwidth_weight * (1 - bandwidth / state.target_bandwidth)


@inline
def _downtime_worth(chain: Chain, loss: float) -> float:
    return chain.state[0].worth * -math.expm1(-loss) if chain.state[0].worth > 0 else 0.0


@inline
def _shortfall(chain: Chain) -> float:
    """By how much the design misses the covers, and by how many typical links it overspends."""
    problem, design, state = chain.problem, chain.design, chain.state[0]
    overspent = max(0.0, design.status[0].cost - state.most_cost)
    if len(problem.upfronts) > 0:
        upfront = problem.base_cost
        for link in design.picked[: design.status[0].size]:
            upfront += problem.upfronts[link]
        for site in range(len(problem.site_costs)):
            upfront += problem.site_costs[site] if design.degree[site] > problem.virtual_degree[site] else 0.0
        overspent += max(0.0, upfront - problem.most_upfront)
        chain.workspaces.exact.meter[0].work += design.status[0].size // COVER_ENTRIES_A_UNIT
    return shortfall(chain.covers, design.place) + overspent / state.link_cost


@inline
def _cool_and_reweigh(chain: Chain, progress: float) -> None:
    state, pace = chain.state[0], chain.parameters.weight_pace
    state.temperature = state.hot * (state.cold / state.hot) ** progress
    state.loss_weight *= pace if state.excess > 0 else 1 / pace
    state.bandwidth_weight *= pace if state.bandwidth < state.target_bandwidth else 1 / pace
    state.cover_weight *= pace if state.shortfall > 0 else 1 / pace
    state.cover_weight = min(max(state.cover_weight, state.cold), 1e7 * state.hot)
    state.loss_weight = min(max(state.loss_weight, state.cold), 1e7 * state.hot)
    state.bandwidth_weight = min(max(state.bandwidth_weight, state.cold), 1e7 * state.hot)


@inline
def _bandwidth(chain: Chain) -> float:
    problem, picked = chain.problem, chain.design.picked[: chain.design.status[0].size]
    if len(problem.channels) == 0:
        return 0.0
    chain.workspaces.exact.meter[0].work += chain.parameters.flow_work * len(picked)
    ends = problem.terminals
    return flow(problem.channels, picked, chain.no_costs, ends[0], ends[1], math.inf, chain.flows)[0]


@inline
def _loss(chain: Chain, ceiling: float) -> float:
    """The design's loss, or infinity if that is above the ceiling or too slow to find."""
    problem, state, status = chain.problem, chain.state[0], chain.design.status[0]
    ceiling /= state.stretch
    memo = chain.memos[status.hash & (len(chain.memos) - 1)]
    if memo.hash != status.hash or not (memo.exact or memo.loss > ceiling):
        picked, terminals = chain.design.picked[: status.size], len(problem.terminals)
        value, exact = design_loss(
            problem.links, picked, problem.is_terminal, terminals, ceiling, state.work_limit, chain.workspaces
        )
        if not exact and value <= ceiling:
            value, exact = (math.inf if state.work_limit > 0 else value), True
        memo.hash, memo.loss, memo.exact = status.hash, value, exact
    return memo.loss * state.stretch if memo.exact else math.inf


@inline
def _try_a_move(chain: Chain, boxes: Boxes) -> bool:
    """Make a move, and keep or undo it. True if it met a design in a box.

    The Metropolis threshold is drawn first, so that each figure can reject the move as soon as it is known.
    """
    problem, design = chain.problem, chain.design
    state, status = chain.state[0], design.status[0]
    energy = status.cost + _loss_penalty(chain, state.excess) + _bandwidth_penalty(chain, state.bandwidth)
    energy += state.cover_weight * state.shortfall + _downtime_worth(chain, state.loss)
    threshold = energy - state.temperature * math.log1p(-draw(design.status))
    # One move seldom takes more than this off the penalty.
    least_penalty = _loss_penalty(chain, max(_LEAST_EXCESS, min(0.0, state.excess - 0.5)))
    hash_before = status.hash
    walk(problem, design, chain.parameters)
    if len(problem.next_option) > 0:
        settle_choices(problem, design)
    if chain.trims_dead_ends:
        trim_dead_ends(problem, design)

    allowed, bandwidth, missing = threshold - status.cost, 0.0, 0.0
    is_possible = allowed >= least_penalty and status.hash != hash_before and not strands_a_terminal(problem, design)
    if is_possible:
        bandwidth, missing = _bandwidth(chain), _shortfall(chain)
        allowed -= _bandwidth_penalty(chain, bandwidth) + state.cover_weight * missing
        chain.workspaces.exact.meter[0].work += len(chain.covers.links) // COVER_ENTRIES_A_UNIT
    if not is_possible or allowed < least_penalty:
        undo(problem.links, design)
        return False

    ceiling = _loss_at_penalty(chain, allowed)
    if allowed - least_penalty < state.worth:
        ceiling = min(ceiling, -math.log1p(-(allowed - least_penalty) / state.worth))
    new_loss = _loss(chain, ceiling)
    is_wanted = missing == 0 and in_a_box(boxes, status.cost, new_loss, bandwidth)
    is_wanted = is_wanted and status.cost + _downtime_worth(chain, new_loss) <= state.most_total
    if is_wanted:
        state.found_size, state.found_loss = status.size, new_loss
        for i in range(status.size):
            chain.found[i] = design.picked[i]
    if new_loss <= ceiling and new_loss < math.inf:
        state.loss, state.bandwidth, state.excess = new_loss, bandwidth, _excess(chain, new_loss)
        state.shortfall = missing
    else:
        undo(problem.links, design)
    return is_wanted


@kernel
def anneal(chain: Chain, boxes: Boxes, work_quota: int, evaluation_quota: int) -> int:
    """Continue the chain until it meets a design in a box, a quota, or its end."""
    state, meter = chain.state[0], chain.workspaces.exact.meter[0]
    state.excess = _excess(chain, state.loss)  # The target may have moved.
    state.shortfall = _shortfall(chain)  # And there may be new covers.
    moves = 0
    while meter.work < work_quota and meter.evaluations < evaluation_quota and not raised(chain.workspaces.exact.stop):
        if moves % _MOVES_A_ROUND == 0:
            progress = (meter.work - state.began) / state.length
            if progress >= 1:
                return FINISHED
            _cool_and_reweigh(chain, progress)
        moves += 1
        meter.work += chain.parameters.move_work
        meter.evaluations += 1
        if _try_a_move(chain, boxes):
            return FOUND
    return PAUSED
