"""The trees or paths that make a table's rows, in the order that the settings ask for."""

import heapq
import math
import random
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import chain, islice, takewhile

from core.data.errors import InputError
from core.engines.dp.dp_model import DpModel, Source
from core.engines.dp.graph import Item
from core.engines.dp.paths import Paths
from core.evaluators.trees import MOST_TREES, TooMany, list_trees
from core.model.model import LinkSet
from core.model.tolerances import TIE

BATCH = 10_000  # The lightest paths that chapter 5 takes heaviest first.
_BATCH_STEPS = 3_000_000  # Where paths are dear to find, the batch is smaller.
_REPEATS = 20  # Random draws in a row that bring nothing new, after which the rest come by weight.


class AllItems:
    """Version 1: every tree or path, sorted."""

    links_left = False

    def __init__(self, dp_model: DpModel, order: str, weights: list[float], heaviest_first: bool, seed: int) -> None:
        model = dp_model.model
        try:
            trees = list_trees(model, model.indices(model.everything), dp_model.check)
        except TooMany:
            raise InputError(
                f"dp_version 1 takes every {dp_model.item_kind}, at most {MOST_TREES:,} and fewer if they are long, "
                "and this network has too many; use dp_version 2"
            ) from None
        place = _alphabetical(dp_model, weights) if order == "lexicographic" else _by_weight(dp_model, weights)
        ordered = sorted({tree & ~model.fixed for tree in trees}, key=place, reverse=heaviest_first)
        if order == "random":
            random.Random(seed).shuffle(ordered)
        self._ordered = iter(ordered)

    def take(self, jump: bool) -> LinkSet | None:
        return next(self._ordered, None)


class LazyItems:
    """Version 2: made as they are needed. Of equally light ones, those with a link not yet `seen` come first."""

    def __init__(self, dp_model: DpModel, order: str, weights: list[float], heaviest_first: bool, seed: int) -> None:
        self._dp_model, self._weights = dp_model, weights
        self._source = dp_model.source(weights)
        self._by_weight = not heaviest_first and order not in ("random", "lexicographic")
        self._ordered = self._source.ranked()
        if order == "random":
            self._ordered = chain(self._drawn(random.Random(seed)), self._ordered)
        elif order == "lexicographic":
            self._ordered = self._alphabetical()
        elif heaviest_first:
            self._ordered = reversed(self._batch())
        self._given: set[LinkSet] = set()
        self._next: Item | None = None
        self.seen: LinkSet = 0
        self.links_left = True  # False once no item with an unseen link can be found.

    def take(self, jump: bool) -> LinkSet | None:
        """The next item, if any. With `jump`, the lightest that has an unseen link, wherever it stands in the order."""
        while self._next is None or self._next.links in self._given:
            self._next = next(self._ordered, None)
            if self._next is None:
                break
        item = self._next
        if jump and self._dp_model.max_cost < math.inf and self._dp_model.cheapest.links not in self._given:
            item = self._dp_model.cheapest  # Under a tight budget it may be the only one that fits.
        elif item is None or (jump and not item.links & ~self.seen):
            item = self._fresh(math.inf) or item
        elif self._by_weight and not item.links & ~self.seen:
            item = self._fresh(item.weight * (1 + TIE)) or item
        elif self._by_weight and self._dp_model.model.fixed and self._given:
            item = self._fresh(item.weight * (1 - TIE)) or item  # The ranking skips links between merged sites.
        if item is None:
            return None
        self._given.add(item.links)
        self.seen |= item.links
        return item.links

    @cached_property
    def _finder(self) -> Source:
        dp_model = self._dp_model
        return self._source if dp_model.spans or not dp_model.model.fixed else Paths(dp_model.unmerged, self._weights)

    @cached_property
    def _unseen(self) -> list[tuple[float, bool, int, LinkSet]]:
        """A heap of links, each under the weight of its lightest item or, until that is needed, under a bound."""
        return sorted((bound, True, link, 0) for bound, link in self._finder.bounds() if bound < math.inf)

    def _fresh(self, heaviest: float) -> Item | None:
        """The lightest item with an unseen link, unless it weighs more than `heaviest`."""
        heap, known = self._unseen, self.seen | self._dp_model.model.fixed
        while heap and heap[0][0] <= heaviest:
            self._dp_model.check()
            weight, is_bound, link, links = heapq.heappop(heap)
            if known >> link & 1:
                continue
            if not is_bound:
                return Item(weight, links)
            if item := self._finder.through(link):
                settled = weight if weight < item.weight <= weight * (1 + TIE) else item.weight
                heapq.heappush(heap, (settled, False, link, item.links))
        self.links_left = bool(heap)
        return None

    def _batch(self) -> list[Item]:
        graph = self._dp_model.graph
        limit = graph.steps + _BATCH_STEPS
        return [next(self._ordered), *islice(takewhile(lambda _: graph.steps < limit, self._ordered), BATCH - 1)]

    def _alphabetical(self) -> Iterator[Item]:
        if not self._dp_model.spans:  # Whether a path can pass given links is NP-complete, so only a batch is sorted.
            place = _alphabetical(self._dp_model, self._weights)
            return iter(sorted(self._batch(), key=lambda item: place(item.links)))
        # A link outweighs all later ones together. Python's integers hold these weights exactly.
        letters = _letters(self._weights)
        return self._dp_model.source([-(1 << (len(letters) - letter)) for letter in letters]).ranked()

    def _drawn(self, rng: random.Random) -> Iterator[Item]:
        repeats = 0
        while repeats < _REPEATS:
            item = self._dp_model.source([rng.random() for _ in self._weights]).lightest
            repeats = repeats + 1 if item.links in self._given else 0
            yield item


def _letters(weights: list[float]) -> list[int]:
    """Each link's place in the alphabet: the cheapest is first."""
    letters = [0] * len(weights)
    for letter, link in enumerate(sorted(range(len(weights)), key=weights.__getitem__)):
        letters[link] = letter
    return letters


def _alphabetical(dp_model: DpModel, weights: list[float]) -> Callable[[LinkSet], list[float]]:
    letters = _letters(weights)
    return lambda links: sorted(letters[link] for link in _members(dp_model, links))


def _by_weight(dp_model: DpModel, weights: list[float]) -> Callable[[LinkSet], list[float]]:
    def place(links: LinkSet) -> list[float]:
        members = _members(dp_model, links)
        return [math.fsum(weights[link] for link in members), *members]

    return place


def _members(dp_model: DpModel, links: LinkSet) -> list[int]:
    dp_model.check()
    return dp_model.model.indices(links).tolist()
