"""The rows that hold a cut's variable z at or above its chance.

Let f(T) be what a cut counts for in a design that has the set T of its columns. A row z + c.x >= a is valid
if f(T) + c(T) >= a for every T. The row that is highest at a fractional x touches the convex envelope of f there,
and is the dual solution of: mix sets T, as cheaply as can be, so that each column is in a share x of them. That
small program is solved over the columns with x > 0, and the others are lifted in.
"""

import math
from typing import NamedTuple

import numpy as np

from core.compiled.jit import Flags, Floats, Ints, Matrix, inline, inner, kernel
from core.compiled.records import i4
from core.engines.cuts.parts import LARGEST_SIZE, Cuts
from core.model.tolerances import BOUND_MARGIN

FORBIDDEN = 300.0  # Stands for the chance of a cut that is likelier than the box allows. Any value would be valid.
_WIDEST = 8  # Columns in the small program.
_LIFTED_TOGETHER = 4


class Family(NamedTuple):
    """Chances are in units of `unit`, the unreliability that the box allows. No design has a column that `is_out`."""

    cuts: Cuts
    columns: Ints
    downs: Floats
    is_out: Flags
    unit: float


class Envelope(NamedTuple):
    """The small program. Sets of the `support` are bit masks, which index `chances`, `values`, `sizes` and `sums`.

    `duals` holds c for the support, and then a. The basis is the sets in `basis`, with `shares` as their values.
    """

    support: Ints
    chances: Floats
    values: Floats
    sizes: Ints
    sums: Floats
    duals: Floats
    basis: Ints
    shares: Floats
    inverse: Matrix
    direction: Floats


def make_envelope() -> Envelope:
    sets, rows = 2**_WIDEST, _WIDEST + 1
    return Envelope(
        support=np.empty(rows, i4),
        chances=np.empty(sets),
        values=np.empty(sets),
        sizes=np.empty(sets, i4),
        sums=np.empty(sets),
        duals=np.empty(rows),
        basis=np.empty(rows, i4),
        shares=np.empty(rows),
        inverse=np.empty((rows, rows)),
        direction=np.empty(rows),
    )


@inner
def _value(cuts: Cuts, cut: int, chance: float, size: int) -> float:
    """f, for a design in which the cut has this chance and size."""
    factor = cuts[cut].factor[min(size, LARGEST_SIZE)]
    return FORBIDDEN if factor == math.inf or chance > 1 + BOUND_MARGIN else chance * factor


@inline
def _load_support(family: Family, cut: int, x: Floats, envelope: Envelope) -> int:
    """List the cut's columns with the largest x, in falling order, and f of each set of them. Returns their number."""
    support, record, width = envelope.support, family.cuts[cut], 0
    for column in family.columns[record.first : record.last]:
        if x[column] > 1e-7 and not family.is_out[column]:
            place = width
            while place > 0 and x[support[place - 1]] < x[column]:
                support[place] = support[place - 1]
                place -= 1
            support[place] = column
            width = min(width + 1, _WIDEST)
    envelope.chances[0], envelope.sizes[0] = record.given_chance / family.unit, record.given_count
    for i in range(width):
        for smaller in range(1 << i):
            envelope.chances[smaller + (1 << i)] = envelope.chances[smaller] * family.downs[support[i]]
            envelope.sizes[smaller + (1 << i)] = envelope.sizes[smaller] + 1
    for subset in range(1 << width):
        envelope.values[subset] = _value(family.cuts, cut, envelope.chances[subset], envelope.sizes[subset])
    return width


@inline
def _start_from_chain(envelope: Envelope, x: Floats, width: int) -> None:
    """A first basis: the sets of the k largest columns, for each k. The last row says that shares add up to 1."""
    for k in range(width + 1):
        envelope.basis[k] = (1 << k) - 1
        for row in range(width + 1):
            envelope.inverse[k, row] = 0.0
        envelope.inverse[k, k - 1 if k > 0 else width] = 1.0
        envelope.shares[k] = min(1.0, x[envelope.support[k - 1]]) if k > 0 else 1.0
        if k < width:
            envelope.inverse[k, k] = -1.0
            envelope.shares[k] -= min(1.0, x[envelope.support[k]])


@inner
def _lowest_set(envelope: Envelope, width: int) -> int:
    """The T with the least f(T) + c(T). It leaves c(T) for every T in `sums`."""
    sums, values, lowest = envelope.sums, envelope.values, 0
    sums[0] = 0.0
    for i in range(width):
        for smaller in range(1 << i):
            subset = smaller + (1 << i)
            sums[subset] = sums[smaller] + envelope.duals[i]
            if values[subset] + sums[subset] < values[lowest] + sums[lowest]:
                lowest = subset
    return lowest


