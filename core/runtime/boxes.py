"""Sets of boxes. A box is a row of upper limits, one for each figure, and no box of a set lies within another."""

import math

import numpy as np

from core.compiled.jit import Flags, Floats, Matrix, inner, kernel


@inner
def _is_within(boxes: Matrix, one: int, others: Matrix, other: int) -> bool:
    for place in range(boxes.shape[1]):  # noqa: SIM110 - compiled code has no generators
        if boxes[one, place] > others[other, place]:
            return False
    return True


@inner
def _is_beyond(rows: Matrix, row: int, corners: Matrix, corner: int) -> bool:
    for place in range(rows.shape[1]):  # noqa: SIM110
        if rows[row, place] <= corners[corner, place]:
            return False
    return True


@kernel
def _mark_outside(boxes: Matrix, others: Matrix, marks: Flags) -> None:
    for box in range(len(boxes)):
        other = 0
        while other < len(others) and not _is_within(boxes, box, others, other):
            other += 1
        marks[box] = other == len(others)


@kernel
def _mark_beyond(rows: Matrix, corners: Matrix, marks: Flags) -> None:
    for row in range(len(rows)):
        marks[row] = False
        for corner in range(len(corners)):
            marks[row] |= _is_beyond(rows, row, corners, corner)


@kernel
def _cut_cone(boxes: Matrix, corners: Matrix, corner: int, least: Floats, result: Matrix) -> int:
    """Write the boxes without one cone, and return their number."""
    count = 0
    for box in range(len(boxes)):
        if not _is_beyond(boxes, box, corners, corner):
            for place in range(boxes.shape[1]):
                result[count, place] = boxes[box, place]
            count += 1
            continue
        for lowered in range(boxes.shape[1]):
            for place in range(boxes.shape[1]):
                result[count, place] = corners[corner, place] if place == lowered else boxes[box, place]
            # It is not needed if it is empty, or lies within another box, or within what is left of that one.
            is_needed = corners[corner, lowered] >= least[lowered] and corners[corner, lowered] > -math.inf
            if is_needed:
                for other in range(len(boxes)):
                    is_needed &= other == box or not _is_within(result, count, boxes, other)
            count += is_needed
    return count


def outside(boxes: Matrix, others: Matrix) -> Matrix:
    """The boxes that lie within none of the others."""
    marks = np.empty(len(boxes), np.uint8)
    _mark_outside(boxes, others, marks)
    return boxes[marks.view(bool)]


def is_beyond(rows: Matrix, corners: Matrix) -> Flags:
    """For each row, whether it lies beyond some corner on every figure."""
    marks = np.empty(len(rows), np.uint8)
    _mark_beyond(rows, corners, marks)
    return marks.view(bool)


def without_cones(boxes: Matrix, corners: Matrix, least: Floats) -> Matrix:
    """Boxes that hold all that these do, except what lies beyond a corner on every figure. No figure is below `least`.

    A box that reaches beyond a corner gives way to a smaller one for each figure (Klamroth, Lacour and Vanderpooten
    2015).
    """
    for corner in range(len(corners)):
        result = np.empty((boxes.size + 1, boxes.shape[1]))
        boxes = result[: _cut_cone(boxes, corners, corner, least, result)]
    return boxes
