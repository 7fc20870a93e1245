"""The exact loss of a set of links: reduce, split into blocks, and solve each by its frontier or its subsets."""

import math

from core.compiled.address import by_address
from core.compiled.jit import Flags, Ints, inline, kernel, raised
from core.compiled.records import Links
from core.evaluators.exact.blocks import split
from core.evaluators.exact.frontier import frontier_loss
from core.evaluators.exact.order import choose_order
from core.evaluators.exact.reduce import isolation_loss, load, reduce
from core.evaluators.exact.steps import key_slots, plan_steps
from core.evaluators.exact.subsets import subsets_loss, subsets_work
from core.evaluators.exact.workspace import Graph, Workspace
from core.model.loss import TINIEST

_TRIAL_WORK = 2000  # The frontier algorithm gets this much more than the subsets would take, before they take over.


@inline
def _suits_subsets(graph: Graph, count: int) -> bool:
    """Whether it is solved before an order is found, or has so many of all possible links that every order is wide."""
    arc_count = 0
    for i in range(count):
        arc_count += graph.nodes[graph.members[i]].degree
    return count <= 7 or 5 * arc_count >= 3 * count * (count - 1)


@inline
def _by_frontier(
    count: int, terminals: int, ceiling: float, work_limit: int, workspace: Workspace
) -> tuple[float, bool]:
    if work_limit > 0 and choose_order(count, work_limit, workspace):
        marked = terminals < count
        order, slots = workspace.order[:count], key_slots(marked)
        step_count = plan_steps(workspace.graph, order, terminals, marked, slots, workspace.steps)
        if step_count >= 0:
            steps = workspace.steps[:step_count]
            return frontier_loss(steps, marked, ceiling, work_limit, workspace.table, workspace.meter)
    return 0.0, False


@inline
def _block_loss(
    count: int, terminals: int, ceiling: float, work_limit: int, workspace: Workspace
) -> tuple[float, bool]:
    """The loss of the block in `workspace.graph` and True, or a lower bound and False."""
    graph, states = workspace.graph, workspace.table.states
    work = subsets_work(count, states)
    has_subsets = work <= work_limit
    frontier_limit = 0 if has_subsets and _suits_subsets(graph, count) else min(work_limit, work + _TRIAL_WORK)
    while True:
        value, exact = _by_frontier(count, terminals, ceiling, frontier_limit, workspace)
        if exact or value > ceiling or not has_subsets or raised(workspace.stop):
            break
        workspace.meter[0].work += work
        value, exact = subsets_loss(graph, count, states, workspace.stop)
        if exact:
            break
        has_subsets, frontier_limit = False, work_limit  # It works too seldom, and only the frontier can rescale.
    return (value, True) if exact else (max(value, isolation_loss(graph, count)), False)


@kernel
def loss(
    links: Links,
    picked: Ints,
    is_terminal: Flags,
    terminal_count: int,
    ceiling: float,
    work_limit: int,
    workspace: Workspace,
) -> tuple[float, bool]:
    """-log R of the picked links, and True. It is 0 only if they cannot fail, and infinite if they cannot work.

    A lower bound and False come back instead when the loss is seen to exceed `ceiling`, when a block
    needs more memory than there is or more work than `work_limit`, and when the run is stopped.
    """
    graph, blocks = workspace.graph, workspace.blocks
    workspace.meter[0].work += 10 + 3 * len(picked)
    count, touched, terminals = load(links, picked, is_terminal, graph)
    if touched < terminal_count:
        return math.inf, True
    if terminals == 1:
        return 0.0, True
    total, count, terminals = reduce(graph, count)
    total = max(total, TINIEST)
    if terminals == 1:
        return total, True
    lower_bound = total + isolation_loss(graph, count)
    if lower_bound > ceiling:
        return lower_bound, False
    block_count, reached = split(graph, count, blocks)
    if reached < terminals:
        return math.inf, True
    is_loaded = block_count == 1 and reached == count  # The graph is that one block.
    exact = True
    for block in range(block_count):
        if not is_loaded:
            members = workspace.counting[blocks.ends[block] : blocks.ends[block + 1]]
            count, _, _ = load(blocks.links, members, blocks.is_terminal, graph)
            removed, count, terminals = reduce(graph, count)
            total += removed
        if terminals > 1:
            part, exact = _block_loss(count, terminals, ceiling - total, work_limit if exact else 0, workspace)
            total += part
    return (total if exact else max(total, lower_bound)), exact


call_loss = by_address(loss)
