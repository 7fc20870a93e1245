"""Wong's dual ascent, which finds most of the directed cuts that matter before any program is solved.

It takes the sites that reach a terminal by arcs that are paid for, and pays towards every arc that enters them until
one more is. Terminals with few such arcs go first.
"""

import math
from typing import NamedTuple

import numpy as np

from core.compiled.jit import Flags, Floats, Ints, inline, kernel
from core.compiled.records import i4

_MOST_ENTRIES = 300_000
_DONE = 2**30


class Digraph(NamedTuple):
    """Arc i leads to heads[i], and arc i ^ 1 is its reverse. Site v is entered by entering[first[v] : first[v + 1]]."""

    heads: Ints
    first: Ints
    entering: Ints


@inline
def _gather(graph: Digraph, unpaid: Floats, terminal: int, is_inside: Flags, sites: Ints) -> int:
    """List the sites that reach the terminal by arcs that are paid for. Returns their number."""
    for site in range(len(is_inside)):
        is_inside[site] = site == terminal
    sites[0], count, done = terminal, 1, 0
    while done < count:
        for arc in graph.entering[graph.first[sites[done]] : graph.first[sites[done] + 1]]:
            if unpaid[arc] <= 0 and not is_inside[graph.heads[arc ^ 1]]:
                sites[count], is_inside[graph.heads[arc ^ 1]] = graph.heads[arc ^ 1], True
                count += 1
        done += 1
    return count


@kernel
def _ascend(
    graph: Digraph, unpaid: Floats, root: int, terminals: Ints, sizes: Ints, is_inside: Flags, sites: Ints, cuts: Ints
) -> int:
    """Write the arcs of each cut, with -1 after each. `sizes` holds each terminal's last cut's. Returns the entries."""
    end = 0
    while end + len(unpaid) < len(cuts):
        chosen = 0
        for place in range(len(sizes)):
            chosen = place if sizes[place] < sizes[chosen] else chosen
        if sizes[chosen] == _DONE:
            break
        count, start, least = _gather(graph, unpaid, terminals[chosen], is_inside, sites), end, math.inf
        is_done = is_inside[root] > 0
        for place in range(len(sizes)):  # The cuts around a terminal that reaches this one will serve both.
            is_done |= place != chosen and sizes[place] != _DONE and is_inside[terminals[place]] > 0
        for site in sites[: 0 if is_done else count]:
            for arc in graph.entering[graph.first[site] : graph.first[site + 1]]:
                if not is_inside[graph.heads[arc ^ 1]]:
                    cuts[end], least = arc, min(least, unpaid[arc])
                    end += 1
        sizes[chosen] = end - start if end > start else _DONE
        if end > start:
            for arc in cuts[start:end]:
                unpaid[arc] -= least
            cuts[end] = -1
            end += 1
    return end


def ascent_cuts(graph: Digraph, costs: Floats, root: int, terminals: Ints) -> list[Ints]:
    """The arcs of each cut. `costs` are by arc."""
    site_count, cuts = len(graph.first) - 1, np.empty(_MOST_ENTRIES + len(costs), i4)
    scratch = np.zeros(len(terminals), i4), np.empty(site_count, np.uint8), np.empty(site_count, i4)
    cuts = cuts[: _ascend(graph, costs.copy(), root, terminals, *scratch, cuts)]
    return [cut[:-1] for cut in np.split(cuts, np.flatnonzero(cuts < 0) + 1)[:-1]]
