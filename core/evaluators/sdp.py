"""Reliability as a sum of disjoint products (SDP) over trees or paths: the chance that at least one of them works."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from operator import and_, or_

from core.compiled.jit import Ints
from core.compiled.stop import StopFlag
from core.data.errors import InputError
from core.evaluators.trees import MOST_TREES, TooMany, list_trees
from core.model.assumptions import Assumption, assumes, is_valid
from core.model.loss import TINIEST, Reliability, loss_from
from core.model.model import LinkSet, Model

MOST_TERMS = 500_000
_REMEDY = "use the evaluator 'exact' or 'mc'"


def network_reliability(model: Model, picked: Ints, stop: StopFlag) -> Reliability:
    """Exact, over all the trees or paths of the picked links."""
    try:
        trees = list_trees(model, picked, stop.check)
    except TooMany:
        raise InputError(
            f"the evaluator 'sdp' lists every tree or path, at most {MOST_TREES:,} and fewer if they are long, "
            f"and this network has too many; {_REMEDY}"
        ) from None
    return Reliability(DisjointProducts(model, stop.check).loss(trees))


@assumes(Assumption.CONNECTS_TERMINALS)
class DisjointProducts:
    """A tree needs its links, and the hazards of those and of their ends. Hazards take the bits after the links'."""

    def __init__(self, model: Model, check: Callable[[], None]) -> None:
        hazards, self._check = model.hazards, check
        if not is_valid(DisjointProducts, model.assumptions):
            raise InputError(f"the evaluator 'sdp' knows only the measure 'connected'; {_REMEDY}")
        if hazards.strike_terminals:
            raise InputError(f"the evaluator 'sdp' cannot excuse terminals or hubs that are down; {_REMEDY}")
        self._up = model.table["up"].tolist() + hazards.table.chances["up"].tolist()
        self._down = model.table["down"].tolist() + hazards.table.chances["down"].tolist()
        count = len(model.links)
        self._needs = [sum(1 << (count + h) for h in model.hazards_on(link)) for link in range(count if hazards else 0)]

    def loss(self, trees: Sequence[LinkSet]) -> float:
        """-log of the chance that all the parts of some tree work."""
        if not trees:
            return math.inf
        if self._needs:
            trees = [reduce(or_, (self._needs[link] for link in _members(tree)), tree) for tree in trees]
        common = reduce(and_, trees)  # Taken out first: the product along a long chain would underflow.
        works, fails = self._terms([tree ^ common for tree in trees])
        losses = [loss_from(self._up[link], self._down[link]) for link in _members(common)]
        loss = math.fsum([*losses, loss_from(math.fsum(works), math.fsum(fails))])
        if loss == 0 and all(any(self._down[link] for link in _members(tree)) for tree in trees):
            return TINIEST  # Every tree can fail, so the chance that all do has underflowed.
        return loss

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
