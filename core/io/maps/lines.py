"""Many lines on the globe, and where points and other lines come near them.

A line is an array of longitudes and latitudes, and runs straight in those between its vertices, as in GeoJSON.
Nearness is measured in a flat frame around each place, so no projection has to suit the whole map.
"""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from core.data.errors import InputError
from core.io.build.geography import EARTH_RADIUS_KM, Point

Array = NDArray[Any]
KM_A_DEGREE = math.radians(EARTH_RADIUS_KM)
SAME_KM = 0.001  # Closer than this, two places are one.
_CHUNK = 8  # Segments to a box of the tree. A box for each would take several times the memory.
_QUERIES, _PAIRS = 2_000, 20_000  # Boxes looked up at once, and pairs of boxes opened at once.
_MOST_PAIRS = 5_000_000  # Of boxes in one search, so that a map of lines on top of each other cannot take hours.


class CrowdedError(InputError):
    """Too many things are near each other to compare them all."""


class Feet(NamedTuple):
    """For each time that a line passes a point: which point and line, the km along the line, and the km between."""

    point: Array
    line: Array
    along: Array
    gap: Array


class Runs(NamedTuple):
    """The stretches of lines, from `start` to `end` in km along them, that are near an `other` line."""

    line: Array
    other: Array
    start: Array
    end: Array

    def where(self, chosen: Array) -> "Runs":
        return Runs(*(column[chosen] for column in self))


def wrapped(degrees: Array) -> Array:
    """Longitudes, or their differences, from -180 to 180. Those that are so already keep every digit."""
    is_beyond = np.abs(degrees) > 180
    return np.where(is_beyond, (degrees + 180) % 360 - 180, degrees) if is_beyond.any() else degrees


def steps_km(line: Array) -> Array:
    """The great-circle length of each segment."""
    radians = np.radians(line)
    across, up = (np.sin((radians[1:] - radians[:-1]) / 2) ** 2).T
    cosines = np.cos(radians[:, 1])
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(up + cosines[:-1] * cosines[1:] * across, 1)))


def length_km(line: Array) -> float:
    return float(steps_km(line).sum())


def point_of(vertex: Array) -> Point:
    return float(vertex[0]), float(vertex[1])


def stretch(line: Array, start: float, end: float) -> Array:
    """The part of a line between two distances along it, in km."""
    along = _along(line)
    inner = line[np.searchsorted(along, start, "right") : np.searchsorted(along, end, "left")]
    return np.vstack((_place_at(line, along, start), inner, _place_at(line, along, end)))


def place_at(line: Array, km: float) -> Point:
    return point_of(_place_at(line, _along(line), km))


def _along(line: Array) -> Array:
    return np.concatenate(([0], steps_km(line).cumsum()))


def _place_at(line: Array, along: Array, km: float) -> Array:
    if km <= 0 or km >= along[-1] - 1e-9:
        return line[0 if km <= 0 else -1]
    after = int(np.searchsorted(along, km, "right"))
    share = (km - along[after - 1]) / (along[after] - along[after - 1])
    return wrapped(line[after - 1] + share * wrapped(line[after] - line[after - 1]))


