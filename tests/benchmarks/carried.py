"""The measure `carried` on random backbones of 50 sites with 600 demands, at the default time limit.

python -m tests.benchmarks.carried
"""

import time
from itertools import product

from core import Network, Problem, evaluate
from tests.benchmarks.markdown import heading, row
from tests.benchmarks.planning import SEEDS, backbone, demands_of, with_sizes


def measure(link_count, fill, seed):
    network = backbone(50, seed, rings=(link_count - 49) / 50)
    demands = demands_of(network, 600, seed)
    today = Network((link for link in with_sizes(network, demands, fill).links if link.existing), network.nodes)
    began = time.perf_counter()
    design = evaluate(today, problem=Problem(demands=demands, measure="carried"))
    low, high = design.interval or (1, 1)
    return f"{time.perf_counter() - began:.1f} s, {high / low - 1:.2%}"


if __name__ == "__main__":
    measure(90, 1.0, 1)  # Loads the kernels.
    heading("Links", "Fullest link, with nothing down", *(f"Time and width, network {seed}" for seed in SEEDS))
    for link_count, fill in product((90, 130), (0.5, 0.8, 1.2)):
        row(link_count, f"{fill:.0%}", *(measure(link_count, fill, seed) for seed in SEEDS))
