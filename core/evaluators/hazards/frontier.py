"""The frontier algorithm with hazards. A state is a marked key and the open hazards that have failed.

A terminal that is down gets no mark, so it is excused. When the only marked component leaves the frontier, the state
is CLOSED: it works if no further terminal is up.

States that are far rarer than the failures found so far are dropped, and their mass widens the answer to an interval.
"""

import math
from typing import Any

from core.compiled.hash_index import BATCH, LOOK_AHEAD, clear_index, finder, first_place
from core.compiled.jit import Flags, Ints, generic, inline, inner, prefetch, raised
from core.compiled.records import Meters
from core.evaluators.exact.frontier import lift
from core.evaluators.exact.partition import CUT_OFF, all_apart, detached, has_one_mark, joined, with_mark
from core.evaluators.exact.reduce import failures_allowed, loss_at_least, loss_of
from core.evaluators.exact.steps import HAND_OVER, JOIN, LAST_MARK, LEAVE
from core.evaluators.hazards.steps import DRAW
from core.evaluators.hazards.workspace import States, Steps, Totals
from core.model.loss import TINIEST

# In place of a key. No key has all of its labels at 15.
CLOSED, FAILED, WORKS = -2, -3, -4
_SMALLEST_NORMAL = 2.3e-308


@inline
def times(mass: float, chance: float) -> float:
    """Their product, which is 0 only if one of them is."""
    product = mass * chance
    return max(product, TINIEST) if product < _SMALLEST_NORMAL and mass > 0 and chance > 0 else product


@inline
def _without(key: int, slot: int) -> int:
    rest = detached(key, slot, True)
    if rest != CUT_OFF:
        return rest
    return CLOSED if has_one_mark(key) else FAILED


@inline
def _draw(states: States, count: int, steps: Steps, place: int) -> int:
    step = steps[place]
    for i in range(count):
        state, copy = states[i], states[count + i]
        copy.key, copy.failed, copy.mass = state.key, state.failed | step.mask, times(state.mass, step.down)
        state.mass = times(state.mass, step.up)
    return 2 * count


@inline
def _decide_link(states: States, count: int, steps: Steps, place: int, all_marked: bool) -> int:
    """Leave each state as it is if the link fails, and write behind them those in which it works."""
    step, end = steps[place], count
    for i in range(count):
        state = states[i]
        is_void, key, mass = state.failed & step.mask != 0, state.key, state.mass
        state.failed &= ~step.forget
        if key == CLOSED:
            continue
        if step.kind == JOIN:
            if_up = joined(key, step.slot, step.other_slot, True)
            if_up = WORKS if all_marked and has_one_mark(if_up) else if_up
        else:
            if_up, state.key = key, _without(key, step.slot)
        if not is_void and if_up != state.key:
            states[end].key, states[end].failed, states[end].mass = if_up, state.failed, times(mass, step.up)
            state.mass = times(mass, step.down)
            end += 1
    return end


@inline
def _leave(states: States, count: int, slot: int) -> None:
    for i in range(count):
        if states[i].key != CLOSED:
            states[i].key = _without(states[i].key, slot)


@inline
def _mark(states: States, count: int, steps: Steps, place: int) -> None:
    step = steps[place]
    for i in range(count):
        state = states[i]
        if state.failed & step.mask == 0:
            state.key = FAILED if state.key == CLOSED else with_mark(state.key, step.slot)
        state.failed &= ~step.forget
        if step.kind == LAST_MARK and state.key != FAILED and (state.key == CLOSED or has_one_mark(state.key)):
            state.key = WORKS


@generic
def _digest(states: Any, state: int) -> int:
    return states[state].key + states[state].failed * 0x2545F4914F6CDD1D


@generic
def _are_equal(states: Any, one: int, other: int) -> bool:
    return states[one].key == states[other].key and states[one].failed == states[other].failed


find_or_add = finder(_digest, _are_equal)  # The demands' states have these two fields too.


@inner
def _merge(states: States, end: int, index: Ints, totals: Totals, stop: Flags) -> int:
    """Add up the states that are decided or too rare, and make the others distinct. Returns their number."""
    bits, count = clear_index(index, 2 * end), 0
    works = fails = dropped = 0.0
    least_mass = totals[0].least_mass
    for i in range(end):
        if i % BATCH == BATCH - 1 and raised(stop):
            break
        prefetch(index, first_place(_digest(states, min(i + LOOK_AHEAD, end - 1)), bits))
        key, failed, mass = states[i].key, states[i].failed, states[i].mass
        if key == WORKS:
            works += mass
        elif key == FAILED:
            fails += mass
        elif mass <= least_mass:
            dropped += mass
        else:
            found = find_or_add(index, bits, states, i, count)
            if found != count:
                states[found].mass += mass
            else:
                states[count].key, states[count].failed, states[count].mass = key, failed, mass
                count += 1
    totals[0].works += works
    totals[0].fails += fails
    totals[0].dropped += dropped
    return count


@inline
def _interval(totals: Totals, lifted: float) -> tuple[float, float]:
    works, fails, dropped = totals[0].works, totals[0].fails, totals[0].dropped
    high = lifted + loss_of(works, fails + dropped) if works > 0 else math.inf
    return (loss_of(works * math.exp(-lifted) + dropped, fails) if dropped > 0 else high), high


@inner
def hazard_frontier(
    steps: Steps,
    ceiling: float,
    last_work: int,
    rarest: float,
    states: States,
    index: Ints,
    totals: Totals,
    meter: Meters,
    stop: Flags,
) -> tuple[float, float]:
    """The least and the greatest loss. The greatest is infinite if it gives up, as `frontier_loss` does.

    A state is dropped if its mass is at most `rarest` times that of the failures so far.
    """
    total = totals[0]
    total.works, total.fails, total.dropped, total.least_mass, total.all_marked = 0.0, 0.0, 0.0, 0.0, False
    states[0].key, states[0].failed, states[0].mass = all_apart(True), 0, 1.0
    most_fails = failures_allowed(ceiling)
    count, lifted = 1, 0.0
    for place in range(len(steps)):
        kind = steps[place].kind
        meter[0].work += 3 + (count // 4 if kind == DRAW else count + count // 2)
        if kind == DRAW:
            count = _draw(states, count, steps, place)
        else:
            if kind == JOIN or kind == HAND_OVER:  # noqa: SIM109
                count = _decide_link(states, count, steps, place, total.all_marked)
            elif kind == LEAVE:
                _leave(states, count, steps[place].slot)
            else:
                _mark(states, count, steps, place)
                total.all_marked = kind == LAST_MARK
            count = _merge(states, count, index, totals, stop)
        if 2 * count > len(states) or meter[0].work > last_work or raised(stop) or total.fails > most_fails:
            return loss_at_least(total.fails), math.inf
        total.least_mass = rarest * total.fails if total.fails < 0.5 else 0.0
        if total.fails > 0.999 and total.works == 0:
            lifted += lift(states[:count])
    return _interval(totals, lifted)  # With the last mark set and one node left, every state is decided.
