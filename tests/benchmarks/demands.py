"""Many demands in shared passes, against one evaluation of a single pair of sites.

python -m tests.benchmarks.demands [NETWORK_FILE ...]
"""

import statistics
import sys
import time
from dataclasses import replace
from functools import partial
from itertools import combinations
from pathlib import Path

from core import Demand, Network, Problem, downtimes, evaluate, load
from tests.benchmarks.markdown import heading, row


def median_seconds(call):
    call()
    times = []
    for _ in range(15):
        before = time.perf_counter()
        call()
        times.append(time.perf_counter() - before)
    return statistics.median(times)


def measure(name, network):
    """The hub is the best-connected site, and the single pair is that and the site which is worst off."""
    worst = downtimes(network)[0]
    single = median_seconds(partial(evaluate, network, terminals=[worst.source, worst.target]))
    pairs = [Demand(one.name, other.name) for one, other in combinations(network.nodes, 2)]
    for asked, problem in (("to a hub", Problem(hubs=[worst.target])), ("all pairs", Problem(demands=pairs))):
        services = downtimes(network, problem=problem)
        assert not any(service.interval for service in services)
        seconds = median_seconds(partial(downtimes, network, problem=problem))
        row(
            f"{name}, {asked}",
            len(services),
            f"{1000 * single:.1f} ms",
            f"{1000 * seconds:.1f} ms",
            f"{seconds / single:.1f}",
        )


if __name__ == "__main__":
    heading("Network", "Demands", "One pair", "All of them", "In single evaluations")
    geant = load("geant").network
    built = Network((link for link in geant.links if link.existing), geant.nodes)
    measure("GÉANT", built)
    measure(
        "GÉANT with failing sites", Network(built.links, (replace(node, reliability=0.9999) for node in built.nodes))
    )
    for file in sys.argv[1:]:
        measure(Path(file).stem, load(file, to_solve=False).network)
