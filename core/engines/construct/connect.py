"""The cheapest way to connect the terminals."""

import heapq
import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from core.compiled.jit import Floats
from core.model.model import LinkSet, Model


class Connection(NamedTuple):
    """`links` connect the terminals, unless choices got in the way. No design costs less than `least_cost`."""

    links: LinkSet
    least_cost: float


@lru_cache(maxsize=2)  # Several steps of one solve ask for it, with rents and without.
def cheap_connection(model: Model) -> Connection | None:
    """The lightest connection by cost. None if the terminals cannot be connected."""
    is_fixed = model.flags(model.fixed)
    weights = np.where(is_fixed, 0, model.spread_costs)
    if (links := light_connection(model, weights)) is None:
        return None
    least_cost, fixed_cost = model.cost(links), model.cost(model.fixed)
    if len(model.terminals) != 2 and (len(model.terminals) < model.node_count or len(model.site_costs)):
        # Where a tree forks, the weights count a site more than once. So the bound leaves sites out.
        tree = light_connection(model, np.where(is_fixed, 0, model.costs.values)) if len(model.site_costs) else links
        least_cost = fixed_cost + model.costs.total(model.indices((tree or 0) & ~model.fixed)) / 2
    return Connection(without_rivals(model, links, weights), least_cost)


def without_rivals(model: Model, links: LinkSet, weights: Floats) -> LinkSet:
    """A design like this connection, which has at most one link of each choice. It may fail to connect."""
    choices = model.choices
    while not choices.allow(links):
        kept = choices.most_reliable(links)
        weights = np.where(model.flags(choices.rivals(kept & links)), math.inf, weights)
        links = light_connection(model, weights) or kept
    return choices.completed(links)


def light_connection(model: Model, weights: Floats) -> LinkSet | None:
    """Join the nearest terminal by its shortest path, again and again, and add the fixed links.

    That is Prim's algorithm for all terminals and Dijkstra's for two, and both are optimal. Between
    them it is Takahashi and Matsuyama's Steiner tree, which weighs at most 2 - 2/k times the least.
    """
    table = model.table
    length = np.where(table["up"] > 0, weights, math.inf).tolist()
    both_ends = (table["u"] + table["v"]).tolist()
    first, incident = (array.tolist() for array in model.adjacency)
    root, *others = model.terminals
    waiting, tree, joined = set(others), [], {root}
    distance, via = [math.inf] * model.node_count, [-1] * model.node_count
    distance[root] = 0.0
    heap = [(0.0, root)]
    while waiting:
        if not heap:
            return None
        far, node = heapq.heappop(heap)
        if far > distance[node]:
            continue
        if node in waiting:
            waiting.remove(node)
            while node not in joined:
                joined.add(node)
                tree.append(via[node])
                distance[node] = 0.0
                heapq.heappush(heap, (0.0, node))
                node = both_ends[via[node]] - node
            continue
        for link in incident[first[node] : first[node + 1]]:
            other = both_ends[link] - node
            if far + length[link] < distance[other]:
                distance[other], via[other] = far + length[link], link
                heapq.heappush(heap, (distance[other], other))
    return model.from_indices(tree) | model.fixed
