"""What congestion adds to the loss of the measure `traffic`: exactly for a few links, and else within an interval."""

import math
from functools import cached_property

import numpy as np

from core.compiled.jit import Floats, Ints
from core.compiled.stop import StopFlag
from core.evaluators.carried.program import NO_LOSS, PathProgram, capacities_of
from core.evaluators.carried.states import StateTree, lost_with_ends_down
from core.model.loss import Reliability, loss_from
from core.model.model import LinkSet, Model
from core.model.tolerances import BOUND_MARGIN, NOISE

_MOST_LINKS = 16  # For an exact figure, which looks at each set of them that may be alive.
_FEW_CANDIDATES = 12  # With no more, all designs together have so few such sets that no allowance applies.
_ROUTING_WORK = 10_000  # Roughly, for so few links.
_MOST_KNOWN = 500_000
WIDTH = 0.002  # That an interval aims at, as a share of its upper end.


class Congestion:
    """For one thread. It reads the chances of the model's parts anew for each design."""

    def __init__(self, model: Model, stop: StopFlag) -> None:
        self._model, self._stop, self.work = model, stop, 0
        self._excesses: dict[LinkSet, float | None] = {}  # By the links that are alive. None if no program settles it.
        self._is_unlimited = capacities_of(model) >= 1

    @cached_property
    def _program(self) -> PathProgram:
        return PathProgram(self._model, self._stop)

    def exact_loss(self, picked: Ints, traffic_loss: float, work_limit: int) -> float | None:
        """From the loss under `traffic`. None if that would take more work."""
        model, real = self._model, picked[picked < self._model.real_count]
        if self._is_unlimited[real].all():
            return traffic_loss
        if len(real) > _MOST_LINKS:
            return None
        fails, chances = -np.expm1(-traffic_loss), self._chances_of_sets(real)
        order = np.argsort(chances, kind="stable")
        likely = order[chances[order].cumsum() > fails * NOISE / 100].tolist()
        sets = [model.virtual]
        for link in real.tolist():
            sets += [links | 1 << link for links in sets]
        unknown = sum(sets[place] not in self._excesses for place in likely)
        if unknown * _ROUTING_WORK > work_limit and model.real_count > _FEW_CANDIDATES:
            return None
        excesses = [self._excess(sets[place]) for place in likely]
        self.work += 20 * len(sets)
        if None in excesses:
            return None
        added = float(chances[likely] @ np.array(excesses))
        if not added:
            return traffic_loss
        works = math.exp(-traffic_loss) - added
        return loss_from(works, fails + added) if works > NO_LOSS * added else math.inf

    def _chances_of_sets(self, real: Ints) -> Floats:
        """The chance that exactly these links are alive, by their bit mask."""
        model, chances = self._model, np.ones(1)
        for up, down in model.table[["up", "down"]][real].tolist():
            chances = np.append(chances * down, chances * up)
        masks, struck = np.arange(len(chances)), model.hazards.strikes(model.table)[1][:, real]
        for (up, down), mask in zip(
            model.hazards.table.chances.tolist(), struck @ (1 << np.arange(len(real))), strict=True
        ):
            if mask:
                chances = up * chances + down * np.bincount(masks & ~mask, chances, len(chances))
        return chances

    def _excess(self, alive: LinkSet) -> float | None:
        """The share of the traffic that has a path and is lost all the same."""
        if alive not in self._excesses:
            if len(self._excesses) > _MOST_KNOWN:
                self._excesses.clear()
            self._stop.check()
            program, links, before = self._program, self._model.indices(alive), self._program.work
            has_path = program.distances(links, np.zeros(len(self._model.links))) == 0
            traffic = self._model.demands.table.shares * has_path
            routed = program.rerouted(links, traffic, program.no_flows)
            if routed.high - routed.low > NO_LOSS / 100:
                routed = program.improved(routed, links, traffic)
            self.work += program.work - before
            self._excesses[alive] = routed.low if routed.high - routed.low <= NO_LOSS else None
        return self._excesses[alive]

    def interval(self, picked: Ints, least_loss: float, work_limit: int) -> Reliability:
        """A guaranteed interval, given a lower bound. It is wider than it aims at if the work runs out."""
        tree, offset = StateTree(self._model, picked, self._program), lost_with_ends_down(self._model)
        least = -np.expm1(-least_loss) * (1 - BOUND_MARGIN)
        while tree.work < work_limit and max(least, offset + tree.low) < (offset + tree.high) * (1 - WIDTH):
            self._stop.check()
            if not tree.refine():
                break
        self.work += tree.work
        low = max(least, offset * (1 - BOUND_MARGIN) + tree.low)
        high = min(1.0, offset * (1 + BOUND_MARGIN) + tree.high)
        low, middle, high = (loss_from(1 - fails, fails) for fails in (float(low), (low + high) / 2, high))
        return Reliability(middle, (low, high), guaranteed=True)
