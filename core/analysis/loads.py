"""Each link's load and the traffic that is lost, with nothing down and after each single failure."""

import math
import time
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.compiled.jit import Floats
from core.compiled.stop import StopFlag
from core.criteria.outages import FailingParts, Outage
from core.data.demand import Demand
from core.data.loads import LinkLoad, Loads, TrafficLoss
from core.data.network import Network
from core.data.parts import Link
from core.data.problem import Problem
from core.data.quantities import rounded
from core.data.repairs import Part
from core.data.service_checks import MOST_FLOWS
from core.evaluators.carried.program import PathProgram, Routed
from core.evaluators.carried.rerouting import Flows
from core.model.model import Model
from core.model.tolerances import NEGLIGIBLE

_DIGITS = 9


def _traffic_problem(network: Network, problem: Problem, traffic: Sequence[Demand]) -> Problem | None:
    """A problem with the traffic that loads the links: its own, or else the file's. None if there is none.

    Demands that all have the default traffic of 1 only say who must be connected.
    """
    plain = Problem(terminal_failures=problem.terminal_failures, traffic_factor=problem.traffic_factor)
    if problem.routes_traffic:
        return replace(plain, terminals=problem.terminals, hubs=problem.hubs, demands=problem.demands)
    sites = {node.name for node in network.nodes}
    demands = problem.demands if any(demand.traffic != 1 for demand in problem.demands) else traffic
    demands = [demand for demand in demands if demand.traffic and {demand.source, demand.target} <= sites]
    return replace(plain, demands=demands) if demands else None


def loads_of(
    network: Network, problem: Problem, traffic: Sequence[Demand], links: Sequence[Link], stop: StopFlag, seconds: float
) -> Loads | None:
    """None without traffic or bandwidths, and for more flows than a problem may have."""
    if not links or any(link.bandwidth is None for link in links):
        return None
    if (loaded := _traffic_problem(network, problem, traffic)) is None:
        return None
    if len(links) * min(len(network.nodes), len(loaded.demands)) > MOST_FLOWS:
        return None
    return _loads(Model(network.with_only(links), loaded), stop, time.perf_counter() + seconds)


def _loads(model: Model, stop: StopFlag, deadline: float) -> Loads:
    """The likeliest failures are tried first, until the time is up."""
    routing = _Routing(model, stop)
    normal, routed = routing.after(None, routing.program.no_flows)
    usual = routed.loads
    worst, causes = usual.copy(), dict[int, Part]()
    parts, losses = routing.failing_parts(), list[TrafficLoss]()
    for number in parts:
        stop.check()
        if time.perf_counter() > deadline and losses:
            break
        loss, rerouted = routing.after(number, routed.flows)
        losses.append(loss)
        is_fuller = rerouted.loads > worst * (1 + NEGLIGIBLE) + NEGLIGIBLE
        worst[is_fuller] = rerouted.loads[is_fuller]
        causes |= dict.fromkeys(np.flatnonzero(is_fuller).tolist(), routing.part(number))
    loads = [
        LinkLoad(link, routing.amount(usual[place]), routing.amount(worst[place]), causes.get(place))
        for place, link in enumerate(model.links[: model.real_count])
    ]
    harmful = [loss for loss in losses if loss.lost > normal.lost + 10 * NEGLIGIBLE * routing.total]
    return Loads(
        traffic=routing.amount(1.0),
        links=tuple(sorted(loads, key=_fullness, reverse=True)),
        normal=normal,
        failures=tuple(sorted(harmful, key=lambda loss: -rounded(loss.lost, 6))),
        untried=len(parts) - len(losses),
    )


def _fullness(load: LinkLoad) -> tuple[float, float]:
    bandwidth = load.link.bandwidth or math.inf
    return round(load.worst / bandwidth, 6), round(load.normal / bandwidth, 6)


class _Routing:
    """Routes the traffic over all of a model's links. A part's number is as in `FailingParts`."""

    def __init__(self, model: Model, stop: StopFlag) -> None:
        self.model, self.program, self._parts = model, PathProgram(model, stop), FailingParts(model)
        self.total = math.fsum(model.demands.traffic.tolist())
        self._picked = model.indices(model.everything)

    def amount(self, share: float) -> float:
        return rounded(float(share) * self.total, _DIGITS) if share > NEGLIGIBLE else 0.0

    def part(self, number: int) -> Part:
        count = len(self.model.links)
        return self.model.links[number] if number < count else self.model.all_hazards.parts[number - count]

    def failing_parts(self) -> list[int]:
        _, numbers = next(self._parts.batches(self._picked[self.model.can_work], 1))
        return sorted(numbers.tolist(), key=lambda number: -self.part(number).unreliability)

    def after(self, number: int | None, start: Flows) -> tuple[TrafficLoss, Routed]:
        """What a part's failure loses, and the routing that is mended from `start`."""
        outage = self._parts.outage(self._picked, np.array([] if number is None else [number], np.int32))
        offered, program = self._offered(outage), self.program
        has_path = program.distances(outage.left, np.zeros(len(self._picked))) == 0
        routed = program.rerouted(outage.left, offered * has_path, start)
        if routed.high - routed.low > NEGLIGIBLE:
            routed = program.improved(routed, outage.left, offered * has_path)
        cut_off, congested = self.amount(offered[~has_path].sum()), self.amount(routed.high)
        part = None if number is None else self.part(number)
        return TrafficLoss(part, cut_off, congested, routed.high - routed.low > NEGLIGIBLE), routed

    def _offered(self, outage: Outage) -> Floats:
        demands = self.model.demands
        if not demands.table.excuses:
            return demands.table.shares
        return demands.table.shares * (outage.is_up[demands.sources] & outage.is_up[demands.targets])
