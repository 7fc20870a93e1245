"""The rules that bound the designs below a node of the search tree, or decide its links.

Each takes the node's place in the path. Those that return a boolean give False to drop the node. Rules that reason
about cuts of links ignore hazards, the measure and most site costs, which `relaxation.py` allows for.
"""

import math
from typing import NamedTuple

from core.compiled.flow import FlowWorkspace, flow
from core.compiled.jit import inline
from core.compiled.union_find import find
from core.engines.arrays import Boxes, ProblemArrays
from core.engines.branch.isolation import Isolation, list_options, loss_within, price_of, set_margins
from core.engines.branch.tree import IN, OPEN, OUT, PERFECT_STRENGTH, SearchTree, decide
from core.evaluators.any_loss import Workspaces, design_loss
from core.model.assumptions import Assumption, assumes
from core.model.covers import CoverArrays
from core.model.relaxation import least_true_loss, most_cut_loss
from core.model.tolerances import BOUND_MARGIN, COST_MARGIN


class Switches(NamedTuple):
    """Which rules are valid for the problem. Each field is named after its rule."""

    drop_rivals: bool
    meet_covers: bool
    keep_within_upfront: bool
    bound_by_spending: bool
    bound_by_connection: bool
    bound_by_isolation: bool
    drop_dead_ends: bool
    bound_by_widest: bool
    bound_by_flow_cost: bool
    bound_by_most_reliable: bool


@inline
def keep_reachable_boxes(tree: SearchTree, depth: int, boxes: Boxes) -> bool:
    """Forget the boxes that the node's bounds have left behind, and note the loosest limits of the rest."""
    node, summary = tree.path[depth], tree.summary[0]
    kept, most_cost, most_loss, least_bandwidth = 0, -math.inf, -math.inf, math.inf
    for i in range(summary.reachable):
        box = boxes[tree.reachable[i]]
        if node.cost <= box.cost and node.loss <= box.loss and node.bandwidth >= box.bandwidth:
            tree.reachable[kept] = tree.reachable[i]
            kept += 1
            most_cost, most_loss = max(most_cost, box.cost), max(most_loss, box.loss)
            least_bandwidth = min(least_bandwidth, box.bandwidth)
    summary.reachable, summary.least_bandwidth = kept, least_bandwidth
    summary.most_cost, summary.most_loss = most_cost, most_loss
    return kept > 0 and node.cost < math.inf


@inline
def _raise_cost(tree: SearchTree, depth: int, price: float) -> None:
    """The open links of every design below the node cost at least `price`."""
    cost = tree.summary[0].spent + price * (1 - COST_MARGIN)
    tree.path[depth].cost = max(tree.path[depth].cost, math.ceil(cost) if tree.whole_costs and cost < 2**53 else cost)


@inline
def _replace(problem: ProblemArrays, tree: SearchTree, depth: int, link: int) -> bool:
    """Put in the link's last available rival. False if it has none."""
    rival, last, count = problem.next_option[link], link, 0
    while rival != link:
        if tree.state[rival] != OUT:
            last, count = rival, count + 1
        rival = problem.next_option[rival]
    if count == 1 and tree.state[last] == OPEN:
        decide(tree, depth, last, False)
    return count > 0


@assumes()
@inline
def drop_rivals(problem: ProblemArrays, tree: SearchTree, depth: int) -> bool:
    """A design has at most one link of a choice, and it saves a standing link's rent only by replacing it."""
    for link in range(len(problem.next_option)):
        is_saved = problem.is_standing[link] and tree.state[link] == OUT and problem.links[link].cost > 0
        if is_saved and not _replace(problem, tree, depth, link):
            return False
        rival = problem.next_option[link]
        while tree.state[link] == IN and rival != link:
            if tree.state[rival] == IN:
                return False
            if tree.state[rival] == OPEN:
                decide(tree, depth, rival, True)
            rival = problem.next_option[rival]
    return True


@assumes()
@inline
def meet_covers(covers: CoverArrays, tree: SearchTree, depth: int) -> bool:
    """The available links must meet every cover, so one without which they would not is in."""
    for cover in range(len(covers.first) - 1):
        total = 0.0
        for k in range(covers.first[cover], covers.first[cover + 1]):
            total += covers.shares[k] if tree.state[covers.links[k]] != OUT else 0.0
        if total < 1:
            return False
        if total >= 2:  # No share is above 1, so it can spare any one link.
            continue
        for k in range(covers.first[cover], covers.first[cover + 1]):
            if tree.state[covers.links[k]] == OPEN and total - covers.shares[k] < 1 - BOUND_MARGIN:
                decide(tree, depth, covers.links[k], False)
    return True


