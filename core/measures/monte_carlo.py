"""An unbiased estimate of reliability whose relative error does not grow with the number of nines.

A link that fails with probability q is two in parallel, which fail with q^t and q^(1-t). A sample draws
the first of each pair, contracts those that work, and solves the small graph of the second ones exactly
(Karger's random contraction). The *share* t is as low as the sweep can afford, so the cuts that matter
survive in many samples however unlikely they are. A sample that is still too wide is drawn further,
at a higher share; that adds no bias, since its exact value is a martingale in t.
"""

import math

import numpy as np

from core.control import Control
from core.instance import TIE, Instance
from core.kernels import reliability, sampling
from core.kernels.jit import Flags, Floats, Ints, Longs
from core.kernels.layout import WORK, Links, make_room
from core.measures.exact import FEW_STATES, room_for
from core.measures.interval import TAIL, mean_interval, sum_interval
from core.measures.reliability import Reliability
from core.settings import Settings

_STEP = 1.15  # From one share to the next.
_TRIAL = 8  # Samples that try a share.
_FEWEST = 100
_MOST = 4_000_000  # Samples held in memory.
_WORK_A_SAMPLE = 600  # A network whose samples take more gets fewer of them.


def estimate(instance: Instance, picked: Ints, settings: Settings, control: Control) -> Reliability:
    """From at most `settings.samples` samples. The same links and seed always give the same answer."""
    room = room_for(instance, control)
    terminals = len(instance.terminals)
    least, _ = reliability.loss(instance.table, picked, instance.terminal, terminals, math.inf, 0, room)
    if least == math.inf:
        return Reliability(least)
    removed, count = sampling.simplify(instance.table, picked, instance.terminal, room)
    loss = low = high = 0.0
    if count:
        sampler = _Sampler(room.pieces[:count], room.piece_terminal, settings.seed, control)
        loss, low, high = sampler.estimate(settings.samples)
    low, high = max(removed + low, least), max(removed + high, least)
    return Reliability(min(max(removed + loss, low), high), (low * (1 - TIE), high * (1 + TIE)))


class _Sampler:
    def __init__(self, links: Links, terminal: Flags, seed: int, control: Control) -> None:
        nodes, ends = np.unique(np.concatenate([links["u"], links["v"]]), return_inverse=True)
        self._links, self._terminal = links.copy(), terminal[nodes]
        self._links["u"], self._links["v"] = ends.reshape(2, -1)
        with np.errstate(divide="ignore"):
            # -log q. The cap stands in for a product of failure probabilities that underflowed.
            self._rates = np.minimum(np.where(links["up"] < 0.5, -np.log1p(-links["up"]), -np.log(links["down"])), 750)
        degrees = np.bincount(ends, np.tile(self._rates, 2))
        # At this share the likeliest cut survives one sample in e, or more.
        self._share = 1 / max(2.0, degrees[self._terminal > 0].min())
        self._work_limit = 2000 + 2 * len(links)
        self._random, self._control = np.random.default_rng(seed), control
        self._room = make_room(len(nodes), len(links), FEW_STATES, np.frombuffer(control.flag, np.uint8))
        self._scratch = np.empty(len(nodes), np.int32), np.empty_like(links), np.empty(len(nodes), np.uint8)

    def estimate(self, samples: int) -> tuple[float, float, float]:
        """The loss and its limits. Trial samples fix the share and the count; using them too would add a bias."""
        work = self._choose_share()
        count = int(min(samples, _MOST, max(_FEWEST, samples * _WORK_A_SAMPLE / work)))
        if count > 10 * _FEWEST:
            values = _rarer_side(self._losses(2 * _FEWEST)[0])[0]
            if values.any():  # Enough for a relative standard error of 1 / sqrt(samples).
                count = int(min(count, max(10 * _FEWEST, samples * (values / values.mean()).var())))
        losses, apart = self._losses(count)
        values, failing = _rarer_side(losses)
        mean, limits = float(values.mean()), mean_interval(values)
        if failing:
            # Markov's inequality, and U(q) <= U(q^t)^(1/t), which holds for every monotone system.
            low, high = limits or (mean * TAIL, self._most(apart, count) ** (1 / self._share))
            return _loss_from_failure(mean), _loss_from_failure(low), min(_loss_from_failure(high), self._tree_loss())
        low, high = limits or (mean * TAIL, self._most(float(values.sum()), count))
        return _loss_from_success(mean), _loss_from_success(high), min(_loss_from_success(low), self._tree_loss())

    @staticmethod
    def _most(total: float, count: int) -> float:
        return sum_interval(total, total * (1 - total / count))[1] / count

    def _choose_share(self) -> float:
        """Raise the share until samples are cheap. Returns the work of one."""
        while True:
            self._room.meter[WORK] = 0
            too_wide = any(np.isnan(self._draw(self._keys(_TRIAL // 4), self._share)[0]).any() for _ in range(4))
            work = max(1.0, self._room.meter[WORK] / _TRIAL)
            if self._share == 1 or not (too_wide or work > self._work_limit):
                return work
            self._share = min(1.0, self._share * _STEP)

    def _losses(self, count: int) -> tuple[Floats, int]:
        """The samples' losses, and how many had the terminals apart at the first share."""
        keys, share = self._keys(count), self._share
        losses, apart = self._draw(keys, share)
        while len(wide := np.flatnonzero(np.isnan(losses))):  # At share 1 no link is left, so this ends.
            share = min(1.0, share * _STEP)
            losses[wide] = self._draw(keys[wide], share)[0]
        return losses, apart

    def _keys(self, count: int) -> Longs:
        return self._random.integers(2**62, size=count)

    def _draw(self, keys: Longs, share: float) -> tuple[Floats, int]:
        links, losses = self._links, np.empty(len(keys))
        links["down"], links["up"] = np.exp((share - 1) * self._rates), -np.expm1((share - 1) * self._rates)
        stays = np.exp(-share * self._rates)
        apart = sampling.draw(
            links, stays, self._terminal, keys, 4 * self._work_limit, losses, *self._scratch, self._room
        )
        self._control.check()
        return losses, apart

    def _tree_loss(self) -> float:
        """An upper bound: the terminals are connected when all links work, and no tree has more links than these."""
        worst = np.sort(self._rates)[: len(self._terminal) - 1]
        return float(-np.log(-np.expm1(-worst)).sum()) if worst[0] < 1 else float(2 * np.exp(-worst).sum())


def _rarer_side(losses: Floats) -> tuple[Floats, bool]:
    """Each sample's chance of failing and True, or its chance of working and False if that is the smaller."""
    failing = -np.expm1(-losses)
    return (failing, True) if failing.mean() <= 0.5 else (np.exp(-losses), False)


def _loss_from_failure(chance: float) -> float:
    return -math.log1p(-chance) if chance < 1 else math.inf


def _loss_from_success(chance: float) -> float:
    return -math.log(min(chance, 1.0)) if chance > 0 else math.inf
