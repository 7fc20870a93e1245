"""How each link's cost is shared between its ends, for the bound in `core.engines.branch.degrees`."""

import math
from collections.abc import Callable

import numpy as np

from core.compiled.jit import Floats
from core.engines.arrays import Question
from core.engines.branch.degrees import IN, MOST_OPTIONS, OPTION, SITE, Degrees, least_cost

_ROUNDS = 80
_MOST_LINK_ROUNDS = 600_000


def degrees_of(question: Question, shares: Floats) -> Degrees:
    links, node_count = question.links, len(question.terminal)
    ends = np.concatenate([links["u"], links["v"]])
    share = np.concatenate([shares, links["cost"] - shares])
    by_share, by_down = np.lexsort((share, ends)), np.lexsort((np.tile(links["down"], 2), ends))
    pairs = np.minimum(links["u"], links["v"]).astype(np.int64) * node_count + np.maximum(links["u"], links["v"])
    worst = float(links["down"].max())
    pairwise = worst <= 0.5 and len(np.unique(pairs)) == len(links)
    return Degrees(
        by_share=(by_share % len(links)).astype(np.int32),
        share=share[by_share],
        by_down=(by_down % len(links)).astype(np.int32),
        pairwise=pairwise,
        leaf=1 - worst if pairwise and len(question.terminals) > 2 else 0.5,
        sites=np.zeros(node_count, SITE),
        options=np.empty(node_count * MOST_OPTIONS, OPTION),
        steps=np.empty(node_count * MOST_OPTIONS, OPTION),
    )


def tuned_shares(question: Question, most_loss: float, stopped: Callable[[], bool]) -> Floats:
    """Shares that raise the bound, by subgradient ascent.

    With even shares, a remote site takes a link that its neighbour does not want, and half of the cost
    goes unpaid. Each round moves cost toward the ends that want a link.
    """
    links, count = question.links, len(question.terminal)
    u, v, cost = links["u"], links["v"], links["cost"].copy()
    state, is_open = question.fixed * np.uint8(IN), question.fixed == 0
    best, highest = cost / 2, -math.inf
    eagerness = np.zeros(count)
    rounds = min(_ROUNDS, _MOST_LINK_ROUNDS // len(links))
    degrees = degrees_of(question, best)
    for field, counted in (("open", is_open), ("chosen", ~is_open)):
        degrees.sites[field] = np.bincount(u, counted, count) + np.bincount(v, counted, count)
    for done in range(rounds):
        shares = np.clip(cost / 2 + eagerness[u] - eagerness[v], 0, cost)
        degrees = degrees_of(question, shares)._replace(sites=degrees.sites)
        bound = least_cost(question, degrees, state, most_loss)
        if bound == math.inf or stopped():
            break
        if bound > highest:
            best, highest = shares, bound
        margin = degrees.sites["margin"] * (1 + 1e-9)
        pull = is_open * ((shares <= margin[u]).astype(float) - (cost - shares <= margin[v]))
        step = margin.mean() * 0.1 * 0.03 ** (done / rounds)
        eagerness += step * (np.bincount(u, pull, count) - np.bincount(v, pull, count))
    return best
