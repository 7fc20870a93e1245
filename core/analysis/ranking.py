"""A list of links or hazards in order of a figure that is found roughly for all of them, and exactly for the first."""

import math
from collections.abc import Callable
from typing import Generic, TypeVar

from core.data.analysis import LIKELIEST, Addition, Cause, Importance

Finding = TypeVar("Finding", Importance, Cause, Addition)


class Ranking(Generic[Finding]):
    """`weigh` takes a link and whether a rough figure will do, and returns None if it has no answer."""

    def __init__(
        self,
        kind: str,
        links: list[int],
        weigh: Callable[[int, bool], Finding | None],
        merit: Callable[[Finding], tuple[float, float]],
    ) -> None:
        self.kind, self.links = kind, links
        self.found: dict[int, Finding] = {}
        self._weigh: Callable[[int, bool], Finding | None] = weigh
        self._merit: Callable[[Finding], tuple[float, float]] = merit

    def fill(self, check: Callable[[], None], affordable: Callable[[], bool]) -> None:
        """Weigh every link: exactly while that is affordable, and else roughly."""
        for link in self.links:
            check()
            if finding := (self._weigh(link, False) if affordable() else None) or self._weigh(link, True):
                self.found[link] = finding

    def refine(self, check: Callable[[], None], affordable: Callable[[], bool]) -> None:
        """Weigh exactly whichever links are at the head of the list, while that is affordable and the head changes."""
        tried: set[int] = set()
        while head := [link for link in self._rough_at_the_head() if link not in tried]:
            for link in head:
                if not affordable():
                    return
                check()
                tried.add(link)
                self.found[link] = self._weigh(link, False) or self.found[link]

    def best_first(self) -> list[Finding]:
        return best_first(self.found, self._merit)

    def _rough_at_the_head(self) -> list[int]:
        return [link for link in _order(self.found, self._merit)[:LIKELIEST] if self.found[link].estimated]


def best_first(found: dict[int, Finding], merit: Callable[[Finding], tuple[float, float]]) -> list[Finding]:
    return [found[link] for link in _order(found, merit)]


def _order(found: dict[int, Finding], merit: Callable[[Finding], tuple[float, float]]) -> list[int]:
    """Figures that differ only by rounding keep the network's order."""
    return sorted(found, key=lambda link: (*(-float(f"{part:.10g}") for part in merit(found[link])), link))


def by_downtime(importance: Importance | Cause) -> tuple[float, float]:
    return importance.downtime, importance.birnbaum


def by_value_for_money(addition: Addition) -> tuple[float, float]:
    """Something for nothing beats any price."""
    value = addition.saved_per_cost
    return (math.inf if addition.gain else 0.0) if value is None else value, addition.gain
