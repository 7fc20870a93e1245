"""Samples whose mean is the reliability, with a relative error that does not grow with the number of nines.

A link that fails with probability q is two in parallel, which fail with q^t and q^(1-t). A sample draws the first
of each pair, *contracts* those that work, and solves the small graph of the second ones exactly (Karger's random
contraction). The exponent t is as low as the exact evaluator can afford, so the cuts that matter survive in many
samples however unlikely they are. A sample that is still too wide is drawn further, at a higher exponent; that
adds no bias, since its exact value is a martingale in t.

For a network that seldom works there is the mirror image: a link that works with probability p is two in series,
and a sample *deletes* those whose first half fails. Then it is the trees that matter which survive.
"""

import math
from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from core.compiled.address import address_of
from core.compiled.jit import Flags, Floats, Longs
from core.compiled.records import Links
from core.compiled.stop import StopFlag
from core.evaluators.exact.loss import loss
from core.evaluators.exact.workspace import Workspace, make_workspace
from core.evaluators.monte_carlo.sampling import Sample, draw
from core.model.loss import minus_log

FEWEST_SAMPLES = 100
_EXPONENT_STEP = 1.15
_TRIAL_SAMPLES = 8  # Open samples that an exponent must solve before it is taken.
STRONGEST = 750  # Stands in for -log of a probability that underflowed.


class Samples(NamedTuple):
    """`open` of them were not decided by the draw alone, and `too_wide` had to be drawn further than `exponent`."""

    losses: Floats
    exponent: float
    open: int
    too_wide: int

    @property
    def are_even(self) -> bool:
        """Samples that were drawn further are mostly 0 and rarely large, so many make the spread misleading."""
        return 10 * self.too_wide <= self.open


def raised_exponent(exponent: float) -> float:
    return min(1.0, exponent * _EXPONENT_STEP)


class Sampler(ABC):
    """Draws from a design that connects its terminals, and whose loss is at most `most_loss`."""

    is_monotone = True  # Whether no failure ever helps.

    def __init__(
        self,
        contracting: bool,
        least_exponent: float,
        most_loss: float,
        workspace: Workspace,
        seed: int,
        stop: StopFlag,
    ) -> None:
        self.contracting, self.most_loss, self._least_exponent = contracting, most_loss, least_exponent
        self._workspace, self._random, self._stop = workspace, np.random.default_rng(seed), stop

    def choose_exponent(self, work_limit: int) -> tuple[float, float]:
        """The least exponent that is affordable, and the work of a sample at it."""
        exponent = self._least_exponent
        while (work := self._work_at(exponent, work_limit)) is None:
            exponent = raised_exponent(exponent)
        return exponent, work

    def samples(self, count: int, exponent: float, work_limit: int) -> Samples:
        keys = self._keys(count)
        losses = self._draw(keys, exponent, work_limit)
        found = Samples(losses, exponent, self._count_open(losses), int(np.isnan(losses).sum()))
        while len(wide := np.flatnonzero(np.isnan(losses))):  # At exponent 1 no link can fail, so this ends.
            exponent = raised_exponent(exponent)
            losses[wide] = self._draw(keys[wide], exponent, work_limit)
        return found

    def _work_at(self, exponent: float, work_limit: int) -> float | None:
        self._workspace.meter["work"] = drawn = open_samples = 0
        while open_samples < _TRIAL_SAMPLES and drawn < FEWEST_SAMPLES:
            losses = self._draw(self._keys(2 + drawn // 2), exponent, work_limit)
            if np.isnan(losses).any():
                return None
            drawn, open_samples = drawn + len(losses), open_samples + self._count_open(losses)
        work = max(1.0, self._workspace.meter["work"][0] / drawn)
        return work if work <= work_limit or exponent == 1 else None

    def _count_open(self, losses: Floats) -> int:
        return int((losses != (0 if self.contracting else math.inf)).sum())

    def _keys(self, count: int) -> Longs:
        return self._random.integers(2**62, size=count)

    @abstractmethod
    def _draw(self, keys: Longs, exponent: float, work_limit: int) -> Floats:
        """The loss of each key's sample, or NaN if it is too wide."""


class LinkSampler(Sampler):
    """For independent links."""

    def __init__(self, links: Links, is_terminal: Flags, contracting: bool, seed: int, stop: StopFlag) -> None:
        nodes, ends = np.unique(np.concatenate([links["u"], links["v"]]), return_inverse=True)
        self._links, self._is_terminal = links.copy(), is_terminal[nodes]
        self._links["u"], self._links["v"] = ends.reshape(2, -1)
        strengths, losses = minus_log(links["down"], links["up"]), minus_log(links["up"], links["down"])
        self._rates = np.minimum(strengths if contracting else losses, STRONGEST)
        # Some spanning tree is no worse than a tree of the worst links.
        most_loss = float(np.sort(losses)[1 - len(nodes) :].sum())
        weakest_terminal = np.bincount(ends, np.tile(self._rates, 2))[self._is_terminal > 0].min()
        # At this exponent the likeliest cut, or tree, survives one sample in e or more.
        least_exponent = 1 / max(2.0, weakest_terminal if contracting else min(most_loss, 1e6))
        super().__init__(
            contracting, least_exponent, most_loss, make_workspace(len(nodes), len(links), stop), seed, stop
        )
        self._sample = Sample(
            np.empty_like(links), np.empty(len(nodes), np.uint8), np.empty(len(nodes), np.int32), address_of(loss)
        )

    def _draw(self, keys: Longs, exponent: float, work_limit: int) -> Floats:
        links, losses = self._links, np.empty(len(keys))
        split, other = ("down", "up") if self.contracting else ("up", "down")
        links[split], links[other] = np.exp((exponent - 1) * self._rates), -np.expm1((exponent - 1) * self._rates)
        stays = np.exp(-exponent * self._rates)
        sample, workspace = self._sample, self._workspace
        draw(links, self._is_terminal, stays, self.contracting, keys, 4 * work_limit, losses, sample, workspace)
        self._stop.check()
        return losses
