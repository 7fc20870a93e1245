"""Covers for throughput: the links across a cut must carry the traffic across it, also without those that may fail.

Each row counts only what is built beyond today's capacity, and is then rounded.
"""

import math
from typing import NamedTuple

import numpy as np

from core.compiled.hashing import uniform
from core.compiled.jit import Flags, Floats, Ints, Matrix, inline, inner, kernel
from core.compiled.records import Links, i4
from core.criteria.outages import routes_of
from core.criteria.separation.rounding import best_rounding, write_best, write_rounded
from core.criteria.separation.separator import MET, MOST_COVERS, Context, Separator
from core.model.model import Model
from core.model.tolerances import THROUGHPUT_TOLERANCE

MOST_SITES = 1500  # The traffic is held as a matrix.
_SETS_A_ROUND = 1500
_LARGEST_SET = 100


class Capacities(NamedTuple):
    """For each link: its route, its capacity if it is there today, and else what building it adds.

    `can_fail` is by route. If `is_whole`, all capacities are whole numbers.
    """

    links: Links
    route: Ints
    today: Floats
    added: Floats
    can_fail: Flags
    failures: int
    is_whole: bool


class Growth(NamedTuple):
    """A set of sites that grows. Hubs stay outside it, and `traffic` is between each two sites.

    For each site, `attached` is its capacity to the set, and `slack` what taking it in would add to the capacity across
    the cut less the traffic across it. The rest is scratch.
    """

    traffic: Matrix
    totals: Floats
    is_hub: Flags
    first: Ints
    incident: Ints
    is_inside: Flags
    attached: Floats
    slack: Floats
    crossing: Ints
    kept: Ints
    by_route: Floats
    is_down: Flags


@inline
def _fail_widest(capacities: Capacities, crossing: Ints, growth: Growth, first: int) -> None:
    """Mark this route as down, and as many of the widest others as may fail with it."""
    for link in crossing:
        growth.is_down[capacities.route[link]] = capacities.route[link] == first
    for _ in range(capacities.failures - 1):
        widest = -1
        for link in crossing:
            route = capacities.route[link]
            is_open = capacities.can_fail[route] and not growth.is_down[route]
            if is_open and (widest < 0 or growth.by_route[route] > growth.by_route[widest]):
                widest = route
        if widest >= 0:
            growth.is_down[widest] = True


@inner
def _best_row(
    capacities: Capacities, crossing: Ints, traffic: float, amounts: Floats, growth: Growth, best: float, shares: Floats
) -> float:
    """Write the cut's row that is missed by most, if its sum is below `best`. Returns the lesser of the two."""
    capacity = largest = 0.0
    for link in crossing:
        growth.by_route[capacities.route[link]] = 0.0
    for link in crossing:
        width = capacities.today[link] + capacities.added[link] * amounts[link]
        growth.by_route[capacities.route[link]] += width
        capacity, largest = capacity + width, max(largest, capacities.added[link] if amounts[link] > 0 else 0.0)
    last = -2
    for place in range(-1, len(crossing) if capacities.failures > 0 else 0):
        route = capacities.route[crossing[place]] if place >= 0 else -1
        lost = growth.by_route[route] if place >= 0 else 0.0
        if place >= 0 and (route == last or lost == 0 or not capacities.can_fail[route]):
            continue
        last = route
        if capacities.failures < 2 and capacity - lost > traffic + largest:  # Rounding gains less than one link.
            continue
        _fail_widest(capacities, crossing, growth, route)
        today, count = 0.0, 0
        for link in crossing:
            if not growth.is_down[capacities.route[link]]:
                today += capacities.today[link]
                growth.kept[count] = link
                count += capacities.added[link] > 0
        needed = (np.ceil(traffic) if capacities.is_whole else traffic) - today
        total, left, divisor, most = best_rounding(growth.kept[:count], capacities.added, amounts, needed)
        if total < best:
            best = total
            write_rounded(growth.kept[:count], capacities.added, amounts, left, divisor, most, shares)
    return best


@inline
def _take_in(capacities: Capacities, amounts: Floats, growth: Growth, site: int) -> float:
    """Returns the change in the traffic across the cut."""
    growth.is_inside[site], change = True, 0.0
    for other in range(len(growth.slack)):
        change += growth.traffic[site, other] * (-1.0 if growth.is_inside[other] else 1.0)
        growth.slack[other] += 2 * growth.traffic[site, other]
    for link in growth.incident[growth.first[site] : growth.first[site + 1]]:
        other = capacities.links[link].u + capacities.links[link].v - site
        width = capacities.today[link] + capacities.added[link] * amounts[link]
        growth.attached[other] += width + 1e-300
        growth.slack[other] -= 2 * width
    return change


