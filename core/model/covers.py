"""*Covers*: rows that every feasible design meets, learnt from designs that broke a limit.

A cover gives some links a share each, and a design's shares must add up to 1. The searches and the proofs see limits on
delay, hops, throughput and survival only through these, so few of their candidates reach a full check.
"""

import math
from typing import NamedTuple

import numpy as np

from core.compiled.jit import Flags, Floats, Ints, inner, kernel
from core.compiled.records import i4

_MARGIN = 1 + 1e-9  # Keeps rounding from turning a design away.
_WHOLE = 1e-6


class CoverArrays(NamedTuple):
    """Cover i gives shares[k] to links[k], for k from first[i] to first[i + 1]."""

    first: Ints
    links: Ints
    shares: Floats


NO_COVERS = CoverArrays(np.zeros(1, i4), np.empty(0, i4), np.empty(0))


class Covers:
    """The covers that are known. `arrays` is replaced, never changed, so other threads may keep theirs."""

    def __init__(self, arrays: CoverArrays = NO_COVERS) -> None:
        self.arrays, self._room = arrays, CoverArrays(*(array.copy() for array in arrays))
        self._known: set[bytes] = set()

    def __len__(self) -> int:
        return len(self.arrays.first) - 1

    def add(self, shares: Floats) -> None:
        """Add a cover, given as a share for every link, unless it is known."""
        links = (shares > 0).nonzero()[0].astype(i4)
        shares = np.minimum(1.0, _rounded(shares[links]) * _MARGIN)
        if (key := links.tobytes() + shares.astype(np.float32).tobytes()) not in self._known:
            self._known.add(key)
            added = (self.arrays.first[-1:] + i4(len(links)), links, shares)
            starts = [len(array) for array in self.arrays]
            self._room = CoverArrays(*map(written, self._room, starts, added))
            ends = (start + len(new) for start, new in zip(starts, added, strict=True))
            self.arrays = CoverArrays(*(room[:end] for room, end in zip(self._room, ends, strict=True)))


def written(array: np.ndarray, start: int, values: np.ndarray) -> np.ndarray:
    """The array with these values from `start` on, grown if need be."""
    if start + len(values) > len(array):
        array = np.resize(array, 2 * (start + len(values)))
    array[start : start + len(values)] = values
    return array


def _rounded(shares: Floats) -> Floats:
    """Tighter shares: if all are whole multiples of the least, so is their sum, and what it must reach rounds up."""
    shares = np.minimum(shares, 1.0)
    multiples = shares / (least := shares.min(initial=1.0))
    if least < 1e-4 or np.abs(multiples - multiples.round()).max(initial=0) > _WHOLE:
        return shares
    return multiples.round() / max(1, math.ceil(1 / least - _WHOLE * (len(shares) + 1) - 1e-4))


@kernel
def write_sums(covers: CoverArrays, amounts: Floats, sums: Floats) -> None:
    """Each cover's sum for a design with so much of each link."""
    for cover in range(len(sums)):
        sums[cover] = 0.0
        for k in range(covers.first[cover], covers.first[cover + 1]):
            sums[cover] += covers.shares[k] * amounts[covers.links[k]]


def sums_of(covers: CoverArrays, amounts: Floats | Flags) -> Floats:
    sums = np.empty(len(covers.first) - 1)
    write_sums(covers, amounts.astype(float), sums)
    return sums


@inner
def shortfall(covers: CoverArrays, place: Ints) -> float:
    """By how much a design misses all covers together. It has the links whose `place` is not negative."""
    missing = 0.0
    for cover in range(len(covers.first) - 1):
        total = 0.0
        for k in range(covers.first[cover], covers.first[cover + 1]):
            total += covers.shares[k] if place[covers.links[k]] >= 0 else 0.0
        missing += max(0.0, 1 - total)
    return missing
