"""The network as the generators of trees and paths read it."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

from core.model.graph import Arcs, arcs_of, find
from core.model.model import LinkSet, Model

Weights = Sequence[float]  # One for each link of the model; fixed links weigh nothing.


class Item(NamedTuple):
    """A tree or path. Fixed links are in every design, so `links` leaves them out."""

    weight: float
    links: LinkSet


class Graph:
    """The links that can work. If `merged`, sites that fixed links join are one node, and those links are gone.

    Merging keeps a generator from listing the countless trees that differ only in links that are there anyway.
    """

    def __init__(self, model: Model, check: Callable[[], None], merged: bool) -> None:
        self.model, self.check = model, check
        self.steps = 0  # A measure of the generators' work that does not depend on the clock.
        works, fixed = model.table["up"] > 0, model.flags(model.fixed) > 0
        self.tails: list[int] = model.table["u"].tolist()
        self.heads: list[int] = model.table["v"].tolist()
        self.links: list[int] = (works & ~fixed if merged else works).nonzero()[0].tolist()
        self.node_count, self.terminals = model.node_count, list(model.terminals)
        if merged and model.fixed:
            self._merge((works & fixed).nonzero()[0].tolist())

    def _merge(self, links: list[int]) -> None:
        roots = list(range(self.node_count))
        for link in links:
            roots[find(roots, self.tails[link])] = find(roots, self.heads[link])
        numbers: dict[int, int] = {}
        number = [numbers.setdefault(find(roots, node), len(numbers)) for node in range(self.node_count)]
        self.tails, self.heads = [number[node] for node in self.tails], [number[node] for node in self.heads]
        self.node_count, self.terminals = len(numbers), list(dict.fromkeys(number[node] for node in self.terminals))

    @cached_property
    def arcs(self) -> Arcs:
        return arcs_of(self.node_count, self.links, self.tails, self.heads)
