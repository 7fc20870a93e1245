"""Design quality at equal time, beside pymoo's GA and NSGA-II on ntd's own evaluator.

python -m tests.benchmarks.design [--quick] [--seconds S]
"""

import argparse
import math
import os
import random
import statistics
from itertools import combinations

import core
from core import load
from tests.benchmarks import markdown
from tests.benchmarks.engines import ONE_THREAD

METHOD = """\
{seconds:g} s and one thread each; the median of {seeds} seeds. ntd uses its default method and stops at a proof.
The peer has a repair operator, sampling and mutation that favour cheap links, and direct calls to ntd's kernel.
Both sides' designs are valued again by `core.evaluate`. Hypervolume is over cost and log unreliability, as a share
of that of all the runs' fronts together. The last column counts the seeds on which ntd won, tied and lost."""
_TIE = 1e-9


def bundled(name, **overrides):
    scenario = load(name, overrides)
    return name, scenario.network, scenario.problem


def scattered(sites, neighbours, seed, **limits):
    """Random sites in a square, with links to their nearest. Cost is length, and reliability is from 0.85 to 0.99.

    `budget` is a multiple of the cost of the cheapest tree.
    """
    generator = random.Random(seed)
    places = [(generator.uniform(0, 1000), generator.uniform(0, 1000)) for _ in range(sites)]
    length = {(a, b): math.ceil(math.dist(places[a], places[b])) for a, b in combinations(range(sites), 2)}
    around = (sorted((pair for pair in length if site in pair), key=length.get) for site in range(sites))
    pairs = sorted({pair for near in around for pair in near[:neighbours]})
    network = core.Network(core.Link(*pair, length[pair], round(generator.uniform(0.85, 0.99), 3)) for pair in pairs)
    if "budget" in limits:
        limits["max_cost"] = round(limits.pop("budget") * core.reach(network, core.Problem()).cheapest.cost)
    return f"random, {sites} sites", network, core.Problem(**limits)


def single_objectives(quick):
    yield bundled("k10-m1")
    yield scattered(30, 29, 2, budget=1.8)
    if not quick:
        yield from map(bundled, ("cn20-30", "grid6x6", "grid3x16", "grid2x100", "abilene", "aconet", "geant"))
        yield scattered(15, 14, 1, min_reliability=0.99)
        yield scattered(40, 8, 3, min_reliability=0.95)
        yield scattered(60, 6, 4, budget=1.6)
        yield scattered(100, 5, 5, min_reliability=0.8)


def fronts(quick):
    whole = {"objective": "cost-reliability", "max_cost": None, "min_reliability": None}
    yield bundled("cn20-30", **whole)
    if not quick:
        yield from (bundled(name, **whole) for name in ("k8-m1", "grid6x6", "abilene"))
        yield bundled("geant", objective="cost-reliability")
        yield scattered(25, 4, 6)
        yield scattered(50, 5, 7, objective="cost-reliability", budget=2)


def race(network, problem, seconds, seeds):
    """Each side's designs for each seed, and ntd's results."""
    from tests.benchmarks.genetic import evolve

    def valued(choices):
        designs = [core.evaluate(network, ids) for ids in choices]
        floor, budget = (problem.min_reliability or 0) * (1 - _TIE), (problem.max_cost or math.inf) * (1 + _TIE)
        assert all(design.reliability >= floor and design.cost <= budget for design in designs)
        return designs

    results = [core.solve(network, problem, core.Settings(time_limit=seconds, threads=1, seed=seed)) for seed in seeds]
    ours = [valued(each.link_ids for each in result.front or [result.design] if each) for result in results]
    return ours, [valued(evolve(network, problem, seconds, seed)) for seed in seeds], results


def proofs(results):
    times = [result.seconds for result in results if result.status is core.Status.OPTIMAL]
    return f"{statistics.median(times):.2f} s" if len(times) == len(results) else f"{len(times)} of {len(results)}"


def score(ours, theirs):
    """Of figures in which less is better."""
    signs = [0 if math.isclose(a, b, rel_tol=_TIE) else 1 if a < b else -1 for a, b in zip(ours, theirs, strict=True)]
    text = "-".join(str(signs.count(sign)) for sign in (1, 0, -1))
    return f"**{text}**" if -1 in signs else text


def compare_designs(name, network, problem, seconds, seeds):
    *sides, results = race(network, problem, seconds, seeds)
    figure = "cost" if problem.goal is core.Objective.MIN_COST else "unreliability"
    ours, theirs = ([getattr(found[0], figure) if found else math.inf for found in side] for side in sides)
    a, b = statistics.median(ours), statistics.median(theirs)
    figures = *(f"{value:.5g}" if value < math.inf else "none" for value in (a, b)), f"{round(b / a - 1, 6) + 0:+.1%}"
    markdown.row(name, len(network.links), figure, *figures, proofs(results), score(ours, theirs))


def compare_fronts(name, network, problem, seconds, seeds):
    import numpy as np
    from pymoo.indicators.hv import HV

    *sides, results = race(network, problem, seconds, seeds)
    ours, theirs = (
        [np.array([(each.cost, math.log(each.unreliability)) for each in front]).reshape(-1, 2) for front in side]
        for side in sides
    )
    everything = np.vstack(ours + theirs)
    low, span = everything.min(axis=0), np.ptp(everything, axis=0)

    def volume(points):
        return HV(ref_point=np.array([1.1, 1.1]))((points - low) / span) if len(points) else 0.0

    shares = [[volume(front) / volume(everything) for front in side] for side in (ours, theirs)]
    cells = (
        f"{statistics.median(share):.4f} ({statistics.median(map(len, side)):.0f})"
        for share, side in zip(shares, (ours, theirs), strict=True)
    )
    markdown.row(name, len(network.links), *cells, proofs(results), score(*reversed(shares)))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--quick", action="store_true", help="a few cases and one seed")
    parser.add_argument("--seconds", type=float, default=2.0, help="for each run")
    arguments = parser.parse_args()
    seconds, seeds = arguments.seconds, range(1 if arguments.quick else 3)
    os.environ.update(ONE_THREAD)  # Before NumPy loads.
    print(markdown.versions("pymoo") + ".")
    print(METHOD.format(seconds=seconds, seeds=len(seeds)))
    race(*bundled("thesis-cr")[1:], 0.1, [0])  # Compiles both sides' kernels.

    markdown.heading("Scenario", "Links", "Least", "ntd", "GA", "GA's excess", "ntd's proof", "Won-tied-lost")
    for case in single_objectives(arguments.quick):
        compare_designs(*case, seconds, seeds)
    markdown.heading("Front", "Links", "ntd: hypervolume (designs)", "NSGA-II", "ntd's proof", "Won-tied-lost")
    for case in fronts(arguments.quick):
        compare_fronts(*case, seconds, seeds)


if __name__ == "__main__":
    main()