@assumes(Assumption.COSTS_ADD_UP)
@inline
def bound_by_spending(problem: ProblemArrays, tree: SearchTree, depth: int) -> None:
    """A design costs at least its links that are in, so it has no open link that the money left does not buy."""
    summary = tree.summary[0]
    _raise_cost(tree, depth, 0.0)
    for i in range(summary.available - 1, -1, -1):
        link = tree.available[i]
        if summary.spent + problem.links[link].cost <= summary.most_cost:
            break
        if tree.state[link] == OPEN:
            decide(tree, depth, link, True)


@assumes(Assumption.COSTS_ADD_UP)
@inline
def keep_within_upfront(problem: ProblemArrays, tree: SearchTree, depth: int) -> bool:
    """A design pays once for its links that are in and for their sites, and has no link that the rest does not buy."""
    available, left = tree.available[: tree.summary[0].available], problem.most_upfront - problem.base_cost
    for link in available:
        left -= problem.upfronts[link] if tree.state[link] == IN else 0.0
    for node in range(len(problem.site_costs)):
        left -= problem.site_costs[node] if tree.degrees[node].chosen > problem.virtual_degree[node] else 0.0
    for link in available:
        if tree.state[link] == OPEN and problem.upfronts[link] > left:
            decide(tree, depth, link, True)
    return left >= 0


@inline
def _spanning_tree_price(problem: ProblemArrays, tree: SearchTree) -> float:
    """A design that connects all nodes holds a spanning tree, and Kruskal's is the cheapest."""
    roots, price = tree.roots, 0.0
    for node in range(len(roots)):
        roots[node] = node
    parts = len(roots)
    for wanted in (IN, OPEN):
        for i in range(tree.summary[0].available):
            link = problem.links[tree.available[i]]
            if tree.state[tree.available[i]] == wanted and link.up > 0:
                u, v = find(roots, link.u), find(roots, link.v)
                if u != v:
                    roots[u] = v
                    price += tree.prices[i]
                    parts -= 1
                    if parts == 1:
                        return price
    return math.inf


@inline
def _paths_price(problem: ProblemArrays, tree: SearchTree, flows: FlowWorkspace) -> float:
    """A design holds a path from the first terminal to each other one, and no cut between them fails too often.

    With -log q as each link's strength, every cut is at least as strong as -log of the failure probability
    allowed. By the max-flow min-cut theorem the design then carries a flow of that size.
    """
    summary, source, target = tree.summary[0], problem.terminals[0], problem.terminals[1]
    available, prices = tree.available[: summary.available], tree.prices[: summary.available]
    flow(tree.strengths, available, prices, source, target, tree.weakest, flows)
    price = 0.0
    for node in problem.terminals:
        price = max(price, flows.nodes[node].distance * tree.weakest)
    most_loss = most_cut_loss(summary.most_loss, problem.share)
    needed = min(PERFECT_STRENGTH, -math.log(-math.expm1(-most_loss)) * (1 - BOUND_MARGIN))
    needed = max(needed, math.ceil(needed / tree.strongest) * tree.weakest)  # A cut has a whole number of links.
    if needed > tree.weakest and price < math.inf:
        price = max(price, flow(tree.strengths, available, prices, source, target, needed, flows)[1])
    return price


@assumes(Assumption.COSTS_ADD_UP)
@inline
def bound_by_connection(problem: ProblemArrays, tree: SearchTree, depth: int, flows: FlowWorkspace) -> None:
    """A design pays for connecting its terminals."""
    spans = len(problem.terminals) == len(problem.is_terminal)
    _raise_cost(tree, depth, _spanning_tree_price(problem, tree) if spans else _paths_price(problem, tree, flows))


@inline
def _decide_by_margins(
    problem: ProblemArrays, tree: SearchTree, depth: int, isolation: Isolation, slack: float
) -> bool:
    """Put in the links of a terminal that needs all of its own, and out those that would use up the bound's slack."""
    for index in tree.available[: tree.summary[0].available]:
        if tree.state[index] != OPEN:
            continue
        link, needed, extra = problem.links[index], False, 0.0
        share_at_u = isolation.share_at_u[index]
        for end, share in ((link.u, share_at_u), (link.v, link.cost - share_at_u)):
            needed |= problem.is_terminal[end] != 0 and isolation.menus[end].fewest == tree.degrees[end].open
            extra += max(0.0, share - isolation.menus[end].margin)
        if needed and extra > slack:
            return False
        if needed or extra > slack:
            decide(tree, depth, index, not needed)
    return True


