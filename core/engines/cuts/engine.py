"""The cut engine. It searches one box of the archive at a time, on one thread."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from core.compiled.jit import Floats, Matrix
from core.compiled.records import i4
from core.criteria.registry import COST, LOSS
from core.data.errors import SolverRefused
from core.engines.construct.connect import cheap_connection
from core.engines.cuts.arborescence import Arborescence
from core.engines.cuts.congestion import CongestionRows, KnownLengths
from core.engines.cuts.outages import strikes_of
from core.engines.cuts.pairs import PairCuts
from core.engines.cuts.parameters import PARAMETERS
from core.engines.cuts.parts import failure_graph, improvable
from core.engines.cuts.pool import CutPool
from core.engines.cuts.relaxation import Relaxation
from core.engines.cuts.scale import loss_of_any_tree, scale_for
from core.engines.cuts.search import ALL_BOXES_AT_ONCE, BoxSearch
from core.engines.cuts.weights import SmallCuts
from core.engines.inputs import links_taken_as_given
from core.model.assumptions import Assumption, assumes
from core.model.model import Model
from core.model.tolerances import BOUND_MARGIN, COST_MARGIN
from core.runtime.engine import DONE, Engine
from core.runtime.scheduler import thread_count
from core.runtime.worker import Worker


@assumes(Assumption.COMPILED_BOUND, Assumption.COSTS_ADD_UP, Assumption.MONOTONE)
class BranchAndCut(Engine):
    def __init__(self, worker: Worker) -> None:
        super().__init__(worker)
        self._given = links_taken_as_given(self.ledger)
        criteria = self.ledger.criteria
        # A replacement could be worse by any other criterion, or by its bandwidth.
        if all(each is criteria.upfront for each in criteria.optional) and not self.model.measure.counts_congestion:
            self._given |= improvable(self.model)
        self._steps, self._lengths = self._search_boxes(), KnownLengths()
        self._search: BoxSearch | None = None
        self._work, self._front_allowance = 0, float(PARAMETERS.first_front_work)

    def advance(self, work: int) -> float:
        ledger, worker = self.ledger, self.worker
        if worker.number != thread_count(ledger) - 1 or not self._is_suited():
            return DONE
        if worker.work < PARAMETERS.work_before_start and not ledger.criteria.service:
            return 1.0
        until = worker.work + work
        while worker.work < until and not ledger.is_over:
            try:
                spent = next(self._steps)
            except (StopIteration, SolverRefused):  # What it has proven until then still holds.
                return DONE
            worker.spend(spent)
            self._work += spent
        return self._weight()

    def _is_suited(self) -> bool:
        choices = (self.model.everything & ~self._given).bit_count()
        fewest = PARAMETERS.fewest_links
        # The branch and bound has weak bounds on these.
        criteria = self.ledger.criteria
        if criteria.service or criteria.upfront or criteria.total or self.model.measure.uses_demands:
            fewest = min(fewest, PARAMETERS.fewest_links_with_demands)
        is_of_size = choices >= fewest and self.model.node_count <= PARAMETERS.most_sites
        return is_of_size and "bandwidth" not in self.ledger.archive.objective.axes

    def _weight(self) -> float:
        if self._search and self._search.needs_chances and Assumption.WORST_DEMAND in self.ledger.criteria.assumptions:
            return PARAMETERS.trailing_weight  # It bounds the worst demand only by the mean.
        if self.ledger.archive.objective.is_front:
            return PARAMETERS.front_weight
        is_leading = self._search is not None and self._search.bound >= self.ledger.lower_bound * 0.99
        if not is_leading and self._work > PARAMETERS.trial_work:
            return PARAMETERS.trailing_weight
        return PARAMETERS.leading_weight if self.worker.number > 0 else 1.0

    def _search_boxes(self) -> Iterator[int]:
        searched: set[bytes] = set()  # Boxes for which it has done all that it can.
        while boxes := [box for box in self._boxes() if box.tobytes() not in searched]:
            box, allowance = boxes[0], math.inf
            if self.ledger.archive.objective.is_front:  # Boxes from all over it, each for a while.
                self._front_allowance *= 2 ** (1 / len(boxes))
                box, allowance = self.worker.random.choice(boxes), self._front_allowance
            self._search = search = self._make_search(box, self._minimised)
            first_loss = self._most_loss(box)
            for work in search.steps():
                yield work
                allowance -= work
                is_wanted = search.follow_ledger()
                if (
                    not is_wanted
                    or allowance < 0
                    or self._most_loss(search.box) * PARAMETERS.restart_factor < first_loss
                ):
                    break
            else:
                searched |= {box.tobytes(), search.box.tobytes()}

    def _boxes(self) -> Matrix:
        boxes = self.ledger.open_boxes
        if self.ledger.archive.objective in ALL_BOXES_AT_ONCE and len(boxes):
            return boxes.max(axis=0, keepdims=True)
        return boxes

    @property
    def _minimised(self) -> int:
        archive = self.ledger.archive
        return LOSS if archive.objective.is_front else archive.ranked[0]

    def _most_loss(self, box: Floats) -> float:
        """Of a wanted design in the box. The lower it is, the more each cut counts."""
        if not (total := self.ledger.criteria.total):
            return box[LOSS]
        connection = cheap_connection(self.model)
        affordable = total.most_loss(box[self._minimised], connection.least_cost if connection else 0.0)
        return max(0.0, min(box[LOSS], affordable, self._loss_of_any_tree))

    @cached_property
    def _loss_of_any_tree(self) -> float:
        return math.inf if self.model.measure.counts_congestion else loss_of_any_tree(self.model) * (1 + BOUND_MARGIN)

    def _make_search(self, box: Floats, place: int) -> BoxSearch:
        model, graph = self.model, failure_graph(self.model, self._given)
        with self.ledger.evaluator_lock:
            is_upgrade = self.ledger.evaluator.exact.least_loss(model.indices(self._given)) < math.inf
        most_loss, total = self._most_loss(box), self.ledger.criteria.total
        scale = scale_for(model, most_loss)
        small_cuts = not is_upgrade and self.ledger.allows(SmallCuts) and SmallCuts.applies(graph, scale.most_cut_loss)
        strikes = strikes_of(model)
        pairs = PairCuts(graph, strikes) if not is_upgrade and self.ledger.allows(PairCuts) else None
        pool = CutPool(
            graph, strikes, scale, small_cuts, pairs if pairs and pairs.pays(len(scale.traffic) > 0) else None
        )
        costs = model.costs.values[graph.links]
        base, loss_price = (total.base, total.rate(most_loss)) if total else (0.0, 0.0)
        given_cost = model.cost(self._given) + base
        relaxation = Relaxation(pool, costs, given_cost, place != LOSS, self.worker.random, loss_price)
        relaxation.set_limit(box[COST], most_loss)
        sites = _add_sites_and_choices(relaxation, model)
        if upfront := self.ledger.criteria.upfront:
            self._limit_money(relaxation, sites, upfront.prices, upfront.most)
        if total:
            self._limit_money(relaxation, sites, model.costs.values, box[COST] * (1 + COST_MARGIN))
        is_steiner = place != LOSS and not (is_upgrade or graph.is_terminal.all() or model.problem.survive)
        arborescence = Arborescence(relaxation, sites, self.worker.random) if is_steiner else None
        congestion = None
        if model.measure.counts_congestion:
            congestion = CongestionRows(self.worker, relaxation, self._given, self._lengths)
        return BoxSearch(self.worker, relaxation, self._given, box, place, arborescence, congestion)

    def _limit_money(self, relaxation: Relaxation, sites: dict[int, int], prices: Floats, most: float) -> None:
        """A design pays at most so much for its sites, and for its links at these prices."""
        model, links = self.model, relaxation.pool.graph.links
        columns = np.array([*range(len(links)), *sites.values()], i4)
        paid = model.base_cost + prices[model.indices(self._given)].sum()
        relaxation.add_limit(columns, np.append(prices[links], model.site_costs[list(sites)]), most - paid)


def _add_sites_and_choices(relaxation: Relaxation, model: Model) -> dict[int, int]:
    """Returns the column of each site that has a price."""
    links, sites = relaxation.pool.graph.links, {}
    u, v = model.table["u"][links], model.table["v"][links]
    for site in np.flatnonzero(model.site_costs).tolist():
        if len(columns := np.flatnonzero((u == site) | (v == site))):
            sites[site] = relaxation.add_site(model.site_costs[site], columns)
    for options in model.choices.options:
        columns = np.flatnonzero(np.isin(links, options)).astype(i4)
        relaxation.add_choice(columns, any(model.links[link].must_stay for link in links[columns].tolist()))
    return sites
