"""An unbiased estimate of reliability, with a confidence interval."""

import math
from typing import NamedTuple

import numpy as np

from core.compiled.jit import Flags, Floats, Ints
from core.compiled.records import Links
from core.compiled.stop import StopFlag
from core.data.errors import InputError
from core.data.settings import Settings
from core.evaluators.any_loss import loss_within, make_workspaces
from core.evaluators.demands.evaluator import DemandEvaluator
from core.evaluators.monte_carlo.hazard_sampler import HazardSampler
from core.evaluators.monte_carlo.interval import TAIL, greatest_mean, mean_interval
from core.evaluators.monte_carlo.sampler import FEWEST_SAMPLES, LinkSampler, Sampler, raised_exponent
from core.evaluators.monte_carlo.sampling import simplify
from core.model.loss import Reliability
from core.model.model import Model
from core.model.tolerances import TIE

_MOST_SAMPLES = 4_000_000  # Held in memory.
_WORK_A_SAMPLE = 600  # A network whose samples take more gets fewer of them.
_HAZARD_FACTOR = 10  # With hazards, a sample takes about as long as with so many times the links.
_LOOSE = 0.1  # An interval on the loss this wide leaves the reliability uncertain by about 10%.


class _Estimate(NamedTuple):
    """A loss and its limits. If the samples could not `settle` it, the limits are bounds, and far apart."""

    loss: float
    low: float
    high: float
    settled: bool

    @property
    def doubt(self) -> tuple[bool, float]:
        return not self.settled, self.high - self.low


def estimate(model: Model, picked: Ints, settings: Settings, stop: StopFlag) -> Reliability:
    """From at most `settings.samples` samples. The same links and seed always give the same answer."""
    if model.measure.counts_congestion:
        raise InputError(f"the evaluator 'mc' does not know the measure {model.problem.measure!r}; use 'exact'")
    spaces = make_workspaces(model, stop)
    (least, _), workspace = loss_within(model, picked, 0, spaces), spaces.exact
    if least == math.inf:
        return Reliability(least)
    if model.measure.uses_demands:
        return DemandEvaluator(model, settings, stop, 0).sampled(picked).measure
    removed, found = 0.0, _Estimate(0.0, 0.0, 0.0, True)
    if model.hazards:
        sampler = HazardSampler(model, picked, settings.seed, stop)
        found = _estimate_with(sampler, settings.samples, _HAZARD_FACTOR * len(picked))
    else:
        removed, count = simplify(model.table, picked, model.is_terminal, workspace)
        if count:
            found = _best_estimate(workspace.blocks.links[:count], workspace.blocks.is_terminal, settings, stop)
    value, low, high = (removed + figure for figure in (found.loss, found.low, found.high))
    if found.settled and value > 0:
        high = max(high, value, least + (high - value) / 2)  # No interval may end below a proven bound.
    else:
        low, high = max(low, least), max(high, least)
        value = min(max(value, low), high)
    return Reliability(value, (low * (1 - TIE), high * (1 + TIE)))


def _best_estimate(links: Links, is_terminal: Flags, settings: Settings, stop: StopFlag) -> _Estimate:
    """By contraction, and also by deletion if the network turns out to work too seldom for that."""
    found = _estimate_with(LinkSampler(links, is_terminal, True, settings.seed, stop), settings.samples, len(links))
    if found.loss > math.log(2) and found.doubt > (False, _LOOSE):
        deleting = LinkSampler(links, is_terminal, False, settings.seed, stop)
        found = min(found, _estimate_with(deleting, settings.samples, len(links)), key=lambda each: each.doubt)
    return found


def _estimate_with(sampler: Sampler, most_samples: int, link_count: int) -> _Estimate:
    most_samples = min(most_samples, _MOST_SAMPLES)
    usual_work, ample_work = 2000 + 2 * link_count, most_samples * _WORK_A_SAMPLE // (2 * FEWEST_SAMPLES)
    found = _sample(sampler, most_samples, usual_work)
    if not found.settled and ample_work > 2 * usual_work:  # Spend as much again on few samples, drawn less far.
        found = _sample(sampler, most_samples, ample_work)
    return found


def _sample(sampler: Sampler, most_samples: int, work_limit: int) -> _Estimate:
    """Trial samples fix the exponent and the count. Using them for the estimate too would add a bias."""
    exponent, work = sampler.choose_exponent(work_limit)
    count = int(min(most_samples, max(FEWEST_SAMPLES, most_samples * _WORK_A_SAMPLE / work)))
    if count > 10 * FEWEST_SAMPLES:
        trial, failing = _rarer_side(sampler.samples(2 * FEWEST_SAMPLES, exponent, work_limit).losses)
        if trial.any() and failing == sampler.contracting:  # Enough for a relative error of 1 / sqrt(most_samples).
            count = int(min(count, max(10 * FEWEST_SAMPLES, most_samples * (trial / trial.mean()).var())))
    samples = sampler.samples(count, exponent, work_limit)
    if not samples.are_even:  # The trial was lucky.
        samples = sampler.samples(count, raised_exponent(exponent), work_limit)
    chances, failing = _rarer_side(samples.losses)
    mean = float(chances.mean())
    limits = mean_interval(chances) if samples.are_even else None
    if failing == sampler.contracting and (limits or sampler.is_monotone):
        # Markov's inequality, and P(q) <= P(q^t)^(1/t), which holds for every monotone system.
        low, high = limits or (mean * TAIL, greatest_mean(np.arange(count) < samples.open) ** (1 / samples.exponent))
    else:
        # A draw that was too rare to be seen could raise this chance to 1, whatever the spread of those seen.
        low = limits[0] if limits else mean * TAIL
        high = greatest_mean(chances)
    if failing:
        value, low, high = (-math.log1p(-chance) if chance < 1 else math.inf for chance in (mean, low, high))
    else:
        value, low, high = (-math.log(min(chance, 1.0)) if chance else math.inf for chance in (mean, high, low))
    return _Estimate(value, low, min(high, sampler.most_loss), limits is not None)


def _rarer_side(losses: Floats) -> tuple[Floats, bool]:
    """Each sample's chance of failing and True, or its chance of working and False if that is the smaller."""
    failing = -np.expm1(-losses)
    return (failing, True) if failing.mean() <= 0.5 else (np.exp(-losses), False)
