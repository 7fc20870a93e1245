"""An unbiased estimate of reliability whose relative error does not grow with the number of nines.

A link that fails with probability q is two in parallel, which fail with q^t and q^(1-t). A sample draws
the first of each pair, contracts those that work, and solves the small graph of the second ones exactly
(Karger's random contraction). The *share* t is as low as the sweep can afford, so the cuts that matter
survive in many samples however unlikely they are. A sample that is still too wide is drawn further,
at a higher share; that adds no bias, since its exact value is a martingale in t.
"""

import math
from typing import NamedTuple

import numpy as np

from core.compiled.jit import Flags, Floats, Ints, Longs
from core.data.settings import Settings
from core.evaluators.exact import loss as reliability
from core.evaluators.exact.evaluator import FEW_STATES, room_for
from core.evaluators.exact.workspace import WORK, Links, make_room
from core.evaluators.monte_carlo import sampling
from core.evaluators.monte_carlo.interval import TAIL, mean_interval, sum_interval
from core.evaluators.reliability import Reliability
from core.model.loss import minus_log
from core.model.model import TIE, Instance
from core.runtime.control import Control

_STEP = 1.15  # From one share to the next.
_TRIAL = 8  # Samples with the terminals apart that a share must solve.
_FEWEST = 100
_MOST = 4_000_000  # Samples held in memory.
_WORK_A_SAMPLE = 600  # A network whose samples take more gets fewer of them.


class _Estimate(NamedTuple):
    """A loss and its limits. If the samples could not `settle` it, the limits are bounds, and far apart."""

    loss: float
    low: float
    high: float
    settled: bool


def estimate(instance: Instance, picked: Ints, settings: Settings, control: Control) -> Reliability:
    """From at most `settings.samples` samples. The same links and seed always give the same answer."""
    room = room_for(instance, control)
    terminals = len(instance.terminals)
    least, _ = reliability.loss(instance.table, picked, instance.terminal, terminals, math.inf, 0, room)
    if least == math.inf:
        return Reliability(least)
    removed, count = sampling.simplify(instance.table, picked, instance.terminal, room)
    found = _Estimate(0.0, 0.0, 0.0, True)
    if count:
        sampler = _Sampler(room.pieces[:count], room.piece_terminal, settings.seed, control)
        usual, ample = 2000 + 2 * count, min(settings.samples, _MOST) * _WORK_A_SAMPLE // (2 * _FEWEST)
        found = sampler.estimate(settings.samples, usual)
        if not found.settled and ample > 2 * usual:  # Spend as much again on few samples, contracted less.
            found = sampler.estimate(settings.samples, ample)
    loss, low, high = (removed + figure for figure in found[:3])
    if found.settled:
        high = max(high, loss, least + (high - loss) / 2)  # No interval may end below a proven bound.
    else:
        low, high = max(low, least), max(high, least)
        loss = min(max(loss, low), high)
    return Reliability(loss, (low * (1 - TIE), high * (1 + TIE)))


