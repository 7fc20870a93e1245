"""Covers for a demand's floor, from the outages of one or two parts that cut it off.

Take the demand's ends as up. An outage cuts it off in every design that has none of the links which *bridge* that
outage. That holds whether or not the design has the outage's own links, as a missing link is no better than one that is
down. Single parts fail independently of each other and of the pairs, since no least pair holds one, so their losses
add. By Janson's inequality the pairs lose at least the sum of their chances, less the chance of both for each two that
share a part. That is charged half to each, and the charges only shrink if some pairs are left out.

So each outage has a weight, and a design loses at least the weights of those that it leaves unbridged. If some outages
together outweigh what the floor allows, a design must bridge enough of them to make up the difference.
"""

import math
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from core.compiled.jit import Floats, Ints, Matrix
from core.compiled.records import i4, i8
from core.criteria.separation.connection import Connections, Pairs
from core.criteria.separation.least_outages import NO_PART, Design, fill_spared, find_outages, make_findings
from core.criteria.separation.separator import MET, Context, Separator
from core.data.parts import Link, Node, Risk
from core.model.loss import minus_log
from core.model.model import Model
from core.model.tolerances import BOUND_MARGIN

_MOST_DEMANDS, _MOST_WITH_PAIRS = 200, 12  # In one round.
_DEMANDS_THAT_GIVE_COVERS = 6
_HEAVY_GROUPS = 4  # That give a cover each, for one demand.


class Weighed(NamedTuple):
    """A demand's least outages, and the weight of each."""

    outages: np.ndarray
    weights: Floats


def losses_of_ends(model: Model, demands: Ints) -> Floats:
    """For each of these demands, -log of the chance that both its ends are up."""
    hazards, table = model.all_hazards, model.demands
    losses = minus_log(hazards.table.chances["up"], hazards.table.chances["down"]).tolist()
    ends = zip(table.sources[demands].tolist(), table.targets[demands].tolist(), strict=True)
    return np.array([sum(losses[hazard] for hazard in hazards.of_ends(a, b)) for a, b in ends])


def allowances(model: Model, demands: Ints) -> Floats:
    """For each of these demands, the most that it may lose given that its ends are up. Below 0 if it never meets its
    floor.
    """
    most, of_ends = model.demands.most_losses[demands] * (1 + BOUND_MARGIN), losses_of_ends(model, demands)
    if not model.demands.table.excuses:
        return np.maximum(-1.0, most - of_ends)
    with np.errstate(divide="ignore", invalid="ignore"):
        return -np.log1p(-np.fmin(1.0, -np.expm1(-most) / np.exp(-of_ends)))


