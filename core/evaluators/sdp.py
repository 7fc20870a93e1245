"""Reliability as a sum of disjoint products (SDP) over trees or paths: the chance that at least one of them works."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from operator import and_

from core.compiled.jit import Ints
from core.data.errors import InputError
from core.evaluators.reliability import Reliability
from core.evaluators.trees import MOST_TREES, TooMany, list_trees
from core.model.model import Instance, LinkSet
from core.runtime.control import Control

MOST_TERMS = 500_000
_REMEDY = "use the evaluator 'exact' or 'mc'"


def network_reliability(instance: Instance, picked: Ints, control: Control) -> Reliability:
    """Exact, over all the trees or paths of the picked links."""
    try:
        trees = list_trees(instance, picked, control.check)
    except TooMany:
        raise InputError(
            f"the evaluator 'sdp' lists every tree or path, at most {MOST_TREES:,} and fewer if they are long, "
            f"and this network has too many; {_REMEDY}"
        ) from None
    return Reliability(DisjointProducts(instance, control.check).loss(trees))


class DisjointProducts:
    def __init__(self, instance: Instance, check: Callable[[], None]) -> None:
        self._up, self._down = instance.table["up"].tolist(), instance.table["down"].tolist()
        self._check = check

    def loss(self, trees: Sequence[LinkSet]) -> float:
        """-log of the chance that all the links of some tree work."""
        if not trees:
            return math.inf
        common = reduce(and_, trees)  # Taken out first: the product along a long chain would underflow.
        works, fails = self._terms([tree ^ common for tree in trees])
        losses = [_loss(self._up[link], self._down[link]) for link in _members(common)]
        return math.fsum([*losses, _loss(math.fsum(works), math.fsum(fails))])

    def _terms(self, trees: list[LinkSet]) -> tuple[list[float], list[float]]:
        """The disjoint products in which a tree works, and those in which none does; 1 - R needs no subtraction.

        Either the shortest tree works, or exactly one of its links is the first to fail.
        """
        works, fails, cases = [], [], [(1.0, trees)]
        while cases:
            self._check()
            chance, trees = cases.pop()
            for link in _members(min(trees, key=int.bit_count)):
                bit = 1 << link
                if spared := [tree for tree in trees if not tree & bit]:
                    cases.append((chance * self._down[link], spared))
                else:
                    fails.append(chance * self._down[link])
                chance *= self._up[link]
                others = ~bit
                trees = [tree & others for tree in trees]
            works.append(chance)
            if len(works) > MOST_TERMS:
                raise InputError(f"the evaluator 'sdp' needs more than {MOST_TERMS:,} terms here; {_REMEDY}")
        return works, fails


def _members(links: LinkSet) -> Iterator[int]:
    while links:
        lowest = links & -links
        yield lowest.bit_length() - 1
        links ^= lowest


def _loss(up: float, down: float) -> float:
    if down < 0.5:
        return -math.log1p(-down)
    return -math.log(up) if up else math.inf
