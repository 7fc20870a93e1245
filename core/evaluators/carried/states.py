"""A guaranteed interval on the lost traffic, from the likeliest states of failure.

Parts are put in order, and the states form a tree: a state's children have one later part down as well. Each state that
has not been opened stands for all those below it, and bounds their mean loss:

- From below, by its own loss, since a further failure never helps. A failure that takes a terminal down does away with
  that terminal's demands, so those parts come first, and only the states without more of them count.
- From above, by a routing of its own. A further failure loses at most the load that it takes down.

The state whose bounds leave the most doubt is always refined next. At first its routing is its parent's with a detour
round each failed link, and its lower bound comes from its parent's lengths. Then it is rerouted, and last it gets a
linear program.
"""

import heapq
import math
from collections.abc import Callable
from itertools import count
from typing import NamedTuple

import numpy as np

from core.compiled.flow import NO_COSTS, Channels, FlowWorkspace, channels_of, flow, make_flow_workspace
from core.compiled.jit import Floats, Ints, kernel
from core.compiled.records import i4
from core.evaluators.carried.program import PathProgram, Routed
from core.evaluators.carried.rerouting import Flows
from core.model.model import Model
from core.model.tolerances import BOUND_MARGIN

_STATE_WORK = 2500  # Of the Python around opening a state.
_DETOURED, _REROUTED, _SOLVED = range(3)
_STEP_WORK, _FIRST_PROGRAM_WORK = 12_000, 240_000  # Roughly: of a step without a linear program, and of one with.
_TOLERANCE = 2e-4  # Of a linear program's bounds.


class Parts(NamedTuple):
    """Part i fails with chance downs[i], and takes down links[first[i] : first[i + 1]]. Links are the design's own."""

    downs: Floats
    first: Ints
    links: Ints


class Routing(NamedTuple):
    capacities: Floats
    loads: Floats


class Children(NamedTuple):
    """By part: the load that finds no detour, the rise in the lower bound, and the mean load of later failures."""

    dropped: Floats
    rises: Floats
    tails: Floats


@kernel
def _fail_each(
    parts: Parts,
    start: int,
    end: int,
    parent: Routing,
    lengths: Floats,
    child: Routing,
    channels: Channels,
    every_link: Ints,
    no_costs: Floats,
    workspace: FlowWorkspace,
    children: Children,
) -> None:
    """Fail each of these parts in turn. `child` is left with the last one's routing."""
    capacities, loads = child
    for part in range(start, end):
        for link in every_link:
            capacities[link], loads[link] = parent.capacities[link], parent.loads[link]
        own, dropped, rise, tail = parts.links[parts.first[part] : parts.first[part + 1]], 0.0, 0.0, 0.0
        for link in own:
            rise, capacities[link] = rise + lengths[link] * capacities[link], 0.0
        for link in own:
            if loads[link] > 0:
                for other in every_link:
                    channels[other].capacity = max(0.0, capacities[other] - loads[other])
                sent, _ = flow(
                    channels, every_link, no_costs, channels[link].u, channels[link].v, loads[link], workspace
                )
                dropped, loads[link] = dropped + loads[link] - sent, 0.0
                for other in every_link:
                    loads[other] += abs(workspace.arcs[2 * other].flow)
        for later in range(part + 1, len(parts.downs)):
            for k in range(parts.first[later], parts.first[later + 1]):
                tail += parts.downs[later] * loads[parts.links[k]]
        children.dropped[part], children.rises[part], children.tails[part] = dropped, rise, tail


class State(NamedTuple):
    """The parts that are `down`. `chance` is that of it and all below it. It loses between `low` and `high`."""

    down: tuple[int, ...]
    chance: float
    low: float
    high: float
    tail: float
    routing: Routing
    lengths: Floats
    flows: Flows  # To start from. Those of deeper states would take too much memory.
    effort: int = _DETOURED


class Family(NamedTuple):
    """The children of a state, in falling order of their doubt."""

    parent: State
    parts: Ints
    chances: Floats
    lows: Floats
    highs: Floats
    doubts: Floats


