"""Whether a finished design meets a problem's limits, by the same criteria that a ledger applies."""

from dataclasses import replace

from core.compiled.stop import StopFlag
from core.criteria.registry import Criteria
from core.data.network import Network
from core.data.problem import Problem
from core.data.result import Design
from core.data.settings import DEFAULT_TIME_LIMIT, Settings
from core.evaluators.evaluator import Evaluator
from core.model.model import Model


def judge_design(network: Network, problem: Problem, design: Design) -> dict[str, bool | None]:
    """For each criterion's name, whether its limit is met; None if an estimate is too close to tell."""
    if design.bandwidth is None:
        problem = replace(problem, objective=None, min_bandwidth=None)
    model = Model(network.with_only(design.links), replace(problem, require=(), forbid=()))
    criteria = Criteria(Evaluator(model, Settings(), StopFlag(), DEFAULT_TIME_LIMIT))
    return {criterion.name: criterion.is_met_by(design) for criterion in criteria.all}
