"""The course of a link or a trench on the globe."""

from collections.abc import Iterable, Sequence
from typing import Any, Self

from core.data.errors import InputError


class Route(tuple[tuple[float, float], ...]):
    """Longitudes and latitudes. They are checked once, however often the link that has them is copied."""

    __slots__ = ()

    def __new__(cls, points: Iterable[Any] = ()) -> Self:
        if isinstance(points, cls):
            return points
        try:
            route = super().__new__(cls, [(float(x), float(y)) for x, y in points])
            if len(route) != 1 and all(-180 <= x <= 360 and -90 <= y <= 90 for x, y in route):
                return route
        except (TypeError, ValueError):
            pass
        raise InputError("route must be two or more pairs of longitude and latitude")

    @classmethod
    def of_checked(cls, points: Iterable[tuple[float, float]]) -> Self:
        """For a reader that has checked them in bulk."""
        return tuple.__new__(cls, points)


def wkt(routes: Sequence[Sequence[tuple[float, float]]]) -> str:
    """One route or several as well-known text."""
    lines = [f"({', '.join(f'{x:.10g} {y:.10g}' for x, y in route)})" for route in routes]
    return f"LINESTRING {lines[0]}" if len(lines) == 1 else f"MULTILINESTRING ({', '.join(lines)})"
