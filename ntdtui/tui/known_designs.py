"""The designs found so far for a network, from which each solve begins. So a looser limit never gives a worse one."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from core import Design, Problem
from core.report.designs import shortfall
from ntdtui.tui.recording import Recording

# A design keeps its figures, and stays allowed apart from these limits, when only these keys change.
_FREE_KEYS = ("objective", "max_cost", "min_reliability", "min_bandwidth", "time_limit")
Context = frozenset[tuple[str, Any]]


def context_of(changes: Mapping[str, Any]) -> Context:
    """The changes under which designs can be compared: all but the objective and the limits."""
    return frozenset((key, value) for key, value in changes.items() if key not in _FREE_KEYS)


class KnownDesigns:
    def __init__(self) -> None:
        self._single: dict[Context, dict[tuple[str, ...], Design]] = defaultdict(dict)
        self._fronts: dict[Context, tuple[Design, ...]] = {}

    def remember(self, context: Context, solve: Recording) -> None:
        if (result := solve.result) and result.front:
            self._fronts[context] = result.front
        elif result and result.design:
            self._single[context][result.design.link_ids] = result.design

    def to_start_from(self, context: Context, problem: Problem) -> list[Design]:
        """The designs to begin from: all for a front, or else the best within the limits. They are judged again."""
        designs = [*self._single[context].values(), *self._fronts.get(context, ())]
        if problem.goal.is_front:
            return designs
        allowed = [design for design in designs if _seems_allowed(design, problem)]
        axis = problem.goal.axes[0]
        return sorted(allowed, key=lambda design: (shortfall(axis, design), design.cost, design.unreliability))[:1]


def _seems_allowed(design: Design, problem: Problem) -> bool:
    return (
        (problem.max_cost is None or design.cost <= problem.max_cost)
        and design.reliability >= (problem.min_reliability or 0)
        and (design.bandwidth or 0) >= (problem.min_bandwidth or 0)
    )
