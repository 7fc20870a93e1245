"""The figures of each demand: exact, or within a guaranteed interval, or by Monte Carlo."""

import math
import threading
from typing import NamedTuple

import numpy as np

from core.compiled.jit import Floats, Ints, Matrix
from core.compiled.records import WORK_A_SECOND
from core.compiled.stop import StopFlag
from core.data.demand import Service
from core.data.settings import Settings
from core.evaluators.any_loss import Workspaces, make_workspaces, measure_loss
from core.evaluators.demands.groups import evaluate_demands
from core.evaluators.demands.passes import GAVE_UP
from core.evaluators.monte_carlo.interval import greatest_mean, mean_interval
from core.evaluators.monte_carlo.sampler import FEWEST_SAMPLES, raised_exponent
from core.measures.measure import Formula
from core.model.hazards import Chances
from core.model.loss import Reliability, loss_from, unreliability_of
from core.model.model import Model
from core.model.tolerances import BOUND_MARGIN

_MOST_STATES = 2**21
_QUICK_WORK = 1_000_000
_LEAST_MASSES = (1e-9, 1e-12, 1e-15, 1e-18, 1e-24)  # Of each run that drops states.
_WIDEST_INTERVAL = 0.05  # That is better than sampling, as a share of the measure.
_FIRST_EXPONENT = 0.35
_TRIALS = 10  # Samples that settle the exponent. They would add a bias if they counted.
_WORK_A_SAMPLE = 600  # As in a plain estimate. Dearer samples are fewer.
_MOST_FIGURES = 20_000_000  # Samples times demands.


class DemandFigures(NamedTuple):
    """The `chances` of each demand, and for an estimate the least and greatest chance that each fails.

    Where the problem's measure is not one of the demands, `measure` is their mean.
    """

    chances: Chances
    measure: Reliability
    intervals: Matrix | None = None

    def reliability(self, demand: int) -> Reliability:
        loss = loss_from(*self.chances[demand].item())
        if self.intervals is None:
            return Reliability(loss)
        return Reliability(loss, _losses(*self.intervals[demand].tolist()), self.measure.guaranteed)


