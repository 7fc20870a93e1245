"""Advice on the budget, in plain sentences. Every figure in them is that of an evaluated design.

An estimate counts at the end of its interval that speaks against the advice, so noise alone never gives any.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from core.data.problem import Objective
from core.data.quantities import complement
from core.data.result import Design, Result
from core.data.scenario import Scenario
from core.data.units import SECONDS_A_YEAR
from core.io import figures
from core.io.figures import least_unreliability, most_unreliability
from core.model.tolerances import NEGLIGIBLE
from core.report import money
from core.report.budgets import NEXT_TO_NOTHING, bought, budget_of
from core.report.designs import cancellations
from core.report.judging import verdicts_on_alternative

_LITTLE_MORE = 0.25  # Of the budget.
_FAR_MORE = 1 / 3  # The share of downtime saved, or of bandwidth added.
_LEVERAGE = 3  # That share must also be so many times the share of money added.
_MUCH_LESS = 0.8  # Of the cost.
_NEARLY = 0.8  # Of the bandwidth; its inverse, of the downtime.
_MOST_SAVED = 0.9  # Of the downtime that an upgrade saves, which a design that is nearly as good must save too.
_NEARLY_ALL_SAVED = 0.99  # A design that saves this much is nearly as good, whatever it leaves.
_LOWER_FLOOR = 2  # A floor is slightly lower if it allows up to so many times the downtime,
_FEW_POINTS = 0.05  # and gives up no more than this share of the availability.
_UNNOTICED = 1 / SECONDS_A_YEAR  # Nobody pays to save less than a second a year.
_FAR_LESS = 0.5  # Of the cost. For that, a design may be `NEXT_TO_NOTHING` behind.


def takes_advice(result: Result) -> bool:
    """A front shows every budget, the price of downtime has weighed them all, and phases have several."""
    return not (result.front or result.phases or result.objective is Objective.MIN_TOTAL_COST)


def advice(scenario: Scenario, result: Result, others: Sequence[Design]) -> tuple[str, ...]:
    """Say if a little more money buys far more, or much less nearly as much. `others` are from `other_budgets`."""
    if not takes_advice(result) or result.design is None:
        return ()
    adviser = _Adviser(scenario, result.design, result.before, others)
    return tuple(filter(None, (adviser.better() or adviser.same_price(), adviser.dearer(), adviser.cheaper())))


@dataclass(frozen=True)
class _Adviser:
    scenario: Scenario
    own: Design
    before: Design | None
    others: Sequence[Design]

    @property
    def _is_of_bandwidth(self) -> bool:
        return bought(self.scenario.problem) == "bandwidth"

    @property
    def _is_min_cost(self) -> bool:
        return self.scenario.goal is Objective.MIN_COST

    def better(self) -> str | None:
        """An unproven result may be beaten by a design that turned up among the other budgets."""
        better = list(filter(self._beats_own, self.others))
        if not better:
            return None
        best = min(better, key=lambda each: each.cost) if self._is_min_cost else max(better, key=self._improvement)
        merit = "also meets the requirements" if self._is_min_cost else self._does(best)
        return (
            f"This is not the best design: {self._named(best)} {merit}. "
            "A longer time limit or another method may find it."
        )

    def same_price(self) -> str | None:
        """The lowest cost may be shared by a design that does better."""
        if not self._is_min_cost:
            return None
        equals = [each for each in self.others if each.cost == self.own.cost and self._improvement(each) > NEGLIGIBLE]
        if not (best := max(filter(self._is_within_limits, equals), key=self._improvement, default=None)):
            return None
        return f"The same money buys more: {self._named(best)} {self._does(best)}."

    def dearer(self) -> str | None:
        budget = budget_of(self.scenario, self.own)
        near = [each for each in self.others if budget < each.cost <= budget * (1 + _LITTLE_MORE)]
        worthwhile = [each for each in near if self._is_far_better(each, each.cost / budget - 1)]
        if self.own.total_cost is not None:
            worthwhile = [each for each in worthwhile if (each.total_cost or 0) < self.own.total_cost]
        if not worthwhile:
            return None
        best = max(worthwhile, key=lambda each: self._log_factor(each) - _LEVERAGE * math.log(each.cost / budget))
        more = figures.percent(best.cost / budget - 1, figures.UP)
        more += " more" if budget == self.own.cost else " over the budget"
        return f"A little more buys far more: {self._named(best)} ({more}) {self._does(best)}."

    def cheaper(self) -> str | None:
        if self.own.cost <= 0:
            return None
        cheap = [each for each in self.others if each.cost <= _MUCH_LESS * self.own.cost and each.cost < self.own.cost]
        best = min(filter(self._is_nearly_as_good, cheap), key=lambda each: each.cost, default=None)
        if best is None or self._beats_own(best):
            return None
        less = f" ({figures.saving(self.own.cost, best.cost)} less)" if best.cost > 0 else ""
        offer = f"{self._named(best)}{less} {self._does(best)}"
        if not self._is_min_cost:
            return f"Much less buys nearly as much: {offer}.{self._saving_kept(best)}"
        floor = "" if self._is_of_bandwidth else f" Its availability is {figures.availability_of(best)}."
        return f"A slightly lower floor is far cheaper: {offer}.{floor}"

    def _beats_own(self, other: Design) -> bool:
        """Whether it is a better answer to the problem. For the lowest cost, any that is good enough and cheaper is."""
        if self._is_min_cost:
            return other.cost < self.own.cost and self._is_within_limits(other)
        is_dearer = other.cost > budget_of(self.scenario, self.own)  # Most are, and need not be judged.
        return not is_dearer and self._improvement(other) > NEGLIGIBLE and self._is_within_limits(other)

    def _is_within_limits(self, other: Design) -> bool:
        return all(verdicts_on_alternative(self.scenario, other).values())

    def _improvement(self, other: Design) -> float:
        """The share of downtime that it surely saves, or of bandwidth that it adds."""
        if self._is_of_bandwidth:
            have, get = self.own.bandwidth or 0, other.bandwidth or 0
            return get / have - 1 if have else math.inf if get else 0.0
        return 1 - most_unreliability(other) / least_unreliability(self.own) if least_unreliability(self.own) else 0.0

    def _log_factor(self, other: Design) -> float:
        if self._is_of_bandwidth:
            return math.log(other.bandwidth or 1)
        return -math.log(max(most_unreliability(other), _UNNOTICED))

    def _is_far_better(self, other: Design, extra: float) -> bool:
        is_noticed = self._is_of_bandwidth or least_unreliability(self.own) - most_unreliability(other) >= _UNNOTICED
        return is_noticed and self._improvement(other) >= max(_FAR_MORE, _LEVERAGE * extra)

    def _is_nearly_as_good(self, other: Design) -> bool:
        problem = self.scenario.problem
        if self._is_of_bandwidth:
            wanted = problem.min_bandwidth if self._is_min_cost else self.own.bandwidth
            return (other.bandwidth or 0) >= _NEARLY * (wanted or 0)
        if self._is_min_cost:
            floor = problem.min_reliability or 0
            allowed = min(_LOWER_FLOOR * complement(floor), 1 - floor * (1 - _FEW_POINTS))
            return bool(floor) and most_unreliability(other) <= allowed
        if other.reliability < _NEARLY * self.own.reliability:
            return False
        if most_unreliability(other) <= least_unreliability(self.own) + _UNNOTICED:
            return True
        if other.cost <= _FAR_LESS * self.own.cost and self._is_next_to_nothing_behind(other):
            return True
        is_close, share = most_unreliability(other) <= least_unreliability(self.own) / _NEARLY, self._share_saved(other)
        return is_close if share is None else share >= (_MOST_SAVED if is_close else _NEARLY_ALL_SAVED)

    def _is_next_to_nothing_behind(self, other: Design) -> bool:
        return most_unreliability(other) <= least_unreliability(self.own) + NEXT_TO_NOTHING

    def _share_saved(self, other: Design) -> float | None:
        """Its share of what an upgrade saves. None if the existing links are mostly down: any design saves most."""
        if self.before is None or self.before.reliability < 0.5:
            return None
        today = least_unreliability(self.before)
        if today <= most_unreliability(self.own):
            return None
        return (today - most_unreliability(other)) / (today - least_unreliability(self.own))

    def _saving_kept(self, other: Design) -> str:
        if self._is_of_bandwidth or (share := self._share_saved(other) or 0) < _MOST_SAVED:
            return ""
        at_least = "at least " if any(each and each.interval for each in (self.before, self.own, other)) else ""
        return f" It still saves {at_least}{figures.percent(min(share, 0.999))} as much downtime."

    def _named(self, design: Design) -> str:
        if design.cost < 0:
            return f"a design that saves {money.saved(-design.cost, self.scenario.cost_unit)}"
        if all(link.existing for link in design.links) and not cancellations(self.scenario.network, design.link_ids):
            return "the network as it stands"
        return f"a design for {figures.price(design, self.scenario.cost_unit)}"

    def _does(self, other: Design) -> str:
        if self._is_of_bandwidth:
            carried = figures.bandwidth(other.bandwidth, self.scenario.bandwidth_unit)
            return f"carries {carried} instead of {figures.bandwidth(self.own.bandwidth)}"
        theirs, ours = (figures.downtime_of(each) for each in (other, self.own))
        if theirs.endswith("all year") or ours.endswith("all year"):
            return f"has an availability of {figures.availability_of(other)}, not {figures.availability_of(self.own)}"
        return f"is down {theirs} a year instead of {ours}"
