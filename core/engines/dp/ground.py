"""What all the tables of one run share: the graph, and the figures of it that scale columns and weights."""

from collections.abc import Callable
from functools import cached_property
from typing import Literal

import numpy as np

from core.compiled.jit import Floats
from core.engines.dp.graph import Graph, Item
from core.engines.dp.paths import Paths
from core.engines.dp.spanning import SpanningTrees
from core.model.loss import minus_log
from core.model.model import Instance

Source = SpanningTrees | Paths
_HEAVIEST = 1e200  # Sums of weights stay finite.


class Ground:
    """`costs` and `bandwidths` are in the user's terms, as the thesis's formulas take them. A risk is -log r."""

    def __init__(self, instance: Instance, check: Callable[[], None]) -> None:
        self.instance, self.check = instance, check
        self.item_kind: Literal["tree", "path"] = "path" if len(instance.terminals) == 2 else "tree"
        self.spans = self.item_kind == "tree" and len(instance.terminals) == instance.node_count
        self.graph = Graph(instance, check, merged=True)
        self.costs: Floats = instance.costs.values * float(instance.costs.unit)
        self.bandwidths: Floats = instance.bandwidths.values * float(instance.bandwidths.unit)
        self.ups: Floats = instance.table["up"]
        self.risks = minus_log(self.ups, instance.table["down"])

    @cached_property
    def unmerged(self) -> Graph:
        return Graph(self.instance, self.check, merged=False) if self.instance.fixed else self.graph

    def source(self, weights: list[float]) -> Source:
        return (SpanningTrees if self.spans else Paths)(self.graph, weights)

    def usable(self, weights: Floats) -> list[float]:
        """Fixed links weigh nothing, and a link whose formula divides by zero more than all the others together."""
        weights = np.where(self.instance.flags(self.instance.fixed) | np.isnan(weights), 0, weights)
        finite = weights < _HEAVIEST
        return np.where(finite, weights, 2 * weights[finite].sum() + 1).tolist()

    @cached_property
    def cheapest(self) -> Item:
        """Its weight is its cost, in the user's terms."""
        return self.source(self.usable(self.costs)).lightest

    def least_risk(self) -> float:
        """-log of the reliability of the most reliable path."""
        return Paths(self.unmerged, self.risks.tolist()).lightest.weight
