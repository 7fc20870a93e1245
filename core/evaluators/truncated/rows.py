"""A way in which a wide frontier can be joined, as a *row* of 64 bytes.

Each slot's byte holds the lowest slot of its component, plus MARKED if that holds a terminal. A free slot holds its
own number. As in `exact.partition`, marks are not used if every node is a terminal.
"""

import numpy as np

from core.compiled.jit import Flags, inline
from core.evaluators.exact.steps import HAND_OVER, JOIN, LEAVE

ROW = 64
OPEN, CUT_OFF, CONNECTED = range(3)
_MARKED = 64


@inline
def _relabel(row: Flags, one: int, other: int, label: int) -> None:
    first, second, new = np.uint8(one), np.uint8(other), np.uint8(label)
    for slot in range(ROW):
        row[slot] = new if (row[slot] == first) | (row[slot] == second) else row[slot]


@inline
def _join(row: Flags, slot: int, other_slot: int) -> None:
    one, other = int(row[slot]), int(row[other_slot])
    _relabel(row, one, other, min(one % _MARKED, other % _MARKED) | ((one | other) & _MARKED))


@inline
def _detach(row: Flags, slot: int, marked: bool) -> bool:
    """Let the slot stand alone. False if that strands a terminal."""
    label = int(row[slot])
    row[slot] = slot
    if label % _MARKED != slot:
        return True
    for other in range(slot + 1, ROW):
        if row[other] == label:
            _relabel(row, label, label, other | (label & _MARKED))
            row[slot] = slot
            return True
    return marked and label < _MARKED


@inline
def _has_one_mark(row: Flags) -> bool:
    marks = 0
    for slot in range(ROW):
        marks += row[slot] == slot + _MARKED
    return marks == 1


@inline
def apply_step(row: Flags, kind: int, slot: int, other_slot: int, marked: bool, all_marked: bool) -> int:
    """Rewrite a row for the outcome of a step that changes it: a join that works, or a hand-over that fails."""
    if kind in (HAND_OVER, LEAVE):
        return OPEN if _detach(row, slot, marked) else CUT_OFF
    if kind == JOIN:
        _join(row, slot, other_slot)
    else:
        _relabel(row, row[slot], row[slot], row[slot] | _MARKED)
    return CONNECTED if all_marked and _has_one_mark(row) else OPEN
