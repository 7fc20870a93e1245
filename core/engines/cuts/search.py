"""Branch and cut within one box of the archive."""

import heapq
import math
from collections.abc import Generator
from itertools import count
from typing import NamedTuple

import numpy as np

from core.compiled.jit import Floats, Ints
from core.compiled.records import i4
from core.criteria.registry import COST, LOSS
from core.data.problem import Objective
from core.engines.construct.connect import light_connection, without_rivals
from core.engines.cuts.arborescence import Arborescence
from core.engines.cuts.congestion import CongestionRows
from core.engines.cuts.covering import Covering
from core.engines.cuts.parameters import PARAMETERS
from core.engines.cuts.program import Answer, Row
from core.engines.cuts.relaxation import Relaxation
from core.engines.cuts.scale import loss_of_any_tree
from core.model.model import LinkSet
from core.runtime.worker import Worker

ALL_BOXES_AT_ONCE = (Objective.MAX_RELIABILITY, Objective.MIN_TOTAL_COST)
_WHOLE = 1e-5  # A value this near to 0 or 1 counts as whole.


class Node(NamedTuple):
    """The columns in `ones` and `zeros` are decided. The last one, `branch`, moved by `step`."""

    bound: float
    age: int
    ones: Ints
    zeros: Ints
    branch: int = -1
    step: float = 0.0


