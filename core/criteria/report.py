"""All the figures of links that may be no design, such as the existing ones."""

from dataclasses import replace

from core.criteria.floors import with_verdicts
from core.criteria.violations import Violations
from core.data.result import Design
from core.evaluators.design import design_of, with_demands
from core.evaluators.evaluator import Evaluator
from core.model.loss import Reliability
from core.model.model import LinkSet


def report_of(evaluator: Evaluator, links: LinkSet, reliability: Reliability) -> Design:
    model = evaluator.model
    throughput = Violations(evaluator).throughput(model.indices(links)) if model.problem.min_throughput else None
    return with_judged_demands(evaluator, links, design_of(model, links, reliability, throughput))


def with_judged_demands(evaluator: Evaluator, links: LinkSet, design: Design) -> Design:
    """The design with each demand's figures, and how they stand to its own floor."""
    model, design = evaluator.model, with_demands(evaluator, links, design)
    if not model.has_floors:
        return design
    return replace(design, demands=with_verdicts(model, model.indices(links), design.demands, evaluator.stop))
