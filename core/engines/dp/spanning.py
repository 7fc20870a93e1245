"""Spanning trees, lightest first."""

import heapq
from collections.abc import Iterator
from functools import cached_property
from itertools import count
from typing import NamedTuple

from core.engines.dp.graph import Graph, Item, Weights
from core.model.graph import arcs_of, find
from core.model.model import LinkSet

_Swap = tuple[float, int, int]  # The weight gained, the link that leaves a tree, and the link that takes its place.


class _Rooted(NamedTuple):
    """For each node of a tree: its depth, its parent, and the link between them."""

    depth: list[int]
    parent: list[int]
    via: list[int]


class SpanningTrees:
    def __init__(self, graph: Graph, weights: Weights) -> None:
        self._graph, self._weights = graph, weights
        self._by_weight = sorted(graph.links, key=weights.__getitem__)
        roots, tree = list(range(graph.node_count)), list[int]()
        for link in self._by_weight:  # Kruskal's algorithm.
            if len(tree) == graph.node_count - 1:
                break
            u, v = find(roots, graph.tails[link]), find(roots, graph.heads[link])
            if u != v:
                roots[u] = v
                tree.append(link)
        self.lightest = Item(sum(weights[link] for link in tree), graph.model.from_indices(tree))
        self._heaviest_link = weights[tree[-1]] if tree else 0
        graph.check()

    def ranked(self) -> Iterator[Item]:
        """Every tree once, by Lawler's partition: the next tree is always one swap from an earlier one.

        A part of the partition is a tree and its *locked* links, which may neither leave nor enter it.
        """
        heap: list[tuple[float, int, Item, LinkSet, list[_Swap]]] = []
        turns = count()

        def wait(tree: Item, locked: LinkSet, swaps: list[_Swap]) -> None:
            if swaps:
                heapq.heappush(heap, (tree.weight + swaps[-1][0], next(turns), tree, locked, swaps))

        tree, locked = self.lightest, 0
        while True:
            yield tree
            wait(tree, locked, self._swaps(tree.links, locked))
            if not heap:
                return
            weight, _, parent, locked, swaps = heapq.heappop(heap)
            _, leaves, enters = swaps.pop()
            locked |= 1 << leaves
            wait(parent, locked, swaps)
            tree = Item(weight, parent.links ^ (1 << leaves | 1 << enters))

    def bounds(self) -> list[tuple[float, int]]:
        """Each link, after a lower bound on the weight of a tree through it."""
        base = self.lightest.weight - self._heaviest_link
        return [(base + self._weights[link], link) for link in self._by_weight]

    def through(self, link: int) -> Item | None:
        """The lightest tree with this link. One between merged sites takes the place of a fixed link."""
        depth, parent, via = self._rooted_lightest
        u, v, cycle = self._graph.tails[link], self._graph.heads[link], []
        while u != v:
            if depth[u] < depth[v]:
                u, v = v, u
            cycle.append(via[u])
            u = parent[u]
        weight, links = self.lightest
        if cycle:
            leaves = max(cycle, key=self._weights.__getitem__)
            weight, links = weight - self._weights[leaves], links ^ 1 << leaves
        return Item(weight + self._weights[link], links | 1 << link)

    @cached_property
    def _rooted_lightest(self) -> _Rooted:
        return self._rooted(self.lightest.links)

    def _rooted(self, tree: LinkSet) -> _Rooted:
        graph = self._graph
        size = graph.node_count
        arcs = arcs_of(size, graph.model.indices(tree).tolist(), graph.tails, graph.heads)
        depth, parent, via, queue = [0] * size, [0] * size, [-1] * size, [0]
        for node in queue:
            for link, child in arcs[node]:
                if link != via[node]:
                    depth[child], parent[child], via[child] = depth[node] + 1, node, link
                    queue.append(child)
        graph.check()
        return _Rooted(depth, parent, via)

    def _swaps(self, tree: LinkSet, locked: LinkSet) -> list[_Swap]:
        """The best swap for each link that may leave, the best of all last.

        Links outside the tree, lightest first, are matched to the unmatched tree links on the cycle that they close.
        """
        graph, weights = self._graph, self._weights
        depth, parent, via = self._rooted(tree)
        held = graph.model.flags(locked).tolist()
        barred = graph.model.flags(tree | locked).tolist()
        above = list(range(graph.node_count))  # Leads past matched links.
        swaps, unmatched = list[_Swap](), (tree & ~locked).bit_count()
        for link in self._by_weight:
            if len(swaps) == unmatched:
                break
            if barred[link]:
                continue
            u, v = find(above, graph.tails[link]), find(above, graph.heads[link])
            while u != v:
                if depth[u] < depth[v]:
                    u, v = v, u
                if not held[via[u]]:
                    swaps.append((weights[link] - weights[via[u]], via[u], link))
                above[u] = parent[u]
                u = find(above, u)
        graph.check()
        return sorted(swaps, reverse=True)