@inline
def _start(capacities: Capacities, amounts: Floats, growth: Growth) -> None:
    for site in range(len(growth.slack)):
        growth.is_inside[site], growth.attached[site], growth.slack[site] = False, 0.0, -growth.totals[site]
    for link in range(len(amounts)):
        width = capacities.today[link] + capacities.added[link] * amounts[link]
        growth.slack[capacities.links[link].u] += width
        growth.slack[capacities.links[link].v] += width


@kernel
def _write_covers(
    capacities: Capacities, amounts: Floats, seeds: Ints, draw: int, noise: float, growth: Growth, covers: Matrix
) -> int:
    """Grow a set from each seed by the neighbour that leaves least slack, and keep the best row on the way."""
    count, all_traffic = 0, 0.0
    for total in growth.totals:
        all_traffic += total
    for seed in seeds:
        _start(capacities, amounts, growth)
        site, traffic, best, spread = seed, 0.0, MET, noise * uniform(draw)
        for _ in range(min(_LARGEST_SET, len(growth.slack) - 1)):
            traffic += _take_in(capacities, amounts, growth, site)
            size = 0
            for link in range(len(amounts)):
                growth.crossing[size] = link
                size += growth.is_inside[capacities.links[link].u] != growth.is_inside[capacities.links[link].v]
            sure = traffic - 1e-13 * all_traffic  # Less what rounding may have added to the running sum.
            best = _best_row(capacities, growth.crossing[:size], sure, amounts, growth, best, covers[count])
            site, least = -1, math.inf
            for other in range(len(growth.slack)):
                if growth.attached[other] > 0 and not (growth.is_inside[other] or growth.is_hub[other]):
                    draw += 1
                    score = growth.slack[other] + spread * uniform(draw)
                    if score < least:
                        site, least = other, score
            if site < 0:
                break
        count += best < MET
        if count == len(covers):
            break
    return count


class CapacityCuts(Separator):
    def __init__(self, evaluator: Context) -> None:
        super().__init__(evaluator)
        model, demands, units = self.model, self.model.demands, self.model.bandwidths
        self._capacities = _capacities_of(model)
        sites, links = model.node_count, len(model.links)
        traffic = np.zeros((sites, sites))
        multiple = (model.problem.min_throughput or 0) * (1 - THROUGHPUT_TOLERANCE) / float(units.unit)
        np.add.at(traffic, (demands.sources, demands.targets), demands.traffic * multiple)
        traffic += traffic.T
        is_hub = np.isin(np.arange(sites), model.terminals[len(model.served) :]).view(np.uint8)
        self._seeds = np.flatnonzero(is_hub == 0).astype(i4)
        self._growth = Growth(
            traffic,
            traffic.sum(axis=1),
            is_hub,
            *model.adjacency,
            is_inside=np.empty(sites, np.uint8),
            attached=np.empty(sites),
            slack=np.empty(sites),
            crossing=np.empty(links + 1, i4),
            kept=np.empty(links + 1, i4),
            by_route=np.empty(links),
            is_down=np.empty(links, np.uint8),
        )
        self._noise = 6 * float(np.median(units.values))

    def covers(self, amounts: Floats, random: np.random.Generator) -> Matrix:
        size, covers = min(_LARGEST_SET, self.model.node_count), np.empty((MOST_COVERS, len(amounts)))
        seeds = random.choice(self._seeds, min(_SETS_A_ROUND // size, 3 * size))
        draw = int(random.integers(2**62))
        count = _write_covers(self._capacities, amounts, seeds, draw, self._noise, self._growth, covers)
        self.evaluator.spend(3000 + len(seeds) * size * (30 + (len(amounts) + self.model.node_count) // 8))
        return covers[:count]


def _capacities_of(model: Model) -> Capacities:
    widths, (route, can_fail) = model.bandwidths.values * model.can_work, routes_of(model)
    is_there = model.flags(model.least) > 0
    added = np.where(is_there, 0.0, widths)
    ends = np.sort([model.table["u"], model.table["v"]], axis=0)
    for standing in model.indices(model.choices.standing).tolist():
        # An option with other ends may cross a cut that the existing link does not, so it counts in full.
        is_upgrade = (route == route[standing]) & (ends == ends[:, [standing]]).all(axis=0)
        added[is_upgrade] = np.maximum(0.0, added[is_upgrade] - widths[standing])
    return Capacities(
        model.table,
        route,
        widths * is_there,
        added,
        can_fail.view(np.uint8),
        model.problem.survive,
        model.bandwidths.whole,
    )


def rounded_metric(model: Model, shares: Floats, amounts: Floats) -> Floats | None:
    """A tighter form of a cover from a metric inequality, if the design misses that too."""
    is_there = model.flags(model.least) > 0
    sizes, needed = np.where(is_there, 0.0, shares), 1 - shares[is_there].sum() - 1e-12
    for options in model.choices.options:
        sizes[options] = np.maximum(0.0, sizes[options] - shares[options] @ is_there[options])
    rounded = np.empty(len(shares))
    return rounded if write_best(np.flatnonzero(sizes).astype(i4), sizes, amounts, needed, rounded) < 1 else None
