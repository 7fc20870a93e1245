"""The default method beside the thesis's DP: proofs, large networks, and how promptly a run starts and stops.

python -m tests.benchmarks.solver [--quick]
"""

import math
import resource
import statistics
import sys
import time

from core import Improved, Observer, Problem, Settings, Status, load, reach, solve
from core.io.scenario.catalog import bundled
from tests.benchmarks.markdown import heading, row
from tests.support import complete, grid, scattered


class Watch(Observer):
    def __init__(self, stop_after=math.inf):
        self.first, self.stop_at = None, time.perf_counter() + stop_after

    def notify(self, event):
        if isinstance(event, Improved) and self.first is None:
            self.first = event.seconds

    def should_stop(self):
        return time.perf_counter() > self.stop_at


def complete_graphs():
    matrices = [entry.name for entry in bundled() if entry.name[0] == "k" and "-m" in entry.name]
    settings = ((0.9, 0.9), (0.9, 0.95), (0.95, 0.95))
    cases = [
        load(name, {"link_reliability": p, "min_reliability": floor}) for name in matrices for p, floor in settings
    ]
    return [(case.network, case.problem) for case in cases]


def proofs(quick):
    twenty = [entry.name for entry in bundled() if entry.name.startswith("cn")][: 8 if quick else None]
    families = {
        "The thesis's complete graphs, 6 to 10 sites": complete_graphs(),
        "Whole fronts of its twenty networks": [(load(name).network, Problem()) for name in twenty],
    }
    for count in (12,) if quick else (12, 15, 20):
        cases = [(complete(count, 0.95, seed), Problem(min_reliability=0.95)) for seed in range(5)]
        families[f"Random K{count}, p = 0.95, floor 0.95"] = cases
    heading("Problems", "Cases", "Proven", "Seconds in all", "DP finds the same", "DP seconds")
    for name, cases in families.items():
        ours = [solve(*case) for case in cases]
        theirs = [solve(*case, Settings(method="dp")) for case in cases]
        proven = sum(result.status is Status.OPTIMAL for result in ours)
        same = sum(figures(one) == figures(other) for one, other in zip(ours, theirs, strict=True))
        row(name, len(cases), proven, seconds(ours), same, seconds(theirs))


def figures(result):
    return [(d.cost, round(d.reliability, 10)) for d in result.front] or (result.design and result.design.cost)


def seconds(results):
    return f"{sum(result.seconds for result in results):.1f}"


def two_dps(quick):
    """Each is held to the default method's proven optimum."""
    kinds = {"Complete graphs, 6 to 10 sites": complete_graphs()[:: 5 if quick else 1]}
    for name, terminals in (("all sites", ()), ("two sites", ("0", "11"))):
        networks = [scattered(12, seed) for seed in range(3 if quick else 20)]
        ends = [(each, reach(each, Problem(terminals=terminals)).cheapest) for each in networks]
        kinds[f"12 random sites, {name}, budget"] = [
            (n, Problem(terminals=terminals, max_cost=1.6 * t.cost + 800 * bool(terminals))) for n, t in ends
        ]
        kinds[f"12 random sites, {name}, floor"] = [
            (n, Problem(terminals=terminals, min_reliability=1 - t.unreliability / 10)) for n, t in ends
        ]
    heading(
        "Problems",
        "Cases",
        *(f"{dp}: {what}" for dp in ("Adding", "Deleting") for what in ("optimal", "excess", "seconds")),
    )
    for name, cases in kinds.items():
        best, cells = [solve(*case) for case in cases], []
        cases = [
            (case, result.design) for case, result in zip(cases, best, strict=True) if result.status is Status.OPTIMAL
        ]
        for method in ("dp", "dp-delete"):
            results = [solve(*case, Settings(method=method)) for case, _ in cases]
            excess = [excess_of(result, design) for result, (_, design) in zip(results, cases, strict=True)]
            cells += [
                sum(each < 1e-9 for each in excess),
                f"{statistics.mean(excess):.1%}",
                f"{sum(r.seconds for r in results):.1f}",
            ]
        row(name, len(cases), *cells)


def excess_of(result, best):
    figure = "cost" if result.objective == "min-cost" else "unreliability"
    return getattr(result.design, figure) / getattr(best, figure) - 1 if result.design else math.inf


def large(quick):
    cases = {f"K{n}, p = 0.95": (complete(n, 0.95), 0.9) for n in ((50,) if quick else (30, 50, 100, 200))}
    cases |= {"2x100 grid, p = 0.9": (grid(2, 100), 0.15), "14x14 grid, p = 0.9": (grid(14, 14), 0.8)}
    heading("Network", "Floor", "First design", "Cost", "Bound", "Reliability", "DP's cost", "Seconds", "Stops in")
    for name, (network, floor) in cases.items():
        problem, watch = Problem(min_reliability=floor), Watch()
        settings = Settings(time_limit=2 if quick else None)
        result = solve(network, problem, settings, watch)
        theirs = solve(network, problem, Settings(method="dp", time_limit=settings.time_limit)).design
        stopper = Watch(stop_after=1)
        solve(network, problem, settings, stopper)
        late = time.perf_counter() - stopper.stop_at
        row(
            name,
            floor,
            f"{watch.first:.2f} s",
            f"{result.design.cost:g}",
            f"{result.bound:g}",
            result.design.evaluation,
            f"{theirs.cost:g}" if theirs else "none",
            f"{result.seconds:.2f}",
            f"{late * 1000:.0f} ms" if late > 0 else "",
        )
    print(f"\nPeak memory of the whole run: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MiB.")


if __name__ == "__main__":
    solve(grid(2, 2))
    proofs("--quick" in sys.argv)
    two_dps("--quick" in sys.argv)
    large("--quick" in sys.argv)
