"""The reliability floors of single demands."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

import numpy as np

from core.compiled.flow import NO_COSTS, channels_of, flow, make_flow_workspace
from core.compiled.jit import Floats, Ints
from core.compiled.stop import StopFlag
from core.criteria.separation.demand_cuts import DemandCuts
from core.criteria.separation.least_outages import Design
from core.criteria.violations import Violation, amounts_of, name_of
from core.criteria.wording import below, reliability_below
from core.data.demand import Breach, Service
from core.evaluators.demands.evaluator import DemandFigures
from core.evaluators.evaluator import Evaluator
from core.model.loss import Reliability, loss_from, loss_limit, minus_log, reliability_of, unreliability_of
from core.model.model import Model
from core.model.tolerances import BOUND_MARGIN, rounding_error

_STRONGEST = 700.0  # Stands for -log q of a link that never fails.
_CALL_WORK = 3000  # Of the Python around an evaluation.
_SLOW_WORK = 1_000_000
_FEW_LINKS = 24  # With no more, the outages of three parts and more matter too.
_MOST_BOUNDED = 1000  # Demands whose least outages are listed, to see whether their floors can be met at all.


class Floors:
    """Holds designs to the demands' floors, on one thread.

    `doubt` is called where only an estimate says on which side of its floor a demand is. That gives no cover.
    """

    def __init__(self, evaluator: Evaluator, doubt: Callable[[], None] = lambda: None) -> None:
        self._evaluator, self._model, self._doubt = evaluator, evaluator.model, doubt
        self.cuts = DemandCuts(evaluator)

    def missed(self, picked: Ints) -> Iterator[Violation]:
        """The demands that are below their floors, those furthest below first."""
        evaluator, before = self._evaluator, self._evaluator.demands.work
        figures = evaluator.demands.figures(picked)
        evaluator.spend(evaluator.demands.work - before + _CALL_WORK)
        self.cuts.is_evaluation_slow = evaluator.demands.work - before > _SLOW_WORK
        measure = self._model.measure
        if measure.uses_demands and not measure.counts_congestion and figures.intervals is None:
            evaluator.remember(self._model.from_indices(picked), figures.measure)
        return self._missed_in(figures, picked)

    def _missed_in(self, figures: DemandFigures, picked: Ints) -> Iterator[Violation]:
        model, design = self._model, None
        limits = model.demands.most_losses
        with np.errstate(divide="ignore", invalid="ignore"):
            ratios = np.nan_to_num(minus_log(figures.chances["up"], figures.chances["down"]) / limits, nan=0)
        is_close = (ratios > 0.999) if figures.intervals is None else True
        close = np.flatnonzero(np.isfinite(limits) & is_close)
        for demand in close[np.argsort(-ratios[close], kind="stable")].tolist():
            found, limit = figures.reliability(demand), float(limits[demand])
            loss = self._settled(found, demand, picked)
            is_sure = not found.interval or (found.guaranteed and not found.interval[0] <= limit < found.interval[1])
            if not is_sure:
                self._doubt()
            if loss > limit:
                design = design or self._design_of(picked)
                covers = self.cuts.covers_of(design, demand, with_pairs=True)
                is_sure = is_sure or bool(covers)
                if is_sure and (not covers or len(picked) <= _FEW_LINKS):
                    covers.append(_cover(model, picked, demand, limit))
                # An estimate is judged by its cautious end, and its middle may well be above the floor.
                has = "may have a reliability as low as" if found.interval else "has a reliability of"
                yield Violation(self._breach(demand, f"{has} {_written(loss)}"), covers, is_sure)

    def _settled(self, found: Reliability, demand: int, picked: Ints) -> float:
        return _settled_loss(self._model, found, demand, picked, self._evaluator.stop)

    def _design_of(self, picked: Ints) -> Design:
        return self.cuts.design(amounts_of(self._model, picked), 0.5)

    def _breach(self, demand: int, has: str) -> Breach:
        model, floor = self._model, self._model.demands.floors.get(demand, 0)
        if model.demands.most_losses[demand] < loss_limit(floor):  # It is held to the floor of the worst demand.
            floor = model.problem.min_reliability or 0
        return Breach(limit="demands", what=f"{name_of(model, demand)} {has}, below its floor of {floor}")

    def least_losses(self, picked: Ints, demands: Ints) -> tuple[Floats, bool]:
        """These demands' losses and True, or lower bounds and False. It is quick however wide the links are."""
        if figures := self._evaluator.demands.quick_figures(picked):
            return minus_log(figures.chances["up"], figures.chances["down"])[demands], True
        design, losses = self._design_of(picked), np.zeros(len(demands))
        for place, demand in enumerate(demands[:_MOST_BOUNDED].tolist()):
            losses[place] = self.cuts.least_loss(design, demand)
        return losses, False

    def likeliest_outage(self, picked: Ints, demand: int) -> str:
        """A clause to add to a sentence on the demand, unless it takes more than two failures to cut it off."""
        outage = self.cuts.likeliest_outage(self._design_of(picked), demand)
        return f"; its likeliest outage is that of {outage}" if outage else ""

    def out_of_reach(self, picked: Ints) -> Breach | None:
        """A demand that these links surely leave below its floor, with its figure and the outage that limits it."""
        limits = self._model.demands.most_losses
        demands = np.flatnonzero(np.isfinite(limits))
        losses, is_exact = self.least_losses(picked, demands)
        if is_exact:
            found = zip(demands.tolist(), losses.tolist(), strict=True)
            losses = np.array([self._settled(Reliability(loss), demand, picked) for demand, loss in found])
        if not (missed := np.count_nonzero(losses > limits[demands])):
            return None
        place = int((losses - limits[demands]).argmax())
        demand, loss = int(demands[place]), float(losses[place])
        if is_exact and not self._model.choices:
            breach = self._breach(demand, f"has a reliability of {_written(loss)}")
        else:
            breach = self._breach(demand, f"has a reliability of at most {at_most(loss, float(limits[demand]))}")
        what = breach.what + self.likeliest_outage(picked, demand)
        if missed > 1:
            what += f"; {missed - 1:,} more {'floor is' if missed == 2 else 'floors are'} out of reach"
        return replace(breach, what=what)


