"""Every minimal set of links that connects the terminals: spanning trees, paths, or Steiner trees in between."""

from collections.abc import Callable, Iterator

from core.compiled.jit import Ints
from core.model.model import LinkSet, Model

MOST_TREES = 100_000
_MOST_STEPS = 40 * MOST_TREES  # Long trees are dear to list, so fewer of them are.


class TooMany(Exception):
    """There are more trees or paths than can be listed."""


def list_trees(model: Model, picked: Ints, check: Callable[[], None], most: int = MOST_TREES) -> list[LinkSet]:
    """The trees among the picked links. Raises TooMany above `most`. `check` is called often, and may raise."""
    trees = []
    for tree in _Walk(model, picked, check, _MOST_STEPS * max(1, most // MOST_TREES)).trees():
        trees.append(tree)
        if len(trees) > most:
            raise TooMany
    return trees


def count_trees(model: Model, check: Callable[[], None] = lambda: None, most: int = MOST_TREES) -> int:
    """The number of trees of all links. Kirchhoff's theorem counts spanning trees; others are listed, up to `most`."""
    size = model.node_count - 1
    if len(model.terminals) <= size:
        return len(list_trees(model, model.indices(model.everything), check, most))
    laplacian = [[0] * (size + 1) for _ in range(size + 1)]
    for u, v, up, *_ in model.table.tolist():
        if up > 0:
            for tail, head in ((u, v), (v, u)):
                laplacian[tail][tail] += 1
                laplacian[tail][head] -= 1
    rows, minor = [row[:size] for row in laplacian[:size]], 1
    while rows and minor:  # Bareiss's elimination keeps every entry whole.
        check()
        (pivot, *top), *rows = rows
        rows = [[(pivot * x - first * y) // minor for x, y in zip(rest, top, strict=True)] for first, *rest in rows]
        minor = pivot
    return minor


class _Walk:
    """Join each terminal in turn to the tree so far, by every path there is. Each tree arises exactly once.

    Sets of nodes are bit masks. No walk enters a dead end, so the work is in proportion to the trees found.
    """

    def __init__(self, model: Model, picked: Ints, check: Callable[[], None], steps: int) -> None:
        self._check, self._steps = check, steps
        self._terminals = sum(1 << node for node in model.terminals)
        self._arcs: list[list[tuple[int, int]]] = [[] for _ in range(model.node_count)]
        self._neighbours = [0] * model.node_count
        for link, (u, v, up, *_) in zip(picked.tolist(), model.table[picked].tolist(), strict=True):
            if up > 0:
                for tail, head in ((u, v), (v, u)):
                    self._arcs[tail].append((link, head))
                    self._neighbours[tail] |= 1 << head

    def trees(self) -> Iterator[LinkSet]:
        root = self._terminals & -self._terminals
        if self._reached(root, self._terminals, 0) != self._terminals:
            return
        # Links, the tree's nodes and their neighbours, the open path's nodes and their neighbours, and its end.
        stack = [(0, root, self._neighbours[root.bit_length() - 1], 0, 0, -1)]
        while stack:
            links, tree, rim, path, beside, end = stack.pop()
            if not path:
                if not (waiting := self._terminals & ~tree):
                    yield links
                    continue
                path = waiting & -waiting
                end = path.bit_length() - 1
            ahead, beside = self._neighbours[end] & ~path, beside | self._neighbours[end]
            if ahead & (ahead - 1):
                ahead = self._reached(rim & ~(tree | path), ahead, tree | path)
            self._spend(1 + len(self._arcs[end]) // 4)
            for link, head in self._arcs[end]:
                if tree >> head & 1:
                    stack.append((links | 1 << link, tree | path, rim | beside, 0, 0, -1))
                elif ahead >> head & 1:
                    stack.append((links | 1 << link, tree, rim, path | 1 << head, beside, head))

    def _reached(self, start: int, wanted: int, avoided: int) -> int:
        """Those of `wanted` that can be reached from `start` without passing `avoided`."""
        seen, fringe, steps = start | avoided, start, 0
        while fringe and wanted & ~seen:
            node = fringe.bit_length() - 1
            new = self._neighbours[node] & ~seen
            seen |= new
            fringe ^= new | 1 << node
            steps += 1
        self._spend(steps // 4 * (1 + len(self._arcs) // 1000))
        return wanted & seen

    def _spend(self, steps: int) -> None:
        self._check()
        self._steps -= steps
        if self._steps < 0:
            raise TooMany
