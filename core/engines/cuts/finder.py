"""Filling a pool with the cuts that are likely under a fractional design."""

import math
from collections.abc import Iterator
from itertools import cycle, islice
from random import Random

import numpy as np

from core.compiled.jit import Floats
from core.compiled.records import i4
from core.engines.cuts.outages import Outage, Splits
from core.engines.cuts.parameters import PARAMETERS
from core.engines.cuts.parts import FailureGraph
from core.engines.cuts.pool import CutPool, Side
from core.engines.cuts.separation import find_cuts, make_separator, side_of
from core.engines.cuts.weights import WHOLE
from core.model.loss import TINIEST


class CutFinder:
    """Each round looks for cuts of links alone, and then for those with the next few hazards."""

    def __init__(self, pool: CutPool, random: Random) -> None:
        self._pool, self._random = pool, np.random.default_rng(random.getrandbits(63))
        self._separator = make_separator(len(pool.graph.is_terminal))
        self._thresholds: dict[tuple[Outage, int], float] = {}  # For a find that was seen, the chance that it needs.
        self._sides: set[tuple[Outage, bytes]] = set()  # Of the pool's cuts with hazards, which have several keys.
        self._least_chance = PARAMETERS.least_chance * pool.unit
        self._hazards = np.flatnonzero(pool.strikes.downs > self._least_chance).tolist()
        self._turns = cycle(self._hazards)
        self._work = 0

    def add_likely_cuts(self, x: Floats, trees: int) -> int:
        """Add the likely cuts that so many random trees show. Returns the work done."""
        pool, before, self._work = self._pool, self._pool.count, 0
        amounts = np.append(x, 1.0)[pool.graph.parts["column"]]
        for tree in range(1, trees + 1):
            room = min(before + PARAMETERS.cuts_a_round * tree // trees, PARAMETERS.most_cuts)
            for side, chance in self._new_finds(pool.graph, amounts, (), room):
                pool.add(side, chance)
        if self._hazards:
            self._add_cuts_with_hazards(amounts, self._work + trees * PARAMETERS.hazard_work)
        return self._work + (pool.count - before) * (2500 + len(amounts) // 4 + pool.count // 2)

    def _add_cuts_with_hazards(self, amounts: Floats, last_work: int) -> None:
        pool, graph, strikes = self._pool, self._pool.graph, self._pool.strikes
        built = np.flatnonzero(amounts > self._random.uniform(0.1, 0.7, len(amounts))).astype(i4)
        splits = Splits(graph, strikes, built)
        room = min(pool.count + 2 * PARAMETERS.cuts_a_round, 2 * PARAMETERS.most_cuts)
        for hazard in islice(self._turns, len(self._hazards)):
            is_terminal = graph.is_terminal & strikes.sites_up((hazard,))
            if is_terminal.sum() < 2:
                continue
            left = graph._replace(is_terminal=is_terminal, root=int(is_terminal.argmax()))
            for side, chance in self._new_finds(left, amounts * (strikes.parts[hazard] == 0), (hazard,), room):
                self._add(side, (hazard,), chance * strikes.downs[hazard])
            for outage in splits.outages_with(hazard, self._least_chance if pool.counts_hazard_pairs else math.inf):
                if pool.count >= room:
                    break
                for side in splits.pieces(outage):
                    if pool.count < room:
                        self._add(side, outage, self._least_chance)
            if pool.count >= room or self._work + splits.work > last_work:
                break
        self._work += splits.work

    def _new_finds(
        self, graph: FailureGraph, amounts: Floats, outage: Outage, room: int
    ) -> Iterator[tuple[Side, float]]:
        """From one random tree, the likeliest first, while the pool has fewer than `room` cuts."""
        pool, separator = self._pool, self._separator
        least = self._least_chance / pool.strikes.downs[list(outage)].prod()
        worst = min(0.999, max(float(graph.parts["down"].max(initial=0)), TINIEST))
        factors, largest_count = WHOLE, math.floor(math.log(least) / math.log(worst)) + 1.0
        if pool.small_cuts:
            factors, largest_count = pool.small_cuts.largest_factors, 3.0
            if outage:
                factors, largest_count = np.append(factors[1:], 0.0), 2.0 if pool.pairs else 1.0
        order = np.argsort(-amounts * self._random.uniform(0.3, 1, len(amounts))).astype(i4)
        finds = separator.finds[: find_cuts(graph, amounts, order, factors, least, largest_count, separator)]
        self._work += len(graph.is_terminal) ** 2 // 3 + 4 * len(amounts) + 8000
        for key, chance, first, second in finds[np.argsort(-finds["chance"], kind="stable")].tolist():
            if pool.count < room and chance > self._thresholds.get((outage, key), 0):
                side, threshold = side_of(separator, first, second), 0.0
                if len(pool.scale.traffic):  # A cut with no traffic across it must still have a link.
                    threshold = min(0.2, least / (pool.scale.share_of(pool.separated(side, outage)) + 1e-300))
                    self._work += 800 + len(pool.scale.traffic) // 4
                self._thresholds[outage, key] = math.inf if chance > threshold else threshold
                if chance > threshold:
                    yield side, chance

    def _add(self, side: Side, outage: Outage, chance: float) -> None:
        """Add a cut unless the pool has it, or its hazards take down no link of the side or none of the rest."""
        pool, is_up = self._pool, self._pool.strikes.sites_up(outage)
        side = (side != side[is_up.argmax()]) & is_up
        self._work += 1500
        if (key := (outage, np.packbits(side).tobytes())) not in self._sides:
            self._sides.add(key)
            down = pool.graph.parts[pool.strikes.parts_down(outage)]
            if all((sites[down["u"]] | sites[down["v"]]).any() for sites in (side, is_up & ~side)):
                pool.add_with_outage(side, outage, chance)
