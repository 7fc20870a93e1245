"""From the weighted chances of cuts to a bound on the true loss, under each measure."""

import math

import numpy as np
from numpy.typing import NDArray

from core.model.loss import minus_log
from core.model.model import Model
from core.model.relaxation import least_true_loss, most_cut_loss
from core.model.tolerances import BOUND_MARGIN

_MOST_DEMANDS = 20_000
_TINY = 1e-290


class Scale:
    """Where all cuts count alike. A design with a loss of at most `most_loss` loses at least `offset` plus `factor`
    times its cuts' weighted chances. None of those is above `unit`, and together they lose at most `most_cut_loss`.
    """

    offset = 0.0
    traffic = np.empty(0)

    def __init__(self, model: Model, most_loss: float) -> None:
        self.most_cut_loss = most = most_cut_loss(most_loss, model.share)
        # The true loss is concave in the cuts' loss, and so lies above its chord.
        self.factor = least_true_loss(most, model.share) / most if most > 0 else model.share
        self.unit = max(-math.expm1(-most), _TINY)

    def separated(self, side: NDArray[np.bool_], is_up: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """For each demand that is counted by itself, whether its ends are up and on different sides."""
        return np.empty(0, bool)

    def share_of(self, separated: NDArray[np.bool_]) -> float:
        """How much of a cut's chance counts."""
        return float(self.traffic @ separated) if len(self.traffic) else 1.0

    def least_share_split(self, is_up: NDArray[np.bool_]) -> float:
        """The least that counts of any split of the sites that are up, if all sites are terminals."""
        return 1.0


class TrafficScale(Scale):
    """A cut counts by the `traffic` across it, in which each demand has the weight that the measure gives it.

    Each demand has its own family of cuts, whose loss L is at most some M. So it is split with a chance of at least
    L (1 - exp(-M)) / M, by the chord again. Where terminals count, an end that is down adds a constant.
    """

    def __init__(self, model: Model, most_loss: float) -> None:
        demands, hazards = model.demands, model.hazards
        self._sources, self._targets, self.factor = demands.sources, demands.targets, hazards.table.share
        shares = np.array(model.measure.weights(demands.table.shares.tolist()))
        losses = minus_log(hazards.table.chances["up"], hazards.table.chances["down"])
        if hazards and not demands.table.excuses:
            ends = zip(demands.sources.tolist(), demands.targets.tolist(), strict=True)
            end_losses = np.array([losses[hazards.of_ends(a, b)].sum() for a, b in ends])
            self.offset = float(shares @ -np.expm1(-end_losses)) * (1 - 1e-13)
        allowed = max(-math.expm1(-most_loss) * (1 + 1e-13) - self.offset, _TINY) / max(self.factor, _TINY)
        self.unit = min(1.0, allowed * (1 + BOUND_MARGIN))
        self.most_cut_loss = loss_of_any_tree(model)
        with np.errstate(divide="ignore", over="ignore"):
            most = np.minimum(-np.log1p(-np.minimum(1, self.unit / shares)), self.most_cut_loss) + _TINY
        chords = -np.expm1(-most) / most * (1 - BOUND_MARGIN)
        self.traffic, self._least_traffic = shares * chords, shares * chords.min()
        self._has_listed_demands, self._served = bool(model.problem.demands), np.array(model.served)

    def separated(self, side: NDArray[np.bool_], is_up: NDArray[np.bool_]) -> NDArray[np.bool_]:
        return (side[self._sources] != side[self._targets]) & is_up[self._sources] & is_up[self._targets]

    def least_share_split(self, is_up: NDArray[np.bool_]) -> float:
        """Between all pairs or to hubs, no split parts less traffic than that of some one site."""
        if self._has_listed_demands:
            return 0.0
        traffic = self._least_traffic * (is_up[self._sources] & is_up[self._targets])
        at_sites = np.bincount(self._sources, traffic, len(is_up)) + np.bincount(self._targets, traffic, len(is_up))
        return float(at_sites[self._served[is_up[self._served]]].min(initial=1.0))


def loss_of_any_tree(model: Model) -> float:
    """No design loses more, as nothing is split while all hazards are up and some spanning tree works."""
    links, hazards = model.table[model.table["up"] > 0], model.hazards.table.chances
    of_links = np.sort(minus_log(links["up"], links["down"]))[1 - model.node_count :].sum()
    return float(of_links + minus_log(hazards["up"], hazards["down"]).sum())


def scale_for(model: Model, most_loss: float) -> Scale:
    by_traffic = model.measure.uses_demands and len(model.demands) <= _MOST_DEMANDS
    return (TrafficScale if by_traffic else Scale)(model, most_loss)
