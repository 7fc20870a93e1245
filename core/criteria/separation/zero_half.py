"""New covers from known ones, by {0, 1/2} rounding (Caprara and Fischetti 1996).

Write covers in whole numbers and add some up. Make each link's coefficient even, by raising it, or by lowering it and
the right-hand side by one. If that side is then odd, halve the row and round it up. Sets of covers for which this cuts
off a fractional design are sought by Gaussian elimination modulo 2 (Koster, Zymolka and Kutschka 2009).
"""

import numpy as np

from core.compiled.jit import Floats, Matrix
from core.criteria.separation.separator import MOST_COVERS
from core.model.covers import CoverArrays, sums_of

_MOST_ROWS = 300
_DENOMINATORS = np.arange(1, 13)
_LEAST_VIOLATION = 0.1  # Before halving, where the most is 1.


def zero_half_covers(covers: CoverArrays, amounts: Floats, random: np.random.Generator) -> Matrix:
    rows, sides = _tight_rows(covers, amounts, random)
    slacks, is_high = np.maximum(0.0, rows @ amounts - sides), amounts > 0.5
    # Making a coefficient even loses as much of the violation as the link's amount lies from 0 or 1.
    losses = np.minimum(amounts, 1 - amounts)
    columns = np.argsort(-losses, kind="stable")[: np.count_nonzero(losses > 1e-6)]
    is_odd = (sides + rows @ is_high) % 2 == 1
    table = np.hstack([rows[:, columns] % 2 == 1, np.eye(len(rows), dtype=bool), is_odd[:, None]])
    prices, is_free = np.concatenate([losses[columns], slacks, [0.0]]), np.ones(len(rows), bool)
    found: dict[bytes, tuple[float, np.ndarray]] = {}
    for column in range(len(columns)):
        holders = np.flatnonzero(table[:, column])
        if len(pivots := holders[is_free[holders]]):
            is_free[pivot := pivots[0]] = False  # The rows are in the order of their slack.
            changed = holders[holders != pivot]
            table[changed] ^= table[pivot]
            changed = changed[table[changed, -1]]
            for row, loss in zip(changed.tolist(), (table[changed] @ prices).tolist(), strict=True):
                if loss < 1 - _LEAST_VIOLATION:
                    members = table[row, len(columns) : -1].copy()
                    found[members.tobytes()] = loss, members
    if not found:
        return np.empty((0, len(amounts)))
    members = np.array([members for _, members in found.values()], float)
    sums = members @ rows
    lowered = (sums % 2 == 1) & is_high
    halves, needed = np.ceil((sums - lowered) / 2), np.ceil((members @ sides - lowered.sum(axis=1)) / 2)
    shares = np.minimum(1.0, halves[needed > 0] / needed[needed > 0, None])
    distances = (1 - shares @ amounts) / (np.linalg.norm(shares, axis=1) + 1e-9)
    best = np.argsort(-distances, kind="stable")[:MOST_COVERS]
    return shares[best[distances[best] > 1e-3]]


def _tight_rows(covers: CoverArrays, amounts: Floats, random: np.random.Generator) -> tuple[Matrix, Floats]:
    """Covers with little slack, the least first, as whole coefficients and right-hand sides.

    Any multiple of a cover still holds with its coefficients rounded up. The multiple that loses least is taken.
    """
    sums = sums_of(covers, amounts)
    near = np.flatnonzero(sums < 1.4)
    near = near[np.argsort(sums[near] + 1e-3 * random.random(len(near)))[:_MOST_ROWS]]
    shares = np.zeros((len(near), len(amounts)))
    for row, cover in enumerate(near.tolist()):
        entries = slice(covers.first[cover], covers.first[cover + 1])
        shares[row, covers.links[entries]] = covers.shares[entries]
    used, tolerance = np.flatnonzero(amounts > 1e-9), 0.1 / len(amounts) / 1000
    slacks = np.array([np.ceil(shares[:, used] * side - tolerance) @ amounts[used] - side for side in _DENOMINATORS])
    looseness = np.array([(np.ceil(shares * side - tolerance) / side - shares).sum(axis=1) for side in _DENOMINATORS])
    best = (slacks + 1e-2 * looseness + 1e-4 * _DENOMINATORS[:, None]).argmin(axis=0)
    slack = slacks[best, np.arange(len(near))]
    kept = np.argsort(slack, kind="stable")[: np.count_nonzero(slack < 1 - _LEAST_VIOLATION)]
    sides = _DENOMINATORS[best[kept]].astype(float)
    return np.maximum(0.0, np.ceil(shares[kept] * sides[:, None] - tolerance)), sides
