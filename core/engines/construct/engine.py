"""First designs and bounds: one cheap connection laid over another, each avoiding those before."""

import math
from collections.abc import Iterator
from itertools import islice, takewhile

import numpy as np

from core.criteria.registry import COST, LOSS, Solution
from core.engines.construct.connect import Connection, cheap_connection, light_connection
from core.engines.construct.fill import filled
from core.model.assumptions import Assumption, assumes
from core.model.model import LinkSet
from core.model.tolerances import rounding_error
from core.runtime.engine import DONE, Engine

_MOST_LAYERS = 64
_MOST_EVALUATIONS = 8
_LAYERS_FOR_A_FRONT, _LAYERS_FOR_A_BUDGET = 4, 8


@assumes(Assumption.COSTS_ADD_UP, Assumption.MONOTONE)
class Construction(Engine):
    def advance(self, work: int) -> float:
        if connection := cheap_connection(self.model):
            self._give_bound(connection)
            self.ledger.fallback = self._first_at_the_floors(connection.links)
            self._keep_the_leases(connection.links)
            self._spend_the_upfront()
            if self.ledger.archive.objective.is_front:
                self._outline_front(connection.links)
            elif self.ledger.criteria.total:
                self._add_layers_while_they_pay(connection.links)
            elif self.ledger.archive.ranked[0] != COST:
                self._spend_the_budget(self.ledger.fallback)
        return DONE

    def _give_bound(self, connection: Connection) -> None:
        """No design is cheaper than the cheapest connection, or more reliable than all links together."""
        ledger = self.ledger
        ledger.raise_bound_on(COST, connection.least_cost)
        if ledger.archive.ranked[0] == LOSS or ledger.criteria.total:
            ledger.raise_bound_on(LOSS, ledger.least_loss * (1 - rounding_error(len(self.model.links))))

    def _first_at_the_floors(self, connection: LinkSet) -> Solution:
        """Offer ever larger designs until one meets every limit but the budget, and return that one."""
        model, limits = self.model, self.ledger.criteria.limits
        if model.has_floors and not self.ledger.evaluator.demands.quick_figures(model.indices(model.fullest)):
            # Large designs would be slow to check, and the covers soon find one.
            return self.worker.offer(connection)[0]
        for links in islice(filter(self._may_meet_the_floors, self._layers(connection)), _MOST_EVALUATIONS):
            solution, _ = self.worker.offer(links)
            if solution.figures[LOSS] <= limits[LOSS]:
                return solution
        has_sizes = model.choices and (model.problem.min_throughput or model.problem.min_bandwidth)
        return self.worker.offer(model.widest if has_sizes else model.fullest)[0]

    def _may_meet_the_floors(self, links: LinkSet) -> bool:
        criteria = self.ledger.criteria
        self.ledger.control.stop.check()
        if self.ledger.evaluator.exact.least_loss(self.model.indices(links)) > self.ledger.archive.limits[LOSS]:
            return False
        floors = (criterion for criterion in criteria.optional if criterion is not criteria.upfront)
        return all(criterion.figure(links) <= criterion.limit for criterion in floors)

    def _keep_the_leases(self, connection: LinkSet) -> None:
        """The cheapest connection gives up most of them, but the best design is often near today's network."""
        model = self.model
        if not model.has_rents:
            return
        if leases := [i for i, link in enumerate(model.links) if link.existing and link.cancellable]:
            today = model.from_indices(leases) | model.least
            weights = np.where(model.flags(today), 0, model.spread_costs)
            self.worker.offer(model.choices.joined(today, light_connection(model, weights) or connection))

    def _add_layers_while_they_pay(self, connection: LinkSet) -> None:
        """A dense design is slow to evaluate, so none is tried once its cost alone is above the best total."""
        archive = self.ledger.archive
        for links in islice(self._layers(connection), 1, _LAYERS_FOR_A_FRONT):
            best = archive.figures[:, archive.ranked[0]].min(initial=math.inf)
            if self.ledger.is_over or self.model.cost(links) > best or not self.worker.offer(links)[1]:
                return

    def _spend_the_upfront(self) -> None:
        """Offer the connection with the least one-off prices, and what their limit adds to it."""
        if (upfront := self.ledger.criteria.upfront) and (connection := cheap_connection(upfront.without_rents)):
            self.worker.offer(connection.links)
            self.worker.offer(filled(upfront.without_rents, connection.links, upfront.limit, self.worker.random))

    def _outline_front(self, connection: LinkSet) -> None:
        """Give a front designs across its whole range, however little time is left for it."""
        for links in (*islice(self._layers(connection), 1, _LAYERS_FOR_A_FRONT), self.model.fullest):
            if self.ledger.is_over or self.model.cost(links) > self.ledger.criteria.cost.limit:
                return
            self.worker.offer(links)

    def _spend_the_budget(self, start: Solution) -> None:
        """Whatever else there is time for, the answer is then no bare tree."""
        model, budget = self.model, self.ledger.criteria.cost.limit
        if model.cost(model.fullest) <= budget:
            self.worker.offer(model.fullest)
        elif start.cost < budget:
            links = start.links
            if len(model.terminals) < model.node_count:
                layers = islice(self._layers(links), _LAYERS_FOR_A_BUDGET)
                *_, links = takewhile(lambda layer: model.cost(layer) <= budget, layers)
            self.worker.offer(filled(model, links, budget, self.worker.random))

    def _layers(self, links: LinkSet) -> Iterator[LinkSet]:
        model = self.model
        costs, uses = model.spread_costs, model.flags(links).astype(float)
        for _ in range(_MOST_LAYERS):
            yield links
            weights = np.where(model.flags(model.choices.rivals(links)), math.inf, costs + uses * (costs.sum() + 1))
            more = light_connection(model, weights)
            if more is None or not more & ~links:
                return
            uses += model.flags(more)
            links = model.choices.joined(links, more)
