"""Adjacency lists and union-find, for code that is not compiled."""

from collections.abc import Iterable, Sequence

Arcs = list[list[tuple[int, int]]]  # For each node, its links with the nodes at their other ends.


def arcs_of(node_count: int, links: Iterable[int], tails: Sequence[int], heads: Sequence[int]) -> Arcs:
    """`tails` and `heads` hold the ends of all links, by number. Loops are left out."""
    arcs: Arcs = [[] for _ in range(node_count)]
    for link in links:
        tail, head = tails[link], heads[link]
        if tail != head:
            arcs[tail].append((link, head))
            arcs[head].append((link, tail))
    return arcs


def find(roots: list[int], node: int) -> int:
    """The root of the node's set in a union-find forest."""
    while roots[node] != node:
        roots[node] = roots[roots[node]]
        node = roots[node]
    return node
