"""Exact reliability beside Graphillion and RePyability, with the values checked against each other.

python -m tests.benchmarks.reliability [--quick]
"""

import argparse
import math
import random
import sys
from itertools import combinations
from typing import NamedTuple

from tests.benchmarks import engines, markdown
from tests.benchmarks.engines import Timing, measure

METHOD = """\
One thread each, in a fresh process capped at {cap} s a call and {memory} GiB; the median of the calls in 2 s.
ntd gets the links shuffled, and its time is all of `core.evaluate`. Graphillion gets the fastest of several link
orders (for grids from 10x10 up, as found on the 8x8), and ordering is off its clock. RePyability has two-terminal
reliability only. Links work with probability 0.9, except in the backbones. Speed-up is the faster peer's time over
ours: below 1 we lose."""
AGREEMENT = 1e-9


class Case(NamedTuple):
    """`orders` holds link lists to offer Graphillion. A `rehearsal` is a smaller case on which to choose one."""

    name: str
    links: list
    terminals: tuple
    orders: dict
    rehearsal: "Case | None" = None


def grid(rows, columns, corners=False):
    """Sites are numbered along the short side."""
    size = rows * columns
    links = [(a, b, 0.9) for a in range(size) for b in (a + 1, a + rows) if b < size and (b % rows or b == a + rows)]
    diagonals = sorted(links, key=lambda link: (sum(divmod(link[0], rows)), link))
    rehearsal = grid(8, 8, corners) if rows >= 10 else None
    name = f"{rows}x{columns} grid, {'corners' if corners else 'all'}"
    return Case(name, links, (0, size - 1) if corners else (), {"diagonals": diagonals, "rows": links}, rehearsal)


def complete(size, two=False):
    links = [(a, b, 0.9) for a, b in combinations(range(size), 2)]
    orders = {"by first site": links, "by last site": sorted(links, key=lambda link: link[1])}
    return Case(f"K{size}, {'two' if two else 'all'}", links, (0, size - 1) if two else (), orders)


def backbone(name, two=False, candidates=False):
    """Its two terminals are the westernmost and the easternmost site."""
    from core import load

    network = load(name).network
    number = {node.name: i for i, node in enumerate(sorted(network.nodes, key=lambda node: node.x))}
    chosen = [link for link in network.links if link.existing or candidates]
    links = [(number[link.source], number[link.target], link.reliability) for link in chosen]
    label = f"{name}{' with all candidates' * candidates}, {'two' if two else 'all'}"
    orders = {"narrow": narrow_order(links), "west to east": sorted(links, key=lambda link: sorted(link[:2]))}
    return Case(label, links, (0, len(number) - 1) if two else (), orders)


def narrow_order(links):
    """From each site in turn, take the site that leaves the fewest on the frontier; keep the narrowest such order."""
    around = {}
    for u, v, _ in links:
        around.setdefault(u, set()).add(v)
        around.setdefault(v, set()).add(u)

    def width(taken):
        return sum(not around[site] <= taken for site in taken)

    def order_from(start):
        order, effort = [start], 0
        while rest := sorted(around.keys() - set(order)):
            order.append(min(rest, key=lambda site: (width({*order, site}), -len(around[site] & set(order)))))
            effort += 4 ** width(set(order))
        return effort, order

    _, order = min(map(order_from, around))
    return sorted(links, key=lambda link: sorted(map(order.index, link[:2]), reverse=True))


def cases(quick):
    both = (False, True)
    if quick:
        return [grid(3, 3, True), grid(8, 8), grid(8, 8, True), grid(2, 100), complete(9), backbone("geant", True)]
    return [
        *(grid(side, side, corners) for side in (3, 6, 10, 11) for corners in both),
        grid(12, 12),
        *(grid(2, length, corners) for corners in both for length in (100, 1000)),
        *(complete(size, two) for size in (6, 12) for two in both),
        complete(18),
        *(backbone(name, two) for name in ("abilene", "aconet", "geant") for two in both),
        backbone("geant", candidates=True),
    ]


