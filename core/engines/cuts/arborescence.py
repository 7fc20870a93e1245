"""The directed cut relaxation, for new networks between some of the sites (Wong 1984; Koch and Martin 1998).

A design holds a tree that joins its terminals and has no other leaves. Direct that away from one terminal, with a
variable for each direction of each link. Then an arc enters every group of sites that holds a terminal but not the
root. At most one arc enters a site, and one that is no terminal is left at least as often as it is entered. These rows
are far tighter than those for undirected cuts.
"""

from random import Random

import numpy as np

from core.compiled.flow import FlowWorkspace, augment, find_path, make_flow_workspace
from core.compiled.jit import Flags, Floats, Ints, Matrix, inline, kernel
from core.compiled.records import i4
from core.engines.cuts.dual_ascent import Digraph, ascent_cuts
from core.engines.cuts.program import Row
from core.engines.cuts.relaxation import Relaxation

_CREEP = 1e-5  # Added to every capacity, so that of equal cuts the one with the fewest arcs is found.
_NESTED_CUTS, _MOST_CUTS = 2, 120  # For one terminal, and in one round.
_ENOUGH = 1 - 1e-3


@inline
def _mark_reach(start: int, workspace: FlowWorkspace, is_reached: Flags) -> None:
    """The sites from which more flow could reach the start."""
    arcs, nodes, queue = workspace
    for site in range(len(nodes)):
        is_reached[site] = site == start
    queue[0], count = start, 1
    while count > 0:
        count -= 1
        index = nodes[queue[count]].first
        while index >= 0:
            arc, head = arcs[index ^ 1], arcs[index].head
            if arc.flow < arc.capacity - 1e-12 and not is_reached[head]:
                is_reached[head], queue[count] = True, head
                count += 1
            index = arcs[index].next


@kernel
def _write_cuts(
    heads: Ints, amounts: Floats, root: int, terminals: Ints, workspace: FlowWorkspace, is_reached: Flags, cuts: Matrix
) -> int:
    """Arc i leads to heads[i], and arc i ^ 1 is its reverse. Each cut that is found is filled, to find one beyond."""
    arcs, nodes, count = workspace.arcs, workspace.nodes, 0
    for site in range(len(nodes)):
        nodes[site].first = -1
    for i in range(len(heads)):
        arcs[i].head, arcs[i].next, arcs[i].price = heads[i], nodes[heads[i ^ 1]].first, 0.0
        nodes[heads[i ^ 1]].first = i
    for terminal in terminals:
        for i in range(len(heads)):
            arcs[i].flow, arcs[i].capacity = 0.0, amounts[i] + _CREEP
        sent = 0.0
        for _ in range(_NESTED_CUTS):
            while sent < _ENOUGH and find_path(root, terminal, False, workspace):
                sent += augment(root, terminal, 1.0, False, workspace)
            if sent >= _ENOUGH:
                break
            _mark_reach(terminal, workspace, is_reached)
            if is_reached[root]:
                break
            for i in range(len(heads)):
                enters = is_reached[heads[i]] > is_reached[heads[i ^ 1]]
                cuts[count, i] = enters
                if enters:
                    arcs[i].capacity = 1.0
            count += 1
            if count == len(cuts):
                return count
    return count


class Arborescence:
    """Adds the arcs to a relaxation that has no cut yet. `sites` gives the column of each site that has a price."""

    def __init__(self, relaxation: Relaxation, sites: dict[int, int], random: Random) -> None:
        graph = relaxation.pool.graph
        parts, self._root, self._random = graph.parts, graph.root, np.random.default_rng(random.getrandbits(63))
        self._heads = np.column_stack([parts["v"], parts["u"]]).ravel()
        self._terminals = np.setdiff1d(np.flatnonzero(graph.is_terminal), graph.root).astype(i4)
        relaxation.program.expect_many_ties()
        self._columns = arcs = relaxation.add_variables(len(self._heads))
        self._workspace = make_flow_workspace(len(graph.is_terminal), len(parts))
        self._is_reached = np.empty(len(graph.is_terminal), np.uint8)
        rows = [
            _row(plus=[column], minus=arcs[2 * part : 2 * part + 2])
            for part, column in enumerate(parts["column"].tolist())
            if column >= 0
        ]
        order = np.argsort(self._heads, kind="stable")
        first = np.searchsorted(self._heads[order], np.arange(len(graph.is_terminal) + 1))
        for site, entering in enumerate(np.split(order, first[1:-1])):
            if site == graph.root:
                rows.append(_row(minus=arcs[entering]))
                continue
            rows.append(_row(minus=arcs[entering], lowest=-1))
            if graph.is_terminal[site]:
                rows.append(_row(plus=arcs[entering], lowest=1))
            else:
                rows.append(_row(plus=arcs[entering ^ 1], minus=arcs[entering]))
            if site in sites:
                rows.append(_row(plus=[sites[site]], minus=arcs[entering]))
        relaxation.program.add_rows(rows, is_permanent=True)
        costs = np.where(parts["column"] >= 0, relaxation.program.costs[parts["column"]], 0).repeat(2)
        digraph = Digraph(self._heads, first.astype(i4), order.astype(i4))
        if cuts := ascent_cuts(digraph, costs, graph.root, self._terminals):
            relaxation.program.add_rows([_row(plus=arcs[cut], lowest=1) for cut in cuts])

    def missed_rows(self, values: Floats) -> tuple[list[Row], int]:
        """The cuts that a solution misses, and the work done."""
        amounts, cuts = np.clip(values[self._columns], 0, 1), np.empty((_MOST_CUTS, len(self._heads)))
        terminals = self._random.permutation(self._terminals)
        count = _write_cuts(self._heads, amounts, self._root, terminals, self._workspace, self._is_reached, cuts)
        missed = {cut.tobytes(): cut for cut in cuts[:count] > 0 if cut @ amounts < _ENOUGH}
        rows = [_row(plus=self._columns[cut], lowest=1) for cut in missed.values()]
        return rows, 3000 + 3 * len(terminals) * len(amounts) + 600 * count


def _row(plus: Ints | list[int] | tuple[()] = (), minus: Ints | tuple[()] = (), lowest: float = 0) -> Row:
    values = np.append(np.ones(len(plus)), -np.ones(len(minus)))
    return Row(np.append(plus, minus).astype(i4), values, float(lowest))
