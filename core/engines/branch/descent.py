"""Depth-first branch and bound over the links, in slices that hand their unexplored nodes back."""

import math
from typing import NamedTuple

from core.compiled.flow import FlowWorkspace, flow
from core.compiled.jit import inline, kernel, raised
from core.engines.arrays import COVER_ENTRIES_A_UNIT, FINISHED, FOUND, PAUSED, Boxes, ProblemArrays, in_a_box
from core.engines.branch.isolation import Isolation
from core.engines.branch.parameters import PARAMETERS
from core.engines.branch.rules import (
    Switches,
    bound_by_connection,
    bound_by_flow_cost,
    bound_by_isolation,
    bound_by_most_reliable,
    bound_by_spending,
    bound_by_widest,
    drop_dead_ends,
    drop_rivals,
    keep_reachable_boxes,
    keep_within_upfront,
    meet_covers,
)
from core.engines.branch.tree import IN, NO_DECISION, OPEN, SearchTree, decide, summarise
from core.evaluators.any_loss import Workspaces, design_loss
from core.model.covers import CoverArrays


class Descent(NamedTuple):
    """All that one thread's kernel works with."""

    problem: ProblemArrays
    switches: Switches
    tree: SearchTree
    isolation: Isolation
    covers: CoverArrays
    workspaces: Workspaces
    flows: FlowWorkspace


@inline
def _quick_rules_work(problem: ProblemArrays, tree: SearchTree, spans: bool) -> int:
    """A spanning tree takes less for each link than the paths between some terminals."""
    summary = tree.summary[0]
    passes = 10 + summary.reachable // 4 + len(problem.links) // 8 + 2 * len(problem.terminals)
    return passes + summary.available * (1 if spans else 4)


@inline
def _apply_quick_rules(descent: Descent, depth: int, boxes: Boxes) -> bool:
    """Apply the rules that take linear time. A rule that decides a link outdates the summary, and ends the round."""
    problem, switches, tree, isolation, covers, spaces, flows = descent
    workspace = spaces.exact
    node, summary = tree.path[depth], tree.summary[0]
    workspace.meter[0].work += len(covers.links) // COVER_ENTRIES_A_UNIT
    if switches.meet_covers and not meet_covers(covers, tree, depth):
        return False
    if switches.drop_rivals and not drop_rivals(problem, tree, depth):
        return False
    summarise(problem, tree)
    spans = len(problem.terminals) == len(problem.is_terminal)
    workspace.meter[0].work += _quick_rules_work(problem, tree, spans)
    decided = node.trail_length
    if switches.keep_within_upfront and len(problem.upfronts) > 0:
        is_within = keep_within_upfront(problem, tree, depth)
        if not is_within or node.trail_length != decided:
            return is_within
    if switches.bound_by_connection:
        bound_by_connection(problem, tree, depth, flows)
    if not keep_reachable_boxes(tree, depth, boxes):
        return False
    is_thin = switches.bound_by_most_reliable and summary.available <= PARAMETERS.thin_links_a_node * len(
        problem.is_terminal
    )
    if switches.bound_by_isolation and not is_thin and not bound_by_isolation(problem, tree, depth, boxes, isolation):
        return False
    if switches.bound_by_spending and node.trail_length == decided:
        bound_by_spending(problem, tree, depth)
    if switches.drop_dead_ends and not spans and node.trail_length == decided:
        return drop_dead_ends(problem, tree, depth)
    return True


@inline
def _apply_slow_rules(descent: Descent, depth: int, boxes: Boxes) -> bool:
    """Apply the rules that evaluate all the available links."""
    problem, switches, tree, _, _, spaces, flows = descent
    node, summary = tree.path[depth], tree.summary[0]
    if len(problem.channels) > 0:
        spaces.exact.meter[0].work += PARAMETERS.flows_work * summary.available
        if switches.bound_by_widest and node.stale:
            bound_by_widest(problem, tree, depth, flows)
        if switches.bound_by_flow_cost and keep_reachable_boxes(tree, depth, boxes):
            bound_by_flow_cost(problem, tree, depth, boxes, flows)
    is_sparse = summary.available <= PARAMETERS.dense_links_a_node * len(problem.is_terminal)
    if switches.bound_by_most_reliable and node.stale and is_sparse and summary.reachable > 0:
        work = PARAMETERS.bound_work if depth > 0 else PARAMETERS.top_bound_work
        work *= PARAMETERS.hazard_factor if len(spaces.hazards.links) > 0 else 1
        bound_by_most_reliable(problem, tree, depth, work, spaces)
    node.stale = False
    return keep_reachable_boxes(tree, depth, boxes)


