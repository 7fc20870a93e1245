"""From a design with hazards to a graph of independent links, in which hazards take down only nodes.

A link that shares a risk gets a node in its middle for the risk to take down. A hazard that can take down only one
link is part of that link's own failure instead, which leaves the way open for the usual reductions.
"""

from core.compiled.jit import Flags, Ints, inline, inner
from core.compiled.records import Links
from core.evaluators.exact.workspace import Nodes
from core.evaluators.hazards.workspace import HazardWorkspace
from core.model.loss import TINIEST

FOLDED = -1  # In place of a hazard's count of members: it is part of a link.


@inline
def _count_members(links: Links, picked: Ints, site_count: int, space: HazardWorkspace) -> None:
    """Count the design's links at each site, and its links and sites under each hazard that can fail."""
    table, degrees, uses = space.table, space.degrees, space.uses
    for hazard in range(len(uses)):
        uses[hazard].members = 0
    for site in range(site_count):
        degrees[site] = 0
    for link in picked:
        degrees[links[link].u] += 1
        degrees[links[link].v] += 1
        for hazard in table.listed[table.first[site_count + link] : table.first[site_count + link + 1]]:
            uses[hazard].members += table.chances[hazard].down > 0
    for site in range(site_count):
        for hazard in table.listed[table.first[site] : table.first[site + 1]]:
            uses[hazard].members += degrees[site] > 0 and table.chances[hazard].down > 0


@inline
def _fold_private_hazards(space: HazardWorkspace, owner: int, place: int) -> None:
    """Make the hazards that take down nothing but this owner part of a link.

    One that is always down stays as it is, since a link that never works would count as not connecting its ends.
    """
    link, table = space.links[place], space.table
    for hazard in table.listed[table.first[owner] : table.first[owner + 1]]:
        chance = table.chances[hazard]
        if space.uses[hazard].members == 1 and chance.up > 0 and link.up > 0:
            link.up, link.down = max(link.up * chance.up, TINIEST), link.down + link.up * chance.down
            space.uses[hazard].members = FOLDED


@inline
def _is_exposed(space: HazardWorkspace, owner: int) -> bool:
    is_exposed, table = False, space.table
    for hazard in table.listed[table.first[owner] : table.first[owner + 1]]:
        is_exposed |= space.uses[hazard].members > 0
    return is_exposed


@inner
def expose(links: Links, picked: Ints, is_terminal: Flags, space: HazardWorkspace, nodes: Nodes) -> tuple[int, int]:
    """Write the graph to the workspace, and mark its exposed nodes. Returns the number of its links, and of those."""
    site_count = len(is_terminal)
    _count_members(links, picked, site_count, space)
    count = middles = 0
    for link in picked:
        space.links[count] = links[link]
        for end in (links[link].u, links[link].v):
            if space.degrees[end] <= 2 and not is_terminal[end]:  # Losing such a site is losing either of its links.
                _fold_private_hazards(space, end, count)
        _fold_private_hazards(space, site_count + link, count)
        if _is_exposed(space, site_count + link):
            middle, half, other_half = site_count + middles, space.links[count], space.links[count + 1]
            other_half.u, other_half.v, other_half.up, other_half.down = middle, half.v, 1.0, 0.0
            half.v, space.owner[middle], nodes[middle].exposed = middle, site_count + link, True
            count, middles = count + 1, middles + 1
        count += 1
    exposed = middles
    for site in range(site_count):
        space.is_terminal[site] = is_terminal[site]
        nodes[site].exposed = space.degrees[site] > 0 and _is_exposed(space, site)
        exposed += nodes[site].exposed
    return count, exposed
