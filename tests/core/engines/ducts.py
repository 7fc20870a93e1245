"""Failing sites and shared ducts for a network, in the tests and the benchmarks."""

import random
from dataclasses import replace

from core import Network, Risk


def with_ducts(network, seed):
    """Every site fails, and at each of half of them two links share a duct."""
    rng, risks = random.Random(seed), []
    for node in rng.sample(network.nodes, len(network.nodes) // 2):
        ids = [link.id for link in network.links if node.name in (link.source, link.target)]
        risks.append(Risk(f"duct at {node.name}", 0.9998, rng.sample(ids, 2)))
    return Network(network.links, (replace(node, reliability=0.9999) for node in network.nodes), risks=risks)
