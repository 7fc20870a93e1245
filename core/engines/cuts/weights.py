"""How much of each cut's chance may be counted, so that the sum is still a lower bound on the loss.

The plain sum is too high, because cuts overlap. Two proofs give weights, each for its own kind of design. Both
hold for every design whose loss is at most `most_loss`, and so whose unreliability is at most U.
"""

import math
from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.compiled.jit import Floats, Ints, array_of, inline, kernel
from core.engines.cuts.parts import LARGEST_SIZE, FailureGraph
from core.model.assumptions import Assumption, assumes
from core.model.tolerances import BOUND_MARGIN

Words = Annotated[NDArray[Any], array_of(np.int64, 2)]
WHOLE = np.ones(LARGEST_SIZE + 1)


@assumes(Assumption.INDEPENDENT_LINKS)
class SmallCuts:
    """For all terminals: count only the cuts of one or two parts. It suits new builds, where any two cuts may overlap.

    Parts that are no bridges fall into *classes*, in which any two form a cut. A design works only if no bridge and
    at most one part of each class fails. These events are independent, so their losses add.

    *Bridges.* They lose at least the sum s of their q, and s <= `most_loss`. Two bridges are a cut too, and
    those add up to at most s * s / 2. That is paid for if a bridge counts only 1 - `most_loss` / 2.

    *A class* joins pieces of the network in a ring. Go round it from the root's piece, and let o = q / p. Given that
    at most one earlier part has failed, one has with chance b / (1 + b), where b sums their o. Split that by the
    earlier part i, nearest first: its term is at least q(i) / (1 + b)^2, where b now sums only the parts between.
    So the class loses at least the sum over its pairs of q q / (1 + b)^2. Fewer parts lie between a pair than there
    are sites on the side of its cut, and the whole class's b is bounded by the loss that is allowed.
    """

    def __init__(self, graph: FailureGraph, most_loss: float) -> None:
        worst = float(graph.parts["down"].max(initial=0))
        self._most_odds = worst / (1 - worst) if worst < 1 else math.inf
        self._bridge = 1 - most_loss / 2
        self._class_odds = _greatest_class_odds(self._most_odds, most_loss)
        self.largest_factors = np.array([1.0, self._bridge, 1.0, 0.0])

    @staticmethod
    def applies(graph: FailureGraph, most_loss: float) -> bool:
        return bool(graph.is_terminal.all()) and most_loss < 1 and graph.parts["down"].max(initial=0) <= 0.5

    def factors(self, side_size: int) -> Floats:
        between = min((side_size - 1) * self._most_odds, self._class_odds)
        return np.array([1.0, self._bridge, 1 / (1 + between) ** 2, 0.0]) * (1 - BOUND_MARGIN)


def _greatest_class_odds(most_odds: float, most_loss: float) -> float:
    """A class loses sum(log(1 + o)) - log(1 + b). As log is concave, that is at least `least_loss` below."""

    def least_loss(total: float) -> float:
        return total * math.log1p(most_odds) / most_odds - math.log1p(total)

    total = max(most_odds, 1e-6)
    while most_odds > 1e-300 and least_loss(total) <= most_loss + 1e-15:
        total *= 1.05
    return total if most_odds > 1e-300 else 1.0


class Overlaps(NamedTuple):
    """For each cut: its parts as a set of bits, its given parts from first[i] to first[i + 1], and its weight.

    `likely` is a guess at each cut's chance, which only steers the choice between valid charges.
    """

    members: Words
    first: Ints
    given: Ints
    weights: Floats
    likely: Floats


@inline
def _further(graph: FailureGraph, overlaps: Overlaps, cut: int, beside: int) -> float:
    """The chance that those given parts of a cut fail which the other cut does not have."""
    chance = 1.0
    for part in overlaps.given[overlaps.first[cut] : overlaps.first[cut + 1]]:
        if not (overlaps.members[beside, part >> 6] >> (part & 63)) & 1:
            chance *= graph.parts[part].down
    return chance


@inline
def _overlap(members: Words, one: int, other: int) -> bool:
    for word in range(members.shape[1]):  # noqa: SIM110 - compiled code has no generators
        if members[one, word] & members[other, word]:
            return True
    return False


@assumes(Assumption.INDEPENDENT_LINKS)
@kernel
def charge_overlaps(graph: FailureGraph, overlaps: Overlaps, new: int, even_charge: float) -> None:
    """Lower the weights for each pair of cuts that a new cut makes with the earlier ones.

    Janson's inequality: the loss is at least the sum of P(cut), less the sum of P(both) over the pairs that share a
    part. P(both) is at most P(one) times the chance that the other's further given parts fail, so it can be charged
    to either cut. If all sites are terminals, the parts in just one of the two are a cut as well, whose chance is at
    most U. Then P(both)^2 <= U P(one) P(other), so each can be charged `even_charge` = sqrt(U) / 2 instead.

    The inequality holds for any family of cuts, so one whose weight is used up simply leaves it.
    """
    weights, likely = overlaps.weights, overlaps.likely
    for old in range(new):
        if weights[new] == 0:
            return
        if weights[old] > 0 and _overlap(overlaps.members, old, new):
            to_old, to_new = _further(graph, overlaps, new, old), _further(graph, overlaps, old, new)
            if even_charge * (likely[old] + likely[new]) < min(to_old * likely[old], to_new * likely[new]):
                to_old = to_new = even_charge
            elif to_old * likely[old] < to_new * likely[new] and to_old < 0.5:
                to_new = 0.0
            else:
                to_old = 0.0
            weights[old], weights[new] = max(0.0, weights[old] - to_old), max(0.0, weights[new] - to_new)
