"""The parts of a network that matter to its terminals, and the single links and sites that hold them together."""

from typing import NamedTuple

import networkx as nx
import numpy as np

from core.compiled.jit import Ints
from core.evaluators.diagram.plan import bundles_at_terminals
from core.model.model import Model


class Block(NamedTuple):
    """Links that no single site's loss separates. They must connect `terminals`: real ones, and the ways onward."""

    links: Ints
    terminals: tuple[int, ...]


def blocks_between_terminals(model: Model, picked: Ints) -> tuple[list[Block], list[int]]:
    """The blocks of links that connect the terminals, and the sites whose loss would split the other terminals."""
    between = bundles_at_terminals(model, picked)
    pairs = dict(enumerate(nx.biconnected_component_edges(nx.Graph(list(between))), model.node_count))
    # Blocks, numbered after the sites, form a forest with their sites. Branches without a terminal are cut off.
    forest = nx.Graph((block, site) for block, edges in pairs.items() for edge in edges for site in edge)
    terminals = set(model.terminals)
    waiting = list(forest)
    while waiting:
        if (node := waiting.pop()) in forest and node not in terminals and forest.degree[node] <= 1:
            waiting += forest[node]
            forest.remove_node(node)
    blocks = [
        Block(np.array([link for u, v in edges for link in between[min(u, v), max(u, v)]], np.int32), (*forest[block],))
        for block, edges in pairs.items()
        if block in forest
    ]
    return blocks, sorted(node for node in forest if node < model.node_count and forest.degree[node] > 1)