def graphillion_at_its_best(case, cap):
    """The name of its fastest order, and its timing. An order is stopped once it is clearly behind."""
    ways = {name: (links, case.terminals) for name, links in case.orders.items()}
    ways |= {traversal: (case.links, case.terminals, traversal) for traversal in ("greedy", "bfs")}
    if case.rehearsal:
        name, _ = graphillion_at_its_best(case.rehearsal, cap)
        return name, measure(engines.graphillion, ways[name], cap)
    timings = {}
    for name, arguments in ways.items():
        fastest = min(map(seconds_of, timings.values()), default=math.inf)
        timings[name] = measure(engines.graphillion, arguments, min(cap, 1.2 * fastest + 0.1))
    return min(timings.items(), key=lambda item: seconds_of(item[1]))


def seconds_of(timing):
    return timing.seconds if isinstance(timing, Timing) else math.inf


def duration(timing):
    if not isinstance(timing, Timing):
        return timing
    return f"{timing.seconds:.3g} s" if timing.seconds >= 0.9995 else f"{1000 * timing.seconds:.3g} ms"


def speed_up(ours, peers, cap):
    fastest = min(map(seconds_of, peers))
    if not isinstance(ours, Timing):
        return "**lost**" if math.isfinite(fastest) else "-"
    if not math.isfinite(fastest):
        return f"over {cap / ours.seconds:.0f}" if all(peer in ("-", f"over {cap} s") for peer in peers) else "-"
    ratio = fastest / ours.seconds
    return f"**{ratio:.2g}**" if ratio < 1 else f"{ratio:.1f}"


def run(case, cap):
    """Prints the case's row, and returns the timings of the three engines."""
    shuffled = random.Random(0).sample(case.links, len(case.links))
    ours = measure(engines.ntd, (shuffled, case.terminals), cap)
    order, first = graphillion_at_its_best(case, cap)
    second = measure(engines.repyability, (case.links, case.terminals), cap) if case.terminals else "-"
    values = [timing.value for timing in (ours, first, second) if isinstance(timing, Timing)]
    times = duration(ours), f"{duration(first)} ({order})", duration(second), speed_up(ours, (first, second), cap)
    markdown.row(case.name, len(case.links), f"{values[0]:.12f}" if values else "-", *times)
    return ours, first, second


def failing_sites(sides, cap):
    """Between the corners of grids. Graphillion has no failing sites."""
    markdown.heading("Links and sites at 0.9", "Reliability", "ntd", "RePyability", "Speed-up")
    results = {}
    for case in (grid(side, side, corners=True) for side in sides):
        shuffled = random.Random(0).sample(case.links, len(case.links))
        ours = measure(engines.ntd, (shuffled, case.terminals, 0.9), cap)
        theirs = measure(engines.repyability, (case.links, case.terminals, 0.9), cap)
        value = f"{ours.value:.12f}" if isinstance(ours, Timing) else "-"
        markdown.row(case.name, value, duration(ours), duration(theirs), speed_up(ours, [theirs], cap))
        results[f"{case.name}, with sites"] = ours, theirs
    return results


def disagree(timings):
    values = [timing.value for timing in timings if isinstance(timing, Timing)]
    return any(not math.isclose(value, values[0], rel_tol=AGREEMENT) for value in values)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--quick", action="store_true", help="a few small cases")
    quick = parser.parse_args().quick
    cap = 5 if quick else 30
    print(markdown.versions("graphillion", "repyability") + ".")
    print(METHOD.format(cap=cap, memory=engines.MEMORY_CAP // 2**30))
    measure(engines.ntd, (grid(2, 2).links, ()), cap)  # Compiles the kernels if need be.

    markdown.heading("Network, terminals", "Links", "Reliability", "ntd", "Graphillion", "RePyability", "Speed-up")
    results = {case.name: run(case, cap) for case in cases(quick)}

    def summary(title, timings, cell):
        markdown.row(title, *(cell(each) if isinstance(each, Timing) else each for each in timings))

    markdown.heading("The whole process", "ntd", "Graphillion", "RePyability")
    summary("From start to the 3x3 grid's answer", results["3x3 grid, corners"], lambda each: f"{each.first:.2f} s")
    for name, timings in results.items():
        if name.startswith(("3x3 grid, corners", "11x11", "12x12", "K12")):
            summary(f"Peak memory: {name}", timings, lambda each: f"{each.peak_bytes / 2**20:,.0f} MiB")

    results |= failing_sites((3, 6) if quick else (6, 8, 10), cap)
    wrong = [f"{name}: {timings}" for name, timings in results.items() if disagree(timings)]
    if not wrong:
        print(f"\nWherever two engines answered, they agree to {AGREEMENT:g} of the value.")
    return "\n".join(["The values differ:", *wrong]) if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
