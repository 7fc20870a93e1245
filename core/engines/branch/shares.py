"""How each link's cost is shared between its ends, for the bound in `isolation.py`. Any shares give a valid bound."""

import math

import numpy as np

from core.compiled.jit import Floats
from core.compiled.stop import StopFlag
from core.engines.arrays import ProblemArrays
from core.engines.branch.isolation import MENU, MOST_OPTIONS, OPTION, UPGRADE, Isolation, least_cost
from core.engines.branch.parameters import PARAMETERS
from core.engines.branch.tree import DEGREE, IN


def make_isolation(problem: ProblemArrays, shares: Floats) -> Isolation:
    links, node_count = problem.links, len(problem.is_terminal)
    ends = np.concatenate([links["u"], links["v"]])
    share = np.concatenate([shares, links["cost"] - shares])
    by_share, by_down = np.lexsort((share, ends)), np.lexsort((np.tile(links["down"], 2), ends))
    pairs = np.minimum(links["u"], links["v"]).astype(np.int64) * node_count + np.maximum(links["u"], links["v"])
    worst = float(links["down"].max(initial=0))
    pairwise = worst <= 0.5 and len(np.unique(pairs)) == len(links)
    return Isolation(
        share_at_u=shares,
        by_share=(by_share % len(links)).astype(np.int32),
        share=share[by_share],
        by_down=(by_down % len(links)).astype(np.int32),
        pairwise=pairwise,
        leaf=1 - worst if pairwise and len(problem.terminals) > 2 else 0.5,
        menus=np.zeros(node_count, MENU),
        options=np.empty(node_count * MOST_OPTIONS, OPTION),
        upgrades=np.empty(node_count * MOST_OPTIONS, UPGRADE),
    )


def tuned_shares(problem: ProblemArrays, most_loss: float, stop: StopFlag) -> Floats:
    """Shares that raise the bound, by subgradient ascent.

    With even shares, a remote site takes a link that its neighbour does not want, and half of the cost
    goes unpaid. Each round moves cost toward the ends that want a link.
    """
    links, count = problem.links, len(problem.is_terminal)
    u, v, cost = links["u"], links["v"], links["cost"].copy()
    state, is_open = problem.fixed * np.uint8(IN), problem.fixed == 0
    degrees = np.zeros(count, DEGREE)
    for field, counted in (("open", is_open), ("chosen", ~is_open)):
        degrees[field] = np.bincount(u, counted, count) + np.bincount(v, counted, count)
    best, highest, eagerness = cost / 2, -math.inf, np.zeros(count)
    rounds = min(PARAMETERS.tuning_rounds, PARAMETERS.most_links_tuned // len(links))
    for done in range(rounds):
        stop.check()
        shares = np.clip(cost / 2 + eagerness[u] - eagerness[v], 0, cost)
        isolation = make_isolation(problem, shares)
        if (bound := least_cost(problem, isolation, state, degrees, most_loss)) == math.inf:
            break
        if bound > highest:
            best, highest = shares, bound
        margin = isolation.menus["margin"] * (1 + 1e-9)
        pull = is_open * ((shares <= margin[u]).astype(float) - (cost - shares <= margin[v]))
        step = margin.mean() * 0.1 * 0.03 ** (done / rounds)
        eagerness += step * (np.bincount(u, pull, count) - np.bincount(v, pull, count))
    return best