class Lines:
    """An index of lines. Searches find only the first `searched` of them; all by default."""

    def __init__(self, lines: Sequence[Array], searched: int | None = None) -> None:
        points = np.concatenate(lines)
        counts = np.array([len(line) - 1 for line in lines])
        is_segment = np.ones(len(points) - 1, bool)
        is_segment[np.cumsum(counts + 1)[:-1] - 1] = False
        first = np.cumsum(counts) - counts
        self._line = np.repeat(np.arange(len(lines)), counts)
        self._start = wrapped(points[:-1][is_segment])
        self._step = wrapped(np.diff(points, axis=0)[is_segment])
        self._km = steps_km(points)[is_segment]
        self._before = np.cumsum(self._km) - self._km
        self._first, self._last = first, first + counts - 1
        self._along = self._before - self._before[first][self._line]
        self.lengths = np.add.reduceat(self._km, first)

        end = self._start + self._step
        self._boxes = np.hstack((np.minimum(self._start, end), np.maximum(self._start, end)))
        self._chunk_first = np.flatnonzero((np.arange(len(end)) - first[self._line]) % _CHUNK == 0)
        self._chunk_size = np.diff(self._chunk_first, append=len(end))
        self._chunk_line = self._line[self._chunk_first]
        low = np.minimum.reduceat(self._boxes[:, :2], self._chunk_first)
        self._chunk_boxes = np.hstack((low, np.maximum.reduceat(self._boxes[:, 2:], self._chunk_first)))
        in_tree = self._chunk_boxes[self._chunk_line < (len(lines) if searched is None else searched)]
        self._tree = shapely.STRtree(shapely.box(*in_tree.T))

    @classmethod
    def of_points(cls, points: Array) -> "Lines":
        return cls(list(np.repeat(points[:, None], 2, axis=1)))

    def places(self, lines: Array, along: Array) -> Array:
        """The place so many km along each of these lines."""
        segments = np.searchsorted(self._before, self._before[self._first[lines]] + along, "right") - 1
        segments = np.clip(segments, self._first[lines], self._last[lines])
        shares = (along - self._along[segments]) / np.maximum(self._km[segments], 1e-30)
        return wrapped(self._start[segments] + np.clip(shares, 0, 1)[:, None] * self._step[segments])

    def near(self, points: Array, km: float, apart: tuple[Array, Array] | None = None) -> Feet:
        """The nearest place of each line to each point, within `km`. A line that comes back has one for each pass.

        `apart` gives each point and each line a group, and leaves out the pairs within one.
        """
        found = [(np.empty(0, int), np.empty(0, int), np.empty(0), np.empty(0))]
        for queries, chunks in self._chunks_near(_widened(np.hstack((points, points)), km)):
            wanted = apart[0][queries] != apart[1][self._chunk_line[chunks]] if apart else slice(None)
            point, segment = self._opened(queries[wanted], chunks[wanted])
            scale = _scale(points[point, 1])
            start, step = wrapped(self._start[segment] - points[point]) * scale, self._step[segment] * scale
            share = np.clip(-_dot(start, step) / np.maximum(_dot(step, step), 1e-30), 0, 1)
            gap = np.hypot(*(start + share[:, None] * step).T)
            along = self._along[segment] + share * self._km[segment]
            is_near = gap <= km
            found.append((point[is_near], self._line[segment][is_near], along[is_near], gap[is_near]))
        point, line, along, gap = map(np.concatenate, zip(*found, strict=True))
        order = np.lexsort((along, line, point))
        point, line, along, gap = point[order], line[order], along[order], gap[order]
        passes = np.cumsum(_changes(point) | _changes(line) | (np.diff(along, prepend=0) > 2 * km))
        nearest = np.lexsort((gap, passes))[_changes(passes)]
        return Feet(point[nearest], line[nearest], along[nearest], gap[nearest])

    def runs(self, km: float) -> Runs:
        """Every stretch of a searched line that is within `km` of another line."""
        found = [Runs(np.empty(0, int), np.empty(0, int), np.empty(0), np.empty(0))]
        reach = _widened(self._chunk_boxes, km)
        for others, chunks in self._chunks_near(reach):
            differ = self._chunk_line[others] != self._chunk_line[chunks]
            others, own = self._opened(others[differ], chunks[differ])
            is_near = _overlap(reach[others], self._boxes[own])
            own, other = self._opened(own[is_near], others[is_near])
            is_near = _overlap(_widened(self._boxes[other], km), self._boxes[own])
            found.append(merged(self._segment_runs(own[is_near], other[is_near], km))[0])
        return merged(Runs(*map(np.concatenate, zip(*found, strict=True))))[0]

    def _segment_runs(self, own: Array, other: Array, km: float) -> Runs:
        shorter = np.where(self._km[own] < self._km[other], own, other)
        scale = _scale(self._start[shorter, 1] + self._step[shorter, 1] / 2)
        start = wrapped(self._start[own] - self._start[other]) * scale
        low, high = _within(start, self._step[own] * scale, self._step[other] * scale, km)
        is_run = low < high
        own, other, low, high = own[is_run], other[is_run], low[is_run], high[is_run]
        along, length = self._along[own], self._km[own]
        return Runs(self._line[own], self._line[other], along + low * length, along + high * length)

    def _chunks_near(self, boxes: Array) -> Iterator[tuple[Array, Array]]:
        """The indices of boxes and of the chunks that they touch, in batches. Maps may cross the antimeridian."""
        west, east, pairs = self._chunk_boxes[:, 0].min(), self._chunk_boxes[:, 2].max(), 0
        for turn in (0, -360, 360):
            inside = np.flatnonzero((boxes[:, 2] + turn >= west) & (boxes[:, 0] + turn <= east))
            for first in range(0, len(inside), _QUERIES):
                batch = inside[first : first + _QUERIES]
                queries, chunks = self._tree.query(shapely.box(*(boxes[batch] + (turn, 0, turn, 0)).T))
                pairs += len(chunks)
                if pairs > _MOST_PAIRS:
                    raise CrowdedError(
                        "too many of its lines are near each other; use a part of it, or a shorter --join-within"
                    )
                for start in range(0, len(chunks), _PAIRS):
                    yield batch[queries[start : start + _PAIRS]], chunks[start : start + _PAIRS]

    def _opened(self, partners: Array, chunks: Array) -> tuple[Array, Array]:
        """Each segment of the chunks, after its chunk's partner."""
        sizes = self._chunk_size[chunks]
        segments = np.arange(sizes.sum()) + np.repeat(self._chunk_first[chunks] - np.cumsum(sizes) + sizes, sizes)
        return np.repeat(partners, sizes), segments


