"""A list of links or hazards in order of a figure that is found roughly for all of them, and exactly for the first."""

import math
from collections.abc import Callable
from typing import Generic, TypeVar

from core.data.analysis import LIKELIEST, Addition, Cause, Importance
from core.data.quantities import rounded

Finding = TypeVar("Finding", Importance, Cause, Addition)


class Ranking(Generic[Finding]):
    """Links or hazards, by number. `weigh` takes one and whether a rough figure will do, and may return None."""

    def __init__(
        self,
        kind: str,
        parts: list[int],
        weigh: Callable[[int, bool], Finding | None],
        merit: Callable[[Finding], tuple[float, float]],
    ) -> None:
        self.kind, self.parts = kind, parts
        self.found: dict[int, Finding] = {}
        self._weigh: Callable[[int, bool], Finding | None] = weigh
        self._merit: Callable[[Finding], tuple[float, float]] = merit

    def fill(self, check: Callable[[], None], affordable: Callable[[], bool]) -> None:
        """Weigh every part: exactly while that is affordable, and else roughly."""
        for part in self.parts:
            check()
            if finding := (self._weigh(part, False) if affordable() else None) or self._weigh(part, True):
                self.found[part] = finding

    def refine(self, check: Callable[[], None], affordable: Callable[[], bool]) -> None:
        """Weigh exactly whichever parts are at the head of the list, while that is affordable and the head changes."""
        tried: set[int] = set()
        while head := [part for part in self._rough_at_the_head() if part not in tried]:
            for part in head:
                if not affordable():
                    return
                check()
                tried.add(part)
                self.found[part] = self._weigh(part, False) or self.found[part]

    def best_first(self) -> list[Finding]:
        return best_first(self.found, self._merit)

    def _rough_at_the_head(self) -> list[int]:
        return [part for part in _order(self.found, self._merit)[:LIKELIEST] if self.found[part].estimated]


def best_first(found: dict[int, Finding], merit: Callable[[Finding], tuple[float, float]]) -> list[Finding]:
    return [found[part] for part in _order(found, merit)]


def _order(found: dict[int, Finding], merit: Callable[[Finding], tuple[float, float]]) -> list[int]:
    """Figures that differ only by rounding keep the network's order."""
    return sorted(found, key=lambda part: (*(-rounded(figure, 10) for figure in merit(found[part])), part))


def by_downtime(importance: Importance | Cause) -> tuple[float, float]:
    return importance.downtime, importance.birnbaum


def by_value_for_money(addition: Addition) -> tuple[float, float]:
    """Something for nothing beats any price."""
    value = addition.saved_per_cost
    return (math.inf if addition.gain else 0.0) if value is None else value, addition.gain
