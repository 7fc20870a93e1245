"""How often a design goes from served to not served.

An outage begins when a part changes its state and that decides the outcome. Where a failure never helps, the rate of
outages is therefore the sum over the parts of their failure rate times the slope of the unreliability in their own.
That sum is one directional derivative. The unreliability is a polynomial, so four exact evaluations give the
derivative to about twelve digits, however many parts there are.

Where terminals that are down are excused, a failure can end an outage and a repair begin one. For a single demand a
closed form adds those. For all terminals together, `transitions.py` counts them.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, cached_property

import numpy as np

from core.analysis.knee import featured, knee
from core.analysis.transitions import outage_rate
from core.compiled.jit import Floats, Matrix
from core.compiled.stop import StopFlag
from core.data.demand import Demand, Service
from core.data.network import Network
from core.data.problem import Problem, measure_of
from core.data.quantities import rounded
from core.data.repairs import Part, failures_a_year, parts_of, with_more_failure
from core.data.result import Design, Result
from core.data.settings import Settings
from core.evaluators.demands.evaluator import DemandEvaluator
from core.evaluators.exact.evaluator import ExactEvaluator
from core.measures.measure import Formula
from core.model.hazards import Chances
from core.model.model import Model

_DIGITS = 9
_STEP = 5e-4  # The most by which one step changes a part's chances, as a share of them.
_STENCIL = {-2: 1 / 12, -1: -8 / 12, 1: 8 / 12, 2: -1 / 12}  # Weights by the number of steps.
_BAND = 1000  # Parts whose paces differ by more take steps of their own, so that rounding cannot drown the slow ones.
_STATES_A_SECOND = 250_000
_SECONDS_AFTER_A_SOLVE = 2.0  # For each design.
_NO_SAMPLING = Settings(samples=100)


class _TooWide(Exception):
    """Some figure could not be evaluated exactly."""


def with_outage_rates(network: Network, problem: Problem, design: Design, stop: StopFlag, seconds: float) -> Design:
    """The design with its outages a year and those of its demands, where they can be had exactly in about that time."""
    if not design.links:
        return design
    rates = OutageRates(network.with_only(design.links), problem, stop, seconds)
    whole = rates.of_network() if design.interval is None and design.reliability > 0 else None
    return replace(design, outages_a_year=whole, demands=rates.added_to(design.demands))


def result_with_outage_rates(network: Network, problem: Problem, result: Result, stop: StopFlag) -> Result:
    """Of a front, only the designs that it features get theirs. Equal designs may differ in listing their demands."""
    featured_ids = {design.link_ids for design in (result.design, featured(result), knee(result)) if design}

    @cache
    def rated(design: Design, demands: tuple[Service, ...]) -> Design:
        return with_outage_rates(network, problem, design, stop, _SECONDS_AFTER_A_SOLVE)

    return replace(
        result,
        design=result.design and rated(result.design, result.design.demands),
        before=result.before and rated(result.before, result.before.demands),
        front=tuple(rated(each, each.demands) if each.link_ids in featured_ids else each for each in result.front),
        phases=tuple(rated(each, each.demands) for each in result.phases),
    )


class OutageRates:
    """The outages a year of a network with all of its links. None is a figure that cannot be had exactly."""

    def __init__(self, network: Network, problem: Problem, stop: StopFlag, seconds: float) -> None:
        self._network, self._stop, self._seconds = network, stop, seconds
        self._problem = Problem(
            terminals=problem.terminals,
            terminal_failures=problem.terminal_failures,
            hubs=problem.hubs,
            demands=[Demand(demand.source, demand.target, demand.traffic) for demand in problem.demands],
            measure=problem.measure,
        )
        self._model = Model(network, self._problem)

    def of_network(self) -> float | None:
        """Under a measure of the demands it is their mean by traffic, or that of the one with the most downtime."""
        measure = measure_of(self._problem)
        if measure.formula is Formula.CONNECTION:
            rate = self._of_connection()
        elif measure.formula is None or measure.counts_congestion or self._of_demands is None:
            return None
        elif measure.formula is Formula.MEAN:
            rate = float(self._of_demands[1] @ self._model.demands.table.shares)
        else:
            downs, rates = self._of_demands
            rate = float(rates[downs >= downs.max() * (1 - 1e-12)].max())
        return None if rate is None else rounded(rate, _DIGITS)

    def added_to(self, services: Sequence[Service]) -> tuple[Service, ...]:
        """The problem's demands, in its order, each with its rate."""
        if not services or any(service.interval for service in services) or self._of_demands is None:
            return tuple(services)
        rates = self._of_demands[1][np.argsort(self._model.demands.listed)].tolist()
        return tuple(
            replace(service, outages_a_year=rounded(rate, _DIGITS) if service.unreliability < 1 else None)
            for service, rate in zip(services, rates, strict=True)
        )

    def _of_connection(self) -> float | None:
        model = self._model
        if self._problem.terminal_failures == "excuse" and any(map(model.all_hazards.of_site, model.served)):
            return outage_rate(model, int(min(self._seconds, 10) * _STATES_A_SECOND), self._stop)
        try:
            loss = self._loss(model)
            return max(0.0, math.exp(-loss[0]) * self._derivative(self._loss)[0])
        except _TooWide:
            return None

    @cached_property
    def _of_demands(self) -> tuple[Floats, Floats] | None:
        """Each demand's chance of being down, and its rate."""
        try:
            ups, downs = self._chances(self._model)
            falls, rises = self._derivative(self._chances) * np.array([[-1], [1]])
        except _TooWide:
            return None
        rates = np.where(downs < ups, rises, falls)
        if self._problem.terminal_failures == "excuse":
            rates = rates + 2 * downs * self._paces_of_ends()
        return downs, np.maximum(rates, 0.0)

    def _paces_of_ends(self) -> Floats:
        """For each demand, the failures of its ends in a year of their being up.

        Each such failure ends an outage if there is one. The derivative has subtracted those, and they must be added.
        """
        hazards, demands = self._model.all_hazards, self._model.demands
        paces = [failures_a_year(part) / part.reliability if part.reliability else 0.0 for part in hazards.parts]
        ends = zip(demands.sources.tolist(), demands.targets.tolist(), strict=True)
        return np.array([sum(paces[each] for each in hazards.of_ends(u, v)) for u, v in ends])

    def _loss(self, model: Model) -> Floats:
        loss, is_exact = ExactEvaluator(model, self._stop, self._seconds / 4).loss(model.indices(model.everything))
        if not is_exact or loss + model.hazards.vital_loss == math.inf:
            raise _TooWide
        return np.array([loss + model.hazards.vital_loss])

    def _chances(self, model: Model) -> Matrix:
        evaluator = DemandEvaluator(model, _NO_SAMPLING, self._stop, self._seconds / 4)
        figures = evaluator.figures(model.indices(model.everything))
        if figures.intervals is not None:
            raise _TooWide
        chances: Chances = figures.chances
        return np.array([chances["up"], chances["down"]])

    def _derivative(self, figures_of: Callable[[Model], Floats]) -> Floats:
        """Of some figures, as every part's chance of being down rises at its failure rate."""
        total = np.zeros(1)
        for band in _bands(self._network):
            years = _STEP / max(map(_pace, band))
            for steps, weight in _STENCIL.items():
                self._stop.check()
                moved = _moved(self._network, {id(part) for part in band}, steps * years)
                if steps == min(_STENCIL):
                    first = figures_of(Model(moved, self._problem))  # The weights add up to 0, so equals give just 0.
                else:
                    total = total + (figures_of(Model(moved, self._problem)) - first) * (weight / years)
        return total


def _pace(part: Part) -> float:
    """The share by which the smaller of its two chances would change in a year."""
    return failures_a_year(part) / min(part.unreliability, part.reliability or 0.0)


def _bands(network: Network) -> list[list[Part]]:
    failing = [part for part in parts_of(network) if failures_a_year(part)]
    fastest, bands = max(map(_pace, failing), default=0.0), defaultdict(list)
    for part in failing:
        bands[int(math.log(fastest, _BAND) - math.log(_pace(part), _BAND))].append(part)
    return list(bands.values())


def _moved(network: Network, identities: set[int], years: float) -> Network:
    return with_more_failure(network, lambda part: failures_a_year(part) * years if id(part) in identities else 0.0)
