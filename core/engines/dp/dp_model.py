"""What all the tables of one run share: the graph, and the figures of it that scale columns and weights."""

from collections.abc import Callable
from functools import cached_property
from typing import Literal

import numpy as np

from core.compiled.jit import Floats
from core.criteria.registry import Criteria
from core.engines.dp.graph import Graph, Item
from core.engines.dp.paths import Paths
from core.engines.dp.spanning import SpanningTrees
from core.model.loss import minus_log
from core.model.model import Model

Source = SpanningTrees | Paths
_HEAVIEST = 1e200  # Sums of weights stay finite.
_RISKIEST = 100.0


class DpModel:
    """`costs` and `bandwidths` are in the user's terms, as the thesis's formulas take them. A risk is -log r.

    Items are weighed link by link, so a link takes on its shared risks, and half of each end's cost and risk.
    """

    def __init__(self, criteria: Criteria, check: Callable[[], None]) -> None:
        self.criteria, self.check = criteria, check
        self.model = model = criteria.model
        self.max_cost, self.max_loss = criteria.cost.limit, criteria.loss.limit
        self.min_bandwidth = criteria.bandwidth(criteria.limits)
        self.item_kind: Literal["tree", "path"] = "path" if len(model.terminals) == 2 else "tree"
        self.spans = self.item_kind == "tree" and len(model.terminals) == model.node_count
        self.graph = Graph(model, check, merged=True)
        self.costs: Floats = model.spread_costs * float(model.costs.unit)
        self.bandwidths: Floats = model.bandwidths.values * float(model.bandwidths.unit)
        self.ups: Floats = model.table["up"]
        self.risks = minus_log(self.ups, model.table["down"])
        if model.hazards:
            self.risks = self.risks + _risks_of_hazards(model)
            self.ups = np.exp(-self.risks)

    @cached_property
    def unmerged(self) -> Graph:
        return Graph(self.model, self.check, merged=False) if self.model.fixed else self.graph

    def source(self, weights: list[float]) -> Source:
        return (SpanningTrees if self.spans else Paths)(self.graph, weights)

    def usable(self, weights: Floats) -> list[float]:
        """Fixed links weigh nothing, and a link whose formula divides by zero more than all the others together."""
        weights = np.where(self.model.flags(self.model.fixed) | np.isnan(weights), 0, weights)
        finite = weights < _HEAVIEST
        return np.where(finite, weights, 2 * weights[finite].sum() + 1).tolist()

    @cached_property
    def cheapest(self) -> Item:
        """The cheapest tree or path. Its weight is its cost, in the user's terms."""
        return self.source(self.usable(self.costs)).lightest

    def least_risk(self) -> float:
        """-log of the reliability of the most reliable path."""
        return Paths(self.unmerged, self.risks.tolist()).lightest.weight


def _risks_of_hazards(model: Model) -> Floats:
    hazards = model.hazards
    each = np.minimum(minus_log(hazards.table.chances["up"], hazards.table.chances["down"]), _RISKIEST)
    of_sites, of_links = (
        np.array([each[own].sum() for own in lists]) for lists in (hazards.of_sites, hazards.of_links)
    )
    return of_links + (of_sites[model.table["u"]] + of_sites[model.table["v"]]) / 2