@inline
def _pivot(envelope: Envelope, width: int, entering: int) -> bool:
    """One step of the simplex method. False if rounding has left it no way on."""
    inverse, direction, shares, leaving = envelope.inverse, envelope.direction, envelope.shares, -1
    for k in range(width + 1):
        direction[k] = inverse[k, width]
        for i in range(width):
            direction[k] += inverse[k, i] * ((entering >> i) & 1)
        if direction[k] > 1e-9 and (leaving < 0 or shares[k] * direction[leaving] < shares[leaving] * direction[k]):
            leaving = k
    if leaving < 0:
        return False
    envelope.basis[leaving] = entering
    shares[leaving] /= direction[leaving]
    for i in range(width + 1):
        inverse[leaving, i] /= direction[leaving]
    for k in range(width + 1):
        if k != leaving:
            shares[k] = max(0.0, shares[k] - direction[k] * shares[leaving])
            for i in range(width + 1):
                inverse[k, i] -= direction[k] * inverse[leaving, i]
    return True


@inner
def _touching_row(family: Family, cut: int, x: Floats, envelope: Envelope) -> tuple[int, float]:
    """Leave c in `duals`. Returns the support's width, and a.

    However well the simplex method has done, a is computed from c afresh, so the row is valid for the support.
    """
    width, duals = _load_support(family, cut, x, envelope), envelope.duals
    _start_from_chain(envelope, x, width)
    for _ in range(8 * width + 1):
        for i in range(width + 1):
            duals[i] = 0.0
            for k in range(width + 1):
                duals[i] += envelope.values[envelope.basis[k]] * envelope.inverse[k, i]
            duals[i] *= -1 if i < width else 1
        lowest = _lowest_set(envelope, width)
        is_optimal = envelope.values[lowest] + envelope.sums[lowest] >= duals[width] * (1 - 1e-7)
        if is_optimal or not _pivot(envelope, width, lowest):
            break
    for i in range(width):
        duals[i] = max(duals[i], 0.0)
    lowest = _lowest_set(envelope, width)
    return width, (envelope.values[lowest] + envelope.sums[lowest]) * (1 - BOUND_MARGIN)


@kernel
def envelope_values(family: Family, x: Floats, envelope: Envelope, values: Floats) -> None:
    """Write the height of each cut's touching row at x, leaving out any columns beyond the support."""
    for cut in range(len(family.cuts)):
        width, values[cut] = _touching_row(family, cut, x, envelope)
        for i in range(width):
            values[cut] -= envelope.duals[i] * x[envelope.support[i]]


@inline
def _lifted(
    family: Family, cut: int, envelope: Envelope, needy: Ints, a: float, down: float, best_down: float
) -> float:
    """The coefficient of a column outside the support.

    Take a set T of the support and j further columns. Each of those gets at least 1 / j of a - c(T) - f, where f
    is taken with the other j - 1 as reliable as any can be. So together they make up what is missing.
    """
    coefficient = 0.0
    for subset in needy:
        height, chance = a - envelope.sums[subset], envelope.chances[subset] * down
        for j in range(1, _LIFTED_TOGETHER):
            coefficient = max(coefficient, (height - _value(family.cuts, cut, chance, envelope.sizes[subset] + j)) / j)
            chance *= best_down
        coefficient = max(coefficient, height / _LIFTED_TOGETHER)  # For all larger j, since f is never negative.
    return coefficient


@kernel
def write_row(
    family: Family, cut: int, x: Floats, envelope: Envelope, needy: Ints, columns: Ints, coefficients: Floats
) -> tuple[int, float]:
    """Write c of the cut's touching row at x. Returns the number of its entries, and a. `needy` is scratch."""
    width, a = _touching_row(family, cut, x, envelope)
    needy_count = 0
    for subset in range(1 << width):
        needy[needy_count] = subset
        needy_count += envelope.sums[subset] < a
    count, best_down = width, 1.0
    for i in range(width):
        columns[i], coefficients[i] = envelope.support[i], min(a, envelope.duals[i])
    for column in family.columns[family.cuts[cut].first : family.cuts[cut].last]:
        is_lifted = not family.is_out[column]
        for i in range(width):
            is_lifted &= envelope.support[i] != column
        if is_lifted:
            columns[count], best_down = column, min(best_down, family.downs[column])
            count += 1
    last_down, coefficient = math.nan, 0.0
    for i in range(width, count):
        if family.downs[columns[i]] != last_down:
            last_down = family.downs[columns[i]]
            coefficient = _lifted(family, cut, envelope, needy[:needy_count], a, last_down, best_down)
        coefficients[i] = coefficient
    return count, a
