"""All the figures of links that may be no design, such as the existing ones."""

from core.criteria.violations import Violations
from core.data.result import Design
from core.evaluators.design import design_of, with_demands
from core.evaluators.evaluator import Evaluator
from core.model.loss import Reliability
from core.model.model import LinkSet


def report_of(evaluator: Evaluator, links: LinkSet, reliability: Reliability) -> Design:
    model = evaluator.model
    throughput = Violations(evaluator).throughput(model.indices(links)) if model.problem.min_throughput else None
    return with_demands(evaluator, links, design_of(model, links, reliability, throughput))
