"""The designs found so far for a network, from which each solve begins. So a looser limit never gives a worse one."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from core import Design, Problem
from ntdtui.tui.recording import Recording

# A design keeps its figures, and stays allowed apart from these limits, when only these keys change.
_FREE_KEYS = ("objective", "max_cost", "min_reliability", "min_bandwidth", "time_limit")
Question = frozenset[tuple[str, Any]]


def question_of(changes: Mapping[str, Any]) -> Question:
    return frozenset((key, value) for key, value in changes.items() if key not in _FREE_KEYS)


class KnownDesigns:
    def __init__(self) -> None:
        self._single: dict[Question, dict[tuple[str, ...], Design]] = defaultdict(dict)
        self._fronts: dict[Question, tuple[Design, ...]] = {}

    def remember(self, question: Question, solve: Recording) -> None:
        if (result := solve.result) and result.front:
            self._fronts[question] = result.front
        elif result and result.design:
            self._single[question][result.design.link_ids] = result.design

    def to_start_from(self, question: Question, problem: Problem) -> list[Design]:
        """All for a front; else the best within the limits. The solver judges them again."""
        designs = [*self._single[question].values(), *self._fronts.get(question, ())]
        if problem.goal.is_front:
            return designs
        allowed = [design for design in designs if _seems_allowed(design, problem)]
        if not allowed:
            return []
        best = {
            "reliability": min(allowed, key=lambda design: (design.unreliability, design.cost)),
            "cost": min(allowed, key=lambda design: (design.cost, design.unreliability)),
            "bandwidth": min(allowed, key=lambda design: (-(design.bandwidth or 0), design.cost)),
        }
        return [best[problem.goal.axes[0]]]


def _seems_allowed(design: Design, problem: Problem) -> bool:
    return (
        (problem.max_cost is None or design.cost <= problem.max_cost)
        and design.reliability >= (problem.min_reliability or 0)
        and (design.bandwidth or 0) >= (problem.min_bandwidth or 0)
    )
