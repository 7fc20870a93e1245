"""The frontier algorithm on at most so many states. The rarest are dropped, and their masses added up.

The states split the outcomes of the links into disjoint events. So the network fails with at least the mass that
was seen to fail, and with at most that and all that was dropped.
"""

import math
from typing import NamedTuple

import numpy as np

from core.compiled.hash_index import clear_index, finder
from core.compiled.jit import Flags, Floats, Ints, Longs, inline, inner, kernel, raised
from core.compiled.records import Links, Meters
from core.evaluators.exact.order import NO_ORDER, find_order
from core.evaluators.exact.reduce import load
from core.evaluators.exact.steps import HAND_OVER, JOIN, LAST_MARK, plan_steps
from core.evaluators.exact.workspace import WIDEST_TRUNCATED, Steps, Workspace
from core.evaluators.truncated.rows import CONNECTED, CUT_OFF, OPEN, ROW, apply_step

STATE_WORK = 2  # Of one state in one step.
_WORDS = ROW // 8
_BEAM_WIDTH = 8
_POWERS = 1100  # Of two, from 1 down to the least float.


class Table(NamedTuple):
    """The states. `words` is the memory of `rows`, `places` their hash index, and `totals` the mass of each outcome."""

    rows: Flags
    words: Longs
    masses: Floats
    places: Ints
    counts: Ints
    totals: Floats


def make_table(most_states: int) -> Table:
    """`most_states` must be a power of two. A step can double them."""
    words, index = np.empty(2 * most_states * _WORDS, np.int64), np.empty(4 * most_states, np.int32)
    return Table(
        words.view(np.uint8), words, np.empty(2 * most_states), index, np.empty(_POWERS, np.int32), np.zeros(3)
    )


@kernel
def plan_wide(links: Links, is_terminal: Flags, workspace: Workspace) -> tuple[int, bool]:
    """Write the steps of a connected graph. Returns their number, or -1, and whether rows need marks."""
    graph = workspace.graph
    count, _, terminals = load(links, workspace.counting[: len(links)], is_terminal, graph)
    beam_width = min(_BEAM_WIDTH, len(workspace.beam.prefixes) // len(graph.nodes))
    if count < 2 or find_order(graph, count, WIDEST_TRUNCATED, beam_width, workspace.beam, workspace.stop) == NO_ORDER:
        return -1, False
    marked = terminals < count
    return plan_steps(graph, graph.stack[:count], terminals, marked, WIDEST_TRUNCATED, workspace.steps), marked


@inline
def _move(table: Table, source: int, target: int) -> None:
    one, other = table.words[source * _WORDS :], table.words[target * _WORDS :]
    for word in range(_WORDS):
        other[word] = one[word]
    table.masses[target] = table.masses[source]


@inline
def _are_equal(words: Longs, one: int, other: int) -> bool:
    first, second, difference = words[one * _WORDS :], words[other * _WORDS :], 0
    for word in range(_WORDS):
        difference |= first[word] ^ second[word]
    return difference == 0


@inline
def _digest(words: Longs, state: int) -> int:
    row, scrambled = words[state * _WORDS :], 0
    for word in range(_WORDS):
        scrambled = (scrambled ^ (scrambled >> 29) ^ row[word]) * 0x5851F42D4C957F2D
    return scrambled


_find_or_add = finder(_digest, _are_equal)


@inner
def _merge(table: Table, end: int) -> int:
    """Make the states up to `end` distinct, without those of no mass. Returns their number."""
    masses, bits, count = table.masses, clear_index(table.places, 2 * end), 0
    for state in range(end):
        if masses[state] > 0:
            found = _find_or_add(table.places, bits, table.words, state, count)
            if found != count:
                masses[found] += masses[state]
            else:
                _move(table, state, count)
                count += 1
    return count


@inner
def _drop_rarest(table: Table, count: int, most: int) -> tuple[int, float]:
    """Keep at most so many states, by the powers of two of their masses. Returns their number and the mass dropped."""
    counts, masses = table.counts, table.masses
    for power in range(_POWERS):
        counts[power] = 0
    for state in range(count):
        counts[1 - math.frexp(masses[state])[1]] += 1
    power = kept = 0
    while kept + counts[power] <= most:
        kept += counts[power]
        power += 1
    least, kept, dropped = math.ldexp(1.0, 1 - power), 0, 0.0
    for state in range(count):
        if masses[state] >= least:
            _move(table, state, kept)
            kept += 1
        else:
            dropped += masses[state]
    return kept, dropped


@inline
def _step(table: Table, count: int, steps: Steps, i: int, marked: bool, all_marked: bool) -> int:
    """Scale the states for the outcome that leaves them as they are, and write the other's behind them."""
    step, masses = steps[i], table.masses
    changes, stays = 1.0, 0.0
    if step.kind in (JOIN, HAND_OVER):
        changes, stays = (step.up, step.down) if step.kind == JOIN else (step.down, step.up)
    end, fails, works = count, 0.0, 0.0
    for state in range(count):
        _move(table, state, end)
        masses[state], masses[end] = masses[state] * stays, masses[state] * changes
        outcome = apply_step(table.rows[end * ROW :], step.kind, step.slot, step.other_slot, marked, all_marked)
        fails += masses[end] if outcome == CUT_OFF else 0.0
        works += masses[end] if outcome == CONNECTED else 0.0
        end += outcome == OPEN
    table.totals[CUT_OFF] += fails
    table.totals[CONNECTED] += works
    return _merge(table, end)


@kernel
def run_truncated(
    steps: Steps, marked: bool, least_fails: float, most_share: float, table: Table, meter: Meters, stop: Flags
) -> tuple[float, float, float]:
    """The masses that work, that fail, and that were dropped. The last is infinite if it was stopped, or gave up.

    It gives up on dropping more than `most_share` of the chance that the network fails, or of the chance that it works.
    """
    totals, most_states = table.totals, len(table.masses) // 2
    for slot in range(ROW):
        table.rows[slot] = slot
    table.masses[0], totals[CUT_OFF], totals[CONNECTED] = 1.0, 0.0, 0.0
    count, dropped, all_marked = 1, 0.0, False
    for i in range(len(steps)):
        all_marked |= steps[i].kind == LAST_MARK
        meter[0].work += STATE_WORK * count
        count = _step(table, count, steps, i, marked, all_marked)
        if count > most_states:
            count, mass = _drop_rarest(table, count, most_states)
            dropped += mass
        if raised(stop) or dropped > most_share * min(max(least_fails, totals[CUT_OFF]), max(0, 1 - totals[CUT_OFF])):
            return 0.0, 0.0, math.inf
    left = 0.0  # Only the last node is left, so what has not failed is connected.
    for state in range(count):
        left += table.masses[state]
    return totals[CONNECTED] + left, totals[CUT_OFF], dropped
