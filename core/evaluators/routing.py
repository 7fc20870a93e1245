"""Routing each group of demands on its tree of shortest paths."""

import math
from typing import NamedTuple

import numpy as np

from core.compiled.jit import Floats, Ints, Matrix, inline, kernel
from core.compiled.records import Links, i4
from core.model.demands import DemandTable


class Tree(NamedTuple):
    """For each site: its distance from the root, the links on the way, and the first of those."""

    distances: Floats
    hops: Ints
    onward: Ints


def make_tree(site_count: int) -> Tree:
    return Tree(np.empty(site_count), np.empty(site_count, i4), np.empty(site_count, i4))


@inline
def grow_tree(links: Links, picked: Ints, lengths: Floats, root: int, tree: Tree) -> None:
    """Most lengths are 0, so of equal paths the one with the fewest links is taken."""
    distances, hops, onward = tree
    for site in range(len(distances)):
        distances[site], hops[site] = math.inf, 0
    distances[root], has_changed = 0.0, True
    while has_changed:
        has_changed = False
        for link in picked:
            for tail, head in ((links[link].u, links[link].v), (links[link].v, links[link].u)):
                distance = distances[tail] + lengths[link]
                if distance < distances[head] or (distance == distances[head] and hops[tail] + 1 < hops[head]):
                    distances[head], hops[head], onward[head], has_changed = distance, hops[tail] + 1, link, True


@kernel
def route(
    links: Links, picked: Ints, lengths: Floats, demands: DemandTable, tree: Tree, loads: Matrix, costs: Floats
) -> None:
    """Add each group's shares of the traffic to its row of `loads`, and write their sum times distance to `costs`."""
    for group in range(len(demands.roots)):
        root, costs[group] = demands.roots[group], 0.0
        grow_tree(links, picked, lengths, root, tree)
        for demand in range(demands.first[group], demands.first[group + 1]):
            site, share = demands.others[demand], demands.shares[demand]
            costs[group] += share * tree.distances[site] if share > 0 else 0.0
            while site != root and tree.distances[site] < math.inf:
                link = tree.onward[site]
                loads[group, link] += share
                site = links[link].u + links[link].v - site