class _Sampler:
    def __init__(self, links: Links, terminal: Flags, seed: int, control: Control) -> None:
        nodes, ends = np.unique(np.concatenate([links["u"], links["v"]]), return_inverse=True)
        self._links, self._terminal = links.copy(), terminal[nodes]
        self._links["u"], self._links["v"] = ends.reshape(2, -1)
        # The cap stands in for a product of failure probabilities that underflowed.
        self._rates = np.minimum(minus_log(links["down"], links["up"]), 750)
        # At this share the likeliest cut survives one sample in e, or more.
        self._least_share = 1 / max(2.0, np.bincount(ends, np.tile(self._rates, 2))[self._terminal > 0].min())
        # Some spanning tree is no worse than a tree of the worst links.
        self._most_loss = float(np.sort(minus_log(links["up"], links["down"]))[1 - len(nodes) :].sum())
        self._random, self._control = np.random.default_rng(seed), control
        self._room = make_room(len(nodes), len(links), FEW_STATES, np.frombuffer(control.flag, np.uint8))
        self._scratch = np.empty(len(nodes), np.int32), np.empty_like(links), np.empty(len(nodes), np.uint8)

    def estimate(self, samples: int, work_limit: int) -> _Estimate:
        """Trial samples fix the share and the count; using them for the estimate too would add a bias."""
        share = self._least_share
        while (work := self._try(share, work_limit)) is None:
            share = min(1.0, share * _STEP)
        count = int(min(samples, _MOST, max(_FEWEST, samples * _WORK_A_SAMPLE / work)))
        if count > 10 * _FEWEST:
            values = _rarer_side(self._losses(2 * _FEWEST, share, work_limit)[0])[0]
            if values.any():  # Enough for a relative standard error of 1 / sqrt(samples).
                count = int(min(count, max(10 * _FEWEST, samples * (values / values.mean()).var())))
        losses, apart, wide = self._losses(count, share, work_limit)
        values, failing = _rarer_side(losses)
        # Samples that were drawn further are mostly 0 and rarely large, so many of them make the spread misleading.
        mean, limits = float(values.mean()), mean_interval(values) if 10 * wide <= apart else None
        if failing:
            # Markov's inequality, and U(q) <= U(q^t)^(1/t), which holds for every monotone system.
            low, high = limits or (mean * TAIL, _greatest_mean(apart, count) ** (1 / share))
            loss, low, high = (-math.log1p(-chance) if chance < 1 else math.inf for chance in (mean, low, high))
        else:
            low, high = limits or (mean * TAIL, _greatest_mean(float(values.sum()), count))
            loss, low, high = (-math.log(min(chance, 1.0)) if chance else math.inf for chance in (mean, high, low))
        return _Estimate(loss, low, min(high, self._most_loss), limits is not None)

    def _try(self, share: float, work_limit: int) -> float | None:
        """The work of a sample, or None if samples at this share are too dear."""
        self._room.meter[WORK] = drawn = apart = 0
        while apart < _TRIAL and drawn < _FEWEST:
            losses, more = self._draw(self._keys(2 + drawn // 2), share, work_limit)
            if np.isnan(losses).any():
                return None
            drawn, apart = drawn + len(losses), apart + more
        work = max(1.0, self._room.meter[WORK] / drawn)
        return work if work <= work_limit or share == 1 else None

    def _losses(self, count: int, share: float, work_limit: int) -> tuple[Floats, int, int]:
        """The samples' losses, and how many of them had the terminals apart, and were too wide, at this share."""
        keys = self._keys(count)
        losses, apart = self._draw(keys, share, work_limit)
        too_wide = int(np.isnan(losses).sum())
        while len(wide := np.flatnonzero(np.isnan(losses))):  # At share 1 no link is left, so this ends.
            share = min(1.0, share * _STEP)
            losses[wide] = self._draw(keys[wide], share, work_limit)[0]
        return losses, apart, too_wide

    def _keys(self, count: int) -> Longs:
        return self._random.integers(2**62, size=count)

    def _draw(self, keys: Longs, share: float, work_limit: int) -> tuple[Floats, int]:
        links, losses = self._links, np.empty(len(keys))
        links["down"], links["up"] = np.exp((share - 1) * self._rates), -np.expm1((share - 1) * self._rates)
        stays = np.exp(-share * self._rates)
        apart = sampling.draw(links, stays, self._terminal, keys, 4 * work_limit, losses, *self._scratch, self._room)
        self._control.check()
        return losses, apart


def _rarer_side(losses: Floats) -> tuple[Floats, bool]:
    """Each sample's chance of failing and True, or its chance of working and False if that is the smaller."""
    failing = -np.expm1(-losses)
    return (failing, True) if failing.mean() <= 0.5 else (np.exp(-losses), False)


def _greatest_mean(total: float, count: int) -> float:
    """The upper limit on the mean of any values from 0 to 1 that add up to `total`."""
    return sum_interval(total, total * (1 - total / count))[1] / count
