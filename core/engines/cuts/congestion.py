"""Rows that bound the lost traffic of every design (Benders decomposition).

Give the links any lengths. In every state, the loss is at least a constant less the sum of capacity times length over
the links that are alive; `evaluators/carried/program.py` says why. So the lengths that were best for one design in one
state give a row for every state, which is linear in the links that are built.

Failures are of *routes*, each taken as its most reliable link, and of hazards. They are put in order. A state of the
program is some parts down and all earlier ones up, whatever the later ones do, so its children are parts of it. Its
variable is what it loses more than its parent, times its chance. Hazards of terminals take demands away, so a state has
at most one of those down, and all others up.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from core.compiled.jit import Floats, Ints
from core.compiled.records import i4
from core.criteria.outages import routes_of
from core.engines.cuts.parameters import PARAMETERS
from core.engines.cuts.program import LEAST_COEFFICIENT, Row
from core.engines.cuts.relaxation import Relaxation
from core.evaluators.carried.program import PathProgram
from core.evaluators.carried.states import StateTree
from core.evaluators.paths import with_detours
from core.model.covers import CoverArrays, sums_of
from core.model.model import LinkSet
from core.model.tolerances import BOUND_MARGIN
from core.runtime.worker import Worker

NO_HAZARD = -1
_MOST_FAILURES = 3
_ROW_WORK = 1200


class State(NamedTuple):
    """A hazard of terminals that is down, and the other parts that are."""

    hazard: int
    parts: tuple[int, ...]


class Lengths(NamedTuple):
    """The loss is at least `constant` less the `worths` of the links that are alive, and less what `at_sites` gives for
    the sites that are down.
    """

    constant: float
    worths: Floats
    at_sites: Floats


KnownLengths = dict[bytes, Lengths]  # They hold for every box.


class CongestionRows:
    """Known row i says: its state loses at least losses[i] times what the built links' shares lack of 1."""

    def __init__(self, worker: Worker, relaxation: Relaxation, given: LinkSet, known: KnownLengths) -> None:
        self._worker, self._relaxation, self._model = worker, relaxation, worker.ledger.model
        model, self._unit = self._model, relaxation.pool.unit
        self._links, self._given = relaxation.pool.graph.links, model.flags(given).astype(float)
        self._program = PathProgram(model, worker.ledger.control.stop)
        self._list_parts()
        self._known, self._seen_designs = known, set[bytes]()
        self._rows = CoverArrays(np.zeros(1, i4), np.empty(0, i4), np.empty(0))
        self._losses, self._row_states = list[float](), list[int]()
        # By the number of each state: its chance, its parent, and its column or -1. Number 0 stands for no state.
        self._numbers: dict[State, int] = {}
        self._chances, self._parents, self._columns = [1.0], [0], [-1]
        self._work = 0
        for found in known.values():
            self._add_all_rows(found)

    def _list_parts(self) -> None:
        model, routes = self._model, routes_of(self._model).of_links
        sites, links = (table > 0 for table in model.hazards.strikes(model.table))
        downs, of_terminals = model.hazards.table.chances["down"], sites[:, list(model.served)].any(axis=1)
        # Routes that exist come first, since a part's chance counts for less with each one before it.
        is_there = np.array([link.existing for link in model.links])
        numbers = list(dict.fromkeys(routes[np.argsort(~is_there, kind="stable")].tolist()))
        members = routes == np.array(numbers)[:, None]
        self._struck = np.concatenate([links[~of_terminals], members])
        self._downs = np.append(downs[~of_terminals], np.where(members, model.table["down"], 1.0).min(axis=1))
        self._hazards = list(zip(downs[of_terminals].tolist(), sites[of_terminals], links[of_terminals], strict=True))
        self._standing = [(link, routes == routes[link]) for link in model.indices(model.choices.standing).tolist()]

    def missed_rows(self, values: Floats, may_evaluate: bool) -> tuple[list[Row], int]:
        """The rows that a solution misses, and the work done. If it misses none, a rounding of it may be evaluated."""
        amounts, self._work = self._given.copy(), 0
        amounts[self._links] = np.clip(values[: len(self._links)], 0, 1)
        missed = self._missed(amounts, values)
        if may_evaluate and not len(missed):
            self._learn_from(amounts > self._worker.random.uniform(0.2, 0.8))
            missed = self._missed(amounts, values)
        return [self._row(row) for row in missed.tolist()], self._work + _ROW_WORK * (1 + len(missed))

    def _missed(self, amounts: Floats, values: Floats) -> Ints:
        """For each state its worst row, if that is missed by enough to matter."""
        states, chances, parents = (np.array(each) for each in (self._row_states, self._chances, self._parents))
        if not len(states):
            return np.empty(0, i4)
        columns = np.array(self._columns)
        own = np.append(values, np.zeros(len(columns) + 1))[columns] * self._unit / chances
        counted = own
        for _ in range(_MOST_FAILURES):
            counted = own + counted[parents]
        losses = np.array(self._losses) * (1 - sums_of(self._rows, amounts))
        violations = (losses * (1 - 1e-5) - counted[states]) * chances[states] / self._unit
        missed = np.flatnonzero(violations > PARAMETERS.least_chance)
        missed = missed[np.argsort(-violations[missed], kind="stable")]
        self._work += 4000 + len(self._rows.links) // 8 + 4 * len(states)
        return missed[np.sort(np.unique(states[missed], return_index=True)[1])][: PARAMETERS.rows_a_round]

    def _row(self, row: int) -> Row:
        entries, state = slice(*self._rows.first[row : row + 2]), self._row_states[row]
        columns = np.searchsorted(self._links, self._rows.links[entries]).tolist()
        values = self._rows.shares[entries].tolist()
        while state:
            if self._columns[state] < 0:
                self._columns[state] = self._relaxation.add_loss()
            columns.append(self._columns[state])
            values.append(self._unit / self._chances[state] / self._losses[row])
            state = self._parents[state]
        return Row(np.array(columns, i4), np.maximum(values, LEAST_COEFFICIENT), 1.0)

    def _learn_from(self, is_built: np.ndarray) -> None:
        """Look at a design's likeliest states, until its loss is known roughly or is plainly too high."""
        model = self._model
        links = model.choices.completed(model.choices.most_reliable(model.from_flags(is_built)))
        if (key := model.flags(links).tobytes()) in self._seen_designs:
            return
        self._seen_designs.add(key)
        tree = StateTree(model, model.indices(links), self._program, self._learn)
        while tree.work < PARAMETERS.state_work and tree.low < self._unit * 1.5:
            if tree.high - tree.low < PARAMETERS.state_doubt * self._unit or not tree.refine():
                break
        self._work += tree.work

    def _learn(self, alive: Ints, lengths: Floats) -> None:
        found = self._completed(alive, lengths)
        if (key := found.worths.round(9).tobytes()) not in self._known:
            self._known[key] = found
            self._add_all_rows(found)

    def _add_all_rows(self, found: Lengths) -> None:
        if len(self._losses) > PARAMETERS.most_state_rows:
            return
        all_up = float(np.prod([1 - down for down, _, _ in self._hazards]))
        self._add_rows(State(NO_HAZARD, ()), all_up, found.constant, found.worths)
        for hazard, (down, sites, links) in enumerate(self._hazards):
            if down < 1:
                constant = found.constant - found.at_sites[sites].sum()
                self._add_rows(State(hazard, ()), all_up * down / (1 - down), constant, found.worths * ~links)

    def _completed(self, alive: Ints, lengths: Floats) -> Lengths:
        """Every other link gets the length of the shortest way round it, up to 1."""
        model, demands = self._model, self._model.demands
        lengths = with_detours(model, alive, np.minimum(lengths, 1.0), 1.0)
        distances = self._program.distances(model.indices(model.everything), lengths)
        terms = demands.table.shares * np.minimum(1.0, distances)
        at_sites = sum(np.bincount(ends, terms, model.node_count) for ends in (demands.sources, demands.targets))
        self._work += 5000 + 600 * model.node_count
        return Lengths(float(terms.sum()), lengths * self._program.capacities, np.asarray(at_sites))

    def _add_rows(self, state: State, chance: float, constant: float, worths: Floats) -> None:
        """Add the rows of a state and those below it. A state is numbered once it or a child gets a row."""
        rows = []
        for found, found_chance, left in self._states_below(state, chance, constant, worths):
            loss, shares = self._beyond_today(constant, left)
            if loss * found_chance > PARAMETERS.least_chance * self._unit and loss > 1e-9:
                rows.append(np.minimum(1.0, shares / loss))
                self._losses.append(loss * (1 - BOUND_MARGIN))
                self._row_states.append(self._number(found))
        if rows:
            table = np.array(rows)
            ends = self._rows.first[-1] + np.count_nonzero(table, axis=1).cumsum(dtype=i4)
            added = (ends, table.nonzero()[1].astype(i4), table[table > 0])
            self._rows = CoverArrays(*map(np.append, self._rows, added))
            self._work += _ROW_WORK * len(rows)

    def _states_below(
        self, state: State, chance: float, constant: float, worths: Floats
    ) -> Iterator[tuple[State, float, Floats]]:
        yield state, chance, worths
        if len(state.parts) + (state.hazard != NO_HAZARD) == _MOST_FAILURES:
            return
        start = state.parts[-1] + 1 if state.parts else 0
        downs = self._downs[start:]
        chances = chance * downs * np.append(1.0, np.cumprod(1 - downs[:-1]))[: len(downs)]
        lost = self._struck[start:] @ worths
        self._work += 800
        for place in np.flatnonzero((lost > 0) & (chances * constant > PARAMETERS.least_chance * self._unit)).tolist():
            child = State(state.hazard, (*state.parts, start + place))
            yield from self._states_below(child, float(chances[place]), constant, worths * ~self._struck[start + place])

    def _beyond_today(self, constant: float, worths: Floats) -> tuple[float, Floats]:
        """The loss if nothing is built, and what building each link takes off it at most."""
        gains, today = worths * (1 - self._given), float(worths @ self._given)
        for standing, is_option in self._standing:
            if worths[standing]:
                today += worths[standing]
                gains[is_option] = np.maximum(0.0, gains[is_option] - worths[standing])
        return constant - today - 1e-13, gains

    def _number(self, state: State) -> int:
        if state not in self._numbers:
            if state.parts:
                parent = self._number(State(state.hazard, state.parts[:-1]))
                start = state.parts[-2] + 1 if len(state.parts) > 1 else 0
                chance = (
                    self._chances[parent]
                    * self._downs[state.parts[-1]]
                    * np.prod(1 - self._downs[start : state.parts[-1]])
                )
            else:
                downs = [
                    down if hazard == state.hazard else 1 - down for hazard, (down, _, _) in enumerate(self._hazards)
                ]
                parent, chance = 0, np.prod(downs)
            self._numbers[state] = len(self._chances)
            self._chances.append(float(chance) * (1 - BOUND_MARGIN))
            self._parents.append(parent)
            self._columns.append(-1)
        return self._numbers[state]