class DemandEvaluator:
    """Evaluates each demand. Links that would take more than about `seconds` to evaluate exactly are estimated.

    Threads take turns at its workspaces: one may check the demands' floors while another estimates their measure.
    """

    def __init__(self, model: Model, settings: Settings, stop: StopFlag, seconds: float) -> None:
        self._model, self._settings, self._stop = model, settings, stop
        self._work_limit = max(1, int(min(seconds, 1e6) * WORK_A_SECOND))
        self._small = make_workspaces(model, stop, for_demands=True)
        self._large: Workspaces | None = None
        self._lock = threading.RLock()

    @property
    def work(self) -> int:
        return sum(int(spaces.exact.meter["work"][0]) for spaces in (self._small, self._large) if spaces)

    def figures(self, picked: Ints) -> DemandFigures:
        with self._lock:
            found = self.quick_figures(picked)
            return found or self._run(picked, self._work_limit, 0.0, self._roomy()) or self.approximate(picked)

    def quick_figures(self, picked: Ints) -> DemandFigures | None:
        """Exact figures, unless they would take more than some hundredths of a second."""
        with self._lock:
            return self._run(picked, min(_QUICK_WORK, self._work_limit), 0.0, self._small)

    def approximate(self, picked: Ints) -> DemandFigures:
        """Guaranteed intervals, from runs that drop ever fewer states, or estimates if those stay too wide."""
        with self._lock:
            best, last_work = None, self.work + self._work_limit
            for least_mass in _LEAST_MASSES:
                if not (found := self._run(picked, last_work - self.work, least_mass, self._roomy())):
                    break
                best = found
        low, high = (best.measure.interval or (0.0, 0.0)) if best else (0.0, math.inf)
        return best if best and high - low <= _WIDEST_INTERVAL * min(high, 1.0) else self.sampled(picked)

    def _roomy(self) -> Workspaces:
        self._large = self._large or make_workspaces(self._model, self._stop, _MOST_STATES, for_demands=True)
        return self._large

    def _run(self, picked: Ints, work_limit: int, least_mass: float, spaces: Workspaces) -> DemandFigures | None:
        works, fails, dropped = evaluate_demands(
            self._model.table, picked, math.inf, work_limit, least_mass, spaces.demands, spaces.hazards, spaces.exact
        )
        if dropped == GAVE_UP:
            self._stop.check()
            return None
        chances = spaces.demands.found.copy()
        is_compiled = self._model.measure.formula is not None
        if dropped == 0:
            loss = loss_from(works, fails) if is_compiled else measure_loss(self._model, chances["down"])
            return DemandFigures(chances, Reliability(loss))
        low, high = chances["down"] * (1 - BOUND_MARGIN), (chances["down"] + dropped) * (1 + BOUND_MARGIN)
        chances["down"] = np.minimum(1, chances["down"] + dropped / 2)
        chances["up"] = 1 - chances["down"]
        if is_compiled:
            interval = _losses(fails * (1 - BOUND_MARGIN), (fails + dropped) * (1 + BOUND_MARGIN))
        else:
            interval = measure_loss(self._model, low), measure_loss(self._model, np.minimum(1, high))
        measure = Reliability(sum(interval) / 2, interval, guaranteed=True)
        return DemandFigures(chances, measure, np.column_stack([low, np.minimum(1, high)]))

    def sampled(self, picked: Ints) -> DemandFigures:
        """By random contraction, as in `monte_carlo/sampler.py`. Each sample gives every demand's chance exactly."""
        with self._lock:
            return self._sampled(picked)

    def _sampled(self, picked: Ints) -> DemandFigures:
        table, random = self._model.demands.table, np.random.default_rng(self._settings.seed)
        draws = _Draws(self._model, picked, self._small, self._stop)
        exponent, before = _FIRST_EXPONENT, self.work
        for _ in range(_TRIALS):
            before = self.work
            exponent = draws.sample(random.random(draws.size), exponent)[1]
        affordable = self._settings.samples * _WORK_A_SAMPLE // (self.work - before + 3000)
        count = max(FEWEST_SAMPLES, min(self._settings.samples, affordable, _MOST_FIGURES // len(table.others)))
        samples = np.array([draws.sample(random.random(draws.size), exponent)[0] for _ in range(count)])
        chances = self._small.demands.found.copy()
        chances["down"] = np.minimum(1, samples.mean(axis=0))
        chances["up"] = 1 - chances["down"]
        intervals = np.array([_interval(column, self._stop) for column in samples.T])
        if self._model.measure.formula in (Formula.MEAN, Formula.CONNECTION):  # A mean has an interval of its own.
            fails, limits = chances["down"] @ table.shares, _interval(samples @ table.shares, self._stop)
            return DemandFigures(chances, Reliability(_losses(fails, fails)[0], _losses(*limits)), intervals)
        loss, low, high = (measure_loss(self._model, failures) for failures in (chances["down"], *intervals.T))
        return DemandFigures(chances, Reliability(loss, (low, high)), intervals)


class _Draws:
    """The random contractions of one design. Its parts are the picked links, and then the hazards."""

    def __init__(self, model: Model, picked: Ints, spaces: Workspaces, stop: StopFlag) -> None:
        self._links, self._picked, self._spaces, self._stop = model.table.copy(), picked, spaces, stop
        self._hazards = model.all_hazards
        self._downs = np.concatenate([model.table["down"][picked], self._hazards.table.chances["down"]])
        self._work_limit = len(model.demands.table.roots) * (20_000 + 40 * len(picked))
        self.size = len(self._downs)

    def sample(self, numbers: Floats, exponent: float) -> tuple[Floats, float]:
        """Each demand's chance of failing, and the exponent at which the sample was narrow enough."""
        links, chances, count = self._links, self._spaces.hazards.table.chances, len(self._picked)
        try:
            while True:
                self._stop.check()
                downs = np.where(numbers < self._downs**exponent, self._downs ** (1 - exponent), 0.0)
                links["down"][self._picked], chances["down"] = downs[:count], downs[count:]
                links["up"], chances["up"] = 1 - links["down"], 1 - chances["down"]
                picked = self._picked if exponent < 1 else self._spared(downs[count:] > 0)
                demands, hazards, exact, _ = self._spaces
                _, _, dropped = evaluate_demands(
                    links, picked, math.inf, self._work_limit, 0.0, demands, hazards, exact
                )
                if dropped != GAVE_UP:
                    return demands.found["down"].copy(), exponent
                exponent = raised_exponent(exponent)
        finally:
            chances[:] = self._hazards.table.chances

    def _spared(self, is_down: np.ndarray) -> Ints:
        """The links that no hazard has struck. Once all is drawn they contract to a point, so sampling ends."""
        table, links = self._hazards.table, self._links[self._picked]
        is_struck = np.diff(np.append(0, is_down[table.listed].cumsum())[table.first]) > 0
        site_count = len(is_struck) - len(self._links)
        return self._picked[~(is_struck[links["u"]] | is_struck[links["v"]] | is_struck[site_count + self._picked])]


def _interval(samples: Floats, stop: StopFlag) -> tuple[float, float]:
    stop.check()
    low, high = mean_interval(samples) or (0.0, greatest_mean(samples))
    return low, min(1.0, high)


def _losses(low: float, high: float) -> tuple[float, float]:
    return loss_from(max(0.0, 1 - low), low), loss_from(max(0.0, 1 - high), high)


def services_of(model: Model, chances: Chances, limits: Matrix | None) -> tuple[Service, ...]:
    """The demands' figures in the user's terms, and in the order in which the problem gave them."""
    demands, names = model.demands, [site.name for site in model.sites]
    ends = zip(demands.sources.tolist(), demands.targets.tolist(), demands.traffic.tolist(), strict=True)
    intervals = [None] * len(demands) if limits is None else list(map(tuple, limits.tolist()))
    services = [
        Service(
            names[source],
            None if target == model.root else names[target],
            traffic,
            unreliability_of(loss_from(up, down)),
            interval,
        )
        for (source, target, traffic), (up, down), interval in zip(ends, chances.tolist(), intervals, strict=True)
    ]
    return tuple(services[place] for place in np.argsort(demands.listed).tolist())
