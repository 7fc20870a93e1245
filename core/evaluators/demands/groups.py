"""The chances of all demands, one group at a time, and of their measure."""

from core.compiled.jit import Ints, inline, inner, kernel
from core.compiled.records import Links
from core.compiled.union_find import find
from core.evaluators.demands.passes import GAVE_UP, backward, forward
from core.evaluators.demands.workspace import DemandWorkspace
from core.evaluators.exact.order import choose_order
from core.evaluators.exact.reduce import load, reduce
from core.evaluators.exact.steps import plan_steps
from core.evaluators.exact.workspace import WIDEST, Workspace
from core.evaluators.hazards.expose import expose
from core.evaluators.hazards.frontier import times
from core.evaluators.hazards.steps import plan_draws
from core.evaluators.hazards.workspace import HazardWorkspace
from core.model.hazards import HazardTable

_APART = -1  # In `stands_for`: no links lead from the site to the root.


@inner
def _site_chances(table: HazardTable, site: int) -> tuple[float, float]:
    up, down = 1.0, 0.0
    for hazard in table.listed[table.first[site] : table.first[site + 1]]:
        up, down = times(up, table.chances[hazard].up), down + up * table.chances[hazard].down
    return up, down


@inline
def _keep_reachable(links: Links, picked: Ints, group: int, space: DemandWorkspace) -> int:
    """List the links that lead to the group's root, and mark the ends that they reach. Returns their number."""
    table, pieces, count = space.table, space.stands_for, 0
    for site in range(len(pieces)):
        pieces[site], space.is_end[site] = site, False
    for link in picked:
        if links[link].up > 0:
            pieces[find(pieces, links[link].u)] = find(pieces, links[link].v)
    piece = find(pieces, table.roots[group])
    for link in picked:
        if links[link].up > 0 and find(pieces, links[link].u) == piece:
            space.reachable[count] = link
            count += 1
    for site in table.others[table.first[group] : table.first[group + 1]]:
        space.is_end[site] = find(pieces, site) == piece
    space.is_end[table.roots[group]] = count > 0
    return count


@inline
def _reach_root(
    links: Links,
    picked: Ints,
    group: int,
    least_mass: float,
    last_work: int,
    space: DemandWorkspace,
    hazards: HazardWorkspace,
    workspace: Workspace,
) -> float:
    """Fill `at_sites` for the nodes that the group's ends `stands_for`. Returns the mass dropped, or GAVE_UP."""
    graph, meter = workspace.graph, workspace.meter
    reachable = space.reachable[: _keep_reachable(links, picked, group, space)]
    link_count, _ = expose(links, reachable, space.is_end, hazards, graph.nodes)
    count, _, _ = load(hazards.links, workspace.counting[:link_count], hazards.is_terminal, graph)
    for site in range(len(space.is_end)):
        space.stands_for[site] = node = find(graph.roots, site) if space.is_end[site] else _APART
        if node != _APART:
            graph.nodes[node].exposed = True  # Each has a figure of its own, so no reduction may take it away.
            space.at_sites[node].up, space.at_sites[node].down = 1.0, 0.0
    _, count, terminals = reduce(graph, count)
    meter[0].work += 10 + 6 * len(picked) + len(space.is_end)
    if terminals <= 1:
        return 0.0
    if not choose_order(count, last_work - meter[0].work, workspace):
        return GAVE_UP
    step_count = plan_steps(graph, workspace.order[:count], terminals, True, WIDEST - 1, workspace.steps)
    if step_count >= 0:
        step_count = plan_draws(graph, count, workspace.steps[:step_count], hazards)
    if step_count < 0:
        return GAVE_UP
    steps, root = hazards.steps[:step_count], space.stands_for[space.table.roots[group]]
    dropped = forward(steps, root, least_mass, last_work, space, workspace.table.places, meter, workspace.stop)
    if dropped == GAVE_UP:
        return GAVE_UP
    backward(steps, True, space)
    is_often_down = False
    for site in range(len(space.is_end)):
        if space.is_end[site]:
            chances = space.at_sites[space.stands_for[site]]
            chances.up = _site_chances(hazards.table, site)[0] - chances.down
            is_often_down |= chances.up < chances.down
    if is_often_down:  # The subtraction has lost digits.
        backward(steps, False, space)
    return dropped


@inner
def _evaluate_group(
    links: Links,
    picked: Ints,
    group: int,
    least_mass: float,
    last_work: int,
    space: DemandWorkspace,
    hazards: HazardWorkspace,
    workspace: Workspace,
) -> float:
    """Write the group's part of `found`. Returns the mass dropped, or GAVE_UP.

    The root is taken as up, which its hazards are independently of all else, and its own chances are put in after.
    """
    demands, table, root = space.table, hazards.table, space.table.roots[group]
    root_up, root_down = _site_chances(table, root)
    own = table.listed[table.first[root] : table.first[root + 1]]
    for hazard in own:
        space.saved[hazard] = table.chances[hazard]
        table.chances[hazard].up, table.chances[hazard].down = 1.0, 0.0
    dropped = _reach_root(links, picked, group, least_mass, last_work, space, hazards, workspace)
    for node in range(len(workspace.graph.nodes)):
        workspace.graph.nodes[node].exposed = False
    for demand in range(demands.first[group], demands.first[group + 1]):
        site, found = demands.others[demand], space.found[demand]
        (site_up, site_down), node = _site_chances(table, site), space.stands_for[site]
        joined, apart = (0.0, site_up) if node == _APART else (space.at_sites[node].up, space.at_sites[node].down)
        found.up, found.down = times(root_up, joined), times(root_up, apart)
        if demands.excuses:
            found.up += root_down + root_up * site_down
        else:
            found.down += root_down + root_up * site_down
    for hazard in own:
        table.chances[hazard] = space.saved[hazard]
    return dropped


@kernel
def evaluate_demands(
    links: Links,
    picked: Ints,
    most_fails: float,
    work_limit: int,
    least_mass: float,
    space: DemandWorkspace,
    hazards: HazardWorkspace,
    workspace: Workspace,
) -> tuple[float, float, float]:
    """Fill `space.found`. Returns the mean or worst chances of working and failing, and the most mass dropped.

    That is GAVE_UP, with only the failures so far, if a group is too wide or those exceed `most_fails`.
    """
    table, last_work = space.table, workspace.meter[0].work + work_limit
    works, fails, most_dropped = 1.0 if table.takes_worst else 0.0, 0.0, 0.0
    for group in range(len(table.roots)):
        dropped = GAVE_UP
        if fails <= most_fails:
            dropped = _evaluate_group(links, picked, group, least_mass, last_work, space, hazards, workspace)
        if dropped == GAVE_UP:
            return 0.0, fails, GAVE_UP
        most_dropped = max(most_dropped, dropped)
        for demand in range(table.first[group], table.first[group + 1]):
            up, down = space.found[demand].up, space.found[demand].down
            if table.takes_worst:
                works, fails = min(works, up), max(fails, down)
            else:
                works, fails = works + times(table.shares[demand], up), fails + times(table.shares[demand], down)
    return works, fails, most_dropped
