"""Fills the table of cheapest trees in slices, then offers the tree and gives its cost as a bound."""

import math

import numpy as np

from core.compiled.jit import Ints
from core.compiled.records import WORK_A_SECOND, i4
from core.criteria.registry import COST
from core.data.problem import Objective
from core.engines.inputs import links_taken_as_given
from core.engines.steiner.table import SUMS_A_WORK, Table, fill
from core.evaluators.paths import distances_from
from core.model.assumptions import Assumption, assumes
from core.model.model import LinkSet, Model
from core.model.tolerances import COST_MARGIN
from core.runtime.engine import DONE, Engine
from core.runtime.worker import Worker

_MOST_ENTRIES = 2**24  # Sets times sites.
_MOST_TERMINALS = 20
_MOST_SHARE = 0.3  # Of the work that one thread can do in the time limit.
_WEIGHT = 3.0


@assumes(Assumption.COSTS_ADD_UP)
class SteinerProgram(Engine):
    """It runs on the first worker alone, where cost is the objective and no limit on service makes trees useless."""

    def __init__(self, worker: Worker) -> None:
        super().__init__(worker)
        self._given = links_taken_as_given(self.ledger)
        self._table: Table | None = None
        self._root, self._ends, self._next = 0, list[int](), 1

    def advance(self, work: int) -> float:
        table = self._table = self._table or self._begin()
        if table is None:
            return DONE
        self._next, spent = fill(table, self._next, work)
        self.worker.spend(spent)
        if self._next < len(table.costs):
            return _WEIGHT
        if (added := float(table.costs[-1, self._root])) < math.inf:
            self.worker.offer(self._tree(table, len(table.costs) - 1, self._root) | self._given)
            least = self.model.cost(self._given) + added
            self.ledger.raise_bound_on(COST, least if self.model.costs.whole else least * (1 - COST_MARGIN))
        return DONE

    def _begin(self) -> Table | None:
        model, archive = self.model, self.ledger.archive
        is_suited = archive.objective in (Objective.MIN_COST, Objective.MIN_TOTAL_COST) and not model.problem.survive
        if self.worker.number > 0 or not is_suited or not 2 < len(model.terminals) < model.node_count:
            return None
        is_given, works = model.flags(self._given) > 0, model.table["up"] > 0
        if (ends := _one_terminal_a_piece(model, np.flatnonzero(is_given & works).astype(i4))) is None:
            return None
        self._root, *self._ends = ends
        others = self._ends
        allowed = _MOST_SHARE * min(self.ledger.settings.seconds, 60) * WORK_A_SECOND
        if (
            model.node_count << len(others) > _MOST_ENTRIES
            or 3 ** len(others) * model.node_count / 2 > allowed * SUMS_A_WORK
        ):
            return None
        site_costs = model.site_costs.copy() if len(model.site_costs) else np.zeros(model.node_count)
        site_costs[list(model.terminals)] = 0  # A hub is joined to the root whether or not it is paid for.
        costs = np.full((1 << len(others), model.node_count), math.inf)
        costs[0] = 0
        for place, terminal in enumerate(others):
            costs[1 << place, terminal] = 0
        return Table(model.table, np.flatnonzero(works).astype(i4), model.costs.values * ~is_given, site_costs, costs)

    def _tree(self, table: Table, subset: int, start: int) -> LinkSet:
        """Walk along the links that explain the start's cost, to a terminal or a fork."""
        if not subset:
            return 0
        row, (first, incident) = table.costs[subset], self.model.adjacency
        parts = np.arange(1, subset)
        parts = parts[parts & subset == parts]
        paths = {start: 0}
        waiting = [start]
        for site in waiting:
            if len(forks := parts[table.costs[parts, site] + table.costs[subset ^ parts, site] <= row[site]]):
                part = int(forks[0])
                return paths[site] | self._tree(table, part, site) | self._tree(table, subset ^ part, site)
            if not len(parts) and site == self._ends[subset.bit_length() - 1]:
                return paths[site]
            for link in incident[first[site] : first[site + 1]].tolist():
                u, v, up, *_ = table.links[link].item()
                near = u + v - site
                if (
                    up
                    and near not in paths
                    and row[near] + table.site_costs[near] + table.link_costs[link] <= row[site]
                ):
                    paths[near] = paths[site] | 1 << link
                    waiting.append(near)
        return 0


def _one_terminal_a_piece(model: Model, built: Ints) -> list[int] | None:
    """Of terminals that these links join, one stands for all. None if that leaves too many."""
    ends, is_waiting = list[int](), model.is_terminal > 0
    while is_waiting.any() and len(ends) < _MOST_TERMINALS:
        ends.append(int(is_waiting.argmax()))
        is_waiting &= distances_from(model, built, np.zeros(len(model.links)), ends[-1]) > 0
    return None if is_waiting.any() else ends
