"""Whether a finished design meets a problem's limits, by the same criteria that a ledger applies."""

from dataclasses import replace

from core.compiled.stop import StopFlag
from core.criteria.cut_off import with_share_cut_off
from core.criteria.registry import Criteria
from core.criteria.service import ServiceLimits
from core.data.demand import Breach
from core.data.money import upfront
from core.data.network import Network
from core.data.problem import Problem
from core.data.result import Design
from core.data.settings import DEFAULT_TIME_LIMIT, Settings
from core.evaluators.evaluator import Evaluator
from core.model.model import Model


def judge_design(network: Network, problem: Problem, design: Design) -> dict[str, bool | None]:
    """For each criterion's name, whether its limit is met; None if an estimate is too close to tell."""
    criteria = Criteria(_evaluator(network, problem, design, StopFlag()))
    met = {criterion.name: criterion.is_met_by(design) for criterion in criteria.all if criterion is not criteria.total}
    if problem.max_upfront is not None:
        met["upfront"] = upfront(network, design.links) <= problem.max_upfront
    return met


def breaches_of(network: Network, problem: Problem, design: Design, most_failures: int, stop: StopFlag) -> list[Breach]:
    """For each limit, the least outages that break it."""
    evaluator, found = _evaluator(network, problem, design, stop), []
    seen: dict[str, list[set[tuple[int, str]]]] = {}
    for breach in ServiceLimits(evaluator).breaches(evaluator.model.everything, most_failures):
        parts = {
            (kind, name) for kind, names in enumerate((breach.links, breach.sites, breach.risks)) for name in names
        }
        earlier = seen.setdefault(breach.limit, [])
        if not any(other < parts for other in earlier):
            earlier.append(parts)
            found.append(with_share_cut_off(evaluator.model, breach, stop))
    return found


def _evaluator(network: Network, problem: Problem, design: Design, stop: StopFlag) -> Evaluator:
    """Of a model that has only the design's links."""
    if design.bandwidth is None:
        problem = replace(problem, objective=None, min_bandwidth=None)
    model = Model(network.with_only(design.links), replace(problem, require=(), forbid=()))
    return Evaluator(model, Settings(), stop, DEFAULT_TIME_LIMIT)
