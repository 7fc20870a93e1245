"""The search tree of the branch and bound, as its kernels hold it. A node has each link in, out or still open."""

from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.compiled.flow import Channels, channels_of
from core.compiled.jit import Flags, Floats, Ints, array_of, inline, record
from core.compiled.records import f8, i4
from core.engines.arrays import ProblemArrays

OPEN, IN, OUT = range(3)
NO_DECISION = -1  # Any other is 2 * link, plus 1 if the link goes out.
PERFECT_STRENGTH = 700.0  # Of a link that never fails.

# No design below a node is better than its `cost`, `loss` and `bandwidth`. `untried` is its second branch, and
# `stale` says that a link has gone out since the available links were last evaluated.
TREE_NODE = record(cost=f8, loss=f8, bandwidth=f8, stale=i4, trail_length=i4, untried=i4)
# Of the node in hand: what its links that are in cost with their sites, how many are `available` (not out), how many
# boxes it can reach, and the loosest limits among those.
SUMMARY = record(spent=f8, available=i4, reachable=i4, most_cost=f8, most_loss=f8, least_bandwidth=f8)
DEGREE = record(chosen=i4, open=i4)
TreeNodes = Annotated[NDArray[Any], array_of(TREE_NODE)]
Summaries = Annotated[NDArray[Any], array_of(SUMMARY)]
Degrees = Annotated[NDArray[Any], array_of(DEGREE)]


class SearchTree(NamedTuple):
    """`path` holds the nodes from the top of the slice down, and `trail` the decisions that lead to the last.

    `available` lists links that are not out, cheapest first, with their `prices`: 0 for those that are in.
    `reachable` lists boxes. `strengths` are the links with -log q as their capacity, from `weakest` to `strongest`
    among those that can work.
    """

    state: Flags
    trail: Ints
    path: TreeNodes
    summary: Summaries
    by_cost: Ints
    available: Ints
    prices: Floats
    degrees: Degrees
    reachable: Ints
    roots: Ints
    strengths: Channels
    weakest: float
    strongest: float
    whole_costs: bool


def make_tree(problem: ProblemArrays, whole_costs: bool) -> SearchTree:
    links, node_count = problem.links, len(problem.is_terminal)
    working = links["up"] > 0
    # The lower clip only makes links stronger, which keeps the bound valid.
    strengths = np.clip(-np.log(np.maximum(links["down"], 1e-308)), 1e-6, PERFECT_STRENGTH)
    return SearchTree(
        state=np.zeros(len(links), np.uint8),
        trail=np.empty(len(links) + 1, i4),
        path=np.zeros(len(links) + 2, TREE_NODE),
        summary=np.zeros(1, SUMMARY),
        by_cost=np.argsort(links["cost"], kind="stable").astype(i4),
        available=np.empty(len(links), i4),
        prices=np.empty(len(links)),
        degrees=np.zeros(node_count, DEGREE),
        reachable=np.empty(16, i4),
        roots=np.empty(node_count, i4),
        strengths=channels_of(links, strengths * working),
        weakest=strengths[working].min(initial=PERFECT_STRENGTH),
        strongest=strengths[working].max(initial=1e-6),
        whole_costs=whole_costs,
    )


@inline
def decide(tree: SearchTree, depth: int, link: int, out: bool) -> None:
    """Put a link in or out at this node of the path."""
    node = tree.path[depth]
    tree.state[link] = OUT if out else IN
    tree.trail[node.trail_length] = 2 * link + out
    node.trail_length += 1
    node.stale |= out


@inline
def summarise(problem: ProblemArrays, tree: SearchTree) -> None:
    """List the available links with their prices, and count them at each node."""
    degrees = tree.degrees
    for node in range(len(degrees)):
        degrees[node].chosen = degrees[node].open = 0
    spent, count = problem.base_cost, 0
    for index in tree.by_cost:
        if tree.state[index] != OUT:
            link, chosen = problem.links[index], tree.state[index] == IN
            tree.available[count], tree.prices[count] = index, 0.0 if chosen else link.cost
            count += 1
            spent += link.cost if chosen else 0.0
            for end in (link.u, link.v):
                degrees[end].chosen += chosen
                degrees[end].open += not chosen
    for node in range(len(problem.site_costs)):
        spent += problem.site_costs[node] if degrees[node].chosen > problem.virtual_degree[node] else 0.0
    tree.summary[0].spent, tree.summary[0].available = spent, count