def with_verdicts(model: Model, picked: Ints, services: Sequence[Service], stop: StopFlag) -> tuple[Service, ...]:
    """The services of these links, in the problem's order, each with its own floor and whether it meets that."""
    judged = list(services)
    for demand, floor in model.demands.floors.items() if services else ():
        place, limit = int(model.demands.listed[demand]), loss_limit(floor)
        service = services[place]
        least, most = (loss_from(1 - end, end) for end in service.interval or (service.unreliability,) * 2)
        if service.interval is None:
            least = most = _settled_loss(model, Reliability(most), demand, picked, stop)
        is_met = None if least <= limit < most else most <= limit
        judged[place] = replace(service, min_reliability=floor, meets_floor=is_met)
    return tuple(judged)


def _settled_loss(model: Model, found: Reliability, demand: int, picked: Ints, stop: StopFlag) -> float:
    """The loss, in more digits if it misses the user's own floor by less than rounding can add up to."""
    limit = loss_limit(model.demands.floors.get(demand, 0))
    if found.interval or not limit < found.loss <= limit * (1 + rounding_error(len(picked))):
        return found.safe_loss
    from core.evaluators.exact.precise import precise_demand_loss

    precise = precise_demand_loss(model, picked, demand, stop)
    return limit if precise is None else precise


def _written(loss: float) -> str:
    return reliability_below(reliability_of(loss), unreliability_of(loss))


def at_most(loss: float, limit: float = 0.0) -> str:
    """An upper bound on reliability, in few digits unless they would seem to meet the limit on loss."""
    short = Decimal(below(unreliability_of(loss)))
    return f"{1 - short:f}" if short > 1e-20 and short > unreliability_of(limit) else repr(reliability_of(loss))


def _cover(model: Model, picked: Ints, demand: int, most_loss: float) -> Floats:
    """No cut of links between its ends may fail too often. If none of the design's does, it needs some other link."""
    hazards, ends = model.all_hazards, (int(model.demands.sources[demand]), int(model.demands.targets[demand]))
    both_up = float(hazards.table.chances["up"][hazards.of_ends(*ends)].prod())
    most_fails = -math.expm1(-most_loss) * (1 + BOUND_MARGIN) / max(both_up, 1e-300)
    needed = min(_STRONGEST, -math.log(max(most_fails, 1e-308)))
    strengths = np.minimum(minus_log(model.table["down"], model.table["up"]), _STRONGEST)
    workspace = make_flow_workspace(model.node_count, len(picked))
    flow(channels_of(model.table, np.ceil(strengths * 2**20)), picked, NO_COSTS, *ends, math.inf, workspace)
    near = np.isfinite(workspace.nodes["distance"])
    shares = strengths * (near[model.table["u"]] != near[model.table["v"]])
    if shares[picked].sum() < needed * (1 - 1e-6):
        return shares / needed
    others = np.ones(len(shares))
    others[picked] = 0
    return others
