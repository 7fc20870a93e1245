"""The minimal cuts between the terminals, likeliest first.

With -log q as a link's capacity, the likeliest cut is the smallest, and a maximum flow finds it. The
rest follow by Lawler's partition. A *subproblem* ties some sites to each side. Once its best cut is known, any
other minimal cut must move an end of one of that cut's links, so it splits into only a few more.
"""

import heapq
import math
from collections.abc import Callable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from core.compiled.flow import NO_COSTS, channels_of, flow, make_flow_workspace
from core.compiled.jit import Flags, Ints
from core.model.graph import arcs_of
from core.model.loss import minus_log
from core.model.model import Model

_GRAIN = 2.0**32  # Capacities are whole numbers, so flows are exact and equal cuts tie.


class MinimalCut(NamedTuple):
    """`side` marks the sites on one side of the links and the hazards."""

    links: Ints
    side: Flags
    hazards: tuple[int, ...] = ()


class _Subproblem(NamedTuple):
    """Terminal number `first_far` is on the far side, and all earlier ones are on the near side."""

    first_far: int
    near: tuple[int, ...] = ()
    far: tuple[int, ...] = ()


class Cuts:
    """The cuts of picked links that connect the terminals. A link that never works or never fails is in no cut."""

    def __init__(self, model: Model, picked: Ints, terminals: Sequence[int], check: Callable[[], None]) -> None:
        self._picked = picked[model.table["up"][picked] > 0]
        links = model.table[self._picked]
        self._channels = channels_of(links, np.ceil(minus_log(links["down"], links["up"]) * _GRAIN))
        self._uncuttable = 2 * float(self._channels["capacity"][links["down"] > 0].sum()) + 1
        self._u, self._v = links["u"].copy(), links["v"].copy()
        self._terminals = np.array(terminals)
        self._all = np.arange(len(links), dtype=np.int32)
        self._workspace, self._check = make_flow_workspace(model.node_count, len(links)), check
        self._arcs = arcs_of(model.node_count, range(len(links)), self._u.tolist(), self._v.tolist())

    def likeliest(self) -> Iterator[MinimalCut]:
        turns = count()
        heap = [(0.0, True, next(turns), _Subproblem(i)) for i in range(1, len(self._terminals))]
        while heap:
            size, is_bound, _, subproblem = heapq.heappop(heap)
            size, far = self._smallest(subproblem)  # Found twice, as the sides of every subproblem would fill memory.
            if is_bound:
                if size < math.inf:
                    heapq.heappush(heap, (size, False, next(turns), subproblem))
                continue
            crossing = far[self._u] != far[self._v]
            side = self._minimal_side(crossing, subproblem)
            links = np.flatnonzero(side[self._u] != side[self._v])
            if len(links) == crossing.sum():
                yield MinimalCut(self._picked[links], side)
            for rest in self._split(subproblem, links.tolist(), far):
                heapq.heappush(heap, (size, True, next(turns), rest))

    def _smallest(self, subproblem: _Subproblem) -> tuple[float, Flags]:
        """The size of the subproblem's smallest cut, and the sites on its far side."""
        self._check()
        near, far = int(self._terminals[0]), int(self._terminals[subproblem.first_far])
        merged = np.arange(len(self._arcs), dtype=np.int32)
        merged[self._terminals[: subproblem.first_far]] = merged[list(subproblem.near)] = near
        merged[list(subproblem.far)] = far
        self._channels["u"], self._channels["v"] = merged[self._u], merged[self._v]
        size, _ = flow(self._channels, self._all, NO_COSTS, far, near, self._uncuttable, self._workspace)
        # The flow's last search reached exactly the far side.
        return size if 2 * size < self._uncuttable else math.inf, np.isfinite(self._workspace.nodes["distance"])[merged]

    def _minimal_side(self, crossing: Flags, subproblem: _Subproblem) -> Flags:
        """A side of a minimal cut among the crossing links: both sides are in one piece."""
        island = self._reached(int(self._terminals[0]), crossing)
        return self._reached(int(self._terminals[subproblem.first_far]), island[self._u] | island[self._v])

    def _reached(self, start: int, closed: Flags) -> Flags:
        is_closed, seen, queue = closed.tolist(), [False] * len(self._arcs), [start]
        seen[start] = True
        for node in queue:
            for link, head in self._arcs[node]:
                if not (seen[head] or is_closed[link]):
                    seen[head] = True
                    queue.append(head)
        return np.array(seen)

    def _split(self, subproblem: _Subproblem, links: list[int], far: Flags) -> Iterator[_Subproblem]:
        """For each free end of the links: the subproblem in which it is the first to change sides."""
        tied = {*self._terminals[: subproblem.first_far + 1].tolist(), *subproblem.near, *subproblem.far}
        for site in sorted({*self._u[links].tolist(), *self._v[links].tolist()} - tied):
            to_near = subproblem._replace(near=(*subproblem.near, site))
            to_far = subproblem._replace(far=(*subproblem.far, site))
            subproblem, moved = (to_far, to_near) if far[site] else (to_near, to_far)
            yield moved
