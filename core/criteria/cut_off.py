"""What to say of the throughput when some traffic has no path, so that strictly no multiple of it fits."""

import math
from copy import copy
from dataclasses import replace

import numpy as np

from core.compiled.stop import StopFlag
from core.criteria.outages import FailingParts
from core.criteria.wording import below
from core.data.demand import Breach
from core.data.parts import Node
from core.evaluators.paths import hops_of, path_lengths
from core.evaluators.throughput import Throughput
from core.model.model import Model
from core.model.tolerances import THROUGHPUT_TOLERANCE


def with_share_cut_off(model: Model, breach: Breach, stop: StopFlag) -> Breach:
    """A breach of the throughput by all of the model's links, which says what is cut off and whether the rest fits."""
    if breach.limit != "min_throughput":
        return breach
    down = [place for place, link in enumerate(model.links) if link.id in breach.links]
    down += [
        place
        for place, part in enumerate(model.all_hazards.parts, len(model.links))
        if part.name in (breach.sites if isinstance(part, Node) else breach.risks)
    ]
    outage = FailingParts(model).outage(model.indices(model.everything), np.array(down, np.int32))
    demands = model.demands
    has_path = path_lengths(model, outage.left, hops_of(model)) < math.inf
    is_cut_off = ~has_path & outage.is_up[demands.sources] & outage.is_up[demands.targets]
    if not (share := demands.traffic[is_cut_off].sum() / demands.traffic.sum()):
        return breach
    rest, floor = copy(model), model.problem.min_throughput or 0
    rest.demands = copy(demands)
    rest.demands.traffic = demands.traffic * has_path
    what = f"{below(float(f'{100 * share:.3g}'))}% of the traffic is cut off"
    if not rest.demands.traffic.any():
        return replace(breach, what=what)
    metric = Throughput(rest, stop).metric(np.ones(len(model.links)), outage.available, outage.is_up, floor)
    if metric is None or metric.carried >= floor * (1 - THROUGHPUT_TOLERANCE):
        times = "" if floor == 1 else f"{floor:.10g} times "
        return replace(breach, what=f"{what}, and {times}the rest fits")
    fits = "fits" if metric.is_tight else "is known to fit"
    return replace(breach, what=f"{what}, and only {below(metric.carried)} times the rest {fits}")
