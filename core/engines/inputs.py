"""From a ledger to the arrays that the engines' kernels take."""

import math

import numpy as np

from core.compiled.flow import CHANNEL
from core.compiled.jit import Flags, Matrix
from core.criteria.registry import COST, LOSS, Criteria
from core.engines.arrays import BOX, Boxes, ProblemArrays
from core.model.assumptions import Assumption, assumes
from core.model.model import LinkSet, Model
from core.runtime.ledger import Ledger


@assumes(Assumption.MONOTONE, Assumption.COSTS_ADD_UP)
def free_links(model: Model) -> LinkSet:
    """The links that cost nothing, open no priced site and have no rival. Every design may as well have them."""
    return model.from_flags(model.spread_costs == 0) & ~model.choices.links


def links_taken_as_given(ledger: Ledger) -> LinkSet:
    """The fixed links, and the free ones where that loses nothing."""
    return ledger.model.fixed | (free_links(ledger.model) if ledger.allows(free_links) else 0)


def problem_arrays(ledger: Ledger) -> ProblemArrays:
    model, upfront = ledger.model, ledger.criteria.upfront
    channels = model.channels if model.problem.uses_bandwidth else np.empty(0, CHANNEL)
    fixed, terminals = model.flags(links_taken_as_given(ledger)), np.array(model.terminals, np.int32)
    (first, incident), next_option = model.adjacency, model.choices.next_options()
    return ProblemArrays(
        links=model.table,
        channels=channels,
        fixed=fixed,
        is_terminal=model.is_terminal,
        terminals=terminals,
        first=first,
        incident=incident,
        base_cost=model.base_cost,
        site_costs=model.site_costs,
        virtual_degree=np.isin(np.arange(len(model.site_costs)), model.hubs).view(np.uint8),
        next_option=next_option,
        is_standing=model.flags(model.choices.standing)[: len(next_option)],
        share=model.share,
        upfronts=upfront.prices if upfront else np.empty(0),
        most_upfront=upfront.most if upfront else math.inf,
    )


def kernel_boxes(criteria: Criteria, boxes: Matrix) -> Boxes:
    found = np.zeros(len(boxes), BOX)
    found["cost"], found["loss"] = boxes[:, COST], boxes[:, LOSS]
    if "bandwidth" in criteria.places:
        found["bandwidth"] = -boxes[:, criteria.places["bandwidth"]]
    return found


def typical_cost(problem: ProblemArrays, chosen: Flags) -> float:
    """The mean cost of the links that a design has chosen, which is the scale of a search's temperature."""
    costs = problem.links["cost"][chosen > problem.fixed]
    return float(costs.mean() if len(costs) else np.median(problem.links["cost"][problem.fixed == 0])) or 1.0
