"""Disjoint sets of nodes, as a forest in which parent[root] == root."""

from core.compiled.jit import Ints, inner


@inner
def find(parent: Ints, node: int) -> int:
    """The root of the node's set. The path is halved on the way."""
    while parent[node] != node:
        parent[node] = parent[parent[node]]
        node = parent[node]
    return node
