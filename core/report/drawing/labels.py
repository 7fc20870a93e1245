"""Where the names of sites go on the map, so that none covers another or stands beside the wrong dot."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple
from unicodedata import east_asian_width

from core.io.build.geography import Point

ZOOMS = (1, 2, 4, 8, 16, 32)
_LETTER, _HEIGHT, _LONGEST = 7.4, 13, 26
_GAP, _CLEARANCE = 8, 11  # From a name to its own dot, and at least to any other.
_SHORT_LEADERS, _LONG_LEADERS = (18, 28), (40, 56, 76, 100, 130)
_ANGLES = (0, 180, -90, 90, -45, 45, -135, 135, -20, 20, -160, 160, -68, 68, -112, 112)
_DIRECTIONS = [(math.cos(math.radians(angle)), math.sin(math.radians(angle))) for angle in _ANGLES]
_MOST_LEADERS = 150  # More would bury the map, so those names wait for a closer zoom.
_BORDER = 10  # Fonts differ in width.
_CELL = 48


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float


@dataclass(frozen=True)
class Label:
    """`x` and `y` are from the site. It shows from `zoom` to just below `until`. One that stands off has a `leader`."""

    text: str
    x: float
    y: float
    anchor: str
    zoom: int
    leader: Point | None = None
    until: int | None = None


class _Boxes:
    """Boxes in a grid, so that looking for an overlap does not take longer on a large map."""

    def __init__(self, boxes: Iterable[tuple[str, Box]] = ()) -> None:
        self._cells: dict[tuple[int, int], list[tuple[str, Box]]] = defaultdict(list)
        for owner, box in boxes:
            self.add(owner, box)

    def add(self, owner: str, box: Box) -> None:
        for cell in _cells_of(box):
            self._cells[cell].append((owner, box))

    def overlaps(self, box: Box, but: str | None = None) -> bool:
        return any(
            owner != but and a.left < box.right and box.left < a.right and a.top < box.bottom and box.top < a.bottom
            for cell in _cells_of(box)
            for owner, a in self._cells.get(cell, ())
        )


_Try = tuple[Sequence[float], list[_Boxes]]  # Distances from the site, and what the name must keep off.


def _cells_of(box: Box) -> Iterator[tuple[int, int]]:
    for column in range(int(box.left // _CELL), int(box.right // _CELL) + 1):
        for row in range(int(box.top // _CELL), int(box.bottom // _CELL) + 1):
            yield column, row


def place_labels(
    points: Mapping[str, Point],
    first: Sequence[str],
    lines: Sequence[tuple[Point, Point]],
    other_lines: Sequence[tuple[Point, Point]],
    size: Point,
    others_from: int,
    zooms: Sequence[int],
) -> dict[str, list[Label]]:
    """Each site's labels, one at a time as the zoom grows. The `first` are placed first, with a leader if need be.

    The other sites are named from the zoom `others_from` on. Names keep off the `lines` where they can, and
    then off the `other_lines`.
    """
    labels: dict[str, Label] = {}
    retired: dict[str, list[Label]] = {name: [] for name in points}
    for zoom in zooms:
        # A closer view has more room, and other dots have moved under a name that stood off.
        for name in [name for name, label in labels.items() if label.leader]:
            retired[name].append(replace(labels.pop(name), until=zoom))
        at = {name: (x * zoom, y * zoom) for name, (x, y) in points.items()}
        wanted = dict.fromkeys([*first, *(points if zoom >= others_from else ())])
        if not (waiting := [name for name in wanted if name not in labels]):
            continue
        taken, leaders = _Boxes(), _Boxes()
        for name, label in labels.items():
            _take(label, name, at[name], taken, leaders)
        dots = _Boxes((name, _around(point, _CLEARANCE)) for name, point in at.items())
        marked = _Boxes((name, _around(at[name], _CLEARANCE)) for name in first)
        strokes = _Boxes(("", _around(point, 2)) for point in (_along(lines) if zoom == 1 else ()))
        faint = _Boxes(("", _around(point, 0.5)) for point in (_along(other_lines) if zoom == 1 else ()))
        beside: list[_Try] = [((_GAP,), [dots, strokes, faint]), ((_GAP,), [dots, strokes]), ((_GAP,), [dots])]
        apart: list[_Try] = [
            (_SHORT_LEADERS, [dots, strokes]),
            (_SHORT_LEADERS + _LONG_LEADERS, [marked, strokes]),
            (_SHORT_LEADERS + _LONG_LEADERS, [marked]),
        ]
        for name in waiting:
            is_due = (name in first and len(first) <= _MOST_LEADERS) or zoom == ZOOMS[-1]
            tries = [*beside, *apart] if is_due else beside
            free = (
                label
                for distances, obstacles in tries
                for label in _candidates(name, distances, zoom)
                if _fits(_box(label, at[name]), name, [taken, leaders, *obstacles], (size[0] * zoom, size[1] * zoom))
                and not any(taken.overlaps(box) for box in _leader_boxes(label, at[name]))
            )
            if placed := next(free, None):
                labels[name] = placed
                _take(placed, name, at[name], taken, leaders)
    return {name: [*earlier, labels[name]] if name in labels else earlier for name, earlier in retired.items()}


def _take(label: Label, name: str, site: Point, taken: _Boxes, leaders: _Boxes) -> None:
    taken.add(name, _box(label, site))
    for box in _leader_boxes(label, site):
        leaders.add(name, box)


def _leader_boxes(label: Label, site: Point) -> list[Box]:
    if label.leader is None:
        return []
    return [_around(point, 1) for point in _along([(site, (site[0] + label.leader[0], site[1] + label.leader[1]))])]


def _candidates(name: str, distances: Iterable[float], zoom: int) -> Iterator[Label]:
    text = name if len(name) <= _LONGEST else name[: _LONGEST - 1] + "…"
    for distance in distances:
        for across, down in _DIRECTIONS:
            anchor = "start" if across > 0.1 else "end" if across < -0.1 else "middle"
            x, y = across * distance, down * distance
            leader = (x - 2 * across, y - 2 * down) if distance > _GAP else None
            yield Label(text, x, y + down * _HEIGHT / 2, anchor, zoom, leader)


def _fits(box: Box, name: str, obstacles: Iterable[_Boxes], size: Point) -> bool:
    is_inside = box.left >= _BORDER and box.top >= 0 and box.right <= size[0] - _BORDER and box.bottom <= size[1]
    return is_inside and not any(boxes.overlaps(box, but=name) for boxes in obstacles)


def _box(label: Label, site: Point) -> Box:
    width = _LETTER * sum(1.7 if east_asian_width(letter) in "WF" else 1 for letter in label.text)
    left = site[0] + label.x - width * {"start": 0, "middle": 0.5, "end": 1}[label.anchor]
    middle = site[1] + label.y
    return Box(left, middle - _HEIGHT / 2, left + width, middle + _HEIGHT / 2)


def _around(point: Point, radius: float) -> Box:
    return Box(point[0] - radius, point[1] - radius, point[0] + radius, point[1] + radius)


def _along(lines: Iterable[tuple[Point, Point]]) -> Iterator[Point]:
    for (ax, ay), (bx, by) in lines:
        steps = int(math.hypot(bx - ax, by - ay) / 8) + 1
        yield from ((ax + (bx - ax) * i / steps, ay + (by - ay) * i / steps) for i in range(steps))
