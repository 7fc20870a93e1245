"""The order in which to build a design's new links, such that the downtimes after each add up to the least."""

import math
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace

from core.compiled.records import WORK_A_SECOND
from core.data.analysis import BuildOrder, BuildStep
from core.data.network import Network
from core.data.problem import Problem
from core.data.quantities import rounded
from core.data.result import Design
from core.data.settings import Settings
from core.evaluators.evaluator import Evaluator
from core.model.graph import find
from core.model.loss import Reliability, unreliability_of
from core.model.model import LinkSet, Model
from core.runtime.control import Control

_MOST_FOR_SUBSETS = 12
_EVALUATION_SHARE, _CHOOSING_SHARE = 0.05, 0.7  # Of the time, for one evaluation and for choosing the order.


class _OutOfTime(Exception):
    pass


class Builder:
    """Builds the links of a `design` onto those of the `start`, or else onto the existing ones, within some seconds."""

    def __init__(
        self,
        network: Network,
        problem: Problem,
        design: Design,
        start: Design | None,
        settings: Settings,
        control: Control,
    ) -> None:
        first = set(start.link_ids) if start else {link.id for link in network.links if link.existing}
        network = network.with_only(network.select(first.union(design.link_ids)))
        self._model = model = Model(network, replace(problem.without_limits(), require=(), forbid=()))
        self._control, self._seconds = control, settings.seconds
        self._evaluator = Evaluator(model, settings, control.stop, _EVALUATION_SHARE * self._seconds)
        self._new = [place for place, link in enumerate(model.links[: model.real_count]) if link.id not in first]
        self._start = model.everything & ~model.from_indices(self._new)
        self._known: dict[LinkSet, Reliability] = {}

    def order(self) -> BuildOrder:
        self._reliability(self._model.from_indices(self._new), math.inf)
        work = 2 ** min(len(self._new), 64) * self._evaluator.work
        order, is_best = self._greedy(), False
        if len(self._new) <= _MOST_FOR_SUBSETS and work <= _CHOOSING_SHARE * self._seconds * WORK_A_SECOND:
            with suppress(_OutOfTime):
                order = self._over_subsets()
                is_best = not any(each.interval for each in self._known.values())
        return BuildOrder(tuple(self._steps(order)), is_best)

    def _with(self, built: LinkSet) -> LinkSet:
        return self._start & ~self._model.choices.rivals(built) | built

    def _reliability(self, built: LinkSet, share: float) -> Reliability:
        """With these new links. Raises _OutOfTime if it is not known by this share of the time."""
        if built not in self._known:
            self._control.stop.check()
            if self._control.elapsed > share * self._seconds:
                raise _OutOfTime
            found = self._evaluator.reliability(links := self._with(built))
            if found.loss == math.inf and self._model.measure.uses_demands:  # It still serves some demands.
                picked = self._model.indices(links)
                found = self._evaluator.with_congestion(picked, self._evaluator.demands.figures(picked).measure)
            self._known[built] = found
        return self._known[built]

    def _unreliability(self, built: LinkSet, share: float = _CHOOSING_SHARE) -> float:
        return unreliability_of(self._reliability(built, share).loss + self._model.hazards.vital_loss)

    def _greedy(self) -> list[int]:
        """Each time the link that leaves least downtime. Once time is up, the rest follow as they last ranked."""
        order, left, built = list[int](), self._new, 0
        with suppress(_OutOfTime):
            while left:
                first, *left = sorted(left, key=self._rank_after(built))
                order.append(first)
                built |= 1 << first
        return order + left

    def _rank_after(self, built: LinkSet) -> Callable[[int], tuple[float, bool]]:
        """While the terminals are apart no link lowers the downtime, so one that joins two pieces comes first."""
        u, v = (self._model.table[end].tolist() for end in ("u", "v"))
        roots = list(range(self._model.node_count))
        for link in self._model.indices(self._with(built)).tolist():
            roots[find(roots, u[link])] = find(roots, v[link])

        def rank(link: int) -> tuple[float, bool]:
            return rounded(self._unreliability(built | 1 << link), 12), find(roots, u[link]) == find(roots, v[link])

        return rank

    def _over_subsets(self) -> list[int]:
        """The best order for a set of links is the best for all but one of them, and then that one."""
        subsets = [0]
        for link in self._new:
            subsets += [built | 1 << link for built in subsets]
        best: dict[LinkSet, tuple[float, list[int]]] = {0: (0.0, [])}
        for built in subsets[1:]:
            ways = ((*best[built ^ 1 << last], last) for last in self._new if built >> last & 1)
            before, order, last = min(ways)
            best[built] = before + self._unreliability(built), [*order, last]
        return best[subsets[-1]][1]

    def _steps(self, order: list[int]) -> Iterable[BuildStep]:
        model, built = self._model, 0
        for link in order:
            built |= 1 << link
            replaced = model.links_of(model.choices.rivals(1 << link) & self._start)
            step = BuildStep(model.links[link], None, replaces=replaced[0] if replaced else None)
            with suppress(_OutOfTime):
                unreliability = self._unreliability(built, 1)
                step = replace(step, unreliability=unreliability, estimated=self._known[built].interval is not None)
            yield step
