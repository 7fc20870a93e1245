"""The part of a map that is in sight, and where each place falls on the canvas."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from ntdtui.render.canvas import Dot

Place = tuple[float, float]

_MOST_ZOOM = 4096.0
_MARGIN = 6, 2  # Dots kept free at the sides, and at the top and bottom.
_SHARE_OF_A_CLOSE_UP = 0.4  # Of the canvas, so that what is looked at keeps its surroundings.


@dataclass(frozen=True)
class Viewport:
    """At `zoom` 1 the whole map fits. The `centre` is in the unit of the places; None is the map's own."""

    zoom: float = 1.0
    centre: Place | None = None


class Projection:
    """From places to the dots of a canvas. Both axes have one scale, unless one may `stretch` to fill the canvas."""

    def __init__(
        self, places: Collection[Place], width: int, height: int, viewport: Viewport, stretch: float = 1.0
    ) -> None:
        self.viewport, self._places = viewport, places
        self._middle = width, 2 * height - 1
        self._room = max(2 * (width - _MARGIN[0]), 1), max(4 * height - 2 * _MARGIN[1], 1)
        fills = self._fills(places)
        true_scale = min(fills) if min(fills) < float("inf") else 1.0
        self._scale = [min(fill, true_scale * stretch) * viewport.zoom for fill in fills]
        self._centre = viewport.centre or _middle_of(places)

    def _fills(self, places: Collection[Place]) -> list[float]:
        """For each axis, the dots to a unit at which these places fill the canvas."""
        spans = [max(axis) - min(axis) for axis in zip(*places, strict=True)]
        return [room / span if span else float("inf") for room, span in zip(self._room, spans, strict=True)]

    def dot(self, place: Place) -> Dot:
        across, up = (place[0] - self._centre[0]) * self._scale[0], (place[1] - self._centre[1]) * self._scale[1]
        return round(self._middle[0] + across), round(self._middle[1] - up)

    def place(self, dot: Dot) -> Place:
        across, up = dot[0] - self._middle[0], self._middle[1] - dot[1]
        return self._centre[0] + across / self._scale[0], self._centre[1] + up / self._scale[1]

    def shows(self, place: Place) -> bool:
        x, y = self.dot(place)
        return 0 <= x < 2 * self._middle[0] and 0 <= y <= 2 * self._middle[1]

    def zoomed(self, factor: float, about: Dot | None = None) -> Viewport:
        """The viewport zoomed by a factor. The place under the dot `about` stays where it is."""
        zoom = min(self.viewport.zoom * factor, _MOST_ZOOM)
        if zoom <= 1:
            return Viewport()
        (x, y), shrink = self.place(about or self._middle), self.viewport.zoom / zoom
        return Viewport(zoom, (x + (self._centre[0] - x) * shrink, y + (self._centre[1] - y) * shrink))

    def panned(self, right: int, down: int) -> Viewport:
        """The viewport moved by so many dots, but never off the map."""
        x, y = self.place((self._middle[0] + right, self._middle[1] + down))
        xs, ys = zip(*self._places, strict=True)
        return replace(self.viewport, centre=(min(max(x, min(xs)), max(xs)), min(max(y, min(ys)), max(ys))))

    def close_up(self, places: Collection[Place], most_zoom: float = _MOST_ZOOM) -> Viewport:
        room_left = min(fill / scale for fill, scale in zip(self._fills(places), self._scale, strict=True))
        zoom = min(self.viewport.zoom * room_left * _SHARE_OF_A_CLOSE_UP, most_zoom)
        return Viewport(zoom, _middle_of(places)) if zoom > 1 else Viewport()


def _middle_of(places: Collection[Place]) -> Place:
    xs, ys = zip(*places, strict=True)
    return (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2
