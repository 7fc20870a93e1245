"""The limits on delay, hops and throughput, survival, and the demands' own floors, as one criterion.

Its figure is 1 for a design that breaks any of them, and else 0. What it learns of such a design goes into `covers`.
"""

import threading
from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np

from core.compiled.jit import Floats, Ints
from core.compiled.records import i4
from core.criteria.criterion import Criterion
from core.criteria.floors import missed_floors
from core.criteria.violations import Violation, Violations
from core.data.demand import Breach
from core.data.problem import Problem
from core.evaluators.evaluator import Evaluator
from core.model.covers import Covers, sums_of
from core.model.model import LinkSet

_VIOLATIONS_A_CHECK = 6  # Or one of throughput, where looking for more takes linear programs.
_MOST_LISTED = 10_000  # Of each kind.


class ServiceLimits(Criterion):
    """`is_in_doubt` says that some design could not be judged for certain, after which nothing is proven."""

    name, limit, whole = "service", 0, True

    def __init__(self, evaluator: Evaluator) -> None:
        super().__init__(evaluator)
        self.covers, self.is_in_doubt = Covers(), False
        self._violations, self._lock = Violations(evaluator), threading.RLock()
        self._met: dict[LinkSet, float | None] = {}  # Designs that meet the limits, with their throughput.

    @staticmethod
    def applies(problem: Problem) -> bool:
        return problem.limits_service

    def figure(self, links: LinkSet) -> float:
        with self._lock:
            if links in self._met:
                return 0.0
            self.evaluator.spend(1000 + len(self.covers.arrays.links) // 8)
            picked = self.model.indices(links)
            if (sums_of(self.covers.arrays, self.model.flags(links)) < 1).any():
                return 1.0
            for find in self._finders():
                if found := self._learn(find(picked, self.model.problem.survive)):
                    self.is_in_doubt |= not any(violation.is_sure for violation in found)
                    return 1.0
            self._met[links] = self.throughput(links)
            return 0.0

    def throughput(self, links: LinkSet) -> float | None:
        """The throughput, if the problem limits it. That of a design which meets the limits is at hand after a stop."""
        if not self.model.problem.min_throughput:
            return None
        if (known := self._met.get(links)) is not None:
            return known
        with self._lock:
            return self._violations.throughput(self.model.indices(links))

    def breaches(self, links: LinkSet, most_failures: int) -> Iterator[Breach]:
        """The breaches, limit by limit, each with the fewest failures first."""
        for find in self._finders():
            violations = islice(find(self.model.indices(links), most_failures), _MOST_LISTED)
            yield from (violation.breach for violation in violations)

    def separate(self, amounts: Floats, random: np.random.Generator) -> None:
        """Look for covers that a fractional design misses: in a rounding of it, and by its own flows."""
        with self._lock:
            picked = np.flatnonzero(amounts > random.uniform(0.01, 0.6)).astype(i4)
            self._learn(self._violations.of_paths(picked, self.model.problem.survive))
            if self.model.problem.min_throughput:
                down = random.permutation(picked[self.model.table["down"][picked] > 0])[: self.model.problem.survive]
                self._learn(self._violations.of_flow(amounts, self._violations.parts.outage(picked, down)))

    def _finders(self) -> list[Callable[[Ints, int], Iterator[Violation]]]:
        finders = self._violations.finders()
        if self.model.problem.demands and self.model.demands.floors:
            finders.append(lambda picked, _: missed_floors(self.evaluator, picked, self._doubt))
        return finders

    def _doubt(self) -> None:
        self.is_in_doubt = True

    def _learn(self, violations: Iterator[Violation]) -> list[Violation]:
        """Keep the covers of the first few violations, and return those."""
        found = list(islice(violations, 1))
        if found and found[0].breach.limit != "min_throughput":
            found += islice(violations, _VIOLATIONS_A_CHECK - 1)
        for shares in (cover for violation in found for cover in violation.covers):
            self.covers.add(shares)
        return found
