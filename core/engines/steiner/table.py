"""The cheapest connection of a few terminals, by dynamic programming over their subsets (Dreyfus and Wagner 1971).

The cheapest tree that holds a set of terminals and a further site either forks at that site, into two trees for smaller
sets, or leaves it by one link. No design is cheaper than the tree for all of them, whatever its other limits.
"""

from typing import NamedTuple

from core.compiled.jit import Floats, Ints, Matrix, kernel
from core.compiled.records import Links

SUMS_A_WORK = 40


class Table(NamedTuple):
    """costs[set, site] is that of the cheapest tree, without the price of that site itself."""

    links: Links
    usable: Ints
    link_costs: Floats
    site_costs: Floats
    costs: Matrix


@kernel
def fill(table: Table, first: int, work_limit: int) -> tuple[int, int]:
    """Fill the rows from `first` on, for about so much work. Returns the next row, and the work."""
    links, costs, work = table.links, table.costs, 0
    for subset in range(first, len(costs)):
        if work > work_limit:
            return subset, work
        row, part = costs[subset], (subset - 1) & subset
        while part > subset ^ part:
            one, other = costs[part], costs[subset ^ part]
            for site in range(len(row)):
                row[site] = min(row[site], one[site] + other[site])
            part, work = (part - 1) & subset, work + 1 + len(row) // SUMS_A_WORK
        has_changed = True
        while has_changed:
            has_changed, work = False, work + 1 + len(table.usable) // 8
            for link in table.usable:
                for near, far in ((links[link].u, links[link].v), (links[link].v, links[link].u)):
                    cost = row[near] + table.site_costs[near] + table.link_costs[link]
                    if cost < row[far]:
                        row[far], has_changed = cost, True
    return len(costs), work
