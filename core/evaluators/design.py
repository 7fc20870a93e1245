"""A link set in the user's terms."""

import math
from dataclasses import replace

import numpy as np

from core.compiled.jit import Ints
from core.data.money import priced
from core.data.quantities import rounded
from core.data.result import Design
from core.evaluators.bandwidth import max_flow
from core.evaluators.demands.evaluator import services_of
from core.evaluators.evaluator import Evaluator
from core.evaluators.paths import delays_of, hops_of, path_lengths
from core.model.loss import Reliability, reliability_of, unreliability_of
from core.model.model import LinkSet, Model


def design_of(model: Model, links: LinkSet, reliability: Reliability, throughput: float | None = None) -> Design:
    picked = model.indices(links)
    chosen = model.links_of(links)
    bandwidth = None
    if len(model.served) == 2 and not model.hubs and all(link.bandwidth is not None for link in chosen):
        bandwidth = model.bandwidths.amount(max_flow(model, picked))
    (loss, interval, guaranteed), vital_loss = reliability, model.hazards.vital_loss
    sites = model.paid_sites(picked)
    design = Design(
        links=chosen,
        cost=model.costs.amount(model.costs.total(picked, sites)),
        reliability=reliability_of(loss + vital_loss),
        unreliability=unreliability_of(loss + vital_loss),
        bandwidth=bandwidth,
        interval=interval and (unreliability_of(interval[0] + vital_loss), unreliability_of(interval[1] + vital_loss)),
        guaranteed=guaranteed,
        sites=None if sites is None else tuple(model.network.nodes[site].name for site in sites.tolist()),
        delay=_longest(model, picked, delays_of(model)) if model.problem.uses_delay else None,
        hops=_most_hops(model, picked) if model.problem.max_hops else None,
        throughput=throughput,
    )
    return priced(model.network, model.problem, design) if model.uses_money else design


def _longest(model: Model, picked: Ints, lengths: np.ndarray) -> float | None:
    longest = float(path_lengths(model, picked[model.can_work[picked]], lengths).max())
    return rounded(longest, 13) if longest < math.inf else None


def _most_hops(model: Model, picked: Ints) -> int | None:
    hops = _longest(model, picked, hops_of(model))
    return None if hops is None else int(hops)


def with_demands(evaluator: Evaluator, links: LinkSet, design: Design) -> Design:
    """The design with each demand's figures, if the problem has demands or hubs.

    To the solver, links that leave a terminal out are no design at all. The user sees how much they do serve.
    """
    model = evaluator.model
    is_listed, is_apart = (
        bool(model.problem.demands or model.hubs),
        model.measure.uses_demands and not design.reliability,
    )
    if not (is_listed or is_apart):
        return design
    figures = evaluator.demands.figures(model.indices(links))
    if is_apart:
        design = design_of(
            model, links, evaluator.with_congestion(model.indices(links), figures.measure), design.throughput
        )
    return replace(design, demands=services_of(model, figures.chances, figures.intervals) if is_listed else ())
