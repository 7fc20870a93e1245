"""What a perfect link would do between two sites, for all links and any number of further pairs at once.

A link is *critical* in an outcome of the other links if the terminals are connected with it and not without. The
chance of that is a difference of two reliabilities, but subtracting them would lose its digits. So three diagrams
are built side by side, and every figure is a sum of positive terms:

- the *plain* one, whose forward pass gives each state's probability;
- one of *pairs* of keys, without the link and with it, whose one backward pass serves every link;
- one of *probes*, for sites that are never on the frontier together. A probe is a key with one more slot, which
  stays joined to the earlier site, the *hub*, until the later one arrives. Each hub has its own forward pass.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from core.compiled.jit import Floats, Ints, Matrix
from core.evaluators.diagram.layers import (
    FIRST_OPEN,
    Keys,
    Successors,
    advance,
    after,
    backward,
    first_layer,
    forward,
)
from core.evaluators.diagram.plan import Ends, Plan, Step, in_parallel
from core.evaluators.exact.partition import CUT_OFF
from core.evaluators.exact.steps import JOIN, LEAVE
from core.evaluators.exact.workspace import WIDEST, WIDEST_MARKED
from core.model.assumptions import Assumption, assumes
from core.model.model import Model

_IDLE = Step(JOIN, 0, 0, False)  # It goes first and does nothing, so that step i ends in layer i.
_HUBS_A_PASS = 16
_STATE_WORK, _STEP_WORK = 3, 5000
_MOST_IN_A_LAYER, _MOST_STATES = 1_000_000, 40_000_000  # A tenth of a second, and about 500 MiB.


class TooWide(Exception):
    """The diagrams need more slots, memory or work than there is."""


class Join(NamedTuple):
    """The chances that a perfect link between two sites is `critical`, and that the network `fails` even with it."""

    critical: float
    fails: float


class _Layer(NamedTuple):
    """A step in each diagram, with its links' chances, and the ways from one diagram into the next.

    `pivots` has the pair that each plain state before the step leads to, if the step's links are left open.
    For a site that has just arrived, `opened` has each plain state's probe, and `closed` each probe's pair.
    """

    up: float
    down: float
    plain: Successors
    probes: Successors
    pairs: Successors
    pivots: Ints
    opened: dict[int, Ints]
    closed: dict[int, Ints]


@assumes(Assumption.CONNECTS_TERMINALS, Assumption.INDEPENDENT_LINKS)
class Joins:
    """For the links of a plan, and further `pairs` of its sites. Raises TooWide, or whatever `check` raises.

    `of_steps` has, for the parallel links of each step, the chance that they are critical together.
    """

    def __init__(
        self, model: Model, plan: Plan, pairs: Iterable[Ends], work_limit: int, check: Callable[[], None]
    ) -> None:
        self._model, self._plan, self._work_left, self._check = model, plan, work_limit, check
        self._partners: dict[int, set[int]] = defaultdict(set)  # Each hub's later sites.
        for hub, site in (sorted(ends, key=plan.visits.__getitem__) for ends in pairs):
            self._partners[hub].add(site)
        if self._partners and plan.width >= (WIDEST_MARKED if plan.marked else WIDEST):
            raise TooWide
        self._layers: list[_Layer] = []
        self._masses: list[Matrix] = []  # Of the plain states, before each step and after the last.
        self._closed_values: dict[int, Matrix] = {}  # For each probe at a site, the two figures of a Join.
        self.of_steps: dict[tuple[int, ...], float] = {}
        self.of_pairs: dict[frozenset[int], Join] = {}
        self._pass_backward(self._build())
        hubs = sorted(self._partners, key=plan.visits.__getitem__)
        for start in range(0, len(hubs), _HUBS_A_PASS):
            self._pass_forward(hubs[start : start + _HUBS_A_PASS])

    def _spend(self, work: int) -> None:
        self._check()
        self._work_left -= work
        if self._work_left < 0:
            raise TooWide

    def _by_layer(self, sites: Iterable[int]) -> dict[int, list[int]]:
        arriving = defaultdict(list)
        for site in sites:
            arriving[self._plan.visits[site].layer].append(site)
        return arriving

    def _build(self) -> Keys:
        """Build the three diagrams, and the plain states' masses. Returns the last layer of pairs."""
        marked, plain = self._plan.marked, first_layer(self._plan)
        probes, pairs = plain[:FIRST_OPEN], np.tile(plain[:FIRST_OPEN], 2)
        hubs, sites = self._by_layer(self._partners), self._by_layer(set().union(*self._partners.values()))
        self._masses.append((np.arange(len(plain)) == FIRST_OPEN).astype(float)[:, None])
        states = 0
        for i, step in enumerate((_IDLE, *self._plan.steps)):
            count = len(plain) + len(probes) + len(pairs)
            if count > _MOST_IN_A_LAYER or (states := states + count) > _MOST_STATES:
                raise TooWide
            self._spend(_STEP_WORK + _STATE_WORK * count)
            to_plain, plain, _ = advance(plain, step, marked)
            opening = [self._tied_to(hub, plain, step) for hub in hubs[i]]
            to_probes, probes, opened = advance(probes, step, marked, opening)
            pivoting = np.hstack([plain[to_plain.down], plain[to_plain.up]]) if step.links else pairs[:0]
            closing = [self._closed_at(site, probes, step) for site in sites[i]]
            to_pairs, pairs, (pivots, *closed) = advance(pairs, step, marked, [pivoting, *closing])
            up, down = in_parallel(self._model, step.links)
            ways = dict(zip(hubs[i], opened, strict=True)), dict(zip(sites[i], closed, strict=True))
            self._layers.append(_Layer(up, down, to_plain, to_probes, to_pairs, pivots, *ways))
            self._masses.append(forward(self._masses[-1], to_plain, up, down))
        return pairs

    def _tied_to(self, site: int, keys: Keys, step: Step) -> Keys:
        """The keys with the probe's slot joined to a site's, just after this step."""
        plan = self._plan
        return after(keys, Step(JOIN, plan.width, plan.visits[site].slot, step.all_marked), plan.marked)

    def _closed_at(self, site: int, probes: Keys, step: Step) -> Keys:
        """Each probe as a pair: without a link from its hub to this site, and with one."""
        both = np.hstack([probes, self._tied_to(site, probes, step)])
        return after(both, Step(LEAVE, self._plan.width, self._plan.width, step.all_marked), self._plan.marked)

    def _pass_backward(self, pairs: Keys) -> None:
        fails_without, fails_with = (pairs == CUT_OFF).T
        values: Floats = np.array([fails_without & ~fails_with, fails_with], float)
        for step, layer, masses in zip(self._plan.steps[::-1], self._layers[:0:-1], self._masses[-2:0:-1], strict=True):
            self._check()
            if step.links:
                self.of_steps[step.links] = float((masses[:, 0] * values[0, layer.pivots]).sum())
            for site, places in layer.closed.items():
                self._closed_values[site] = values[:, places]
            values = backward(values, layer.pairs, layer.up, layer.down)

    def _pass_forward(self, hubs: list[int]) -> None:
        """Carry the probes' masses from each hub, in a column of its own, to the last of its sites."""
        visits = self._plan.visits
        first, last = visits[hubs[0]].layer, max(visits[site].layer for hub in hubs for site in self._partners[hub])
        masses = np.zeros((len(self._layers[first].probes.down), len(hubs)))
        for i, layer in enumerate(self._layers[first : last + 1], first):
            self._spend(_STEP_WORK // 10 + len(masses))
            masses = forward(masses, layer.probes, layer.up, layer.down)
            for column, hub in enumerate(hubs):
                if hub in layer.opened:
                    masses[:, column] = np.bincount(layer.opened[hub], self._masses[i + 1][:, 0], len(masses))
                for site in self._partners[hub].intersection(layer.closed):
                    self._spend(len(masses) // 4)
                    figures = (self._closed_values[site] * masses[:, column]).sum(axis=1)
                    self.of_pairs[frozenset((hub, site))] = Join(*figures.tolist())
