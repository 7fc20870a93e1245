"""How much of each cut's chance may be counted, so that the sum is still a lower bound on the loss.

The plain sum is too high, because cuts overlap. Two proofs give weights, each for its own kind of design. Both
hold for every design whose loss is at most `most_loss`, and so whose unreliability is at most U. Here the loss is
that of the cuts, with no terminal excused; `relaxation.py` in `core.model` leads from there to the true one.
"""

import math
from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.compiled.jit import Floats, Ints, array_of, inline, kernel, lowest_bit, record
from core.compiled.records import f8, i4
from core.engines.cuts.parts import LARGEST_SIZE, FailureGraph
from core.model.assumptions import Assumption, assumes
from core.model.tolerances import BOUND_MARGIN

Words = Annotated[NDArray[Any], array_of(np.int64, 2)]
WHOLE = np.ones(LARGEST_SIZE + 1)
LEAST_SPLIT_WEIGHT = 0.5


@assumes(Assumption.CONNECTS_TERMINALS)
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

    *A hazard* that splits the network by itself is independent of all these, and so adds its own loss.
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


# `likely` is a guess at an event's chance, which only steers the choice between valid charges. `outage` numbers its
# set of hazards. A *split* is the event that those fail, in a design which that alone splits.
EVENT = record(weight=f8, likely=f8, traffic=f8, outage=i4, is_split=np.bool_)
Events = Annotated[NDArray[Any], array_of(EVENT)]


class Overlaps(NamedTuple):
    """For each event: its parts as a set of bits, and its given parts from first[i] to first[i + 1].

    Hazards are given parts, numbered after the links. Each part fails with its chance in `downs`. Where cuts count by
    their traffic, `demands` has a bit for each demand that an event separates.
    """

    events: Events
    members: Words
    first: Ints
    given: Ints
    downs: Floats
    demands: Words
    traffic: Floats


@inline
def _further(overlaps: Overlaps, event: int, beside: int) -> float:
    """The chance that those given parts of an event fail which the other does not have."""
    chance = 1.0
    for part in overlaps.given[overlaps.first[event] : overlaps.first[event + 1]]:
        if not (overlaps.members[beside, part >> 6] >> (part & 63)) & 1:
            chance *= overlaps.downs[part]
    return chance


@inline
def _overlap(members: Words, one: int, other: int) -> bool:
    for word in range(members.shape[1]):  # noqa: SIM110 - compiled code has no generators
        if members[one, word] & members[other, word]:
            return True
    return False


@inline
def _common_traffic(overlaps: Overlaps, one: int, other: int) -> float:
    total = 0.0
    for word in range(overlaps.demands.shape[1]):
        both = overlaps.demands[one, word] & overlaps.demands[other, word]
        while both:
            total += overlaps.traffic[64 * word + lowest_bit(both)]
            both &= both - 1
    return total


@assumes()
@kernel
def charge_overlaps(overlaps: Overlaps, newest: int, even_charge: float, most_chance: float) -> None:
    """Lower the weights for each pair of events that a new one makes with the earlier ones.

    Janson's inequality: the loss is at least the sum of P(cut), less the sum of P(both) over the pairs that share a
    part. P(both) is at most P(one) times the chance that the other's further given parts fail, so it can be charged
    to either cut. The inequality holds for any family of cuts, so one whose weight is used up simply leaves it.

    If all sites are terminals, two cuts with the same hazards can each be charged `even_charge` instead. Without
    hazards, the links in just one of the two are a cut as well, whose chance is at most U. Then
    P(both)^2 <= U P(one) P(other), so sqrt(U) / 2 will do. In any design that is left in one piece, the two
    differ in some link, so the greatest q of a link will do too.

    In a design that its hazards split, a cut leaves the family, and their split takes its place. The program may
    still count the cut, with up to `most_chance` of the split's own chance. So the split is charged that, and must
    never be used up.

    Where each demand has its own family, two cuts are a pair only for the traffic that both separate.
    """
    new = overlaps.events[newest]
    for earlier in range(newest):
        old = overlaps.events[earlier]
        if new.weight == 0:
            return
        if old.weight == 0 or not _overlap(overlaps.members, earlier, newest):
            continue
        spare = old.weight - LEAST_SPLIT_WEIGHT if old.is_split else math.inf
        to_old, to_new = _further(overlaps, newest, earlier), _further(overlaps, earlier, newest)
        old_part = new_part = 1.0
        if len(overlaps.traffic) > 0 and not (old.is_split or new.is_split):
            common = _common_traffic(overlaps, earlier, newest)
            if common == 0:
                continue
            old_part, new_part = common / old.traffic, common / new.traffic
        to_old, to_new = to_old * old_part, to_new * new_part
        evenly = even_charge * (old.likely * old_part + new.likely * new_part)
        if old.outage == new.outage and old.is_split:
            to_old, to_new = (most_chance, 0.0) if most_chance <= spare else (0.0, 1.0)
        elif old.outage == new.outage and evenly < min(to_old * old.likely, to_new * new.likely):
            to_old, to_new = even_charge * old_part, even_charge * new_part
        elif to_old * old.likely < to_new * new.likely and to_old < min(0.5, spare):
            to_new = 0.0
        else:
            to_old = 0.0
        old.weight, new.weight = max(0.0, old.weight - to_old), max(0.0, new.weight - to_new)
