"""The cut engine. It searches one box of the archive at a time, on one thread."""

import math
from collections.abc import Iterator

import numpy as np

from core.compiled.jit import Floats, Matrix
from core.compiled.records import i4
from core.criteria.registry import COST, LOSS
from core.data.problem import Objective
from core.engines.cuts.arborescence import Arborescence
from core.engines.cuts.outages import strikes_of
from core.engines.cuts.pairs import PairCuts
from core.engines.cuts.parameters import PARAMETERS
from core.engines.cuts.parts import failure_graph, improvable
from core.engines.cuts.pool import CutPool
from core.engines.cuts.relaxation import Relaxation
from core.engines.cuts.scale import scale_for
from core.engines.cuts.search import BoxSearch
from core.engines.cuts.weights import SmallCuts
from core.engines.inputs import links_taken_as_given
from core.evaluators.highs import Refused
from core.model.assumptions import Assumption, assumes
from core.model.model import Model
from core.runtime.engine import DONE, Engine
from core.runtime.scheduler import thread_count
from core.runtime.worker import Worker


@assumes(Assumption.COMPILED_MEASURE, Assumption.COSTS_ADD_UP, Assumption.MONOTONE)
class BranchAndCut(Engine):
    def __init__(self, worker: Worker) -> None:
        super().__init__(worker)
        self._given = links_taken_as_given(self.ledger)
        if not self.ledger.criteria.optional:  # A replacement could be worse by those.
            self._given |= improvable(self.model)
        self._steps = self._search_boxes()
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
            except (StopIteration, Refused):  # What it has proven until then still holds.
                return DONE
            worker.spend(spent)
            self._work += spent
        return self._weight()

    def _is_suited(self) -> bool:
        choices = (self.model.everything & ~self._given).bit_count()
        fewest = PARAMETERS.fewest_links
        # The branch and bound has weak bounds on these.
        if self.ledger.criteria.service or self.model.measure.uses_demands:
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
            place = COST if self.ledger.archive.objective is Objective.MIN_COST else LOSS
            self._search = search = self._make_search(box, place)
            for work in search.steps():
                yield work
                allowance -= work
                is_wanted = search.follow_ledger()
                if not is_wanted or allowance < 0 or search.box[LOSS] * PARAMETERS.restart_factor < box[LOSS]:
                    break
            else:
                searched |= {box.tobytes(), search.box.tobytes()}

    def _boxes(self) -> Matrix:
        boxes = self.ledger.open_boxes
        if self.ledger.archive.objective is Objective.MAX_RELIABILITY and len(boxes):
            return boxes.max(axis=0, keepdims=True)
        return boxes

    def _make_search(self, box: Floats, place: int) -> BoxSearch:
        model, graph = self.model, failure_graph(self.model, self._given)
        with self.ledger.evaluator_lock:
            is_upgrade = self.ledger.evaluator.exact.least_loss(model.indices(self._given)) < math.inf
        scale = scale_for(model, box[LOSS])
        small_cuts = not is_upgrade and self.ledger.allows(SmallCuts) and SmallCuts.applies(graph, scale.most_cut_loss)
        strikes = strikes_of(model)
        pairs = PairCuts(graph, strikes) if not is_upgrade and self.ledger.allows(PairCuts) else None
        pool = CutPool(
            graph, strikes, scale, small_cuts, pairs if pairs and pairs.pays(len(scale.traffic) > 0) else None
        )
        costs = model.costs.values[graph.links]
        relaxation = Relaxation(pool, costs, model.cost(self._given), place == COST, self.worker.random)
        sites = _add_sites_and_choices(relaxation, model)
        is_steiner = place == COST and not (is_upgrade or graph.is_terminal.all() or model.problem.survive)
        arborescence = Arborescence(relaxation, sites, self.worker.random) if is_steiner else None
        return BoxSearch(self.worker, relaxation, self._given, box, place, arborescence)


def _add_sites_and_choices(relaxation: Relaxation, model: Model) -> dict[int, int]:
    """Returns the column of each site that has a price."""
    links, sites = relaxation.pool.graph.links, {}
    u, v = model.table["u"][links], model.table["v"][links]
    for site in np.flatnonzero(model.site_costs).tolist():
        if len(columns := np.flatnonzero((u == site) | (v == site))):
            sites[site] = relaxation.add_site(model.site_costs[site], columns)
    for options in model.choices.options:
        columns = np.flatnonzero(np.isin(links, options)).astype(i4)
        relaxation.add_choice(columns, any(model.links[link].existing for link in links[columns].tolist()))
    return sites
