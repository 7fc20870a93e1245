"""Spending what is left of a budget on the sites that are most often cut off."""

import heapq
from random import Random

import numpy as np

from core.model.model import LinkSet, Model


def filled(model: Model, links: LinkSet, budget: float, random: Random) -> LinkSet:
    """Add links between the design's sites, those first that most lower the chance of a lone site for their cost.

    Ties are broken at random, or a regular network would be filled in stripes that hardly touch.
    """
    table, is_built = model.table, model.flags(links) > 0
    alone, is_reached = np.ones(model.node_count), np.zeros(model.node_count, bool)
    for end in ("u", "v"):
        np.multiply.at(alone, table[end][is_built], table["down"][is_built])
        is_reached[table[end][is_built]] = True
    rows, chances, money = table.tolist(), alone.tolist(), budget - model.cost(links)

    def worth(link: int) -> float:
        u, v, up, _, cost = rows[link]
        return up * (chances[u] + chances[v]) / (cost or 1e-100)

    is_open = model.flags(links | model.choices.rivals(links)) == 0
    candidates = np.flatnonzero(is_open & is_reached[table["u"]] & is_reached[table["v"]]).tolist()
    heap, added = [(-worth(link), random.random(), link) for link in candidates], []
    heapq.heapify(heap)
    while heap:  # A link's worth only falls, so it is worked out again when it comes up.
        listed, tie, link = heapq.heappop(heap)
        u, v, _, down, cost = rows[link]
        if cost > money or listed == 0:
            continue
        if worth(link) < -listed:
            heapq.heappush(heap, (-worth(link), tie, link))
        else:
            chances[u], chances[v], money = chances[u] * down, chances[v] * down, money - cost
            added.append(link)
    return model.choices.joined(links, model.from_indices(added))
