"""Simulated annealing toward the cheapest design that meets an *aim*: a loss and a bandwidth.

The aim is held by penalties whose weights rise while it is missed and fall while it is met, so the
chain keeps crossing its boundary. Every objective is served by aiming at a box of the archive.
"""

import math
from typing import Annotated, Any

from numpy.typing import NDArray

from core.compiled.flow import FlowRoom, flow
from core.compiled.jit import Floats, Ints, array_of, kernel, raised, record
from core.engines.anneal.moves import Walk, propose, undo, uniform
from core.engines.arrays import FINISHED, FOUND, PAUSED, Boxes, Question, in_a_box
from core.evaluators.exact.loss import loss
from core.evaluators.exact.workspace import EVALUATIONS, WORK, Room, f8, i8

CHAIN = record(
    aim_loss=f8, aim_bandwidth=f8,
    base=f8,  # Loss that no link can remove. Only the rest is put on the logarithmic scale.
    hot=f8, cold=f8, began=i8, length=i8,  # The schedule: temperatures in cost units, over a length of work.
    sweep_limit=i8, stretch=f8,  # With no sweep allowed, a loss is guessed as its lower bound times `stretch`.
    loss=f8, bandwidth=f8, loss_weight=f8, bandwidth_weight=f8,
    found_size=i8, found_loss=f8,
)  # fmt: skip
# The loss of a design seen before, or a lower bound on it.
MEMO = record(hash=i8, loss=f8, exact=i8)
Chains = Annotated[NDArray[Any], array_of(CHAIN)]
Memos = Annotated[NDArray[Any], array_of(MEMO)]

_TINY = 1e-300
_PACE = 1.015  # The factor by which a weight moves every 16 steps.
_SLOPE = 0.25  # Beating the aim earns this share of what missing it costs.
_AMPLE = -3.0  # Beating the aim by more than this, in log loss, earns nothing further.


@kernel
def anneal(
    question: Question,
    chains: Chains,
    walk: Walk,
    memos: Memos,
    boxes: Boxes,
    found: Ints,
    work_quota: int,
    evaluation_quota: int,
    no_costs: Floats,
    room: Room,
    flow_room: FlowRoom,
) -> int:
    """Continue the chain until it meets a design in a box (copied to `found`), a quota, or its end."""
    chain, tally, meter, links = chains[0], walk.tally[0], room.meter, question.links
    log_aim = math.log(max(chain.aim_loss - chain.base, _TINY))
    per_bandwidth = 1 / chain.aim_bandwidth if chain.aim_bandwidth > 0 else 0.0
    excess = max(_AMPLE, math.log(max(chain.loss - chain.base, _TINY)) - log_aim)
    temperature, step = 0.0, 0
    while meter[WORK] < work_quota and meter[EVALUATIONS] < evaluation_quota and not raised(room.stop):
        shortfall = max(0.0, chain.aim_bandwidth - chain.bandwidth) * per_bandwidth
        if step & 15 == 0:
            progress = (meter[WORK] - chain.began) / chain.length
            if progress >= 1:
                return FINISHED
            temperature = chain.hot * (chain.cold / chain.hot) ** progress
            chain.loss_weight *= _PACE if excess > 0 else 1 / _PACE
            chain.bandwidth_weight *= _PACE if shortfall > 0 else 1 / _PACE
            chain.loss_weight = min(max(chain.loss_weight, chain.cold), 1e7 * chain.hot)
            chain.bandwidth_weight = min(max(chain.bandwidth_weight, chain.cold), 1e7 * chain.hot)
        step += 1
        meter[WORK] += 12
        meter[EVALUATIONS] += 1

        # Draw the Metropolis threshold first, so that each figure can reject the move as soon as it is known.
        allowed = tally.cost - temperature * math.log1p(-uniform(walk.tally))
        allowed += chain.loss_weight * max(excess, _SLOPE * excess) + chain.bandwidth_weight * shortfall
        before = tally.hash
        possible = propose(question, walk) and tally.hash != before
        allowed -= tally.cost
        least = chain.loss_weight * _SLOPE * max(_AMPLE, min(0.0, excess - 0.5))
        picked, bandwidth = walk.picked[: tally.size], 0.0
        if possible and allowed >= least and question.uses_bandwidth:
            meter[WORK] += 3 * tally.size
            ends = question.terminals
            bandwidth, _ = flow(links, picked, no_costs, ends[0], ends[1], math.inf, flow_room)
            allowed -= chain.bandwidth_weight * max(0.0, chain.aim_bandwidth - bandwidth) * per_bandwidth
        if not possible or allowed < least:
            undo(links, walk)
            continue
        most_excess = allowed / chain.loss_weight / (1.0 if allowed > 0 else _SLOPE)
        ceiling = (chain.base + math.exp(min(690.0, log_aim + most_excess))) / chain.stretch

        memo = memos[tally.hash >> 20 & len(memos) - 1]
        if memo.hash != tally.hash or not (memo.exact or memo.loss > ceiling):
            value, exact = loss(
                links, picked, question.terminal, len(question.terminals), ceiling, chain.sweep_limit, room
            )
            if not exact and value <= ceiling:
                value, exact = (math.inf if chain.sweep_limit > 0 else value), True
            memo.hash, memo.loss, memo.exact = tally.hash, value, exact
        value = memo.loss * chain.stretch
        hit = memo.exact != 0 and in_a_box(boxes, tally.cost, value, bandwidth)
        if hit:
            chain.found_size, chain.found_loss = tally.size, value
            for i in range(tally.size):
                found[i] = picked[i]
        if memo.loss <= ceiling:
            chain.loss, chain.bandwidth = value, bandwidth
            excess = max(_AMPLE, math.log(max(value - chain.base, _TINY)) - log_aim)
        else:
            undo(links, walk)
        if hit:
            return FOUND
    return PAUSED
