"""The loss of a design under the whole failure model."""

import math

from core.compiled.address import by_address
from core.compiled.jit import Flags, Ints, inline, kernel
from core.compiled.records import Links
from core.evaluators.exact.blocks import split
from core.evaluators.exact.loss import call_loss
from core.evaluators.exact.order import choose_order
from core.evaluators.exact.reduce import isolation_loss, load, reduce
from core.evaluators.exact.steps import plan_steps
from core.evaluators.exact.workspace import WIDEST_MARKED, Workspace
from core.evaluators.hazards.expose import expose
from core.evaluators.hazards.frontier import hazard_frontier
from core.evaluators.hazards.steps import plan_draws
from core.evaluators.hazards.workspace import HazardWorkspace
from core.model.loss import TINIEST
from core.model.relaxation import least_true_loss

# States this much rarer than the failures are dropped on the way to an exact figure. It counts as exact only if all of
# them together are less than a rounding of it; otherwise they are kept in a second run.
BELOW_ROUNDING = 1e-23
_ROUNDING = 1e-16


@inline
def _simplify(
    link_count: int, terminal_count: int, space: HazardWorkspace, workspace: Workspace
) -> tuple[float, int, int]:
    """Reduce the graph, and drop the blocks that lie between no terminals. Returns the loss, nodes and terminals left.

    Hazards can tie blocks together, so those that are left stay one graph.
    """
    graph, blocks = workspace.graph, workspace.blocks
    count, touched, terminals = load(space.links, workspace.counting[:link_count], space.is_terminal, graph)
    if touched < terminal_count:
        return math.inf, 0, 0
    removed, count, left = reduce(graph, count)
    removed = max(removed, TINIEST if left < terminals else 0.0)
    if left == 1:
        return removed, count, left
    block_count, reached = split(graph, count, blocks)
    if reached < left:
        return math.inf, 0, 0
    if reached < count:
        for member in graph.members[:count]:
            blocks.is_terminal[member] = graph.nodes[member].terminal
        count, _, left = load(blocks.links, workspace.counting[: blocks.ends[block_count]], blocks.is_terminal, graph)
    return removed, count, left


@inline
def _by_frontier(
    count: int,
    terminals: int,
    ceiling: float,
    work_limit: int,
    rarest: float,
    space: HazardWorkspace,
    workspace: Workspace,
) -> tuple[float, float]:
    graph, meter = workspace.graph, workspace.meter
    if work_limit == 0 or not choose_order(count, work_limit, workspace):
        return 0.0, math.inf
    step_count = plan_steps(graph, workspace.order[:count], terminals, True, WIDEST_MARKED, workspace.steps)
    if step_count >= 0:
        step_count = plan_draws(graph, count, workspace.steps[:step_count], space)
    if step_count < 0:
        return 0.0, math.inf
    steps, index, last_work = space.steps[:step_count], workspace.table.places, meter[0].work + work_limit
    while True:
        low, high = hazard_frontier(
            steps, ceiling, last_work, rarest, space.states, index, space.totals, meter, workspace.stop
        )
        if space.totals[0].dropped <= _ROUNDING * min(space.totals[0].fails, math.exp(-high)) and high < math.inf:
            return high, high
        if rarest == 0 or rarest > BELOW_ROUNDING or low > ceiling or space.totals[0].dropped == 0:
            return low, high
        if high == math.inf and low < 1:  # It gave up, and would again.
            return low, high
        rarest = 0.0


@kernel
def hazard_loss(
    links: Links,
    picked: Ints,
    is_terminal: Flags,
    terminal_count: int,
    ceiling: float,
    work_limit: int,
    rarest: float,
    space: HazardWorkspace,
    workspace: Workspace,
) -> tuple[float, float]:
    """The least and the greatest loss of the picked links, which are equal if it is exact. See `loss` for the limits.

    Links that do not connect the terminals have an infinite loss, even if those that are cut off could be excused.
    """
    nodes = workspace.graph.nodes
    workspace.meter[0].work += 10 + 5 * len(picked) + (len(is_terminal) + len(space.uses)) // 4
    link_count, exposed = expose(links, picked, is_terminal, space, nodes)
    if exposed == 0:
        members = workspace.counting[:link_count]
        arguments = space.links, members, space.is_terminal, terminal_count, ceiling, work_limit, workspace
        value, exact = call_loss(space.loss_address, arguments)
        return value, (value if exact else math.inf)
    removed, count, terminals = _simplify(link_count, terminal_count, space, workspace)
    low = high = 0.0
    if terminals > 1:
        low, high = least_true_loss(isolation_loss(workspace.graph, count), space.table.share), math.inf
        if removed + low <= ceiling:
            least, high = _by_frontier(count, terminals, ceiling - removed, work_limit, rarest, space, workspace)
            low = high if least == high else max(low, least)
    for node in range(len(nodes)):
        nodes[node].exposed = False
    return removed + low, removed + high


call_hazard_loss = by_address(hazard_loss)
