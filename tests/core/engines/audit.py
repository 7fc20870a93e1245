"""Running one engine alone, against a ledger that holds all that it is told to a list of every feasible design."""

import math
from dataclasses import replace
from unittest.mock import patch

import numpy as np
import pytest

from core import Settings
from core.engines.cuts import engine as cuts
from core.engines.worst import engine as worst
from core.model.model import Model
from core.runtime.control import Control
from core.runtime.engine import DONE
from core.runtime.ledger import Ledger
from core.runtime.worker import Worker
from tests.money_model import total_of, upfront_of

MARGIN = 1e-11  # Of a loss: more than a tie, and than the enumeration's rounding.
SLICE = 500  # So little work that an engine reports many bounds on its way.


class AuditedLedger(Ledger):
    """`designs` has the figures, by link ids, of all that connect the terminals and meet the limits on service."""

    def __init__(self, network, problem, designs, margin=MARGIN, **settings):
        super().__init__(Model(network, problem), Settings(threads=1, time_limit=600, **settings), Control())
        self.designs, self.margin = designs, margin
        costs, failures, bandwidths = np.array(list(designs.values()), float).reshape(-1, 3).T
        columns = {
            "cost": costs / float(self.model.costs.unit),
            "reliability": -np.log1p(-failures) * (1 + margin) - self.model.hazards.vital_loss,
            "bandwidth": -bandwidths / float(self.model.bandwidths.unit),
            "service": np.zeros(len(designs)),
        }
        if self.model.uses_money:
            columns |= self._money_columns(network, problem)
        figures = np.column_stack([columns[criterion.name] for criterion in self.criteria.all])
        is_feasible = (figures <= self.criteria.limits).all(axis=1)
        self.feasible, self.feasible_ids = figures[is_feasible], np.array(list(designs))[is_feasible]

    def _money_columns(self, network, problem):
        units, designs = self.model.costs, self.designs

        def in_units(amounts, units):
            return np.array([float((amount + units.origin) / units.unit) for amount in amounts])

        columns = {"cost": in_units((each.cost for each in designs.values()), units)}
        if upfront := self.criteria.upfront:
            columns["upfront"] = in_units((upfront_of(network, ids) for ids in designs), upfront.without_rents.costs)
        if self.criteria.total:
            totals = (total_of(problem, each) for each in designs.values())
            columns["total_cost"] = in_units(totals, units) * (1 + MARGIN)
        return columns

    def offer(self, links):
        solution, kept = super().offer(links)
        if self.model.choices.allow(solution.links):
            true = self.designs.get(frozenset(link.id for link in self.model.links_of(solution.links)))
            assert (true is None) == (self.criteria.breaks_service(solution) or solution.reliability.loss == math.inf)
            if true is not None:
                loss = solution.reliability.loss + self.model.hazards.vital_loss
                noise = 0 if self.model.costs.whole else 1e-15 * (solution.cost + self.model.costs.origin)
                assert self.criteria.cost.value(solution.cost) == pytest.approx(float(true.cost), abs=noise, rel=0)
                assert loss == pytest.approx(-math.log1p(-true.failure), rel=self.margin, abs=0)
        return solution, kept

    def raise_bound(self, bound):
        boxes, first = self.archive.boxes.copy(), self.archive.ranked[0]
        boxes[:, first] = np.minimum(boxes[:, first], math.nextafter(bound, -math.inf))
        self.check_are_empty(boxes)
        super().raise_bound(bound)

    def rule_out(self, boxes):
        self.check_are_empty(boxes)
        super().rule_out(boxes)

    def check_are_empty(self, boxes):
        for box in boxes:
            inside = self.feasible_ids[(self.feasible <= box).all(axis=1)]
            assert not len(inside), f"{box} is ruled out, but holds the links {sorted(inside[0])}"


def run_alone(kind, ledger, most_slices=20_000):
    """Until the engine is done or has a proof. The cut engine starts at once, however small the problem."""
    at_once = replace(cuts.PARAMETERS, work_before_start=0, fewest_links=1)
    early = replace(worst.PARAMETERS, fewest_links=1, first_work=100_000)
    with patch.object(cuts, "PARAMETERS", at_once), patch.object(worst, "PARAMETERS", early):
        engine = kind(Worker(ledger))
        for _ in range(most_slices):
            if engine.advance(SLICE) == DONE or not len(ledger.open_boxes):
                break
    return ledger.result()
