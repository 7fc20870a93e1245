"""The *layers* of a decision diagram: the states after each step of a plan, and where each of them leads.

A state is a row of keys (see `exact.partition`) that all meet the same outcomes of the links. Two more keys
stand for what is decided, and every step leaves them as they are. Their rows come first in each layer.
"""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.compiled.hash_index import clear_index, finder
from core.compiled.jit import Floats, Ints, Longs, Matrix, array_of, inline, kernel
from core.evaluators.diagram.plan import Plan, Step
from core.evaluators.exact.partition import CUT_OFF, all_apart, detached, has_one_mark, joined, with_mark
from core.evaluators.exact.steps import HAND_OVER, JOIN, LEAVE

Keys = Annotated[NDArray[Any], array_of(np.int64, 2)]

CONNECTED = -2  # In place of a key: the terminals are connected, whatever follows.
FAILED, WORKING, FIRST_OPEN = range(3)  # The places of CUT_OFF and CONNECTED in a layer, and of the next state.


class Successors(NamedTuple):
    """Each state's place in the next layer, if the step's links fail and if they work, and that layer's size."""

    down: Ints
    up: Ints
    size: int


def first_layer(plan: Plan) -> Keys:
    """The decided states, and at FIRST_OPEN the one in which nothing is joined."""
    return np.array([[CUT_OFF], [CONNECTED], [_first_key(plan.marked)]])


def layers(plan: Plan) -> Iterator[tuple[Successors, Keys]]:
    """For each step where it leads, and the states after it. In the last layer all but FAILED are connected."""
    keys = first_layer(plan)
    for step in plan.steps:
        successors, keys, _ = advance(keys, step, plan.marked)
        yield successors, keys


def advance(keys: Keys, step: Step, marked: bool, seeds: Sequence[Keys] = ()) -> tuple[Successors, Keys, list[Ints]]:
    """Take a step. Returns where the states lead, the next layer, and the places in it of further states, `seeds`."""
    outcomes = [after(keys, step, marked, works) for works in ((False, True) if step.links else (False,))]
    rows = np.concatenate([*outcomes, *seeds])
    places, index = np.empty(len(rows), np.int32), np.empty(1 << (2 * len(rows)).bit_length(), np.int32)
    size = _keep_distinct(rows, index, places)
    parts, start = [], 0
    for part in (*outcomes, *seeds):
        parts.append(places[start : (start := start + len(part))])
    return Successors(parts[0], parts[len(outcomes) - 1], size), rows[:size].copy(), parts[len(outcomes) :]


def after(keys: Keys, step: Step, marked: bool, works: bool = True) -> Keys:
    """Each key after a step whose links work, or fail."""
    found = keys.copy()
    _apply(found.ravel(), step.kind, step.slot, step.other_slot, works, marked, step.all_marked)
    return found


def forward(masses: Matrix, successors: Successors, up: float, down: float) -> Matrix:
    """The probabilities of the next layer's states. Each column is a distribution of its own."""
    found = np.zeros((successors.size, masses.shape[1]))
    _scatter(masses, successors.down, down, found)
    _scatter(masses, successors.up, up, found)
    return found


def backward(values: Floats, successors: Successors, up: float, down: float) -> Floats:
    """The expected value of each state, from those of the next layer. States lie along the last axis."""
    return up * values.take(successors.up, axis=-1) + down * values.take(successors.down, axis=-1)


@inline
def _key_after(key: int, kind: int, slot: int, other_slot: int, works: bool, marked: bool) -> int:
    if kind == JOIN:
        return joined(key, slot, other_slot, marked) if works else key
    if kind == HAND_OVER:
        return key if works else detached(key, slot, marked)
    return detached(key, slot, marked) if kind == LEAVE else with_mark(key, slot)


@kernel
def _first_key(marked: bool) -> int:
    return all_apart(marked)


@kernel
def _apply(keys: Longs, kind: int, slot: int, other_slot: int, works: bool, marked: bool, all_marked: bool) -> None:
    for i in range(len(keys)):
        if keys[i] != CUT_OFF and keys[i] != CONNECTED:
            key = _key_after(keys[i], kind, slot, other_slot, works, marked)
            keys[i] = CONNECTED if all_marked and key != CUT_OFF and has_one_mark(key) else key


@inline
def _digest(rows: Keys, row: int) -> int:
    return rows[row, 0] * 0x2545F4914F6CDD1D + rows[row, -1]


@inline
def _are_equal(rows: Keys, one: int, other: int) -> bool:
    return rows[one, 0] == rows[other, 0] and rows[one, -1] == rows[other, -1]


_find_or_add = finder(_digest, _are_equal)


@kernel
def _keep_distinct(rows: Keys, index: Ints, places: Ints) -> int:
    """Move the distinct rows, of one or two keys, to the front. Writes each row's place there, and returns how many."""
    bits, count = clear_index(index, len(index)), 0
    for i in range(len(rows)):
        places[i] = _find_or_add(index, bits, rows, i, count)
        if places[i] == count:
            rows[count, 0], rows[count, -1] = rows[i, 0], rows[i, -1]
            count += 1
    return count


@kernel
def _scatter(masses: Matrix, places: Ints, chance: float, found: Matrix) -> None:
    for state in range(len(masses)):
        source, target = masses[state], found[places[state]]
        for column in range(len(source)):
            target[column] += chance * source[column]
