"""The limits on delay, hops and throughput, survival, and the demands' own floors, as one criterion.

Its figure is 1 for a design that breaks any of them, and else 0. What it learns of such a design goes into `covers`.
"""

import math
import threading
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import islice

import numpy as np

from core.compiled.jit import Floats, Ints
from core.compiled.records import i4
from core.compiled.stop import StopFlag
from core.criteria.criterion import Criterion
from core.criteria.floors import Floors
from core.criteria.separation.capacity import MOST_SITES, CapacityCuts
from core.criteria.separation.connection import Connections
from core.criteria.separation.separator import Separator
from core.criteria.separation.zero_half import zero_half_covers
from core.criteria.violations import Violation, Violations
from core.data.demand import Breach
from core.evaluators.evaluator import Evaluator
from core.evaluators.throughput import Effort
from core.model.covers import Covers, sums_of
from core.model.model import LinkSet, Model

_VIOLATIONS_A_CHECK = 6  # Or one of throughput, where looking for more takes linear programs.
_MOST_LISTED = 10_000  # Of each kind.
_OVERLOADS_A_ROUND = 2
_COMBINING_WORK = 200_000
_FEW_LINKS = 24  # With no more, a full check is as quick as a search for covers.


class _Checks:
    """One thread's means of checking designs. `finders` are complete, and `separators` are quick."""

    def __init__(self, evaluator: Evaluator, doubt: Callable[[], None]) -> None:
        model = evaluator.model
        self.violations, self.random = Violations(evaluator), np.random.default_rng(evaluator.settings.seed)
        self.floors = Floors(evaluator, doubt) if model.has_floors else None
        self.separators: list[Separator] = [Connections.of_terminals(evaluator), *self.violations.short_paths.values()]
        if model.problem.min_throughput and model.node_count <= MOST_SITES:
            self.separators.append(CapacityCuts(evaluator))
        if self.floors:
            self.separators += [self.floors.cuts.connections(), self.floors.cuts]

    def finders(self, effort: Effort) -> list[Callable[[Ints, int], Iterator[Violation]]]:
        finders = self.violations.finders(effort)
        if floors := self.floors:
            finders.append(lambda picked, _: floors.missed(picked))
        return finders


class ServiceLimits(Criterion):
    """`doubtful` are the designs that could not be judged for certain. No proof reaches `least_doubtful_cost`."""

    name, limit, whole = "service", 0, True

    def __init__(self, evaluator: Evaluator) -> None:
        super().__init__(evaluator)
        self.covers, self.doubtful, self.least_doubtful_cost = Covers(), set[LinkSet](), math.inf
        self._thread, self._lock, self._throughput_lock = threading.local(), threading.Lock(), threading.Lock()
        self._met: set[LinkSet] = set()
        self._throughputs: dict[LinkSet, float | None] = {}

    @staticmethod
    def applies(model: Model) -> bool:
        return model.problem.limits_service or model.has_floors

    @property
    def _checks(self) -> _Checks:
        if not hasattr(self._thread, "checks"):
            self._thread.checks = _Checks(self.evaluator, self._doubt)
        return self._thread.checks

    def _doubt(self) -> None:
        self._thread.is_in_doubt = True

    def figure(self, links: LinkSet) -> float:
        if links in self._met:
            return 0.0
        self.evaluator.spend(1000 + len(self.covers.arrays.links) // 8)
        flags, checks = self.model.flags(links), self._checks
        if (sums_of(self.covers.arrays, flags) < 1).any():
            return 1.0
        if len(flags) > _FEW_LINKS and self._separate(flags.astype(float), checks.random):
            return 1.0
        self._thread.is_in_doubt = False
        picked = self.model.indices(links)
        finders = checks.finders(Effort.SURE)
        found = next(filter(None, (self._learn(find(picked, self.model.problem.survive)) for find in finders)), [])
        is_sure = any(violation.is_sure for violation in found) if found else not self._thread.is_in_doubt
        if not is_sure:
            with self._lock:
                self.doubtful.add(links)
                self.least_doubtful_cost = min(self.least_doubtful_cost, self.model.cost(links))
        if not found:
            self._met.add(links)
        return float(bool(found))

    def throughput(self, links: LinkSet) -> float | None:
        """The throughput, if the problem limits it. A result needs it after a stop, so nothing stops this."""
        if not self.model.problem.min_throughput:
            return None
        with self._throughput_lock:
            if links not in self._throughputs:
                self._throughputs[links] = self._unstoppable.throughput(self.model.indices(links))
            return self._throughputs[links]

    @cached_property
    def _unstoppable(self) -> Violations:
        return Violations(Evaluator(self.model, self.evaluator.settings, StopFlag(), 0))

    def breaches(self, links: LinkSet, most_failures: int) -> Iterator[Breach]:
        """The breaches, limit by limit, each with the fewest failures first."""
        for find in self._checks.finders(Effort.TIGHT):
            violations = islice(find(self.model.indices(links), most_failures), _MOST_LISTED)
            yield from (violation.breach for violation in violations)

    def sure_breach(self, links: LinkSet) -> Breach | None:
        """A breach that is quickly proven, even in links that are too wide to evaluate."""
        checks, picked = self._checks, self.model.indices(links)
        for find in checks.violations.finders():
            violations = find(picked, self.model.problem.survive)
            if violation := next((each for each in violations if each.is_sure), None):
                return violation.breach
        return checks.floors.out_of_reach(picked) if checks.floors else None

    def separate(self, amounts: Floats, random: np.random.Generator, is_thorough: bool = True) -> None:
        """Look for covers that a fractional design misses.

        If the separators find none, a thorough search also combines known covers, and tries a rounding of the design
        and its own flows.
        """
        if self._separate(amounts, random) or not is_thorough:
            return
        self.evaluator.spend(_COMBINING_WORK)
        if len(combined := zero_half_covers(self.covers.arrays, amounts, random)):
            self._keep(combined)
        violations, problem = self._checks.violations, self.model.problem
        picked = np.flatnonzero(amounts > random.uniform(0.01, 0.6)).astype(i4)
        if not len(combined):
            self._learn(violations.of_paths(picked, problem.survive))
        if problem.min_throughput:
            down = random.permutation(picked[self.model.table["down"][picked] > 0])[: problem.survive]
            known = violations.overloads(picked)
            for parts in (down, *(known[i] for i in random.permutation(len(known))[:_OVERLOADS_A_ROUND])):
                self._learn(violations.of_flow(amounts, violations.parts.outage(picked, parts), Effort.QUICK))

    def _separate(self, amounts: Floats, random: np.random.Generator) -> bool:
        """Keep the covers of the first separator that finds any. Returns whether one did."""
        for separator in self._checks.separators:
            self.evaluator.stop.check()
            if len(covers := separator.covers(amounts, random)):
                self._keep(covers)
                return True
        return False

    def _learn(self, violations: Iterator[Violation]) -> list[Violation]:
        """Keep the covers of the first few violations, and return those."""
        found = list(islice(violations, 1))
        if found and found[0].breach.limit != "min_throughput":
            found += islice(violations, _VIOLATIONS_A_CHECK - 1)
        self._keep([cover for violation in found for cover in violation.covers])
        return found

    def _keep(self, covers: list[Floats] | np.ndarray) -> None:
        with self._lock:
            for shares in covers:
                self.covers.add(shares)
        self.evaluator.spend(1200 * len(covers))
