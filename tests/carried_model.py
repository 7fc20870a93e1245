"""Lost traffic by brute force: a flow on arcs in every state of failure, sharing no code with the product."""

import math
from collections import defaultdict
from functools import cache
from itertools import product

import highspy

from tests.full_model import hazards_of, struck_by
from tests.service_model import HUB, Case
from tests.support import exactly, names, subset


@cache
def most_carried(sites, arcs, demands):
    """Arcs are (one end, the other, bandwidth), and demands (source, target, traffic)."""
    program = highspy.Highs()
    program.setOptionValue("output_flag", False)
    program.setOptionValue("threads", 1)
    width = 1 + 2 * len(arcs)  # Of each demand's columns: what is carried, then each arc both ways.
    for number, (source, target, traffic) in enumerate(demands):
        first = number * width
        program.addVars(width, [0.0] * width, [traffic] + [math.inf] * (width - 1))
        program.changeColCost(first, -1)
        for site in set(sites) - {target}:
            row = {first: -1.0} if site == source else {}
            for place, (u, v, _) in enumerate(arcs):
                if site in (u, v):
                    sign = 1.0 if site == u else -1.0
                    row |= {first + 1 + 2 * place: sign, first + 2 + 2 * place: -sign}
            program.addRow(0, 0, len(row), list(row), list(row.values()))
    for place, (_, _, bandwidth) in enumerate(arcs):
        columns = [number * width + 1 + 2 * place + way for number in range(len(demands)) for way in (0, 1)]
        program.addRow(0, bandwidth, len(columns), columns, [1.0] * len(columns))
    program.run()
    return -program.getObjectiveValue()


class CarriedCase(Case):
    def lost(self, alive, down):
        """The share of the traffic, with these links alive and these sites down."""
        arcs = tuple(
            (link.source, link.target, link.bandwidth) for link in (*alive, *self.ties) if link.source not in down
        )
        demands = tuple((demand.source, demand.target, demand.traffic) for demand in self.demands)
        excused = self.problem.terminal_failures == "excuse"
        wanted = sum(traffic for *ends, traffic in demands if not excused or down.isdisjoint(ends))
        carried = most_carried((*names(self.network), HUB), arcs, demands)
        return round(wanted - carried, 10) / sum(traffic for *_, traffic in demands)

    def measure(self, links):
        """By bit mask over the links."""
        hazards, outcomes = hazards_of(self.network), defaultdict(float)
        for states in product((False, True), repeat=len(hazards)):
            failed = [part for part, is_down in zip(hazards, states, strict=True) if is_down]
            sites, ids = struck_by(failed)
            spared = sum(
                1 << i for i, e in enumerate(links) if e.id not in ids and sites.isdisjoint((e.source, e.target))
            )
            chances = (
                part.unreliability if is_down else 1 - part.unreliability
                for part, is_down in zip(hazards, states, strict=True)
            )
            outcomes[spared, frozenset(sites)] += math.prod(chances)
        masks = range(1 << len(links))
        lost = cache(lambda mask, down: self.lost(subset(links, mask), down))
        table = [
            sum(chance * lost(mask & spared, down) for (spared, down), chance in outcomes.items()) for mask in masks
        ]
        for i, link in enumerate(links):
            up, down = link.reliability, link.unreliability
            table = [up * table[mask] + down * table[mask ^ 1 << i] if mask >> i & 1 else table[mask] for mask in masks]
        return [exactly(1 if value > 1 - 1e-13 else float(value)) for value in table]