@inline
def examine(descent: Descent, depth: int, boxes: Boxes) -> bool:
    """Tighten a node's bounds and decide the links that they force. False if no box can hold a design below it."""
    tree = descent.tree
    for i in range(len(boxes)):
        tree.reachable[i] = i
    tree.summary[0].reachable = len(boxes)
    if not keep_reachable_boxes(tree, depth, boxes):
        return False
    while not raised(descent.workspaces.exact.stop):
        decided = tree.path[depth].trail_length
        if not _apply_quick_rules(descent, depth, boxes):
            return False
        if tree.path[depth].trail_length == decided:
            return _apply_slow_rules(descent, depth, boxes)
    return True


@inline
def _link_to_branch_on(descent: Descent) -> int:
    """An expensive open link at a site of low degree, which moves the bounds most on both branches, or -1.

    Where dead ends are useless, so are links that touch neither the design nor a terminal.
    """
    problem, tree = descent.problem, descent.tree
    best, highest = -1, -1.0
    for node in range(len(tree.degrees)):
        degree = tree.degrees[node]
        if degree.open > 0 and (degree.chosen > 0 or problem.is_terminal[node] or not descent.switches.drop_dead_ends):
            dearest = problem.first[node + 1] - 1
            while tree.state[problem.incident[dearest]] != OPEN:
                dearest -= 1
            score = problem.links[problem.incident[dearest]].cost / (degree.open + degree.chosen) ** 2
            if score > highest:
                best, highest = problem.incident[dearest], score
    return best


@inline
def _leaf_may_be_wanted(descent: Descent, boxes: Boxes) -> bool:
    """Whether the links that are in lie in a box, as far as the rules that are valid can tell."""
    problem, switches, tree, _, _, spaces, flows = descent
    count, ends = 0, problem.terminals
    for link in tree.by_cost:
        tree.available[count] = link
        count += tree.state[link] == IN
    picked = tree.available[:count]
    cost = tree.summary[0].spent if switches.bound_by_spending else 0.0
    least_loss, bandwidth = 0.0, math.inf
    if len(problem.channels) > 0:
        bandwidth, _ = flow(problem.channels, picked, tree.prices[:0], ends[0], ends[1], math.inf, flows)
    if switches.bound_by_most_reliable:
        least_loss, _ = design_loss(
            problem.links, picked, problem.is_terminal, len(ends), math.inf, PARAMETERS.leaf_work, spaces
        )
    return in_a_box(boxes, cost, least_loss, bandwidth)


@inline
def _backtrack(tree: SearchTree, depth: int) -> int:
    """Climb to the nearest node with an untried branch. Returns its depth, or -1."""
    while depth > 0:
        for i in range(tree.path[depth - 1].trail_length, tree.path[depth].trail_length):
            tree.state[tree.trail[i] // 2] = OPEN
        depth -= 1
        if tree.path[depth].untried != NO_DECISION:
            return depth
    return -1


@kernel
def descend(descent: Descent, boxes: Boxes, last_found: int, work_quota: int, evaluation_quota: int) -> tuple[int, int]:
    """Search below path[0]. Returns how the slice ended, and the depth of the current node.

    Each node above it may still have an untried branch. After PAUSED the current node is unexplored too;
    after FOUND it is a design, made of the links that are in. To go on after that, pass its depth as `last_found`,
    and otherwise -1.
    """
    tree, meter, stop = descent.tree, descent.workspaces.exact.meter[0], descent.workspaces.exact.stop
    depth, is_done = max(last_found, 0), last_found >= 0
    while meter.work < work_quota and meter.evaluations < evaluation_quota:
        meter.evaluations += 1
        is_alive, is_done = not is_done and examine(descent, depth, boxes), False
        if raised(stop):
            break
        link = _link_to_branch_on(descent) if is_alive else -1
        if link >= 0:
            decision, tree.path[depth].untried = 2 * link, 2 * link + 1
        elif is_alive and _leaf_may_be_wanted(descent, boxes):
            return FOUND, depth
        else:
            depth = _backtrack(tree, depth)
            if depth < 0:
                return FINISHED, 0
            decision, tree.path[depth].untried = tree.path[depth].untried, NO_DECISION
        tree.path[depth + 1] = tree.path[depth]
        depth += 1
        decide(tree, depth, decision // 2, decision % 2 == 1)
    return PAUSED, depth
