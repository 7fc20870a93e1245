"""The ways in which a design breaks the limits on its service. Each comes with covers that the design misses."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from core.compiled.flow import NO_COSTS, flow, make_flow_workspace
from core.compiled.jit import Floats, Ints
from core.compiled.records import i4
from core.criteria.outages import FailingParts, Outage
from core.criteria.separation.capacity import rounded_metric
from core.criteria.separation.short_paths import ShortPaths
from core.criteria.wording import above, below
from core.data.demand import Breach
from core.data.quantities import rounded
from core.evaluators.evaluator import Evaluator
from core.evaluators.paths import PathLimit, Scratch, delays_of, distances_from, hops_of, mark_harmful, path_lengths
from core.evaluators.routings import Routings
from core.evaluators.throughput import Effort, Throughput
from core.model.demands import NO_DEMANDS
from core.model.model import Model
from core.model.tolerances import DELAY_TOLERANCE, THROUGHPUT_TOLERANCE

_NO_LIMIT = PathLimit(np.empty(0), np.empty(0))
_MOST_DEMANDS = 4  # That give covers, in one outage.
_MOST_OVERLOADS = 16
_CALL_WORK = 4000


class Violation(NamedTuple):
    """`covers` have a share for every link. Unless it `is_sure`, the design may meet the limit after all."""

    breach: Breach
    covers: list[Floats]
    is_sure: bool = True


def amounts_of(model: Model, picked: Ints) -> Floats:
    """A design in the form of a fractional one: 1 for each picked link, and 0 for the others."""
    return np.bincount(picked, minlength=len(model.links)).astype(float)


def name_of(model: Model, demand: int) -> str:
    source, target = (int(ends[demand]) for ends in (model.demands.sources, model.demands.targets))
    return f"{model.sites[source].name!r} to " + ("a hub" if target == model.root else repr(model.sites[target].name))


def listed(names: Sequence[str]) -> str:
    return ", ".join(map(repr, names[:5])) + (f" and {len(names) - 5} more" if len(names) > 5 else "")


class Violations:
    """Finds the limits on service that a design breaks. For one thread at a time."""

    def __init__(self, evaluator: Evaluator) -> None:
        self._evaluator, self._model = evaluator, evaluator.model
        model, problem = self._model, self._model.problem
        self.parts, self._delay, self._hops = FailingParts(model), _NO_LIMIT, _NO_LIMIT
        if problem.uses_delay:
            self._delay = PathLimit(delays_of(model), model.demands.most_delays * (1 + DELAY_TOLERANCE))
        if problem.max_hops:
            self._hops = PathLimit(hops_of(model), np.full(len(model.demands), float(problem.max_hops)))
        limits = {"max_delay": self._delay, "max_hops": self._hops}
        self.short_paths = {key: ShortPaths(evaluator, limit) for key, limit in limits.items() if len(limit.most)}
        self._overloads: list[tuple[int, ...]] = []
        self._must_connect = model.is_terminal.copy()
        self._must_connect[list(model.hubs)] = False  # One that is never up has no link that works, and need not.
        sites = model.node_count
        self._scratch = Scratch(
            np.empty(len(model.links), i4), np.empty(sites, np.uint8), np.empty(sites, i4), np.empty(sites)
        )

    @cached_property
    def _throughput(self) -> Throughput:
        return Throughput(self._model, self._evaluator.stop)

    @cached_property
    def _routings(self) -> Routings:
        return Routings(self._model)

    def finders(self, effort: Effort = Effort.TIGHT) -> list[Callable[[Ints, int], Iterator[Violation]]]:
        """A function for each limit that applies, of a design and the most failures. The quickest comes first."""
        problem = self._model.problem
        kinds = (
            (self.of_paths, True),
            (self._of_bandwidth, problem.min_bandwidth),
            (partial(self._of_throughput, effort=effort), problem.min_throughput),
        )
        return [finder for finder, applies in kinds if applies]

    def of_paths(self, picked: Ints, most: int) -> Iterator[Violation]:
        """Terminals that are cut off, and demands with too much delay or too many hops."""
        model, stop = self._model, self._evaluator.stop
        demands = model.demands.table if len(self._delay.most) or len(self._hops.most) else NO_DEMANDS
        picked = picked[model.can_work[picked]]
        limits, flag = (demands, self._delay, self._hops), np.frombuffer(stop.byte, np.uint8)
        for outages, parts in self.parts.batches(picked, most):
            marks = np.zeros(len(outages.sets), np.uint8)
            mark_harmful(model.table, picked, self._must_connect, *limits, outages, self._scratch, flag, marks)
            stop.check()
            self._evaluator.spend(_CALL_WORK + len(marks) * len(picked) * (1 + 2 * len(demands.roots)) // 4)
            for row in outages.sets[marks > 0]:
                outage = self.parts.outage(picked, parts[row])
                self._evaluator.spend(3 * _CALL_WORK)
                if split := self._split(outage):
                    yield split
                else:
                    yield from self._too_long(outage, "max_delay", self._delay)
                    yield from self._too_long(outage, "max_hops", self._hops)

    def _split(self, outage: Outage) -> Violation | None:
        """Beside these hazards, the other failures allowed must not be able to take all links that leave a piece."""
        model, pieces = self._model, []
        waiting = (self._must_connect > 0) & outage.is_up
        while waiting.any():
            pieces.append(distances_from(model, outage.left, hops_of(model), int(waiting.argmax())) < math.inf)
            waiting &= ~pieces[-1]
        if len(pieces) < 2:
            return None
        main = max(
            pieces, key=lambda piece: (model.root is not None and piece[model.root], piece[list(model.served)].sum())
        )
        apart = [model.sites[site].name for site in model.served if outage.is_up[site] and not main[site]]
        needed = max(1, model.problem.survive - len(outage.hazards) + 1)
        shares = np.where(model.table["down"] > 0, 1 / needed, 1.0) * self.parts.spared_by(outage.hazards)
        covers = [shares * (piece[model.table["u"]] != piece[model.table["v"]]) for piece in pieces]
        what = f"{listed(apart)} {'is' if len(apart) == 1 else 'are'} cut off" + (
            " from every hub" if model.hubs else ""
        )
        return Violation(self.parts.breach(outage, "survive", what), covers)

    def _too_long(self, outage: Outage, key: str, limit: PathLimit) -> Iterator[Violation]:
        if not len(limit.most):
            return
        model, demands = self._model, self._model.demands
        lengths = path_lengths(model, outage.left, limit.lengths)
        excess = lengths - limit.most
        excess[~(outage.is_up[demands.sources] & outage.is_up[demands.targets])] = 0
        if not (worst := [int(i) for i in np.argsort(-excess, kind="stable")[:_MOST_DEMANDS] if excess[i] > 0]):
            return
        spared = np.flatnonzero(self.parts.spared_by(outage.hazards))
        failures = model.problem.survive - len(outage.hazards)
        covers = list(
            self.short_paths[key].after_failures(outage.left, spared, outage.links, failures, np.array(worst))
        )
        unit, first = "ms" if key == "max_delay" else "hops", worst[0]
        what = (
            f"{name_of(model, first)} takes {above(lengths[first])} {unit}, above the limit of {limit.most[first]:.10g}"
        )
        yield Violation(self.parts.breach(outage, key, what), covers)

    def _each_outage(self, picked: Ints, most: int) -> Iterator[Outage]:
        for outages, parts in self.parts.batches(picked[self._model.can_work[picked]], most):
            for row in outages.sets:
                self._evaluator.stop.check()
                self._evaluator.spend(_CALL_WORK)
                yield self.parts.outage(picked, parts[row])

    def _of_bandwidth(self, picked: Ints, most: int) -> Iterator[Violation]:
        """Every cut between the two terminals must carry the floor."""
        model, floor = self._model, self._model.problem.min_bandwidth or 0
        units, workspace = model.bandwidths, make_flow_workspace(model.node_count, len(picked))
        for outage in self._each_outage(picked, most):
            if outage.is_up[list(model.served)].all():
                flow(model.channels, outage.left, NO_COSTS, model.served[0], model.served[1], math.inf, workspace)
                near = np.isfinite(workspace.nodes["distance"])
                crossing = near[model.table["u"]] != near[model.table["v"]]
                if (width := units.total(outage.left[crossing[outage.left]])) < (needed := -units.at_most(-floor)):
                    shares = np.zeros(len(crossing))
                    shares[outage.available] = (crossing * units.values / needed)[outage.available]
                    what = f"the bandwidth is {below(units.amount(width))}, below the floor of {floor:.10g}"
                    yield Violation(self.parts.breach(outage, "min_bandwidth", what), [shares])

    def _of_throughput(self, picked: Ints, most: int, effort: Effort) -> Iterator[Violation]:
        amounts = amounts_of(self._model, picked)
        outages = self._each_outage(picked, most)
        if effort is Effort.SURE:  # Any violation will do, so the likeliest are tried first.
            outages = chain((self.parts.outage(picked, parts) for parts in self.overloads(picked)), outages)
        for outage in outages:
            if not self._routings.fit(self.parts.key_of(outage), outage.left):
                yield from self.of_flow(amounts, outage, effort)

    def overloads(self, picked: Ints) -> list[Ints]:
        """The parts of the outages that have lately overloaded some design, the latest first."""
        own = dict(zip(self.parts.routes.of_links[picked].tolist(), picked.tolist(), strict=True))
        count, downs = len(self._model.links), self._model.table["down"]
        outages = ([own.get(part, part) for part in key] for key in self._overloads)
        return [np.array(parts, i4) for parts in outages if all(part >= count or downs[part] > 0 for part in parts)]

    def of_flow(self, amounts: Floats, outage: Outage, effort: Effort = Effort.TIGHT) -> Iterator[Violation]:
        """The throughput of a design with so much of each link."""
        model, before, floor = self._model, self._throughput.work, self._model.problem.min_throughput or 0
        metric = self._throughput.metric(amounts, outage.available, outage.is_up, floor, effort)
        self._evaluator.spend(self._throughput.work - before)
        if metric is None and self._throughput.loads is not None:
            self._routings.keep(self.parts.key_of(outage), self._throughput.loads)
        if metric is None or metric.carried >= (needed := floor * (1 - THROUGHPUT_TOLERANCE)):
            return
        if metric.value >= floor:
            what = f"only {below(metric.carried)} times the traffic is known to fit, below the floor of {floor:.10g}"
            yield Violation(self.parts.breach(outage, "min_throughput", what), [], is_sure=False)
            return
        shares = metric.worths / needed * self.parts.spared_by(outage.hazards)
        covers = (
            [_with_spares(model, shares, model.problem.survive - len(outage.hazards))] if metric.worths.any() else []
        )
        shares = shares * np.isin(np.arange(len(shares)), outage.available)
        key = self.parts.key_of(outage)
        self._overloads = [key, *(other for other in self._overloads if other != key)][:_MOST_OVERLOADS]
        # What is only an upper limit stays one if it is rounded up, but must still read as below the floor.
        fits = below(metric.value) if metric.is_tight else above(metric.value)
        fits = fits if float(fits) < floor else f"{metric.value:.10g}"
        what = f"{'only' if metric.is_tight else 'at most'} {fits} times the traffic fits"
        what += f", below the floor of {floor:.10g}"
        if full := [model.links[link].id for link in np.flatnonzero(shares * amounts > 1e-9).tolist()]:
            what += f", as link {listed(full)} fills up" if len(full) == 1 else f", as links {listed(full)} fill up"
        covers.append(shares)
        if (tighter := rounded_metric(model, shares, amounts)) is not None:
            covers.append(tighter)
        yield Violation(self.parts.breach(outage, "min_throughput", what), covers)

    def throughput(self, picked: Ints) -> float | None:
        """The throughput of the picked links with nothing down, or None if no demand has traffic.

        It is None too if the flow and its upper bound cannot be brought together, since either could be far off.
        """
        amounts = amounts_of(self._model, picked)
        outage = self.parts.outage(picked, picked[:0])
        metric = self._throughput.metric(amounts, outage.available, outage.is_up)
        if metric is None or not metric.is_tight:
            return None
        is_exact = metric.carried >= metric.value * (1 - THROUGHPUT_TOLERANCE)
        return rounded(metric.value if is_exact else metric.carried, 12)


def _with_spares(model: Model, shares: Floats, failures: int) -> Floats:
    """A cover that must still be met after so many of its links fail needs as many more, each of its least share."""
    shares = np.minimum(shares, 1.0)
    if failures <= 0 or (model.table["down"][shares > 0] == 0).any():
        return shares
    return shares / (1 + failures * shares[shares > 0].min(initial=1.0))
