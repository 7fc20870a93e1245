"""Dropping the partial designs that others beat, however the rest of the network is built.

A partial design has, for each state of the frontier, the chances that it then `works` and `fails`. The rest of the
network only sets the states' probabilities, so a whole design's reliability is linear in those chances. If a
*mixture* of designs that cost no more is as good in every state, then for any such probabilities one design of the
mixture is as good. So only the upper convex hull is kept, by Lark's filter.

"As good" allows a share `slack` on the smaller of the two chances, which then holds for the larger too. Designs are
only dropped for ones that stay, so a step costs the best design at most that share of both R and 1 - R.
"""

from typing import NamedTuple

import numpy as np

from core.compiled.jit import Flags, Floats, Ints, Matrix, inline, inner, kernel, raised
from core.compiled.records import Meters
from core.engines.frontier.game import solve_game
from core.engines.frontier.parameters import PARAMETERS

UNDECIDED, KEPT, DROPPED = range(3)
_MOST_REGRET = 1e6
_CANCELLING = 1e-13  # Of its terms: more than rounding can add to a sum of one term for each state.
_PIVOTS_A_STATE, _ENTRIES_A_UNIT = PARAMETERS.pivots_a_state, PARAMETERS.entries_a_unit


class Candidates(NamedTuple):
    """Partial designs by rising cost, with a row of chances each. `odds` are `fails` over `works`."""

    costs: Floats
    works: Matrix
    fails: Matrix
    odds: Matrix
    verdicts: Flags
    slack: float


class Filter(NamedTuple):
    """`rivals` lists kept designs, all of which cost no more than the one in hand. The others are scratch."""

    rivals: Ints
    table: Matrix
    basis: Ints
    weights: Floats


def make_filter(state_count: int) -> Filter:
    rivals, table = PARAMETERS.most_rivals, (state_count + 1, PARAMETERS.most_rivals + state_count + 1)
    return Filter(np.empty(rivals, np.int32), np.empty(table), np.empty(state_count, np.int32), np.empty(state_count))


@inline
def _beats(odds: Matrix, one: int, other: int, slack: float) -> bool:
    for state in range(odds.shape[1]):  # noqa: SIM110 - compiled code has no generators
        if odds[one, state] > odds[other, state] * (1 + slack):
            return False
    return True


@inline
def _is_beaten(candidates: Candidates, design: int, rivals: Ints) -> bool:
    for i in range(len(rivals) - 1, -1, -1):  # noqa: SIM110
        if _beats(candidates.odds, rivals[i], design, candidates.slack):
            return True
    return False


@inline
def _smaller_chance(candidates: Candidates, design: int, state: int) -> tuple[Matrix, float]:
    """The table that holds the design's smaller chance in this state, and the sign that makes more of it worse."""
    if candidates.odds[design, state] < 1:
        return candidates.fails, 1.0
    return candidates.works, -1.0


@inline
def _write_game(candidates: Candidates, design: int, rivals: Ints, table: Matrix, weights: Floats) -> None:
    """How much worse each rival is in each state, times the `weights` that keep all entries from -1 up."""
    for state in range(len(weights)):
        chances, sign = _smaller_chance(candidates, design, state)
        own, row = chances[design, state], table[state]
        scale = own
        for i in range(len(rivals)):
            row[i] = sign * (chances[rivals[i], state] - own)
            scale = max(scale, -row[i])
        weight = weights[state] = 1 / scale if own > 0 else 0.0
        for i in range(len(rivals)):
            if own > 0:
                row[i] = min(row[i] * weight, _MOST_REGRET)
            else:  # Its outcome is certain, so a rival is either no worse or of no use.
                row[i] = _MOST_REGRET if row[i] > 0 else -1.0


@inline
def _mixture_beats(candidates: Candidates, design: int, rivals: Ints, basis: Ints, shares: Floats) -> bool:
    """Check the game's answer on the chances themselves, so that nothing rests on the simplex method's rounding."""
    for state in range(len(basis)):
        chances, sign = _smaller_chance(candidates, design, state)
        own, excess, total = chances[design, state], 0.0, 0.0
        for i in range(len(basis)):
            if basis[i] < len(rivals) and shares[i] > 1e-15:  # A smaller share could underflow in a product.
                regret = sign * (chances[rivals[basis[i]], state] - own)
                excess += shares[i] * (regret + _CANCELLING * abs(regret))
                total += shares[i]
        if not (total > 0 and excess <= candidates.slack * own * total):
            return False
    return True


@inline
def _best_of_its_cost(candidates: Candidates, design: int, weights: Floats) -> tuple[int, int]:
    """The undecided design of this cost that is best if the states have these weights, and how many were seen."""
    best, least, other = design, 0.0, design + 1
    while other < len(candidates.costs) and candidates.costs[other] == candidates.costs[design]:
        if candidates.verdicts[other] == UNDECIDED:
            regret = 0.0
            for state in range(len(weights)):
                chances, sign = _smaller_chance(candidates, design, state)
                regret += weights[state] * sign * (chances[other, state] - chances[design, state])
            if regret < least:
                best, least = other, regret
        other += 1
    return best, other - design


@inner
def _add_rival(odds: Matrix, design: int, rivals: Ints, count: int) -> int:
    """List a design in place of those that it beats. They stay kept. Returns the list's length."""
    left = 0
    for i in range(count):
        rivals[left] = rivals[i]
        left += not _beats(odds, design, rivals[i], 0.0)
    rivals[left] = design
    return left + 1


@kernel
def filter_designs(
    candidates: Candidates, scratch: Filter, design: int, count: int, last_work: int, meter: Meters, stop: Flags
) -> tuple[int, int]:
    """Give verdicts from `design` on, with `count` rivals. Returns both anew: at the end, a pause, or a full list."""
    verdicts, table, basis, weights = candidates.verdicts, scratch.table, scratch.basis, scratch.weights
    states = len(basis)
    while design < len(verdicts) and count < len(scratch.rivals) and meter[0].work < last_work and not raised(stop):
        rivals = scratch.rivals[:count]
        if verdicts[design] != UNDECIDED:
            design += 1
            continue
        meter[0].work += 1 + count // 8
        if _is_beaten(candidates, design, rivals):
            verdicts[design] = DROPPED
            continue
        _write_game(candidates, design, rivals, table, weights)
        is_mixed, pivots = solve_game(table, count, basis, _PIVOTS_A_STATE * states)
        meter[0].work += (pivots + 3) * (states + 2) * (count + states + 16) // _ENTRIES_A_UNIT
        best = design
        if not is_mixed:  # At the weights of the game's other player this design beats every rival.
            for state in range(states):
                weights[state] *= table[states, count + state]
            best, seen = _best_of_its_cost(candidates, design, weights)
            meter[0].work += seen * states // _ENTRIES_A_UNIT
        else:
            for state in range(states):
                weights[state] = table[state, count + states]
            if _mixture_beats(candidates, design, rivals, basis, weights):
                verdicts[design] = DROPPED
                continue
        verdicts[best] = KEPT
        count = _add_rival(candidates.odds, best, scratch.rivals, count)
    return design, count
