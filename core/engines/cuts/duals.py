"""A bound on a linear program that does not rest on its solver (Neumaier and Shcherbina 2004).

For any y >= 0, a solution of A x >= b has c.x >= y.b + (c - y A).x, and the last term is least with each variable
at one of its limits. So the duals of a solver give a valid bound, however wrong they are.
"""

import math
from typing import NamedTuple

from core.compiled.jit import Floats, Ints, kernel
from core.model.tolerances import rounding_error

_ROUNDING_A_TERM = rounding_error(1) - rounding_error(0)


class Rows(NamedTuple):
    """Row i is the sum of values[k] * x[columns[k]] >= lowest[i], for k from first[i] up to first[i + 1]."""

    first: Ints
    columns: Ints
    values: Floats
    lowest: Floats


@kernel
def safe_bound(rows: Rows, duals: Floats, lower: Floats, upper: Floats, reduced_costs: Floats) -> float:
    """The bound, for variables within 0 and 1. `reduced_costs` holds c at first, and c - y A afterwards.

    What rounding can have added, to the bound or to it plus any one reduced cost, is taken off.
    """
    bound = size = 0.0
    terms = 2 + len(reduced_costs)
    for cost in reduced_costs:
        size += abs(cost)
    for row in range(len(duals)):
        if duals[row] > 0 and rows.lowest[row] > -math.inf:
            terms += 2
            bound += duals[row] * rows.lowest[row]
            size += duals[row] * abs(rows.lowest[row])
            for k in range(rows.first[row], rows.first[row + 1]):
                reduced_costs[rows.columns[k]] -= duals[row] * rows.values[k]
                size += duals[row] * abs(rows.values[k])
    for column in range(len(reduced_costs)):
        bound += reduced_costs[column] * (lower[column] if reduced_costs[column] > 0 else upper[column])
    return bound - size * terms * _ROUNDING_A_TERM
