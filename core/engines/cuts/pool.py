"""The cuts that a program has, with their weights."""

import math

import numpy as np
from numpy.typing import NDArray

from core.compiled.jit import Floats
from core.compiled.records import i4
from core.engines.cuts.envelope import Family
from core.engines.cuts.outages import Outage, Strikes
from core.engines.cuts.pairs import PairCuts
from core.engines.cuts.parameters import PARAMETERS
from core.engines.cuts.parts import CUT, GIVEN, FailureGraph
from core.engines.cuts.scale import Scale
from core.engines.cuts.weights import EVENT, LEAST_SPLIT_WEIGHT, WHOLE, Overlaps, SmallCuts, charge_overlaps
from core.model.covers import written
from core.model.loss import TINIEST
from core.model.tolerances import BOUND_MARGIN

Side = NDArray[np.bool_]
_ONLY_IF_EMPTY = np.array([1.0, 0.0, 0.0, 0.0])
_ONLY_IF_ONE = np.array([1.0, 0.0, 0.0])


class CutPool:
    """In every design within the scale's loss, that loss is at least its offset plus `unit` * sum(weights * z).

    Here an event's z is the greatest f among its cuts, as in `envelope.py`. Most events have one cut. With
    `small_cuts` or `pairs` those carry the proof, and otherwise the weights do, which then fall as cuts are added.
    """

    def __init__(
        self, graph: FailureGraph, strikes: Strikes, scale: Scale, small_cuts: bool, pairs: PairCuts | None = None
    ) -> None:
        self.graph, self.strikes, self.scale, self.unit, self.count = graph, strikes, scale, scale.unit, 0
        self.is_out = np.zeros(len(graph.links), np.uint8)
        self.pairs = pairs
        self.small_cuts = pairs or (SmallCuts(graph, scale.most_cut_loss) if small_cuts else None)
        self.counts_hazard_pairs = bool(pairs) or not small_cuts
        self._even_charges = math.inf, math.inf  # Without hazards, and with.
        if graph.is_terminal.all():
            worst = float(graph.parts["down"].max(initial=0))
            self._even_charges = (worst, math.inf) if len(scale.traffic) else (math.sqrt(self.unit) / 2, worst)
        self._splits: dict[Outage, int] = {}  # Their events.
        most, downs = 2 * PARAMETERS.most_cuts + 2, np.append(graph.parts["down"], strikes.downs)
        self._cuts, self._columns, self._column_count = np.zeros(most, CUT), np.empty(1000, i4), 0
        self._event_count = 0
        most_events = most + len(strikes.downs)  # A hazard's split may have no cut of its own.
        self._overlaps = Overlaps(
            events=np.zeros(most_events, EVENT),
            members=np.zeros((most_events, len(downs) // 64 + 1), np.int64),
            first=np.zeros(most_events + 1, i4),
            given=np.empty(1000, i4),
            downs=downs,
            demands=np.zeros((most_events, (len(scale.traffic) + 63) // 64), np.int64),
            traffic=scale.traffic,
        )

    @property
    def family(self) -> Family:
        return Family(self._cuts[: self.count], self._columns, self.graph.downs, self.is_out, self.unit)

    @property
    def weights(self) -> Floats:
        """The weight of each event."""
        return self._overlaps.events["weight"][: self._event_count] * self.scale.factor

    def add(self, side: Side, chance: float) -> None:
        """Add the cut of links around these nodes. It must be new. `chance` is a guess."""
        crossing, separated = self._crossing(side), self.separated(side, ())
        factors = self.small_cuts.factors(int(side.sum())) if self.small_cuts else WHOLE
        event = self._add_event((), crossing, separated, chance, False, 1.0)
        # With no link across it, the terminals are apart.
        self._add_cut(event, (), crossing, separated, np.append(math.inf, factors[1:]))

    def add_with_outage(self, side: Side, outage: Outage, chance: float) -> None:
        """The same for a cut of hazards and the links that they leave. A terminal must be up on each side."""
        parts, crossing = self.graph.parts, self._crossing(side) & ~self.strikes.parts_down(outage)
        given, separated = crossing & (parts["column"] == GIVEN), self.separated(side, outage)
        counts_links = len(outage) == 1 and self.counts_hazard_pairs and crossing.any()
        if (len(outage) > 1 and not self.counts_hazard_pairs) or (given.any() and not counts_links):
            return
        if outage not in self._splits:
            likely = float(self.strikes.downs[list(outage)].prod())
            self._splits[outage] = self._add_event(outage, np.zeros_like(crossing), separated, likely, True, 1.0)
        if not given.any():
            self._add_cut(self._splits[outage], outage, crossing, separated, _ONLY_IF_EMPTY)
        if counts_links and self._overlaps.events["weight"][self._splits[outage]] > LEAST_SPLIT_WEIGHT:
            # With no link it counts a little more than with one, which keeps its rows tight. Its split pays for that.
            most = parts["down"][given].prod() if given.any() else min(1.0, 2 * parts["down"][crossing].max())
            if self.pairs and not self._charge_split(outage, most * self.scale.share_of(separated)):
                return
            event = self._add_event(outage, crossing, separated, chance, False, float(most))
            self._add_cut(
                event, outage, crossing, separated, np.append(most, _ONLY_IF_ONE if self.pairs else WHOLE[1:])
            )

    def _charge_split(self, outage: Outage, amount: float) -> bool:
        """Take so much of a cut's chance off the split's weight, unless that would leave too little."""
        split = self._overlaps.events[self._splits[outage]]
        least = self.scale.least_share_split(self.strikes.sites_up(outage))
        if can_pay := amount < least * (split["weight"] - LEAST_SPLIT_WEIGHT):
            split["weight"] -= amount / least
        return bool(can_pay)

    def separated(self, side: Side, outage: Outage) -> Side:
        return self.scale.separated(side, self.strikes.sites_up(outage))

    def _crossing(self, side: Side) -> Side:
        return side[self.graph.parts["u"]] != side[self.graph.parts["v"]]

    def _add_cut(self, event: int, outage: Outage, crossing: Side, separated: Side, factors: Floats) -> None:
        parts, first = self.graph.parts[crossing], self._column_count
        is_given = parts["column"] == GIVEN
        self._columns = written(self._columns, first, parts["column"][~is_given])
        self._column_count += len(parts) - int(is_given.sum())
        chance = parts["down"][is_given].prod() * self.strikes.downs[list(outage)].prod()
        chance *= self.scale.share_of(separated)
        self._cuts[self.count] = (first, self._column_count, event, is_given.sum(), chance, factors)
        self.count += 1

    def _add_event(
        self, outage: Outage, crossing: Side, separated: Side, chance: float, is_split: bool, most_chance: float
    ) -> int:
        new, parts = self._event_count, self.graph.parts
        self._event_count += 1
        number = self._splits.get(outage, new) if outage else -1
        share = self.scale.share_of(separated)
        likely = max(min(chance * share, 0.1 * self.unit), TINIEST)
        self._overlaps.events[new] = (
            self.pairs.weight if self.pairs else 1 - BOUND_MARGIN,
            likely,
            share,
            number,
            is_split,
        )
        if not self.small_cuts:
            members = np.append(crossing, np.isin(np.arange(len(self.strikes.downs)), outage) if outage else False)
            given = np.append(np.flatnonzero(crossing & (parts["column"] == GIVEN)), len(parts) + np.array(outage, i4))
            first = self._overlaps.first
            overlaps = self._overlaps = self._overlaps._replace(given=written(self._overlaps.given, first[new], given))
            first[new + 1] = first[new] + len(given)
            for table, flags in ((overlaps.members, members), (overlaps.demands, separated)):
                bits = np.packbits(flags, bitorder="little")
                table[new].view(np.uint8)[: len(bits)] = bits
            charge_overlaps(overlaps, new, self._even_charges[bool(outage)], most_chance)
        return new