class DemandCuts(Separator):
    """Pairs take long to find, so they are sought only for *suspects*: demands that were lately below their floor.

    If `is_evaluation_slow`, a whole design is searched for the pairs of the other demands too.
    """

    def __init__(self, evaluator: Context) -> None:
        super().__init__(evaluator)
        model = self.model
        self._limited = np.flatnonzero(np.isfinite(model.demands.most_losses))
        self._allowances = np.full(len(model.demands), math.inf)
        self._allowances[self._limited] = allowances(model, self._limited)
        self._hazards = model.all_hazards.table
        self._found = make_findings(model.node_count, len(model.links), len(model.links) + len(self._hazards.chances))
        self._suspects: list[int] = []
        self.is_evaluation_slow = False

    def connections(self) -> Connections:
        demands, limited = self.model.demands, self._limited
        most_downs = -np.expm1(-self._allowances[limited])
        return Connections(self.evaluator, Pairs(demands.sources[limited], demands.targets[limited], most_downs, 0.5))

    def covers(self, amounts: Floats, random: np.random.Generator) -> Matrix:
        design = self.design(amounts, random.choice((0.99, 0.99, random.uniform(0.01, 0.99))))
        suspects, sample = self._suspects[:_MOST_WITH_PAIRS], random.permutation(self._limited)[:_MOST_DEMANDS]
        others = [demand for demand in sample.tolist() if demand not in suspects]
        searches = [(suspects, True), (others, False)]
        if self.is_evaluation_slow and np.isin(amounts, (0, 1)).all():
            searches.append((others, True))
        covers: list[Floats] = []
        for demands, with_pairs in searches:
            found = filter(None, (self.covers_of(design, demand, with_pairs) for demand in demands))
            covers += chain.from_iterable(islice(found, _DEMANDS_THAT_GIVE_COVERS))
            if covers:
                break
        return np.array(covers).reshape(len(covers), len(amounts))

    def design(self, amounts: Floats, least_built: float) -> Design:
        """Links count as built from this amount on."""
        model = self.model
        is_built = amounts >= least_built
        built, others = (np.flatnonzero(model.can_work & side).astype(i4) for side in (is_built, ~is_built))
        spared = np.empty(((len(built) + len(self._hazards.chances)) // 64 + 1, len(amounts)), i8)
        design = Design(model.table, self._hazards, built, others, amounts, spared)
        fill_spared(design, model.node_count)
        return design

    def weighed(self, design: Design, demand: int, with_pairs: bool) -> Weighed:
        demands, found = self.model.demands, self._found
        words = find_outages(design, int(demands.sources[demand]), int(demands.targets[demand]), with_pairs, found)
        outages = found.outages[: found.counts[0]]
        self.evaluator.spend(600 + words * len(design.built) // 3 + 10 * len(outages))
        if not len(outages):
            return Weighed(outages, np.empty(0))
        downs = np.concatenate([self.model.table["down"][design.built], self._hazards.chances["down"]])
        weights, is_pair = -np.log1p(-np.minimum(downs[outages["second"]], 1 - 1e-16)), outages["first"] != NO_PART
        if is_pair.any():
            one, other = outages["first"][is_pair], outages["second"][is_pair]
            partners = np.bincount(one, downs[other], len(downs)) + np.bincount(other, downs[one], len(downs))
            charges = (partners[one] - downs[other] + partners[other] - downs[one]) / 2
            weights[is_pair] = downs[one] * downs[other] * np.maximum(0.0, 1 - charges)
        return Weighed(outages, weights * (1 - BOUND_MARGIN))

    def least_loss(self, design: Design, demand: int) -> float:
        """A lower bound on the demand's loss in this design."""
        self.evaluator.stop.check()
        cut_off = float(self.weighed(design, demand, with_pairs=True).weights.sum())
        of_ends = float(losses_of_ends(self.model, np.array([demand]))[0])
        if self.model.demands.table.excuses:
            return -math.log1p(math.expm1(-cut_off) * math.exp(-of_ends) * (1 - BOUND_MARGIN))
        return (cut_off + of_ends) * (1 - BOUND_MARGIN)

    def likeliest_outage(self, design: Design, demand: int) -> str | None:
        """In words. An end's own failure is one, unless it is excused."""
        model, hazards = self.model, self.model.all_hazards
        outages, weights = self.weighed(design, demand, with_pairs=True)
        parts = [*(model.links[link] for link in design.built.tolist()), *hazards.parts]
        found = [(weight, outage[:2]) for weight, outage in zip(weights.tolist(), outages.tolist(), strict=True)]
        if not model.demands.table.excuses:
            own = hazards.of_ends(model.demands.sources[demand], model.demands.targets[demand])
            found += [(hazards.parts[hazard].unreliability, (len(design.built) + hazard,)) for hazard in own]
        return " and ".join(_named(parts[part]) for part in max(found)[1] if part != NO_PART) if found else None

    def covers_of(self, design: Design, demand: int, with_pairs: bool) -> list[Floats]:
        """The covers that the design misses for this demand."""
        self.evaluator.stop.check()
        weighed, allowance = self.weighed(design, demand, with_pairs), float(self._allowances[demand])
        if allowance < 0:
            return [np.zeros(len(design.amounts))]
        if weighed.weights.sum() <= allowance:
            return []
        weights = np.bincount(weighed.outages["group"], weighed.weights)
        covers = list(_missed(weights, self._found.bridges[: len(weights)], design, allowance))
        self.evaluator.spend(8000 + len(weights) * len(design.amounts) // 20)
        if covers and with_pairs:
            self._suspects = [demand, *(other for other in self._suspects if other != demand)]
        return covers


def _named(part: Link | Node | Risk) -> str:
    if isinstance(part, Link):
        return f"link {part.id!r}"
    return f"{'site' if isinstance(part, Node) else 'risk'} {part.name!r}"


def _missed(weights: Floats, bridges: np.ndarray, design: Design, allowance: float) -> Iterator[Floats]:
    """Groups that alone outweigh the allowance give a cover each. The others are tried together, the least bridged
    first: as few as outweigh it, and as many as make the cover that is missed by most.
    """
    used = design.others[design.amounts[design.others] > 1e-9]
    amounts, by_used = design.amounts[used], bridges[:, used]
    bridged = by_used @ amounts
    order = np.lexsort((bridges.sum(axis=1), bridged.round(3)))
    order = order[bridged[order] < MET]
    is_heavy = weights[order] > allowance
    yield from bridges[order[is_heavy][:_HEAVY_GROUPS]].astype(float)
    order = order[~is_heavy]
    excesses = weights[order].cumsum() - allowance
    if not len(enough := np.flatnonzero(excesses > 1e-6 * allowance)):
        return
    gains = (by_used[order] * weights[order, None]).cumsum(axis=0)[enough]
    totals = np.minimum(gains / excesses[enough, None], 1.0) @ amounts
    for place in {int(totals.argmin()), len(totals) - 1 - int(totals[::-1].argmin()), len(totals) - 1}:
        if totals[place] < MET:
            chosen = order[: enough[place] + 1]
            yield np.minimum(weights[chosen] @ bridges[chosen] / excesses[enough[place]], 1.0)
