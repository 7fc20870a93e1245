"""Weights for a new network between all sites, where sites or risks fail too, or where cuts count by their traffic."""

import numpy as np

from core.compiled.jit import Floats
from core.engines.cuts.outages import Strikes
from core.engines.cuts.parts import FailureGraph
from core.model.assumptions import Assumption, assumes
from core.model.tolerances import BOUND_MARGIN

_MOST_CHARGE = 0.3


@assumes(Assumption.ALL_TERMINAL)
class PairCuts:
    """Count only the cuts of one or two parts, be those links or hazards, each with the same `weight`.

    Take any part of a design. The links that form such a cut with it are bridges once it is down, so there are fewer
    of them than sites. So all its partners together have a chance of at most D: the sum over that many of the least
    reliable links, and over all hazards. Two of these cuts overlap only in one part. So by Janson's inequality each
    counts for 1 - D of its chance, and that also holds for the cuts of any one demand.

    Two sides have the same cut only if the design is in pieces without it. A design connects all sites, so that takes
    a hazard which splits it. The cuts of that hazard and a link then leave the family, and the split pays for whatever
    the program still counts of them.
    """

    largest_factors = np.array([1.0, 1.0, 1.0, 0.0])

    def __init__(self, graph: FailureGraph, strikes: Strikes) -> None:
        self._links = np.sort(graph.parts["down"])[1 - len(graph.is_terminal) :].sum()
        self._hazards, self._typical = strikes.downs.sum(), len(graph.is_terminal) * np.median(graph.parts["down"])
        self.weight = float(1 - self._links - self._hazards) * (1 - BOUND_MARGIN)

    def pays(self, by_traffic: bool) -> bool:
        """Whether it is likely to give a better bound than `SmallCuts`, which ignores most hazards and all traffic."""
        charge = 1 - self.weight
        return bool(charge < _MOST_CHARGE and (by_traffic or 2 * self._hazards > charge * self._typical))

    def factors(self, side_size: int) -> Floats:
        return self.largest_factors
