"""Routes as a drawing needs them: in its frame, and with no more vertices than can be seen."""

from collections.abc import Sequence

import numpy as np
import shapely

from core.io.build.geography import Point

_FINEST = 1 / 20_000  # Of the map's width: under a pixel until one has zoomed in twenty times.
_MOST_BENDS = 20_000  # So that the app can draw them between two frames.


def outlines(routes: Sequence[Sequence[Point]], west: float, middle: float, scale: float) -> list[list[Point]]:
    """Each route with x as `scale` times the degrees east of `west`, on the side of the globe around `middle`."""
    longitudes, latitudes = np.array([point for route in routes for point in route]).T
    across = ((longitudes - middle + 180) % 360 - 180 + middle - west) * scale
    indices = np.repeat(np.arange(len(routes)), [len(route) for route in routes])
    lines = shapely.linestrings(np.column_stack((across, latitudes)), indices=indices)
    tolerance = max(np.ptp(across), np.ptp(latitudes), 1e-9) * _FINEST
    while True:
        lines = shapely.simplify(lines, tolerance, preserve_topology=False)
        if shapely.get_num_coordinates(lines).sum() <= _MOST_BENDS + 4 * len(routes):
            return [[(x, y) for x, y in shapely.get_coordinates(line).tolist()] for line in lines]
        tolerance *= 3