class BoxSearch:
    """It minimises the figure at `place`, lowering `box` there with each design, until the box is proven empty.

    `bound` is a lower bound on that figure for every feasible design that is within the box's other limits.

    No bound can tell apart designs that tie on reliability. So for that objective, and for the total cost, the box
    holds all of the archive's boxes at once, which saves going through the same tree again for the ties.
    """

    def __init__(
        self,
        worker: Worker,
        relaxation: Relaxation,
        given: LinkSet,
        box: Floats,
        place: int,
        arborescence: Arborescence | None = None,
        congestion: CongestionRows | None = None,
    ) -> None:
        self._worker, self._relaxation, self._given = worker, relaxation, given
        self.box, self.place, self.bound = box.copy(), place, 0.0
        self._holds_all = worker.ledger.archive.objective in ALL_BOXES_AT_ONCE
        self._links = relaxation.pool.graph.links
        service = worker.ledger.criteria.service
        self._covering = service and Covering(service, self._links, given, worker.random)
        self._arborescence, self._congestion = arborescence, congestion
        # Without a limit on loss the cuts' chances say nothing, once something else sees to it that terminals connect.
        self.needs_chances = not congestion and (
            place != COST or box[LOSS] < loss_of_any_tree(worker.ledger.model) or not (service or arborescence)
        )
        self._ages = count()
        self._waiting: list[Node] = []
        self._undecided = math.inf  # The least bound of designs that could only be estimated.
        self._root: Answer | None = None
        self._is_in = np.zeros(len(self._links))
        # By column and by down or up: the gain in bound for each unit of change, summed, and how often it was seen.
        self._gains, self._trials = np.zeros((len(self._links), 2)), np.zeros((len(self._links), 2))

    def steps(self) -> Generator[int, None, None]:
        """Yields its work every few milliseconds."""
        nothing = np.empty(0, i4)
        node: Node | None = Node(0.0, next(self._ages), nothing, nothing)
        while node:
            children = (yield from self._explore(node)) if not self._is_beyond(node.bound) else []
            self._worker.ledger.count_evaluations(1)
            node = self._next_node(children)
            self._report(node.bound if node else math.inf)

    def _is_beyond(self, bound: float | Floats) -> bool | np.ndarray:
        """An infinite bound says that there is no design, so it also rules out a box without a limit."""
        return (bound > self.box[self.place]) | (bound == math.inf)

    def _report(self, in_hand: float) -> None:
        bound = min([in_hand, self._undecided, *(node.bound for node in self._waiting[:1])])
        if bound > self.bound:
            self.bound = bound
            if self._holds_all:
                self._worker.ledger.raise_bound(min(bound, math.nextafter(self.box[self.place], math.inf)))
            else:
                self._worker.ledger.raise_bound_within(self.box, self.place, bound)

    def _next_node(self, children: list[Node]) -> Node | None:
        """The first child while it is promising, since its program is nearly solved; else the lowest bound."""
        lowest = float(min([node.bound for node in self._waiting[:1] + children], default=0.0))
        plunge_limit = lowest + PARAMETERS.plunge_share * (float(self.box[self.place]) - lowest)
        plunging = children.pop(0) if children and children[0].bound <= plunge_limit else None
        for child in children:
            heapq.heappush(self._waiting, child)
        return plunging or (heapq.heappop(self._waiting) if self._waiting else None)

    def _explore(self, node: Node) -> Generator[int, None, list[Node]]:
        """Solve and tighten a node's program. Returns its children."""
        relaxation, is_root = self._relaxation, node.age == 0
        lower, upper = self._limits(node)
        if (lower > upper).any():
            return []
        relaxation.program.restrict(lower, upper)
        bounds: list[float] = []
        while True:
            answer = yield from relaxation.solve()
            if not bounds and node.branch >= 0 and answer.values is not None:
                self._learn(node, answer.bound)
            node = node._replace(bound=max(node.bound, answer.bound))
            bounds.append(node.bound)
            if self._is_beyond(node.bound):
                return []
            if answer.values is None and (lower == upper).all():  # The solver has failed, with every column decided.
                yield from self._judge(lower > 0.5, node.bound)
                return []
            if answer.values is None:
                return self._split(node, (lower + upper) / 2)
            x = answer.values[: len(lower)]
            is_whole = bool((np.abs(x - x.round()) < _WHOLE).all())
            if is_root:
                self._root = answer
                self._force_by_root()
                self._report(node.bound)
            if self._may_go_on(bounds, is_root, is_whole):
                trees = PARAMETERS.trees_a_round if is_root or is_whole else int(len(bounds) == 1)
                if (yield from self._tighten(answer.values, trees, is_whole, is_root)):
                    continue
            if not is_whole:
                return self._split(self._with_forced_columns(node, answer, lower < upper), x)
            yield from self._judge(x > 0.5, node.bound)
            bounds = bounds[:1]

    def _tighten(self, values: Floats, trees: int, is_whole: bool, is_root: bool) -> Generator[int, None, bool]:
        """Add rows that these values break. Returns whether there are any."""
        x, rows = values[: len(self._links)], list[Row]()
        if self._covering:
            rows, work = self._covering.missed_rows(x, 0 if is_whole else trees, is_thorough=is_root)
            yield work
        if self._arborescence:
            arc_rows, work = self._arborescence.missed_rows(values)
            rows += arc_rows
            yield work + self._offer_tree_near(x)
        if self._congestion:
            state_rows, work = self._congestion.missed_rows(values, may_evaluate=is_whole or is_root)
            rows += state_rows
            yield work
        if rows:
            self._relaxation.program.drop_idle_rows()
            self._relaxation.program.add_rows(rows)
        cut_rows = (yield from self._relaxation.tighten(values, trees)) if self.needs_chances else 0
        return bool(rows or cut_rows)

    def _offer_tree_near(self, x: Floats) -> int:
        """Offer the connection that is lightest when links cost only what x leaves unpaid. Returns the work."""
        if self.needs_chances or self._covering or self._congestion:
            return 0
        model = self._worker.ledger.model
        weights = np.zeros(len(model.links))
        weights[self._links] = model.spread_costs[self._links] * (1.001 - np.clip(x, 0, 1))
        links = light_connection(model, weights)
        if links is not None and model.cost(links) <= self.box[COST]:
            self._worker.offer(without_rivals(model, links, weights))
            self.follow_ledger()
        return 100 * len(model.links)

    def _is_cut_off_by_covers(self, links: LinkSet, is_built: np.ndarray) -> Generator[int, None, bool]:
        """Check the limits on service first, since a design that breaks them need not be evaluated."""
        assert self._covering
        rows, work = self._covering.rows_against(self._worker.ledger.model.choices.completed(links), is_built)
        if rows:
            self._relaxation.program.add_rows(rows)
        yield work
        return bool(rows)

    def _may_go_on(self, bounds: list[float], is_root: bool, is_whole: bool) -> bool:
        if is_whole:
            return len(bounds) <= PARAMETERS.root_rounds
        if not is_root:
            return len(bounds) <= PARAMETERS.node_rounds
        earlier = bounds[-PARAMETERS.stalled_rounds - 1 :][0]
        is_stalled = len(bounds) > PARAMETERS.stalled_rounds and 0 < bounds[-1] < earlier * (1 + PARAMETERS.least_gain)
        if self._arborescence:  # Its bound often meets the best design, by steps that are small beside the whole cost.
            is_stalled &= bounds[-1] - earlier < PARAMETERS.least_gain_of_gap * (self.box[self.place] - bounds[-1])
        return len(bounds) <= PARAMETERS.root_rounds and not is_stalled

    def _limits(self, node: Node) -> tuple[Floats, Floats]:
        """The limits on each column: the node's own, and those that the root's reduced costs now force everywhere."""
        self._force_by_root()
        lower, upper = self._is_in.copy(), 1.0 - self._relaxation.pool.is_out
        lower[node.ones], upper[node.zeros] = 1, 0
        return lower, upper

    def _force_by_root(self) -> None:
        """Decide for good the columns whose reduced costs would take the root's bound out of the box."""
        is_out = self._relaxation.pool.is_out
        if self._root and self._root.reduced_costs is not None:
            is_forced = self._is_beyond(self._root.bound + np.abs(self._root.reduced_costs))
            is_free = (self._is_in == 0) & (is_out == 0)
            self._is_in[is_forced & is_free & (self._root.reduced_costs < 0)] = 1
            is_out[is_forced & is_free & (self._root.reduced_costs > 0)] = 1

    def _with_forced_columns(self, node: Node, answer: Answer, is_open: np.ndarray) -> Node:
        """Moving a column off the limit that the bound takes it at raises the bound by its reduced cost."""
        assert answer.reduced_costs is not None
        is_forced = is_open & self._is_beyond(answer.bound + np.abs(answer.reduced_costs))
        ones, zeros = (
            np.flatnonzero(is_forced & side) for side in (answer.reduced_costs < 0, answer.reduced_costs > 0)
        )
        return node._replace(ones=np.append(node.ones, ones.astype(i4)), zeros=np.append(node.zeros, zeros.astype(i4)))

    def _learn(self, node: Node, bound: float) -> None:
        side = int(node.step > 0)
        self._gains[node.branch, side] += max(0.0, bound - node.bound) / max(abs(node.step), 0.01)
        self._trials[node.branch, side] += 1

    def _split(self, node: Node, x: Floats) -> list[Node]:
        """Branch on the column whose two sides promise the most, by what they have gained before."""
        fractional = np.flatnonzero(np.abs(x - x.round()) >= _WHOLE)
        costs = self._worker.ledger.model.costs.values[self._links] + 1e-300
        typical = (self._gains.sum(axis=0) + 1e-300) / (costs @ self._trials + 1e-300)
        rates = (self._gains[fractional] + np.outer(costs[fractional], typical)) / (self._trials[fractional] + 1)
        gains = rates / rates.max(initial=1e-300) * np.column_stack([x[fractional], 1 - x[fractional]])
        column = int(fractional[np.argmax(np.maximum(gains, 1e-6).prod(axis=1))])
        built = Node(node.bound, next(self._ages), np.append(node.ones, i4(column)), node.zeros, column, 1 - x[column])
        unbuilt = Node(node.bound, next(self._ages), node.ones, np.append(node.zeros, i4(column)), column, -x[column])
        return [built, unbuilt] if x[column] > 0.3 else [unbuilt, built]

    def _judge(self, is_built: np.ndarray, bound: float) -> Generator[int, None, None]:
        """Offer a design, and add a row that keeps it from coming back.

        If it is too dear for the box, so is every design that holds it. If it is too poor in another way, so is
        every design within it. Otherwise the row excludes only this design. So it does for a point that breaks a
        choice, which the solver lets through when it fails: that is no design, and says nothing of any other.
        """
        worker, model = self._worker, self._worker.ledger.model
        built, unbuilt = np.flatnonzero(is_built).astype(i4), np.flatnonzero(~is_built).astype(i4)
        row = Row(np.arange(len(is_built), dtype=i4), np.where(is_built, -1.0, 1.0), 1.0 - len(built))
        links = model.from_indices(self._links[is_built])
        lacks_an_option = model.choices.completed(links | self._given) & ~(links | self._given)
        if not model.choices.allow(links) or lacks_an_option:
            self._relaxation.program.add_rows([row], is_permanent=True)
            return
        if self._covering and (yield from self._is_cut_off_by_covers(links | self._given, is_built)):
            return
        solution, _ = worker.offer(links | self._given)
        self.follow_ledger()
        archive, figures = worker.ledger.archive, np.array(solution.figures)
        is_beyond = (figures > self.box) | (figures > archive.criteria.limits)
        if solution.is_estimated:
            is_beyond[LOSS] = solution.reliability.least_loss > self.box[LOSS]
        if is_doubtful := archive.criteria.is_doubtful(solution.links):
            is_beyond[archive.criteria.places["service"]] = False
        places = archive.criteria.places
        paid = [COST, places["upfront"]] if archive.criteria.upfront else [COST]
        if archive.criteria.total:  # More links may lower it, and so may fewer.
            is_beyond[places["total_cost"]] = False
        if np.delete(is_beyond, paid).any():
            row = Row(unbuilt, np.ones(len(unbuilt)), 1.0)
        elif is_beyond[paid].any():
            row = Row(built, -np.ones(len(built)), 1.0 - len(built))
        elif solution.is_estimated or is_doubtful or not self._holds_all:
            self._undecided = min(self._undecided, bound)
        self._relaxation.program.add_rows([row], is_permanent=True)

    def follow_ledger(self) -> bool:
        """Lower the box to what the archive still wants within its other limits. False if that is nothing."""
        boxes = self._worker.ledger.open_boxes
        covering = np.delete(boxes >= self.box, self.place, axis=1).all(axis=1) | self._holds_all
        highest = boxes[covering, self.place].max(initial=-math.inf)
        self.box[self.place] = min(self.box[self.place], highest)
        return bool(covering.any())
