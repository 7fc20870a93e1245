"""A graph without its spurs and chains. A narrow order is far easier to find on that, and extends to the whole."""

from collections import defaultdict
from collections.abc import Iterable


class Skeleton:
    """`neighbours` is what is left of a connected graph with these links."""

    def __init__(self, links: Iterable[tuple[int, int]]) -> None:
        self.neighbours: dict[int, set[int]] = defaultdict(set)
        for u, v in links:
            self.neighbours[u].add(v)
            self.neighbours[v].add(u)
        self._removed: list[tuple[int, set[int]]] = []
        waiting = list(self.neighbours)
        for node in waiting:
            if len(self.neighbours.get(node, ())) == 1 and len(self.neighbours) > 2:
                waiting += self._remove(node)
        for node, ends in list(self.neighbours.items()):
            if len(ends) == 2 and min(ends) not in self.neighbours[max(ends)]:
                self._remove(node)

    @property
    def links(self) -> list[tuple[int, int]]:
        return [(u, v) for u, ends in self.neighbours.items() for v in sorted(ends) if u < v]

    def extend(self, order: list[int]) -> list[int]:
        """An order of all nodes. A chain comes just before the later of its ends, and a spur just after its root."""
        order = order.copy()
        for node, ends in reversed(self._removed):
            order.insert(max(map(order.index, ends)) + (len(ends) == 1), node)
        return order

    def _remove(self, node: int) -> set[int]:
        """Join its neighbours in its place, and return them."""
        ends = self.neighbours.pop(node)
        for end in ends:
            self.neighbours[end].remove(node)
            self.neighbours[end] |= ends - {end}
        self._removed.append((node, ends))
        return ends
