"""A way in which the frontier's slots can be joined, as one machine word: its *key*.

The *labels* hold four bits a slot: the lowest slot of its component. A free slot holds its own number, so a
node enters at no cost. In a *marked* key, for K-terminal reliability, the lowest 16 bits are *marks*: one bit a
slot, set at the lowest slot of each component that holds a terminal. The labels then start at bit 12, which
can overlap the marks because the label of slot 0 is always 0.
"""

from core.compiled.jit import inline, lowest_bit
from core.evaluators.exact.workspace import WIDEST_MARKED

CUT_OFF = -1  # In place of a key: a terminal can no longer reach the others.
_ONES = 0x111111111111111
_APART = 0xEDCBA9876543210
_MARKED_LABELS = (1 << (4 * WIDEST_MARKED)) - 16
_MARKS = 0xFFFF


@inline
def _pack(labels: int, marks: int, marked: bool) -> int:
    return (labels << 12) | marks if marked else labels


@inline
def _unpack(key: int, marked: bool) -> tuple[int, int]:
    if marked:
        return ((key >> 12) & _MARKED_LABELS) | (_APART & ~_MARKED_LABELS), key & _MARKS
    return key, 0


@inline
def _label(labels: int, slot: int) -> int:
    return (labels >> (4 * slot)) & 15


@inline
def _slots_with(labels: int, label: int) -> int:
    """A 1 in the lowest of the four bits of each slot that has this label."""
    different = labels ^ (label * _ONES)
    different |= different >> 2
    return ~(different | (different >> 1)) & _ONES


@inline
def all_apart(marked: bool) -> int:
    return _pack(_APART, 0, marked)


@inline
def has_one_mark(key: int) -> bool:
    marks = key & _MARKS
    return marks & (marks - 1) == 0


@inline
def joined(key: int, slot: int, other_slot: int, marked: bool) -> int:
    """The key once the components of two slots are one."""
    labels, marks = _unpack(key, marked)
    one, other = _label(labels, slot), _label(labels, other_slot)
    low, high = min(one, other), max(one, other)
    labels ^= _slots_with(labels, high) * (low ^ high)
    marks = (marks & ~(1 << high)) | (((marks >> high) & 1) << low)
    return _pack(labels, marks, marked)


@inline
def detached(key: int, slot: int, marked: bool) -> int:
    """The key once a slot has left its component and stands alone, or CUT_OFF if that strands a terminal."""
    labels, marks = _unpack(key, marked)
    label = _label(labels, slot)
    others = _slots_with(labels, label) ^ (1 << (4 * slot))
    mark = (marks >> label) & 1
    new_label = (lowest_bit(others) >> 2) & 15
    labels ^= (others * (label ^ new_label)) ^ ((label ^ slot) << (4 * slot))
    marks ^= (mark << label) ^ (mark << new_label)
    strands_a_terminal = (others == 0) & ((mark != 0) | (not marked))  # With `and` it would be a slow branch.
    return CUT_OFF if strands_a_terminal else _pack(labels, marks, marked)


@inline
def companion(key: int, slot: int) -> int:
    """The lowest other slot of this one's component in a key without marks, or -1."""
    others = _slots_with(key, _label(key, slot)) ^ (1 << (4 * slot))
    return lowest_bit(others) >> 2 if others else -1


@inline
def with_mark(key: int, slot: int) -> int:
    """A marked key once this slot's component holds a terminal."""
    labels, _ = _unpack(key, True)
    return key | (1 << _label(labels, slot))
