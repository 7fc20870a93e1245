"""The frontier algorithm: decide each link in turn, and keep the probability of every way the frontier can be joined.

A *state* is such a way with its probability, its *mass*. A link leaves each state as it is in one of its two
outcomes. So a step scales the states in place, writes those of the other outcome behind them, and merges.
"""

import math
from typing import Any

from core.compiled.hash_index import BATCH, LOOK_AHEAD, clear_index, finder, first_place
from core.compiled.jit import Ints, generic, inline, inner, prefetch, raised
from core.compiled.records import Meters
from core.evaluators.exact.partition import CUT_OFF, all_apart, detached, has_one_mark, joined, with_mark
from core.evaluators.exact.reduce import failures_allowed, loss_at_least, loss_of
from core.evaluators.exact.steps import HAND_OVER, JOIN, LAST_MARK, LEAVE
from core.evaluators.exact.workspace import States, StateTable, Steps


@inline
def _digest(states: States, state: int) -> int:
    return states[state].key


@inline
def _are_equal(states: States, one: int, other: int) -> bool:
    return states[one].key == states[other].key


_find_or_add = finder(_digest, _are_equal)


@inner
def _fold(states: States, count: int, start: int, end: int, index: Ints, bits: int) -> int:
    """Add states[start:end] to the `count` distinct states that the index holds. Returns their new number."""
    for i in range(start, end):
        prefetch(index, first_place(_digest(states, min(i + LOOK_AHEAD, end - 1)), bits))
        key, mass = states[i].key, states[i].mass
        found = _find_or_add(index, bits, states, i, count)
        if found != count:
            states[found].mass += mass
        else:
            states[count].key, states[count].mass = key, mass
            count += 1
    return count


@inline
def merge(table: StateTable, end: int) -> None:
    """Make the states up to `end` distinct. Those before the table's count are so already, and are in its index."""
    states, index, totals = table.states, table.places, table.totals[0]
    if totals.count == 0 or 2 * end > 1 << totals.bits:
        totals.count, totals.bits = 0, clear_index(index, max(32, 3 * end))
    for start in range(totals.count, end, BATCH):
        if not raised(table.stop):
            totals.count = _fold(states, totals.count, start, min(start + BATCH, end), index, totals.bits)


@inline
def _join(table: StateTable, slot: int, other_slot: int, up: float, down: float) -> int:
    """If the link works, it joins two components. Returns the end of the states to merge."""
    states, totals = table.states, table.totals[0]
    marked, all_marked, end, works = totals.marked, totals.all_marked, totals.count, 0.0
    for i in range(totals.count):
        key, mass = joined(states[i].key, slot, other_slot, marked), states[i].mass
        changes = key != states[i].key
        succeeds = all_marked & has_one_mark(key)
        states[i].mass = mass * down if changes else mass
        works += mass * up if succeeds else 0.0
        states[end].key, states[end].mass = key, mass * up
        end += changes & (not succeeds)
    totals.works += works
    return end


@inline
def _hand_over(table: StateTable, slot: int, up: float, down: float) -> int:
    """If the link fails, the slot's new node stands alone. Returns the end of the states to merge."""
    states, totals = table.states, table.totals[0]
    marked, end, fails = totals.marked, totals.count, 0.0
    for i in range(totals.count):
        key, mass = detached(states[i].key, slot, marked), states[i].mass
        changes = key != states[i].key
        states[i].mass = mass * up if changes else mass
        fails += mass * down if key == CUT_OFF else 0.0
        states[end].key, states[end].mass = key, mass * down
        end += changes & (key != CUT_OFF)
    totals.fails += fails
    return end


@inline
def _leave(table: StateTable, slot: int) -> int:
    """Rewrite every state without the slot. Returns the end of the states to merge."""
    states, totals = table.states, table.totals[0]
    marked, end, fails = totals.marked, 0, 0.0
    for i in range(totals.count):
        key, mass = detached(states[i].key, slot, marked), states[i].mass
        fails += mass if key == CUT_OFF else 0.0
        states[end].key, states[end].mass = key, mass
        end += key != CUT_OFF
    totals.count, totals.fails = 0, totals.fails + fails
    return end


@inline
def _mark(table: StateTable, slot: int, is_last: bool) -> int:
    """Rewrite every state with a terminal in the slot. Returns the end of the states to merge."""
    states, totals = table.states, table.totals[0]
    end = 0
    for i in range(totals.count):
        key, mass = with_mark(states[i].key, slot), states[i].mass
        if is_last and has_one_mark(key):
            totals.works += mass
        else:
            states[end].key, states[end].mass = key, mass
            end += 1
    totals.count, totals.all_marked = 0, is_last
    return end


@generic
def _total_mass(states: Any) -> float:
    total = 0.0
    for i in range(len(states)):
        total += states[i].mass
    return total


@generic
def lift(states: Any) -> float:
    """Scale up masses that are close to underflow. Returns the logarithm of the factor."""
    total = _total_mass(states)
    if not 0 < total < 1e-100:
        return 0.0
    for i in range(len(states)):
        states[i].mass /= total
    return -math.log(total)


@inner
def frontier_loss(
    steps: Steps, marked: bool, ceiling: float, work_limit: int, table: StateTable, meter: Meters
) -> tuple[float, bool]:
    """The loss and True, or a lower bound and False: above `ceiling`, out of memory or work, or stopped."""
    states, totals = table.states, table.totals[0]
    totals.count, totals.works, totals.fails, totals.marked, totals.all_marked = 0, 0.0, 0.0, marked, False
    states[0].key, states[0].mass = all_apart(marked), 1.0
    merge(table, 1)
    most_fails = failures_allowed(ceiling)
    last_work, lifted = meter[0].work + work_limit, 0.0
    for i in range(len(steps)):
        step = steps[i]
        meter[0].work += totals.count + 3
        if step.kind == JOIN:
            end = _join(table, step.slot, step.other_slot, step.up, step.down)
        elif step.kind == HAND_OVER:
            end = _hand_over(table, step.slot, step.up, step.down)
        elif step.kind == LEAVE:
            end = _leave(table, step.slot)
        else:
            end = _mark(table, step.slot, step.kind == LAST_MARK)
        merge(table, end)
        out_of_means = 2 * totals.count > len(states) or meter[0].work > last_work or raised(table.stop)
        if out_of_means or totals.fails > most_fails:
            return loss_at_least(totals.fails), False
        if totals.fails > 0.999 and totals.works == 0:
            lifted += lift(states[: totals.count])
    # Only the last node is left, so what has not failed is connected.
    return lifted + loss_of(totals.works + _total_mass(states[: totals.count]), totals.fails), True
