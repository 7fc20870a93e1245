"""Whether some mixture of a matrix's columns is at most 0 in every row: a zero-sum game, by the simplex method.

With 2 added to every entry all are positive. Then y >= 0 with rows of at most 1 is such a mixture once it sums to
1/2, so the method maximises that sum. Its answers are only proposals, which the caller checks.
"""

from core.compiled.jit import Ints, Matrix, inline, inner

_SHIFT = 2.0
_SMALL = 1e-11


@inline
def _start(table: Matrix, columns: int, basis: Ints) -> None:
    rows = len(basis)
    for row in range(rows + 1):
        line = table[row]
        for column in range(columns):
            line[column] = line[column] + _SHIFT if row < rows else -1.0
        for column in range(rows):
            line[columns + column] = column == row
        line[columns + rows] = row < rows
    for row in range(rows):
        basis[row] = columns + row


@inline
def _entering(table: Matrix, rows: int, last: int) -> int:
    best, least, objective = -1, -_SMALL, table[rows]
    for column in range(last):
        if objective[column] < least:
            best, least = column, objective[column]
    return best


@inline
def _leaving(table: Matrix, rows: int, last: int, column: int) -> int:
    best, least = -1, 1e300
    for row in range(rows):
        if table[row, column] > _SMALL and table[row, last] < least * table[row, column]:
            best, least = row, table[row, last] / table[row, column]
    return best


@inline
def _pivot(table: Matrix, rows: int, last: int, row: int, column: int) -> None:
    source, scale = table[row], 1 / table[row, column]
    for i in range(last + 1):
        source[i] *= scale
    for other in range(rows + 1):
        if other != row:
            target, factor = table[other], table[other, column]
            for i in range(last + 1):
                target[i] -= factor * source[i]


@inner
def solve_game(table: Matrix, columns: int, basis: Ints, most_pivots: int) -> tuple[bool, int]:
    """Whether there is a mixture, and the pivots taken. The matrix is table[:rows, :columns], with entries from -1.

    If there is, column basis[row] has the share table[row, columns + rows]. If not, the weights
    table[rows, columns : columns + rows] on the rows make every column positive.
    """
    rows = len(basis)
    last = columns + rows
    _start(table, columns, basis)
    for pivots in range(most_pivots):
        column = _entering(table, rows, last)
        row = _leaving(table, rows, last, column) if column >= 0 else -1
        if row < 0 or table[rows, last] > 1 / _SHIFT + _SMALL:
            return table[rows, last] > 1 / _SHIFT - 1e-15, pivots
        _pivot(table, rows, last, row, column)
        basis[row] = column
    return False, most_pivots
