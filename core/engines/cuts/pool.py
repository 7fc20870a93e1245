"""The cuts that a program has, with their weights."""

import math
from random import Random

import numpy as np

from core.compiled.jit import Floats
from core.compiled.records import i4
from core.engines.cuts.envelope import Family
from core.engines.cuts.parameters import PARAMETERS
from core.engines.cuts.parts import CUT, GIVEN, FailureGraph
from core.engines.cuts.separation import find_cuts, make_separator, side_of
from core.engines.cuts.weights import WHOLE, Overlaps, SmallCuts, charge_overlaps
from core.model.loss import TINIEST
from core.model.tolerances import BOUND_MARGIN


class CutPool:
    """In every design with a loss of at most `most_loss`, that loss is at least `unit` * sum(weights * f).

    Here f is what each cut counts for, as in `envelope.py`. With `small_cuts` its factors carry the proof, and
    otherwise the weights do, which then fall as cuts are added.
    """

    def __init__(self, graph: FailureGraph, most_loss: float, small_cuts: bool, random: Random) -> None:
        self.graph, self.count = graph, 0
        self.unit = max(-math.expm1(-most_loss), 1e-290)
        self.is_out = np.zeros(len(graph.links), np.uint8)
        self._small_cuts = SmallCuts(graph, most_loss) if small_cuts else None
        self._even_charge = math.sqrt(self.unit) / 2 if graph.is_terminal.all() else math.inf
        self._random = np.random.default_rng(random.getrandbits(63))
        self._separator = make_separator(len(graph.is_terminal))
        self._keys: set[int] = set()
        most = PARAMETERS.most_cuts
        self._cuts, self._columns = np.zeros(most, CUT), np.empty(1000, i4)
        self._overlaps = Overlaps(
            members=np.zeros((most, len(graph.parts) // 64 + 1), np.int64),
            first=np.zeros(most + 1, i4),
            given=np.empty(1000, i4),
            weights=np.full(most, 1 - BOUND_MARGIN),
            likely=np.zeros(most),
        )

    @property
    def family(self) -> Family:
        return Family(self._cuts[: self.count], self._columns, self.graph.downs, self.is_out, self.unit)

    @property
    def weights(self) -> Floats:
        return self._overlaps.weights[: self.count]

    def add_likely_cuts(self, x: Floats, trees: int) -> int:
        """Add cuts that are likely under a fractional design. Returns the work done."""
        graph, separator, before = self.graph, self._separator, self.count
        amounts = np.append(x, 1.0)[graph.parts["column"]]
        factors = self._small_cuts.largest_factors if self._small_cuts else WHOLE
        least = PARAMETERS.least_chance * self.unit
        worst = min(0.999, max(float(graph.parts["down"].max(initial=0)), TINIEST))
        largest_count = 3.0 if self._small_cuts else math.floor(math.log(least) / math.log(worst)) + 1.0
        for tree in range(1, trees + 1):
            order = np.argsort(-amounts * self._random.uniform(0.3, 1, len(amounts))).astype(i4)
            finds = separator.finds[: find_cuts(graph, amounts, order, factors, least, largest_count, separator)]
            room = min(before + PARAMETERS.cuts_a_round * tree // trees, PARAMETERS.most_cuts)
            for key, chance, first, second in finds[np.argsort(-finds["chance"], kind="stable")].tolist():
                if self.count < room and key not in self._keys:
                    self._keys.add(key)
                    self.add(side_of(separator, first, second), chance)
        searching = trees * (len(graph.is_terminal) ** 2 // 3 + 4 * len(amounts) + 8000)
        return searching + (self.count - before) * (2500 + len(amounts) // 4 + self.count // 2)

    def add(self, side: np.ndarray, chance: float) -> None:
        """Add the cut around these nodes. It must be new. `chance` is a guess."""
        parts, overlaps, new = self.graph.parts, self._overlaps, self.count
        crossing = side[parts["u"]] != side[parts["v"]]
        given = np.flatnonzero(crossing & (parts["column"] == GIVEN))
        columns = parts["column"][crossing & (parts["column"] != GIVEN)]
        first = int(self._cuts[new - 1]["last"]) if new else 0
        self._columns = _written(self._columns, first, columns)
        factors = self._small_cuts.factors(int(side.sum())) if self._small_cuts else WHOLE
        self._cuts[new] = (first, first + len(columns), len(given), parts["down"][given].prod(), factors)
        self.count += 1
        if not self._small_cuts:
            overlaps = self._overlaps = overlaps._replace(given=_written(overlaps.given, overlaps.first[new], given))
            overlaps.first[new + 1] = overlaps.first[new] + len(given)
            bits = np.packbits(crossing, bitorder="little")
            overlaps.members[new].view(np.uint8)[: len(bits)] = bits
            overlaps.likely[new] = min(chance, 0.1 * self.unit)
            charge_overlaps(self.graph, overlaps, new, self._even_charge)


def _written(array: np.ndarray, start: int, values: np.ndarray) -> np.ndarray:
    """The array with these values from `start` on, grown if need be."""
    if start + len(values) > len(array):
        array = np.resize(array, 2 * (start + len(values)))
    array[start : start + len(values)] = values
    return array
