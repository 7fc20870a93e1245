"""Large networks: upgrades and new builds of hundreds of sites, and grids of thousands.

python -m tests.benchmarks.scale [--quick]
"""

import resource
import sys
from dataclasses import replace

from core import Network, Problem, Settings, reach, solve
from tests.benchmarks.markdown import heading, row
from tests.support import grid, scattered

FAILURE_A_KM = 4e-6  # About what ntd assumes of a cable.


def backbones(quick):
    heading("Sites", "Links", "Problem", "Cost", "Unreliability", "Gap", "Seconds")
    for count in (75,) if quick else (75, 150, 300):
        networks = (scattered(count, seed, FAILURE_A_KM) for seed in range(1, 100))
        network, tree = next((each, tree) for each in networks if (tree := reach(each, Problem()).cheapest))
        ring = solve(network, Problem(max_cost=1.15 * tree.cost), Settings(method="search", max_evaluations=200_000))
        built = Network(replace(link, existing=link in ring.design.links) for link in network.links)
        cases = {
            "upgrade for a fifth more": (built, Problem(max_cost=round(ring.design.cost / 5))),
            "new build, a third of a tree's downtime": (network, Problem(min_reliability=1 - tree.unreliability / 3)),
        }
        for name, case in cases.items():
            result = solve(*case, Settings(time_limit=2 if quick else None))
            gap = "proven" if result.status == "optimal" else f"{result.gap:.1%}"
            failure = f"{result.design.unreliability:.2e}"
            row(count, len(network.links), name, f"{result.design.cost:g}", failure, gap, f"{result.seconds:.1f}")


def grids(quick):
    heading("Grid, p = 0.99", "Links", "Budget", "Time limit", "Reliability", "Bound")
    for side, budget, seconds in [(40, 2400, 2), (100, 15000, 10), (100, 19800, 10)][: 1 if quick else None]:
        network = grid(side, side, 0.99)
        result = solve(network, Problem(max_cost=budget), Settings(time_limit=seconds))
        figures = f"{result.design.reliability:.4f}", f"{result.bound:.4f}"
        row(f"{side}x{side}", len(network.links), budget, f"{seconds} s", *figures)


if __name__ == "__main__":
    solve(grid(2, 2))
    backbones("--quick" in sys.argv)
    grids("--quick" in sys.argv)
    print(f"\nPeak memory of the whole run: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MiB.")
