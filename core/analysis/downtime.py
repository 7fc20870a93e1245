"""The downtime of each demand, or of each site."""

from dataclasses import replace

import numpy as np

from core.compiled.stop import StopFlag
from core.data.demand import Demand, Service
from core.data.network import Network
from core.data.problem import Problem
from core.data.settings import Settings
from core.evaluators.demands.evaluator import DemandEvaluator, services_of
from core.model.loss import minus_log
from core.model.model import Model


def services(
    network: Network, problem: Problem, centre: str | None, settings: Settings, stop: StopFlag, seconds: float
) -> tuple[Service, ...]:
    """How often each demand is cut off in the problem's least design, the worst first."""
    if not (problem.demands or problem.hubs):
        centre = _best_connected(Model(network, problem)) if centre is None else centre
        weights = {node.name: 1 if node.weight is None else node.weight for node in network.nodes}
        demands = [Demand(site, centre, weights[site]) for site in problem.terminals_in(network) if site != centre]
        problem = replace(problem, terminals=(), demands=demands)
        problem.check(network)
    model = Model(network, problem)
    evaluator, picked = DemandEvaluator(model, settings, stop, seconds), model.indices(model.least)
    figures = evaluator.sampled(picked) if settings.evaluator == "mc" else evaluator.figures(picked)
    return tuple(sorted(services_of(model, figures), key=lambda service: -float(f"{service.unreliability:.12g}")))


def _best_connected(model: Model) -> str:
    links = model.table[model.indices(model.least)]
    strengths = np.minimum(minus_log(links["down"], links["up"]), 1000)
    at_sites = sum(np.bincount(links[end], strengths, model.node_count) for end in ("u", "v"))
    return model.sites[max(model.served, key=np.round(at_sites, 9).__getitem__)].name
