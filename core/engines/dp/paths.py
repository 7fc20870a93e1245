"""Paths between two terminals, lightest first, and their generalisation to Steiner trees.

A Steiner tree is built in *legs*: each terminal in turn is joined by a path to the tree so far. With two
terminals there is one leg, and the ranking is Yen's. With more, every tree still comes exactly once, but
only roughly in order, since finding even the lightest is NP-hard.
"""

import heapq
import math
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from itertools import count

from core.engines.dp.graph import Graph, Item, Weights

_Step = tuple[int, int, int]  # A link, and the nodes that it leads from and to.
_Part = tuple[float, int, int, list[_Step], int, tuple[int, ...], float]
_WHOLE, _LEG, _BOUND = range(3)  # How much of a part's best tree is known.


class Paths:
    def __init__(self, graph: Graph, weights: Weights) -> None:
        self._graph, self._weights = graph, weights
        self._root = graph.terminals[0]
        self._to_root = self._distances(self._root)
        self._no_estimate = [0.0] * graph.node_count
        self._terminals = sorted(graph.terminals[1:], key=self._to_root.__getitem__)

    @cached_property
    def lightest(self) -> Item:
        return self._item(self._join_rest([], {self._root}))

    def ranked(self) -> Iterator[Item]:
        """A part of the partition keeps a tree's steps before `turn`, and there takes none of the `barred` links.

        It is worked out in stages, each only if its weight so far comes up. `kept` is what the tree weighs
        without the rest of that leg.
        """
        turns = count()
        heap: list[_Part] = [(0.0, _WHOLE, next(turns), self._join_rest([], {self._root}), 0, (), 0.0)]
        while heap:
            weight, stage, _, steps, turn, barred, kept = heapq.heappop(heap)
            if stage == _WHOLE:
                yield self._item(steps)
                for bound, place, links, kept in self._turnings(steps, turn, barred):
                    heapq.heappush(heap, (bound, _BOUND, next(turns), steps, place, links, kept))
                continue
            if stage == _LEG:
                steps = self._join_rest(steps, {self._root, *(tail for _, tail, _ in steps)})
                weight, stage = self._weight(steps), _WHOLE
            elif leg := self._turn_off(steps, turn, barred):
                steps, weight = steps[:turn] + leg, kept + self._weight(leg)
                stage = _LEG if len(self._terminals) > 1 else _WHOLE
            else:
                continue
            heapq.heappush(heap, (weight, stage, next(turns), steps, turn, barred, kept))

    def bounds(self) -> list[tuple[float, int]]:
        """Each link, after a lower bound on the weight of a path through it, or a guess for a Steiner tree."""
        graph, weights = self._graph, self._weights
        if len(self._terminals) > 1:
            return [(self.lightest.weight + weights[link], link) for link in graph.links]
        near, far = self._to_root, self._distances(self._terminals[0])
        ends = ((link, graph.tails[link], graph.heads[link]) for link in graph.links)
        return [(weights[link] + min(near[u] + far[v], near[v] + far[u]), link) for link, u, v in ends]

    def through(self, link: int) -> Item | None:
        """A light tree with this link: its ends go to different terminals, one after the other. That can fail."""
        terminals, found = set(self._graph.terminals), []
        ends = self._graph.tails[link], self._graph.heads[link]
        for u, v in (ends, ends[::-1]):
            if (first := self._leg(u, terminals - {v}, {v}, (), self._no_estimate)) is None:
                continue
            taken = {u, *(head for _, _, head in first)}
            if (second := self._leg(v, terminals - taken, taken, (), self._no_estimate)) is not None:
                tree = {v, *taken, *(head for _, _, head in second)}
                found.append(self._item(self._join_rest([(link, u, v), *first, *second], tree)))
        return min(found, default=None)

    def _item(self, steps: list[_Step]) -> Item:
        return Item(self._weight(steps), sum(1 << step[0] for step in steps) & ~self._graph.model.fixed)

    def _weight(self, steps: list[_Step]) -> float:
        return math.fsum([self._weights[step[0]] for step in steps])

    def _estimate(self, tree: set[int]) -> list[float]:
        """A lower bound on each node's distance to the tree."""
        return self._to_root if len(tree) == 1 else self._no_estimate

    def _join_rest(self, steps: list[_Step], tree: set[int]) -> list[_Step]:
        for terminal in (*self._terminals, self._root):
            if terminal not in tree:
                leg = self._leg(terminal, tree, (), (), self._estimate(tree)) or []
                tree.update(tail for _, tail, _ in leg)
                steps += leg
        return steps

    def _turn_off(self, steps: list[_Step], turn: int, barred: tuple[int, ...]) -> list[_Step] | None:
        tree, behind = {self._root}, set[int]()
        for _, tail, head in steps[:turn]:
            behind.add(tail)
            if head in tree:
                tree |= behind
                behind = set()
        return self._leg(steps[turn][1], tree, behind, barred, self._estimate(tree))

    def _turnings(
        self, steps: list[_Step], turn: int, barred: tuple[int, ...]
    ) -> Iterator[tuple[float, int, tuple[int, ...], float]]:
        """The parts that remain of a part once its best tree is taken."""
        arcs, weights, total = self._graph.arcs, self._weights, self._weight(steps)
        tree, start = {self._root}, 0
        for end in range(1, len(steps) + 1):
            if steps[end - 1][2] not in tree:
                continue
            estimate, kept, behind = self._estimate(tree), total - self._weight(steps[start:end]), set()
            for place, (taken, tail, _) in enumerate(steps[start:end], start):
                behind.add(tail)
                if place >= turn:
                    links = (*barred, taken) if place == turn else (taken,)
                    self._graph.steps += len(arcs[tail])
                    ways = [weights[i] + estimate[to] for i, to in arcs[tail] if to not in behind and i not in links]
                    if ways:
                        yield kept + min(ways), place, links, kept
                kept += weights[taken]
            tree |= behind
            start = end

    def _leg(
        self, start: int, tree: set[int], avoided: Collection[int], barred: tuple[int, ...], estimate: Sequence[float]
    ) -> list[_Step] | None:
        """The lightest path from `start` to the tree, by A*."""
        graph, weights, arcs = self._graph, self._weights, self._graph.arcs
        distance, via = {start: 0.0}, dict[int, _Step]()
        heap = [(0.0, -0.0, start)]  # Of equally promising nodes, the one furthest along comes first.
        for popped in count():
            if not popped % 256:
                graph.check()
            if not heap:
                break
            _, behind, node = heapq.heappop(heap)
            if node in tree:
                leg = []
                while node != start:
                    leg.append(via[node])
                    node = via[node][1]
                return leg[::-1]
            if -behind > distance[node]:
                continue
            graph.steps += 8 + len(arcs[node])
            for link, head in arcs[node]:
                far = weights[link] - behind
                if far < distance.get(head, math.inf) and head not in avoided and link not in barred:
                    distance[head], via[head] = far, (link, node, head)
                    heapq.heappush(heap, (far + estimate[head], -far, head))
        return None

    def _distances(self, source: int) -> list[float]:
        distance, heap = [math.inf] * self._graph.node_count, [(0.0, source)]
        distance[source] = 0.0
        while heap:
            far, node = heapq.heappop(heap)
            if far == distance[node]:
                for link, head in self._graph.arcs[node]:
                    if far + self._weights[link] < distance[head]:
                        distance[head] = far + self._weights[link]
                        heapq.heappush(heap, (distance[head], head))
        self._graph.check()
        return distance