def merged(runs: Runs) -> tuple[Runs, Array]:
    """The runs with those that touch made one, and the index there of each of the given runs."""
    order = np.lexsort((runs.start, runs.other, runs.line))
    line, other, start, end = runs.where(order)
    is_new_pair = _changes(line) | _changes(other)
    # Each pair of lines is lifted above the last, so that one running maximum serves them all.
    lift = np.cumsum(is_new_pair) * (end.max(initial=0) + 1)
    reached = np.maximum.accumulate(end + lift)
    is_first = is_new_pair | (start + lift > np.roll(reached, 1) + SAME_KM)
    first, index = np.flatnonzero(is_first), np.empty(len(order), int)
    index[order] = np.cumsum(is_first) - 1
    return Runs(line[first], other[first], start[first], np.maximum.reduceat(end, first)), index


def _within(start: Array, step: Array, axis: Array, km: float) -> tuple[Array, Array]:
    """The shares of each segment, from `start` by `step`, between which it is within `km` of that from 0 by `axis`.

    That region is two discs and the band between them. It is convex, so their intervals make one.
    """
    length = np.hypot(*axis.T)
    forward = np.where(length[:, None] > 0, axis / np.maximum(length, 1e-30)[:, None], (1, 0))
    sideways = forward[:, ::-1] * (1, -1)
    beside = _between(_dot(start, forward), _dot(step, forward), 0, length)
    close = _between(_dot(start, sideways), _dot(step, sideways), -km, km)
    band = np.maximum(beside[0], close[0]), np.minimum(beside[1], close[1])
    intervals = [band, _in_disc(start, step, km), _in_disc(start - axis, step, km)]
    low = np.min([np.where(low < high, low, np.inf) for low, high in intervals], axis=0)
    high = np.max([np.where(low < high, high, -np.inf) for low, high in intervals], axis=0)
    return np.maximum(low, 0), np.minimum(high, 1)


def _between(value: Array, rate: Array, least: float, most: Array | float) -> tuple[Array, Array]:
    rate = np.where(np.abs(rate) < 1e-30, 1e-30, rate)
    first, second = (least - value) / rate, (most - value) / rate
    return np.minimum(first, second), np.maximum(first, second)


def _in_disc(start: Array, step: Array, radius: float) -> tuple[Array, Array]:
    square = np.maximum(_dot(step, step), 1e-30)
    middle = -_dot(start, step) / square
    nearest = start + middle[:, None] * step
    half = np.sqrt(np.maximum(radius**2 - _dot(nearest, nearest), 0) / square)
    return middle - half, middle + half


def _dot(a: Array, b: Array) -> Array:
    return a[:, 0] * b[:, 0] + a[:, 1] * b[:, 1]


def _changes(values: Array) -> Array:
    return np.diff(values, prepend=-1) != 0


def _scale(latitudes: Array) -> Array:
    """The km in a degree eastwards and northwards."""
    return np.column_stack((np.cos(np.radians(latitudes)), np.ones(len(latitudes)))) * KM_A_DEGREE


def _widened(boxes: Array, km: float) -> Array:
    north = km / KM_A_DEGREE
    latitude = np.minimum(np.maximum(-boxes[:, 1], boxes[:, 3]) + north, 90)
    east = np.minimum(north / np.cos(np.radians(latitude)), 180)
    return np.column_stack((boxes[:, 0] - east, boxes[:, 1] - north, boxes[:, 2] + east, boxes[:, 3] + north))


def _overlap(a: Array, b: Array) -> Array:
    apart = np.abs(wrapped((a[:, 0] + a[:, 2] - b[:, 0] - b[:, 2]) / 2))
    return (2 * apart <= a[:, 2] - a[:, 0] + b[:, 2] - b[:, 0]) & (a[:, 1] <= b[:, 3]) & (b[:, 1] <= a[:, 3])


def are_one_route(a: Array, b: Array, km: float) -> bool:
    """Whether every vertex of each line is within `km` of the other line."""
    origin, scale = a[0], _scale(a[:1, 1])
    flat = (shapely.linestrings(wrapped(line - origin) * scale) for line in (a, b))
    return bool(shapely.hausdorff_distance(*flat) <= km)