class StateTree:
    """The states of one design. `low` and `high` bound the mean share of the traffic that is lost with both ends up.

    `on_loss` is told the links that are alive and their lengths, for each state that they show to lose traffic.
    """

    def __init__(
        self, model: Model, picked: Ints, program: PathProgram, on_loss: Callable[[Ints, Floats], None] | None = None
    ) -> None:
        self._model, self._picked, self._program, self._on_loss = model, picked, program, on_loss
        self._channels = channels_of(model.table[picked], np.zeros(len(picked)))
        self._workspace = make_flow_workspace(model.node_count, len(picked))
        self._every_link = np.arange(len(picked), dtype=i4)
        self._waiting: list[tuple[float, int, State | Family, int]] = []
        self._ages, self._own_work, self._first_work = count(), 0, program.work
        self._low = self._high = 0.0
        self._program_work = float(_FIRST_PROGRAM_WORK)
        shares = model.demands.table.shares
        routed = program.rerouted(picked, shares, program.no_flows)
        if routed.high > routed.low:
            routed = program.improved(routed, picked, shares)
        self._list_parts(routed.loads[picked])
        self._children = Children(*np.empty((3, len(self._parts.downs))))
        routing = Routing(program.capacities[picked], routed.loads[picked])
        self._wait(
            self._with(State((), 1.0, 0.0, 1.0, 0.0, routing, np.zeros(len(picked)), routed.flows, _SOLVED), routed)
        )

    @property
    def work(self) -> int:
        return self._own_work + self._program.work - self._first_work

    @property
    def low(self) -> float:
        return max(0.0, self._low * (1 - BOUND_MARGIN) - self._rounding)

    @property
    def high(self) -> float:
        return min(1.0, self._high * (1 + BOUND_MARGIN) + self._rounding)

    def _list_parts(self, loads: Floats) -> None:
        """Hazards of terminals come first, then other hazards, then links. Among those, the fullest come first."""
        model, picked = self._model, self._picked
        struck_sites, struck_links = model.hazards.strikes(model.table)
        struck = [*map(np.flatnonzero, struck_links[:, picked]), *self._every_link[:, None]]
        downs = np.append(model.hazards.table.chances["down"], model.table["down"][picked])
        kinds = np.append(1 - struck_sites[:, list(model.served)].any(axis=1), np.full(len(picked), 2))
        order = np.lexsort(([-loads[links].sum() for links in struck], kinds))
        order = order[downs[order] > 0]
        first = np.cumsum([0, *(len(struck[part]) for part in order)], dtype=i4)
        links = np.concatenate([np.empty(0, i4), *(struck[part] for part in order)]).astype(i4)
        self._parts, self._struck_sites = Parts(downs[order], first, links), struck_sites[order[kinds[order] == 0]] > 0
        # The chance that no terminal goes down from each part on.
        ups = np.where(kinds[order] == 0, 1 - downs[order], 1.0)
        self._keeps, self._rounding = np.append(np.cumprod(ups[::-1])[::-1], 1.0), 0.0

    def refine(self) -> bool:
        """Narrow the interval by one step. False if it can be narrowed no further."""
        if not self._waiting:
            return False
        priority, _, item, place = heapq.heappop(self._waiting)
        state = item if isinstance(item, State) else self._child(item, place)
        self._count(state, -1)
        if state.effort == _REROUTED and self._doubt(state) < -priority / 2:  # Programs have turned out dearer.
            self._wait(state)
            return True
        doubt = state.high - state.low
        if state.effort == _SOLVED or doubt <= max(state.tail / 100, _TOLERANCE * state.high):
            self._open(state)
            return True
        alive, traffic = self._picked[state.routing.capacities > 0], self._traffic(state)
        routed = self._program.rerouted(alive, traffic, state.flows)
        if state.effort == _REROUTED:
            before = self._program.work
            routed = self._program.improved(routed, alive, traffic, _TOLERANCE)
            self._program_work = (self._program_work + max(_STEP_WORK, self._program.work - before)) / 2
        self._wait(self._with(state._replace(effort=state.effort + 1), routed))
        return True

    def _next_part(self, state: State) -> int:
        return state.down[-1] + 1 if state.down else 0

    def _count(self, state: State, sign: int) -> None:
        self._add(
            sign * state.chance * state.low * self._keeps[self._next_part(state)],
            sign * state.chance * (state.high + state.tail),
        )

    def _add(self, low: float, high: float) -> None:
        self._low, self._high = self._low + low, self._high + high
        self._rounding += 2e-16 * (abs(self._high) + abs(high))

    def _doubt(self, state: State) -> float:
        """What the next step on a state may take off the interval, for the work of a step without a program."""
        doubt = state.tail + state.low * (1 - self._keeps[self._next_part(state)])
        if state.effort == _REROUTED and state.high - state.low > state.tail / 100:
            doubt = (doubt + state.high - state.low) * _STEP_WORK / self._program_work
        return float(state.chance * doubt)

    def _wait(self, state: State) -> None:
        self._count(state, 1)
        if (doubt := self._doubt(state)) > 0:
            heapq.heappush(self._waiting, (-doubt, next(self._ages), state, 0))

    def _traffic(self, state: State) -> Floats:
        """That of the demands whose ends are up."""
        demands, hazards = self._model.demands, [part for part in state.down if part < len(self._struck_sites)]
        if not hazards:
            return demands.table.shares
        is_down = self._struck_sites[hazards].any(axis=0)
        return demands.table.shares * ~(is_down[demands.sources] | is_down[demands.targets])

    def _with(self, state: State, routed: Routed) -> State:
        """The state with the better of each of its bounds and these."""
        capacities = state.routing.capacities
        if routed.low > state.low:
            state = state._replace(low=routed.low, lengths=routed.lengths[self._picked])
            if self._on_loss:
                self._on_loss(self._picked[capacities > 0], routed.lengths)
        if routed.high > state.high:
            return state
        loads, start, (downs, first, links) = routed.loads[self._picked], self._next_part(state), self._parts
        tail = float(downs[start:].repeat(np.diff(first[start:])) @ loads[links[first[start] :]])
        flows = routed.flows if len(state.down) < 2 else state.flows
        return state._replace(high=routed.high, tail=tail, routing=Routing(capacities, loads), flows=flows)

    def _fail(self, parent: State, start: int, end: int) -> Routing:
        child = Routing(*np.empty((2, len(self._picked))))
        scratch = self._channels, self._every_link, NO_COSTS, self._workspace
        _fail_each(self._parts, start, end, parent.routing, parent.lengths, child, *scratch, self._children)
        self._own_work += _STATE_WORK + 2 * (end - start) * len(self._picked)
        return child

    def _open(self, state: State) -> None:
        """Count the state by itself, and each of its children for those below it."""
        start, downs = self._next_part(state), self._parts.downs
        self._fail(state, start, len(downs))
        parts, (dropped, rises, tails) = np.arange(start, len(downs)), (each[start:] for each in self._children)
        all_up = state.chance * np.append(1.0, np.cumprod(1 - downs[start:]))
        chances, highs = all_up[:-1] * downs[start:], state.high + dropped
        lows = np.where(parts < len(self._struck_sites), 0.0, np.minimum(state.low + rises, highs))
        below, above = chances * lows * self._keeps[start + 1 :], chances * (highs + tails)
        self._add(all_up[-1] * state.low + below.sum(), all_up[-1] * state.high + above.sum())
        order = np.argsort(below - above, kind="stable")
        self._queue(Family(state, parts[order], chances[order], lows[order], highs[order], (above - below)[order]), 0)

    def _queue(self, family: Family, place: int) -> None:
        if place < len(family.parts) and family.doubts[place] > 0:
            heapq.heappush(self._waiting, (-float(family.doubts[place]), next(self._ages), family, place))

    def _child(self, family: Family, place: int) -> State:
        self._queue(family, place + 1)
        parent, part = family.parent, int(family.parts[place])
        routing = self._fail(parent, part, part + 1)
        lengths = parent.lengths * (part >= len(self._struck_sites))
        chance, low, high = (float(each[place]) for each in (family.chances, family.lows, family.highs))
        return State(
            (*parent.down, part), chance, low, high, float(self._children.tails[part]), routing, lengths, parent.flows
        )


def lost_with_ends_down(model: Model) -> float:
    """The mean share of the traffic that counts as lost because an end is down."""
    demands, hazards = model.demands, model.hazards
    if demands.table.excuses or not hazards:
        return 0.0
    downs = hazards.table.chances["down"].tolist()
    ends = zip(demands.sources.tolist(), demands.targets.tolist(), strict=True)
    ups = [math.prod(1 - downs[hazard] for hazard in hazards.of_ends(a, b)) for a, b in ends]
    return float(demands.table.shares @ (1 - np.array(ups)))
