"""Whether a design has the availability and the bandwidth that a problem asks for."""

from core.data.problem import Problem
from core.data.quantities import complement
from core.data.result import Design

_NOISE = 1e-12


def least_unreliability(design: Design) -> float:
    return design.interval[0] if design.interval else design.unreliability


def most_unreliability(design: Design) -> float:
    return design.interval[1] if design.interval else design.unreliability


def meets_targets(problem: Problem, design: Design) -> bool:
    """Whether it surely does: an estimate counts at its worse end."""
    return _is_enough(problem, most_unreliability(design), design.bandwidth)


def may_meet_targets(problem: Problem, design: Design) -> bool:
    """Whether it does if an estimate counts at its better end."""
    return _is_enough(problem, least_unreliability(design), design.bandwidth)


def _is_enough(problem: Problem, unreliability: float, bandwidth: float | None) -> bool:
    is_reliable = unreliability <= complement(problem.min_reliability or 0) * (1 + _NOISE)
    return is_reliable and (bandwidth or 0) >= (problem.min_bandwidth or 0)