@assumes(Assumption.COSTS_ADD_UP)
@inline
def bound_by_isolation(
    problem: ProblemArrays, tree: SearchTree, depth: int, boxes: Boxes, isolation: Isolation
) -> bool:
    """Each box's reliability has a price, terminal by terminal. `isolation.py` has the proof."""
    node, summary = tree.path[depth], tree.summary[0]
    most_loss = most_cut_loss(summary.most_loss, problem.share)
    first_cost, first_loss, count = list_options(problem, isolation, tree.state, tree.degrees, most_loss)
    if first_cost == math.inf:
        return False
    upgrades, kept = isolation.upgrades[:count], 0
    for i in range(summary.reachable):
        box = boxes[tree.reachable[i]]
        price, _ = price_of(upgrades, first_loss, most_cut_loss(box.loss, problem.share))
        price = (first_cost + price) * (1 - COST_MARGIN)
        tree.reachable[kept] = tree.reachable[i]
        kept += price < math.inf and summary.spent + price <= box.cost
    summary.reachable = kept
    if not keep_reachable_boxes(tree, depth, boxes):
        return False
    most_loss = most_cut_loss(summary.most_loss, problem.share)
    price, rate = price_of(upgrades, first_loss, most_loss)
    _raise_cost(tree, depth, first_cost + price)
    money = summary.most_cost * (1 + COST_MARGIN) - summary.spent
    least_loss = loss_within(upgrades, first_loss, max(0.0, money - first_cost))
    node.loss = max(node.loss, least_true_loss(least_loss, problem.share))
    slack = money - set_margins(problem.terminals, isolation, rate, most_loss)
    return _decide_by_margins(problem, tree, depth, isolation, slack)


@assumes(Assumption.ONLY_PATHS_MATTER)
@inline
def drop_dead_ends(problem: ProblemArrays, tree: SearchTree, depth: int) -> bool:
    """A link to a leaf that is no terminal adds cost and nothing else, so the design without it is as good."""
    for index in tree.available[: tree.summary[0].available]:
        for end in (problem.links[index].u, problem.links[index].v):
            if not problem.is_terminal[end] and tree.degrees[end].chosen + tree.degrees[end].open == 1:
                if tree.state[index] == OPEN:
                    decide(tree, depth, index, True)
                elif tree.state[index] == IN and not problem.fixed[index]:
                    return False
    return True


@assumes(Assumption.MONOTONE)
@inline
def bound_by_widest(problem: ProblemArrays, tree: SearchTree, depth: int, flows: FlowWorkspace) -> None:
    """No design has more bandwidth than all the available links."""
    available, ends = tree.available[: tree.summary[0].available], problem.terminals
    widest, _ = flow(problem.channels, available, tree.prices[:0], ends[0], ends[1], math.inf, flows)
    tree.path[depth].bandwidth = widest


@assumes(Assumption.COSTS_ADD_UP)
@inline
def bound_by_flow_cost(
    problem: ProblemArrays, tree: SearchTree, depth: int, boxes: Boxes, flows: FlowWorkspace
) -> None:
    """A box's bandwidth costs at least its cheapest flow, which pays for links only as far as it fills them.

    Flows are slow, so this ends at the first box that is within reach.
    """
    summary, ends = tree.summary[0], problem.terminals
    available, prices = tree.available[: summary.available], tree.prices[: summary.available]
    while summary.reachable > 0:
        box = boxes[tree.reachable[summary.reachable - 1]]
        _, price = flow(problem.channels, available, prices, ends[0], ends[1], box.bandwidth, flows)
        if summary.spent + price * (1 - COST_MARGIN) <= box.cost:
            if box.bandwidth == summary.least_bandwidth:
                _raise_cost(tree, depth, price)
            return
        summary.reachable -= 1


@assumes(Assumption.MONOTONE)
@inline
def bound_by_most_reliable(problem: ProblemArrays, tree: SearchTree, depth: int, work: int, spaces: Workspaces) -> None:
    """No design is more reliable than all the available links."""
    available, terminals = tree.available[: tree.summary[0].available], len(problem.terminals)
    ceiling = tree.summary[0].most_loss
    least, _ = design_loss(problem.links, available, problem.is_terminal, terminals, ceiling, work, spaces)
    tree.path[depth].loss = max(tree.path[depth].loss, least)
