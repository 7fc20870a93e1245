"""The downtime of each demand, or of each site."""

import math
from dataclasses import replace

import numpy as np

from core.analysis.frequency import OutageRates
from core.compiled.jit import Ints
from core.compiled.stop import StopFlag
from core.criteria.floors import with_verdicts
from core.data.demand import Demand, Service
from core.data.network import Network
from core.data.problem import Problem
from core.data.quantities import rounded
from core.data.repairs import has_repair_times
from core.data.settings import Settings
from core.evaluators.demands.evaluator import DemandEvaluator, services_of
from core.evaluators.exact.loss import loss
from core.evaluators.exact.workspace import make_workspace
from core.model.hazards import CHANCE, Chances
from core.model.loss import minus_log
from core.model.model import Model

_FEW_LINKS, _PAIR_WORK = 30, 1_000_000


def services(
    network: Network, problem: Problem, centre: str | None, settings: Settings, stop: StopFlag, seconds: float
) -> tuple[Service, ...]:
    """How often each demand is cut off in the problem's least design, the worst first."""
    is_to_centre = not (problem.demands or problem.hubs)
    if is_to_centre:
        centre = _best_connected(Model(network, problem)) if centre is None else centre
        weights = {node.name: 1 if node.weight is None else node.weight for node in network.nodes}
        demands = [Demand(site, centre, weights[site]) for site in problem.terminals_in(network) if site != centre]
        problem = replace(problem, terminals=(), demands=demands, traffic_factor=1)
        problem.check(network)
    model = Model(network, problem)
    picked, is_sampled = model.indices(model.least), settings.evaluator == "mc"
    chances = _pair_by_pair(model, picked, stop) if is_to_centre and not is_sampled else None
    intervals = None
    if chances is None:
        evaluator = DemandEvaluator(model, settings, stop, seconds)
        chances, _, intervals = evaluator.sampled(picked) if is_sampled else evaluator.figures(picked)
    found = with_verdicts(model, picked, services_of(model, chances, intervals), stop)
    if has_repair_times(network):
        found = OutageRates(network.with_only(model.links_of(model.least)), problem, stop, 4 * seconds).added_to(found)
    return tuple(sorted(found, key=lambda service: -rounded(service.unreliability, 12)))


def _pair_by_pair(model: Model, picked: Ints, stop: StopFlag) -> Chances | None:
    """The figures of a small design in which only links fail, without the demands' kernel.

    Every solve prints them, and after an install that kernel would take as long to compile as the solver.
    """
    if len(picked) > _FEW_LINKS or model.all_hazards:
        return None
    workspace = make_workspace(model.node_count, len(model.links), stop)
    chances = np.zeros(len(model.demands), CHANCE)
    for demand, ends in enumerate(zip(model.demands.sources, model.demands.targets, strict=True)):
        is_terminal = np.isin(np.arange(model.node_count), ends).astype(np.uint8)
        value, is_exact = loss(model.table, picked, is_terminal, 2, math.inf, _PAIR_WORK, workspace)
        if not is_exact:
            return None
        chances["up"][demand], chances["down"][demand] = math.exp(-value), -math.expm1(-value)
    return chances


def _best_connected(model: Model) -> str:
    links = model.table[model.indices(model.least)]
    strengths = np.minimum(minus_log(links["down"], links["up"]), 1000)
    at_sites = sum(np.bincount(links[end], strengths, model.node_count) for end in ("u", "v"))
    return model.sites[max(model.served, key=np.round(at_sites, 9).__getitem__)].name
